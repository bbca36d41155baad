"""The consistent systems of units in which meshes are written, and which of them a file is in."""

from dataclasses import dataclass

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.mesh_file import FileMaterial, MeshFile
from bladestudio.formats.meshes.to_sector.choices import GIVEN, STATED, Reason
from bladestudio.model.units import named_unit

WHEEL_SIZES = (3e-3, 5.0)
"""In m: what a wheel or a blade may measure across without remark."""


@dataclass(frozen=True)
class UnitSystem:
    """A unit of length (in m) and of mass (in kg), with time in seconds."""

    title: str
    length: float
    mass: float

    @property
    def modulus(self) -> float:
        return self.mass / self.length

    @property
    def density(self) -> float:
        return self.mass / self.length**3


SYSTEMS = {
    "m": UnitSystem("m, kg, s", 1.0, 1.0),
    "mm": UnitSystem("mm, t, s", 1e-3, 1e3),
    "cm": UnitSystem("cm, g, s", 1e-2, 1e-3),
    "in": UnitSystem("in, lbf, s", 0.0254, 0.45359237 * 9.80665 / 0.0254),
}


def system_key(name: str) -> str:
    if (key := named_unit("length", name).symbol) not in SYSTEMS:
        raise InputError(f"A mesh cannot be in '{name}'. Use {', '.join(SYSTEMS)}.")
    return key


def choose_units(file: MeshFile, given: str | None, size: float) -> tuple[str, Reason]:
    """`size` is the diameter of the wheel, or the length of a lone blade, in the file's numbers."""
    if given is not None:
        return system_key(given), GIVEN
    if file.units:
        return file.units, STATED
    # The densities of real materials span less than the step from one system to the next.
    fitting = {key for key in SYSTEMS for material in file.materials if _fits(material, key, real=True)}
    if len(fitting) == 1:
        key = fitting.pop()
        return key, Reason(
            "geometry",
            f"The file does not state its units. It is read in {SYSTEMS[key].title}, the only system "
            "in which its modulus and density are those of a real material.",
        )
    key = "m" if size <= WHEEL_SIZES[1] else "mm"
    return key, Reason(
        "guess",
        f"CHECK THE UNITS: the file does not state them. Read in {key}, the model is "
        f"{size * SYSTEMS[key].length:.4g} m across. If that is wrong, so is every frequency: "
        f"state the units (--units {', '.join(SYSTEMS)}).",
    )


def _fits(material: FileMaterial, key: str, real: bool) -> bool:
    """Whether the constants are those of a `real` structural material, or else at least possible."""
    softest, lightest = (1e8, 300) if real else (1e6, 10)
    young = max((value for _, value in material.constants.get("young", ())), default=0.0)
    stiff = softest <= young * SYSTEMS[key].modulus <= 2e12
    return stiff and lightest <= (material.density or 0.0) * SYSTEMS[key].density <= 30000


def check_material(material: FileMaterial, key: str, real: bool = False) -> None:
    """Refuse a modulus and a density that cannot be in this system, naming the one that they suit."""
    if _fits(material, key, real):
        return
    suited = [other for other in SYSTEMS if _fits(material, other, real=True)]
    cure = (
        f"They suit {SYSTEMS[suited[0]].title}: state those units (--units {suited[0]})."
        if suited
        else "Correct them, or state the units (--units): "
        + "; ".join(units.title for units in SYSTEMS.values())
        + ". Density is mass per volume in that system, not weight."
    )
    raise InputError(
        f"{material.place}: a modulus of {material.constants['young'][0][1]:g} and a density of "
        f"{material.density:g} are implausible in {SYSTEMS[key].title}. {cure}"
    )


def refuse_wild_guess(file: MeshFile, key: str, size: float, materials: bool) -> None:
    """With nobody to confirm a guess, only metres are taken, and only if nothing speaks against them."""
    for material in file.materials if materials else ():
        if material.density and material.constants.get("young"):
            check_material(material, "m", real=True)
    if key != "m" or size < WHEEL_SIZES[0]:
        raise InputError(
            f"{file.name} does not state its units, and in metres the model would be {size:.4g} m across. "
            f"State the units (--units {', '.join(SYSTEMS)})."
        )
