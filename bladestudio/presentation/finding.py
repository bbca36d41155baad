"""What an analysis found, as the window, the command line and the report all give it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

Grade = Literal["not met", "not judged", "met", "for information"]
"""The worst first. An analysis that has no requirement to meet is for information."""

GRADES: tuple[Grade, ...] = get_args(Grade)


@dataclass(frozen=True)
class Margin:
    """The value on which a check turns, and the least that is allowed or, `at_most`, the greatest."""

    title: str
    value: float
    limit: float
    symbol: str = ""
    at_most: bool = False

    @property
    def rounded(self) -> tuple[str, str]:
        """The value and the limit, with their symbol."""
        # A value just short of its limit must not be rounded onto it.
        figures = next((n for n in range(3, 9) if f"{self.value:.{n}g}" != f"{self.limit:.{n}g}"), 3)
        value, limit = (f"{x:.{figures}g} {self.symbol}".strip() for x in (self.value, self.limit))
        return value, limit

    def __str__(self) -> str:
        value, limit = self.rounded
        return f"{self.title} {value}; {'at most' if self.at_most else 'at least'} {limit} is required"


@dataclass(frozen=True)
class Finding:
    """`doubts` must be read before it is relied on.

    An analysis names only doubts that are not among its result's warnings: `study.verdict` adds those,
    and the doubts of every result that it is built on.
    """

    grade: Grade
    sentence: str
    margin: Margin | None = None
    doubts: tuple[str, ...] = ()


def information(sentence: str) -> Finding:
    return Finding("for information", sentence)


def worst(grades: Iterable[Grade]) -> Grade:
    return min(grades, key=GRADES.index, default="for information")
