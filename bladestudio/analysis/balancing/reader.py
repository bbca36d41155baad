"""The measured unbalances of a batch of rotors, from a balancing shop's table."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.faults import located
from bladestudio.formats.tables.number_table import SUMMARY, NumberTable, read_table
from bladestudio.model.balancing import MAX_BATCH, MeasuredRotor

_WORDS = {
    "unbalance": "unbalance|imbalance|amount|magnitude|u|дисбаланс",
    "angle": "angle|phase|phi|угол|фаза",
}
_PLANES = {"A": "a|а|1|left", "B": "b|в|б|2|right"}
_NAMES = ("rotor", "serial", "serial number", "serial no", "sn", "name", "id", "ротор")
_FACTORS = re.compile(r"(kg|g|oz|lb) ?x? ?(mm|cm|m|in)")
_LATIN = {"кг": "kg", "мм": "mm", "см": "cm", "град": "deg", "г": "g", "degrees": "deg"}


def _column(table: NumberTable, quantity: str, plane: str, unit: str | None) -> np.ndarray:
    """Headed like `Unbalance A (g·mm)`, `unbalance_a_g_mm`, `U1 [oz-in]` or `Left angle`."""
    word, side = f"(?:{_WORDS[quantity]})", f"(?:plane )?(?:{_PLANES[plane]})"
    pattern = re.compile(f"(?:{word} ?{side}|{side} {word})(?: (.*))?")
    headings = (" ".join(each).casefold() for each in zip(table.names, table.units, strict=True))
    matches = (pattern.fullmatch(re.sub(r"[^\w°]+|_", " ", text).strip()) for text in headings)
    found = [(column, match[1] or "") for column, match in enumerate(matches) if match]
    if len(found) > 1:
        raise InputError(
            f"{table.source}: columns {found[0][0] + 1} and {found[1][0] + 1} both give the {quantity} in "
            f"plane {plane}. Remove one."
        )
    place = 2 * (plane == "B") + (quantity == "angle") if len(table.names) == 4 else None
    column, written = found[0] if found else (table.column(f"{quantity} {plane}", position=place), "")
    written = written or table.units[column]
    for other, latin in _LATIN.items():
        written = written.replace(other, latin)
    symbol = f"{match[1]}·{match[2]}" if (match := _FACTORS.fullmatch(written)) else written
    return replace(table, units=(symbol,) * len(table.units)).values(column, quantity, unit)


def read_rotor_batch(path: Path | str, unit: str | None = None) -> tuple[MeasuredRotor, ...]:
    """A row for each rotor: unbalance A, angle A, unbalance B, angle B and, if wanted, its name.

    `unit`, such as "g·mm", serves where the header gives none. Angles are in degrees unless it says rad.
    """
    table = read_table(path, limit_mb=1)
    if len(table.rows) > MAX_BATCH:
        raise InputError(f"{table.source} is past the limit of {MAX_BATCH} rotors. Keep the latest.")
    columns = {}
    for plane in _PLANES:
        columns[f"unbalance_{plane.lower()}"] = _column(table, "unbalance", plane, unit)
        columns[f"angle_{plane.lower()}_deg"] = _column(table, "angle", plane, "°")
    named, rotors = table.find(*_NAMES), []
    for row, (line, cells) in enumerate(zip(table.lines, table.written, strict=True)):
        with located(f"{table.source}, line {line}"):
            if summary := next(filter(SUMMARY.fullmatch, map(str.strip, cells)), None):
                raise InputError(f"'{summary}' is no rotor. Remove the row.")
            name = "" if named is None else cells[named].strip()
            rotors.append(MeasuredRotor.checked({"name": name} | {k: v[row] for k, v in columns.items()}))
    return tuple(rotors)
