"""Tables from the shop and the test rig: a set of measured blades, and the measured modes of a wheel."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from bladestudio.analysis.mistuning.reader import patterns_in
from bladestudio.core.errors import InputError
from bladestudio.formats.faults import located
from bladestudio.formats.tables.number_table import SUMMARY, NumberTable, read_table
from bladestudio.model.mistuning_studies import BladeOrder, MeasuredModes

T = TypeVar("T")

_NAMES = (
    "serial",
    "serial number",
    "serial no",
    "sn",
    "name",
    "blade name",
    "blade id",
    "id",
    "blade",
    "blade no",
)
_WEIGHT = re.compile(r"(?:moment[ _]*weight|static[ _]*moment|moment|mw)(?![a-z])[ _,]*(.*)", re.IGNORECASE)
_PRODUCT = re.compile(r"(kg|g|oz|lb)[ _.*·×x-]*(mm|cm|m|in)", re.IGNORECASE)


def _moment_weights(table: NumberTable, column: int) -> np.ndarray:
    """A header such as moment_weight_g_mm arrives split at its last word."""
    named = _WEIGHT.fullmatch(table.names[column])
    written = f"{named[1] if named else ''} {table.units[column]}".strip()
    unit = f"{match[1]}·{match[2]}" if (match := _PRODUCT.fullmatch(written)) else written
    return replace(table, units=(unit,) * len(table.units)).values(column, "unbalance")


def _only(table: NumberTable, columns: list[int]) -> NumberTable:
    """With the other columns blank, so that messages still count columns as the file does."""

    def kept(cells: tuple[T, ...]) -> tuple[T | str, ...]:
        return tuple(cell if column in columns else "" for column, cell in enumerate(cells))

    return replace(table, names=kept(table.names), units=kept(table.units), rows=tuple(map(kept, table.rows)))


def read_blade_set(path: Path | str, settings: BladeOrder | None = None) -> BladeOrder:
    """`settings` with the blades of a table: a name, one frequency or deviation, and any moment weight."""
    table = read_table(path)
    name, slot = table.find(*_NAMES), table.find("slot", "position")
    weight = next((column for column, title in enumerate(table.names) if _WEIGHT.fullmatch(title)), None)
    if name is None:
        raise InputError(f"{table.source} does not name the blades. Head that column 'blade' or 'serial'.")
    others = [c for c in range(len(table.names)) if c not in (name, slot, weight, table.find("blade"))]
    pattern, *more = patterns_in(_only(table, others))
    if more or pattern.quantity not in ("frequency", "stiffness"):
        raise InputError(
            f"{table.source}: keep one column of values, of frequency or of stiffness, in the mode studied."
        )
    weighed = weight is not None and any(cells[weight] for cells in table.written)
    weights = _moment_weights(table, weight or 0).tolist() if weighed else [None] * len(table.rows)
    names = [cells[name].strip() for cells in table.written]
    for row, text in enumerate(names):
        if not text or SUMMARY.fullmatch(text):
            raise InputError(f"{table.place(row, name)}: '{text}' is no blade. Name it, or remove the row.")
    blades = [
        {"name": n, "value": v, "moment_weight": w}
        for n, v, w in zip(names, pattern.values, weights, strict=True)
    ]
    if slot is not None:
        blades = [blades[row] for row in np.argsort(table.numbers(slot), kind="stable")]
    meaning = "hertz" if pattern.unit == "hertz" else f"{pattern.quantity}_{pattern.unit}"
    with located(table.source):
        return (settings or BladeOrder()).replace(blades=blades, meaning=meaning)


def _by_mode(table: NumberTable, hertz: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """One row for each mode, and one column for each blade, named by its number."""
    numbers = [
        re.fullmatch(r"(?:blade|b|amplitude|a)?[ _#]*(\d{1,4})", name, re.IGNORECASE) for name in table.names
    ]
    columns = sorted((int(match[1]), column) for column, match in enumerate(numbers) if match)
    if not columns or [number for number, _ in columns] != list(range(1, len(columns) + 1)):
        raise InputError(
            f"{table.source} needs the columns blade_1, blade_2 and so on, each once; or else the columns "
            "blade and amplitude."
        )
    return hertz, np.column_stack([table.numbers(column) for _, column in columns])


def _by_point(table: NumberTable, hertz: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """One row for each blade in each mode. A phase is reduced to a sign about the mode's own mean phase."""
    blade, mode, phase = table.column("blade"), table.find("mode"), table.find("phase")
    numbers, values = table.numbers(blade), table.numbers(table.column("amplitude")) + 0j
    if phase is not None:
        values *= np.exp(1j * np.radians(table.values(phase, "angle")))
    groups: dict[float | str, list[int]] = {}
    for row, key in enumerate(hertz.tolist() if mode is None else table.texts(mode)):
        groups.setdefault(key, []).append(row)
    count = max(map(len, groups.values()))
    for rows in groups.values():
        rows.sort(key=numbers.__getitem__)
        if numbers[rows].tolist() != list(range(1, count + 1)):
            raise InputError(
                f"{table.place(min(rows), blade)}: the mode that starts here does not list blades 1 to "
                f"{count} once each. Complete it; where two modes share a frequency, add a column 'mode'."
            )
    shapes = values[index := np.array(list(groups.values()))]
    turn = np.exp(-0.5j * np.angle((shapes**2).sum(axis=1, keepdims=True)))
    return hertz[index].mean(axis=1), (shapes * turn).real


def read_measured_modes(path: Path | str) -> MeasuredModes:
    """A table with a frequency and signed tip amplitudes: a row for each mode, or for each blade in each."""
    table = read_table(path)
    hertz = table.values(table.column("frequency", "freq", "f"), "frequency", "Hz")
    hertz, shapes = (_by_mode if table.find("amplitude") is None else _by_point)(table, hertz)
    if len(shapes) > 1 and (shapes >= 0).all():
        raise InputError(
            f"{table.source}: no amplitude is negative. Give each its sign, or add a column phase_deg."
        )
    with located(table.source):
        return MeasuredModes.checked({"file": table.source, "frequencies_hz": hertz, "amplitudes": shapes})
