"""The pages of the steady loads."""

import pytest

from bladestudio.study.study import Study


def test_a_typed_lift_reaches_the_root_force(launch, project):
    user = launch(Study(project))
    page = user.go("gas")
    user.click("Add", within=page)
    for row in (0, 1):
        user.fill_cell(user.table.tables[0].grid, row, 2, "0,1 N/mm")
    user.fill("exponent", "1")
    user.fill("reference_rpm", "6000")
    user.go("static")
    user.click("Solve this only")
    user.wait()
    force = user.window.session.current("static").root_force
    assert force[2] == pytest.approx(-50 * 0.06, rel=0.01)
    user.go("gas")
    user.click("Remove", within=page)
    assert user.state("static") == "out of date"


def test_a_temperature_field_names_the_material_data_that_it_lacks(launch, project):
    user = launch(Study(project))
    user.click("Add", within=user.go("temperature"))
    assert [row.radius for row in user.project.loads.temperature.stations] == pytest.approx(
        [0.035, 0.155], abs=1e-3
    )
    assert "thermal expansion of the blade" in user.banner
    assert user.state("modes") == "incomplete"


def test_the_speed_law_is_plotted_and_tabled_from_its_power(launch, project):
    user = launch(Study(project))
    page = user.go("gas")
    assert "no gas load" in user.plot.message.text() and "no gas load" in user.table.message.text()
    user.click("Add", within=page)
    law = user.tab(user.window.workspace.plots, "With speed")
    assert law.table().rows[-1] == pytest.approx((4000, (4000 / 3000) ** 2))
    for _ in range(2):
        user.click("Add", within=user.table.tables[1])
    assert [(row.speed_rpm, row.factor) for row in user.project.loads.gas.law.table] == [(0, 0), (1500, 0.25)]
    assert law.table().rows[-1] == pytest.approx((4000, 0.25))
