"""The report's files."""

import base64
import io
import re

import pypdf
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from PIL import Image

import bladestudio as bs
from bladestudio.cli.main import main
from bladestudio.export.report.writing import report_paths, write_report
from bladestudio.study.review import Review
from tests.cli import studies
from tests.cli.reading import Page, pdf_pages, sheets
from tests.cli.studies import NAMES, usual


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """By the command, from a file in which only the modes are solved."""
    folder = tmp_path_factory.mktemp("report")
    saved = {name: usual().results[name] for name in ("mesh", "static", "modes")}
    bs.save_study(bs.Study(usual().project, saved), path := folder / "колесо.bladestudio")
    before = path.read_bytes()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("bladestudio.export.report.chart.DPI", 50)
        assert main(["report", str(path), "--out", str(folder / "new" / "отчёт v1.2")]) == 0
    assert path.read_bytes() == before
    html, pdf, xlsx = sorted((folder / "new").iterdir())
    assert [each.name for each in (html, pdf, xlsx)] == [
        f"отчёт v1.2.{end}" for end in ("html", "pdf", "xlsx")
    ]
    return Page(html), pdf, sheets(xlsx)


def test_the_verdict_comes_first_and_the_version_last(written):
    page, pdf, book = written
    chapters = (
        "verdict mesh static modes resonances response fatigue allowables assumptions warnings inputs version"
    )
    assert [name for name in page.sections if name not in ("head", "nav")] == chapters.split()
    pages, worst = pdf_pages(pdf), usual().result("resonances").resonances[0]
    for text in (page.text("verdict"), pages[0], str(book["Verdict"])):
        assert "does not meet its requirements" in text and "Not checked: mesh convergence" in text
        assert f"{worst.frequency_hz:.1f} Hz at {worst.speed_rpm:.0f} rpm" in text
    for text in (page.text("version"), pages[-1]):
        assert f"Written by BladeStudio {bs.__version__}" in text
    (warning, *_) = usual().result("static").warnings
    assert warning in page.text("warnings") and warning in " ".join(pages) and warning in str(book["Verdict"])
    reader = pypdf.PdfReader(pdf)
    for mark in reader.outline:
        assert mark.title in pages[reader.get_destination_page_number(mark)]
    assert len(reader.outline) == len(chapters.split())


def test_it_opens_with_the_wheel_the_campbell_diagram_and_the_actions(written):
    page, pdf, _ = written
    for text in (page.text("verdict"), " ".join(pdf_pages(pdf)[:2])):
        parts = "The wheel, and one of", "does not meet its", "Campbell diagram", "Actions", "Move the mode"
        places = [text.index(part) for part in parts]
        assert places == sorted(places)
    assert page.text().count("Campbell diagram of") == 1
    assert bs.Operation.model_fields["required_margin_percent"].description not in page.text("inputs")


def test_it_is_signed_and_an_unnamed_project_takes_the_name_of_its_file(command, tmp_path):
    signatures = bs.Signatures(author="<b>Stress office", revision="C")
    bs.save_study(bs.Study(bs.Project(signatures=signatures)), path := tmp_path / "Fan 2.bladestudio")
    assert command("report", path, "--out", tmp_path, "--as-saved")[0] == 0
    pdf, line = tmp_path / "report.pdf", "Author: <b>Stress office · Revision: C"
    assert pdf_pages(pdf)[0].count("Fan 2") == 2 and "Untitled" not in pdf_pages(pdf)[0]
    assert pypdf.PdfReader(pdf).metadata.author == signatures.author
    assert line in pdf_pages(pdf)[0] and line in Page(tmp_path / "report.html").text("verdict")
    assert line in [row[0] for row in sheets(tmp_path / "report.xlsx")["Verdict"]]


def test_the_page_needs_no_other_file_and_both_have_the_pictures(written):
    page, pdf, _ = written
    assert not {tag for tag, _ in page.tags} & {"script", "link", "b", "iframe"}
    assert all(given["href"].startswith("#") for _, given in page.tags if "href" in given)
    pictures = [given for tag, given in page.tags if tag == "img"]
    for picture in pictures:
        png = base64.b64decode(picture["src"].removeprefix("data:image/png;base64,"))
        assert len(Image.open(io.BytesIO(png)).getcolors(10**6)) > 50
    captions = " ".join(picture["alt"] for picture in pictures)
    assert all(words in captions for words in ("Campbell", "nodal diameter", "lowest modes", "Haigh"))
    assert pdf.read_bytes().count(b"/Subtype /Image") == len(pictures)


def test_inputs_have_their_units_and_sources(written):
    page, _, book = written
    lines = [row[:2] for row in page.rows]
    assert ["Source", "Mill certificate 77"] in lines and ["Required margin", "10 %"] in lines
    sections = page.rows.index([f"{t} (mm)" for t in ("Radius", "Front face", "Back face")])
    assert page.rows[sections + 1] == ["35", "-1.5", "1.5"]
    assert ("To", 6500, "rpm") in [row[:3] for row in book["Inputs"]]
    # Settings that no reported analysis uses are left out.
    assert not re.search("Monte Carlo|Balancing|Mistuning ›|Teeth", page.text("inputs"))


def test_the_workbook_has_every_table_in_full_precision(written):
    *_, book = written
    tables = list(Review(usual()).tables.values())
    assert {name: len(rows) - 1 for name, rows in list(book.items())[2:]} == {
        t.name: len(t.rows) for t in tables
    }
    margin, row = usual().result("fatigue").margins[0], dict(zip(*book["fatigue"][:2], strict=True))
    assert row["Alternating stress (MPa)"] == pytest.approx(margin.spot.alternating / 1e6, rel=1e-12)
    assert row["Amplitude (mm)"] == pytest.approx(1e3 * margin.amplitude, rel=1e-12)
    assert ("Total mass", pytest.approx(usual().result("mesh").total_mass), "kg") in book["summary"]


def test_inches(tmp_path):
    (path,) = write_report(usual(), tmp_path / "wheel.XLSX", units="inch")
    book, static = sheets(path), usual().result("static")
    assert ("Peak von mises", pytest.approx(static.peak_von_mises / 6.894757e6), "ksi") in book["summary"]
    assert ("Temperature", pytest.approx(68), "°F") in [row[:3] for row in book["Inputs"]]


def test_names_stay_text(written):
    page, pdf, book = written
    pages, cells = " ".join(pdf_pages(pdf)), [cell for rows in book.values() for row in rows for cell in row]
    for name in NAMES:
        assert name in page.text() and name in pages and name in cells


@settings(max_examples=4)
@given(st.text(min_size=1, max_size=60))
@example("<r><t>a</t></r>")
@example("<font size=99> &#60; http://a.b 叶片\x00\r\n{=A1}")
def test_any_name_can_be_printed(tmp_path_factory, name):
    project = bs.Project(name=name, notes=name * 3, operation={"sources": [{"name": name}]})
    html, pdf, xlsx = write_report(project, tmp_path_factory.getbasetemp() / "names")
    pieces = re.findall(r"[^\s\x00-\x1f\x7f-\x9f\ufffe\uffff]+", name)
    title, first_page = sheets(xlsx)["Verdict"][0][0], pdf_pages(pdf)[0].replace(" ", "")
    assert all(piece in Page(html).text("inputs") and piece in title for piece in pieces)
    assert all(piece in first_page for piece in pieces if piece.isascii())
    assert ("[U+53F6]" in first_page) == ("叶" in name)


def test_long_texts_and_wide_tables_fit_the_page(tmp_path):
    sources = [
        {"name": f"{k}" + "W" * 190, "count": 500, "angles_deg": [0.7 * n for n in range(500)]}
        for k in (1, 2)
    ]
    material = studies.STEEL.replace(source="Cert\n" * 790)
    project = bs.Project(
        name="N" * 200,
        notes="term " * 3000,
        blade_part={"material": material},
        operation={"sources": sources},
    )
    text = " ".join(pdf_pages(write_report(project, tmp_path / "long.pdf")[0]))
    assert [text.split().count(word) for word in ("term", "Cert", "349.3°")] == [3000, 790, 2]


def test_a_result_that_is_out_of_date_is_named_and_none_of_its_numbers_is_printed(command, tmp_path):
    stale = usual().with_project(
        usual().project.replace(geometry=usual().project.geometry.replace(blade_count=7))
    )
    bs.save_study(stale, path := tmp_path / "stale.bladestudio")
    status, out, err = command("report", path, "--out", tmp_path, "--as-saved")
    assert status == 0 and out.startswith("No verdict") and "Warning: Modes: out of date." in err
    page, book = Page(tmp_path / "report.html"), sheets(tmp_path / "report.xlsx")
    assert list(book) == ["Verdict", "Inputs"] and "modes" not in page.sections
    assert [row[0] for row in page.rows if row[1:2] == ["Out of date"]][:3] == [
        "Mesh",
        "Static stress",
        "Modes",
    ]
    speed = f"{usual().result('resonances').resonances[0].speed_rpm:.0f} rpm"
    for text in (page.text(), " ".join(pdf_pages(tmp_path / "report.pdf")), str(book)):
        assert "Out of date" in text and speed not in text


def test_a_cancelled_report_leaves_the_old_files(tmp_path):
    def cancel(fraction, step):
        if fraction == 1:
            raise bs.Cancelled

    (old := tmp_path / "wheel.html").write_text("old")
    with pytest.raises(bs.Cancelled):
        write_report(bs.Project(), tmp_path / "wheel", progress=cancel)
    assert list(tmp_path.iterdir()) == [old] and old.read_text() == "old"


def test_the_name_says_which_files(tmp_path):
    assert [path.name for path in report_paths("a.PDF")] == ["a.PDF"]
    assert report_paths("new/") == report_paths("new/report")
    assert report_paths(tmp_path)[0] == tmp_path / "report.html"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--out", "wheel.docx"), "must end in .html, .pdf or .xlsx"),
        (("--out", "wheel.bladestudio"), "must end in .html, .pdf or .xlsx"),
        (("--out", "wheel.bladestudio/a.pdf"), "could not be made"),
        (("--out", "a.pdf", "--also", "balancing"), "Balancing: "),
        (("--out", "a.pdf", "--also", "beam", "--as-saved"), "solves nothing"),
    ],
)
def test_bad_requests_are_refused_before_anything_is_solved(command, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    bs.save_study(studies.wheel(), "wheel.bladestudio")
    status, out, err = command("report", "wheel.bladestudio", *words)
    assert (status, out) == (1, "") and message in err and "%]" not in err
