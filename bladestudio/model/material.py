"""Materials with properties that depend on temperature."""

from itertools import chain, pairwise
from typing import Any, Literal, Self

import numpy as np
from pydantic import ValidationInfo, field_validator, model_validator

from bladestudio.core.vectors import rotation
from bladestudio.model.base import Record, field
from bladestudio.model.endurance import FatigueData
from bladestudio.model.units import display_unit, named_unit

EXPANSION_FROM_C = 20.0
_YOUNG = (1e6, 2e12)
_DENSITY = (25.0, 30000.0)
_STRENGTH = (5e5, 2e10)


def _check_scale(value: Any, quantity: str, allowed: tuple[float, float], metals: tuple[float, float]) -> Any:
    """Refuse a number outside `allowed`, naming the units in which it would lie among `metals` (SI)."""
    if not isinstance(value, int | float) or not abs(value) < 1e300 or allowed[0] <= value <= allowed[1]:
        return value
    shown = display_unit(quantity, "SI")
    symbols = ("kg/m³", "g/cm³", "lb/in³", "kg/mm³", "t/mm³")
    if quantity != "density":
        symbols = ("Pa", "MPa", "GPa", "psi", "ksi")
    # A number that is too small was taken as SI; one too large was typed into a field with a larger unit.
    taken = named_unit(quantity, symbols[0]) if value < allowed[0] else shown
    typed = [(unit.shown(value), unit) for unit in (taken, display_unit(quantity, "inch"))]
    for number, unit in typed[: 1 if value < allowed[0] else 2]:
        meant = [s for s in symbols if metals[0] <= named_unit(quantity, s).stored(number) <= metals[1]]
        if meant:
            raise ValueError(
                f"{number:g} {unit.symbol} is impossible. Did you mean "
                f"{' or '.join(f'{number:g} {symbol}' for symbol in meant)}? Give the unit with the number"
            )
    raise ValueError(
        f"{taken.shown(value):g} {taken.symbol} is impossible. Check the number and its unit: "
        f"metals lie between {shown.shown(metals[0]):g} and {shown.shown(metals[1]):g} {shown.symbol}"
    )


class MaterialPoint(Record):
    """One row of a temperature table. An unknown value is None."""

    temperature_c: float = field("Temperature", "Of this row.", 20.0, "temperature", gt=-273.15, le=3000)
    young: float | None = field(
        "Young's modulus", "Dynamic modulus, where known.", None, "modulus", ge=_YOUNG[0], le=_YOUNG[1]
    )
    poisson: float | None = field("Poisson's ratio", "About 0.3 for metals.", None, gt=-1, lt=0.5)
    yield_strength: float | None = field("Yield strength", "0.2 % proof stress.", None, "stress", gt=0)
    tensile_strength: float | None = field("Tensile strength", "Ultimate strength.", None, "stress", gt=0)
    expansion: float | None = field(
        "Expansion", "Mean coefficient from 20 °C to this temperature.", None, "expansion", ge=-1e-4, le=1e-3
    )

    @field_validator("young", mode="before")
    @classmethod
    def _check_young(cls, value: Any) -> Any:
        return _check_scale(value, "modulus", _YOUNG, (40e9, 450e9))

    @field_validator("poisson", mode="before")
    @classmethod
    def _check_poisson(cls, value: Any) -> Any:
        if isinstance(value, int | float) and not -1 < value < 0.5:
            raise ValueError(
                f"a Poisson's ratio of {value} is impossible in an elastic solid. "
                "Give one above -1 and below 0.5; metals have about 0.3"
            )
        return value

    @field_validator("yield_strength", "tensile_strength")
    @classmethod
    def _check_strength(cls, value: float | None, info: ValidationInfo) -> float | None:
        if value is None:
            return None
        _check_scale(value, "stress", _STRENGTH, (30e6, 2500e6))
        proof = info.data.get("yield_strength")
        if proof is not None and proof > value:
            raise ValueError(
                f"{value / 1e6:g} MPa is below the yield strength of {proof / 1e6:g} MPa, which is "
                "impossible. Swap the two, or check their units"
            )
        return value


def _modulus(title: str, tip: str) -> Any:
    return field(title, tip, None, "modulus", ge=_YOUNG[0], le=_YOUNG[1])


class DirectionalPoint(Record):
    """The further constants of a material that is not isotropic. Its main table holds E1 and ν12."""

    temperature_c: float = field("Temperature", "Of this row.", 20.0, "temperature", gt=-273.15, le=3000)
    shear_12: float | None = _modulus("G12", "Shear modulus; C44 of a cubic crystal.")
    shear_13: float | None = _modulus("G13", "Shear modulus.")
    shear_23: float | None = _modulus("G23", "Shear modulus.")
    young_2: float | None = _modulus("E2", "Young's modulus along axis 2.")
    young_3: float | None = _modulus("E3", "Young's modulus along axis 3.")
    poisson_13: float | None = field("ν13", "Contraction along 3 under a pull along 1.", None, gt=-10, lt=10)
    poisson_23: float | None = field("ν23", "Contraction along 3 under a pull along 2.", None, gt=-10, lt=10)


_DIRECTIONAL = tuple(DirectionalPoint.model_fields)[1:]
_NEEDED = {"isotropic": (), "cubic": _DIRECTIONAL[:1], "orthotropic": _DIRECTIONAL}


class Material(Record):
    """A density and a table of properties by rising temperature."""

    name: str = field("Name", "As listed in the library.", min_length=1, max_length=200)
    family: str = field("Family", "Titanium, nickel, steel, aluminium or your own.", "", max_length=200)
    density: float = field(
        "Density", "Used at every temperature.", quantity="density", ge=_DENSITY[0], le=_DENSITY[1]
    )
    table: tuple[MaterialPoint, ...] = field(
        "Properties", "Interpolated linearly in temperature.", min_length=1, max_length=500
    )
    source: str = field("Source", "Where these values come from.", "", max_length=4000)
    symmetry: Literal["isotropic", "cubic", "orthotropic"] = field(
        "Symmetry", "Cubic for a single crystal; orthotropic for directional solidification.", "isotropic"
    )
    directional: tuple[DirectionalPoint, ...] = field(
        "Directional constants", "A cubic material needs G12 alone.", (), max_length=500
    )
    fatigue: FatigueData = field("Fatigue", "Endurance limit, ψ and S-N curve.", FatigueData())

    @field_validator("name")
    @classmethod
    def _check_name(cls, name: str) -> str:
        if not name.strip():
            raise ValueError("it is blank; give the material a name")
        return name

    @field_validator("density", mode="before")
    @classmethod
    def _check_density(cls, value: Any) -> Any:
        return _check_scale(value, "density", _DENSITY, (1700, 23000))

    def _temperatures(self) -> tuple[list[float], list[float]]:
        return [row.temperature_c for row in self.table], [row.temperature_c for row in self.directional]

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        for temperatures in self._temperatures():
            for row, (below, above) in enumerate(pairwise(temperatures), 2):
                if above <= below:
                    raise ValueError(f"row {row}: temperatures must rise from row to row; reorder the table")
        for name, title in (("young", "Young's modulus"), ("poisson", "Poisson's ratio")):
            if not self.known(name):
                raise ValueError(f"{title} is empty in every row; give it for at least one temperature")
        # A modulus in psi or kgf/cm², read as Pa, passes for rubber; the density gives it away.
        stiffest = max(young for _, young in self.known("young"))
        if stiffest < 5e7 and self.density > 2500:
            raise ValueError(
                f"a Young's modulus of {stiffest:g} Pa is that of rubber, but the density is that of a "
                f"metal. Give the unit with the number, such as {stiffest:g} psi"
            )
        return self

    @model_validator(mode="after")
    def _check_directional(self) -> Self:
        if absent := [name for name in _NEEDED[self.symmetry] if not self.known(name)]:
            titles = ", ".join(str(DirectionalPoint.model_fields[name].title) for name in absent)
            raise ValueError(f"the {self.symmetry} material lacks {titles}; add the directional constants")
        for temperature in chain(*self._temperatures()) if self.symmetry == "orthotropic" else ():
            if np.linalg.eigvalsh(self.compliance(temperature))[0] <= 0:
                raise ValueError(
                    f"at {temperature:g} °C the constants are impossible: the material would give out "
                    "energy when strained. Check the Poisson's ratios, for which ν12 / E1 = ν21 / E2"
                )
        return self

    @classmethod
    def constant(cls, name: str, young: float, poisson: float, density: float) -> Self:
        """A material given at 20 °C only: modulus in Pa, density in kg/m³."""
        return cls.checked(
            {"name": name, "density": density, "table": [{"young": young, "poisson": poisson}]}
        )

    def known(self, name: str) -> list[tuple[float, float]]:
        """The (°C, value) pairs of the rows that give the property `name`."""
        table = self.directional if name in _DIRECTIONAL else self.table
        return [(p.temperature_c, getattr(p, name)) for p in table if getattr(p, name) is not None]

    def value(self, name: str, temperature_c: float) -> float | None:
        """A property at a temperature. Past the ends of the table the nearest row holds."""
        known = self.known(name)
        return float(np.interp(temperature_c, *np.transpose(known))) if known else None

    def values(self, name: str, temperature_c: np.ndarray) -> np.ndarray:
        """The same at many temperatures; NaN if the property is not known."""
        known = self.known(name) or [(0.0, np.nan)]
        return np.asarray(np.interp(temperature_c, *np.transpose(known)))

    def elastic_constants(self, temperature_c: float) -> tuple[float, ...]:
        """E and ν, then as many of G12, G13, G23, E2, E3, ν13 and ν23 as the symmetry needs."""
        names = ("young", "poisson", *_NEEDED[self.symmetry])
        return tuple(self.value(name, temperature_c) or 0.0 for name in names)

    def compliance(self, temperature_c: float) -> np.ndarray:
        """Strain per stress (6, 6) in its own axes, as 11, 22, 33, 12, 23, 31 with engineering shear."""
        e1, nu12, *more = self.elastic_constants(temperature_c)
        shear = more[0] if more else e1 / (2 + 2 * nu12)
        g12, g13, g23, e2, e3, nu13, nu23 = more if len(more) > 1 else (*[shear] * 3, e1, e1, nu12, nu12)
        matrix = np.diag(1 / np.array([e1, e2, e3, g12, g23, g13]))
        for i, j, ratio in ((0, 1, nu12), (0, 2, nu13), (1, 2, nu23)):
            matrix[i, j] = matrix[j, i] = -ratio * matrix[i, i]
        return matrix


class Orientation(Record):
    """Where the axes of a crystal lie. With no angles, 1 is radial, 2 tangential and 3 axial."""

    tilt_deg: float = field("Tilt", "Of axis 1 from the radial line.", 0.0, "angle", ge=-180, le=180)
    tilt_direction_deg: float = field(
        "Tilt direction", "0° tilts it towards +Y, 90° towards +Z.", 0.0, "angle", ge=-360, le=360
    )
    secondary_deg: float = field(
        "Secondary angle", "Turns axis 2 from +Y towards +Z, before the tilt.", 0.0, "angle", ge=-360, le=360
    )

    def axes(self) -> np.ndarray:
        """The three axes as columns (3, 3), for a blade along +X."""
        direction, tilt, secondary = np.radians([self.tilt_direction_deg, self.tilt_deg, self.secondary_deg])
        heading = rotation(direction, axis=0)
        return heading @ rotation(tilt, axis=2) @ heading.T @ rotation(secondary, axis=0)


class Part(Record):
    """What the blades or the disk are made of, and how hot they run."""

    material: Material = field("Material", "A copy is saved in the project.")
    temperature_c: float = field(
        "Temperature",
        "Uniform, and without thermal strain. A temperature field under Loads replaces it.",
        20.0,
        "temperature",
        gt=-273.15,
        le=3000,
    )
    orientation: Orientation = field("Orientation", "Of a material that is not isotropic.", Orientation())
