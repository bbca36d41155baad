"""Growth under blocks and at one stress, against simulations that share nothing with the product."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

import bladestudio as bs
from bladestudio.analysis.crack import blocks
from bladestudio.analysis.crack.factors import geometry_factor
from bladestudio.analysis.crack.findings import life_sentence
from bladestudio.model.crack import CrackLevel, CrackLife, GrowthDelay, GrowthLaw
from bladestudio.model.crack_shapes import BladeCrack, EdgeCrack, FactorPoint, SurfaceCrack, TabledCrack
from bladestudio.presentation.context import Context

STEEL = GrowthLaw.steel("15Kh12N2VMF")
B, N, THRESHOLD = 4.585e-11, 4.569, 6.16


def k_unit(c):
    """MPa√m for 1 MPa, of the rotor's leading edge; c in mm."""
    y = 1.676869 + c * (-0.435731 + c * (0.0819338 + c * (-0.00651581 + c * 0.000188584)))
    return y * math.sqrt(c / 1000)


def solved(name="crack_life", block=(), hertz=None, **fields):
    levels = [CrackLevel(stress=1e6 * stress, cycles=cycles, frequency_hz=hertz) for stress, cycles in block]
    return bs.solve(bs.Project(crack=CrackLife(**{"law": STEEL, "levels": levels, **fields})), [name]).result(
        name
    )


def table(*rows, **fields):
    return TabledCrack(points=[FactorPoint(length=c / 1e3, factor=y) for c, y in rows], **fields)


def cycle_by_cycle(block, c, rate, delay):
    cycles, overload, waited = 0, 0, 0.0
    while True:
        for stress, count in block:
            for _ in range(count):
                cycles += 1
                k = stress * k_unit(c)
                combined = k * stress / overload if delay and stress < overload else None
                if (combined or k) <= THRESHOLD:
                    continue
                if combined and (waited := waited + 1 / (delay * combined**-7.893)) < 1:
                    continue
                c, overload, waited = c + rate * k**N, stress, 0.0
                if c >= 15:
                    return cycles


@pytest.mark.parametrize(
    ("block", "start", "faster", "delay"),
    [
        ([(390, 500), (260, 10_000)], 4.0, 1, 3.103e11),
        ([(250, 5), (150, 100)], 1.0, 100, 3.103e8),
        ([(150, 100), (250, 5)], 1.0, 100, None),
        ([(170, 40), (300, 3), (120, 60), (220, 25), (0, 5), (190, 30)], 0.5, 60, 1e9),
    ],
)
def test_blocks_against_every_cycle(block, start, faster, delay):
    law = STEEL.replace(coefficient=faster * STEEL.coefficient)
    retarded = GrowthDelay(coefficient=delay) if delay else GrowthDelay(counted=False)
    life = solved(block=block, law=law, initial_length=start / 1e3, delay=retarded).growth.life_cycles
    assert life == pytest.approx(cycle_by_cycle(block, start, faster * B, delay), rel=0.005)


@given(
    st.lists(st.tuples(st.floats(0, 260), st.floats(10, 1e5)), min_size=1, max_size=3),
    st.floats(160, 300),
    st.booleans(),
)
def test_jumps_over_blocks_change_nothing(others, highest, counted):
    block, delay = [*others, (highest, 4000)], GrowthDelay(counted=counted)
    path = blocks.Path(STEEL, BladeCrack(), 1e-3, 2.5e-3)
    stated = [(1e6 * stress, cycles) for stress, cycles in block]
    trace = blocks.grow(path, stated, delay)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(blocks, "_FEWEST_JUMPED", math.inf)
        stepped = blocks.grow(path, stated, delay)
    assert trace.cycles[-1] == pytest.approx(stepped.cycles[-1], rel=1e-3, abs=sum(n for _, n in block))
    assert (np.diff(trace.cycles) >= -1e-6).all()


def test_millions_of_blocks_against_the_integral_over_their_mean_rate():
    """The low level starts to grow on the way, and then does nearly all the damage."""
    onset = brentq(lambda c: 100 * k_unit(c) - THRESHOLD, 1, 15)

    def per_length(c):
        return 2001 / (B * k_unit(c) ** N * (160**N + 2000 * 100**N * (c > onset)))

    result = solved(block=[(160, 1), (100, 2000)], hertz=500)
    growth = result.without_delay
    assert growth.life_blocks > 2e6
    assert growth.life_cycles == pytest.approx(quad(per_length, 1, 15, points=[onset])[0], rel=2e-4)
    assert growth.life_hours == pytest.approx(growth.life_cycles / 500 / 3600)
    assert result.growth.life_cycles > 1.2 * growth.life_cycles
    assert len(result.growth.cycles) < 2200


def test_splitting_a_level_changes_nothing():
    whole = solved(block=[(250, 5000), (150, 100_000)]).growth
    split = solved(block=[(250, 2000), (250, 3000), *[(150, 20_000)] * 5]).growth
    assert split.life_cycles == pytest.approx(whole.life_cycles, rel=1e-6)


@pytest.mark.parametrize("cycles", [None, 1e-3, 1, 1e18])
def test_one_level_is_the_integral_whatever_its_block(cycles):
    def spent(end):
        return quad(lambda c: 1 / (B * (200 * k_unit(c)) ** N), 1, end)[0]

    growth = solved(block=[(200, cycles)], safety_factor=4).growth
    assert growth.life_cycles == pytest.approx(spent(15), rel=2e-4)
    assert growth.inspection_cycles == pytest.approx(spent(1e3 * growth.inspection_length), rel=2e-4)
    assert growth.inspection_cycles == pytest.approx(growth.life_cycles / 4)
    assert np.interp(5e-3, growth.lengths, growth.cycles) == pytest.approx(spent(5), rel=1e-3)
    assert growth.life_hours is None


def test_hours_count_each_level_at_its_own_frequency():
    levels = (
        CrackLevel(stress=0, duration=7200, frequency_hz=1),
        CrackLevel(stress=200e6, cycles=1e12, frequency_hz=800),
    )
    growth, moving = solved(levels=levels).growth, solved(block=[(200, None)]).growth.life_cycles
    assert growth.life_hours == pytest.approx(2 + moving / 800 / 3600)


def test_a_crack_that_never_grows_has_no_number():
    result = solved(block=[(140, 1e4), (100, 1e6)])
    assert (result.growth.fate, result.growth.life_cycles, result.growth.inspection_cycles) == (
        "never grows",
        None,
        None,
    )
    assert "never grows" in life_sentence(result, Context(bs.Project(), {}, "mm"))
    assert "% more stress" in result.warnings[0]


def test_a_crack_stops_where_k_falls_to_the_threshold():
    shape = table((1, 2), (2, 2), (4, 0.4), (8, 2))
    stop = brentq(lambda c: 120 * (2 - 0.8 * (c - 2)) * math.sqrt(c / 1e3) - THRESHOLD, 2, 4)
    for block in ([(120, 10), (110, 3000)], [(120, 1e12)]):
        growth = solved(block=block, shape=shape).growth
        assert (growth.fate, growth.life_cycles) == ("stops", None)
        assert growth.lengths[-1] == pytest.approx(stop / 1e3, rel=1e-5)
    assert solved("crack_curves", shape=shape, stress=120e6).locations[0].fate == "stops"


def test_the_harmless_crack_and_the_family():
    result = solved("crack_curves", stress=120e6, initial_length=4e-3)
    own, back, _ = result.locations
    assert 1e3 * own.harmless_length == pytest.approx(
        brentq(lambda c: 120 * k_unit(c) - THRESHOLD, 0.1, 15), 1e-5
    )
    assert back.name == "Rotor, back"
    assert back.harmless_length > own.harmless_length
    for curve in result.family:
        start, stress = 1e3 * curve.initial_length, curve.stresses[5] / 1e6
        assert curve.stresses[0] / 1e6 == pytest.approx(THRESHOLD / k_unit(start))
        assert curve.cycles[5] * B * stress**N == pytest.approx(quad(lambda c: k_unit(c) ** -N, start, 15)[0])
    assert solved("crack_curves", stress=500e6).locations[0].harmless_length is None
    assert "no crack" in solved("crack_curves", stress=10e6).locations[0].note


def test_constants_for_the_range_of_k_and_for_other_units():
    block, ksi = [(250, 5000), (150, 1e5)], 1.0988434e6
    other = GrowthLaw(
        coefficient=1e-3 * B * (ksi / 2e6) ** N,
        reference=ksi,
        exponent=N,
        threshold=2e6 * THRESHOLD,
        basis="range",
    )
    assert solved(block=block, law=other).growth.life_cycles == pytest.approx(20846957, rel=1e-5)


def test_a_constant_factor_gives_the_closed_form():
    shape = table((0.5, 1.12), (20, 1.12), root_pi=True)
    rate = 1e-3 * B * (200 * 1.12 * math.sqrt(math.pi)) ** N
    exact = (0.02 ** (1 - N / 2) - 0.001 ** (1 - N / 2)) / (1 - N / 2) / rate
    assert solved("crack_curves", shape=shape, stress=200e6).locations[0].cycles == pytest.approx(exact)


@pytest.mark.parametrize(
    ("loading", "exact"),
    [
        ("tension", (1.1892, 1.3673, 1.6599, 2.1114, 2.8246, 4.0333)),
        ("bending", (1.0472, 1.0553, 1.1241, 1.2606, 1.4972, 1.9140)),
    ],
)
def test_the_edge_crack_against_the_solution_of_its_integral_equation(loading, exact):
    """At 0.1 to 0.6 of the width."""
    found = geometry_factor(EdgeCrack(width=0.05, loading=loading), 0.005 * np.arange(1, 7))
    assert found / math.sqrt(math.pi) == pytest.approx(exact, rel=0.005)


def test_the_surface_crack_at_its_limits():
    """A small half circle has 0.73 at the surface; a long one nears the edge crack over its ellipse."""
    small = SurfaceCrack(thickness=1, width=10)
    assert geometry_factor(small, 1e-4) / math.sqrt(math.pi) == pytest.approx(0.73, rel=0.005)
    assert geometry_factor(small.replace(aspect=0.2), 1e-4) / math.sqrt(math.pi) == pytest.approx(
        1.12 / 1.0505, 0.01
    )
    bent = small.replace(loading="bending")
    assert geometry_factor(bent, 1e-4) == pytest.approx(geometry_factor(small, 1e-4), rel=1e-3)
    assert geometry_factor(bent, 0.5) < 0.8 * geometry_factor(small, 0.5)


@pytest.mark.parametrize("place", BladeCrack.model_fields["place"].annotation.__args__)
def test_every_polynomial_is_sound_within_its_range_and_refused_outside(place):
    factors = geometry_factor(BladeCrack(place=place), np.linspace(1e-4, 15e-3, 50))
    assert 0.5 < factors.min() < factors.max() < 1.7
    with pytest.raises(bs.InputError, match="extrapolated"):
        geometry_factor(BladeCrack(place=place), 0.0151)


def test_delay_outside_its_tests_is_flagged():
    assert not any("Delay" in text for text in solved(block=[(250, 5000), (150, 1e5)]).warnings)
    (text,) = [
        w
        for w in solved(block=[(250, 50), (150, 1e5)], law=GrowthLaw.steel("20Kh13")).warnings
        if "Delay" in w
    ]
    assert "in 15Kh12N2VMF and after 5000 cycles" in text
    assert "only 0.5 blocks" in solved(block=[(0, 1e9), (200, 1e9)]).warnings[0]
    assert "faster than the law was tested" in solved(block=[(390, None)], initial_length=4e-3).warnings[0]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"initial_length": 4e-3, "final_length": 2e-3}, "final crack must be longer"),
        ({"final_length": 0.02}, "final crack, 20 mm, lies outside 0.1 to 15 mm"),
        ({"initial_length": 5e-5}, "crack now, 0.05 mm, lies outside"),
        ({"initial_length": 0.015}, "no life is left"),
        ({"law": None}, "no growth law"),
        ({"levels": []}, "no duty"),
        ({"levels": [{"cycles": 5}]}, "row 1: the level has no stress"),
        ({"levels": [{"stress": 1e8, "duration": 5}]}, "needs the frequency"),
        ({"levels": [{"stress": 1e8, "order": 5, "mode": 1}]}, "resonance gives the stress"),
        ({"levels": [{"stress": 1e8, "cycles": 5}, {"stress": 1e8}]}, "row 2: the level has no length"),
        ({"levels": [{"order": 5, "mode": 1}]}, "crack_resonance"),
        ({"shape": {"kind": "table"}}, "at least two rows"),
        (
            {"shape": {"kind": "table", "points": [{"length": 1e-3, "factor": 1}] * 2}},
            "larger than that of row 1",
        ),
    ],
)
def test_bad_input_is_named(fields, message):
    with pytest.raises(bs.InputError, match=message):
        crack = CrackLife.checked({"law": STEEL, "levels": [{"stress": 2e8}], **fields})
        bs.solve(bs.Project(crack=crack), ["crack_life"])
