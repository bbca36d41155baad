"""The report and the workbook, from the window."""

import threading

import pytest

from tests.cli.reading import Page, pdf_pages, sheets


@pytest.fixture(autouse=True)
def coarse_pictures(monkeypatch):
    monkeypatch.setattr("bladestudio.export.report.chart.DPI", 30)


def test_the_report_brings_the_results_up_to_date_and_asks_before_replacing(launch, solved, tmp_path):
    user = launch(solved)
    user.session.document.edit(("static", "speed_rpm"), 1234.0, "Speed")
    (html := tmp_path / "wheel.html").write_text("old")
    user.session.actions["report"].trigger()
    user.give_file(tmp_path / "wheel.pdf")
    assert html.read_text() == "old"
    user.answer("Replace")
    user.wait()
    assert "At 1234 rpm" in Page(html).text("static") and "At 1234 rpm" in " ".join(
        pdf_pages(tmp_path / "wheel.pdf")[:2]
    )
    assert user.session.current("static").speed_rpm == 1234


def test_an_analysis_that_fails_is_left_out_of_the_workbook(launch, solved, tmp_path):
    user = launch(solved)
    user.session.document.edit(("static",), {"speed_rpm": 5e6, "prestress": "large"}, "Speed")
    user.session.actions["workbook"].trigger()
    user.give_file(path := tmp_path / "wheel.xlsx")
    book = sheets(path)
    assert "resonances" in book and "span_stress" not in book
    assert ("Static stress", "Out of date") in [row[:2] for row in book["Verdict"]]
    assert "unstable" in user.log


def test_a_cancelled_report_writes_nothing(launch, solved, tmp_path, monkeypatch):
    user, asked = launch(solved), threading.Event()
    # The job waits half-way, so that it cannot finish before the button is pressed.
    monkeypatch.setattr("bladestudio.export.report.html_out.as_html", lambda document: asked.wait(60) and b"")
    with monkeypatch.context() as patch:
        patch.setattr(user, "wait", lambda: None)
        user.session.actions["report"].trigger()
        user.give_file(tmp_path / "wheel.pdf")
    user.until(lambda: any(job.step.startswith("Drawing") for job in user.session.jobs.active))
    user.until(user.session.actions["cancel"].isEnabled)
    user.session.actions["cancel"].trigger()
    asked.set()
    user.wait()
    assert not list(tmp_path.iterdir())
