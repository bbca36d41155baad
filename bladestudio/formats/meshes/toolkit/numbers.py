"""Numbers from text, a whole array at a time. Single fields are looked at only to word an error."""

import math
import re
from collections.abc import Callable

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.toolkit.source import SourceFiles, shown

LARGEST = 1e30
"""No quantity of a mesh comes near it in any units, and products of a few stay finite."""

# Fortran writes 1.5D-3, and Nastran 1.5-3.
_REAL = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+)|([+-]\d+))?", re.I | re.A)
_BARE_EXPONENT = re.compile(rb"(?<=[\d.])(?=[+-])")
_EXPONENT_LETTERS = bytes.maketrans(b"dDE", b"eee")


def to_real(text: str, largest: float = LARGEST) -> float | None:
    """None unless it is a number of a usable size."""
    match = _REAL.fullmatch(text) if len(text) < 64 else None
    value = float(f"{match[1]}e{match[2] or match[3] or 0}") if match else math.inf
    return value if abs(value) <= largest else None


def to_integer(text: str) -> int | None:
    return int(text) if re.fullmatch(r"[+-]?\d{1,15}", text, re.A) else None


def _all_reals(data: bytes) -> np.ndarray | None:
    data = data.translate(_EXPONENT_LETTERS)
    if data.translate(None, b"0123456789+-.e \t\r\n"):
        return None
    for repaired in (False, True):
        try:
            values = np.array((_BARE_EXPONENT.sub(b"e", data) if repaired else data).split(), float)
        except ValueError:
            continue
        return values if (np.abs(values) <= LARGEST).all() else None
    return None


def _not_a_number(source: SourceFiles, line: int, word: bytes, whole: bool) -> InputError:
    if whole:
        return source.error(line, f"{shown(word)} stands where a whole number belongs. Correct the line.")
    return source.error(
        line, f"{shown(word)} is not a usable number. Check the columns, and use a decimal point."
    )


def _first_bad(words: list[bytes], convert: Callable[[str], float | None]) -> int:
    return next((i for i, word in enumerate(words) if convert(word.decode("latin-1")) is None), 0)


def fields(
    source: SourceFiles, cells: np.ndarray, lines: np.ndarray, whole: bool = False, blank: float = 0
) -> np.ndarray:
    """The numbers in an array of byte strings (r, ...), whose rows stand on `lines` (r,)."""
    result = np.full(cells.shape, blank, np.int64 if whole else float)
    for start in range(0, len(cells), 20_000):
        rows = slice(start, start + 20_000)
        stripped = np.strings.strip(cells[rows])
        given = stripped != b""
        words = stripped[given].tolist()
        data = b" ".join(words)
        values = None if whole and data.translate(None, b"0123456789+- ") else _all_reals(data)
        if values is None or len(values) != len(words) or (whole and not _whole(values, data)):
            bad = _first_bad(words, to_integer if whole else to_real)
            raise _not_a_number(source, lines[rows][np.nonzero(given)[0][bad]], words[bad], whole)
        result[rows][given] = values
    return result


def _whole(values: np.ndarray, data: bytes) -> bool:
    signs = b"-" in data or b"+" in data
    return bool((np.abs(values) < 1e15).all()) and not (signs and _BARE_EXPONENT.search(data))


def words(source: SourceFiles, data: bytes, line: int) -> tuple[np.ndarray, np.ndarray]:
    """The numbers in text that starts on `line`, with white space between them, and the line of each."""
    values, lines, start = [np.empty(0)], [np.empty(0, np.int32)], 0
    while start < len(data):
        gap = re.compile(rb"\s").search(data, start + 2**20)
        chunk = data[start : gap.end() if gap else len(data)]
        characters = np.frombuffer(b" " + chunk, np.uint8)
        starts = np.flatnonzero((characters[1:] > 32) & (characters[:-1] <= 32))
        breaks = np.flatnonzero(characters == 10)
        lines.append((line + np.searchsorted(breaks, starts, side="right")).astype(np.int32))
        if (numbers := _all_reals(chunk)) is None:
            bad = _first_bad(chunk.split(), to_real)
            where = lines[-1][bad] if bad < len(starts) else line
            raise _not_a_number(source, where, b"".join(chunk.split()[bad : bad + 1]), False)
        values.append(numbers)
        start, line = start + len(chunk), line + len(breaks)
    return np.concatenate(values), np.concatenate(lines)
