"""What the `*_tables` modules of this package declare, so that a new analysis needs no line elsewhere.

`TABLES` holds (function, analysis, ...): it makes a table from the results of those analyses.
`VERDICTS` holds (function, analysis): it puts that result in words.
"""

from functools import cache
from importlib import import_module
from typing import Any

from bladestudio.analysis.classical.disk import tables as disk_tables
from bladestudio.analysis.damping import tables as damping_tool_tables
from bladestudio.analysis.modes.tables import convergence_table, frequency_table
from bladestudio.analysis.resonance.tables import resonance_table, verdict
from bladestudio.analysis.response.tables import response_tables
from bladestudio.analysis.static.tables import span_table, summary_table
from bladestudio.presentation.table import Column as Column
from bladestudio.presentation.table import Table as Table
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.study import Study


@cache
def declared(listing: str) -> tuple[Any, ...]:
    names = "balancing classical.beam crack damping mistuning.studies design classical.disk fatigue mistuning"
    modules = (
        import_module(f"bladestudio.analysis.{name}.tables") for name in [*names.split(), "classical.ring"]
    )
    return tuple(dict.fromkeys(entry for module in modules for entry in getattr(module, listing, ())))


def current_results(study: Study) -> dict[str, Any]:
    """Those that match the inputs, by name and in the order of the analyses."""
    return {n: study.results[n] for n in ANALYSES if n in study.results and study.state(n) == "solved"}


def current_verdicts(study: Study) -> dict[str, str]:
    """Each current result that can be put in words, by the name of its analysis."""
    in_words = {name: say for say, name in ((verdict, "resonances"), *declared("VERDICTS"))}
    return {
        name: in_words[name](result) for name, result in current_results(study).items() if name in in_words
    }


def current_warnings(study: Study) -> list[str]:
    return list(dict.fromkeys(text for result in current_results(study).values() for text in result.warnings))


_TABLES = (
    (summary_table, "mesh", "static"),
    (span_table, "static"),
    (frequency_table, "modes"),
    (resonance_table, "resonances"),
    (convergence_table, "convergence"),
    *disk_tables.TABLES,
    *damping_tool_tables.TABLES,
)


def current_tables(study: Study) -> list[Table]:
    """The tables of every result that matches the inputs."""
    from bladestudio.analysis.balancing import tables as balancing_tables  # They build on this module.
    from bladestudio.analysis.classical.beam import tables as beam_tables
    from bladestudio.analysis.classical.ring import tables as ring_tables
    from bladestudio.analysis.crack import tables as crack_tables
    from bladestudio.analysis.design import tables as detuning_tables
    from bladestudio.analysis.fatigue import tables as fatigue_tables
    from bladestudio.analysis.mistuning import tables as mistuning_tables
    from bladestudio.analysis.mistuning.studies import tables as design_tables

    makers: Any = (*_TABLES, *fatigue_tables.TABLES, *mistuning_tables.TABLES, *design_tables.TABLES)
    makers += (*beam_tables.TABLES, *ring_tables.TABLES, *detuning_tables.TABLES)
    makers += (*crack_tables.TABLES, *balancing_tables.TABLES)
    return [
        make(*map(study.result, names))
        for make, *names in makers
        if all(study.state(name) == "solved" for name in names)
    ] + response_tables(study)
