"""Shells, Coriolis forces, free and whole models and crystals, in the window."""

import numpy as np
import pytest

from bladestudio.analysis.modes.picks import picked_mode
from bladestudio.analysis.structure.solid import parts
from bladestudio.formats.materials import find_material
from bladestudio.gui.state.context import WindowContext
from bladestudio.model.settings import Operation, Source, SweepSettings
from bladestudio.study.study import Study, solve
from tests import solids


def legend(user):
    return user.plot.canvas.legend.text().replace("&nbsp;", " ")


def column(table, key):
    place = [each.key for each in table.columns].index(key)
    return [row[place] for row in table.rows]


def test_a_shell_model_is_previewed_solved_and_drawn_with_its_stress(launch, solved):
    user = launch(Study(solved.project), with_3d=True)
    user.choose(user.row("model").editor, "Shell")
    user.wait()
    assert user.viewer.picture.scene.mesh.has_shells
    user.press("F5")
    user.wait()
    hertz = [study.result("modes").frequencies_hz[..., 0] for study in (user.document.study, solved)]
    assert hertz[0] == pytest.approx(hertz[1], rel=0.03)
    user.go("static")
    assert user.viewer.legend.extremes[1] == pytest.approx(user.session.result("static").peak_von_mises / 1e6)
    user.go("modes")
    user.choose(user.viewer.quantity, "Von Mises")
    for title in ("Nodal diameters", "Modal stress", "Campbell diagram"):
        assert user.tab(user.window.workspace.plots, title).showing
    assert user.viewer.legend.extremes[1] > 0


@pytest.mark.parametrize("coriolis", [False, True])
def test_a_crossing_between_two_speeds_opens_that_very_mode(launch, coriolis):
    # On a cone the flapping is partly radial, so the waves part. Of 8 sectors, order 6 drives ND 2 forward.
    sources = Source(name="Six", count=6), Source(name="Ten", count=10)
    sweep = SweepSettings(to_rpm=12000, speed_count=3, modes=2, prestress="linear")
    mesh = solids.annulus(8, thickness=0.002, counts=(3, 2, 1), cone=0.03)
    user = launch(Study(solids.project(mesh, sweep=sweep, operation=Operation(sources=sources))))
    user.go("modes")
    if coriolis:
        user.tick(user.row("coriolis").editor)
    user.click("Solve this only")
    user.wait()
    assert ("Forward wave (FW)" in legend(user), "Backward wave (BW)" in legend(user)) == (coriolis, coriolis)
    for order, wave in ((6, "forward"), (10, "backward")):
        row = next(r for r in user.session.result("resonances").resonances if (r.order, r.mode) == (order, 1))
        user.click_plot(row.speed_rpm, row.frequency_hz)
        mode = picked_mode(WindowContext(user.session))
        assert mode.speed_rpm not in sweep.speeds_rpm
        assert mode.frequency_hz == pytest.approx(order * mode.speed_rpm / 60, rel=1e-6)
        assert (abs(mode.nodal_diameter), mode.wave, user.session.pick.wave) == (
            2,
            wave if coriolis else "",
            wave,
        )


def test_a_whole_free_model_shows_its_rigid_body_modes_as_such(launch):
    bar = solids.bar(counts=(4, 1, 1), thickness=0.01)
    free = solids.project(bar.replace(fixed=np.zeros_like(bar.fixed)), sweep=SweepSettings(to_rpm=0, modes=8))
    user = launch(solve(free, ["modes"]))
    assert "rigid body" in legend(user)
    assert column(user.table.model.table, "label")[:6] == ["rigid body"] * 6
    assert user.session.pick.number == 7
    assert "no nodal diameters" in user.tab(user.window.workspace.plots, "Nodal diameters").message.text()


def test_a_shaft_without_symmetry_whirls_both_ways(launch):
    def place(u, v, w):
        return 0.01 * (v - 0.5), 0.01 * (w - 0.5), 0.2 * u

    sweep = SweepSettings(to_rpm=3000, speed_count=3, modes=2, prestress="linear", coriolis=True)
    shaft = solids.block((5, 1, 1), place, blade_from=2)
    user = launch(solve(solids.project(shaft, sweep=sweep), ["modes"]))
    table = user.table.model.table
    # Seen from the shaft, a forward whirl is slower by the spin and a backward one faster.
    assert column(table, "wave")[-2:] == ["forward", "backward"]
    assert np.diff(column(table, "frequency_hz")[-2:]) == pytest.approx(2 * 3000 / 60, rel=0.02)
    assert "Forward wave (FW)" in legend(user)


def test_a_material_is_made_cubic_and_given_an_orientation(launch, project):
    user = launch(Study(project))
    user.go("blade_material")
    user.choose(user.box("Symmetry"), "Cubic")
    assert "still those of an isotropic" in user.banner
    grid = user.tab(user.window.workspace.tables, "Directional constants").tables[0].grid
    assert float(grid.item(0, 1).text()) == pytest.approx(210 / 2.6)
    user.fill_cell(grid, 0, 1, "125")
    user.fill("tilt_deg", "8")
    part = user.project.blade_part
    assert (part.material.elastic_constants(20), part.orientation.tilt_deg) == ((210e9, 0.3, 125e9), 8)
    assert not user.banner
    user.choose(user.box("Symmetry"), "Orthotropic")
    assert user.project.blade_part.material.compliance(20) == pytest.approx(
        part.material.compliance(20), abs=1e-20
    )


def test_the_tree_leaves_room_for_the_properties(launch):
    user = launch()
    user.window.showNormal()
    user.window.resize(1366, 700)
    panel = user.window.panel
    user.until(lambda: user.window.height() == 700)
    assert panel.widget(1).height() >= 320
    assert panel.tree.viewport().height() >= min(len(panel.items), 18) * panel.tree.sizeHintForRow(0)


def test_a_meshs_own_materials_apply_until_they_are_replaced(launch):
    project, alloy = solids.project(solids.bar(counts=(4, 1, 1))), find_material("Inconel 718")
    index = np.zeros(len(project.geometry.sector.elements), int)
    mesh = project.geometry.replace(materials=(alloy,), material_index=index)
    user = launch(Study(project.replace(geometry=mesh, blade_part=None)))
    page = user.go("blade_material")
    states = [user.state(name) for name in ("disk", "blade_material", "disk_material")]
    assert states == ["in the mesh", "defined", "not used"]
    assert "own materials apply" in user.plot.message.text()
    user.choose(page.choice, "Ti-6Al-4V")
    assert {part.material.name for part in parts(user.project).values()} == {"Inconel 718"}
    user.click("Use this material instead")
    assert {part.material.name for part in parts(user.project).values()} == {"Ti-6Al-4V"}
