"""The examples and the saved projects give what they gave at their release. Nothing is solved here."""

from functools import cache

import pytest

import bladestudio as bs
from tests.released import record
from tests.released.record import EXAMPLES, SAVED, recorded

FILES = EXAMPLES | SAVED


@cache
def study_of(stem):
    return bs.load_study(FILES[stem])


def test_every_file_has_a_record_and_every_record_its_file():
    assert {path.stem for path in record.RECORDED.glob("*.json")} == set(FILES)


def test_every_released_analysis_is_held_by_a_saved_project():
    released = {name for stem in FILES for name in recorded(stem)["fingerprints"]}
    assert {name for stem in SAVED for name in study_of(stem).results} == released


@pytest.mark.parametrize("stem", FILES)
def test_the_fingerprints_are_unchanged(stem):
    was, now = recorded(stem)["fingerprints"], record.fingerprints(study_of(stem).project)
    assert was
    assert {name: now.get(name) for name in was} == was


@pytest.mark.parametrize("stem", SAVED)
def test_the_saved_results_are_current_and_give_the_same_tables(stem):
    study = study_of(stem)
    states = {name: study.state(name) for name in study.results}
    assert states == dict.fromkeys(recorded(stem)["solved"], "solved")
    assert record.table_differences(stem, study) == []


@pytest.mark.parametrize("stem", SAVED)
def test_the_saved_results_give_the_same_findings(stem):
    assert record.finding_differences(stem, study_of(stem)) == []


@pytest.mark.parametrize(
    ("stem", "place"),
    [
        ("version-1-wheel", "frequencies, frequency_hz: row 1 was"),
        ("version-1-design", "frequencies, frequency_hz: its cells"),
    ],
)
def test_a_small_change_of_a_result_is_noticed(stem, place):
    study = study_of(stem)
    modes = study.result("modes")
    changed = modes.replace(frequencies_hz=modes.frequencies_hz * (1 + 1e-7))
    (line,) = record.table_differences(stem, bs.Study(study.project, {**study.results, "modes": changed}))
    assert line.startswith(place)


def test_an_example_without_its_results_differs_in_every_table_and_finding():
    was = recorded("built-up-rotor")
    lines = record.example_differences("built-up-rotor", study_of("built-up-rotor"))
    assert [line.split()[0] for line in lines] == [*was["tables"], *was["findings"]]


@pytest.mark.parametrize(("factor", "noticed"), [(1 + 1e-6, False), (1 + 1e-4, True)])
def test_an_example_may_differ_by_rounding_only(factor, noticed):
    rotor = study_of("version-1-rotor")  # It is the example, solved.
    modes = rotor.result("critical_speeds")
    results = {**rotor.results, "critical_speeds": modes.replace(speeds_rpm=modes.speeds_rpm * factor)}
    lines = record.table_differences("built-up-rotor", bs.Study(rotor.project, results))
    assert bool(lines) == noticed
    assert all(line.startswith("critical_speeds") for line in lines)
