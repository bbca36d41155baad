import csv
import io

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.cli.inputs import parse_speeds

STEEL = ("--young", "210GPa", "--poisson", "0.3", "--density", "7800")


@pytest.fixture
def project_file(tmp_path):
    project = bs.load_study(bs.examples()["Rotating model wheel, 8 blades"]).project
    operation = project.operation.replace(sources=[bs.Source(name="=1+1 Лопатка", count=5)])
    small = project.replace(
        mesh={"density": "draft"}, sweep={"to_rpm": 7000, "speed_count": 2, "modes": 2}, operation=operation
    )
    bs.save_study(small, path := tmp_path / "колесо 8.bladestudio")
    return path


def table(text):
    return np.genfromtxt(io.StringIO(text), delimiter=",", skip_header=1, ndmin=2)


@pytest.mark.parametrize(
    ("deck", "options"), [("wheel24", ("--modes", 4)), ("blisk-16k", ("--modes", 10, "--rpm", "0:12000:11"))]
)
def test_modes_of_the_reference_decks(command, cases, deck, options):
    status, out, err = command("modes", cases / f"{deck}.inp", *options, "--csv", "-")
    expected = table((cases / f"{deck}.csv").read_text())
    found = table(out)[np.isin(table(out)[:, 0], expected[:, 0])]
    assert (status, out.splitlines()[0]) == (0, "rpm,nodal_diameter,mode,frequency_hz")
    assert "Modes at 0 rpm" in err
    assert found[:, :3].tolist() == expected[:, :3].tolist()
    assert (np.abs(found[:, 3] / expected[:, 3] - 1) < np.where(expected[:, 0] == 0, 2e-4, 1e-3)).all()


def test_a_whole_rotor_takes_its_speed_and_coriolis_forces_from_the_deck(command, shared):
    _, out, _ = command("modes", shared / "public" / "calculix" / "rotor.inp", "--modes", 4, "--csv", "-")
    still, *rows = csv.DictReader(io.StringIO(out))
    assert float(still["frequency_hz"]) < 5
    assert [float(row["frequency_hz"]) for row in rows] == pytest.approx([1868.1, 2313.4, 3721.3], rel=0.01)
    assert [row["wave"] for row in rows] == ["backward", "forward", "backward"]


def test_modes_of_a_blade_file(command, shared):
    blade = shared / "public" / "rotor37-geomturbo" / "Rotor37_Autoblade.geomTurbo"
    options = ("--young", "180 gpa", "--poisson", "0,3", "--density", "8g/cm3")
    _, out, _ = command("modes", blade, "--modes", 1, *options, "--csv", "-")
    assert out.splitlines()[1].startswith("0,,1,")
    assert table(out)[0, 3] == pytest.approx(853.4, rel=0.01)
    status, _, err = command("modes", blade)
    assert status == 1
    assert "--material" in err


def test_a_project_and_its_exported_deck_agree_whole_and_blade_only(command, project_file, tmp_path):
    deck = tmp_path / "wheel.inp"
    assert command("export", project_file, deck)[0] == 0
    for extra in ((), ("--blade-only",), ("--material", "ti-6al-4v"), ("--prestress", "linear")):
        first, second = (
            table(command("modes", path, "--modes", 2, "--rpm", "6000,0", *extra, "--csv", "-")[1])
            for path in (project_file, deck)
        )
        assert first[0, 0] == 6000
        assert np.isnan(first[0, 1]) == ("--blade-only" in extra)
        assert first == pytest.approx(second, rel=5e-3 if "--blade-only" in extra else 5e-5, nan_ok=True)


def test_run_writes_the_tables(command, project_file, tmp_path):
    status, out, _ = command("run", project_file, "--out", folder := tmp_path / "new" / "tables")
    assert status == 0
    assert "resonances.csv" in out
    with (folder / "resonances.csv").open(encoding="utf-8-sig") as stream:
        row = next(csv.DictReader(stream))
    assert row["sources"] == "'=1+1 Лопатка"
    assert float(row["frequency_hz"]) == pytest.approx(5 * float(row["rpm"]) / 60)
    assert table((folder / "frequencies.csv").read_text())[0, 3] == pytest.approx(286, rel=0.03)


def test_verify_reproduces_the_references(command, cases):
    status, out, _ = command("verify", "--csv", "-")
    assert (status, out.splitlines()[0]) == (0, "case,quantity,computed,reference,error_percent")
    found = {(row["case"], row["quantity"]): row for row in csv.DictReader(io.StringIO(out))}
    with (cases / "references.csv").open(encoding="utf-8") as stream:
        expected = list(csv.DictReader(stream))
    assert set(found) == {(row["case"], row["quantity"]) for row in expected}
    for row in expected:
        mine, reference = found[row["case"], row["quantity"]], float(row["reference"])
        assert float(mine["reference"]) == reference
        assert float(mine["computed"]) == pytest.approx(reference, rel=float(row["tolerance_percent"]) / 100)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--rpm", "0:100"), "FROM:TO:COUNT"),
        (("--rpm", "fast"), "--rpm: 'fast' is not a number"),
        (("--rpm=-5",), "cannot be negative"),
        (("--modes", "0"), "Modes"),
        (("--young", "210GPa"), "Add --poisson and --density"),
        (("--young", "210 kg", *STEEL[2:]), "--young: 'kg' is not a unit"),
        ((*STEEL[:2], "--poisson", "0.7", *STEEL[4:]), "Poisson"),
        (("--material", "Ti-6Al-4"), "Ti-6Al-4V"),
        (("--sectors", "200"), "intersect"),
        (("--rpm", "5000000"), "unstable"),
    ],
)
def test_bad_options_get_a_message(command, project_file, options, message):
    status, out, err = command("modes", project_file, *options)
    assert (status, out) == (1, "")
    assert message in err.splitlines()[-1]


@pytest.mark.parametrize("words", [("modes", "absent.inp"), ("modes", "absent.doc"), ("absent.bladestudio",)])
def test_a_missing_file_is_named(command, words):
    status, _, err = command(*words)
    assert status == 1
    assert words[-1] in err


def test_speed_lists_and_ranges():
    assert parse_speeds("0, 6000,100,0") == [0, 6000, 100]
    assert parse_speeds("0:12000:4") == [0, 4000, 8000, 12000]
