"""The plots of random wheels. The window draws them while the study runs."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.monte_carlo import tables
from bladestudio.analysis.mistuning.monte_carlo.results import Baseline, MonteCarloResult
from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context
from bladestudio.presentation.figure import Figure, Stroke

_STROKES: tuple[Stroke, ...] = ("dashed", "dotted", "dash-dot")


def histograms(
    name: str,
    baseline: Baseline,
    tallies: Mapping[str, Tally],
    marks: Mapping[str, float | None],
    caption: str,
) -> Figure:
    """Densities, so that histograms of any size and bar width can share the axes. `name` is the export's."""
    tallies = {title: tally for title, tally in tallies.items() if tally.size}
    figure = Figure(
        Axis(f"Largest {baseline.measure} over the tuned wheel's"),
        Axis("Probability density", low=0),
        caption,
        table=partial(tables.histogram_of, f"{name}_histogram", tallies),
    )
    for title, tally in tallies.items():
        edges, counts = tally.histogram()
        widths, label = np.diff(edges), f"{title} ({tally.size})"
        tips = [f"{count} wheels from {edges[k]:.3f} to {edges[k + 1]:.3f}" for k, count in enumerate(counts)]
        density = counts / tally.size / widths
        figure.bars(edges[:-1] + widths / 2, density, label, width=widths, opacity=0.6, tips=tips.__getitem__)
    for (title, factor), stroke in zip(marks.items(), _STROKES, strict=False):
        if factor:
            figure.rule("x", factor, f"{title}: {factor:.2f}", "text", stroke)
    return figure


def histogram_figure(result: MonteCarloResult, context: Context) -> Figure:
    main, factors = result.main, result.main.factors
    marks = {"95th percentile": factors.percentile(95), "Largest": main.worst_factor}
    caption = f"The factors of {factors.size} random wheels with {main.scatter_percent:g} % scatter."
    figure = histograms("monte_carlo", result.baseline, {"Random wheels": factors}, marks, caption)
    if law := result.weibull:
        least, most = factors.values[[0, -1]]
        edges = np.linspace(least - 0.1 * (most - least), most + 0.1 * (most - least), 300)
        density = np.diff(law.probability(edges)) / np.diff(edges)
        name = f"Weibull law up to Whitehead's {law.limit:.2f}"
        figure.line((edges[:-1] + edges[1:]) / 2, density, name, 2, width=2)
    return figure


def level_figure(result: MonteCarloResult, context: Context) -> Figure:
    """Each curve starts from the tuned wheel."""
    levels = tables.rising_levels(result)
    figure = Figure(
        Axis(f"Scatter of {result.quantity}", "percent", 0),
        Axis("Amplification factor"),
        f"The factor against the scatter of {result.quantity}.",
        table=partial(tables.level_table, result),
    )
    curves = {"Largest": [level.worst_factor for level in levels]}
    for name, percent in (("95th percentile", 95), ("Median", 50), ("5th percentile", 5)):
        curves[name] = [level.factors.percentile(percent) for level in levels]
    for name, factors in curves.items():
        figure.line([0, *(level.scatter_percent for level in levels)], [1, *factors], name, symbol="circle")
    figure.rule("y", whitehead_bound(result.baseline.blades), "Whitehead's limit", "text")
    return figure
