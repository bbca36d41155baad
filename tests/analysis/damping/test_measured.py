"""Decrements recovered from synthetic measurements, and the lift curve."""

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.damping.adopting import with_decrement
from bladestudio.analysis.damping.curves import fit_loop, fit_width
from bladestudio.analysis.damping.decay import fit_decay
from bladestudio.analysis.damping.lift import lift_damping
from bladestudio.analysis.response.damping import mode_damping


def ringing(decrement, cycles, per_cycle=40.3):
    turns = np.arange(int(cycles * per_cycle)) / per_cycle
    return np.exp(-decrement * turns) * np.sin(2 * np.pi * turns + 0.4)


def fitted(values, noise=0.0, seed=0, **settings):
    values = values + noise * np.random.default_rng(seed).standard_normal(len(values))
    return fit_decay(bs.Decay(record=bs.DecayRecord(sample_rate_hz=4030, values=values), **settings))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("decrement", "per_cycle"), [(0.002, 8.7), (0.01, 40.3), (0.04, 100.1), (0.2, 600.7)]
)
def test_five_percent_of_noise_costs_under_two_percent(decrement, per_cycle, seed):
    result = fitted(ringing(decrement, 5 / decrement, per_cycle) + 0.3, 0.05, seed)
    assert result.decrement == pytest.approx(decrement, rel=0.02)
    assert abs(result.decrement - decrement) < 4 * result.uncertainty
    assert result.frequency_hz == pytest.approx(4030 / per_cycle, rel=0.005)


@pytest.mark.parametrize(("decrement", "cycles"), [(0.5, 12), (0.05, 8), (0.001, 100), (0.02, 3000)])
def test_a_clean_record_is_exact(decrement, cycles):
    assert fitted(ringing(decrement, cycles)).decrement == pytest.approx(decrement, rel=0.003)


def test_silence_a_drive_and_a_second_blow_are_left_out():
    free, driven = ringing(0.02, 200, 40), ringing(0, 150, 40)
    for before in (np.zeros(3000), driven):
        assert fitted(np.r_[before, free], 0.02).decrement == pytest.approx(0.02, rel=0.02)
    twice = fitted(np.r_[free[:4000], 0.7 * free], 0.01)
    assert twice.decrement == pytest.approx(0.02, rel=0.02)
    assert "second blow" in twice.warnings[0]


def test_either_of_two_modes_can_be_chosen():
    values = ringing(0.02, 300) + 0.5 * ringing(0.008, 901, 40.3 / 3)[:12090]
    assert fitted(values, 0.02, frequency_hz=95).decrement == pytest.approx(0.02, rel=0.02)
    assert fitted(values, 0.02, frequency_hz=310).decrement == pytest.approx(0.008, rel=0.02)


def test_the_decrement_follows_the_amplitude_while_the_frequency_drifts():
    turns = np.arange(16000) / 40
    amplitude = 1 / (3 * np.exp(0.008 * turns) - 2)  # δ = 0.008 + 0.016 × amplitude
    result = fitted(amplitude * np.sin(2 * np.pi * np.cumsum(1 - 0.01 * amplitude) / 40), 0.003)
    assert result.local_decrement == pytest.approx(0.008 + 0.016 * result.local_amplitude, rel=0.08)
    assert "depends on the amplitude" in result.warnings[0]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (ringing(0.05, 3), "too short to fit"),
        (np.random.default_rng(1).standard_normal(5000), "too short to fit"),
        (ringing(0, 100), "decay"),
        (ringing(-0.02, 100), "does not decay"),
    ],
)
def test_a_record_without_a_decay_is_refused(values, message):
    with pytest.raises(bs.InputError, match=message):
        fitted(values)


def curve(hertz, noise=0.0):
    amplitude = 1 / np.abs(1 - (hertz / 400) ** 2 + 0.03j / np.pi * hertz / 400)
    amplitude += noise * amplitude.max() * np.random.default_rng(0).standard_normal(len(hertz))
    return bs.ResonanceCurve(frequency_hz=hertz, amplitude=np.abs(amplitude))


def test_the_width_of_a_resonance():
    clean = fit_width(curve(np.linspace(380, 420, 161)))
    assert (clean.decrement, clean.width_decrement) == pytest.approx((0.03, 0.03), rel=0.005)
    assert fit_width(curve(np.linspace(390, 410, 2001), 0.05)).decrement == pytest.approx(0.03, rel=0.02)
    with pytest.raises(bs.InputError, match="Sweep wider"):
        fit_width(curve(np.linspace(380, 401, 50)))
    with pytest.raises(bs.InputError, match="finer steps"):
        fit_width(curve(np.linspace(300, 500, 41)))


@pytest.mark.parametrize("start", [0, 1, 2.5, 4.4])
@pytest.mark.parametrize("cycles", [1, 1.3, 4.6])
def test_an_ellipse_gives_pi_times_the_loss_factor(cycles, start):
    phase = start + 2 * np.pi * np.arange(int(400 * cycles)) / 400
    loop = bs.HysteresisLoop(
        displacement=2 + 1e-3 * np.sin(phase), force=70 * (np.sin(phase) + 0.04 * np.cos(phase))
    )
    assert fit_loop(loop).decrement == pytest.approx(0.04 * np.pi, rel=0.005)


def test_a_pointed_loop_after_its_first_loading_and_an_open_one():
    x = np.r_[np.linspace(0, 1, 20), np.linspace(1, -1, 41), np.linspace(-1, 1, 41)]
    force = x + 0.05 * (1 - np.abs(x)) * np.repeat([0, -1, 1], [20, 41, 41])
    assert fit_loop(bs.HysteresisLoop(displacement=x, force=force)).decrement == pytest.approx(0.1)
    with pytest.raises(bs.InputError, match="not closed"):
        fit_loop(bs.HysteresisLoop(displacement=x[20:70], force=force[20:70]))


def test_the_flow_damps_below_stall_and_feeds_above():
    rows = ((0, 0), (4, 0.4), (8, 0.8), (12, 1.0), (16, 0.7))
    flow = {"gas_density": 1.2, "velocity": 200, "chord": 0.04, "line_mass": 0.5, "frequency_hz": 100}
    lift = bs.LiftCurve(
        points=[bs.LiftPoint(incidence_deg=a, lift=c) for a, c in rows], incidence_deg=3, **flow
    )
    # The work of the force in a cycle at 1 µm, over twice the energy.
    speed = 2 * np.pi * 100 * 1e-6 * np.sin(np.linspace(0, 2 * np.pi, 100, endpoint=False))
    force = 0.5 * 1.2 * 200**2 * 0.04 * 0.1 * (3 - np.degrees(speed / 200))
    assert lift_damping(lift).decrement == pytest.approx(
        -np.mean(force * speed) / 100 / (0.5 * speed.max() ** 2)
    )
    assert lift_damping(lift).warnings == ()
    assert "Risk of stall flutter" in lift_damping(lift.replace(incidence_deg=11)).warnings[0]
    stalled = lift_damping(lift.replace(incidence_deg=14))
    assert stalled.decrement < 0
    assert stalled.warnings[0].startswith("Stall flutter")
    with pytest.raises(bs.InputError, match="outside the lift curve"):
        lift_damping(lift.replace(incidence_deg=20))


def test_a_value_keeps_the_measure_and_the_other_parts():
    damping = bs.Damping(families=(bs.FamilyDamping(measure="q_factor", material=500, structural=250),))
    changed = with_decrement(damping, "1F", "material", 0.02)
    assert mode_damping(changed, "1F", 0, 8) == pytest.approx(0.02 / (2 * np.pi) + 1 / 500, rel=1e-3)
    assert mode_damping(changed, "1T", 0, 8) == mode_damping(damping, "1T", 0, 8)
    assert len(with_decrement(changed, " 1f", "structural", 0.01).families) == 2
