"""The syntax of Abaqus and CalculiX decks: cards, comments and includes, without their meaning."""

import os
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from bladestudio.core.errors import InputError
from bladestudio.formats.text import read_text

LIMIT_MB = 500
"""Of a deck with all that it includes."""
MAX_DEPTH = 16
MAX_FILES = 2000
MAX_CARDS = 500_000
"""Keyword and comment lines."""

_FLAGS = "generate|nlgeom|perturbation|cyclic symmetry|nodal thickness|coriolis"
_CONTINUATION = re.compile(rf"[ \t]*(?:[a-z][a-z ]{{0,40}}=|(?:{_FLAGS})[ \t]*(?:,|$))", re.I | re.M)


def quoted(text: str) -> str:
    """A piece of the deck, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


@dataclass
class Card:
    """A keyword line with its data lines. Keyword and parameter names are upper case without blanks.

    `pieces` are the runs of data lines between comments and includes: (file, first line, text).
    `instance` is the name of the instance to which the card belongs, if any.
    """

    keyword: str
    title: str
    parameters: dict[str, str]
    place: str
    pieces: list[tuple[str, int, str]] = field(default_factory=list)
    instance: str = ""

    @cached_property
    def text(self) -> str:
        """All data lines. A `row` below is the index of a line in this text."""
        return "".join(text for _, _, text in self.pieces)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each data line that is not blank: its row, and its fields without the empty ones at the end."""
        for row, line in enumerate(self.text.split("\n")):
            if line := line.rstrip(", \t").strip():
                yield row, [item.strip() for item in line.split(",")]

    def where(self, row: int | None = None) -> str:
        """The file and line of a data row, or of the keyword."""
        if row is not None:
            for file, line, text in self.pieces:
                if row < (count := text.count("\n")):
                    return f"{file}, line {line + row}"
                row -= count
        return self.place

    def error(self, message: str, row: int | None = None) -> InputError:
        return InputError(f"{self.where(row)}: {message}")

    def option(self, parameter: str, default: str = "") -> str:
        """The value of a parameter, in the form in which names are compared."""
        return name_key(self.parameters.get(parameter, default))

    def required(self, parameter: str) -> str:
        if not (value := self.option(parameter)):
            raise self.error(f"{self.title} needs the parameter {parameter}. Add it.")
        return value

    def qualified(self, name: str) -> str:
        """The name by which the whole model knows something that this card defines."""
        return f"{self.instance}.{name}" if self.instance else name

    def resolved(self, text: str, known: Container[str]) -> str | None:
        """The one of the `known` names that `text` means on this card."""
        name = name_key(text)
        owner = self.option("INSTANCE") or self.instance
        # A full name starts with that of the assembly: Assembly.Instance.Set.
        meanings = (f"{owner}.{name}", name, name.removeprefix("ASSEMBLY."))
        return next((meaning for meaning in meanings if meaning in known), None)


def name_key(name: str) -> str:
    """A name as decks compare it: letter case, quotes and blanks do not count."""
    return "".join(name.upper().replace('"', "").split())


def scan(path: Path) -> tuple[list[Card], list[str]]:
    """The cards of a deck with its includes in place, and the text of its comment lines."""
    scanner = _Scanner(path)
    scanner.read(path, read_text(path, LIMIT_MB), ())
    return scanner.cards, scanner.comments


class _Scanner:
    def __init__(self, deck: Path) -> None:
        self.deck = deck
        self.cards: list[Card] = []
        self.comments: list[str] = []
        self.size = self.files = 0

    def read(self, path: Path, text: str, parents: tuple[Path, ...]) -> None:
        self.size += len(text)
        parents = (*parents, Path(os.path.realpath(path)))
        if not text.endswith("\n"):
            text += "\n"
        line, done = 1, 0
        for start, end in _starred_lines(text):
            self._add_data(path.name, line, text[done:start])
            line += text.count("\n", done, start)
            self._add_line(text[start:end].strip(), f"{path.name}, line {line}", path, parents)
            line += text.count("\n", start, end)
            done = end
        self._add_data(path.name, line, text[done:])

    def _add_data(self, file: str, line: int, text: str) -> None:
        if not text or text.isspace():
            return
        if self.cards:
            self.cards[-1].pieces.append((file, line, text))
        else:
            line += text.count("\n", 0, len(text) - len(text.lstrip()))
            raise InputError(
                f"{file}, line {line}: an Abaqus or CalculiX deck starts with a keyword such as *NODE. "
                "If this line is a title, put ** before it."
            )

    def _add_line(self, text: str, place: str, path: Path, parents: tuple[Path, ...]) -> None:
        if len(self.cards) + len(self.comments) >= MAX_CARDS:
            raise InputError(
                f"{place}: past the limit of {MAX_CARDS} keyword and comment lines. Remove some."
            )
        if text.startswith("**"):
            self.comments.append(text.lstrip("*").strip())
            return
        card = _card(text, place)
        if card.keyword != "INCLUDE":
            self.cards.append(card)
        if card.keyword == "INCLUDE" or "INPUT" in card.parameters:
            self._include(card, path, parents)

    def _include(self, card: Card, parent: Path, parents: tuple[Path, ...]) -> None:
        card.required("INPUT")
        name = card.parameters.pop("INPUT")
        path = _find(name, parent.parent) or _find(name, self.deck.parent)
        if path is None:
            raise card.error(f"the included file {quoted(name)} was not found. Put it beside the deck.")
        if Path(os.path.realpath(path)) in parents:
            raise card.error(
                f"{path.name} includes itself, directly or through other files. Remove this line."
            )
        self.files += 1
        if len(parents) > MAX_DEPTH or self.files > MAX_FILES:
            raise card.error(
                f"past the limit of {MAX_FILES} included files, nested {MAX_DEPTH} deep. Merge some of them."
            )
        try:
            text = read_text(path, LIMIT_MB)
        except InputError as error:
            raise card.error(str(error)) from None
        if self.size + len(text) > LIMIT_MB * 2**20:
            raise card.error(
                f"with its includes the deck is past the limit of {LIMIT_MB} MB. Coarsen the mesh."
            )
        self.read(path, text, parents)


def _starred_lines(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each comment and keyword line, skipping the data between at C speed."""
    end = 0
    while (star := text.find("*", end)) >= 0:
        start, end = text.rfind("\n", 0, star) + 1, text.index("\n", star) + 1
        if text[start:star].strip():
            continue
        last = start
        while (
            text[star + 1] != "*" and text[last:end].rstrip().endswith(",") and _CONTINUATION.match(text, end)
        ):
            last, end = end, text.index("\n", end) + 1
        yield start, end


def _card(text: str, place: str) -> Card:
    # A comma between quotes belongs to a name.
    parts = text[1:].split('"')
    parts[1::2] = [part.replace(",", "\0") for part in parts[1::2]]
    keyword, *items = "".join(parts).split(",")
    pairs = (item.replace("\0", ",").partition("=") for item in items if item.strip())
    parameters = {name_key(name): value.strip() for name, _, value in pairs}
    return Card(name_key(keyword), "*" + " ".join(keyword[:60].upper().split()), parameters, place)


def _find(name: str, folder: Path) -> Path | None:
    """An included file, also where its name was written on Windows: backslashes, any letter case."""
    try:
        path = folder / name.replace("\\", "/")
        if path.is_file():
            return path
        alike = [other for other in path.parent.iterdir() if other.name.lower() == path.name.lower()]
    except (OSError, ValueError):
        return None
    return alike[0] if len(alike) == 1 else None
