"""Identification of a planted pattern, and forces that imitate one."""

from dataclasses import replace

import numpy as np
import pytest

from bladestudio.analysis.mistuning.solution import modes
from bladestudio.analysis.mistuning.studies.identification import Identifier
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Ticker
from bladestudio.model.mistuning import Pattern
from bladestudio.model.mistuning_studies import Identification, Imitation, MeasuredModes
from tests.mistuned_wheels import direct_motion, solved, wheel_model, wheel_study


def planted(count, seed=0):
    values = np.random.default_rng(seed).normal(0, 0.02, count)
    return values - values.mean()


def measure(model, stiffness, noise=1.0, seed=0):
    """The family's modes in any order, scale and sign, with 0.02 % and 2 % of noise."""
    random, (hertz, vectors) = np.random.default_rng(seed), modes(model, stiffness)
    index = random.permutation(np.flatnonzero(hertz > model.band_hz[0])[: model.blades])
    shapes = (model.amplitude_rows[:, 0] @ vectors[:, index]).T
    shapes = shapes / np.abs(shapes).max(axis=1)[:, None] + noise * random.normal(0, 0.02, shapes.shape)
    hertz = hertz[index] * (1 + noise * random.normal(0, 2e-4, len(index)))
    return MeasuredModes(frequencies_hz=hertz, amplitudes=shapes * random.uniform(-9, 9, (len(index), 1)))


def fit(model, measured, update=True, part=slice(None)):
    hertz, shapes = measured.frequencies_hz[part], measured.amplitudes[part]
    return Identifier(model, hertz, shapes, (2e-4, 0.02), update).fit(Ticker())


def test_a_planted_pattern_is_recovered_from_noisy_modes_of_a_finer_mesh():
    stiffness = planted(24)
    settings = Identification(modes=measure(wheel_model(24, "normal"), stiffness), direction="axial")
    result = solved(wheel_study(24), "identification", settings).result("identification")
    assert np.corrcoef(result.stiffness, stiffness)[0, 1] > 0.985
    assert (np.abs(result.stiffness - stiffness) < 3 * result.uncertainty).all()
    assert result.uncertainty.max() < 0.2 * stiffness.std()
    assert 0.7 < result.misfit < 1.3 and not result.warnings
    assert result.fitted_hz == pytest.approx(result.measured_hz, rel=2e-3)


def test_exact_modes_give_the_pattern_and_the_error_of_the_tuned_model():
    model, stiffness, cyclic = wheel_model(12), planted(12), np.linspace(-0.04, 0.03, 7)
    real = replace(model, eigenvalues=model.eigenvalues * (1 + cyclic[model.diameters]))
    found = fit(model, measure(real, stiffness, noise=0))
    assert found.stiffness == pytest.approx(stiffness, abs=2e-5)
    assert found.cyclic == pytest.approx(cyclic, abs=2e-5)
    assert found.mac.min() > 0.999
    shifted = fit(model, measure(model, stiffness + 0.01, noise=0), update=False, part=slice(7))
    assert shifted.stiffness == pytest.approx(stiffness + 0.01, abs=2e-5)


def test_the_stated_uncertainty_is_the_real_one():
    model, scores = wheel_model(12), []
    for seed in range(8):
        found = fit(model, measure(model, planted(12, seed), seed=seed))
        scores.append((found.stiffness - planted(12, seed)) / found.uncertainty)
    assert 0.6 < np.std(scores) < 1.2


def test_modes_with_blades_out_of_order_give_no_silent_answer():
    measured = measure(wheel_model(12), planted(12))
    muddled = measured.replace(amplitudes=measured.amplitudes[:, [0, 1, 2, 7, 4, 5, 6, 3, 8, 9, 10, 11]])
    with pytest.raises(InputError, match="12 blades, and the wheel 24"):
        solved(wheel_study(24), "identification", Identification(modes=measured))
    result = solved(wheel_study(12), "identification", Identification(modes=muddled)).result("identification")
    assert "do not rely on it" in " ".join(result.warnings)


@pytest.mark.parametrize("test_wheel", ["tuned", "identified"])
def test_the_forces_make_the_test_wheel_move_as_the_mistuned_one(test_wheel):
    study, model, target = wheel_study(12), wheel_model(12), planted(12, 5)
    own = planted(12) * (test_wheel == "identified")
    pattern = Pattern(quantity="stiffness", unit="fraction", values=tuple(target))
    study = study.with_project(
        study.project.replace(mistuning=study.project.mistuning.replace(patterns=(pattern,)))
    )
    identification = Identification(modes=measure(model, planted(12), noise=0))
    settings = Imitation(test_wheel=test_wheel, frequencies=9)
    result = solved(study, "imitation", settings, identification=identification).result("imitation")
    peak = np.abs(result.motions[result.peak]).max()
    assert peak == np.abs(result.motions).max()
    for hertz, forces in zip(result.frequencies_hz, result.forces, strict=True):
        imitated = direct_motion(model, own, hertz, forces @ model.amplitude_rows[:, 0])
        assert imitated == pytest.approx(direct_motion(model, target, hertz, model.force), abs=0.02 * peak)
