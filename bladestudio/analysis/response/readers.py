"""Circumferential profiles and unsteady pressures, from users' tables."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.faults import located
from bladestudio.formats.tables.number_table import NumberTable, read_table
from bladestudio.model.forcing import LoadStation, PressureField, Profile

_ANGLE = ("angle", "theta", "θ", "phi", "φ", "circumferential angle", "azimuth", "угол")
_VALUE = ("value", "load", "factor", "total pressure", "pressure", "velocity", "pt", "p", "v")
_SPEEDS = ("velocity", "v", "speed", "скорость")
_REAL = ("real", "re", "p re", "p real", "re p", "real p", "pressure real", "real pressure", "real part")
_IMAGINARY = (
    *("imaginary", "im", "imag", "p im", "p imag", "im p", "imag p", "pressure imag"),
    *("imaginary part", "pressure imaginary", "imaginary pressure"),
)
_AMPLITUDE = ("amplitude", "magnitude", "amp", "pressure amplitude", "амплитуда")
_PHASE = ("phase", "pressure phase", "фаза")
_PRESSURE_LIMIT_MB = 64


def _other_column(table: NumberTable, angle: int) -> int:
    if len(table.names) == 2:
        return 1 - angle
    if not table.has_header:
        raise InputError(
            f"{table.source} does not have two columns. Give the angle and the value, or "
            "name them 'angle' and 'value' in a header row."
        )
    return table.column(*_VALUE)


def read_profile(path: Path | str, stations: Sequence[LoadStation], **fields: object) -> Profile:
    """A table of angles, in degrees unless its header says rad, and values in any unit.

    `stations` and the other `fields` are those of `Profile`. A column named velocity is taken as one.
    """
    table = read_table(path)
    named = table.find(*_ANGLE)
    angle = named if named is not None else 0 if len(table.names) == 2 else table.column(*_ANGLE, position=0)
    value = _other_column(table, angle)
    angles, values = table.values(angle, "angle", "°"), table.numbers(value)
    rising = table.rising(angle, angles, "angle")
    if (
        not table.units[angle]
        and 0.85 * 2 * np.pi < np.ptp(angles) < 2.001 * np.pi
        and (angles % 0.005).any()
    ):
        raise InputError(
            f"{table.source}: the angles may be radians. Put (rad) or (deg) after the name in the header."
        )
    meaning = "velocity" if table.names[value].casefold() in _SPEEDS else "load"
    read = {"file": table.source, "angles_deg": angles[rising], "values": values[rising]}
    with located(table.source):
        return Profile.checked(
            {"meaning": "factor" if values.min() < 0 else meaning, **fields, "stations": stations, **read}
        )


def _pressure(table: NumberTable, unit: str | None) -> np.ndarray:
    if table.find(*_REAL) is None and (amplitude := table.find(*_AMPLITUDE)) is not None:
        phase = table.values(table.column(*_PHASE), "angle")
        return table.values(amplitude, "pressure", unit) * np.exp(1j * np.radians(phase))
    real, imaginary = table.column(*_REAL, position=3), table.column(*_IMAGINARY, position=4)
    unit = table.units[real] or table.units[imaginary] or unit
    return table.values(real, "pressure", unit) + 1j * table.values(imaginary, "pressure", unit)


def read_pressures(
    path: Path | str, multiple: int = 1, length_unit: str | None = None, pressure_unit: str | None = "Pa"
) -> PressureField:
    """A table of x, y, z, then real and imaginary or amplitude and phase, and optionally nx, ny, nz.

    The units serve where the header gives none.
    """
    table = read_table(path, _PRESSURE_LIMIT_MB)
    if not table.has_header and len(table.names) not in (5, 8):
        raise InputError(
            f"{table.source} has {len(table.names)} unnamed columns. Give x, y, z, real and imaginary, or "
            "name the columns in a header row."
        )
    places = [table.column(axis, f"{axis} coordinate", position=at) for at, axis in enumerate("xyz")]
    length_unit = next((table.units[place] for place in places if table.units[place]), length_unit)
    points = np.column_stack([table.values(place, "length", length_unit) for place in places])
    pressure, normals = _pressure(table, pressure_unit), None
    if table.find("nx", "normal x") is not None or (not table.has_header and len(table.names) == 8):
        columns = (
            table.column(f"n{axis}", f"normal {axis}", position=at) for at, axis in enumerate("xyz", 5)
        )
        normals = np.column_stack([table.numbers(column) for column in columns])
    read = {"points": points, "real": pressure.real, "imaginary": pressure.imag, "normals": normals}
    with located(table.source):
        return PressureField.checked({"multiple": multiple, "file": table.source, **read})
