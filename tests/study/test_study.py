import numpy as np
import pytest

import bladestudio as bs

NAMES = ("mesh", "static", "modes", "resonances", "convergence")
TABLE = [
    bs.MaterialPoint(temperature_c=20, young=200e9, poisson=0.3),
    bs.MaterialPoint(temperature_c=620, young=128e9),
]
STEEL = bs.Material(name="Steel", density=7800, table=TABLE)


@pytest.fixture(scope="module")
def study():
    project = bs.Project(
        geometry=bs.flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02),
        blade_part=bs.Part(material=STEEL),
        mesh=bs.MeshSettings(density="draft"),
        sweep=bs.SweepSettings(to_rpm=6000, speed_count=2, modes=2),
        operation=bs.Operation(sources=[bs.Source(count=5)]),
    )
    return bs.solve(project, NAMES)


EDITS = {
    "name": (lambda p: p.replace(name="Other", notes="Text"), ()),
    "source text": (lambda p: p.replace(blade_part=bs.Part(material=STEEL.replace(source="A book"))), ()),
    "margin": (
        lambda p: p.replace(operation=p.operation.replace(required_margin_percent=3)),
        ("resonances",),
    ),
    "static speed": (lambda p: p.replace(static=p.static.replace(speed_rpm=1)), ("static",)),
    "speed count": (lambda p: p.replace(sweep=p.sweep.replace(speed_count=5)), ("modes", "resonances")),
    "prestress": (lambda p: p.replace(sweep=p.sweep.replace(prestress="linear")), NAMES[2:]),
    "mesh": (lambda p: p.replace(mesh=bs.MeshSettings()), NAMES),
    "blade count": (lambda p: p.replace(geometry=p.geometry.replace(blade_count=9)), NAMES),
    "disk temperature": (lambda p: p.replace(disk_part=bs.Part(material=STEEL, temperature_c=99)), NAMES),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_outdates_only_what_depends_on_it(study, edit):
    change, expected = EDITS[edit]
    edited = study.with_project(change(study.project))
    assert tuple(name for name in NAMES if edited.state(name) != "solved") == expected
    for name in expected:
        with pytest.raises(bs.InputError, match="out of date"):
            edited.result(name)


def test_what_still_holds_is_not_solved_again(study):
    again = bs.solve(study.with_project(EDITS["margin"][0](study.project)))
    assert again.result("modes") is study.result("modes")


def test_temperature_scales_frequencies_by_the_root_of_the_modulus(study):
    hot = study.project.replace(blade_part=bs.Part(material=STEEL, temperature_c=620))
    cold = study.result("modes").frequencies_hz[:, :1]
    assert bs.natural_frequencies(hot, [0]).frequencies_hz == pytest.approx(0.8 * cold, rel=5e-5)


def test_mass_and_inertia_of_the_flat_wheel(study):
    mesh, per_area = study.result("mesh"), 7800 * 0.003
    across = np.linspace(-0.01, 0.01, 2001)
    root = np.sqrt(0.095**2 - across**2)
    blade = per_area * np.trapezoid(0.155 - root, across)
    polar = 8 * per_area * np.trapezoid((0.155**3 - root**3) / 3 + across**2 * (0.155 - root), across)
    polar += per_area * np.pi * (0.095**4 - 0.035**4) / 2
    assert mesh.blade_mass == pytest.approx(blade, rel=1e-3)
    assert mesh.disk_mass == pytest.approx(per_area * np.pi * (0.095**2 - 0.035**2), rel=1e-3)
    assert mesh.polar_inertia == pytest.approx(polar, rel=1e-3)
    assert mesh.diametral_inertia == pytest.approx(polar / 2 + mesh.total_mass * 0.003**2 / 12, rel=1e-3)


def test_convergence_check_reports_the_move_to_the_next_mesh(study):
    finer = bs.natural_frequencies(study.project.replace(mesh=bs.MeshSettings(density="normal")))
    change = 100 * np.abs(finer.frequencies_hz / study.result("modes").frequencies_hz - 1).max()
    assert study.result("convergence").largest_change_percent == pytest.approx(change, abs=0.01)


def test_missing_inputs_are_named(study):
    with pytest.raises(bs.InputError, match="no geometry"):
        bs.solve(bs.Project())
    with pytest.raises(bs.InputError, match="no material"):
        bs.solve(study.project.replace(blade_part=None))


def test_a_project_without_sources_solves_all_else(study):
    solved = bs.solve(study.with_project(study.project.replace(operation=bs.Operation())))
    assert (solved.state("modes"), solved.state("resonances")) == ("solved", "incomplete")
