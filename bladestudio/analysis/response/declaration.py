"""The forced response of a wheel of identical blades."""

from functools import partial

from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.resonance.declaration import RESONANCES
from bladestudio.analysis.resonance.picks import resonance_name
from bladestudio.analysis.response import figures, steady, tables
from bladestudio.analysis.response.results import ResponseResult
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Listing, Plot
from bladestudio.presentation.wording import counted

_NO_PEAK = "No order meets a mode that it can excite in the range solved."
_NO_FLUTTER = "No solved mode has a negative total of the damping that you stated."


def _finding(result: ResponseResult, context: Context) -> Finding:
    """Only flutter is judged here: whether an amplitude is too large is for fatigue to say."""
    parts, known, count = [], [peak for peak in result.peaks if peak.amplitude], len(result.peaks)
    if result.flutter:
        parts.append(f"Flutter: {counted(len(result.flutter), 'mode has', 'modes have')} negative damping.")
    if known:
        peak = max(known, key=lambda peak: peak.amplitude or 0)
        parts.append(
            f"The largest steady amplitude is {context.amount(peak.amplitude or 0, 'amplitude', 3)}: "
            f"{resonance_name(peak.resonance)} at {peak.speed_rpm or peak.resonance.speed_rpm:.0f} rpm."
        )
    if len(known) < count:
        parts.append(f"No amplitude is known for {count - len(known)} of {count} resonances.")
    sentence = " ".join(parts) or "There is no resonance in the range solved."
    return Finding("not met" if result.flutter else "for information", sentence)


def _spectra(result: ResponseResult, context: Context) -> Table:
    return tables.spectrum_table(context.project.operation.sources)


RESPONSE = Analysis(
    name="response",
    title="Forced response",
    remedy="A mode flutters. Add damping, or break the symmetry by intentional mistuning.",
    result_type=ResponseResult,
    run=steady.run,
    inputs=steady.inputs,
    needs=(MODES, RESONANCES),
    lacks=steady.lacks,
    runs="always",
    revision=steady.revision,
    effort=3,
    finding=_finding,
    plots=(
        Plot("Against speed", figures.speed_figure, printed="no"),
        Plot("Against speed", partial(figures.speed_figure, on_paper=True), shown=False),
        Plot("Against frequency", figures.frequency_figure, printed="no"),
        Plot("Against frequency", figures.held_speed_figure, shown=False),
        Plot("Run-up", figures.run_up_figure, printed="no"),
    ),
    tables=(
        Listing("", _spectra, "no", with_context=True),
        Listing("", lambda result: tables.placement_table(result.placements)),
        Listing("Peaks", tables.peak_table, "in full", empty=_NO_PEAK),
        Listing("", tables.curve_table, "no"),
        Listing("Run-up and run-down", tables.run_up_table, with_context=True, empty=_NO_PEAK),
        Listing("Flutter", tables.flutter_table, "in full", empty=_NO_FLUTTER),
        Listing("", tables.held_speed_table, "no", with_context=True),
    ),
    assumes=(
        "The response is linear, and that of identical blades. It is proportional to the stated forces "
        "and, at resonance, inversely so to the stated damping, which is taken as viscous.",
        "Flutter is found only from the stated aerodynamic damping: no flow is solved.",
        "A run-up follows one mode at a time, at the stated acceleration.",
    ),
    checks={"wheel24-forced": Deferred(__package__, "checks.wheel24_forced")},
)
ANALYSES = (RESPONSE,)
