"""Decay records, resonance curves and hysteresis loops, from users' files."""

import re
from pathlib import Path
from typing import TypeVar

import numpy as np

from bladestudio.core.errors import ChoiceNeeded, InputError
from bladestudio.formats.faults import located
from bladestudio.formats.tables.number_table import NumberTable, read_table
from bladestudio.formats.wav import read_wav
from bladestudio.model.base import Record
from bladestudio.model.damping_tools import DecayRecord, HysteresisLoop, ResonanceCurve

R = TypeVar("R", bound=Record)

_TIME = ("time", "t", "seconds", "время")
_TIME_UNITS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "с": 1.0, "ms": 1e-3, "msec": 1e-3, "мс": 1e-3}
_TIME_UNITS |= dict.fromkeys(("us", "μs", "мкс"), 1e-6)
_FREQUENCY = ("frequency", "freq", "f", "частота")
_FREQUENCY_UNITS = {"hz": 1.0, "гц": 1.0, "khz": 1e3, "кгц": 1e3, "rad/s": 1 / (2 * np.pi)}
_AMPLITUDE = ("amplitude", "magnitude", "amp", "response", "stress", "амплитуда")
_DISPLACEMENT = ("displacement", "deflection", "strain", "x", "перемещение", "деформация")
_FORCE = ("force", "load", "stress", "f", "сила", "напряжение")


def _checked(kind: type[R], source: str, **fields: object) -> R:
    with located(source):
        return kind.checked({"source": source, **fields})


def _channel(source: str, names: list[str], channel: int | None) -> int:
    if not names:
        raise InputError(f"{source} has only one column. Give the time and the signal.")
    if channel is None and len(names) > 1:
        raise ChoiceNeeded(
            f"{source} holds {len(names)} signals. Choose one by its number, from 1.",
            "The file holds several signals. Use:",
            {f"{number}: {name}": number for number, name in enumerate(names, 1)},
        )
    if channel is not None and not 1 <= channel <= len(names):
        raise InputError(f"{source} has no signal {channel}. Use 1 to {len(names)}.")
    return (channel or 1) - 1


def _find(table: NumberTable, aliases: tuple[str, ...], units: dict[str, float]) -> tuple[int, np.ndarray]:
    """The column of this name, or else the first, in the first of `units` unless it states one."""
    for unit, factor in units.items():
        if (column := table.find(*(f"{alias} {unit}" for alias in aliases))) is not None:
            return column, factor * table.numbers(column)
    column = table.find(*aliases) or 0
    last_word = re.split(r"[\s_,]+", table.names[column].casefold())[-1]
    symbol = table.units[column].casefold() or (last_word if last_word in units else next(iter(units)))
    if symbol not in units:
        raise InputError(
            f"{table.source}, column {column + 1}: '{symbol[:20]}' is not a unit of {aliases[0]}. "
            f"Name that column '{aliases[0]}', with {next(iter(units))} as its unit."
        )
    return column, units[symbol] * table.numbers(column)


def _step(table: NumberTable, column: int, times: np.ndarray) -> float:
    """The even step, which times that were rounded for printing still show."""
    if len(times) < 2:
        raise InputError(f"{table.source}: the record is too short to fit.")
    steps, step = np.diff(times), (times[-1] - times[0]) / (len(times) - 1)
    if (steps <= 0).any():
        row = int((steps <= 0).argmax()) + 1
        raise InputError(
            f"{table.place(row, column)}: the time must rise. Sort the rows, or save more digits."
        )
    off = np.abs(times - times[0] - step * np.arange(len(times))).max()
    if off > 0.75 * step or steps.max() > 1.9 * step:
        row = int(np.abs(steps - step).argmax()) + 1
        raise InputError(
            f"{table.place(row, column)}: the time step is uneven. Save an evenly sampled record."
        )
    return float(step)


def read_decay(path: Path | str, channel: int | None = None) -> DecayRecord:
    """A WAV file, or a table of time (in s unless its header says otherwise) and signal.

    `channel` counts the signals from 1, and is needed where there are several.
    """
    path = Path(path)
    if path.suffix.casefold() in (".wav", ".wave"):
        rate, samples = read_wav(path)
        names = [f"Channel {number + 1}" for number in range(samples.shape[1])]
        values = samples[:, _channel(path.name, names, channel)]
        return _checked(DecayRecord, path.name, sample_rate_hz=rate, values=values)
    table = read_table(path)
    time, times = _find(table, _TIME, _TIME_UNITS)
    signals = [column for column in range(len(table.names)) if column != time]
    names = [table.names[column][:30] or f"Column {column + 1}" for column in signals]
    values = table.numbers(signals[_channel(path.name, names, channel)])
    per_second = 1 / _step(table, time, times)
    return _checked(DecayRecord, path.name, sample_rate_hz=per_second, start_s=times[0], values=values)


def _partner(table: NumberTable, column: int, aliases: tuple[str, ...]) -> int:
    return 1 - column if len(table.names) == 2 else table.column(*aliases)


def read_resonance_curve(path: Path | str) -> ResonanceCurve:
    """A table of frequency, in Hz unless its header says otherwise, and amplitude, linear or in dB."""
    table = read_table(path)
    frequency, hertz = _find(table, _FREQUENCY, _FREQUENCY_UNITS)
    column = _partner(table, frequency, _AMPLITUDE)
    amplitude = table.numbers(column)
    words = f"{table.names[column]} {table.units[column]}".casefold().replace("_", " ").split()
    if any(word.startswith(("db", "дб")) for word in words):
        amplitude = 10 ** (np.minimum(amplitude, 1000) / 20)
    rising = table.rising(frequency, hertz, "frequency")
    return _checked(ResonanceCurve, table.source, frequency_hz=hertz[rising], amplitude=amplitude[rising])


def read_loop(path: Path | str) -> HysteresisLoop:
    """A table of displacement and force, or strain and stress, in any units and in the order of time."""
    table = read_table(path)
    if len(table.names) == 2:
        first = int(table.find(*_DISPLACEMENT) == 1 or table.find(*_FORCE) == 0)
    else:
        first = table.column(*_DISPLACEMENT)
    columns = {"displacement": table.numbers(first), "force": table.numbers(_partner(table, first, _FORCE))}
    return _checked(HysteresisLoop, table.source, **columns)
