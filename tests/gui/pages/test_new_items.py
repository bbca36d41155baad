"""What the window adds starts with values that flatter no design. Python keeps its own defaults."""

import numpy as np
import pytest

import bladestudio as bs


def test_a_typed_temperature_holds_at_every_speed(launch, project):
    user = launch(bs.Study(project))
    user.click("Add", within=user.go("temperature"))
    for row in (0, 1):
        user.fill_cell(user.table.tables[0].grid, row, 1, "620")
    field = user.project.loads.temperature
    for speed_rpm in (0, 1000, 10000):
        assert field.at(np.array([0.05, 0.15]), speed_rpm) == pytest.approx(620)
    assert bs.TemperatureField(stations=field.stations).law.exponent == 2


def test_a_new_source_waits_for_its_count(launch, project):
    user = launch(bs.Study(project))
    user.go("operation")
    sources = user.table.tables[0]
    user.click("Add", sources)
    assert user.project == project and "Count: It is empty" in sources.error.text()
    assert (sources.grid.currentRow(), sources.grid.currentColumn()) == (2, 2)
    user.press("F5")
    user.wait()
    assert user.session.current("modes") is None
    user.fill_cell(sources.grid, 2, 2, "36")
    new = user.project.operation.sources[2]
    assert (new.count, new.multiples, sources.error.isVisible()) == (36, 3, False)
    assert (bs.Source().count, bs.Source().multiples) == (1, 1)


def test_new_wakes_fall_with_the_square_of_the_speed_below_the_top_band(launch, project):
    user = launch(bs.Study(project))
    user.go("excitation")
    user.choose(user.box("Kind of forces"), "Wakes")
    wakes = user.project.operation.sources[0].forcing
    assert (wakes.law.factor(2000), wakes.law.factor(1000)) == (1, 0.25)
    assert bs.Wakes(stations=wakes.stations).law.exponent == 0
    user.fill("exponent", "1")
    for kind in ("Partial admission", "Wakes"):
        user.choose(user.box("Kind of forces"), kind)
    assert user.project.operation.sources[0].forcing.law.exponent == 1


def test_one_click_starts_the_sweep_at_rest(launch, project):
    late = project.replace(sweep=project.sweep.replace(from_rpm=project.sweep.to_rpm / 2))
    user = launch(bs.Study(late))
    user.click("Sweep from rest", within=user.go("resonances"))
    assert user.project.sweep == late.sweep.replace(from_rpm=0)
