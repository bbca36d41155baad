"""Doubts that keep a result from counting, and results of a method since corrected."""

from dataclasses import replace

import pytest

import bladestudio as bs
from bladestudio.analysis.result import Reservation
from bladestudio.study.review import Review
from bladestudio.study.study import SUPERSEDED, plan, with_doubts
from tests.cli.studies import usual


@pytest.fixture(scope="module")
def clear():
    """Its band lies far from every resonance."""
    operation = usual().project.operation.replace(bands=[{"name": "Idle", "low_rpm": 900, "high_rpm": 1000}])
    return bs.solve(usual().with_project(usual().project.replace(operation=operation)), ["resonances"])


def doubted(study, reservation):
    """With the reservation on the modes, and the resonances found anew."""
    modes = with_doubts(study.result("modes").replace(reservations=(reservation,)))
    return bs.solve(bs.Study(study.project, {"mesh": study.result("mesh"), "modes": modes}), ["resonances"])


@pytest.mark.parametrize("voids, failure", [(False, "not met"), (True, "not judged")])
def test_a_reservation_reaches_what_is_built_on_it(clear, tmp_path, voids, failure):
    reservation = Reservation(text="Some is left out. Add it.", voids=voids)
    assert Review(clear).findings["resonances"].grade == "met"
    bs.save_study(doubted(clear, reservation), path := tmp_path / "doubted.bladestudio")
    review = Review(study := bs.load_study(path))
    assert reservation.text in study.result("resonances").warnings
    assert review.findings["resonances"].grade == "not judged" and review.verdict.grade == "not judged"
    assert review.actions["resonances"] == (reservation.text,)
    assert Review(doubted(usual(), reservation)).findings["resonances"].grade == failure


def test_a_result_of_a_corrected_method_is_read_but_not_met_and_is_solved_again(clear, tmp_path, monkeypatch):
    monkeypatch.setattr("bladestudio.analysis.declaration.Analysis.least_revision", lambda self, project: 1)
    old = {name: clear.result(name).replace(revision=0) for name in ("mesh", "modes", "resonances")}
    bs.save_study(replace(clear, results=old), path := tmp_path / "old.bladestudio")
    study = bs.load_study(path)
    assert study.state("resonances") == "solved" and SUPERSEDED.text in study.result("resonances").warnings
    assert Review(study).findings["resonances"].grade == "not judged"
    assert plan(study, ["resonances"]) == ["mesh", "modes", "resonances"]
    assert bs.solve(study, ["mesh"]).state("modes") == "out of date"
    renewed = bs.solve(study, ["resonances"])
    assert Review(renewed).findings["resonances"].grade == "met"
    assert SUPERSEDED.text not in renewed.result("resonances").warnings
