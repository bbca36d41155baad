"""The scripting page runs as it is printed, and does what its text says."""

import contextlib
import io
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import bladestudio as bs

PAGE = (Path(__file__).parents[1] / "docs" / "guide" / "scripting.md").read_text("utf-8")


@pytest.fixture(scope="module")
def script(tmp_path_factory):
    """The script's variables, with its folder and what it printed."""
    folder, names, output = tmp_path_factory.mktemp("script"), {}, io.StringIO()
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stdout(output):
        patch.chdir(folder)
        patch.setenv("BLADESTUDIO_HOME", str(folder))
        for block in re.finditer(r"```python\n(.*?)```", PAGE, re.DOTALL):
            padding = "\n" * PAGE.count("\n", 0, block.start(1))  # So that an error names the page's line.
            exec(compile(padding + block[1], "docs/guide/scripting.md", "exec"), names)
    return SimpleNamespace(**names, folder=folder, printed=output.getvalue())


def test_the_resonance_lies_on_its_order(script):
    assert re.match(r"order 6, 2 diameters, \d+ rpm: in band", script.printed)
    assert script.mode.frequency_hz == pytest.approx(6 * script.worst.speed_rpm / 60, rel=1e-4)
    assert (script.at_cruise > script.at_rest).all()


def test_a_plate_twice_as_thick_is_twice_as_high(script):
    assert script.lowest_hz[0.004] / script.lowest_hz[0.002] == pytest.approx(2, rel=0.02)


def test_forces_keep_the_modes_and_peak_at_the_resonance(script):
    assert script.study.result("modes") is script.sweep
    assert script.curve.peaks[0].frequency_hz == pytest.approx(script.mode.frequency_hz, rel=1e-3)


def test_mistuning_splits_the_double_modes(script):
    assert (np.diff(script.split_hz) > 0).all()
    assert script.split_hz == pytest.approx(np.sort(np.repeat(script.at_rest, [1, 2, 2, 2, 1])), rel=0.03)


def test_a_saved_design_is_solved_as_a_case_and_saved_with_the_project(script):
    assert script.thicker_hz.min() == pytest.approx(script.lowest_hz[0.004], rel=1e-3)
    assert set(script.study.case_results["Thicker"]) == {"mesh", "modes"}
    assert bs.load_study(script.folder / "wheel.bladestudio").case("Thicker").state("modes") == "solved"


def test_the_files_are_written(script):
    assert bs.load_study(script.folder / "wheel.bladestudio").state("response") == "solved"
    assert bs.read_mesh(script.folder / "wheel.inp").speed_rpm == pytest.approx(3000)
    assert b"<VTKFile" in (script.folder / "mode.vtu").read_bytes()[:200]


def test_a_stale_result_is_refused_and_a_solve_is_cancelled(script):
    assert script.printed.endswith("out of date. Solve it first.\nCancelled: out of date\n")
