"""The tables of the Monte Carlo study."""

from collections.abc import Callable, Mapping

from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.monte_carlo.results import Baseline, MonteCarloResult, ScatterLevel
from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.presentation.table import Column, Table, table_from

PERCENTILES = (5.0, 50.0, 90.0, 95.0, 99.0, 99.9)


def summary(name: str, title: str, rows: Mapping[str, object], baseline: Baseline | None = None) -> Table:
    """One quantity in each row; those that are None are left out."""
    if baseline:
        rows = dict(rows) | {
            "measure": baseline.measure,
            "rpm": baseline.speed_rpm,
            "order": baseline.order,
            "band_from_hz": baseline.band_hz[0],
            "band_to_hz": baseline.band_hz[1],
            "tuned_peak_hz": baseline.tuned_hz,
            "whitehead_limit": whitehead_bound(baseline.blades),
            "reduced_model_error_percent": baseline.model_error_percent,
        }
    columns = Column("quantity", "Quantity"), Column("value", "Value")
    return Table(name, title, columns, [row for row in rows.items() if row[1] is not None])


def summary_table(result: MonteCarloResult) -> Table:
    main, law = result.main, result.weibull
    rows = {
        f"{result.quantity}_scatter_percent": main.scatter_percent,
        "samples": main.samples,
        "fluttering_samples": main.fluttering,
        "mean_factor": round(main.factors.mean, 4),
        "factor_standard_deviation": round(main.factors.deviation, 4),
        "largest_factor": main.worst_factor,
        "worst_sample": main.worst_sample + 1,
        **{f"weibull_{name}": value for name, value in law or ()},
    }
    return summary("monte_carlo_summary", "Summary", rows, result.baseline)


def percentile_table(result: MonteCarloResult) -> Table:
    """An end of the interval is empty where the samples are too few to bound it."""
    columns = (
        Column("percentile", "Percentile"),
        Column("factor", "Amplification factor", "", 3),
        Column("confidence_95_low", "From (95 % confidence)", "", 3),
        Column("confidence_95_high", "To (95 % confidence)", "", 3),
        Column("weibull_factor", "Weibull law", "", 3),
    )
    factors, law = result.main.factors, result.weibull
    rows = [(p, factors.percentile(p), *factors.interval(p), law and law.percentile(p)) for p in PERCENTILES]
    return Table("monte_carlo_percentiles", "Percentiles", columns, rows)


def histogram_of(name: str, tallies: Mapping[str, Tally]) -> Table:
    columns = (
        Column("wheels", "Wheels"),
        Column("factor_from", "From", "", 3),
        Column("factor_to", "To", "", 3),
        Column("samples", "Samples"),
    )
    rows: list[tuple[str, float, float, int]] = []
    for title, tally in tallies.items():
        edges, counts = (each.tolist() for each in tally.histogram())
        rows += zip([title] * len(counts), edges[:-1], edges[1:], counts, strict=True)
    return Table(name, "Histogram", columns, rows)


def histogram_table(result: MonteCarloResult) -> Table:
    return histogram_of("monte_carlo_histogram", {"random": result.main.factors})


def rising_levels(result: MonteCarloResult) -> list[ScatterLevel]:
    levels = [level for level in (result.main, *result.curve) if level.factors.size]
    return sorted(levels, key=lambda level: level.scatter_percent)


def level_table(result: MonteCarloResult) -> Table:
    columns: dict[Column, str | Callable[[ScatterLevel], object]] = {
        Column(f"{result.quantity}_scatter_percent", "Scatter", "percent"): "scatter_percent",
        Column("samples", "Samples"): "samples",
        Column("factor_5", "5th percentile", "", 3): lambda level: level.factors.percentile(5),
        Column("factor_50", "Median", "", 3): lambda level: level.factors.percentile(50),
        Column("factor_95", "95th percentile", "", 3): lambda level: level.factors.percentile(95),
        Column("factor_95_low", "From (95 % confidence)", "", 3): lambda level: level.factors.interval(95)[0],
        Column("factor_95_high", "To (95 % confidence)", "", 3): lambda level: level.factors.interval(95)[1],
        Column("largest_factor", "Largest", "", 3): "worst_factor",
        Column("fluttering_samples", "Fluttering"): "fluttering",
    }
    return table_from("monte_carlo_levels", "By scatter", rising_levels(result), columns)
