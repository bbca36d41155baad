"""What comes from tests and from the wheel: fitted constants, defects, and the stress of a resonance."""

import math

import numpy as np
import pytest
from scipy.stats import linregress

import bladestudio as bs
from bladestudio.analysis.crack.reader import read_crack_growth
from bladestudio.analysis.crack.resonance import opening_stress
from bladestudio.cli.main import main
from bladestudio.core.paths import resource
from bladestudio.model.crack import CrackLevel, CrackLife, CrackPoint, GrowthLaw
from tests.analysis.fatigue import cases as bar

FLAT = {"kind": "table", "points": [{"length": 1e-4, "factor": 2}, {"length": 0.02, "factor": 2}]}


def answer(name, **fields):
    return bs.solve(bs.Project(crack=CrackLife.checked(fields)), [name]).result(name)


def rates(*rows):
    return [{"intensity": 1e6 * k, "rate": rate} for k, rate in rows]


def readings(*rows):
    return [{"cycles": n, "length": c / 1e3, "stress": 1e6 * stress} for n, c, stress in rows]


def test_the_fit_is_the_regression_and_the_threshold_the_highest_standing_point():
    k = np.geomspace(7, 25, 30)
    measured = 5e-14 * k**4.5 * np.exp(np.random.default_rng(1).normal(0, 0.2, 30))
    points = rates((5, 0), (6, 1e-12), (8, 0), (6.3, 2e-11), *zip(k, measured, strict=True))
    fit, line = (
        answer("crack_fit", measured={"rates": points, "from_rate": 5e-11}),
        linregress(np.log(k), np.log(measured)),
    )
    assert (fit.law.exponent, fit.exponent_error) == pytest.approx((line.slope, line.stderr))
    assert fit.law.coefficient / math.exp(line.intercept) == pytest.approx(1)
    assert (fit.law.threshold, fit.warnings) == (6e6, ())


@pytest.mark.parametrize(("basis", "scale"), [("amplitude", 1), ("range", 2)])
def test_coarse_readings_give_back_their_law(basis, scale):
    def series(stress):
        """dc/dN = 1e-13 (2σ√c)⁴ in closed form."""
        return [((1e3 - 1e3 / c) / (1e-13 * (2 * stress) ** 4), c, stress) for c in (1, 3, 10)]

    rows = readings(*series(150), *series(260), (0, 1, 80), (1e6, 1, 80), (2e6, 1, 80))
    law = answer("crack_fit", shape=FLAT, measured={"readings": rows, "basis": basis}).law
    assert (law.exponent, 1e13 * law.coefficient * scale**4) == pytest.approx((4, 1), rel=1e-4)
    assert law.threshold == pytest.approx(scale * 160e6 * math.sqrt(1e-3))


def test_without_a_standing_point_no_threshold_is_claimed():
    fit = answer("crack_fit", measured={"rates": rates((8, 1e-9), (12, 5e-9), (20, 4e-8))})
    assert (fit.threshold_measured, fit.law.threshold) == (False, 1e3)
    assert "threshold is unknown" in fit.warnings[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"rates": rates((8, 1e-9), (9, 0))}, "needs 3 points"),
        ({"rates": rates((8, 1e-7), (12, 1e-8), (20, 1e-9))}, "exponent is -"),
        ({"readings": readings((0, 2, 200), (10, 1, 200))}, "row 2: the crack is shorter"),
        ({"readings": readings((0, 2, 200), (10, 30, 200))}, "row 2: the length, 30 mm, lies outside"),
    ],
)
def test_data_that_cannot_be_fitted(data, message):
    with pytest.raises(bs.InputError, match=message):
        answer("crack_fit", measured=data)


def test_files_of_growth(tmp_path):
    def read(text, encoding="utf-8"):
        (path := tmp_path / "growth.csv").write_text(text, encoding)
        return read_crack_growth(path)

    data = read("Specimen 4\nda/dN (mm/cycle);ΔK (MPa m^0.5)\n1,5e-6;12,5\n0;9\n", "utf-16")
    assert (data.basis, data.rates[0].intensity, 1e9 * data.rates[0].rate) == (
        "range",
        12.5e6,
        pytest.approx(1.5),
    )
    assert read("\u2206K (MPa√m),rate (m/cycle)\n8,1e-9\n9,2e-9\n").basis == "range"
    data = read("N,a (in),stress (MPa)\n0,0.1,200\n5000,0.2,200\n")
    assert (data.readings[1].cycles, data.readings[1].length) == pytest.approx((5000, 0.00508))
    for text, message in {
        "K,rate\n8,1e-6\n9,2e-6\n": "unit is not given",
        "8,1e-6\n9,2e-6\n": "neither a column",
        "K (MPa√m),rate (mm/cycle)\n8,1e-6\n9,-2e-6\n": "line 3: Rate",
        "N (kcycles),a (mm),stress (MPa)\n0,1,200\n5,2,200\n": "plain counts",
    }.items():
        with pytest.raises(bs.InputError, match=message):
            read(text)


def test_the_concentration_of_a_defect():
    new = {"nominal": 450e6, "local": 300e6}
    used = {"nominal": 390e6, "local": 65e6, "new_strength": 500e6, "used_strength": 400e6}
    assert [each.effective for each in answer("crack_defects", defects=[new, used]).defects] == [1.5, 7.5]


def test_the_opening_stress_of_turning_and_of_shearing_stress():
    assert opening_stress(np.array([[3 * np.exp(0.7j), 2j, 0, 0, 0, 0]])) == pytest.approx(3, rel=1e-4)
    assert opening_stress(np.array([[0, 0, 0, 5j, 0, 0]])) == pytest.approx(5)


def linked(place, level, **fields):
    crack = CrackLife(
        law=GrowthLaw.steel("20Kh13"),
        levels=[level],
        point=CrackPoint(**dict(zip("xyz", place, strict=True))),
    )
    return bar.edited(bar.bar(), "crack_resonance", crack=crack, **fields)


def test_a_resonance_gives_the_stress_of_beam_theory_at_the_point():
    study = bar.bar()
    (peak,) = [
        p for p in study.result("response").peaks if (p.resonance.order, p.resonance.label) == (5, "1F")
    ]
    nodes = study.result("modes").solid.mesh.nodes
    place = bar.HUB + 0.25 * bar.LENGTH, nodes[:, 1].max(), nodes[:, 2].mean()
    level = CrackLevel(order=5, mode=peak.resonance.mode, duration=10)
    result = linked(place, level, fatigue=bs.FatigueSettings(mistuning_factor=1.5))
    (found,) = result.levels
    beam = bar.solids.YOUNG * bar.THICKNESS / 2 * bar.curvature(0.25) * peak.amplitude
    assert found.stress == pytest.approx(1.5 * beam, rel=0.03)
    assert found.cycles == pytest.approx(10 * 5 * peak.speed_rpm / 60)
    assert any("holds the crack open" in text for text in result.warnings)
    with pytest.raises(bs.InputError, match="from the surface"):
        linked((0.7, 0.05, 0), level)
    with pytest.raises(bs.InputError, match="row 1: order 7 has no resonance"):
        linked(place, level.replace(order=7))


def test_the_command_line_writes_the_tables_of_the_example(tmp_path):
    crack = bs.load_study(resource("examples", "cracked-blade.bladestudio")).project.crack
    bs.save_study(bs.Project(crack=crack), path := tmp_path / "crack.bladestudio")
    names = "crack_life,crack_curves,crack_fit,crack_defects"
    assert main(["run", str(path), "--out", str(tmp_path), "--also", names]) == 0
    study = bs.solve(bs.Project(crack=crack), names.split(","))
    life = study.result("crack_life").growth.life_cycles
    assert f"{life:.9g}" in (tmp_path / "crack_life.csv").read_text("utf-8")
    assert len(list(tmp_path.glob("crack_*.csv"))) == 9
    bs.save_study(study, path)
    assert bs.load_study(path).results == study.results
