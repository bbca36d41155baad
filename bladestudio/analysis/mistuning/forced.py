"""The forced response and the stability of one mistuned wheel, beside the tuned one."""

from dataclasses import replace

import numpy as np

from bladestudio.analysis.mistuning.reduction import Reduction
from bladestudio.analysis.mistuning.results import MistunedResponse, Stability, WorstBlade
from bladestudio.analysis.mistuning.solution import LEAST_DAMPING, Response
from bladestudio.analysis.structure.stress import von_mises
from bladestudio.model.mesh import SectorMesh


def stability_of(response: Response) -> Stability:
    poles = np.sort_complex(response.band_poles)
    ratios = poles.imag / np.abs(poles)
    return Stability(
        frequencies_hz=poles.real / (2 * np.pi), damping_ratios=ratios * (np.abs(ratios) >= LEAST_DAMPING)
    )


def obstacle(mistuned: Stability, tuned: Stability) -> str:
    """Why the two wheels' steady responses cannot be compared; empty if they can."""
    if mistuned.least < 0:
        return "The mistuned wheel flutters: a mode grows without any force, so there is no steady response."
    if tuned.least < 0:
        return (
            "The tuned wheel flutters and this mistuning makes it stable. There is no tuned response, and so "
            "no amplification factor."
        )
    if not (mistuned.least and tuned.least):
        return "A mode of the band has no damping, so its amplitude has no bound. State a loss factor."
    return ""


def stress_everywhere(reduction: Reduction, mesh: SectorMesh, response: Response, hertz: float) -> np.ndarray:
    """(N,): each blade's largest von Mises stress at any of its nodes."""
    nodes = mesh.region_nodes("blade")
    fields = reduction.stresses.reshape(-1, len(mesh.nodes), *reduction.stresses.shape[1:])[:, nodes]
    weights = reduction.sector_weights(response.coordinates(np.array([hertz]))[:, 0])
    peaks = [von_mises(fields @ each.real + 1j * (fields @ each.imag)).max() for each in weights]
    return np.asarray(peaks * response.deviations.stress_factors)


def _worst(
    reduction: Reduction, mesh: SectorMesh, wheels: tuple[Response, Response], hertz: np.ndarray, stress: bool
) -> WorstBlade:
    peaks = [wheel.peak(stress) for wheel in wheels]
    on_blades = wheels[0].curves(np.append(hertz, peaks[0].frequency_hz), stress).max(axis=1)
    if stress:
        for index, (wheel, peak) in enumerate(zip(wheels, peaks, strict=True)):
            everywhere = stress_everywhere(reduction, mesh, wheel, peak.frequency_hz)
            peaks[index] = replace(peak, value=float(everywhere.max()), blade=int(everywhere.argmax()))
            on_blades = on_blades if index else np.maximum(on_blades, everywhere)
    own, tuned = peaks
    return WorstBlade(
        value=own.value,
        frequency_hz=own.frequency_hz,
        blade=own.blade + 1,
        tuned=tuned.value,
        tuned_hz=tuned.frequency_hz,
        on_blades=on_blades,
        coordinates=wheels[0].coordinates(np.array([own.frequency_hz]))[:, 0],
    )


def compared(
    reduction: Reduction, mesh: SectorMesh, mistuned: Response, tuned: Response, real_force: bool
) -> MistunedResponse:
    wheels = mistuned, tuned
    tops = [wheel.peak().frequency_hz for wheel in wheels]
    hertz = np.unique(np.concatenate([mistuned.plot_frequencies(), tuned.plot_frequencies(), tops]))
    return MistunedResponse(
        frequencies_hz=hertz,
        amplitudes=mistuned.curves(hertz),
        tuned_amplitudes=tuned.curves(hertz).max(axis=0),
        amplitude=_worst(reduction, mesh, wheels, hertz, False),
        stress=_worst(reduction, mesh, wheels, hertz, True),
        real_force=real_force,
    )
