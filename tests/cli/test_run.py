"""`bladestudio run`."""

import csv

import pytest

import bladestudio as bs
from bladestudio.study.analyses import FOLDERS
from tests.cli import studies
from tests.cli.studies import usual


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_also_adds_a_study_to_those_that_were_saved(command, tmp_path):
    names = ["=SUM(A1)", "007", *map(str, range(10))]
    blades = [{"name": name, "value": (k * 7 % 12 - 5.5) / 4} for k, name in enumerate(names)]
    order = {"blades": blades, "meaning": "frequency_percent", "trials": 100}
    project = studies.three_bricks().project.replace(
        studies={"monte_carlo": {"samples": 40, "curve_levels": 0}, "blade_order": order}
    )
    study = bs.solve(studies.three_bricks().with_project(project), ["monte_carlo"])
    bs.save_study(study, path := tmp_path / "wheel.bladestudio")
    assert bs.load_study(path).result("monte_carlo") == study.result("monte_carlo")

    status, out, _ = command("run", path, "--out", folder := tmp_path / "out", "--also", "Blade-Order")
    assert status == 0 and "The best order found" in out
    assert {row["blade"] for row in rows(folder / "assembly_sheet.csv")} == {"'=SUM(A1)", *names[1:]}
    assert sum(int(row["samples"]) for row in rows(folder / "monte_carlo_histogram.csv")) == 40
    assert not (folder / "worst_pattern.csv").exists()

    for name, words in (("identification", "no measured modes"), ("montecarlo", "monte_carlo")):
        status, _, err = command("run", path, "--out", folder, "--also", name)
        assert status == 1 and words in err
    assert (folder / "assembly_sheet.csv").exists()

    bs.save_study(study.with_project(project.replace(studies={})), path)
    assert "monte_carlo is out of date" in command("run", path, "--out", folder)[2]
    assert not list(folder.glob("monte_carlo*.csv"))


def test_the_mistuned_example_has_the_inputs_of_every_study():
    study = bs.Study(studies.example("model-wheel-24-mistuned"))
    assert {study.state(name) for name in ("monte_carlo", *FOLDERS["mistuning.studies"].split())} == {
        "unsolved"
    }


def test_no_table_of_an_earlier_run_is_left_looking_current(command, tmp_path):
    def run(study):
        bs.save_study(study, tmp_path / "a.bladestudio")
        return command("run", tmp_path / "a.bladestudio", "--out", folder)

    (folder := tmp_path / "out").mkdir()
    (folder / "mine.csv").write_text("kept")
    assert run(usual())[0] == 0
    fatigue = (folder / "fatigue.csv").read_bytes()

    status, out, err = run(studies.without_wheel())
    assert status == 0 and "The crack reaches" in out and "left out" not in err
    assert {"balancing.csv", "best_planes.csv", "crack_life.csv", "decay.csv"} < {
        p.name for p in folder.iterdir()
    }
    assert not (folder / "fatigue.csv").exists() and (folder / "fatigue.csv.old").read_bytes() == fatigue
    assert "fatigue.csv is from an earlier run" in err and "not from this run: mine.csv." in err

    overlapping = usual().project.replace(geometry=usual().project.geometry.replace(blade_count=200))
    assert run(overlapping)[0] == 1
    assert [path.read_text() for path in folder.glob("*.csv")] == ["kept"]


@pytest.mark.parametrize("name", ["run", "report"])
def test_an_empty_project_says_what_it_lacks(command, tmp_path, name):
    bs.save_study(bs.Project(), path := tmp_path / "empty.bladestudio")
    status, _, err = command(name, path, "--out", tmp_path / "out")
    assert status == 1 and "empty.bladestudio: There is no geometry" in err
