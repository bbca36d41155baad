"""Changed dimensions against the volumes and the tables that they must give."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladestudio.analysis.design.dimensions import with_changes
from bladestudio.analysis.design.meshes import Mesher
from bladestudio.analysis.structure.solid import quadrature_of
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import radius_of
from bladestudio.geometry.blade.airfoils import airfoil_sides, centroid
from bladestudio.geometry.blade.shroud import fitted_shroud
from bladestudio.geometry.mesher import build_mesh
from bladestudio.geometry.presets import starter_wheel
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.wheel import ImportedBlade, SectionCurves
from tests.analysis.design.plates import plate

VOLUME = 0.08 * 0.04 * 0.003


def volume(project):
    return quadrature_of(build_mesh(project.geometry, "draft")).volumes.sum()


def curves(section, cone=None):
    """The section as a file would give it: flat, or wrapped on a cone of this slope."""
    sides = airfoil_sides("naca65", section.chord, section.thickness, np.radians(section.camber_deg))
    places = ((sides - centroid(sides)) @ [1, 1j] * np.exp(1j * np.radians(section.stagger_deg)))[:, ::5]
    x, y, z = np.full(places.shape, section.radius), places.imag, places.real
    if cone is not None:
        x, y = (x + cone * z) * np.array([np.cos(y / x), np.sin(y / x)])
    suction, pressure = np.stack([x, y, z], axis=-1)
    return SectionCurves(suction=suction, pressure=pressure)


def imported(wheel, cone=None):
    return wheel.replace(blade=ImportedBlade(sections=[curves(each, cone) for each in wheel.blade.sections]))


@pytest.mark.parametrize(
    ("changes", "ratio"),
    [
        ({"thickness": 10, "chord": -20}, 0.88),
        ({"root thickness": 10, "mid thickness": 10, "tip thickness": 10}, 1.1),
        ({"tip chord": 30, "stagger": 20}, 1.15),
        ({"tip crop": 20}, 1 - 0.2 * 0.5 / 2),
    ],
)
def test_a_plate_has_the_volume_of_its_new_dimensions(changes, ratio):
    assert volume(with_changes(plate(), changes)) == pytest.approx(ratio * VOLUME, rel=1e-3)


@pytest.mark.parametrize(("corner", "ends"), [("trailing", (0.18, 0.164)), ("leading", (0.164, 0.18))])
def test_a_crop_takes_the_named_corner(corner, ends):
    wheel = plate().geometry
    blade = wheel.blade.replace(crop={"corner": corner, "depth_percent": 20})
    x, _, z = build_mesh(wheel.replace(blade=blade), "draft").nodes.T
    assert [x[np.isclose(z, edge)].max() for edge in (-0.02, 0.02)] == pytest.approx(ends)


def test_an_imported_blade_changes_as_its_table_does():
    changes = {"root thickness": 20, "tip thickness": -15, "chord": 8, "tip chord": -12, "stagger": 5}
    table = plate(geometry=starter_wheel())
    wanted = with_changes(table, changes).geometry
    changed = with_changes(table.replace(geometry=imported(table.geometry)), changes).geometry
    for section, row in zip(changed.blade.sections, wanted.blade.sections, strict=True):
        assert section.suction == pytest.approx(curves(row).suction, abs=0.03 * row.thickness)
    assert changed.disk.profile[-1].back == pytest.approx(wanted.disk.profile[-1].back, abs=3e-5)


def test_sections_on_a_cone_stay_on_it():
    project = plate(geometry=imported(starter_wheel().replace(disk=None), cone=0.3))
    changed = with_changes(project, {"thickness": 20, "chord": 10, "stagger": -4})
    root = changed.geometry.blade.sections[0].suction
    assert radius_of(root) == pytest.approx(0.1 + 0.3 * root[:, 2], abs=1e-9)
    taller = volume(with_changes(project, {"thickness": 20})) / volume(project)
    assert taller == pytest.approx(1.2, rel=2e-3)


def test_the_disk_thickens_below_its_rim_and_the_rim_follows_the_chord():
    project = plate(geometry=starter_wheel())

    def widths(changes):
        return np.array([r.back - r.front for r in with_changes(project, changes).geometry.disk.profile])

    assert widths({"disk thickness": 25}) / widths({}) == pytest.approx([1.25] * 4 + [1] * 2)
    assert widths({"root thickness": 25}) == pytest.approx(widths({}))
    growth = 0.3 * 0.036 * np.cos(np.radians(26))
    assert widths({"chord": 30}) - widths({}) == pytest.approx([0] * 4 + [growth] * 2, rel=0.02)


@settings(max_examples=4)
@given(st.lists(st.floats(-8, 8), min_size=5, max_size=5))
def test_moderate_changes_keep_the_elements(amounts):
    project = plate(geometry=starter_wheel().replace(fillet_radius=0.0015))
    names = "root thickness", "tip thickness", "chord", "tip chord", "disk thickness"
    mesher, changed = Mesher(project), with_changes(project, dict(zip(names, amounts, strict=True)))
    assert np.array_equal(mesher.mesh(changed).elements, mesher.mesh(project).elements)


def test_a_fresh_mesh_would_have_jumped():
    changed = with_changes(plate(), {"chord": -20})
    kept, base = Mesher(plate()).mesh(changed), build_mesh(plate().geometry, "draft")
    assert len(kept.elements) == len(base.elements) != len(build_mesh(changed.geometry, "draft").elements)


def test_vanes_are_added_to_the_vane_row_or_the_named_source():
    sources = [{"name": "Struts", "kind": "struts", "count": 4}, {"name": "Vanes", "count": 20}]
    project = plate(operation={"sources": sources})
    for name, counts in (("", [4, 18]), ("Struts", [2, 20])):
        changed = with_changes(project.replace(detuning={"vane_source": name}), {"vane count": -2})
        assert [source.count for source in changed.operation.sources] == counts


def test_what_cannot_change_is_refused_with_the_reason():
    wheel = starter_wheel()
    deck = plate(geometry=ImportedMesh(sector=build_mesh(plate().geometry, "draft")))
    for project, changes, words in (
        (deck, {"chord": 1}, "imported mesh has no dimensions"),
        (plate(), {"disk thickness": 1}, "has no disk"),
        (plate(), {"span": 1}, "no dimension 'span'"),
        (plate(), {"tip crop": -1}, "by 0 to 30 %"),
        (plate(), {"thickness": float("nan")}, "not by nan"),
        (plate(), {"vane count": 0.5}, "whole vanes"),
        (plate(), {"vane count": -5}, "by -4 to"),
        (plate(geometry=wheel.replace(shroud=fitted_shroud(wheel))), {"tip crop": 1}, "shrouded"),
    ):
        with pytest.raises(InputError, match=words):
            with_changes(project, changes)
