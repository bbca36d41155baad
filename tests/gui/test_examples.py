"""Every example, solved: it gives what it gave at its release, and every front says the same of it."""

import html
import re

import pytest

import bladestudio as bs
from bladestudio.cli.main import main
from bladestudio.export.report import chart, surfaces
from bladestudio.export.report.document import Illustration
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.study.analyses import ANALYSES
from tests.released import record


def printed(path, folder, capsys):
    """By title."""
    assert main(["run", str(path), "--out", str(folder)]) == 0
    lines = re.findall(
        r"(?m)^(.+?) \((not met|not judged|met|for information)\): (.+)$", capsys.readouterr().out
    )
    return {title: (grade, sentence) for title, grade, sentence in lines}


def reported(study, folder, monkeypatch):
    """By title, from the box that opens each chapter. Painting is slow, and tested elsewhere."""
    monkeypatch.setattr(chart, "chart_of", lambda *_: Illustration("", b"", 1.0))
    monkeypatch.setattr(surfaces, "painted", lambda *_: Illustration("", b"", 1.0))
    (path,) = bs.write_report(study, folder / "report.html")
    pattern = r'<h2[^>]*>(?:\d+\. )?([^<]+)</h2>\s*<div class="notice ([a-z-]+)">.*?<p>(.*?)</p>'
    boxes = re.findall(pattern, path.read_text("utf-8").partition("</nav>")[2], re.DOTALL)
    return {title: (grade.replace("-", " "), html.unescape(text)) for title, grade, text in boxes}


def shown(user, study):
    """By title. On the way, every tab of those pages must show its content, or say why not."""
    found, workspace = {}, user.window.workspace
    for name, page in user.window.panel.pages.items():
        if not set(page.all_analyses) & set(study.results):
            continue
        user.go(name)
        grades = set()
        for step in page.declared.steps:
            if step.title:
                user.choose(page.steps, step.title)
            own = {
                ANALYSES[each].title: user.finding(each) for each in page.analyses if each in study.results
            }
            found |= own
            grades |= {grade for grade, _ in own.values()}
            for tabs in (workspace.plots, workspace.tables) if own else ():
                for index in range(tabs.count()):
                    tabs.setCurrentIndex(index)
                    user.wait()
                    view = tabs.currentWidget()
                    assert view.showing or view.message.text(), (name, view.title)
                    if isinstance(view, PlotView) and view.showing:
                        assert view.table().rows, (name, view.title)
                    for column in range(view.model.columnCount()) if isinstance(view, TableView) else ():
                        view.model.sort(column)
        if worst := next((grade for grade in ("not met", "not judged") if grade in grades), None):
            assert user.state(name) == worst
    return found


@pytest.mark.parametrize("stem", record.EXAMPLES)
def test_the_window_the_command_and_the_report_agree_on_every_analysis(
    stem, launch, tmp_path, capsys, monkeypatch
):
    study = bs.solve(bs.load_study(record.EXAMPLES[stem]), record.recorded(stem)["solved"])
    assert record.example_differences(stem, study) == []
    bs.save_study(study, path := tmp_path / "solved.bladestudio")
    by_command = printed(path, tmp_path / "out", capsys)
    assert set(by_command) == {ANALYSES[name].title for name in study.results}
    assert reported(study, tmp_path, monkeypatch) == by_command
    assert shown(launch(study), study) == by_command
