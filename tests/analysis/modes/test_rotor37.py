import pytest

import bladestudio as bs
from tests import calculix

PART = bs.Part(material=bs.Material.constant("Maraging steel", 180e9, 0.3, 8000))
AT_REST = [853.4, 2385.8, 3010.9, 4278.3, 5564.3, 6155.4]
AT_SPEED = {
    "large": [1091.8, 2433.1, 3280.2, 4336.6, 5693.5, 6386.5],
    "linear": [1090.1, 2468.3, 3273.2, 4356.2, 5697.7, 6400.2],
}


@pytest.fixture(scope="module")
def blade(shared):
    return bs.read_blade(shared / "public" / "rotor37-geomturbo" / "Rotor37_Autoblade.geomTurbo").blade


@pytest.mark.parametrize("prestress", AT_SPEED)
def test_blade_alone(blade, prestress):
    sweep = bs.SweepSettings(to_rpm=17189, speed_count=2, modes=6, prestress=prestress)
    project = bs.Project(geometry=bs.Wheel(blade_count=36, blade=blade), blade_part=PART, sweep=sweep)
    study = bs.solve(project, ["modes"])
    assert study.result("modes").frequencies_hz[0, 0] == pytest.approx(AT_REST, rel=0.01)
    assert study.result("modes").frequencies_hz[0, 1] == pytest.approx(AT_SPEED[prestress], rel=0.01)
    assert study.result("modes").labels[0][0][:4] == ("1F", "1T", "2F", "chordwise 1")
    assert study.result("mesh").blade_mass == pytest.approx(0.0627, rel=0.005)
    assert bool(study.result("modes").warnings) == (prestress == "linear")


@pytest.mark.parametrize(("rpm", "tolerance"), [(0, 2e-4), (17189, 1e-3)])
def test_on_a_disk_against_calculix(blade, ccx, tmp_path, rpm, tolerance):
    project = bs.Project(
        geometry=bs.Wheel(blade_count=36, blade=blade, disk=bs.fitted_disk(blade, 36)),
        blade_part=PART,
        disk_part=bs.Part(material=bs.find_material("Inconel 718"), temperature_c=300),
        mesh=bs.MeshSettings(density="draft"),
        sweep=bs.SweepSettings(modes=4),
    )
    bs.write_deck(project, deck := tmp_path / "rotor37.inp", rpm)
    # CalculiX takes seconds for each nodal diameter, so it solves those in which the disk moves most.
    deck.write_text(deck.read_text().replace("NMIN=0, NMAX=18", "NMIN=0, NMAX=2"))
    expected = calculix.frequencies(deck, ccx)
    found = bs.natural_frequencies(project, [rpm]).frequencies_hz[:, 0]
    assert sorted(expected) == list(range(3))
    for diameter, hertz in expected.items():
        assert found[diameter] == pytest.approx(hertz[:4], rel=tolerance)
