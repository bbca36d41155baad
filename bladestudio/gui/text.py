"""Translation, and keeping users' text from being read as markup."""

import html

from PySide6.QtCore import QCoreApplication


def tr(text: str) -> str:
    return QCoreApplication.translate("BladeStudio", text)


def tip(text: str) -> str:
    """A tooltip that shows `text` letter for letter: Qt guesses whether a tooltip is HTML."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")
