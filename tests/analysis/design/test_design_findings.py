"""The verdict on a design, and the plots and findings of studies that did not go well."""

import numpy as np
import pytest

from bladestudio.analysis.design.findings import VERDICT_GRADES, sensitivity_finding, verdict_of
from bladestudio.analysis.design.results import SensitivityResult
from bladestudio.analysis.design.sweep_figures import outcome_figure
from bladestudio.analysis.resonance.finding import resonance_finding
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Annotation
from bladestudio.study.study import solve
from tests.analysis.design.plates import imported_plate, plate, solved_plate


@pytest.mark.parametrize(
    ("words", "complete", "verdict"),
    [
        (("margin too small", "in band", "clear"), False, "in band"),
        (("clear", "margin too small"), True, "margin too small"),
        (("clear",), False, "not judged"),
        (("clear",), True, "clear"),
        ((), True, "clear"),
    ],
)
def test_the_verdict_has_the_grade_of_the_resonances(words, complete, verdict):
    found = solved_plate().result("resonances")
    rows = tuple(found.resonances[0].replace(verdict=word) for word in words)
    found = found.replace(resonances=rows, complete=complete)
    assert verdict_of(found) == verdict
    assert VERDICT_GRADES[verdict] == resonance_finding(found).grade


def test_a_design_without_sources_or_bands_is_not_judged():
    found = solved_plate().result("resonances").replace(bands=(), resonances=())
    assert verdict_of(None) == verdict_of(found) == "not judged"


def test_a_result_without_any_sensitivity_has_a_finding():
    result = SensitivityResult(
        speed_rpm=0,
        dimensions=(),
        nodal_diameters=(None,),
        frequencies_hz=np.ones((1, 1)),
        labels=(("1F",),),
        hz_per_unit=np.zeros((0, 1, 1)),
        mass_percent=np.zeros(0),
    )
    assert sensitivity_finding(result, Context(plate(), {}, "mm")).sentence.startswith("No dimension")


def test_a_sweep_is_drawn_as_far_as_it_is_solved():
    vanes = {"dimension": "vane count", "low": -1, "high": 1, "steps": 3}
    project = imported_plate(detuning={"sweep": {"parameters": [vanes]}})
    result, context = solve(project, ["design_sweep"]).result("design_sweep"), Context(project, {}, "mm")
    assert list(outcome_figure(result, context).legend) == ["Required", "In band", "Clear"]

    waiting = tuple(trial.replace(design=None) for trial in result.trials)
    chords = result.parameters[0].replace(dimension="chord", steps=2)
    half = result.replace(parameters=(chords, *result.parameters), trials=(*result.trials, *waiting))
    cells = [item for item in outcome_figure(half, context).items if isinstance(item, Annotation)]
    assert [(cell.x, round(cell.y)) for cell in cells] == [(-1, -1), (-1, 0), (-1, 1)]
    margins = [trial.design.margin_percent for trial in result.trials]
    assert [float(cell.text) for cell in cells] == pytest.approx(margins, rel=5e-3)

    with pytest.raises(Unavailable, match="No design could be solved"):
        outcome_figure(
            result.replace(trials=tuple(each.replace(fault="Unstable.") for each in waiting)), context
        )
