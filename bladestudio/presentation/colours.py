"""The colours of plots and grades, in the window and on paper."""

from dataclasses import dataclass

from bladestudio.presentation.finding import Grade

Colour = int | str
"""The number of a series, a field of `Palette` such as "bad", or "#rrggbb"."""

GRADE_COLOURS: dict[Grade, str] = {
    "not met": "bad",
    "not judged": "caution",
    "met": "good",
    "for information": "text",
}


@dataclass(frozen=True)
class Palette:
    """Colour-blind readers can tell the `series` apart. They leave red and orange to the grades."""

    window: str
    base: str
    stripe: str
    text: str
    muted: str
    line: str
    accent: str
    bad: str
    caution: str
    good: str
    series: tuple[str, ...]

    def hex(self, colour: Colour) -> str:
        if not isinstance(colour, str):
            return self.series[colour % len(self.series)]
        return colour if colour.startswith("#") else str(getattr(self, colour))


LIGHT = Palette(
    window="#f1f3f5",
    base="#ffffff",
    stripe="#f6f8fa",
    text="#1d232a",
    muted="#5d6873",
    line="#ccd2d9",
    accent="#1f6fb8",
    bad="#c62f1e",
    caution="#a86400",
    good="#12805c",
    series=(
        "#0072b2",
        "#009e73",
        "#aa4499",
        "#56b4e9",
        "#999933",
        "#332288",
        "#cc79a7",
        "#7a5230",
        "#882255",
    ),
)
DARK = Palette(
    window="#2a2e34",
    base="#1c1f24",
    stripe="#23272d",
    text="#e3e7eb",
    muted="#9aa5b1",
    line="#454c55",
    accent="#3d84c6",
    bad="#ff7563",
    caution="#f0b04a",
    good="#4cc79b",
    series=(
        "#4ba3e3",
        "#2fc79b",
        "#d97fcb",
        "#a5dcf7",
        "#c9c95a",
        "#9a8cf0",
        "#f0b6d4",
        "#c09a72",
        "#7fd13b",
    ),
)
