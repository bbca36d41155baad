"""The analyses for a wheel on a test rig: what its blades are, and how to make it imitate others."""

from dataclasses import replace

import numpy as np

from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.monte_carlo import wheel
from bladestudio.analysis.mistuning.monte_carlo.sampling import Scatter
from bladestudio.analysis.mistuning.solution import respond
from bladestudio.analysis.mistuning.studies.identification import Identifier
from bladestudio.analysis.mistuning.studies.imitation import imitating_forces, tip_motions
from bladestudio.analysis.mistuning.studies.results import IdentificationResult, ImitationResult
from bladestudio.analysis.mistuning.wheel import wheel_deviations
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, Ticker, part
from bladestudio.model.damping import Damping
from bladestudio.model.mistuning import Mistuning
from bladestudio.model.project import Project

_EXPECTED = Scatter(0.03, "stiffness", 0)
_BAND_MARGIN = 1.02
_RESONANCE = 0.1
"""The share of the peak above which a frequency belongs to the resonance."""


def identify(project: Project, sweep: SweepResult, progress: Progress) -> IdentificationResult:
    settings, tuned = project.studies.identification, wheel.tuned(sweep)
    assert settings.modes is not None
    hertz, shapes = settings.modes.frequencies_hz, settings.modes.amplitudes
    if shapes.shape[1] != len(tuned.stiffness):
        raise InputError(
            f"The measured modes have {shapes.shape[1]} blades, and the wheel {len(tuned.stiffness)}. Give "
            "an amplitude for every blade."
        )
    case = Mistuning(
        order=len(tuned.stiffness) // 2,
        speed_rpm=settings.speed_rpm,
        from_hz=hertz.min() / _BAND_MARGIN,
        to_hz=hertz.max() * _BAND_MARGIN,
        force=settings.direction,
        amplitude="tip",
    )
    rig = project.replace(mistuning=case, damping=Damping())
    errors = settings.frequency_error_percent / 100, settings.amplitude_error_percent / 100
    checks, extremes = [_EXPECTED.wheel(index, tuned) for index in range(3)], _EXPECTED.extremes(tuned)
    # The second model is checked on the blades that the first one found.
    for start in (0.0, 0.5):
        model = wheel.model_for(rig, sweep, checks, extremes, part(progress, start, start + 0.3))
        fit = Identifier(model, hertz, shapes, errors, settings.update_model).fit(
            Ticker(part(progress, start + 0.3, start + 0.5))
        )
        checks = [*checks, found := Deviations(fit.stiffness)]
        extremes = min(extremes[0], found.extremes[0]), max(extremes[1], found.extremes[1])
    return fit


def imitate(project: Project, sweep: SweepResult, progress: Progress) -> ImitationResult:
    settings, own = project.studies.imitation, wheel.tuned(sweep)
    found = identify(project, sweep, part(progress, 0, 0.5)) if settings.test_wheel == "identified" else None
    own = Deviations(found.stiffness) if found else own
    target = wheel_deviations(project, sweep, lambda *_: progress(0.5, "Deviations of the blades"))
    extremes = min(own.extremes[0], target.extremes[0]), max(own.extremes[1], target.extremes[1])
    rig = project.replace(mistuning=project.mistuning.replace(amplitude="tip"))
    model = test_model = wheel.model_for(rig, sweep, [target, own], extremes, part(progress, 0.5, 0.9))
    if found and len(found.cyclic):
        test_model = replace(model, eigenvalues=model.eigenvalues * (1 + found.cyclic[model.diameters]))
    response = respond(model, target)
    peak, scan = response.peak(), response.plot_frequencies()
    respond(test_model, own).peak()  # It refuses a test wheel that flutters.
    strong = scan[response.curves(scan).max(axis=0) >= _RESONANCE * peak.value]
    hertz = np.union1d(np.linspace(strong[0], strong[-1], settings.frequencies), [peak.frequency_hz])
    motions = tip_motions(model, target, hertz)
    return ImitationResult(
        speed_rpm=model.speed_rpm,
        direction=project.mistuning.force.replace("sources", "normal"),
        frequencies_hz=hertz,
        forces=imitating_forces(
            test_model, own, motions, hertz, lambda: progress(0.95, "Solving for the forces")
        ),
        motions=motions,
        peak=int(np.searchsorted(hertz, peak.frequency_hz)),
        warnings=(*(found.warnings if found else ()), *model.warnings),
    )
