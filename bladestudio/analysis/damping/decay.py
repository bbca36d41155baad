"""The decrement of a free decay, from the envelope of one mode.

The envelope comes from overlapping windows, each fitted with a sinusoid of its own frequency: that
averages the noise, rejects other modes, and follows a frequency that moves with the amplitude.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.optimize import least_squares

from bladestudio.analysis.damping.results import DecayResult
from bladestudio.core.errors import InputError
from bladestudio.model.damping_tools import Decay, DecayRecord

_LEAST_CYCLES, _LEAST_WINDOWS, _MOST_WINDOWS = 5, 4, 200
_CLEAR_OF_NOISE, _LEAST_SHARE, _DRIFT = 5.0, 0.01, 0.05
_SHORT = (
    f"The record is too short to fit: it needs {_LEAST_CYCLES} cycles of decay clear of the noise. "
    "Record for longer, or check From, To and Near."
)


@dataclass(frozen=True)
class _Envelope:
    """At the middle of each window. Time is in samples, `pitch` in radians a sample."""

    time: np.ndarray
    amplitude: np.ndarray
    pitch: np.ndarray
    noise: float


def _stretch(decay: Decay, record: DecayRecord) -> tuple[int, int]:
    count = len(record.values)

    def sample(seconds: float) -> int:
        return round(min(max((seconds - record.start_s) * record.sample_rate_hz, 0), count))

    first, last = 0 if decay.from_s is None else sample(decay.from_s), count
    if decay.to_s is not None:
        last = sample(decay.to_s)
    if last - first < 32:
        raise InputError(_SHORT)
    if decay.from_s is None:
        values = record.values[:last]
        swing = np.abs(values - np.median(values))
        # The last of equal peaks, which are those that the recorder clipped.
        first = int(np.flatnonzero(swing == swing.max())[-1])
        if last - first < max(32, last / 20):
            raise InputError(
                "The record is largest near its end, so it is too short to fit or does not decay. "
                "Set From and To round the free decay."
            )
    return first, last


def _spectral_peak(values: np.ndarray, near: float | None) -> tuple[float, float, float]:
    """The strongest line's pitch and rate of decay per sample, and the deviation of the noise near it."""
    count, size = len(values), fft.next_fast_len(2 * len(values), real=True)
    spectrum, pitches = np.abs(fft.rfft(values, size)), 2 * np.pi * fft.rfftfreq(size)
    allowed = pitches > 2 * np.pi * 3 / count if near is None else np.abs(pitches - near) <= 0.1 * near
    if not allowed.any():
        raise InputError("Near: the record cannot show this frequency. Check it, or leave it empty.")
    peak = int(np.where(allowed, spectrum, 0).argmax())
    low = np.flatnonzero(spectrum < spectrum[peak] / 2)
    half_width = np.abs(low - peak).min(initial=size) * pitches[1]
    tapered = np.abs(fft.rfft(values * np.hanning(count), size))[: max(4 * peak, 256)]
    noise = np.median(tapered) / np.sqrt(np.log(2) * 3 * count / 8)
    return float(pitches[peak]), float(half_width / np.sqrt(3)), float(noise)


def _window(values: np.ndarray, taper: np.ndarray, pitch: float, rate: float) -> tuple[complex, float]:
    """The complex amplitude at the middle of one window, and roughly its own pitch."""
    time = np.arange(len(values)) - (len(values) - 1) / 2
    if pitch * len(values) > 2 * np.pi * 5:
        size = fft.next_fast_len(16 * len(values), real=True)
        spectrum = np.abs(fft.rfft(taper * (values - values.mean()), size))
        low, high = (round(pitch * size / (2 * np.pi) * (1 + side * _DRIFT)) for side in (-1, 1))
        pitch = 2 * np.pi * (low + int(spectrum[low : high + 1].argmax())) / size
    wave = np.exp((1j * pitch - rate) * time)
    terms = np.c_[wave.real, wave.imag, np.ones(len(time)), time / len(time)]
    weighted = terms.T * taper
    parts = np.linalg.lstsq(weighted @ terms, weighted @ values, rcond=None)[0]
    return complex(parts[0], -parts[1]), pitch


def _envelope(values: np.ndarray, width: int, pitch: float, rate: float, noise: float) -> _Envelope:
    """Up to where the mode sinks into the noise."""
    taper, noise = np.hanning(width + 2)[1:-1], noise * np.sqrt(3 / width)
    hop, floor, phasors, pitches = width // 2, _CLEAR_OF_NOISE * noise, [], []
    for start in range(0, len(values) - width + 1, hop)[:_MOST_WINDOWS]:
        phasor, own = _window(values[start : start + width], taper, pitch, min(rate, 4 / width))
        if abs(phasor) <= floor:
            break
        floor = max(floor, _LEAST_SHARE * abs(phasor))
        phasors.append(phasor)
        pitches.append(own)
    if len(phasors) > 1:
        # The advance of the phase from window to window gives the pitch far more closely.
        rough = (np.array(pitches[1:]) + pitches[:-1]) / 2
        between = rough + np.angle(np.divide(phasors[1:], phasors[:-1]) * np.exp(-1j * rough * hop)) / hop
        pitches = list((np.r_[between[0], between] + np.r_[between, between[-1]]) / 2)
    time = hop * np.arange(len(phasors)) + (width - 1) / 2
    return _Envelope(time, np.sqrt(np.abs(phasors) ** 2 - noise**2), np.array(pitches), noise)


def _free_part(envelope: _Envelope, keep_start: bool) -> tuple[_Envelope, bool]:
    """Without a driven stretch before the decay or a second blow after it, and whether there was a blow."""
    amplitude, first = envelope.amplitude, 0
    again = np.flatnonzero(amplitude > 1.5 * np.minimum.accumulate(amplitude) + 4 * envelope.noise)
    last = max(again[0] - 1, 0) if len(again) else len(amplitude)
    if not keep_start and last and amplitude[:last].max() > 3 * amplitude[last - 1]:
        first = np.flatnonzero(amplitude[:last] >= 0.95 * amplitude[:last].max())[-1]
        first += first > 1  # That window may still straddle the end of the drive.
    part = slice(first, last)
    return _Envelope(envelope.time[part], amplitude[part], envelope.pitch[part], envelope.noise), bool(
        len(again)
    )


def _exponential(envelope: _Envelope) -> tuple[float, float, np.ndarray]:
    """The rate of decay per sample, its standard error, and the fitted amplitudes."""
    span, scale = np.ptp(envelope.time), envelope.amplitude.max()
    time, amplitude = (envelope.time - envelope.time[0]) / span, envelope.amplitude / scale
    start = np.polyfit(time, np.log(amplitude), 1, w=amplitude)
    fit = least_squares(lambda p: np.exp(p[0] * time + p[1]) - amplitude, start)
    # Windows that overlap by half share a third of their noise with their neighbours.
    variance = 4 / 3 * max(2 * fit.cost / (len(time) - 2), (envelope.noise / scale) ** 2)
    error = np.sqrt(variance * np.linalg.inv(fit.jac.T @ fit.jac)[0, 0])
    return float(-fit.x[0] / span), float(error / span), (fit.fun + amplitude) * scale


def _against_amplitude(envelope: _Envelope, rate: float) -> np.ndarray:
    """Amplitude and decrement (2, points), over stretches just long enough for the noise to be under 3 %."""
    time, amplitude, found = envelope.time, envelope.amplitude, []
    for middle in range(1, len(time) - 1):
        for reach in range(1, min(middle, len(time) - 1 - middle) + 1):
            part = slice(middle - reach, middle + reach + 1)
            line, spread = np.polyfit(
                time[part] - time[middle], np.log(amplitude[part]), 1, w=amplitude[part], cov="unscaled"
            )
            if envelope.noise * np.sqrt(spread[0, 0]) < 0.03 * rate:
                found.append((np.exp(line[1]), -2 * np.pi * line[0] / envelope.pitch[part].mean()))
                break
    return np.reshape(found, (-1, 2)).T


def _settled(values: np.ndarray, near: float | None, keep_start: bool) -> tuple[_Envelope, bool]:
    """The envelope, with windows of a third of the decay's time constant."""
    pitch, rate, noise = _spectral_peak(values, near)
    period, longest = 2 * np.pi / pitch, len(values) / 4
    if len(values) < _LEAST_CYCLES * period:
        raise InputError(_SHORT)
    if period < 2.5:
        raise InputError("The record has fewer than 2.5 samples in a cycle. Record at a higher rate.")
    shortest, fits = max(2 * period, 8), 0
    while True:
        width = max(min(1 / (3 * rate), longest), shortest)
        envelope, struck = _free_part(_envelope(values, round(width), pitch, rate, noise), keep_start)
        if len(envelope.time) < _LEAST_WINDOWS:
            if width == shortest:
                raise InputError(_SHORT)
            longest = width / 2
            continue
        rate, fits = _exponential(envelope)[0], fits + 1
        pitch = float(np.average(envelope.pitch, weights=envelope.amplitude**2))
        if rate * np.ptp(envelope.time) < 0.02:
            raise InputError("The record does not decay measurably. Set From and To round the free decay.")
        if fits == 3:
            return envelope, struck


def _doubts(values: np.ndarray, error: float, local: np.ndarray, decrement: float, struck: bool) -> list[str]:
    found = []
    if struck:
        found.append(
            "The amplitude rises again, from a second blow or two modes that beat. The fit stops there."
        )
    if len(local) and np.ptp(local) > 0.4 * decrement:
        found.append(
            f"The decrement runs from {local.min():.2g} to {local.max():.2g} along the record: it depends on "
            "the amplitude, or two modes beat. Set From and To round the amplitude that matters."
        )
    elif error > 0.02 * decrement:
        found.append(
            f"The record fixes the decrement only to ±{100 * error / decrement:.0f} % (one standard error)."
        )
    for end in (values.max(), values.min()):
        if ((values[2:] == end) & (values[1:-1] == end) & (values[:-2] == end)).any():
            return [*found, "The record seems clipped. Make sure that the fit starts after its flat peaks."]
    return found


def fit_decay(decay: Decay) -> DecayResult:
    """Raises `InputError` if the record holds no decay that can be fitted."""
    record = decay.record
    assert record is not None
    (first, last), per_second = _stretch(decay, record), record.sample_rate_hz
    values, time = record.values[first:last], np.arange(last - first)
    trend = np.polyval(np.polyfit(time, values, 1), time)
    near = decay.frequency_hz and 2 * np.pi * decay.frequency_hz / per_second
    envelope, struck = _settled(values - trend, near, decay.from_s is not None)
    rate, error, fitted = _exponential(envelope)
    pitch = np.average(envelope.pitch, weights=fitted**2)
    decrement, error = 2 * np.pi * rate / pitch, 2 * np.pi * error / pitch
    amplitudes, local = _against_amplitude(envelope, rate)
    return DecayResult(
        decrement=decrement,
        uncertainty=error,
        frequency_hz=pitch * per_second / (2 * np.pi),
        offset=values.mean(),
        time_s=record.start_s + (first + envelope.time) / per_second,
        envelope=envelope.amplitude,
        fitted=fitted,
        local_amplitude=amplitudes,
        local_decrement=local,
        warnings=tuple(_doubts(record.values, error, local, decrement, struck)),
    )
