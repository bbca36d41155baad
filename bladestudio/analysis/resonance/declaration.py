"""Resonances, and their margins from the operating bands."""

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.resonance import figures, search
from bladestudio.analysis.resonance.finding import covered_finding
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.resonance.tables import resonance_table
from bladestudio.presentation.views import Listing, Plot

_NONE = "No order meets a mode that it can excite in the range solved."

RESONANCES = Analysis(
    name="resonances",
    title="Resonances",
    remedy="Move the mode or the order: change the blade or the count of the source, or move the band. "
    "Detuning searches for such a design.",
    result_type=ResonanceResult,
    run=search.run,
    inputs=search.inputs,
    needs=(MODES,),
    lacks=search.lacks,
    runs="always",
    live=True,
    expected=True,
    finding=covered_finding,
    revision=lambda project: 1 if project.sweep.from_rpm else 0,
    plots=(Plot("Campbell diagram", figures.printed_campbell, "in front", shown=False),),
    tables=(Listing("Resonances", resonance_table, "in full", empty=_NONE),),
    paintings=figures.resonance_shapes,
    assumes=(
        "Only the stated sources excite. On N blades, engine order (EO) C excites the nodal diameter "
        "(ND) n for which C = kN ± n; any order excites a model that is not cyclic.",
        "A resonance is clear if both its speed margin and its frequency margin reach the required one "
        "for every band.",
        "The required margin must cover mistuning, and scatter in manufacture, temperature and the mesh.",
    ),
)
ANALYSES = (RESONANCES,)
