"""The scales that both renderers share."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bladestudio.presentation.axis import Axis, order_labels

PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")


def value_of(label):
    """`2·10⁹` and `10⁻⁵` are read as a person would."""
    digits, _, power = label.rpartition("·")
    if not set(power) & set("⁰¹²³⁴⁵⁶⁷⁸⁹"):
        return float(label.translate(PLAIN))
    return float(digits.translate(PLAIN) or 1) * 10 ** int(power.translate(PLAIN)[2:])


@given(st.floats(-1, 1), st.floats(0.01, 1), st.integers(-12, 12), st.integers(5, 20))
def test_a_linear_tick_names_its_place(start, width, power, most):
    low, high = start * 10.0**power, (start + width) * 10.0**power
    ticks = Axis("").ticks(low, high, most, "mm")
    assert 2 <= len(ticks) <= most + 1
    assert [value_of(label) for label in ticks.values()] == pytest.approx(
        list(ticks), abs=1e-9 * (high - low)
    )


@given(st.floats(-15, 15), st.floats(0.01, 25), st.integers(5, 20))
def test_a_logarithmic_tick_names_its_place(low, decades, most):
    ticks = Axis("", log=True).ticks(low, low + decades, most, "mm")
    assert 1 <= len(ticks) <= 2 * most
    assert np.log10([value_of(label) for label in ticks.values()]) == pytest.approx(list(ticks), abs=1e-8)


def test_values_are_placed_in_the_unit_that_the_label_names():
    length, heat = Axis("Crack", "crack_length", log=True), Axis("Metal", "temperature")
    assert (length.label("mm"), heat.label("inch")) == ("Crack (mm)", "Metal (°F)")
    assert length.placed([0.01, 0, -1, None], "mm") == pytest.approx([1, *[np.nan] * 3], nan_ok=True)
    assert heat.placed([100], "inch") == pytest.approx([212])
    assert length.reading(1, "mm") == "10 mm"


@pytest.mark.parametrize(
    ("axis", "places", "ends"),
    [
        (Axis(""), [0, 100], (-5, 105)),
        (Axis("", low=0), [50, 100, np.nan], (0, 105)),
        (Axis("", "length", 0.001, 0.002), [7], (1, 2)),
        (Axis(""), [10], (9, 11)),
        (Axis("", low=0, high=0), [], (0, 1)),
        (Axis("", log=True, low=0), [1, 3], (0.9, 3.1)),
    ],
)
def test_an_end_is_as_stated_or_follows_the_data(axis, places, ends):
    assert axis.ends(np.array(places, float), "mm") == pytest.approx(ends)


def test_an_order_is_named_where_it_leaves_the_frame_unless_a_more_important_one_is_there():
    above, beside = order_labels([5, 20, 21, 4], (0, 6000, 0, 1000), (500, 50))
    assert (above, beside) == ({3000: "EO 20"}, {500: "EO 5", 400: "EO 4"})
