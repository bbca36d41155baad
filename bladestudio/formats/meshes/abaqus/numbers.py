"""The numbers on a deck's data lines. Whole blocks go through NumPy; single lines only when that fails."""

import io
import re
import sys

import numpy as np

from bladestudio.formats.meshes.abaqus.scanner import Card
from bladestudio.formats.meshes.toolkit.numbers import to_real
from bladestudio.formats.meshes.toolkit.source import shown

MAX_NUMBER = 10**12
"""Of a node or an element."""

_INTEGER = re.compile(r"\+?(\d{1,12})(?:\.0*)?", re.A)


def real(card: Card, row: int | None, text: str) -> float:
    """One field as a finite number. An empty field is zero."""
    if not text:
        return 0.0
    if (value := to_real(text, largest=sys.float_info.max)) is None:
        raise card.error(
            f"{shown(text)} is not a number. Separate values by commas and use a decimal point.", row
        )
    return value


def reals(card: Card, row: int, fields: list[str], count: int) -> list[float]:
    """The fields of a line as `count` numbers. Those left out at the end are zero."""
    if len(fields) > count:
        raise card.error(
            f"this line of {card.title} has too many values. Remove the extra ones and use a decimal point.",
            row,
        )
    return [real(card, row, text) for text in fields] + [0.0] * (count - len(fields))


def is_integer(text: str) -> bool:
    return bool(_INTEGER.fullmatch(text))


def integer(card: Card, row: int | None, text: str) -> int:
    """One field as a whole number that is not negative."""
    if not (match := _INTEGER.fullmatch(text)):
        raise card.error(f"{shown(text)} stands where a whole number belongs. Correct it.", row)
    return int(match[1])


def plain_integers(card: Card) -> tuple[np.ndarray, np.ndarray] | None:
    """The numbers of a block that holds nothing but whole numbers, and the row of each; else None."""
    data = card.text.encode().replace(b",", b" ")
    if data.translate(None, b"0123456789 \t\n"):
        return None
    characters = np.frombuffer(b" " + data, np.uint8)
    digit = characters >= ord("0")
    starts = np.flatnonzero(digit[1:] & ~digit[:-1])
    if not len(starts):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    values = np.fromstring(data, np.int64, sep=" ")
    if len(values) != len(starts) or not 0 <= values.min() <= values.max() < MAX_NUMBER:
        return None
    return values, np.searchsorted(np.flatnonzero(characters == ord("\n")), starts, side="right")


def integers(card: Card) -> tuple[np.ndarray, np.ndarray]:
    """All numbers of a block, and the row of each."""
    if (block := plain_integers(card)) is not None:
        return block
    pairs = [(integer(card, row, text), row) for row, fields in card.rows() for text in fields if text]
    values, rows = np.array(pairs, np.int64).reshape(-1, 2).T
    return values, rows


def node_table(card: Card) -> np.ndarray:
    """A node block as (n, 4): number, x, y, z."""
    if not card.text:
        return np.empty((0, 4))
    try:
        text = card.text.replace("D", "e").replace("d", "e").replace(",\n", "\n")
        table = np.loadtxt(io.StringIO(text), delimiter=",", comments=None, ndmin=2) if "," in text else None
    except ValueError:
        table = None
    if table is not None and table.shape[1] == 3 and len(table) > 2:
        table = np.pad(table, ((0, 0), (0, 1)))  # A flat mesh may leave out Z throughout.
    if table is not None and table.shape[1] == 4 and np.isfinite(table).all():
        numbers = table[:, 0]
        if ((numbers >= 0) & (numbers < MAX_NUMBER) & (numbers % 1 == 0)).all():
            return table
    return np.array([_node(card, row, fields) for row, fields in card.rows()]).reshape(-1, 4)


def _node(card: Card, row: int, fields: list[str]) -> list[float]:
    # The format lets coordinates be left out, but on a single line that means it was cut or split.
    # A normal may follow them; a decimal point tells that from decimal commas.
    with_normal = len(fields) == 7 and any("." in text for text in fields)
    if len(fields) != 4 and not with_normal:
        raise card.error(
            "a node line needs a number and three coordinates, with commas between them and decimal points. "
            "If the file was cut short, export it again.",
            row,
        )
    return [integer(card, row, fields[0]), *reals(card, row, fields[1:4], 3)]
