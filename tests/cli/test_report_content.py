"""What the report says of each analysis."""

import io

import numpy as np
from PIL import Image

import bladestudio as bs
from bladestudio.core.progress import silent
from bladestudio.export.report import chart, surfaces
from bladestudio.export.report.chapters import document_of
from bladestudio.export.report.document import Grid, Illustration
from bladestudio.export.report.grids import grid_of
from bladestudio.presentation.painting import Painting, SectorPanel
from bladestudio.presentation.table import Column, Table
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.review import Review
from tests.cli import studies
from tests.cli.studies import usual
from tests.forced import damped
from tests.study.sample_study import MESH


def test_every_analysis_is_reported_with_figures_and_all_its_tables(monkeypatch):
    def unpainted(figure, caption):
        """Painting is most of the time, and the tests of the files cover it."""
        assert any(axes.has_data() for axes in figure.axes)
        return Illustration(caption, b"", 1.0)

    for module in (chart, surfaces):
        monkeypatch.setattr(module, "picture_of", unpainted)
    seen, bare = set(), {"crack_defects"}
    for study in (
        studies.mistuned(),
        studies.redesigned(),
        studies.side_questions(),
        studies.without_wheel(),
    ):
        review = Review(study)
        chapters = {chapter.key: chapter.blocks for chapter in document_of(review, "", silent).chapters}
        for name in review.names:
            assert any(isinstance(block, Illustration) for block in chapters[name]) != (name in bare), name
            printed = [block.title for block in chapters[name] if isinstance(block, Grid)]
            for listing, table in review.tables.items():
                if listing.analysis == name and table.rows and listing.printed != "no":
                    assert table.title in printed, table.name
        seen |= set(review.names)
    assert seen == set(ANALYSES)


def verdict_of(study):
    return Review(study).verdict


def edited(**fields):
    return bs.solve(usual().with_project(usual().project.replace(**fields)))


def test_the_verdict_is_green_only_if_all_is_current_and_passes_without_a_warning():
    operation = usual().project.operation
    clear = edited(
        operation=operation.replace(bands=[{"low_rpm": 1000, "high_rpm": 2000}]), damping=damped(0.2)
    )
    assert (verdict_of(clear).grade, verdict_of(clear).title[-13:]) == ("not judged", "with warnings")
    quiet = bs.Study(clear.project, {name: each.replace(warnings=()) for name, each in clear.results.items()})
    assert (verdict_of(quiet).grade, verdict_of(quiet).lines[0]) == ("met", "Met: resonances, fatigue.")

    def without(study, name):
        return bs.Study(study.project, {key: each for key, each in study.results.items() if key != name})

    incomplete = {**quiet.results, "resonances": quiet.results["resonances"].replace(complete=False)}
    for study, line in (
        (
            quiet.with_project(quiet.project.replace(static={"speed_rpm": 1})),
            "Out of date, and left out: static stress.",
        ),
        (without(quiet, "fatigue"), "Not solved: fatigue."),
        (bs.Study(quiet.project, incomplete), "Not judged: resonances."),
    ):
        assert verdict_of(study).title.startswith("No verdict") and line in verdict_of(study).lines


def test_flutter_fails_and_a_rotor_is_not_judged():
    flutter = edited(damping={"families": [{"aerodynamic": -0.01}]})
    assert verdict_of(flutter).lines[0] == "Not met: resonances, forced response, fatigue."
    rotor = bs.solve(studies.example("built-up-rotor"))
    assert verdict_of(rotor).title == "Results only: the design was not judged"


def test_a_converged_mesh_does_not_clear_a_design_whose_sources_were_removed():
    result = ANALYSES["convergence"].result_type.model_construct(
        fingerprint=ANALYSES["convergence"].fingerprint(usual().project),
        **{"largest_change_percent": 0.1, "unknowns": 1, "finer_unknowns": 2},
    )
    study = bs.Study(usual().project.replace(operation={}), {**usual().results, "convergence": result})
    verdict = verdict_of(bs.solve(study))
    assert verdict.title.startswith("Results only")
    assert verdict.lines[:2] == (
        "Met: mesh convergence.",
        "Not checked: resonances, forced response, fatigue.",
    )


def test_a_table_is_rounded_without_hiding_anything():
    columns = (
        Column("a", "Tiny", "amplitude", 3),
        Column("b", "Empty"),
        Column("note", "Note"),
        Column("c", "Zero", "", 1),
    )
    rows = [(1.23e-9, None, "Doubtful.", -0.01), (4e-10, None, "", 2.0), (0.0, None, "Doubtful.", 3.0)]
    grid = grid_of(Table("t", "T", columns, rows), "mm", 2)
    assert grid.headings == ("Tiny (mm)", "Note", "Zero")
    assert grid.rows == (("1.2e-6", "1", "0.0"), ("4e-7", "", "2.0"))
    assert grid.notes == ("Note 1: Doubtful.", "The first 2 of 3 rows. The workbook has them all.")


def test_a_picture_shows_the_near_side_with_the_tip_upwards():
    def red_rows(values, turn_deg):
        picture = surfaces.painted(
            Painting(MESH, [SectorPanel("", values.astype(float), turn_deg=turn_deg)], "")
        )
        red, green, _ = np.asarray(Image.open(io.BytesIO(picture.png)), float).transpose(2, 0, 1)
        return np.nonzero(red > 2 * green + 30)[0] / len(red)

    x, _, z = MESH.nodes.T
    assert len(red_rows(z > 0, 0)) > 10 * len(red_rows(z > 0, 180))
    assert red_rows(x > 0.07, 0).max() < 0.5 < red_rows(x < 0.04, 0).min()
