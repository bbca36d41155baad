"""The tables of the mistuning analysis."""

from dataclasses import replace

import numpy as np

from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.picks import wheel_pick
from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.presentation.table import Column, Table, table_of

_FREQUENCY = Column("frequency_hz", "Frequency", "frequency", 2)
_SHOWN_BLADE_MODES = 6


def _table(name: str, title: str, columns: dict[Column, object]) -> Table:
    """From each column's values; a column that is None is left out."""
    return table_of(name, title, {column: each for column, each in columns.items() if each is not None})


def mode_table(result: MistuningResult) -> Table:
    hertz, tuned, exact = result.frequencies_hz, result.tuned_hz, result.exact_hz
    chain, places = result.spring_mass, result.numbers - 1
    first_family = chain is not None and places.max() < len(chain.mistuned_hz)
    columns: dict[Column, object] = {
        Column("wheel_mode", "Mode"): result.numbers,
        Column("frequency_hz", "Mistuned frequency", "frequency", 2): hertz,
        Column("tuned_hz", "Tuned frequency", "frequency", 2): tuned,
        Column("tuned_nodal_diameter", "Tuned diameter"): result.tuned_diameters,
        Column("shift_percent", "Shift", "percent", 2): 100 * (hertz - tuned) / np.where(tuned, tuned, 1),
        Column("moving_blades", "Moving blades", "", 1): result.moving_blades,
        Column("largest_blade", "Largest blade"): result.blade_amplitudes.argmax(axis=1) + 1,
        Column("finite_element_hz", "Finite elements", "frequency", 2): exact,
        Column("spring_mass_hz", "Spring-mass model", "frequency", 1): chain.mistuned_hz[places]
        if chain and first_family
        else None,
    }
    picks = [wheel_pick(result, index) for index in range(len(hertz))]
    return replace(_table("mistuned_modes", "Mistuned modes", columns), picks=picks)


def shape_table(result: MistuningResult) -> Table:
    columns: dict[Column, object] = {
        Column("wheel_mode", "Mode"): result.numbers,
        _FREQUENCY: result.frequencies_hz,
    }
    for blade, values in enumerate(result.blade_amplitudes.T, 1):
        columns[Column(f"blade_{blade}", f"Blade {blade}", "", 2)] = values
    return _table("mistuned_shapes", "Each blade's amplitude in each mode", columns)


def blade_table(result: MistuningResult) -> Table:
    """Deviations are of the squared frequencies of the clamped blade."""
    slots, response = np.arange(len(result.slots)) + 1, result.response
    columns: dict[Column, object] = {
        Column("blade", "Blade"): slots,
        Column("listed_as", "Listed as"): result.slots if (result.slots != slots).any() else None,
    }
    if response:
        amplitudes, stresses = response.amplitude.on_blades, response.stress.on_blades
        columns[Column("amplification", "Amplification", "", 3)] = amplitudes / response.amplitude.tuned
        columns[Column("amplitude_m", "Amplitude", "amplitude", 3)] = amplitudes
        columns[Column("stress_pa", "Stress", "stress", 1)] = stresses
    names = (result.blade_labels or ("all modes",))[:_SHOWN_BLADE_MODES]
    for mode, name in enumerate(names):
        column = Column(f"mode_{mode + 1}_deviation_percent", f"Δω² {name}", "percent", 2)
        columns[column] = 100 * result.deviations[:, mode]
    return _table("mistuned_blades", "Blades", columns)


def response_table(result: MistuningResult) -> Table:
    """Without a steady response it has no rows."""
    if (response := result.response) is None:
        return Table("mistuned_response", "Mistuned response", (_FREQUENCY,), [])
    columns: dict[Column, object] = {
        _FREQUENCY: response.frequencies_hz,
        Column("tuned_m", "Tuned", "length"): response.tuned_amplitudes,
        Column("envelope_m", "Envelope", "length"): response.amplitudes.max(axis=0),
    }
    for blade, values in enumerate(response.amplitudes, 1):
        columns[Column(f"blade_{blade}_m", f"Blade {blade}", "length")] = values
    return _table("mistuned_response", "Mistuned response", columns)


def stability_table(result: MistuningResult) -> Table:
    columns = Column("wheel", "Wheel"), _FREQUENCY, Column("damping_ratio", "Damping ratio", "", 5)
    rows = [
        (name, *row)
        for name, each in (("tuned", result.tuned_stability), ("mistuned", result.stability))
        for row in zip(each.frequencies_hz.tolist(), each.damping_ratios.tolist(), strict=True)
    ]
    return Table("mistuned_stability", "Damping of each mode", columns, rows)


def spring_mass_table(result: MistuningResult) -> Table:
    """The fit; its parameters are in the summary."""
    fit = result.spring_mass
    target = fit.target_hz if fit else np.zeros(0)
    fitted = fit.model.tuned_hz()[: len(target), 0] if fit else target
    columns: dict[Column, object] = {
        Column("nodal_diameter", "Nodal diameter"): np.arange(len(target)),
        Column("frequency_hz", "Given frequency", "frequency", 1): target,
        Column("fitted_hz", "Fitted frequency", "frequency", 1): fitted,
        Column("error_percent", "Error", "percent", 1): 100 * (fitted / target - 1),
    }
    return _table("spring_mass_fit", "Spring-mass model", columns)


def summary_table(result: MistuningResult) -> Table:
    values: dict[str, float | None] = {
        "rpm": result.speed_rpm,
        "order": result.order,
        "from_hz": result.band_hz[0],
        "to_hz": result.band_hz[1],
        "coordinates": len(result.diameters),
        "frequency_error_percent": 100 * result.frequency_error,
        "amplitude_error_percent": 100 * result.amplitude_error,
        "whitehead_bound": whitehead_bound(len(result.slots)),
        "least_damping_ratio": result.stability.least,
        "tuned_least_damping_ratio": result.tuned_stability.least,
    }
    if response := result.response:
        for name, unit, worst in (("amplitude", "m", response.amplitude), ("stress", "pa", response.stress)):
            values |= {f"{name}_{unit}": worst.value, f"tuned_{name}_{unit}": worst.tuned}
            values |= {f"{name}_amplification": worst.amplification, f"{name}_blade": worst.blade}
            values[f"{name}_hz"] = worst.frequency_hz
    if fit := result.spring_mass:
        for name, value in fit.model:
            if name != "blades":
                values[f"spring_mass_{name}_{'kg' if name.endswith('mass') else 'n_per_m'}"] = value
        values |= {
            "spring_mass_misfit_percent": 100 * fit.misfit,
            "spring_mass_amplification": fit.amplification,
        }
    columns = Column("quantity", "Quantity"), Column("value", "Value")
    return Table("mistuning_summary", "Mistuning", columns, list(values.items()))
