"""The estimate from a measured batch, its file, and the example from the command line."""

import csv

import numpy as np
import pytest
from scipy import stats

from bladestudio.analysis.balancing.rayleigh import fit
from bladestudio.analysis.balancing.reader import read_rotor_batch
from bladestudio.cli.main import main
from bladestudio.core.errors import InputError
from bladestudio.core.paths import resource
from bladestudio.study.project_file import load_study, save_study
from bladestudio.study.study import solve
from tests.analysis.balancing.rotors import Shop, answer, drum, with_rotor


def measured(settings, count):
    shop = Shop(settings, count)
    rotors = shop.batch(0.17, 0.45, 0.62, 0.98)
    return shop, settings.replace(batch={"rotors": rotors, "plane_a": 0.17, "plane_b": 0.98})


def test_each_rotors_errors_come_back_from_its_readings():
    shop, settings = measured(with_rotor(drum(), joints=[{"position": 0.53, "splits": True}]), 60)
    result, (_, kinks, offsets) = answer(settings, "joint_errors"), shop.joints[0]
    assert result.kink_mrad.sizes == pytest.approx(1e3 * np.abs(kinks), rel=1e-3)
    assert result.offset.sizes == pytest.approx(np.abs(offsets), rel=1e-3)
    assert result.offset.parameter == pytest.approx(stats.rayleigh.fit(np.abs(offsets), floc=0)[1], rel=1e-3)
    assert not result.warnings
    for source, name in (("batch", "parameter"), ("upper limit", "upper")):
        used = answer(settings.replace(errors={"source": source}), "initial_unbalance").errors
        assert used.ravel() == pytest.approx(
            [1e-3 * getattr(result.kink_mrad, name), getattr(result.offset, name)]
        )
    assert answer(settings.replace(planes={"a": 0.3, "b": 0.7}), "joint_errors") == result


def test_the_other_joints_add_to_the_measured_kink():
    _, settings = measured(drum(errors={"kink_mrad": 0.3, "offset": 3e-5}), 1000)
    result = answer(settings, "joint_errors")
    assert result.kink_mrad.lower > 0.4
    assert result.one_kink_mrad == pytest.approx(0.3, rel=0.07)
    assert result.offset.lower < 3e-5 < result.offset.upper
    warnings = answer(settings.replace(errors={"source": "batch"}), "initial_unbalance").warnings
    assert "err on the high side" in warnings[-1]


def test_intervals_cover_and_the_test_rejects_as_often_as_they_say():
    random = np.random.default_rng(2)
    fits = [fit(sizes, 0.9) for sizes in random.rayleigh(3, (1500, 80))]
    assert np.mean([each.lower < 3 < each.upper for each in fits]) == pytest.approx(0.9, abs=0.025)
    assert np.mean([each.p_value < 0.05 for each in fits]) == pytest.approx(0.05, abs=0.02)
    first = fits[0]
    edges = stats.rayleigh.ppf(np.linspace(0, 1, first.degrees_of_freedom + 3), scale=first.parameter)
    pearson = stats.chisquare(np.histogram(first.sizes, edges)[0], ddof=1)
    assert (first.chi_squared, first.p_value) == pytest.approx(tuple(pearson))


def test_a_doubtful_batch_is_warned_of_or_refused():
    def found(count, size=1e-3):
        row = {"unbalance_a": size, "angle_a_deg": 10, "unbalance_b": size, "angle_b_deg": 80}
        batch = {"rotors": [row] * count, "plane_a": 0.17, "plane_b": 0.98}
        return " ".join(answer(drum(batch=batch), "joint_errors").warnings)

    assert "fail the chi-squared test" in found(30) and "lean one way" in found(30)
    assert "needs 15 rotors" in found(5)
    for size, message in ((0, "is zero"), (100, "Check the unit")):
        with pytest.raises(InputError, match=message):
            found(5, size)


@pytest.mark.parametrize(
    "text",
    [
        "Rotor,Unbalance A (g·mm),Angle A (deg),Unbalance B (g·mm),Angle B (deg)\n007,1500,90,250,180\n",
        "Shop 3\n\nserial;phase_b;unbalance_b_kg_cm;phase_a;unbalance_a_kg_cm\n007;180;0,025;90;0,15\n",
        "SN\tU1 [g-mm]\tAngle 1 [rad]\tU2 [gmm]\tAngle 2 [°]\n007\t1500\t1.5707963\t250\t180\n",
        "Ротор;Дисбаланс А, г·см;Угол А, град;Дисбаланс В, г·см;Угол В, град\n007;150;90;25;180\n",
    ],
)
def test_files_as_shops_write_them(tmp_path, text):
    (path := tmp_path / "batch.csv").write_text(text, "utf-16")
    (rotor,) = read_rotor_batch(path)
    assert dict(rotor) == pytest.approx(
        {"name": "007", "unbalance_a": 1.5e-3, "angle_a_deg": 90, "unbalance_b": 2.5e-4, "angle_b_deg": 180}
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1500,90,250,180\n1400,80,200,10\n", "the unit is not given"),
        ("Unbalance A (g·mm),Angle A,Unbalance B (g·mm)\n1,2,3\n", "no column 'angle B'"),
        ("UA (g),Angle A,UB (g),Angle B\n1,2,3,4\n", "'g' is not a unit of unbalance"),
        ("UA (g·mm),Angle A,UB (g·mm),Angle B\n1,2,3,4\n-1,2,3,4\n", "line 3: Unbalance a"),
        ("id,UA (g·mm),Angle A,UB (g·mm),Angle B\n1,1,2,3,4\nMean,1,2,3,4\n", "'Mean' is no rotor"),
    ],
)
def test_a_faulty_file_is_named(tmp_path, text, message):
    (path := tmp_path / "batch.csv").write_text(text, "utf-8")
    with pytest.raises(InputError, match=message):
        read_rotor_batch(path)


def test_the_example_is_solved_saved_and_written_without_a_wheel(tmp_path):
    example, names = resource("examples", "built-up-rotor.bladestudio"), "joint_errors,balancing,best_planes"
    study = load_study(example)
    project = study.project.replace(balancing=study.project.balancing.replace(unit="kg·cm"))
    save_study(solved := solve(project, names.split(",")), path := tmp_path / "rotor.bladestudio")
    assert load_study(path).results == solved.results
    assert main(["run", str(path), "--out", str(tmp_path), "--also", names]) == 0
    rows = list(csv.DictReader((tmp_path / "balancing.csv").read_text("utf-8").splitlines()))
    expected = 100 * solved.result("balancing").parameters.ravel()
    assert [float(row["parameter_kg_cm"]) for row in rows] == pytest.approx(expected)
    assert len(list(tmp_path.glob("*.csv"))) == 12
