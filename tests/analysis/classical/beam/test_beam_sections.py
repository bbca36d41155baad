"""Section properties against closed forms, and the messages for impossible stations."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.analysis.classical.beam.section import section_properties
from bladestudio.analysis.classical.beam.stations import blade_sections
from bladestudio.geometry.blade.airfoils import airfoil_sides
from bladestudio.model.wheel import ImportedBlade, SectionCurves
from tests.analysis.classical.beam.blades import STEEL, answer, bladed

STATION = {
    "radius": 0.1,
    "area": 4e-5,
    "flap_inertia": 1.3e-11,
    "edge_inertia": 1.3e-9,
    "torsion_constant": 5e-11,
}


@settings(max_examples=10, deadline=None)
@given(st.floats(0.01, 1), st.floats(-90, 90))
def test_a_rectangle_has_saint_venants_torsion_constant(ratio, stagger):
    a, b, odd = 0.02, 0.02 * ratio, np.arange(1, 99, 2)
    section = {"thickness": b, "stagger_deg": stagger, "lean": 0.001}
    s = blade_sections(bladed(root=section, tip=section).geometry.blade)[1]
    exact = a * b**3 / 3 * (1 - 192 * ratio / np.pi**5 * (np.tanh(odd * np.pi / 2 / ratio) / odd**5).sum())
    assert s.torsion_constant == pytest.approx(exact, rel=2e-3, abs=0)
    found = [s.area[0], s.flap_inertia[0], s.edge_inertia[0], s.centroid_y[0]]
    assert found == pytest.approx([a * b, a * b**3 / 12, b * a**3 / 12, 0.001], rel=1e-6, abs=0)
    assert np.degrees(s.setting) == pytest.approx(stagger, abs=1e-6)


def test_a_thin_arc_has_its_shear_centre_behind_its_back():
    half, angles = 0.8, np.linspace(-0.8, 0.8, 33)
    radii = np.linspace(0.995, 1.005, 5)[:, None]
    s = section_properties(np.stack([radii * np.cos(angles), radii * np.sin(angles)], axis=-1))
    sin, cos = np.sin(half), np.cos(half)
    assert s.centroid_y + s.shear_normal == pytest.approx(
        2 * (sin - half * cos) / (half - sin * cos), rel=1e-3
    )
    warping = 2 * 0.01 / 3 * (half**3 - 6 * (sin - half * cos) ** 2 / (half - sin * cos))
    assert s.warping_constant == pytest.approx(warping, rel=0.03)


def test_sections_imported_on_cones_give_the_tables_blade():
    sides, curves = airfoil_sides("naca65", 0.02, 0.002, 0.5), []
    for radius in (0.1, 0.2, 0.3):
        low, high = (np.column_stack([radius + 0.3 * (z - 0.01), y, z]) for z, y in sides.transpose(0, 2, 1))
        curves.append(SectionCurves(suction=high, pressure=low))
    camber = {"camber_deg": np.degrees(0.5)}
    table = blade_sections(bladed("naca65", camber, camber).geometry.blade)[1]
    imported = blade_sections(ImportedBlade(sections=tuple(curves)))[1]
    for name in ("area", "flap_inertia", "edge_inertia", "torsion_constant"):
        assert getattr(imported, name) == pytest.approx(getattr(table, name)[0], rel=5e-3, abs=0)


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ({}, "station 2 repeats"),
        ({"radius": 0.05}, "sort them"),
        ({"radius": 0.2, "area": 0}, "row 2, area"),
        ({"radius": 0.2, "flap_inertia": -1e-11}, "row 2, flap inertia"),
        ({"radius": 0.2, "area": 40}, "check their units"),
        ({"radius": 0.2, "torsion_constant": 50}, "cannot exceed"),
    ],
)
def test_impossible_stations_are_named(second, words):
    with pytest.raises(bs.InputError, match=f"(?i){words}"):
        bs.BeamSettings.checked({"stations": [STATION, STATION | second]})


def test_what_is_missing_or_beyond_beam_theory_is_said():
    with pytest.raises(bs.InputError, match="two stations"):
        answer(bs.Project(blade_part=STEEL, beam=bs.BeamSettings(stations=(STATION,))))
    with pytest.raises(bs.InputError, match="needs its stiffness"):
        answer(bladed(root=None).replace(beam=bs.BeamSettings(root="elastic")))
    with pytest.raises(bs.InputError, match="would leave nothing"):
        answer(bladed(thickness_tolerance=0.003))
    assert not answer(bladed()).warnings
    assert "too stubby" in answer(bladed(span=0.04)).warnings[0]
    assert "no Young's modulus" in answer(bladed(tip_temperature_c=600)).warnings[0]
    assert "off the radial line" in answer(bladed(tip={"lean": 0.05})).warnings[0]
    assert "the spin bends" in answer(bladed(tip={"lean": 0.014}, top_rpm=6000)).warnings[0]
