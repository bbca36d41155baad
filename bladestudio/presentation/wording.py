"""Numbers and choices as a person reads them."""

from typing import Any

import numpy as np

from bladestudio.model.units import UnitSystem, display_unit

_CHOICE_TITLES: dict[Any, str] = {
    False: "Off",
    True: "On",
    "psi": "Mean-stress sensitivity",
    "naca4": "NACA 4-digit",
    "naca65": "NACA 65",
    "double_arc": "Double circular arc",
    "file": "From a file",
    "large": "Large deflection",
    "bore": "Clamped bore",
    "faces": "Clamped faces",
    "log_decrement": "Logarithmic decrement",
    "absorption": "Absorption coefficient",
    "damping_ratio": "Damping ratio",
    "q_factor": "Q",
    "tip_mass": "Tip mass",
    "one_blade": "One blade",
    "all_blades": "All blades",
    "sawtooth": "Saw-tooth",
    "unstated": "Not stated",
    "frequency_percent": "Frequency, %",
    "frequency_fraction": "Frequency, fraction",
    "stiffness_percent": "Stiffness, %",
    "stiffness_fraction": "Stiffness, fraction",
    "axial_pin": "Axial pin",
    "clamped_free": "Clamped, free",
    "clamped_clamped": "Clamped, clamped",
    "clamped_hinged": "Clamped, hinged",
    "clamped_spring": "Clamped, on a spring",
    "clamped_guided": "Clamped, guided",
    "hinged_free": "Hinged, free",
    "hinged_hinged": "Hinged, hinged",
    "as_stated": "As stated",
    "along_motion": "Along its motion",
    "loss_factor": "Loss factor",
    "exp(+iωt)": "exp(+iωt)",
    "exp(-iωt)": "exp(−iωt)",
}


def choice_title(value: Any) -> str:
    """A unit, such as g·mm, keeps its letters."""
    return _CHOICE_TITLES.get(value, str(value) if "·" in str(value) else str(value).capitalize())


def number(value: float, figures: int = 6) -> str:
    """Rounded to significant figures, with an exponent only where there would be a row of zeros."""
    if value and not 1e-6 <= abs(value) < 1e10:
        return f"{value:.{figures}g}"
    return np.format_float_positional(value + 0.0, figures, fractional=False, trim="-")


def amount(stored: float, quantity: str, system: UnitSystem, figures: int = 4) -> str:
    """Such as `12.5 mm`."""
    unit = display_unit(quantity, system)
    return f"{number(unit.shown(stored), figures)} {unit.symbol}".strip()


def titled(title: str, quantity: str, system: UnitSystem) -> str:
    """Such as `Radius (mm)`."""
    symbol = display_unit(quantity, system).symbol
    return f"{title} ({symbol})" if symbol else title


def counted(count: int, one: str, many: str = "") -> str:
    """Such as `1 mode` and `2 modes`. `many` is for a plural that an s does not make."""
    return f"{count} {one if count == 1 else many or one + 's'}"


def _direction(wave: str) -> str:
    return f" {wave}" if wave in ("forward", "backward") else ""


def diameter_name(nodal_diameter: int, wave: str = "") -> str:
    """Give the `wave` where Coriolis forces set the two apart. A negative one is always forward."""
    return f"ND {abs(nodal_diameter)}" + _direction("forward" if nodal_diameter < 0 else wave)


def mode_name(nodal_diameter: int | None, mode: int, label: str, wave: str = "") -> str:
    """Such as `ND 4, mode 2 (1T)`."""
    if nodal_diameter is None:
        name = f"Mode {mode}{_direction(wave)}"
    else:
        name = f"{diameter_name(nodal_diameter, wave)}, mode {mode}"
    return f"{name} ({label})" if label else name


def at_speed(frequency_hz: float, speed_rpm: float) -> str:
    return f"{frequency_hz:.1f} Hz at {speed_rpm:.0f} rpm"
