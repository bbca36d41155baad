"""Results by case: any analysis on a saved design."""

import pytest

import bladestudio as bs
from tests.cli.studies import wheel

NAMES = ["modes", "resonances"]


@pytest.fixture(scope="module")
def study():
    project = wheel().replace(geometry=wheel().geometry.replace(disk=None))
    thicker, vanes = bs.with_changes(project, {"thickness": 10}), bs.with_changes(project, {"vane count": 1})
    designs = bs.saved_design(thicker, "Thicker/10 %"), bs.saved_design(vanes, "One more vane")
    solved = bs.solve(project.replace(detuning={"designs": designs}), NAMES)
    for design in designs:
        solved = bs.solve(solved, NAMES, case=design.name)
    return solved


def test_a_case_has_its_own_results_beside_those_of_the_project(study):
    own, thicker = (
        each.result("modes").frequencies_hz[0, 0, 0] for each in (study, study.case("Thicker/10 %"))
    )
    assert thicker / own == pytest.approx(
        1.1, rel=0.01
    )  # A cantilever's first frequency follows its thickness.


def test_what_a_case_does_not_change_is_not_solved_again(study):
    case = study.case("One more vane")
    assert case.result("modes") is study.result("modes")
    assert list(study.case_results["One more vane"]) == ["resonances"]
    assert [[order.order for order in each.result("resonances").orders] for each in (study, case)] == [
        [4],
        [5],
    ]


def test_an_edit_of_the_project_reaches_its_cases(study):
    edited = study.with_project(study.project.replace(operation=study.project.operation.replace(bands=[])))
    assert [edited.case("Thicker/10 %").state(name) for name in NAMES] == ["solved", "out of date"]


def test_the_results_of_cases_are_saved(study, tmp_path):
    bs.save_study(study, tmp_path / "cases.bladestudio")
    loaded = bs.load_study(tmp_path / "cases.bladestudio")
    assert loaded == study and loaded.case("Thicker/10 %").state("resonances") == "solved"


def test_an_unknown_case_is_named_with_the_known_ones(study):
    with pytest.raises(bs.InputError, match=r"no case 'Thinner'.*'One more vane'"):
        bs.solve(study, NAMES, case="Thinner")
    with pytest.raises(bs.InputError, match="Save a design first"):
        bs.Study(bs.Project()).case("Thinner")


def test_two_cases_of_one_name_are_not_told_apart_by_chance(study):
    twins = [design.replace(name="A") for design in study.project.detuning.designs]
    with pytest.raises(bs.InputError, match="2 cases are called 'A'"):
        study.with_project(study.project.replace(detuning={"designs": twins})).case("A")
