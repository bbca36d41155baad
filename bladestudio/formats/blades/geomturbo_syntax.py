"""The lines of a .geomTurbo file as records: keywords, blades and channel curves, in the file's units."""

import re
from dataclasses import dataclass, field

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.model.wheel import MAX_IMPORTED_SECTIONS, MAX_SIDE_POINTS

SIDES = ("suction", "pressure")
_HEADER_KEYS = ("units", "units-factor", "scale-geometry-factor", "cascade")
_FEATURES = {"nitipgap": "tip gap", "nishroudgap": "tip gap", "nihubgap": "hub gap", "nifillet": "fillet"}
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?")
_AXIS = re.compile(r"theta|th|[xyzr]")


@dataclass(frozen=True)
class Setting:
    """A keyword's value, in lower case, and the line on which it stands."""

    value: str
    line: int


@dataclass
class BladeRecord:
    """One blade of one row. Each side is a list of Cartesian sections (p, 3)."""

    row: int
    settings: dict[str, Setting] = field(default_factory=dict)
    sides: dict[str, list[np.ndarray]] = field(default_factory=dict)
    features: set[str] = field(default_factory=set)


@dataclass
class Contents:
    """`walls` holds the (z, r) polylines (p, 2) of the "hub" and the "shroud", where the file has them."""

    header: dict[str, Setting] = field(default_factory=dict)
    blades: list[BladeRecord] = field(default_factory=list)
    periodicity: dict[int, Setting] = field(default_factory=dict)
    walls: dict[str, list[np.ndarray]] = field(default_factory=dict)


def number_in(word: str) -> float | None:
    """The finite number that a lower-case word spells, with a decimal comma or Fortran's exponent too."""
    plain = word.replace(",", ".").replace("d", "e").replace("−", "-")
    return float(plain) if len(plain) < 64 and _NUMBER.fullmatch(plain) and abs(float(plain)) < 1e30 else None


class _Lines:
    """The words of each line that has any, without comments."""

    def __init__(self, text: str, name: str) -> None:
        self._lines, self._name, self.number = enumerate(text.split("\n"), 1), name, 0

    def next(self) -> list[str]:
        """Empty at the end of the file."""
        for number, line in self._lines:
            self.number = number
            words = line[:1000].partition("#")[0].lower().replace(";", " ").split()
            if words:
                return words
        return []

    def fault(self, message: str) -> InputError:
        return InputError(f"{self._name}, line {self.number}: {message}")

    def expect(self, what: str) -> list[str]:
        words = self.next()
        if not words:
            raise self.fault(f"the file ends where {what} should follow. It is cut short; export it again.")
        return words

    def unexpected(self, words: list[str], what: str, cure: str) -> InputError:
        return self.fault(f"expected {what} but found '{' '.join(words)[:60]}'. {cure}")

    def count(self, what: str, least: int, most: int) -> int:
        words = self.expect(f"the number of {what}")
        value = number_in(words[0]) if len(words) == 1 else None
        if value is None or not value.is_integer() or not least <= value <= most:
            raise self.unexpected(words, f"the number of {what}", f"It must be from {least} to {most}.")
        return int(value)

    def points(self, columns: int, least: int, most: int) -> np.ndarray:
        count = self.count("points", least, most)
        rows = []
        for row in range(1, count + 1):
            words = self.expect(f"point {row} of {count}")
            parts = words if len(words) == columns else " ".join(words).replace(",", " ").split()
            rows.append([number_in(part.rstrip(",")) for part in parts])
            # Commas that separate values cannot be told from decimal commas among blanks.
            mixed = parts is not words and len(words) > 1 and re.search(r"\d,\d", " ".join(words))
            if len(parts) != columns or None in rows[-1] or mixed:
                raise self.unexpected(
                    words, f"{columns} numbers for point {row} of {count}", "Correct the line or the count."
                )
        return np.array(rows, float).reshape(-1, columns)


def parse_geomturbo(text: str, name: str) -> Contents:
    """Raises `InputError` with the file's `name` and the line. Keywords not needed are passed over."""
    parser = _Parser(_Lines(text, name))
    while words := parser.lines.next():
        parser.take(words[0], words[1:] or [""])
    return parser.finished()


class _Parser:
    def __init__(self, lines: _Lines) -> None:
        self.lines = lines
        self._contents = Contents()
        self._blade: BladeRecord | None = None
        self._row = 0
        self._name = ""
        self._curves: dict[str, np.ndarray] = {}
        self._wall_curves: dict[str, set[str]] = {"hub": set(), "shroud": set()}
        self._wall = ""
        self._after_side = ""

    def take(self, key: str, values: list[str]) -> None:
        side, self._after_side = self._after_side, ""
        if side and (number_in(key.partition(",")[0]) is not None or _axes(key)):
            raise self.lines.fault(
                f"the {side} side goes on past its stated points or sections. Correct the count."
            )
        setting = Setting(values[0], self.lines.number)
        if key == "ni_begin":
            self._begin(values)
        elif key == "ni_end":
            self._wall = ""
            if values[0] == "niblade":
                self._blade = None
        elif key in SIDES and not values[0]:
            self._side(key)
        elif key == "number_of_blades" or (key == "units" and self._blade):
            self._current().settings[key] = setting
        elif key in _HEADER_KEYS:
            self._contents.header[key] = setting
        elif key == "periodicity":
            self._contents.periodicity[self._row] = setting
        elif key == "name":
            self._name = values[0]
        elif key == "zr":
            self._curves[self._name] = self.lines.points(2, 0, 100_000)
        elif key == "vertex" and self._wall in self._wall_curves:
            self._wall_curves[self._wall].update(values[1:2])

    def finished(self) -> Contents:
        for wall, names in self._wall_curves.items():
            if names and all(len(self._curves.get(name, ())) > 1 for name in names):
                self._contents.walls[wall] = [self._curves[name] for name in sorted(names)]
        self._contents.blades = [blade for blade in self._contents.blades if blade.sides]
        return self._contents

    def _begin(self, values: list[str]) -> None:
        block = values[0]
        if block == "nirow":
            self._row, self._blade = self._row + 1, None
        elif block == "channel_curve":
            self._wall = values[-1]
        elif block in ("niblade", "nibladegeometry"):
            if block == "niblade" or (self._blade and self._blade.sides):
                self._blade = None
            self._current()
        elif block in _FEATURES and self._blade:
            self._blade.features.add(_FEATURES[block])

    def _current(self) -> BladeRecord:
        if self._blade is None:
            self._blade = BladeRecord(self._row)
            self._contents.blades.append(self._blade)
        return self._blade

    def _side(self, side: str) -> None:
        blade = self._current()
        if side in blade.sides:
            raise self.lines.fault(
                f"the blade has a second {side} side. One of them should be the other side."
            )
        words = self.lines.expect("SECTIONAL")
        if words[0] != "sectional":
            raise self.lines.unexpected(words, "SECTIONAL", "Export the blade as sections of points.")
        count = self.lines.count("sections", 2, MAX_IMPORTED_SECTIONS)
        blade.sides[side] = [self._section(number, count) for number in range(1, count + 1)]
        self._after_side = side

    def _section(self, number: int, count: int) -> np.ndarray:
        words = self.lines.expect(f"section {number} of {count}")
        axes = _axes(words[0])
        if not axes:
            raise self.lines.unexpected(
                words, f"XYZ, ZRTH or RTHZ for section {number} of {count}", "Check the counts above it."
            )
        column = dict(zip(axes, self.lines.points(3, 2, MAX_SIDE_POINTS).T, strict=True))
        if "t" in column:
            if np.abs(column["t"]).max() > 4 * np.pi:
                raise self.lines.fault("this section's angles are too large for radians. Convert them.")
            column |= {"x": column["r"] * np.cos(column["t"]), "y": column["r"] * np.sin(column["t"])}
        return np.column_stack([column[axis] for axis in "xyz"])


def _axes(word: str) -> str:
    """The columns that a word such as ZRTH names, one letter each; empty for any other word."""
    axes = "".join(axis[0] for axis in _AXIS.findall(word))
    return axes if not _AXIS.sub("", word) and sorted(axes) in (list("xyz"), list("rtz")) else ""
