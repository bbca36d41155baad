"""The tables of the damping tools."""

from collections.abc import Mapping

import numpy as np

from bladestudio.analysis.damping.findings import LIFT_GRADES, lift_verdict
from bladestudio.analysis.damping.reference import REFERENCE_DECREMENTS
from bladestudio.analysis.damping.results import (
    DamperResult,
    DecayResult,
    LiftResult,
    LoopResult,
    WidthResult,
)
from bladestudio.presentation.table import Column, Table, table_of

DAMPER_CURVES = ("No damper", "Stated load", "Best load", "Stuck")
_DECREMENT = Column("log_decrement", "Logarithmic decrement", "", 5)
_FREQUENCY = Column("frequency_hz", "Frequency", "frequency", 2)
_LOAD = Column("normal_load_n", "Normal load", "force", 2)
_PEAK = Column("peak_amplitude_m", "Peak amplitude", "amplitude", 4)
_ADDED = Column("added_decrement", "Added decrement", "", 4)


def _one_row(name: str, title: str, cells: Mapping[Column, object]) -> Table:
    return Table(name, title, tuple(cells), [tuple(cells.values())])


def decay_table(result: DecayResult) -> Table:
    cells = {
        _DECREMENT: result.decrement,
        Column("standard_error", "Standard error", "", 5): result.uncertainty,
        _FREQUENCY: result.frequency_hz,
        Column("from_s", "From", "time", 4): float(result.time_s[0]),
        Column("to_s", "To", "time", 4): float(result.time_s[-1]),
    }
    return _one_row("decay", "Decrement of the decay", cells)


def envelope_table(result: DecayResult) -> Table:
    cells = {
        Column("time_s", "Time", "time", 4): result.time_s,
        Column("envelope", "Envelope"): result.envelope,
        Column("fit", "Fit"): result.fitted,
    }
    return table_of("decay_envelope", "Envelope of the decay", cells)


def amplitude_table(result: DecayResult) -> Table:
    cells = {Column("amplitude", "Amplitude"): result.local_amplitude, _DECREMENT: result.local_decrement}
    return table_of("decay_by_amplitude", "Decrement against amplitude", cells)


def width_table(result: WidthResult) -> Table:
    cells = {
        _DECREMENT: result.decrement,
        Column("decrement_by_width", "From the width alone", "", 5): result.width_decrement,
        _FREQUENCY: result.frequency_hz,
        Column("lower_hz", "Lower half-power point", "frequency", 2): result.lower_hz,
        Column("upper_hz", "Upper half-power point", "frequency", 2): result.upper_hz,
    }
    return _one_row("resonance_width", "Decrement of the resonance curve", cells)


def loop_table(result: LoopResult) -> Table:
    cells = {
        _DECREMENT: result.decrement,
        Column("absorption", "Absorption coefficient", "", 5): 2 * result.decrement,
        Column("area", "Loop area"): float(f"{result.area:.6g}"),
        Column("energy", "Strain energy"): float(f"{result.energy:.6g}"),
        Column("cycles", "Cycles"): result.cycles,
    }
    return _one_row("hysteresis", "Decrement of the hysteresis loop", cells)


def lift_table(result: LiftResult) -> Table:
    cells = {
        Column("verdict", "Verdict", grades=LIFT_GRADES): lift_verdict(result),
        Column("lift_coefficient", "Lift coefficient", "", 3): result.lift,
        Column("slope_per_rad", "Slope per radian", "", 3): result.slope,
        Column("stall_deg", "Stall", "angle", 1): result.stall_deg,
        _DECREMENT: result.decrement,
    }
    return _one_row("lift_damping", "Quasi-steady aerodynamic damping", cells)


def damper_table(result: DamperResult) -> Table:
    cells = {
        _ADDED: result.decrement,
        _PEAK: result.peak,
        _FREQUENCY: result.peak_hz,
        Column("free_peak_m", "Without damper", "amplitude", 4): result.free_peak,
        Column("best_load_n", "Best load", "force", 2): result.best_load,
        Column("best_peak_m", "Peak there", "amplitude", 4): result.best_peak,
        Column("best_added_decrement", "Decrement there", "", 4): result.best_decrement,
        Column("modal_mass_kg", "Modal mass", "mass", 5): result.modal_mass,
        Column("motion_ratio", "Motion ratio", "", 3): result.motion_ratio,
    }
    return _one_row("damper", "Friction damper", cells)


def load_table(result: DamperResult) -> Table:
    cells = {_LOAD: result.loads, _PEAK: result.peaks, _ADDED: result.added_decrements}
    return table_of("damper_by_load", "The damper against normal load", cells)


def damper_curve_table(result: DamperResult) -> Table:
    columns = Column("curve", "Curve"), _LOAD, _FREQUENCY, Column("amplitude_m", "Amplitude", "amplitude", 4)
    curves = zip(
        DAMPER_CURVES, result.curve_loads.tolist(), result.frequencies_hz, result.response, strict=True
    )
    rows = [(name, load, *point) for name, load, *xy in curves for point in np.transpose(xy).tolist()]
    return Table("damper_response", "Response with the damper", columns, rows)


def reference_table() -> Table:
    columns = (
        Column("material", "Material"),
        Column("least_decrement", "Decrement from", "", 5),
        Column("greatest_decrement", "Decrement to", "", 5),
        Column("least_stress_pa", "Stress from", "stress", 0),
        Column("greatest_stress_pa", "Stress to", "stress", 0),
        Column("temperature_c", "Temperature", "temperature", 0),
    )
    rows = [
        (name, *(each / 100 for each in percent), *(1e6 * each for each in stress), temperature)
        for name, percent, stress, temperature in REFERENCE_DECREMENTS
    ]
    return Table("reference_decrements", "Decrements of specimens (Belousov and Frolov)", columns, rows)
