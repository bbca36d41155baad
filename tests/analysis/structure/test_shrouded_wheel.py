"""Shrouded wheels in 3D, against whole wheels with explicit constraints and against CalculiX."""

from functools import cache
from itertools import pairwise
from unittest import mock

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import eigsh

import bladestudio as bs
from bladestudio.analysis.mistuning.whole_wheel import exact_frequencies
from bladestudio.analysis.structure.blade_sections import BladeSections
from bladestudio.analysis.structure.loading import GasForces
from bladestudio.core.vectors import rotation
from bladestudio.fem.elements.facets import outer_facets
from bladestudio.geometry import mesher, spacing
from bladestudio.model.blades import Blades
from bladestudio.study.review import Review
from tests import calculix, solids

CONTACTS = ("free", "sliding", "hinge", "bonded")
ANGLE, MODES = 25.0, 4


@cache
def tiny(contact, blades=5, disk=True, span=100.0):
    """A few dozen elements: the mesher's own blocks, at a fifth of the draft density."""
    sections = [
        bs.Section(radius=r, chord=0.012, thickness=0.002, stagger_deg=s) for r, s in ((0.02, 10), (0.05, 30))
    ]
    profile = [bs.DiskStation(radius=r, front=-0.008, back=0.008) for r in (0.012, 0.02)]
    wheel = bs.Wheel(
        blade_count=blades,
        blade=bs.SectionBlade(airfoil="rectangle", sections=sections),
        disk=bs.Disk(profile=profile) if disk else None,
        shroud=bs.Shroud(
            span_percent=span, thickness=0.002, width=0.016, contact_angle_deg=ANGLE, contact=contact
        ),
    )
    with mock.patch.object(spacing, "_count", lambda deserved: int(np.ceil(deserved / 5))):
        return mesher.build_mesh(wheel, "draft")


@cache
def sector_hertz(mesh, method="fast", rpm=0):
    project = solids.project(mesh, sweep={"modes": MODES, "method": method})
    return bs.natural_frequencies(project, [rpm]).frequencies_hz[:, 0]


def all_round(hertz, blades):
    """The whole wheel's lowest frequencies, as far as every nodal diameter is known."""
    rows = [hertz[min(d, blades - d, len(hertz) - 1)] for d in range(blades)]
    found = np.sort(rows, axis=None)
    return found[found < 0.999 * hertz[:, -1].min()]


def contact_faces(mesh):
    """Found from the geometry alone: for the high and the low face, nodal weights that give its mean."""
    facets = outer_facets(len(mesh.nodes), mesh.elements, mesh.element_kinds, mesh.in_shroud)
    points, areas = facets.values @ mesh.nodes, facets.areas(mesh.nodes)
    radii = np.hypot(*mesh.nodes[mesh.elements[mesh.in_shroud]].reshape(-1, 3)[:, :2].T)
    radius, slope = (radii.min() + radii.max()) / 2, np.tan(np.radians(ANGLE))
    across = np.arctan2(points[:, 1], points[:, 0]) - slope * points[:, 2] / radius
    weights = [
        facets.values.T @ (np.abs(areas[:, :2] @ [1, 1j]) * (np.abs(across - end) < 1e-4))
        for end in (across.max(), across.min())
    ]
    return [each / each.sum() for each in weights]


def brute_force(contact, blades, disk, span, count):
    """Every sector assembled, and the contact imposed by Lagrange multipliers."""
    mesh = tiny("bonded" if contact == "bonded" else "free", blades, disk, span)
    whole, numbers = solids.whole_wheel(mesh)
    body, free = solids.body(whole), np.flatnonzero(~whole.fixed)
    stiffness = solids.assembled(whole, body.tangent(0 * whole.nodes, 0.0, False))[free][:, free]
    mass, rows = sparse.kron(body.mass, np.eye(3), "csr")[free][:, free], []
    high, low = contact_faces(mesh)
    for blade in range(blades if contact in ("sliding", "hinge") else 0):
        gap = np.zeros(len(whole.nodes))
        gap[numbers[blade]] += high
        gap[numbers[(blade + 1) % blades]] -= low
        x, y, _ = high @ whole.nodes[numbers[blade]]
        normal = rotation(np.arctan2(y, x)) @ [0, np.cos(np.radians(ANGLE)), -np.sin(np.radians(ANGLE))]
        rows += [np.kron(gap, along)[free] for along in ([normal] if contact == "sliding" else np.eye(3))]
    if rows:
        ties = sparse.csr_array(np.array(rows) * stiffness.diagonal().mean())
        stiffness = sparse.block_array([[stiffness, ties.T], [ties, None]])
        mass = sparse.block_diag([mass, sparse.csr_array((len(rows),) * 2)])
    start = np.random.default_rng(0).random(mass.shape[0])
    values = eigsh(stiffness.tocsc(), count + blades, mass.tocsc(), sigma=0, v0=start)[0]
    return np.sqrt(np.sort(values)[:count]) / (2 * np.pi)


@pytest.mark.parametrize(("blades", "disk", "span"), [(5, True, 100.0), (6, False, 60.0)])
def test_each_contact_against_the_whole_wheel_and_in_order_of_stiffness(blades, disk, span):
    found = [sector_hertz(tiny(contact, blades, disk, span)) for contact in CONTACTS]
    for contact, hertz in zip(CONTACTS, found, strict=True):
        own = all_round(hertz, blades)
        assert len(own) >= blades
        assert own == pytest.approx(brute_force(contact, blades, disk, span, len(own)), rel=1e-4), contact
    for looser, tighter in pairwise(found):
        assert (looser <= tighter * (1 + 1e-5)).all() and (1.02 * looser < tighter).any()


@pytest.mark.parametrize("contact", ["sliding", "hinge"])
def test_the_plain_solver_and_sectors_of_several_blades_agree_at_speed(contact):
    mesh, rpm = tiny(contact, 6, False, 60.0), 20000
    hertz = sector_hertz(mesh, rpm=rpm)
    assert sector_hertz(mesh, "plain", rpm) == pytest.approx(hertz, rel=1e-4)
    own = all_round(hertz, 6)
    for copies in (2, 6):
        tuned = Blades(*np.zeros((6, 6)), np.zeros((6, 0)))
        exact = exact_frequencies(solids.solid(mesh), tuned, bs.SweepSettings(), rpm, len(own), copies=copies)
        assert exact == pytest.approx(own, rel=1e-4)


@pytest.mark.parametrize("contact", ["sliding", "hinge", "bonded"])
def test_calculix_finds_the_same_frequencies_at_speed(contact, ccx, tmp_path):
    mesh, rpm = tiny(contact, 6, False, 60.0), 20000
    bs.write_deck(solids.project(mesh, sweep={"modes": 2}), deck := tmp_path / "shrouded.inp", rpm)
    expected, hertz = calculix.frequencies(deck, ccx), sector_hertz(mesh, rpm=rpm)
    if contact == "bonded":
        assert hertz[:, :2] == pytest.approx(np.array(list(expected.values())), rel=5e-4)
    else:
        assert all_round(hertz, 6)[:9] == pytest.approx(expected[None][:9], rel=5e-4)


def test_the_platform_is_no_airfoil():
    mesh = tiny("hinge", 6, False, 60.0)
    sections = BladeSections(mesh)
    assert sections.length == pytest.approx(0.03, rel=0.01)
    assert (sections.layer_of[mesh.in_shroud] < 0).all() and (sections.layer_of[~mesh.in_shroud] >= 0).all()
    stations = [{"span_percent": span, "pressure": 1e5, "lift": 100} for span in (0, 100)]
    gas = bs.GasLoad(stations=stations, law=bs.SpeedLaw(reference_rpm=1000))
    loaded = GasForces(gas, sections).forces(0 * mesh.nodes, 1000).any(axis=1)
    assert loaded.any() and np.isin(np.flatnonzero(loaded), mesh.elements[~mesh.in_shroud]).all()


def test_faces_that_pull_on_each_other_get_a_warning():
    def pulls(contact):
        study = bs.solve(solids.project(tiny(contact), static={"speed_rpm": 20000}), ["static"])
        return any("pull on each other" in text for text in study.result("static").warnings)

    assert pulls("hinge") and not pulls("free")


@pytest.mark.parametrize("prestress", ["linear", "large"])
def test_a_pull_keeps_the_resonances_from_passing_without_a_static_result(prestress):
    def solved(mesh):
        operation = bs.Operation(
            sources=[bs.Source(name="Struts", count=1)],
            bands=[bs.Band(name="Cruise", low_rpm=4000, high_rpm=5000)],
        )
        sweep = {"to_rpm": 6000, "speed_count": 2, "modes": 2, "prestress": prestress}
        return bs.solve(solids.project(mesh, sweep=sweep, operation=operation), ["resonances"])

    hinged = solved(tiny("hinge"))
    assert [each.kind for each in hinged.result("resonances").reservations] == ["contact pulls"]
    assert Review(hinged).findings["resonances"].grade == "not judged"
    assert Review(solved(tiny("bonded"))).findings["resonances"].grade == "met"
    released = {name: result.replace(revision=0) for name, result in hinged.results.items()}
    assert bs.Study(hinged.project, released).superseded("resonances")


@pytest.mark.parametrize("prestress", ["linear", "large"])
def test_a_ring_that_is_hotter_than_its_blades_presses(prestress):
    stations = [{"radius": 0.046, "temperature_c": 20}, {"radius": 0.048, "temperature_c": 120}]
    project = solids.project(
        tiny("hinge"),
        static={"speed_rpm": 3000, "prestress": prestress},
        loads={"temperature": {"stations": stations, "law": {"exponent": 0}}},
    ).replace(blade_part=bs.Part(material=bs.find_material("Inconel 718")))
    assert not bs.solve(project, ["static"]).result("static").reservations


@pytest.mark.parametrize("prestress", ["linear", "large"])
@pytest.mark.parametrize("contact", CONTACTS)
def test_the_root_loads_are_the_reactions_of_the_clamp(contact, prestress):
    mesh, rpm = tiny(contact, 6, False), 20000
    project = solids.project(mesh, static={"speed_rpm": rpm, "prestress": prestress})
    result, body = bs.solve(project, ["static"]).result("static"), solids.body(mesh)
    moved = result.displacement
    if prestress == "large":
        held = body.centrifugal_force(moved, (rpm * np.pi / 30) ** 2) - body.internal_force(moved)
    else:
        stiffness = solids.assembled(mesh, body.tangent(0 * moved, 0.0, False))
        held = body.centrifugal_force(0 * moved, (rpm * np.pi / 30) ** 2)
        held -= (stiffness @ moved.ravel()).reshape(-1, 3)
    root = mesh.fixed.all(axis=1)
    force = held[root].sum(axis=0)
    moment = np.cross(mesh.nodes[root] - BladeSections(mesh).root_centroid, held[root]).sum(axis=0)
    assert result.root_force == pytest.approx(force, abs=1e-5 * force[0])
    assert result.root_moment == pytest.approx(moment, abs=1e-7 * force[0])


@pytest.mark.parametrize(("contact", "disk"), [("sliding", True), ("hinge", False)])
def test_every_analysis_runs_and_the_mistuned_wheel_agrees_with_finite_elements(contact, disk, tmp_path):
    mesh, rpm = tiny(contact, 5, disk), 30000
    order = round(60 * sector_hertz(mesh, rpm=rpm)[-1, 0] / rpm / 5) * 5 + 2
    stations = [{"span_percent": span, "lift": 100} for span in (0, 100)]
    forcing = bs.Wakes(stations=stations, law=bs.SpeedLaw(reference_rpm=rpm))
    values = (2.0, -1.0, 0.5, -2.5, 1.0)
    project = bs.Project(
        geometry=solids.project(mesh).geometry,
        blade_part=bs.Part(material=bs.find_material("Inconel 718")),
        static={"speed_rpm": rpm},
        sweep={"to_rpm": 2 * rpm, "speed_count": 3, "modes": MODES, "prestress": "linear"},
        operation=bs.Operation(
            sources=[bs.Source(name="Vanes", count=order, forcing=forcing)],
            bands=[bs.Band(name="All", low_rpm=0.3 * rpm, high_rpm=2 * rpm)],
        ),
        damping=bs.Damping(families=[bs.FamilyDamping(measure="log_decrement", material=0.02)]),
        mistuning=bs.Mistuning(
            patterns=[bs.Pattern(quantity="stiffness", unit="percent", values=values)],
            order=order,
            speed_rpm=0,
        ),
    )
    names = ["static", "modes", "response", "fatigue", "mistuning"]
    bs.save_study(bs.solve(project, names), path := tmp_path / "wheel.bladestudio")
    study = bs.load_study(path)
    assert [study.state(name) for name in names] == ["solved"] * len(names)
    blades = Blades(np.array(values) / 100, *np.zeros((5, 5)), np.zeros((5, 0)))
    exact = exact_frequencies(study.result("mesh").solid, blades, project.sweep, 0, 12)
    reduced = study.result("mistuning").frequencies_hz
    assert len(reduced) > 1 and np.abs(reduced[:, None] / exact - 1).min(axis=1).max() < 1e-3
