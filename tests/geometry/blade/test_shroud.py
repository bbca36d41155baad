"""The mesh of a shroud."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.analysis.structure.solid import quadrature_of
from bladestudio.core.vectors import angle_of, radius_of, turned
from bladestudio.geometry.blade.shroud import fitted_shroud, shroud_outline
from bladestudio.geometry.mesher import build_mesh
from bladestudio.geometry.presets import starter_wheel
from bladestudio.geometry.shell.mesher import build_shell_mesh
from bladestudio.model.shroud import Shroud

ROOT, TIP, CHORD, THICKNESS = 0.1, 0.16, 0.02, 0.002


def plates(blades=24, stagger=0.0, **shroud):
    sections = [
        bs.Section(radius=r, chord=CHORD, thickness=THICKNESS, stagger_deg=stagger) for r in (ROOT, TIP)
    ]
    return bs.Wheel(
        blade_count=blades,
        blade=bs.SectionBlade(airfoil="rectangle", sections=sections),
        shroud=Shroud(**{"thickness": 0.003, "width": 0.026, "contact": "bonded"} | shroud),
    )


@settings(max_examples=12, deadline=None)
@given(
    blades=st.integers(12, 30),
    stagger=st.floats(-45, 45),
    skew=st.floats(-15, 15),
    span=st.just(100) | st.floats(30, 90),
    thickness=st.floats(0.001, 0.005),
)
def test_volume_and_faces_against_closed_form(blades, stagger, skew, span, thickness):
    wheel = plates(blades, stagger, contact_angle_deg=stagger + skew, span_percent=span, thickness=thickness)
    mesh, inner = build_mesh(wheel, "draft"), ROOT + span / 100 * (TIP - ROOT - thickness)
    ring = np.pi * ((inner + thickness) ** 2 - inner**2) * 0.026
    # A cylinder cuts the blade lower than a plane does, by the mean of y² / 2r.
    sag = ((CHORD * np.sin(np.radians(stagger))) ** 2 + THICKNESS**2) / 24 / inner
    airfoil = CHORD * THICKNESS * (TIP - ROOT - thickness - sag * (span == 100))
    assert quadrature_of(mesh).volumes.sum() == pytest.approx(ring / blades + airfoil, rel=2e-4)
    low = mesh.nodes[mesh.low_face]
    assert turned(low, 2 * np.pi / blades) == pytest.approx(mesh.nodes[mesh.high_face], abs=1e-12)
    slope = np.polyfit(low[:, 2], (inner + thickness / 2) * angle_of(low), 1)[0]
    assert np.degrees(np.arctan(slope)) == pytest.approx(stagger + skew, abs=1e-6)
    corners = [(low[:, 2].min(), radius_of(low).min()), (low[:, 2].max(), radius_of(low).max())]
    assert shroud_outline(wheel, wheel.shroud)[[0, 2]] == pytest.approx(np.array(corners), abs=1e-6)


def test_a_platform_may_be_flush_with_the_edges_of_a_plate():
    assert np.ptp(build_mesh(plates(width=CHORD), "draft").nodes[:, 2]) == pytest.approx(CHORD)


def test_a_fitted_shroud_goes_on_a_wheel_with_a_fillet_and_leaves_its_disk_alone():
    wheel = starter_wheel().replace(fillet_radius=0.001)
    plain, shrouded = (
        build_mesh(wheel.replace(shroud=each), "draft") for each in (None, fitted_shroud(wheel))
    )
    assert np.array_equal(*(mesh.nodes[mesh.elements[~mesh.in_blade]] for mesh in (plain, shrouded)))
    assert radius_of(shrouded.nodes).max() == pytest.approx(wheel.blade.sections[-1].radius)


@pytest.mark.parametrize(
    ("shroud", "message"),
    [
        ({"width": 0.015}, "Shroud width: 15 mm does not cover the blade.*at least 20.8"),
        ({"contact_angle_deg": 75}, "would cut the blade. Use an angle from -6.° to 6.°"),
        ({"thickness": 0.04}, "Shroud thickness"),
        ({"span_percent": 99.5}, "only a sliver"),
    ],
)
def test_a_shroud_that_does_not_fit_is_refused(shroud, message):
    with pytest.raises(bs.InputError, match=message):
        build_mesh(plates(**shroud), "draft")


def test_a_shroud_in_the_fillet_a_degenerate_angle_and_shells_are_refused():
    with pytest.raises(bs.InputError, match="runs into the blade's root or its fillet"):
        build_mesh(plates(span_percent=10).replace(fillet_radius=0.008), "draft")
    with pytest.raises(bs.InputError, match=r"Contact angle.*within ±80°"):
        plates().shroud.replace(contact_angle_deg=90)
    with pytest.raises(bs.InputError, match="shell model has no shroud"):
        build_shell_mesh(plates(), "draft")
