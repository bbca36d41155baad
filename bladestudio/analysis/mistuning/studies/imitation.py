"""Forces that make a test wheel move as another pattern of mistuning would (Do Manh Tung, section 1.5.1.2).

His (1.8) gives a force for every coordinate, which no rig can apply. A rig has one exciter for each blade,
so here N forces at the tips reproduce the N tip motions. With N coordinates the two are the same.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bladestudio.analysis.mistuning.model import Deviations, ReducedModel
from bladestudio.analysis.mistuning.solution import respond
from bladestudio.analysis.mistuning.studies.operators import tip_rows


def tip_motions(model: ReducedModel, wheel: Deviations, hertz: np.ndarray) -> np.ndarray:
    """Complex (f, N), in m, under the model's own force."""
    return np.asarray(tip_rows(model) @ respond(model, wheel).coordinates(hertz)).T


def imitating_forces(
    test_model: ReducedModel,
    test_wheel: Deviations,
    motions: np.ndarray,
    hertz: np.ndarray,
    tick: Callable[[], None],
) -> np.ndarray:
    """Complex (f, N), in N, at the tips of the test wheel, which give it these tip `motions` (f, N)."""
    receptances = np.empty((*motions.shape, test_model.blades), complex)
    for blade, row in enumerate(tip_rows(test_model)):
        tick()
        receptances[:, :, blade] = tip_motions(replace(test_model, force=row + 0j), test_wheel, hertz)
    return np.asarray(np.linalg.solve(receptances, motions[:, :, None])[:, :, 0])
