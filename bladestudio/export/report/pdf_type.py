"""The type of the PDF. Matplotlib's DejaVu fonts are embedded, so it looks the same everywhere."""

from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

import matplotlib
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

from bladestudio.export.report.document import INK

PLAIN, BOLD = "DejaVuSans", "DejaVuSans-Bold"


@cache
def _letters() -> frozenset[str]:
    """Those that both fonts have. It registers the fonts."""
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    fonts = [TTFont(name, folder / f"{name}.ttf") for name in (PLAIN, BOLD)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(map(chr, fonts[0].face.charToGlyph.keys() & fonts[1].face.charToGlyph.keys())) | {"\n"}


def spelled(text: str) -> str:
    """A letter that the fonts lack is given by its number, so that two names never look the same."""
    letters, text = _letters(), text.replace("\t", " ")
    return (
        text
        if letters.issuperset(text)
        else "".join(c if c in letters else f"[U+{ord(c):04X}]" for c in text)
    )


def width_of(text: str, size: float, bold: bool = False) -> float:
    return float(pdfmetrics.stringWidth(spelled(text), BOLD if bold else PLAIN, size))


@cache
def style(
    size: float, bold: bool = False, colour: str = INK, right: bool = False, **more: float
) -> ParagraphStyle:
    look = {
        "fontName": BOLD if bold else PLAIN,
        "fontSize": size,
        "leading": 1.28 * size,
        "textColor": colour,
    }
    return ParagraphStyle("", **look, alignment=TA_RIGHT if right else TA_LEFT, **more)


def paragraph(text: str, look: ParagraphStyle) -> Paragraph:
    """Of plain text: nothing in it is read as markup."""
    return Paragraph(escape(spelled(text)).replace("\n", "<br/>"), look)
