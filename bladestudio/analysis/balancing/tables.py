"""The tables of balancing. Unbalances stand in the unit that the project chose, which each key names."""

from collections.abc import Iterable

import numpy as np

from bladestudio.analysis.balancing.batch import SIGNIFICANCE
from bladestudio.analysis.balancing.rayleigh import exceedance, exceeded
from bladestudio.analysis.balancing.results import (
    BalancingResult,
    BatchResult,
    CriticalResult,
    PlanesResult,
    RayleighFit,
    UnbalanceResult,
)
from bladestudio.model.balancing import UnbalanceUnit
from bladestudio.model.units import named_unit
from bladestudio.presentation.table import Column, Table, table_of

SCHEMES = {1: "Not balanced", 2: "Two planes", 3: "Halves, two planes", 4: "Halves, modal trim"}
PROBABILITIES = np.unique(np.r_[np.geomspace(1e-3, 0.1, 21), np.linspace(0.1, 1, 46), 0.99, 0.997].round(6))

_Filled = dict[Column, Iterable[object]]

_DIGITS = {"g·mm": 1, "kg·cm": 5, "oz·in": 4}
_CRITICAL, _SCHEME = Column("critical", "Critical speed"), Column("scheme", "Scheme")
_SPEED, _POSITION = Column("rpm", "Speed", "speed", 0), Column("position_m", "Position", "length")
_KINK, _OFFSET = Column("kink_mrad", "Kink (mrad)", "", 4), Column("offset_m", "Offset", "amplitude", 4)
_EXCEEDED = Column("exceeded_by_percent", "Exceeded by", "percent", 2)
_ABOVE = Column("above_permissible_percent", "Above permissible", "percent", 1)


def per_kg_m(unit: UnbalanceUnit) -> float:
    """How many of `unit` make 1 kg·m."""
    return 1 / named_unit("unbalance", unit).factor


def scheme_name(scheme: int) -> str:
    return f"{scheme} {SCHEMES[scheme]}"


def _unbalance(key: str, title: str, unit: UnbalanceUnit, values: Iterable[float | None]) -> _Filled:
    column = Column(f"{key}_{unit.replace('·', '_')}", f"{title} ({unit})", "", _DIGITS[unit])
    shown = named_unit("unbalance", unit).shown
    return {column: [None if value is None else shown(float(value)) for value in values]}


def _verdict(fit: RayleighFit) -> str:
    return "not tested" if fit.p_value is None else "accepted" if fit.p_value >= SIGNIFICANCE else "rejected"


def estimate_table(result: BatchResult) -> Table:
    fits, scales = (result.kink_mrad, result.offset), np.array([1, 1e6])
    limit = f"{result.confidence_percent:g} % limit"
    columns = {
        Column("error", "Error"): ["Kink (mrad)", "Offset (µm)"],
        Column("rotors", "Rotors"): [len(fit.sizes) for fit in fits],
        Column("parameter", "Rayleigh parameter", "", 4): scales * [fit.parameter for fit in fits],
        Column("lower", f"Lower {limit}", "", 4): scales * [fit.lower for fit in fits],
        Column("upper", f"Upper {limit}", "", 4): scales * [fit.upper for fit in fits],
        Column("chi_squared", "χ²", "", 2): [fit.chi_squared for fit in fits],
        Column("degrees_of_freedom", "Degrees of freedom"): [fit.degrees_of_freedom for fit in fits],
        Column("p_value", "p", "", 3): [fit.p_value for fit in fits],
        Column("rayleigh_law", "Rayleigh law"): map(_verdict, fits),
        Column("one_joint", "For one joint", "", 4): [result.one_kink_mrad, 1e6 * result.offset.parameter],
    }
    return table_of("joint_errors", "Joint errors from the batch", columns)


def batch_table(result: BatchResult) -> Table:
    columns = {
        Column("rotor", "Rotor"): [name or str(row) for row, name in enumerate(result.names, 1)],
        _KINK: result.kink_mrad.sizes,
        _OFFSET: result.offset.sizes,
    }
    return table_of("rotor_batch", "Errors of each measured rotor", columns)


def initial_table(result: UnbalanceResult) -> Table:
    unit, permissible = result.unit, result.permissible
    columns = {
        Column("rotor_mass_kg", "Rotor mass", "mass", 2): [result.mass],
        **_unbalance("parameter", "Most likely", unit, [result.parameter]),
        **_unbalance("mean", "Mean", unit, [result.parameter * np.sqrt(np.pi / 2)]),
        **_unbalance("limit", f"Exceeded by {result.exceedance_percent:g} %", unit, [result.limit]),
        **_unbalance("permissible", "Permissible", unit, [permissible]),
        _ABOVE: [permissible and 100 * float(exceedance(permissible, result.parameter))],
    }
    return table_of("initial_unbalance", "Total initial unbalance", columns)


def distribution_table(result: UnbalanceResult) -> Table:
    columns = {
        _EXCEEDED: 100 * PROBABILITIES,
        **_unbalance("unbalance", "Unbalance", result.unit, exceeded(result.parameter, PROBABILITIES)),
    }
    return table_of("initial_unbalance_curve", "Distribution of the initial unbalance", columns)


def share_table(result: UnbalanceResult) -> Table:
    columns = {
        Column("joint", "Joint"): range(1, len(result.names) + 1),
        Column("name", "Name"): result.names,
        _POSITION: result.positions,
        _KINK: 1e3 * result.errors[0],
        _OFFSET: result.errors[1],
        **_unbalance("from_kink", "From kink", result.unit, result.contributions[0]),
        **_unbalance("from_offset", "From offset", result.unit, result.contributions[1]),
        Column("share_percent", "Share", "percent", 1): 100 * result.shares.sum(axis=0),
    }
    return table_of("joint_shares", "Each joint's share in the initial unbalance", columns)


def critical_table(result: CriticalResult) -> Table:
    columns = {
        _CRITICAL: range(1, len(result.speeds_rpm) + 1),
        _SPEED: result.speeds_rpm,
        Column("frequency_hz", "Frequency", "frequency", 2): result.speeds_rpm / 60,
        Column("modal_mass_kg", "Modal mass", "mass", 3): result.modal_masses,
    }
    return table_of("critical_speeds", "Critical speeds of the rotor", columns)


def shape_table(result: CriticalResult) -> Table:
    shapes = {Column(f"mode_{n}", f"Mode {n}", "", 4): shape for n, shape in enumerate(result.shapes, 1)}
    return table_of("rotor_shapes", "Mode shapes of the rotor", {_POSITION: result.positions} | shapes)


def _cases(result: BalancingResult) -> _Filled:
    rows = result.outcomes
    return {
        _CRITICAL: [row.critical for row in rows],
        _SPEED: [row.speed_rpm for row in rows],
        _SCHEME: [scheme_name(row.scheme) for row in rows],
    }


def scheme_table(result: BalancingResult) -> Table:
    rows, unit = result.outcomes, result.unit
    columns = {
        **_cases(result),
        Column("rank", "Rank"): [row.rank for row in rows],
        **_unbalance("parameter", "Most likely", unit, [row.parameter for row in rows]),
        **_unbalance("limit", f"Exceeded by {result.exceedance_percent:g} %", unit, [r.limit for r in rows]),
        **_unbalance("permissible", "Permissible", unit, [result.permissible] * len(rows)),
        _ABOVE: [row.above_permissible_percent for row in rows],
        **_unbalance("largest_weight", "Largest weight", unit, [row.weight for row in rows]),
    }
    return table_of("balancing", "Modal unbalance under each scheme", columns)


def vibration_table(result: BalancingResult) -> Table:
    rows, limit = result.outcomes, f"{result.exceedance_percent:g} % limit"
    columns = {
        "amplitude": Column("likely_amplitude_m", "Amplitude, most likely", "amplitude", 4),
        "limit_amplitude": Column("limit_amplitude_m", f"Amplitude, {limit}", "amplitude", 4),
        "bearing_velocity": Column(
            "limit_bearing_velocity_rms_m_s", f"Bearing r.m.s., {limit}", "vibration_velocity", 2
        ),
        "bearing_force": Column("limit_bearing_force_n", f"Bearing force, {limit}", "force", 0),
    }
    values = {column: [getattr(row, name) for row in rows] for name, column in columns.items()}
    return table_of("balancing_vibration", "Vibration at the critical speeds", _cases(result) | values)


def exceedance_table(result: BalancingResult) -> Table:
    columns: _Filled = {_EXCEEDED: 100 * PROBABILITIES}
    for (mode, scheme), parameter in np.ndenumerate(result.parameters):
        key, title = f"critical_{mode + 1}_scheme_{scheme + 1}", f"Critical {mode + 1}, scheme {scheme + 1}"
        columns |= _unbalance(key, title, result.unit, exceeded(parameter, PROBABILITIES))
    return table_of("balancing_curves", "Exceedance curves", columns)


def trim_table(result: BalancingResult) -> Table:
    columns: _Filled = {Column("trimmed_for", "Trimmed for critical speed"): range(1, len(result.trims) + 1)}
    for n, values in enumerate(result.trims.T, 1):
        columns |= _unbalance(f"at_critical_{n}", f"Most likely at {n}", result.unit, values)
    return table_of("balancing_trim", "Scheme 4 at every critical speed, when trimmed for one", columns)


def planes_table(result: PlanesResult) -> Table:
    rows = result.best
    places = [r.planes if len(r.planes) == 4 else (r.planes[0], None, None, r.planes[1]) for r in rows]
    columns: _Filled = {
        _CRITICAL: [str(row.critical or "worst of all") for row in rows],
        _SCHEME: [scheme_name(row.scheme) for row in rows],
    }
    for index, name in enumerate(("A", "C1", "C2", "B")):
        columns[Column(f"plane_{name.lower()}_m", f"Plane {name}", "length")] = [row[index] for row in places]
    columns |= _unbalance("parameter", "Most likely", result.unit, [row.parameter for row in rows])
    columns |= _unbalance("with_stated_planes", "With stated planes", result.unit, [r.present for r in rows])
    return table_of("best_planes", "Best correction planes", columns)
