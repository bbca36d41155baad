"""The mistuning analysis: one stated set of blades, at one speed and in one band."""

import numpy as np

from bladestudio.analysis.mistuning import forced
from bladestudio.analysis.mistuning.cantilever import blade_mass, deviations_of, mode_deviations, shape_ratios
from bladestudio.analysis.mistuning.case import case_of, excited_spectrum, leading_blade_mode, require_blades
from bladestudio.analysis.mistuning.model import Deviations, ReducedModel
from bladestudio.analysis.mistuning.reduction import reduce_wheel, require_moderate
from bladestudio.analysis.mistuning.results import MistunedResponse, MistuningResult, SpringMassFit
from bladestudio.analysis.mistuning.solution import modes, respond
from bladestudio.analysis.mistuning.spring_mass import CANTILEVER_MASS_SHARE, fit_spring_mass
from bladestudio.analysis.mistuning.whole_wheel import exact_frequencies, require_exact
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import spectrum_at
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, Ticker, part
from bladestudio.model.blades import Blades, blades_of, slot_order
from bladestudio.model.project import Project

_CHECK_TOLERANCE = 1e-3


def wheel_deviations(project: Project, sweep: SweepResult, progress: Progress) -> Deviations:
    """The project's patterns, slot by slot, as the reduced model takes them."""
    require_blades(sweep.solid.mesh)
    blades = blades_of(project.mistuning, sweep.solid.mesh.sectors)
    ratios = shape_ratios(sweep.solid, blades, Ticker(progress))
    return deviations_of(blades, ratios, leading_blade_mode(project.mistuning, sweep))


def _blade_amplitudes(model: ReducedModel, vectors: np.ndarray) -> np.ndarray:
    """(k, N) of modes (n, k), over the largest of each."""
    sizes = np.abs(model.amplitude_rows @ vectors).max(axis=1).T
    return np.asarray(np.maximum(sizes, 1e-300) / np.maximum(sizes.max(axis=1, keepdims=True), 1e-300))


def _spring_mass(
    project: Project, sweep: SweepResult, model: ReducedModel, deviations: np.ndarray
) -> SpringMassFit | None:
    """Fitted to the chosen family. None if that has a rigid-body mode, which the fit cannot take."""
    settings, index = project.mistuning, project.mistuning.family - 1
    spectra = [spectrum_at(sweep, diameter, model.speed_rpm) for diameter in range(model.blades // 2 + 1)]
    target = np.array(settings.measured_hz or [each.frequencies_hz[index] for each in spectra])
    if not target.all():
        return None
    shares = np.array([each.blade_share[index] for each in spectra])
    fit = fit_spring_mass(model.blades, target, CANTILEVER_MASS_SHARE * blade_mass(sweep.solid), shares)
    tuned, mistuned, amplification = fit.tuned_hz()[:, 0], fit.mistuned_hz(deviations)[: model.blades], None
    if model.coupling is None and (loss := model.loss_factor + 2 * model.damping_ratio):
        band = 0.98 * min(tuned.min(), mistuned.min()), 1.02 * max(tuned.max(), mistuned.max())
        chain = fit.reduced(band, model.order, loss)
        amplification = respond(chain, deviations).peak().value / respond(chain, chain.tuned).peak().value
    misfit = float(np.abs(tuned[: len(target)] / target - 1).max())
    return SpringMassFit(
        model=fit, target_hz=target, misfit=misfit, mistuned_hz=mistuned, amplification=amplification
    )


def _doubts(blades: Blades, response: MistunedResponse | None, resonant: bool, checked: bool) -> list[str]:
    doubts = []
    if response and not resonant:
        doubts.append(
            "The order excites no mode of the tuned wheel in this band, so the amplification factor compares "
            "a resonance with none. Widen the band or change the order."
        )
    if not checked and blades.reshaped:
        doubts.append(
            "Thickness, length and tip mass enter the reduced model through the frequencies of the clamped "
            "blade. Its stated error leaves that step out: turn on the full check to see it."
        )
    return doubts


def run(project: Project, sweep: SweepResult, progress: Progress) -> MistuningResult:
    settings, mesh = project.mistuning, sweep.solid.mesh
    require_blades(mesh)
    blades, share = blades_of(settings, mesh.sectors), 0.3 if settings.whole_wheel else 1.0
    if settings.whole_wheel:
        require_exact(sweep.solid, blades)
    progress(0.0, "Deviations of the blades")
    deviations = wheel_deviations(project, sweep, lambda *_: progress(0.0, "Deviations of the blades"))
    require_moderate(deviations)
    case = case_of(project, sweep, deviations.extremes)
    reduction = reduce_wheel(sweep, case, [deviations], deviations.extremes, part(progress, 0.0, 0.9 * share))
    model, labels = reduction.model, reduction.basis.blade_labels
    if blades.modal.shape[1] > len(labels):
        raise InputError(f"The clamped blade has only {len(labels)} modes here. Leave the blade mode empty.")
    progress(0.9 * share, "Mistuned response")
    (hertz, vectors), (tuned_hz, tuned_vectors) = modes(model, deviations), modes(model, model.tuned)
    inside = np.flatnonzero((hertz >= model.band_hz[0]) & (hertz <= model.band_hz[1]))
    if not len(inside):
        raise InputError("The mistuned wheel has no mode in the band. Move or widen it.")
    numbers, sizes = model.modes_below + inside + 1, _blade_amplitudes(model, vectors[:, inside])
    wheels = respond(model, deviations), respond(model, model.tuned)
    stability, tuned_stability = map(forced.stability_of, wheels)
    message = forced.obstacle(stability, tuned_stability)
    if not message and not wheels[1].peak().value:
        message = "The force does not move the blades in this band. Choose another direction."
    response = None if message else forced.compared(reduction, mesh, *wheels, case.real_force)
    excited = excited_spectrum(settings, sweep).frequencies_hz
    resonant = bool(((excited >= case.band_hz[0]) & (excited <= case.band_hz[1])).any())
    warnings = [
        *model.warnings,
        *_doubts(blades, response, resonant, settings.whole_wheel),
        *filter(None, [message]),
    ]
    by_mode = mode_deviations(deviations, max(len(labels), 1))
    leading = min(leading_blade_mode(settings, sweep), by_mode.shape[1] - 1)
    exact = None
    if settings.whole_wheel:
        count, rest = int(numbers[-1]), part(progress, share, 1.0, "Whole wheel: ")
        exact = exact_frequencies(sweep.solid, blades, project.sweep, case.speed_rpm, count, rest)
        exact = exact[numbers - 1]
        error = np.abs(hertz[inside] - exact) / np.maximum(exact, 1e-3 * exact[-1])
        if error.max() > _CHECK_TOLERANCE:
            warnings.append(
                f"The reduced model's frequencies differ from those by finite elements by up to "
                f"{100 * error.max():.2g} %. Its amplitudes are a guide only."
            )
    return MistuningResult(
        speed_rpm=case.speed_rpm,
        order=case.order,
        band_hz=case.band_hz,
        deviations=by_mode,
        blade_labels=labels,
        slots=slot_order(settings, mesh.sectors) + 1,
        numbers=numbers,
        frequencies_hz=hertz[inside],
        tuned_hz=tuned_hz[inside],
        tuned_diameters=model.diameters[np.abs(tuned_vectors[:, inside]).argmax(axis=0)],
        blade_amplitudes=sizes,
        moving_blades=(sizes**2).sum(axis=1) ** 2 / (sizes**4).sum(axis=1),
        vectors=vectors[:, inside],
        frequency_error=model.frequency_error,
        amplitude_error=model.amplitude_error,
        basis=reduction.basis.vectors[: mesh.nodes.size].astype(np.float32),
        shapes=reduction.shapes,
        diameters=model.diameters,
        stability=stability,
        tuned_stability=tuned_stability,
        response=response,
        message=message,
        spring_mass=_spring_mass(project, sweep, model, by_mode[:, leading]),
        exact_hz=exact,
        exact_blades=blades.period if settings.whole_wheel else None,
        warnings=tuple(warnings),
    )
