"""Each blade's deviation from measured modes of the wheel (Do Manh Tung, section 1.5.1.1).

His (1.3) is linear in the unknowns: K = Λ (1 + cyclic errors) + Σ δ_j K_j. A measured mode (λ, a) has
coordinates x with (K − λ) x = w and tips x = a − e, where w and e are noise. Eliminating x leaves a
weighted least-squares problem in the unknowns, solved by Gauss-Newton steps while the allowance for w
shrinks to the error of the frequencies. No measured mode is ever paired with a computed one, so close,
missing and out-of-order modes need no care.
"""

from collections.abc import Iterator

import numpy as np
import scipy.linalg

from bladestudio.analysis.mistuning.model import Deviations, ReducedModel
from bladestudio.analysis.mistuning.studies.operators import BladeForces, tip_rows
from bladestudio.analysis.mistuning.studies.results import IdentificationResult
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Ticker

BLADE_PRIOR = 0.3
"""The uncertainty of stiffness that remains for a blade about which the modes say nothing."""
_CYCLIC_PRIOR = 0.1
_ZERO_MEAN = 1e-7
_FIRST_ALLOWANCE = 0.03
_SHRINK = 0.5
_SETTLING_STEPS = 25
_SETTLED = 0.02
_PLAUSIBLE = 0.45
_MISFIT = 2.0


def _doubts(fit: IdentificationResult, settled: bool) -> Iterator[str]:
    if fit.misfit > _MISFIT or not settled:
        yield (
            f"The fit {'leaves' if settled else 'did not settle, and leaves'} {fit.misfit:.2g} times "
            "the stated errors. Check the signs, the order of the blades, the direction and the errors; "
            "until then do not rely on it."
        )
    if vague := int((fit.uncertainty > max(fit.stiffness.std() / 2, 1e-3)).sum()):
        yield (
            f"For {vague} of {len(fit.stiffness)} blades the uncertainty is over half the scatter between "
            "blades. Measure more modes, above all those in which these blades move."
        )


class Identifier:
    """`hertz` (k,) and real `shapes` (k, N) are measured; `errors` are relative, of each."""

    def __init__(
        self,
        model: ReducedModel,
        hertz: np.ndarray,
        shapes: np.ndarray,
        errors: tuple[float, float],
        update: bool,
    ) -> None:
        self._model, self._hertz, self._errors, self._forces = model, hertz, errors, BladeForces(model)
        self._values, self._shapes = (2 * np.pi * hertz) ** 2, shapes / np.abs(shapes).max(axis=1)[:, None]
        blades, waves = model.blades, model.blades // 2 + 1 if update else 0
        self._by_diameter = model.eigenvalues[:, None] * (model.diameters[:, None] == np.arange(waves))
        self._prior = np.diag(1 / np.repeat([BLADE_PRIOR, _CYCLIC_PRIOR], [blades, waves]))
        if update:
            # All blades stiffer alike is itself a cyclic error.
            mean = np.repeat([1 / blades / _ZERO_MEAN, 0], [blades, waves])
            self._prior = np.vstack([self._prior, mean])

    def _modes(self, unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Eigenvalues, vectors, and the tips' motion (N, n)."""
        blades = self._model.blades
        stiffness = self._model.matrices(Deviations(unknowns[:blades]))[0]
        values, vectors = np.linalg.eigh(stiffness + np.diag(self._by_diameter @ unknowns[blades:]))
        return values, vectors, tip_rows(self._model) @ vectors

    def _equations(self, modes: tuple[np.ndarray, ...], index: int, allowance: float) -> np.ndarray:
        """(N, unknowns + 1): one measured mode's rows of unit variance, the right-hand side last."""
        (values, vectors, tips), shape = modes, self._shapes[index]
        gaps = (values / self._values[index] - 1) / allowance
        gaps = np.copysign(np.maximum(np.abs(gaps), 1e-2), gaps)
        yielding = tips / gaps
        # The size of x sets that of w, and is known only once x is: start from that of the likest mode.
        size = np.linalg.norm(shape) / np.linalg.norm(tips[:, np.linalg.norm(yielding, axis=0).argmax()])
        for _ in range(2):
            spread, used = size**2 * yielding @ yielding.T + self._errors[1] ** 2 * np.eye(len(shape)), size
            lower = np.linalg.cholesky(spread)
            weights = size**2 * (scipy.linalg.cho_solve((lower, True), shape) @ yielding) / gaps
            size = np.linalg.norm(weights) or used
        motion = vectors @ weights
        loads = np.hstack([self._forces(motion), self._by_diameter * motion[:, None]])
        slopes = -(yielding @ vectors.T) @ loads / (allowance * self._values[index])
        return np.asarray(scipy.linalg.solve_triangular(lower, np.column_stack([slopes, shape]), lower=True))

    def fit(self, tick: Ticker) -> IdentificationResult:
        unknowns, blades, last = np.zeros(self._prior.shape[1]), self._model.blades, 2 * self._errors[0]
        shrinking = max(int(np.ceil(np.log(last / _FIRST_ALLOWANCE) / np.log(_SHRINK))), 0)
        allowances = np.repeat(last / _SHRINK ** np.arange(shrinking, 0, -1), 2)
        for done, allowance in enumerate([*allowances, *[last] * _SETTLING_STEPS]):
            tick.report(min(done / (len(allowances) + 5), 1), "Fitting the blades to the modes")
            modes, blocks = self._modes(unknowns), []
            for index in range(len(self._values)):
                tick()
                blocks.append(self._equations(modes, index, allowance))
            rows = np.vstack([*blocks, np.column_stack([self._prior, -self._prior @ unknowns])])
            upper = np.asarray(np.linalg.qr(rows, mode="r"))
            inverse = scipy.linalg.solve_triangular(upper[:-1, :-1], np.eye(len(unknowns)))
            step, uncertainty = inverse @ upper[:-1, -1], np.linalg.norm(inverse, axis=1)
            # Half steps damp the cycles that noisy data can cause.
            unknowns = unknowns + step * (1 if done < len(allowances) + 3 else 0.5)
            if settled := bool(allowance == last and (np.abs(step) <= _SETTLED * uncertainty).all()):
                break
        if not np.abs(unknowns).max() < _PLAUSIBLE:
            raise InputError(
                "No plausible blades give these modes. Check that they belong to this wheel, that the "
                "frequencies are in hertz, and that the amplitudes have their signs and the blades' order."
            )
        misfit = float(abs(upper[-1, -1]) / np.sqrt(max(self._shapes.size - len(unknowns), 1)))
        hertz, mac = self._likest(unknowns)
        fit = IdentificationResult(
            stiffness=unknowns[:blades],
            uncertainty=uncertainty[:blades] * max(misfit, 1),
            cyclic=unknowns[blades:],
            measured_hz=self._hertz,
            fitted_hz=hertz,
            mac=mac,
            misfit=misfit,
        )
        coriolis = (
            [] if self._model.gyroscopic is None else ["Identification leaves out the Coriolis forces."]
        )
        return fit.replace(warnings=(*self._model.warnings, *coriolis, *_doubts(fit, settled)))

    def _likest(self, unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Other families repeat the same pattern of tips, so nearness in frequency counts too."""
        values, _, tips = self._modes(unknowns)
        mac = (self._shapes @ tips) ** 2 / np.outer(
            (self._shapes**2).sum(axis=1), (tips**2).sum(axis=0) + 1e-300
        )
        best = (mac / (1 + (10 * (values / self._values[:, None] - 1)) ** 2)).argmax(axis=1)
        return np.sqrt(np.maximum(values[best], 0)) / (2 * np.pi), mac[np.arange(len(best)), best]
