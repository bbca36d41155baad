"""What a report says, apart from how it is printed. Every string here is plain text, never markup."""

from dataclasses import dataclass
from typing import Literal

Tone = Literal["fails", "open", "passes", ""]
"""Of a check. "open" is one that gives no clear answer; an analysis that judges nothing has none."""

TONE_WORDS: dict[Tone, str] = {"fails": "Not met", "open": "Open", "passes": "Met", "": "For information"}
INK, MUTED, RULE, STRIPE, ACCENT = "#1d232a", "#5d6873", "#ccd2d9", "#f4f6f8", "#1f6fb8"
TONE_COLOURS: dict[Tone, tuple[str, str]] = {
    "fails": ("#b3261e", "#fdecea"),
    "open": ("#8a5200", "#fff4df"),
    "passes": ("#0f6b4d", "#e6f5ee"),
    "": (MUTED, STRIPE),
}
"""Ink and background."""
SERIES = ("#0072b2", "#009e73", "#aa4499", "#56b4e9", "#999933", "#332288", "#cc79a7", "#7a5230", "#44aa99")
"""They can be told apart by colour-blind readers, and leave red and orange to verdicts."""
BAD, CAUTION = "#c62f1e", "#d98200"


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Notice:
    """A box in the colour of its tone."""

    tone: Tone
    title: str
    lines: tuple[str, ...] = ()


@dataclass(frozen=True)
class Grid:
    """A table as it is read: values rounded, and units in the headings.

    `align` has a letter for each column: r for numbers, l for text, n for remarks. `tones` colours rows.
    """

    title: str
    headings: tuple[str, ...]
    align: str
    rows: tuple[tuple[str, ...], ...]
    notes: tuple[str, ...] = ()
    tones: tuple[Tone, ...] = ()


@dataclass(frozen=True)
class Picture:
    """As wide as the page. `shape` is its height over its width."""

    caption: str
    png: bytes
    shape: float


Block = Heading | Text | Notice | Grid | Picture


@dataclass(frozen=True)
class Chapter:
    key: str
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Document:
    """The first chapter is the verdict. `stamp` names the program's version, the time and the inputs."""

    title: str
    stamp: str
    chapters: tuple[Chapter, ...]
