"""A new analysis needs its settings, its folder and three list entries. This adds one to a copy."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import bladestudio as bs
from bladestudio.core.paths import resource

SETTINGS = """
from bladestudio.model.base import Record, field


class TipSpeed(Record):
    radius: float | None = field("Radius", "Of the tip.", None, "length", gt=0)
    limit: float = field("Limit", "The greatest allowed.", 400.0, "velocity", gt=0)
"""
DECLARATION = """
import math

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.result import Result
from bladestudio.presentation.figure import curves
from bladestudio.presentation.finding import Finding
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.views import Listing, Plot


class TipResult(Result):
    rpm: float
    velocity: float
    limit: float


def run(project, progress):
    rpm, stated = project.sweep.to_rpm, project.tip_speed
    return TipResult(rpm=rpm, velocity=stated.radius * rpm * math.pi / 30, limit=stated.limit)


def finding(result, context):
    sentence = f"The tip runs at {context.amount(result.velocity, 'velocity')}."
    return Finding("met" if result.velocity <= result.limit else "not met", sentence)


def table(result):
    columns = Column("rpm", "Speed", "speed"), Column("velocity_m_s", "Tip speed", "velocity")
    return Table("tip_speed", "Speed of the tip", columns, [(0.0, 0.0), (result.rpm, result.velocity)])


ANALYSES = (
    Analysis(
        name="tip_speed",
        title="Tip speed",
        result_type=TipResult,
        run=run,
        inputs=lambda project: (project.tip_speed, project.sweep.to_rpm),
        lacks=lambda project: "" if project.tip_speed.radius else "Give the tip's radius.",
        runs="when stated",
        finding=finding,
        tables=(Listing("Values", table),),
        plots=(Plot("Against speed", lambda result, context: curves(table(result), "rpm", "velocity_m_s")),),
    ),
)
"""
PAGES = """
from bladestudio.model.tip_speed import TipSpeed
from bladestudio.presentation.page import Fields, Page, Step

STEP = Step(("tip_speed",), (Fields(TipSpeed, ("tip_speed",)),))
PAGES = (Page("tip_speed", "Tip speed", "Tools", "", (STEP,), scene=""),)
"""
ENTRIES = {
    "model/project.py": '    tip_speed: TipSpeed = field("Tip speed", "Its limit.", TipSpeed())\n',
    "__init__.py": ("_HOMES = {", '"model.tip_speed": "TipSpeed",'),
    "study/analyses.py": ("FOLDERS = {", '"tip_speed": "tip_speed",'),
}
USE = """
import json

import bladestudio as bs
from bladestudio.cli.main import main
from bladestudio.gui.app import application
from bladestudio.gui.scene import viewer
from bladestudio.gui.widgets.form import Form
from bladestudio.gui.window.main_window import MainWindow

bs.save_study(bs.Project(sweep={"to_rpm": 6000}, tip_speed=bs.TipSpeed(radius=0.5)), "tip.bladestudio")
assert main(["run", "tip.bladestudio", "--out", "out"]) == 0
assert main(["report", "tip.bladestudio", "--out", "report.html"]) == 0

app, viewer.opengl_works = application(), lambda: False
(window := MainWindow()).show()
window.session.document.load(bs.load_study("tip.bladestudio"), None)
window.panel.select("tip_speed")
page, space = window.panel.page, window.workspace
editor = page.findChild(Form).editor("radius")
editor.setText("1000")
editor.editingFinished.emit()
window.solve()
while window.session.jobs.active:
    app.processEvents()
app.processEvents()
seen = {
    "tree": window.panel.items["tip_speed"].text(1),
    "sentence": page.findings["tip_speed"].sentence.text(),
    "plot": [space.plots.tabText(0), space.plots.currentWidget().showing],
    "cell": space.tables.currentWidget().model.text(1, 1),
}
bs.save_study(window.session.document.study, "solved.bladestudio")
seen["saved"] = bs.load_study("solved.bladestudio").state("tip_speed")
window.close_without_asking()
print(json.dumps(seen))
"""


def test_a_small_analysis_reaches_the_command_the_report_and_the_window(qapp, tmp_path):
    package = shutil.copytree(Path(bs.__file__).parent, tmp_path / "bladestudio")
    shutil.copytree(resource(), tmp_path / "resources")
    (folder := package / "analysis" / "tip_speed").mkdir()
    for path, text in (
        (package / "model" / "tip_speed.py", SETTINGS),
        (folder / "__init__.py", ""),
        (folder / "declaration.py", DECLARATION),
        (folder / "pages.py", PAGES),
    ):
        path.write_text(text, "utf-8")
    for name, entry in ENTRIES.items():
        text = (package / name).read_text("utf-8")
        if isinstance(entry, str):
            text = f"from bladestudio.model.tip_speed import TipSpeed\n{text}{entry}"
        else:
            text = text.replace(entry[0], "".join(entry))
        (package / name).write_text(text, "utf-8")

    variables = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", USE], cwd=tmp_path, env=variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "Tip speed (met): The tip runs at 314.2 m/s." in done.stdout
    assert (tmp_path / "out" / "tip_speed.csv").read_text().splitlines()[-1] == "6000,314.159265"
    report = (tmp_path / "report.html").read_text("utf-8")
    for text in (
        "Met: tip speed.",
        "The tip runs at 314.2 m/s.",
        "Against speed.",
        "Speed of the tip",
        ">Radius<",
    ):
        assert text in report
    assert json.loads(done.stdout.splitlines()[-1]) == {
        "tree": "not met",
        "sentence": "The tip runs at 628.3 m/s.",
        "plot": ["Against speed", True],
        "cell": "628.319",
        "saved": "solved",
    }
