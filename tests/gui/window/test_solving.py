"""Jobs, cancel, failures, and results that go out of date."""

import threading

import pytest

from bladestudio.core.errors import SolveError
from bladestudio.core.paths import resource
from bladestudio.gui.window import verification
from bladestudio.model.project import Project
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.project_file import load_study
from bladestudio.study.study import Study
from bladestudio.study.verification import Check

NAMES = ("mesh", "static", "modes", "resonances")
SOLVED = ["solved", "solved", "solved", "not met"]


def states(user):
    return [user.state(name).removesuffix(", see warning") for name in NAMES]


@pytest.fixture
def modes_run(monkeypatch):
    """Puts another function in the place of the sweep."""
    return lambda run: monkeypatch.setitem(vars(ANALYSES["modes"]), "run", run)


@pytest.fixture
def gate(modes_run, solved):
    """The sweep reports its progress until this event is set."""
    event = threading.Event()

    def run(project, mesh, progress):
        while not event.wait(0.005):
            progress(0.5, "Held")
        return solved.results["modes"]

    modes_run(run)
    return event


def solving(launch, solved):
    user = launch(Study(solved.project, {"static": solved.results["static"]}))
    user.press("F5")
    user.until(lambda: user.window.activity.step.text() == "Modes: Held")
    return user


def test_an_edit_marks_only_what_depends_on_it_and_hides_it(launch, solved):
    user = launch(solved, with_3d=True)
    assert user.viewer.picture.scene.moves
    user.go("modes")
    user.fill("modes", "4")
    assert states(user) == ["solved", "solved", "out of date", "out of date"]
    assert user.viewer.picture is None or not user.viewer.picture.scene.moves
    user.go("resonances")
    for view in (user.plot, user.table):
        assert not view.showing
        assert "Out of date" in view.message.text()
    assert not user.window.panel.page.findings["resonances"].isVisible()
    user.press("Ctrl+Z")
    assert states(user) == SOLVED
    assert user.plot.showing


def test_resonances_follow_the_operation_without_a_new_sweep(launch, solved):
    user = launch(solved)
    user.go("operation")
    user.fill_cell(user.table.tables[0].grid, 0, 2, "11")
    user.wait()
    assert [order.order for order in user.session.result("resonances").orders] == [11, 14]
    assert user.session.result("modes") is solved.results["modes"]
    user.fill_cell(user.table.tables[1].grid, 0, 2, "5000")
    user.wait()
    assert "does not cover" in user.banner
    assert user.state("resonances") == "not met"


def test_solve_says_what_is_missing(launch, project):
    user = launch(Study(project.replace(blade_part=None)))
    user.press("F5")
    assert "There is no material" in user.log
    assert user.window.panel.page.name == "blade_material"


def test_cancel_keeps_what_was_finished(launch, solved, gate):
    user = solving(launch, solved)
    assert states(user) == ["solved", "solved", "running", "waiting"]
    assert user.window.activity.bar.value() == 50
    user.click("Cancel", user.window.activity)
    user.wait()
    assert states(user) == ["solved", "solved", "unsolved", "unsolved"]


def test_a_result_that_arrives_after_an_edit_is_out_of_date(launch, solved, gate):
    user = solving(launch, solved)
    user.go("blade", wait=False)
    user.fill("blade_count", "9")
    gate.set()
    user.wait()
    assert states(user) == ["out of date", "out of date", "out of date", "unsolved"]
    user.press("Ctrl+Z")
    user.wait()
    assert states(user) == SOLVED


def test_a_result_never_lands_in_the_next_project(launch, solved, gate):
    user = solving(launch, solved)
    user.press("Ctrl+N")
    gate.set()
    user.wait()
    assert not user.document.study.results


def test_closing_during_a_solve_stops_its_thread(launch, solved, gate):
    user = solving(launch, solved)
    assert user.window.close()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("bladestudio")]


def test_a_failure_is_shown_until_the_inputs_change(launch, project, modes_run):
    def unstable(*_):
        raise SolveError("The wheel is unstable at 4000 rpm.")

    modes_run(unstable)
    user = launch(Study(project))
    user.press("F5")
    user.wait()
    assert states(user) == ["solved", "solved", "failed", "failed"]
    assert (user.window.panel.page.name, user.banner) == ("modes", "The wheel is unstable at 4000 rpm.")
    user.fill("to_rpm", "3000")
    assert (user.state("modes"), user.banner) == ("unsolved", "")


def test_a_project_without_a_wheel_is_not_asked_for_one(launch):
    user = launch()
    for title, name in (("built-up-rotor", "balancing"), ("cracked-blade", "crack_life")):
        project = load_study(resource("examples") / f"{title}.bladestudio").project.replace(geometry=None)
        user.document.load(Study(project), None)
        user.go("static")
        user.press("F5")
        user.wait()
        assert user.session.current(name) and user.window.panel.page.analysis == name
    assert "geometry" not in user.log
    user.document.load(Study(Project()), None)
    user.press("F5")
    assert "no geometry" in user.log


def test_the_convergence_check_gives_its_verdict(launch, project):
    user = launch(Study(project.replace(sweep=project.sweep.replace(to_rpm=0, modes=1))))
    page = user.go("mesh")
    user.click("Check convergence")
    user.wait()
    assert (
        f"{user.session.result('convergence').largest_change_percent:.2f} %" in user.finding("convergence")[1]
    )
    assert user.table.model.rowCount() == 5
    blade = 7800 * 0.003 * 0.02 * 0.06
    assert float(page.facts.rows["Mass of one blade"].removesuffix(" kg")) == pytest.approx(blade, rel=0.01)


def test_verify_counts_a_failed_case(launch, monkeypatch):
    checks = [Check("plate", "f1", 100.5, 100, 1), Check("plate", "f2", 210, 200, 1)]
    monkeypatch.setattr(verification, "verify", lambda progress: checks)
    user = launch()
    user.session.actions["verify"].trigger()
    assert user.dialog().summary.text().startswith("1 of 2")
    user.answer("Close")
