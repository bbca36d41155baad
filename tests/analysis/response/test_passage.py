import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

import bladestudio as bs
from bladestudio.analysis.modes.shapes import diameter_frequencies
from tests.forced import damped, pushed, responding

RATIO, ORDER = 0.002, 9


@pytest.fixture(scope="module")
def study(disk):
    source = pushed(ORDER, (0.14, 0.05, 0.03), law=bs.SpeedLaw(reference_rpm=5000))
    return responding(disk, [source], damped(RATIO))


@pytest.mark.parametrize("acceleration", [3000, -3000, 600])
def test_equals_time_integration_of_the_modal_equation(study, acceleration):
    sweep, response = study.result("modes"), study.result("response")
    peak = min(response.peaks, key=lambda each: each.speed_rpm)
    row, found = peak.resonance, bs.passage(response, peak, acceleration)
    speeds = row.speed_rpm * np.linspace(0.6, 1.4, 9)
    hertz = [diameter_frequencies(sweep, row.nodal_diameter, speed)[row.mode - 1] for speed in speeds]
    natural = CubicSpline(speeds, 2 * np.pi * np.array(hertz))

    def force(time):
        """Complex, so that the size of the answer is its envelope."""
        turned = np.pi / 30 * (row.speed_rpm * time + acceleration * time**2 / 2)
        return (1 + acceleration * time / row.speed_rpm) ** 2 * np.exp(1j * ORDER * turned)

    def slopes(time, state):
        omega = natural(row.speed_rpm + acceleration * time)
        return [state[1], force(time) - 2 * RATIO * omega * state[1] - omega**2 * state[0]]

    start, times = found.time_s[0], found.time_s[found.time_s < -found.time_s[0] / 2]
    omega, drive = natural(found.speeds_rpm[0]), ORDER * found.speeds_rpm[0] * np.pi / 30
    first = force(start) / (omega**2 - drive**2 + 2j * RATIO * omega * drive)
    direct = solve_ivp(
        slopes, (start, times[-1]), [first, 1j * drive * first], "DOP853", times, rtol=1e-6, atol=1e-14
    )
    exact = np.abs(direct.y[0]) * 2 * RATIO * natural(row.speed_rpm) ** 2 * peak.amplitude
    assert found.amplitude[: len(times)] == pytest.approx(exact, abs=0.003 * exact.max())
    assert found.peak_amplitude < 0.8 * peak.amplitude
    assert (found.peak_rpm - peak.speed_rpm) * acceleration > 0
    turns = (found.speeds_rpm[-1] ** 2 - found.speeds_rpm[0] ** 2) / (120 * acceleration)
    assert found.cycles.sum() == pytest.approx(ORDER * turns, rel=1e-4)


def test_tends_to_the_steady_peak_as_it_slows(study):
    response = study.result("response")
    for peak in response.peaks:
        passes = [bs.passage(response, peak, rate) for rate in (1e4, 1e3, 100, 10, 1e-4)]
        heights = [each.peak_amplitude / peak.amplitude for each in passes]
        assert heights[:4] == sorted(heights[:4])
        assert heights[-1] == pytest.approx(1, abs=1e-3)
        assert passes[-1].peak_rpm == pytest.approx(peak.speed_rpm, rel=1e-4)
        assert passes[-1].cycles.sum() > 1e8
        assert passes[-1].amplitude == pytest.approx(passes[-1].steady, rel=2e-3)


def test_refuses_no_acceleration_and_a_near_miss(study, disk):
    response = study.result("response")
    with pytest.raises(bs.InputError, match="must not be 0"):
        bs.passage(response, response.peaks[0], 0)
    speed = min(peak.speed_rpm for peak in response.peaks)
    short = disk.project.replace(sweep=disk.project.sweep.replace(to_rpm=0.98 * speed))
    band = bs.Band(low_rpm=0.5 * speed, high_rpm=0.97 * speed)
    sources = study.project.operation.sources
    missed = responding(bs.Study(short), sources, damped(RATIO), [band]).result("response")
    (peak,) = missed.peaks
    held = bs.order_motion(study.result("modes"), response, ORDER, band.high_rpm)
    assert peak.speed_rpm == pytest.approx(band.high_rpm)
    assert peak.amplitude == pytest.approx(np.linalg.norm(held, axis=1).max(), rel=0.01)
    with pytest.raises(bs.InputError, match="near miss"):
        bs.passage(missed, peak, 100)
