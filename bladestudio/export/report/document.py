"""What a report says, apart from how it is printed. Every string here is plain text, never markup."""

from dataclasses import dataclass

from bladestudio.presentation.colours import LIGHT
from bladestudio.presentation.finding import Grade

INK, MUTED, RULE, STRIPE, ACCENT = LIGHT.text, LIGHT.muted, LIGHT.line, LIGHT.stripe, LIGHT.accent
BOX_COLOURS: dict[Grade, tuple[str, str]] = {
    "not met": (LIGHT.bad, "#fdecea"),
    "not judged": (LIGHT.caution, "#fff4df"),
    "met": (LIGHT.good, "#e6f5ee"),
    "for information": (MUTED, STRIPE),
}
"""Ink and background."""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Notice:
    """A box in the colour of its grade."""

    grade: Grade
    title: str
    lines: tuple[str, ...] = ()


@dataclass(frozen=True)
class Grid:
    """A table as it is read: values rounded, and units in the headings.

    `align` has a letter for each column: r for numbers, l for text. `grades` colours rows.
    """

    title: str
    headings: tuple[str, ...]
    align: str
    rows: tuple[tuple[str, ...], ...]
    notes: tuple[str, ...] = ()
    grades: tuple[Grade, ...] = ()


@dataclass(frozen=True)
class Illustration:
    """As wide as the page. `shape` is its height over its width."""

    caption: str
    png: bytes
    shape: float


Block = Heading | Text | Notice | Grid | Illustration


@dataclass(frozen=True)
class Chapter:
    key: str
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Report:
    """The first chapter is the verdict. `stamp` names the program's version, the time and the inputs."""

    title: str
    stamp: str
    chapters: tuple[Chapter, ...]
    author: str = ""
