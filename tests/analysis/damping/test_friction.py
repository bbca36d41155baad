"""The friction damper against integration in time, and on a solved mode against beam theory."""

import numpy as np
import pytest

import bladestudio as bs
from tests import solids


def answer(damper, project=None):
    name = "damper" if project is None else "blade_damper"
    project = (project or bs.Project()).replace(damping_tools=bs.DampingTools(damper=damper))
    return bs.solve(project, [name]).result(name)


def integrated(damper, hertz, loads, cycles=160, steps=200):
    """The largest steady displacement at each frequency and normal load, by central differences."""
    mode, step = damper.mode, 1 / (hertz * steps)
    drag, slip = damper.decrement * mode.frequency_hz * step, damper.friction * loads
    before, now, slider, largest = np.zeros((4, *np.broadcast(hertz, loads).shape))
    for index in range(cycles * steps):
        slider = np.clip(slider + damper.stiffness * mode.motion_ratio * (now - before), -slip, slip)
        force = damper.force * np.sin(2 * np.pi * index / steps) - mode.motion_ratio * slider
        push = force / mode.mass - (2 * np.pi * mode.frequency_hz) ** 2 * now
        before, now = now, (2 * now - (1 - drag) * before + step**2 * push) / (1 + drag)
        if index >= (cycles - 3) * steps:
            largest = np.maximum(largest, np.abs(now))
    return largest


@pytest.mark.parametrize("stiffness", [3e5, 2e6])
def test_the_curves_are_within_three_percent_of_time_integration(stiffness):
    damper = bs.FrictionDamper(decrement=0.05, stiffness=stiffness, normal_load=8)
    result = answer(damper)
    hertz, loads = result.frequencies_hz[:, ::4], result.curve_loads[:, None]
    in_time = integrated(damper, hertz, loads)
    assert result.response[:, ::4] == pytest.approx(in_time, rel=0.03)
    assert result.response.max(axis=1)[:3] == pytest.approx(
        [result.free_peak, result.peak, result.best_peak], rel=1e-4
    )
    assert result.best_peak <= result.peaks.min() < 0.6 * result.free_peak


def test_the_limits_in_closed_form():
    damper = bs.FrictionDamper(decrement=1e-5)
    result = answer(damper)
    # The slider takes all the work: π F X = 4 μN (φ X − μN / k), least at μN φ = π F / 2.
    assert result.best_load == pytest.approx(np.pi / 2 / (0.3 * 0.2), rel=0.005)
    assert result.best_peak == pytest.approx(np.pi / (1e6 * 0.2**2), rel=0.005)
    stuck = answer(damper.replace(normal_load=1e9))
    assert stuck.decrement == 0
    assert "never slips" in stuck.warnings[0]


def test_a_solved_cantilever_gives_its_modal_mass_and_shape():
    project = solids.project(solids.bar(), 0.0, sweep=bs.SweepSettings(to_rpm=0, modes=2))
    nodes = project.geometry.sector.nodes
    middle = (nodes.min(axis=0) + nodes.max(axis=0)) / 2
    mode = bs.SolvedMode(**dict(zip("xyz", middle, strict=True)))
    result = answer(bs.FrictionDamper(mode=mode), project)
    assert result.modal_mass == pytest.approx(solids.DENSITY * np.ptp(nodes, axis=0).prod() / 4, rel=0.01)
    assert result.motion_ratio == pytest.approx(0.3395, rel=0.01)
    with pytest.raises(bs.InputError, match="from the nearest node"):
        answer(bs.FrictionDamper(mode=mode.replace(z=1)), project)
