"""The materials of a deck, in its own units."""

import numpy as np

from bladestudio.formats.meshes.abaqus.numbers import reals
from bladestudio.formats.meshes.abaqus.orthotropy import DECK_ORDER, coupling, in_axes, principal_axes
from bladestudio.formats.meshes.abaqus.scanner import Card
from bladestudio.formats.meshes.mesh_file import FileMaterial
from bladestudio.formats.meshes.toolkit.elastic import ENGINEERING_CONSTANTS, simplest_material
from bladestudio.formats.meshes.toolkit.source import shown

Definition = dict[str, Card]
"""The *MATERIAL, *ELASTIC and *DENSITY cards of one material, by keyword."""

_COUNTS = {
    **{"ISO": 2, "ISOTROPIC": 2, "ENGINEERINGCONSTANTS": 9},
    **{"ORTHO": 9, "ORTHOTROPIC": 9, "ANISO": 21, "ANISOTROPIC": 21},
}
_ROUNDING = 1e-4
"""Of the largest term: what four or five digits leave of the terms that an orthotropic material lacks."""
_PER_LINE = 8


def read_definitions(cards: list[Card]) -> dict[str, Definition]:
    definitions: dict[str, Definition] = {}
    current: Definition | None = None
    for card in cards:
        if card.keyword == "MATERIAL":
            if (name := card.required("NAME")) in definitions:
                raise card.error(f"the material {shown(name)} is defined twice. Rename one of them.")
            current = definitions[name] = {"MATERIAL": card}
        elif card.keyword in ("ELASTIC", "DENSITY"):
            if current is None or card.keyword in current:
                raise card.error(f"{card.title} needs a *MATERIAL of its own before it. Add one.")
            current[card.keyword] = card
    return definitions


def read_material(definition: Definition, temperatures: np.ndarray) -> tuple[FileMaterial, np.ndarray] | None:
    """The material and its own axes (3, 3) within its orientation; None if its elasticity is not understood.

    `temperatures` are those of its nodes, or NaN.
    """
    head, card = definition["MATERIAL"], definition.get("ELASTIC")
    name = head.parameters["NAME"][:200]
    if card is None:
        head.miss(f"the material {shown(name)} has no *ELASTIC, so it is left out")
        return None
    if (form := card.option("TYPE", "ISO")) not in _COUNTS or card.option("DEPENDENCIES", "0") != "0":
        card.miss(f"this *ELASTIC, TYPE={shown(form)} is not supported; {name} is left out")
        return None
    table = _table(card, _COUNTS[form])
    if _COUNTS[form] == 2 and not table[0, 1] and table[0, 2]:
        raise card.error("Poisson's ratio reads as zero, with a temperature after it. Use a decimal point.")
    values, axes = table[:, :-1], np.eye(3)
    if form.startswith("ANISO"):
        if not (found := _orthotropic(card, values)):
            card.miss(f"{name} is not orthotropic in any axes, so it is left out")
            return None
        values, axes = found
    if form[:5] in ("ORTHO", "ANISO"):
        values = _from_stiffness(card, values)
    names = ("young", "poisson") if values.shape[1] == 2 else ENGINEERING_CONSTANTS
    at = table[:, -1].tolist() if len(table) > 1 else [None]
    constants = dict(zip(names, values.T, strict=True))
    density = _density(definition["DENSITY"], temperatures) if "DENSITY" in definition else None
    return simplest_material(name, head.where(), density, at, constants, rounded=False), axes


def _table(card: Card, count: int) -> np.ndarray:
    """The rows of a property card: `count` constants, then the temperature."""
    rows, lines = [], card.rows()
    for row, fields in lines:
        values, given = reals(card, row, fields, max(min(len(fields), count + 1), 1)), len(fields)
        while given < count and len(fields) == _PER_LINE:
            row, fields = next(lines, (row, []))
            values, given = (
                values + reals(card, row, fields, min(len(fields), count + 1 - given)),
                given + len(fields),
            )
        if given < count:
            raise card.error(f"{card.title} needs {_needs(count)} for each temperature. Add the rest.", row)
        rows.append([*values, 0.0][: count + 1])
    if not rows:
        raise card.error(f"{card.title} needs {_needs(count)}. Add a data line.")
    table = np.array(rows)
    if np.abs(table).max() > 1e30:
        raise card.error(f"a value of {card.title} is too large in any units. Correct it.")
    if (table[1:, -1] <= table[:-1, -1]).any():
        raise card.error("the temperatures must rise from line to line. Reorder the lines.")
    return table


def _needs(count: int) -> str:
    return {1: "the density", 2: "Young's modulus and Poisson's ratio"}.get(
        count, f"{count} constants (8 to a line)"
    )


def _orthotropic(card: Card, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """From all 21 terms (t, 21): the nine that remain in the material's own axes, and those axes."""
    stiffness, (i, j) = np.zeros((len(rows), 6, 6)), np.take(DECK_ORDER, np.tril_indices(6))
    stiffness[:, i, j] = stiffness[:, j, i] = rows
    _check_positive(card, stiffness)
    axes = principal_axes(stiffness[:1])
    own = in_axes(stiffness, axes)
    if coupling(own).max() > _ROUNDING:
        return None
    return own[:, [0, 0, 1, 0, 1, 2, 3, 5, 4], [0, 1, 1, 2, 2, 2, 3, 5, 4]], axes[0]


def _check_positive(card: Card, stiffness: np.ndarray) -> None:
    roots = np.linalg.eigvalsh(stiffness)
    if (roots[:, 0] <= 1e-12 * roots[:, -1] + 1e-30).any():
        raise card.error("this stiffness is impossible: it is not positive. Check the order of the values.")


def _from_stiffness(card: Card, rows: np.ndarray) -> np.ndarray:
    """Engineering constants (t, 9) from D1111, D1122, D2222, D1133, D2233, D3333 and the shear moduli."""
    normal = rows[:, [[0, 1, 3], [1, 2, 4], [3, 4, 5]]]
    _check_positive(card, normal)
    compliance = np.linalg.inv(normal)
    young = 1 / np.einsum("tii->ti", compliance)
    return np.hstack([young, -compliance[:, [0, 0, 1], [1, 2, 2]] * young[:, [0, 0, 1]], rows[:, 6:]])


def _density(card: Card, temperatures: np.ndarray) -> float | None:
    if card.parameters.keys() & {"DEPENDENCIES"}:
        return None
    density, at = _table(card, 1).T
    stated = temperatures[~np.isnan(temperatures)]
    temperature = float(stated.mean()) if len(stated) else 20.0
    if np.ptp(density):
        card.note(f"the density is that at a temperature of {temperature:g}")
    return float(np.interp(temperature, at, density))
