"""The design tools for mistuning. They run on request."""

from functools import partial

from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.analysis.mistuning.declaration import ONE_BAND, REDUCED
from bladestudio.analysis.mistuning.inputs import case_inputs, missing_patterns, pattern_inputs
from bladestudio.analysis.mistuning.studies import figures, findings, results, tables
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.model.project import Project
from bladestudio.presentation.views import Listing, Plot


def _order_lacks(project: Project) -> str:
    settings = project.studies.blade_order
    if not settings.blades:
        return "There is no set of blades to put in order. Import or paste the measured blades."
    if settings.meaning == "unstated":
        return "Say what the blades' values are: hertz, or deviations of frequency or of stiffness."
    unweighed = [blade.name for blade in settings.blades if blade.moment_weight is None]
    if unweighed and settings.unbalance_limit is not None:
        return (
            f"Blade '{unweighed[0]}' has no moment weight. Give every blade one, or clear the unbalance "
            "limit."
        )
    return ""


def _identification_lacks(project: Project) -> str:
    return "" if project.studies.identification.modes else "There are no measured modes. Import them."


def _imitation_inputs(project: Project) -> object:
    settings = project.studies.imitation
    identification = project.studies.identification if settings.test_wheel == "identified" else ()
    return (settings, case_inputs(project)), pattern_inputs(project), identification


def _imitation_lacks(project: Project) -> str:
    identified = project.studies.imitation.test_wheel == "identified"
    return missing_patterns(project) or (_identification_lacks(project) if identified else "")


_SEARCH = (
    REDUCED,
    ONE_BAND,
    "A search gives the best or worst that it found, which need not be the best or worst possible.",
)
_study = partial(Analysis, needs=(MODES,), effort=30)
ANALYSES = (
    _study(
        name="blade_order",
        title="Blade order",
        result_type=results.BladeOrderResult,
        run=Deferred(__package__, "choosing.order_blades"),
        inputs=lambda project: (project.studies.blade_order, case_inputs(project)),
        lacks=_order_lacks,
        finding=findings.order_finding,
        plots=(
            Plot("Against random orders", figures.random_order_figure),
            Plot("Best order", figures.order_figure),
            Plot("Measuring error", figures.error_figure),
        ),
        tables=(
            Listing("Assembly sheet", tables.assembly_sheet, "in full"),
            Listing("Summary", tables.order_table),
        ),
        assumes=(*_SEARCH, "Design to the 95th percentile with the measuring error."),
    ),
    _study(
        name="worst_pattern",
        title="Worst pattern",
        result_type=results.WorstPatternResult,
        run=Deferred(__package__, "choosing.find_worst"),
        inputs=lambda project: (project.studies.worst_pattern, case_inputs(project)),
        finding=findings.worst_finding,
        plots=(Plot("Worst pattern", figures.worst_figure),),
        tables=(Listing("Blades", tables.worst_table, "in full"), Listing("Summary", tables.worst_summary)),
        assumes=_SEARCH,
    ),
    _study(
        name="intentional_pattern",
        title="Intentional pattern",
        result_type=results.IntentionalPatternResult,
        run=Deferred(__package__, "choosing.mix_types"),
        inputs=lambda project: (project.studies.intentional_pattern, case_inputs(project)),
        finding=findings.type_finding,
        plots=(Plot("Under scatter", figures.scattered_type_figure), Plot("Pattern", figures.type_figure)),
        tables=(Listing("Blades", tables.type_table, "in full"), Listing("Summary", tables.type_summary)),
        assumes=_SEARCH,
    ),
    _study(
        name="identification",
        title="Identification",
        result_type=results.IdentificationResult,
        run=Deferred(__package__, "testing.identify"),
        inputs=lambda project: project.studies.identification,
        lacks=_identification_lacks,
        finding=findings.identified_finding,
        plots=(Plot("Identified blades", figures.identified_figure),),
        tables=(
            Listing("Blades", tables.identified_table, "in full"),
            Listing("Residuals", tables.residual_table),
            Listing("Model update", tables.update_table),
        ),
        assumes=(
            REDUCED,
            "Only the blades' stiffness differs. The fit leaves out damping and Coriolis forces.",
        ),
    ),
    _study(
        name="imitation",
        title="Rig forces that mimic mistuning",
        result_type=results.ImitationResult,
        run=Deferred(__package__, "testing.imitate"),
        inputs=_imitation_inputs,
        lacks=_imitation_lacks,
        finding=findings.imitation_finding,
        plots=(Plot("Forces at the peak", figures.force_figure),),
        tables=(
            Listing("Forces", tables.force_table, "no"),
            Listing("", tables.peak_force_table, "in full", written=False),
        ),
        assumes=(
            REDUCED,
            "The forces reproduce the motion of the tips. Each is amplitude × cos(ωt + phase).",
        ),
    ),
)
