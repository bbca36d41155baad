"""Projects saved by each released format version. Never save them again: later releases must open these."""

import json
import zipfile
from pathlib import Path

import pytest

import bladestudio as bs
from bladestudio.study.review import Review

SAVED = sorted((Path(__file__).parent / "saved").glob("*.bladestudio"))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_it_opens_whole_with_every_result_current(path, tmp_path):
    with zipfile.ZipFile(path) as archive:
        stored = {Path(name).stem for name in archive.namelist() if name.startswith("results/")}
        name = json.loads(archive.read("project.json"))["name"]
    study = bs.load_study(path)
    assert study.project.name == name
    assert {each: study.state(each) for each in study.results} == dict.fromkeys(stored, "solved")
    assert bool(Review(study).tables) == bool(stored)
    bs.save_study(study, tmp_path / "again.bladestudio")
    assert bs.load_study(tmp_path / "again.bladestudio") == study


def test_a_saved_sweep_still_gives_modes_between_its_speeds():
    study = bs.load_study(Path(__file__).parent / "saved" / "version-1-wheel.bladestudio")
    mode = bs.mode_at(study.result("modes"), 2, 6000, 1)
    assert mode.frequency_hz == pytest.approx(338, rel=0.02)
    assert mode.label == "disk"
