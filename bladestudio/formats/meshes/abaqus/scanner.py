"""The syntax of Abaqus and CalculiX decks: cards, comments and includes, without their meaning."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.toolkit.source import SourceFiles

MAX_CARDS = 500_000
"""Keyword and comment lines."""

_FLAGS = "generate|nlgeom|perturbation|cyclic symmetry|nodal thickness|coriolis"
_CONTINUATION = re.compile(rf"[ \t]*(?:[a-z][a-z ]{{0,40}}=|(?:{_FLAGS})[ \t]*(?:,|$))", re.I | re.M)


class DeckFiles(SourceFiles):
    """With the text of the comment lines, and the remarks on the cards: each with its places, in order."""

    def __init__(self, path: Path | str) -> None:
        super().__init__(path)
        self.comments: list[str] = []
        self.noted: dict[str, dict[str, None]] = {}
        self.missed: dict[str, dict[str, None]] = {}


@dataclass
class Card:
    """A keyword line with its data lines. Keyword and parameter names are upper case without blanks.

    `pieces` are the runs of data lines between comments and includes: (first line, text).
    `instance` is the name of the instance to which the card belongs, if any.
    """

    source: DeckFiles
    line: int
    keyword: str
    title: str
    parameters: dict[str, str]
    pieces: list[tuple[int, str]] = field(default_factory=list)
    instance: str = ""

    @cached_property
    def text(self) -> str:
        """All data lines. A `row` below is the index of a line in this text."""
        return "".join(text for _, text in self.pieces)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each data line that is not blank: its row, and its fields without the empty ones at the end."""
        for row, line in enumerate(self.text.split("\n")):
            if line := line.rstrip(", \t").strip():
                yield row, [item.strip() for item in line.split(",")]

    def where(self, row: int | None = None) -> str:
        """The file and line of a data row, or of the keyword."""
        if row is not None:
            for line, text in self.pieces:
                if row < (count := text.count("\n")):
                    return self.source.place(line + row)
                row -= count
        return self.source.place(self.line)

    def error(self, message: str, row: int | None = None) -> InputError:
        return InputError(f"{self.where(row)}: {message}")

    def note(self, remark: str, row: int | None = None) -> None:
        self.source.noted.setdefault(remark, {})[self.where(row)] = None

    def miss(self, remark: str, row: int | None = None) -> None:
        """Record something that is not understood and may affect the result."""
        self.source.missed.setdefault(remark, {})[self.where(row)] = None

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


def scan(source: DeckFiles) -> list[Card]:
    """The cards of a deck with its includes in place."""
    scanner = _Scanner(source)
    with source.main() as text:
        scanner.read(text, 1)
    return scanner.cards


class _Scanner:
    def __init__(self, source: DeckFiles) -> None:
        self.source = source
        self.cards: list[Card] = []

    def read(self, text: str, line: int) -> None:
        if not text.endswith("\n"):
            text += "\n"
        done = 0
        for start, end in _starred_lines(text):
            self._add_data(line, text[done:start])
            line += text.count("\n", done, start)
            self._add_line(line, text[start:end].strip())
            line += text.count("\n", start, end)
            done = end
        self._add_data(line, text[done:])

    def _add_data(self, line: int, text: str) -> None:
        if not text or text.isspace():
            return
        if not self.cards:
            raise self.source.error(
                line + text.count("\n", 0, len(text) - len(text.lstrip())),
                "an Abaqus or CalculiX deck starts with a keyword such as *NODE. "
                "If this line is a title, put ** before it.",
            )
        self.cards[-1].pieces.append((line, text))

    def _add_line(self, line: int, text: str) -> None:
        source = self.source
        if len(self.cards) + len(source.comments) >= MAX_CARDS:
            raise source.error(line, f"past the limit of {MAX_CARDS} keyword and comment lines. Remove some.")
        if text.startswith("**"):
            source.comments.append(text.lstrip("*").strip())
            return
        card = _card(source, line, text)
        if card.keyword != "INCLUDE":
            self.cards.append(card)
        if card.keyword == "INCLUDE" or "INPUT" in card.parameters:
            card.required("INPUT")
            with source.included(line, card.parameters.pop("INPUT")) as included:
                self.read(*included)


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


def _card(source: DeckFiles, line: int, text: str) -> Card:
    # A comma between quotes belongs to a name.
    parts = text[1:].split('"')
    parts[1::2] = [part.replace(",", "\0") for part in parts[1::2]]
    keyword, *items = "".join(parts).split(",")
    pairs = (item.replace("\0", ",").partition("=") for item in items if item.strip())
    parameters = {name_key(name): value.strip() for name, _, value in pairs}
    return Card(source, line, name_key(keyword), "*" + " ".join(keyword[:60].upper().split()), parameters)
