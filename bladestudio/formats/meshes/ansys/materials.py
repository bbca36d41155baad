"""MP, MPTEMP and MPDATA."""

import numpy as np

from bladestudio.formats.meshes.ansys.commands import ApdlCommand, Unreadable
from bladestudio.formats.meshes.mesh_file import FileMaterial
from bladestudio.formats.meshes.toolkit.elastic import simplest_material
from bladestudio.formats.meshes.toolkit.source import SourceFiles

_MAX_TEMPERATURES = 100
_MODULI = {"young": "EX", "young_2": "EY", "young_3": "EZ"}
_SHEARS = {"shear_12": "GXY", "shear_13": "GXZ", "shear_23": "GYZ"}
_RATIOS = {"poisson": "XY", "poisson_13": "XZ", "poisson_23": "YZ"}
_ELASTIC = (*_MODULI.values(), *_SHEARS.values(), *(p + a for p in ("PR", "NU") for a in _RATIOS.values()))

_Table = dict[int, tuple[float, float]]
"""Temperature and value, by position."""


class Materials:
    def __init__(self, source: SourceFiles) -> None:
        self.source = source
        self._temperatures: dict[int, float] = {}
        self._tables: dict[int, dict[str, _Table]] = {}
        self._lines: dict[int, int] = {}

    def temperatures(self, command: ApdlCommand) -> None:
        start = 2 if command.coded else 0
        if not command.fields or (command.coded and command.integer(2) == 1):
            self._temperatures = {}
        first = command.integer(start) or max(self._temperatures, default=0) + 1
        self._temperatures.update(enumerate(command.reals(start + 1), first))
        if len(self._temperatures) > _MAX_TEMPERATURES:
            raise command.error(f"MPTEMP passes ANSYS's limit of {_MAX_TEMPERATURES} temperatures.")

    def data(self, command: ApdlCommand) -> None:
        start = 2 if command.coded else 0
        values, table = command.reals(start + 3), self._table(command, start)
        first = command.integer(start + 2) or max(table, default=0) + 1
        if first == 1:
            table.clear()
        for position, value in enumerate(values, first):
            # As in ANSYS, a zero after the first value of a line is no value.
            if position in self._temperatures and (value or position == first or command.coded):
                table[position] = (self._temperatures[position], value)
            elif position == 1:
                table[position] = (0.0, value)
            elif value:
                raise command.error("MPDATA has more values than MPTEMP has temperatures. Add them.")

    def constant(self, command: ApdlCommand) -> None:
        value, *slopes = command.reals(2, 7)
        if any(slopes) and command.text(0) in (*_ELASTIC, "DENS"):
            command.skip(f"{command.text(0)}: its terms in temperature")
        table = self._table(command, 0)
        table.clear()
        table[1] = (0.0, value)

    def _table(self, command: ApdlCommand, start: int) -> _Table:
        if not command.text(start).isalnum():
            raise Unreadable("without a property's name")
        number = command.integer(start + 1, 1)
        self._lines.setdefault(number, command.line)
        return self._tables.setdefault(number, {}).setdefault(command.text(start)[:4], {})

    def expands(self, number: int) -> bool:
        tables = self._tables.get(number, {})
        return any(v for k in tables if k[:3] in ("ALP", "CTE", "THS") for _, v in tables[k].values())

    def material(self, number: int) -> FileMaterial | None:
        """None where the file gives neither stiffness nor density."""
        tables = {k: np.array(sorted(t.values())).T for k, t in self._tables.get(number, {}).items() if t}
        elastic = {label: tables[label] for label in _ELASTIC if label in tables}
        if not elastic and "DENS" not in tables:
            return None
        name, place = f"Material {number}", self.source.place(self._lines[number])
        density = float(tables["DENS"][1, 0]) if "DENS" in tables else None
        if density is not None and np.ptp(tables["DENS"][1]):
            self.source.notes.append(f"{place}: the density at the lowest temperature is used throughout.")
        if "EX" not in elastic:
            return FileMaterial(name, place, density, {})
        varying = [table[0] for table in elastic.values() if table.shape[1] > 1]
        grid = np.unique(np.concatenate(varying)) if varying else np.zeros(1)
        values = self._constants(number, {k: np.interp(grid, *table) for k, table in elastic.items()})
        return simplest_material(name, place, density, grid.tolist() if varying else [None], values)

    def _constants(self, number: int, given: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
        """All nine, with ANSYS's defaults for those left out."""
        line, moduli = self._lines[number], {axis: given.get(f"E{axis}", given["EX"]) for axis in "XYZ"}
        if any((modulus < 1e-30).any() for modulus in moduli.values()):
            raise self.source.error(line, f"material {number} needs a Young's modulus above zero.")
        values = {key: moduli[label[1]] for key, label in _MODULI.items()}
        for key, (i, j) in ((key, tuple(axes)) for key, axes in _RATIOS.items()):
            if f"PR{i}{j}" in given:
                values[key] = given[f"PR{i}{j}"]
            elif f"NU{i}{j}" in given:
                # NUXY is the minor ratio: NUXY / EY = PRXY / EX.
                values[key] = given[f"NU{i}{j}"] * (moduli[i] / moduli[j])
            elif key == "poisson":
                values[key] = np.full_like(given["EX"], 0.3)
                self.source.notes.append(f"Material {number} has no Poisson's ratio; ANSYS's 0.3 is used.")
            else:
                values[key] = values["poisson"]
        alike = all(np.allclose(modulus, given["EX"], rtol=1e-6, atol=0) for modulus in moduli.values())
        complete = all(g in given and {f"PR{g[1:]}", f"NU{g[1:]}"} & set(given) for g in _SHEARS.values())
        if not alike and not complete:
            raise self.source.error(
                line,
                f"material {number} is orthotropic but lacks shear moduli or Poisson's ratios. Add them.",
            )
        shear = given.get("GXY", given["EX"] / np.maximum(2 + 2 * values["poisson"], 1e-9))
        return values | {key: given.get(label, shear) for key, label in _SHEARS.items()}
