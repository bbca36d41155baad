"""The grades of the mistuning analyses, and their figures."""

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.mistuning.declaration import MISTUNING
from bladestudio.analysis.mistuning.monte_carlo.declaration import MONTE_CARLO
from bladestudio.analysis.mistuning.studies.figures import identified_figure
from bladestudio.analysis.mistuning.studies.results import IdentificationResult, ImitationResult
from bladestudio.analysis.mistuning.studies.tables import peak_force_table
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.study.review import Review
from tests.mistuned_wheels import solved, wheel_study


def reviewed(aerodynamic):
    """Slight mistuning, and this aerodynamic damping ratio on every wave. The structure's own is 0.003."""
    study = wheel_study(12)
    rows = [
        bs.DiameterDamping(nodal_diameter=diameter, measure="damping_ratio", aerodynamic=aerodynamic)
        for diameter in range(-5, 7)
    ]
    pattern = bs.Pattern(quantity="stiffness", unit="percent", law="gaussian", size=0.1)
    mistuning = study.project.mistuning.replace(patterns=[pattern])
    project = study.project.replace(mistuning=mistuning, damping=bs.Damping(by_diameter=rows))
    return Review(bs.solve(study.with_project(project), "mistuning"))


def test_a_stable_wheel_is_for_information():
    review = reviewed(0.001)
    finding, worst = review.findings["mistuning"], review.result("mistuning").response.amplitude
    assert (finding.grade, finding.margin) == ("for information", None)
    assert f"blade {worst.blade} vibrates {worst.amplification:.2f} times" in finding.sentence


def test_a_wheel_that_flutters_is_not_met_and_has_no_response_to_plot():
    review = reviewed(-0.005)
    finding, plots = review.findings["mistuning"], {plot.title: plot for plot in MISTUNING.plots}
    assert finding.grade == "not met" and "flutters" in finding.sentence
    assert (finding.margin.value, finding.margin.limit) == (pytest.approx(-0.2, rel=0.01), 0)
    for title in ("Response", "Blades"):
        with pytest.raises(Unavailable, match="flutters"):
            plots.pop(title).figure(review)
    assert all(plot.figure(review).exported(title).rows for title, plot in plots.items())


def test_the_wheel_is_painted_only_while_its_mesh_is_current():
    review = reviewed(0.001)
    result = review.result("mistuning")
    (painting,) = MISTUNING.paintings(result, review)
    assert [panel.motion.shape for panel in painting.panels] == [(12, len(painting.mesh.nodes), 3)] * 2
    assert not list(MISTUNING.paintings(result, Context(review.project, {"mistuning": result}, "mm")))


def test_random_wheels_are_not_judged_if_some_flutter():
    review = Review(solved(wheel_study(12), "monte_carlo", bs.MonteCarlo(samples=20, curve_levels=0)))
    assert review.findings["monte_carlo"].grade == "for information"
    result = review.result("monte_carlo")
    finding = MONTE_CARLO.finding(result.replace(main=result.main.replace(fluttering=3)), review)
    assert finding.grade == "not judged" and finding.sentence.endswith("flutter, and are left out: 3.")


def test_error_bars_reach_two_standard_uncertainties():
    result = IdentificationResult(
        stiffness=[0.01, -0.02],
        uncertainty=[0.001, 0.003],
        cyclic=[],
        measured_hz=[],
        fitted_hz=[],
        mac=[],
        misfit=1,
    )
    bars, errors = identified_figure(result, Context(bs.Project(), {}, "mm")).items
    assert bars.y[1] == pytest.approx([1, -2])
    assert np.unique(errors.y[np.isfinite(errors.y)]) == pytest.approx([-2.6, -1.4, 0.8, 1.2])


def test_the_forces_at_the_peak_are_those_of_its_frequency():
    forces = np.array([[1, 2], [3j, -4], [5, 6]])
    result = ImitationResult(
        speed_rpm=0, direction="axial", frequencies_hz=[10, 20, 30], forces=forces, motions=forces, peak=1
    )
    assert [row[:4] for row in peak_force_table(result).rows] == [(20, 1, 3, 90), (20, 2, 4, 180)]
