"""Translation, numbers in the display units, and keeping users' text from being read as markup."""

import html

from PySide6.QtCore import QCoreApplication

from bladestudio.presentation.wording import amount as amount
from bladestudio.presentation.wording import number as number
from bladestudio.presentation.wording import titled as titled


def tr(text: str) -> str:
    return QCoreApplication.translate("BladeStudio", text)


def tip(text: str) -> str:
    """A tooltip that shows `text` letter for letter: Qt guesses whether a tooltip is HTML."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def _direction(wave: str) -> str:
    return f" {tr(wave)}" if wave in ("forward", "backward") else ""


def diameter_name(nodal_diameter: int, wave: str = "") -> str:
    """Give the `wave` where Coriolis forces set the two apart. A negative one is always forward."""
    return tr("ND {0}").format(abs(nodal_diameter)) + _direction("forward" if nodal_diameter < 0 else wave)


def mode_name(nodal_diameter: int | None, mode: int, label: str, wave: str = "") -> str:
    """Such as `ND 4, mode 2 (1T)`."""
    if nodal_diameter is None:
        name = tr("Mode {0}") + _direction(wave)
    else:
        name = diameter_name(nodal_diameter, wave) + tr(", mode {0}")
    return name.format(mode) + (f" ({label})" if label else "")


def at_speed(frequency_hz: float, speed_rpm: float) -> str:
    return tr("{0:.1f} Hz at {1:.0f} rpm").format(frequency_hz, speed_rpm)
