"""Units at the edge: typed text to stored values, and stored values to the chosen display units.

Stored values are in SI, except angles (degrees), speeds (rpm), temperatures (°C) and percentages.
"""

import math
import re
from dataclasses import dataclass
from typing import Literal

from bladestudio.core.errors import InputError

UnitSystem = Literal["SI", "mm", "inch"]
SYSTEMS: tuple[UnitSystem, ...] = ("SI", "mm", "inch")

_INCH, _POUND = 0.0254, 0.45359237
_PSI = _POUND * 9.80665 / _INCH**2


@dataclass(frozen=True)
class Unit:
    """stored = shown × factor + offset."""

    symbol: str
    factor: float = 1.0
    offset: float = 0.0

    def shown(self, stored: float) -> float:
        return (stored - self.offset) / self.factor

    def stored(self, shown: float) -> float:
        return shown * self.factor + self.offset


def _units(factors: dict[str, float]) -> tuple[Unit, ...]:
    return tuple(Unit(symbol, factor) for symbol, factor in factors.items())


_PRESSURES = _units(
    {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "N/mm²": 1e6, "kgf/mm²": 9.80665e6}
    | {"psi": _PSI, "ksi": 1e3 * _PSI, "Msi": 1e6 * _PSI}
)

# Each quantity: its units, and the symbols shown in the SI, mm and inch systems.
_QUANTITIES: dict[str, tuple[tuple[Unit, ...], tuple[str, str, str]]] = {
    "": ((Unit(""),), ("", "", "")),
    "length": (
        _units({"m": 1, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "in": _INCH, "ft": 12 * _INCH}),
        ("m", "mm", "in"),
    ),
    "area": (_units({"m²": 1, "cm²": 1e-4, "mm²": 1e-6, "in²": _INCH**2}), ("mm²", "mm²", "in²")),
    "second_moment": (_units({"m⁴": 1, "cm⁴": 1e-8, "mm⁴": 1e-12, "in⁴": _INCH**4}), ("mm⁴", "mm⁴", "in⁴")),
    "rotary_stiffness": (
        _units({"N·m/rad": 1, "kN·m/rad": 1e3, "N·mm/rad": 1e-3, "lbf·in/rad": _POUND * 9.80665 * _INCH}),
        ("N·m/rad", "N·m/rad", "lbf·in/rad"),
    ),
    "amplitude": (
        _units({"m": 1, "mm": 1e-3, "µm": 1e-6, "in": _INCH, "mil": 1e-3 * _INCH}),
        ("mm", "mm", "mil"),
    ),
    "angle": (_units({"°": 1, "rad": 180 / math.pi}), ("°", "°", "°")),
    "modulus": (_PRESSURES, ("GPa", "GPa", "Msi")),
    "stress": (_PRESSURES, ("MPa", "MPa", "ksi")),
    "density": (
        _units({"kg/m³": 1, "g/cm³": 1e3, "kg/mm³": 1e9, "t/mm³": 1e12, "lb/in³": _POUND / _INCH**3}),
        ("kg/m³", "kg/m³", "lb/in³"),
    ),
    "mass": (_units({"kg": 1, "g": 1e-3, "t": 1e3, "lb": _POUND}), ("kg", "kg", "lb")),
    "inertia": (
        _units({"kg·m²": 1, "kg·mm²": 1e-6, "lb·in²": _POUND * _INCH**2}),
        ("kg·m²", "kg·mm²", "lb·in²"),
    ),
    "unbalance": (
        _units({"kg·m": 1, "kg·mm": 1e-3, "g·cm": 1e-5, "g·mm": 1e-6, "g·m": 1e-3, "kg·cm": 1e-2})
        + _units({"oz·in": _POUND * _INCH / 16, "g·in": 1e-3 * _INCH, "lb·in": _POUND * _INCH}),
        ("g·mm", "g·mm", "oz·in"),
    ),
    "force": (_units({"N": 1, "kN": 1e3, "lbf": _POUND * 9.80665}), ("N", "N", "lbf")),
    "pressure": ((*_PRESSURES, Unit("bar", 1e5)), ("kPa", "kPa", "psi")),
    "line_force": (
        _units({"N/m": 1, "N/mm": 1e3, "lbf/in": _POUND * 9.80665 / _INCH}),
        ("N/m", "N/m", "lbf/in"),
    ),
    "line_moment": (_units({"N·m/m": 1, "lbf·in/in": _POUND * 9.80665}), ("N·m/m", "N·m/m", "lbf·in/in")),
    "moment": (
        _units({"N·m": 1, "N·mm": 1e-3, "lbf·in": _POUND * 9.80665 * _INCH}),
        ("N·m", "N·m", "lbf·in"),
    ),
    "temperature": (
        (Unit("°C"), Unit("K", 1, -273.15), Unit("°F", 5 / 9, -160 / 9)),
        ("°C", "°C", "°F"),
    ),
    "expansion": (_units({"1/K": 1, "µm/m/K": 1e-6, "µin/in/°F": 1.8e-6}), ("µm/m/K", "µm/m/K", "µin/in/°F")),
    "speed": (_units({"rpm": 1, "rad/s": 30 / math.pi, "rev/s": 60}), ("rpm", "rpm", "rpm")),
    "acceleration": (_units({"rpm/s": 1, "rad/s²": 30 / math.pi}), ("rpm/s", "rpm/s", "rpm/s")),
    "frequency": (_units({"Hz": 1, "kHz": 1e3}), ("Hz", "Hz", "Hz")),
    "time": (_units({"s": 1, "ms": 1e-3, "µs": 1e-6}), ("s", "s", "s")),
    "velocity": (_units({"m/s": 1, "ft/s": 12 * _INCH}), ("m/s", "m/s", "ft/s")),
    "vibration_velocity": (
        _units({"m/s": 1, "mm/s": 1e-3, "µm/s": 1e-6, "in/s": _INCH}),
        ("mm/s", "mm/s", "in/s"),
    ),
    "crack_length": (
        _units({"m": 1, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "in": _INCH, "mil": 1e-3 * _INCH}),
        ("mm", "mm", "in"),
    ),
    "stress_intensity": (
        _units({"Pa√m": 1, "MPa√m": 1e6, "MPa√mm": 1e6 * math.sqrt(1e-3)})
        + _units({"ksi√in": 1e3 * _PSI * math.sqrt(_INCH)}),
        ("MPa√m", "MPa√m", "ksi√in"),
    ),
    "growth_rate": (
        _units({"m/cycle": 1, "mm/cycle": 1e-3, "µm/cycle": 1e-6, "nm/cycle": 1e-9, "in/cycle": _INCH}),
        ("mm/cycle", "mm/cycle", "in/cycle"),
    ),
    "service_time": (_units({"s": 1, "min": 60, "h": 3600}), ("h", "h", "h")),
    "line_mass": (_units({"kg/m": 1, "g/mm": 1, "lb/in": _POUND / _INCH}), ("kg/m", "kg/m", "lb/in")),
    "stiffness": (
        _units({"N/m": 1, "N/mm": 1e3, "N/µm": 1e6, "lbf/in": _POUND * 9.80665 / _INCH}),
        ("N/m", "N/mm", "lbf/in"),
    ),
    "percent": ((Unit("%"),), ("%", "%", "%")),
}

_SPELLINGS = {
    **{"inch": "in", "inches": "in", '"': "in", "um": "µm", "deg": "°", "c": "°c", "f": "°f"},
    **{"degc": "°c", "degf": "°f", "м": "m", "см": "cm", "мм": "mm", "па": "pa", "мпа": "mpa"},
    **{"гпа": "gpa", "кг/м3": "kg/m3", "об/мин": "rpm", "гц": "hz", "°с": "°c"},
    **{"мпа√м": "mpa√m", "мм/цикл": "mm/cycle", "м/цикл": "m/cycle", "ч": "h"},
}
_NUMBER = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?)(.*)")
_GROUP_SPACE = re.compile(r"(?<=\d)\s(?=\d{3}(?!\d))")
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
# A root as keyboards can write it: MPa sqrt(m), MPa*m^0.5, MPa·m^(1/2).
_ROOT = re.compile(r"\*?(?:(?:sqrt|√)\(?(mm|m|in)\)?|(mm|m|in)\(?(?:0[.,]5|1/2)\)?)$")


def _plain(symbol: str) -> str:
    text = symbol.lower().translate(str.maketrans("²³⁴·μ", "234*µ", " ^"))
    text = _ROOT.sub(lambda root: f"√{root[1] or root[2]}", text)
    return _SPELLINGS.get(text, text)


def display_unit(quantity: str, system: UnitSystem) -> Unit:
    """The unit in which `system` shows `quantity`."""
    return named_unit(quantity, _QUANTITIES[quantity][1][SYSTEMS.index(system)])


def stored_unit(quantity: str) -> str:
    """The symbol of the unit in which `quantity` is stored."""
    units = _QUANTITIES[quantity][0]
    return next(unit.symbol for unit in units if (unit.factor, unit.offset) == (1, 0))


def named_unit(quantity: str, symbol: str) -> Unit:
    """The unit of `quantity` that is spelled `symbol`, in any letter case."""
    units = _QUANTITIES[quantity][0]
    for unit in units:
        if _plain(unit.symbol) == _plain(symbol):
            return unit
    if not quantity:
        raise InputError(f"This value has no unit. Remove '{symbol}'.")
    raise InputError(f"'{symbol}' is not a unit of {quantity}. Use {', '.join(u.symbol for u in units)}.")


def parse(text: str, quantity: str = "", system: UnitSystem | None = None) -> float:
    """The stored value of text such as `0.12 m`, `120`, `4.72 in` or `120,5`.

    A bare number is in the display unit of `system`, or in the stored unit if there is no system.
    """
    match = _NUMBER.fullmatch(_GROUP_SPACE.sub("", text.strip().replace("−", "-")))
    if not match or re.match(r"\s*[\d.,]", match[2]):
        raise InputError(f"'{text}' is not a number. Type one such as 12.5 or 12,5.")
    number, symbol = match[1], match[2].strip()
    if _COMMA_OR_THOUSANDS.fullmatch(number):
        raise InputError(
            f"'{number}' can be read two ways. Type {number.replace(',', '')} or {number.replace(',', '.')}."
        )
    unit = named_unit(quantity, symbol) if symbol else display_unit(quantity, system) if system else Unit("")
    value = unit.stored(float(number.replace(",", ".")))
    if not math.isfinite(value):
        raise InputError(f"'{text}' is too large. Check the exponent.")
    return value
