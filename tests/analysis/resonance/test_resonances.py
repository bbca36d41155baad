import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.analysis.modes.crossings import roots
from bladestudio.analysis.modes.interference import excited_diameter, signed_diameter, zigzag
from bladestudio.analysis.modes.shapes import wave_direction
from bladestudio.analysis.resonance.finding import resonance_finding
from bladestudio.analysis.resonance.pages import PAGES
from bladestudio.presentation.context import Context
from tests import solids
from tests.released.record import EXAMPLES


@pytest.fixture(scope="module")
def study():
    sweep = bs.SweepSettings(to_rpm=12000, speed_count=3, modes=4)
    return bs.solve(solids.project(solids.annulus(7, thickness=0.002), sweep=sweep), ["modes"])


def resonances(study, orders, bands=(), margin=10):
    operation = bs.Operation(
        sources=[bs.Source(name=f"Source {order}", count=order) for order in orders],
        bands=[bs.Band(name=f"{low:.0f}", low_rpm=low, high_rpm=high) for low, high in bands],
        required_margin_percent=margin,
    )
    edited = study.with_project(study.project.replace(operation=operation))
    return bs.solve(edited, ["resonances"]).result("resonances")


@given(st.integers(1, 400), st.integers(2, 120))
def test_an_order_does_work_only_on_its_own_wave(order, blades):
    angles = 2 * np.pi * np.arange(blades) / blades
    work = np.abs(np.fft.fft(np.exp(1j * order * angles))) > 1e-6
    diameter, wave = excited_diameter(order, blades), wave_direction(signed_diameter(order, blades), blades)
    assert np.flatnonzero(work).tolist() == [blades - diameter if wave == "forward" else diameter]
    assert (wave == "standing") == (diameter in (0, blades / 2))


def test_zigzag():
    orders, diameters, hertz = zigzag(5, 600, 65)
    assert (orders.tolist(), diameters.tolist()) == (list(range(8)), [0, 1, 2, 2, 1, 0, 1, 2])
    assert hertz == pytest.approx(10 * orders)


def test_crossing_speeds_hold_in_a_plain_solve_at_that_very_speed(study):
    rows = resonances(study, [5, 14]).resonances
    assert {(row.order, row.nodal_diameter) for row in rows} == {(5, 2), (14, 0)}
    plain = study.project.replace(sweep=study.project.sweep.replace(method="plain"))
    for row in rows:
        hertz = bs.natural_frequencies(plain, [row.speed_rpm]).frequencies_hz[
            row.nodal_diameter, 0, row.mode - 1
        ]
        assert hertz == pytest.approx(row.order * row.speed_rpm / 60, rel=1e-4)


@given(st.integers(1, 60))
def test_every_crossing_of_a_dense_scan_is_listed(study, order):
    sweep, speeds = study.result("modes"), np.linspace(0, 12000, 101)
    gaps = np.array(
        [bs.frequencies_at(sweep, s)[excited_diameter(order, 7)] - order * s / 60 for s in speeds]
    )
    assert len(resonances(study, [order]).resonances) == (gaps[1:] * gaps[:-1] < 0).sum()


def test_a_dip_between_two_grid_points_gives_both_crossings():
    speeds = np.linspace(0, 10, 11)

    def gap(speed):
        return (speed - 4.3) * (speed - 4.5)

    assert roots(gap, speeds, gap(speeds)) == pytest.approx([4.3, 4.5])


def test_margins_and_verdicts(study):
    (free,) = resonances(study, [5]).resonances
    speed = free.speed_rpm
    assert (free.verdict, free.speed_margin_percent) == ("no band", None)
    (inside,) = resonances(study, [5], [(0.99 * speed, 1.01 * speed)]).resonances
    assert (inside.verdict, inside.speed_margin_percent, inside.frequency_margin_percent) == ("in band", 0, 0)
    bands = [(0.3 * speed, 0.4 * speed), (speed / 0.92, 1.3 * speed)]
    (near,) = resonances(study, [5], bands).resonances
    hertz = bs.frequencies_at(study.result("modes"), speed / 0.92)[2, 0]
    assert (near.verdict, near.band) == ("margin too small", f"{speed / 0.92:.0f}")
    assert near.speed_margin_percent == pytest.approx(8)
    assert near.frequency_margin_percent == pytest.approx(100 * (1 - hertz / (5 * speed / 0.92 / 60)))
    clear = resonances(study, [5], bands, margin=5)
    assert [row.verdict for row in clear.resonances] == ["clear"]
    assert resonance_finding(clear).sentence.startswith("Every resonance is clear")
    assert resonance_finding(clear).grade == "met"


def test_a_mode_that_runs_close_without_crossing_is_a_near_miss(study):
    excess = 100 * (bs.frequencies_at(study.result("modes"), 8000)[1, 0] / (8000 / 60) - 1)
    assert 0 < excess < 95
    (row,) = resonances(study, [1], [(7000, 8000)], margin=excess + 1).resonances
    assert (row.crossing, row.verdict, row.speed_rpm) == (False, "margin too small", 8000)
    assert row.frequency_margin_percent == pytest.approx(excess)


@pytest.mark.parametrize(
    ("order", "band", "cure"), [(1, (11000, 11500), "Widen the sweep"), (700, (9000, 10000), "more modes")]
)
def test_an_incomplete_search_is_never_called_clear(study, order, band, cure):
    result = resonances(study, [order], [band])
    assert not result.complete
    assert cure in " ".join(result.warnings)
    assert "clear" not in resonance_finding(result).sentence and resonance_finding(result).grade != "met"


@pytest.mark.parametrize(
    ("contact", "text"), [("hinge", "Order 6 excites nodal diameter 6."), ("free", "Order 6")]
)
def test_orders_name_their_diameter_wherever_a_shroud_couples_the_blades(contact, text):
    project = bs.load_study(EXAMPLES["shrouded-ring"]).project
    wheel = project.geometry.replace(shroud=project.geometry.shroud.replace(contact=contact))
    note = PAGES[0].steps[0].controls[-1]
    assert note.text(Context(project.replace(geometry=wheel), {}, "mm")) == text
