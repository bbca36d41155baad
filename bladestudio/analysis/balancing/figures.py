"""The plots of balancing that show distributions and compare the schemes."""

from functools import partial

import numpy as np

from bladestudio.analysis.balancing import tables
from bladestudio.analysis.balancing.findings import unbalance_text
from bladestudio.analysis.balancing.rayleigh import exceedance, exceeded
from bladestudio.analysis.balancing.results import BalancingResult, BatchResult, UnbalanceResult
from bladestudio.analysis.balancing.tables import PROBABILITIES, per_kg_m, scheme_name
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context
from bladestudio.presentation.figure import Figure, Stroke

_ABOVE = Axis("Rotors above it", "percent", 0, 101)
_STROKES: tuple[Stroke, ...] = ("dotted", "dash-dot", "dashed", "solid")


def _add_laws(figure: Figure, result: UnbalanceResult | BalancingResult, laws: dict[str, float]) -> None:
    """One curve of equation (28) for each parameter, beside the permissible unbalance."""
    unit, level = result.unit, result.exceedance_percent

    def tip(name: str, sizes: np.ndarray, index: int) -> str:
        return f"{name}\n{100 * PROBABILITIES[index]:.3g} % above {unbalance_text(sizes[index], unit, 4)}"

    for index, (name, parameter) in enumerate(laws.items()):
        if not parameter:
            figure.key(f"{name}: none is left")
            continue
        sizes, stroke = exceeded(parameter, PROBABILITIES), _STROKES[index - len(laws)]
        x, y = sizes * per_kg_m(unit), 100 * PROBABILITIES
        figure.line(x, y, name, index, stroke, 2.2, tips=partial(tip, name, sizes))
    if result.permissible:
        name = f"Permissible, {unbalance_text(result.permissible, unit)}"
        figure.rule("x", result.permissible * per_kg_m(unit), name, "bad", "solid")
    figure.rule("y", level, f"{level:g} %", stroke="dotted")


def initial_figure(result: UnbalanceResult, context: Context) -> Figure:
    figure = Figure(
        Axis(f"Total unbalance ({result.unit})", low=0),
        _ABOVE,
        "Distribution of the total initial unbalance.",
        height=2.4,
        table=partial(tables.distribution_table, result),
    )
    _add_laws(figure, result, {"As assembled": result.parameter})
    return figure


def scheme_figure(result: BalancingResult, context: Context) -> Figure:
    """Logarithmic, since a modal trim may leave a hundredth of what the other schemes do."""
    titles = {
        row.critical: f"Critical speed {row.critical}, {row.speed_rpm:.0f} rpm" for row in result.outcomes
    }
    critical = context.choose("Critical speed", titles)
    figure = Figure(
        Axis(f"Modal unbalance ({result.unit})", log=True),
        _ABOVE,
        f"Modal unbalance at {titles[critical].lower()}, under each scheme.",
        height=2.4,
        table=partial(tables.exceedance_table, result),
    )
    _add_laws(
        figure, result, {scheme_name(n): law for n, law in enumerate(result.parameters[critical - 1], 1)}
    )
    return figure


def vibration_figure(result: BalancingResult, context: Context) -> Figure:
    criticals, schemes = result.parameters.shape
    speeds = {float(row.critical): f"{row.speed_rpm:.0f}" for row in result.outcomes}
    figure = Figure(
        Axis("Critical speed", "speed", 0.45, criticals + 0.55, names=speeds),
        Axis("Most likely amplitude", "amplitude", 0),
        table=partial(tables.vibration_table, result),
    )

    def tip(name: str, amplitudes: np.ndarray, index: int) -> str:
        return f"{name}\n{context.amount(amplitudes[index], 'amplitude', 3)}"

    width = 0.8 / schemes
    for index in range(schemes):
        rows, name = [row for row in result.outcomes if row.scheme == index + 1], scheme_name(index + 1)
        x = np.arange(1, criticals + 1) + width * (index - (schemes - 1) / 2)
        likely, limits = np.transpose([(row.amplitude, row.limit_amplitude) for row in rows])
        figure.bars(x, likely, name, index, width, tips=partial(tip, name, likely))
        figure.points(x, limits, "", index, "diamond", 9, filled=False, tips=partial(tip, name, limits))
    figure.key(f"Exceeded by {result.exceedance_percent:g} %", symbol="diamond", filled=False)
    return figure


def share_figure(result: UnbalanceResult, context: Context) -> Figure:
    kinks, offsets = 100 * result.shares
    joints = np.arange(1, len(kinks) + 1)
    figure = Figure(
        Axis("Joint", "", 0.4, len(joints) + 0.6, whole=True),
        Axis("Share of the variance", "percent", 0),
        table=partial(tables.share_table, result),
    )

    def tip(index: int) -> str:
        shares = f"{kinks[index] + offsets[index]:.1f} %, of which {kinks[index]:.1f} % from its kink"
        return f"Joint {index + 1} {result.names[index]}\n{shares}"

    figure.bars(joints, offsets, "Offset", 0, tips=tip)
    figure.bars(joints, kinks, "Kink", 4, base=offsets, tips=tip)
    return figure


def batch_figure(result: BatchResult, context: Context) -> Figure:
    error = context.choose("Error", {"offset": "Offset", "kink": "Kink"})
    fit = result.offset if error == "offset" else result.kink_mrad
    end = max(1.05 * fit.sizes.max(), 3.3 * fit.parameter) or 1
    figure = Figure(
        Axis("Offset", "amplitude", 0, end) if error == "offset" else Axis("Kink (mrad)", "", 0, end),
        _ABOVE,
        f"The measured {error}s against the fitted law.",
        height=2.2,
        table=partial(tables.batch_table, result),
    )
    sizes, order = np.linspace(0, end, 100), np.argsort(-fit.sizes)
    figure.line(sizes, 100 * exceedance(sizes, fit.parameter), "Rayleigh law", 0, width=2)
    for bound in (fit.lower, fit.upper):
        figure.line(
            sizes, 100 * exceedance(sizes, bound), f"{result.confidence_percent:g} % interval", 0, "dashed", 1
        )

    def tip(index: int) -> str:
        row = order[index]
        size = (
            context.amount(fit.sizes[row], "amplitude", 3)
            if error == "offset"
            else f"{fit.sizes[row]:.3g} mrad"
        )
        return f"{result.names[row] or f'Rotor {row + 1}'}\n{size}"

    above = 100 * (np.arange(len(order)) + 0.5) / len(order)
    figure.points(fit.sizes[order], above, "Measured", "text", size=6, tips=tip)
    return figure
