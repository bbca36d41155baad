"""The tip growth that is shown includes the heat."""

import pytest

import bladestudio as bs
from bladestudio.analysis.static.growth import growth_causes
from bladestudio.study.review import Review
from tests import solids

STEEL = bs.Material.constant("Steel", solids.YOUNG, solids.POISSON, solids.DENSITY)
EXPANDING = STEEL.replace(table=[STEEL.table[0].replace(expansion=1e-5)])


def wheel(blade_c, disk_c, material=EXPANDING, **fields):
    """The disk reaches to 100 mm, and the blade to 150 mm."""
    return solids.project(solids.annulus(), **fields).replace(
        blade_part=bs.Part(material=material, temperature_c=blade_c),
        disk_part=bs.Part(material=material, temperature_c=disk_c),
    )


def shown(project):
    tables = Review(bs.solve(project, ["static"])).tables.values()
    return dict(next(table for table in tables if table.name == "summary").rows)["tip_growth_m"]


def test_a_uniform_temperature_gives_the_growth_of_the_same_field():
    field = {"stations": [{"radius": 0.1, "temperature_c": 500}], "law": {"exponent": 0}}
    as_field = wheel(500, 500, loads={"temperature": field})
    assert shown(wheel(500, 500)) == pytest.approx(shown(as_field), rel=1e-6)
    assert growth_causes(as_field) == "Spin and the temperature field"


def test_disk_and_blade_each_grow_by_their_own_temperature():
    heat = shown(wheel(520, 220)) - shown(wheel(20, 20))
    assert heat == pytest.approx(1e-5 * (200 * 0.1 + 500 * 0.05), rel=1e-6)
    assert growth_causes(wheel(520, 220)) == "Spin and heat from 20 °C"


def test_heat_that_cannot_be_counted_is_named():
    assert shown(wheel(500, 20, STEEL)) == pytest.approx(shown(wheel(20, 20, STEEL)))
    assert "not the heat of the blade," in growth_causes(wheel(500, 20, STEEL))
    assert growth_causes(wheel(20, 20, STEEL)) == "Spin"
