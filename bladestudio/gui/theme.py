"""The light and dark looks of the window, and its icons."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from bladestudio.core.paths import resource
from bladestudio.presentation.colours import DARK, LIGHT, Palette

_STYLE = """
QLabel[tone="muted"] {{ color: {t.muted}; }}
QLabel[tone="bad"] {{ color: {t.bad}; }}
QLabel[tone="caution"] {{ color: {t.caution}; }}
QLabel[tone="good"] {{ color: {t.good}; }}
QLabel[tone="heading"] {{ font-weight: bold; }}
QLineEdit[invalid="true"] {{ border: 1px solid {t.bad}; border-radius: 2px; padding: 2px; }}
QCheckBox::indicator:unchecked {{ border: 1px solid {t.muted}; border-radius: 2px; background: {t.base}; }}
QFrame[tone="guide"] {{ background: {t.base}; border: none; border-left: 4px solid {t.accent}; }}
QPushButton[tone="main"] {{
    background: {t.accent}; color: white; border: 1px solid {t.accent}; border-radius: 3px; padding: 4px 16px;
}}
QPushButton[tone="main"]:focus, QPushButton[tone="main"]:hover {{ border-color: {t.text}; }}
QPushButton[tone="main"]:disabled {{ background: {t.line}; border-color: {t.line}; color: {t.muted}; }}
QPushButton[wide="true"] {{ text-align: left; padding: 7px 10px; }}
QListWidget[tone="cards"] {{ background: {t.window}; }}
QListWidget[tone="cards"]::item {{
    background: {t.base}; color: {t.text}; border: 1px solid {t.line}; border-radius: 4px; padding: 3px;
}}
QListWidget[tone="cards"]::item:hover, QListWidget[tone="cards"]::item:focus {{ border-color: {t.accent}; }}
QToolBar {{ border: none; border-bottom: 1px solid {t.line}; spacing: 2px; padding: 2px; }}
"""


def theme_named(name: str) -> Palette:
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if name == "dark" or (name == "system" and system_is_dark) else LIGHT


def style_sheet(theme: Palette) -> str:
    return _STYLE.format(t=theme)


def palette(theme: Palette) -> QPalette:
    role, colours = QPalette.ColorRole, QPalette(QColor(theme.window), QColor(theme.window))
    texts = (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)
    for colour, roles in (
        (theme.base, (role.Base, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.text, texts),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        ("#ffffff", (role.HighlightedText,)),
    ):
        for each in roles:
            colours.setColor(each, QColor(colour))
    for each in texts:
        colours.setColor(QPalette.ColorGroup.Disabled, each, faded(theme.muted, 150))
    return colours


def faded(colour: str, alpha: int) -> QColor:
    result = QColor(colour)
    result.setAlpha(alpha)
    return result


@cache
def icon(name: str) -> QIcon:
    """The icons are drawn in middle tones, which read on both palettes."""
    file = str(resource("icons", f"{name}.svg"))
    result = QIcon(file)
    result.addFile(file, mode=QIcon.Mode.Selected)  # Qt would tint it with the colour that is behind it.
    return result
