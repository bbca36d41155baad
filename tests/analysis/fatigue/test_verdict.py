import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.analysis.fatigue.criteria import allowed_amplitude, endurance_limit, equivalent_mean
from bladestudio.analysis.fatigue.maps import margin_maps, stress_curve
from bladestudio.analysis.fatigue.tables import fatigue_table
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.response.motion import peak_motion
from bladestudio.core.vectors import rotation
from bladestudio.fem.elements.tensors import turned_stress
from bladestudio.model.forcing import PointForce, PointForces
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.review import Review
from tests import solids
from tests.analysis.fatigue import cases
from tests.analysis.fatigue.cases import DATA, LIMIT, PSI, STEEL, TENSILE, bar, edited, margin_of

PLAIN, LOW_BAND = bs.StrengthFactors(), (bs.Band(low_rpm=1000, high_rpm=1100),)


def test_the_safety_factor_of_a_spinning_bar_is_that_of_beam_theory():
    margin = margin_of(edited(bar(), "fatigue"), 24)
    mass = solids.DENSITY * cases.WIDTH * cases.THICKNESS
    omega = 24 * margin.speed_rpm * np.pi / 30
    tip = 1.566 * 6.0 / (2 * cases.RATIO * mass * omega**2)
    stress = solids.YOUNG * cases.THICKNESS / 2 * cases.curvature(0) * tip
    assert (margin.amplitude, margin.spot.alternating) == pytest.approx((tip, stress), rel=0.005)
    assert margin.safety_factor == pytest.approx(
        (LIMIT - PSI * cases.root_mean(margin.speed_rpm)) / stress, rel=0.005
    )
    assert (margin.outcome, margin.spot.singular) == ("factor too small", "a clamped face")
    assert margin.spot.span_percent < 0.1 and margin.factor_elsewhere > margin.safety_factor


@pytest.mark.parametrize(
    ("criterion", "allowed"),
    [
        ("psi", lambda mean: LIMIT - PSI * mean),
        ("goodman", lambda mean: LIMIT * (1 - mean / TENSILE)),
        ("gerber", lambda mean: LIMIT * (1 - (mean / TENSILE) ** 2)),
    ],
)
def test_each_criterion_with_its_factors_and_mistuning(criterion, allowed):
    tuned = margin_of(edited(bar(), "fatigue"), 5)
    factors = bs.StrengthFactors(notch=1.5, surface=0.9, size=0.8)
    settings = bs.FatigueSettings(criterion=criterion, blade=factors, mistuning_factor=1.7)
    margin, mean = margin_of(edited(bar(), "fatigue", fatigue=settings), 5), tuned.spot.mean
    assert mean == pytest.approx(cases.root_mean(tuned.speed_rpm), rel=0.005)
    assert margin.safety_factor == pytest.approx(
        allowed(mean) * 0.9 * 0.8 / 1.5 / (1.7 * tuned.spot.alternating)
    )
    assert margin.allowable_amplitude == pytest.approx(1.7 * tuned.amplitude * margin.safety_factor / 2)


def test_the_allowable_tip_amplitude_needs_no_force_and_no_damping():
    bare = {"operation": bs.Operation(), "damping": bs.Project().damping}
    settings = bs.FatigueSettings(allowable_rpm=400, required_factor=2.5)
    first = edited(bar(), "allowables", fatigue=settings, **bare).allowables[0]
    per_metre = solids.YOUNG * cases.THICKNESS / 2 * cases.curvature(0)
    assert first.amplitude == pytest.approx((LIMIT - PSI * cases.root_mean(400)) / 2.5 / per_metre, rel=0.005)


def brute_force(study, peak, allowed_at):
    """The least factor of any node and face, from stresses sampled round the cycle."""
    sweep, fields = study.result("modes"), SweepFields(study.result("modes"))
    motion = peak_motion(sweep, study.result("response"), peak)
    stress, turns = (
        fields.stress(peak.nodal_diameter, peak.speed_rpm, motion),
        np.exp(1j * np.linspace(0, np.pi, 721)),
    )
    factors = []
    for row, (steady, wave) in enumerate(zip(fields.mean_stress(peak.speed_rpm), stress, strict=True)):
        xx, yy, zz, xy, yz, zx = np.outer(wave, turns).real
        mises = np.sqrt(
            xx**2 + yy**2 + zz**2 - xx * yy - yy * zz - zz * xx + 3 * (xy**2 + yz**2 + zx**2)
        ).max()
        mean = max(np.linalg.eigvalsh(steady[[[0, 3, 5], [3, 1, 4], [5, 4, 2]]]).max(), 0)
        factors.append(allowed_at(row % len(sweep.solid.mesh.nodes), mean) / mises)
    return min(factors)


@pytest.mark.parametrize("model", ["solid", "shell"])
def test_the_search_agrees_with_brute_force_over_nodes_faces_and_phases(model):
    forces = PointForces(forces=(PointForce(x=0.155, y=0.01, force_z=2.0),))
    project = cases.forced(solids.bar(), (bs.Source(count=6, forcing=forces),), modes=2, to_rpm=4000).replace(
        geometry=bs.flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02),
        mesh=bs.MeshSettings(density="draft", model=model),
        loads=bs.Loads(gas=bs.GasLoad(stations=(bs.GasStation(span_percent=0, lift=-9e3),))),
        fatigue=bs.FatigueSettings(disk=bs.StrengthFactors(notch=3)),
    )
    study = bs.solve(project, ["fatigue"])
    mesh, (peak, *_) = study.result("modes").solid.mesh, study.result("response").peaks
    disk = set(mesh.elements[~mesh.in_blade].ravel().tolist())
    least = brute_force(study, peak, lambda node, mean: (LIMIT - PSI * mean) / (3 if node in disk else 1))
    (margin,) = [m for m in study.result("fatigue").margins if m.resonance == peak.resonance]
    assert margin.safety_factor == pytest.approx(least, rel=1e-4)
    assert (margin.spot.part, bool(margin.spot.face)) == ("disk", model == "shell")
    maps = margin_maps(project, study.result("modes"), study.result("response"), margin)
    assert min((each.allowed / each.alternating).min() for each in maps) == pytest.approx(least, rel=1e-4)


def test_a_forward_wave_in_a_sector_has_the_stress_of_the_whole_wheel():
    mesh, order = solids.annulus(6, counts=(3, 2, 1), skew=0.5), 4
    whole, numbers = solids.whole_wheel(mesh)
    tip, margins = np.hypot(*mesh.nodes[:, :2].T).argmax(), []
    for each, points, modes in ((mesh, mesh.nodes[[tip]], 2), (whole, whole.nodes[numbers[:, tip]], 6)):
        forces = [
            PointForce(x=x, y=y, z=z, force_z=1.0, phase_deg=60 * order * j % 360)
            for j, (x, y, z) in enumerate(points)
        ]
        source = bs.Source(count=order, forcing=PointForces(forces=forces))
        study = bs.solve(cases.forced(each, (source,), modes=modes, to_rpm=9000), ["fatigue"])
        margins.append(study.result("fatigue").margins[0])
    assert margins[0].resonance.wave == "forward"
    assert margins[0].safety_factor == pytest.approx(margins[1].safety_factor, rel=2e-3)


def test_the_stress_curve_has_every_peak():
    speeds, stresses = stress_curve(bar().result("modes"), bar().result("response"), 24)
    for label in ("1F", "2F"):
        margin = margin_of(edited(bar(), "fatigue"), 24, label)
        assert np.interp(margin.speed_rpm, speeds, stresses) == pytest.approx(margin.spot.alternating)


def banded():
    return bar().project.operation.replace(bands=LOW_BAND)


def finding(result):
    return cases.finding(bar(), "fatigue", result)


def test_a_pass_mentions_mistuning():
    result = edited(bar(), "fatigue", operation=banded(), fatigue=bs.FatigueSettings(required_factor=1.1))
    assert finding(result).grade == "met"
    assert finding(result).margin.value == result.margins[0].safety_factor
    assert "Every resonance meets" in (text := finding(result).sentence) and "Mistuning raises" in text


def test_a_factor_under_the_required_one_is_not_met_and_red_in_table_and_figures():
    project = bar().project.replace(operation=banded(), fatigue=bs.FatigueSettings(required_factor=2))
    review = Review(bs.solve(bar().with_project(project), ["fatigue"]))
    found, table = review.findings["fatigue"], fatigue_table(review.result("fatigue"))
    assert found.grade == "not met" and 1 < found.margin.value < found.margin.limit == 2
    assert table.columns[0].grade(table.rows[0][0]) == "not met"
    for plot in ANALYSES["fatigue"].plots[1:]:
        assert plot.figure(review).legend["Factor too small"].colour == "bad"


def test_without_a_resonance_nothing_is_judged():
    operation = banded().replace(sources=(cases.source("Distortion", 1, 3.0),))
    result = edited(bar(), "fatigue", operation=operation)
    assert (result.margins, result.doubts, finding(result).grade) == ((), (), "not judged")


WEAK = STEEL.replace(table=(STEEL.table[0].replace(tensile_strength=50e6),))


@pytest.mark.parametrize(
    ("changes", "outcome", "words"),
    [
        ({"damping": cases.damping(0)}, "not judged", "damping of the 1F mode is zero"),
        ({"damping": cases.damping(-0.001)}, "flutter", "Flutter"),
        (
            {"material": STEEL.replace(fatigue=bs.FatigueData())},
            "not judged",
            "no endurance limit for the blade",
        ),
        ({"material": WEAK}, "overloaded", "above its tensile strength of 50 MPa"),
        (
            {"material": STEEL.replace(fatigue=DATA.replace(psi=1, endurance=({"limit": 40e6},)))},
            "overloaded",
            "uses up",
        ),
    ],
)
def test_what_cannot_be_judged_gets_a_message_and_no_margin(changes, outcome, words):
    result = edited(bar(), "fatigue", operation=banded(), **changes)
    margin = margin_of(result, 5)
    assert (margin.outcome, margin.safety_factor) == (outcome, None)
    assert words in margin.note and words in fatigue_table(result).rows[result.margins.index(margin)][-1]
    assert finding(result).grade == ("not judged" if outcome == "not judged" else "not met")
    assert "Every resonance" not in finding(result).sentence


def test_neither_an_incomplete_search_nor_a_missing_force_passes():
    lax, operation = bs.FatigueSettings(required_factor=1), banded()
    beyond = operation.replace(bands=(bs.Band(low_rpm=2900, high_rpm=3500),))
    result = edited(bar(), "fatigue", operation=beyond, fatigue=lax)
    assert "search for resonances is incomplete" in finding(result).sentence
    assert {m.outcome for m in result.margins} == {"passes"} and finding(result).grade == "not judged"
    silent = operation.replace(sources=(*operation.sources, bs.Source(count=5), bs.Source(count=7)))
    result = edited(bar(), "fatigue", operation=silent, fatigue=lax)
    assert [margin_of(result, order).outcome for order in (5, 7, 24)] == [
        "not judged",
        "not judged",
        "passes",
    ]
    assert margin_of(result, 7).allowable_amplitude > 0


def test_fatigue_data_outdate_nothing_upstream_and_results_are_saved(tmp_path):
    duty = bs.Duty(dwells=(bs.Dwell(speed_rpm=1000),))
    study = bs.solve(bar().with_project(bar().project.replace(duty=duty)), ["fatigue", "life", "allowables"])
    bs.save_study(study, tmp_path / "bar.bladestudio")
    study = bs.load_study(tmp_path / "bar.bladestudio")

    def outdated(**data):
        part = bs.Part(material=STEEL.replace(fatigue=DATA.replace(**data)))
        after = study.with_project(study.project.replace(blade_part=part))
        return {name for name in study.results if after.state(name) != "solved"}

    assert outdated(psi=0.1) == {"fatigue", "life", "allowables"}
    assert outdated(curve=()) == {"life"}
    assert outdated(source="Rig 4") == set()


def test_temperature_is_counted_once():
    rows = [
        {"young": 2e11, "poisson": 0.3, "tensile_strength": 9e8},
        {"temperature_c": 600, "tensile_strength": 6e8},
    ]
    cold = STEEL.replace(table=rows)
    hot = cold.replace(
        fatigue=DATA.replace(endurance=(*DATA.endurance, {"temperature_c": 420, "limit": 2e8}))
    )
    at, halved = np.array([20.0, 220, 600, 700]), bs.StrengthFactors(temperature=0.5)
    assert endurance_limit(hot, halved, at) == pytest.approx([3e8, 2.5e8, 1e8, 1e8])
    assert endurance_limit(cold, halved, at) == pytest.approx([1.5e8] * 4)
    estimate = [3e8, 3e8 * (1 - 200 / 580 / 3), 2e8, np.nan]
    assert endurance_limit(cold, PLAIN, at) == pytest.approx(estimate, nan_ok=True)


def test_a_temperature_field_moves_the_worst_point_to_the_hot_end():
    data = DATA.replace(endurance=(*DATA.endurance, {"temperature_c": 420, "limit": 0.1 * LIMIT}))
    material = STEEL.replace(table=(STEEL.table[0].replace(expansion=0),), fatigue=data)
    stations = [{"radius": 0.6}, {"radius": 0.65, "temperature_c": 420}]
    field = bs.TemperatureField(stations=stations, law=bs.SpeedLaw(exponent=0))
    spot = margin_of(edited(bar(), "fatigue", material, loads=bs.Loads(temperature=field)), 24).spot
    assert (spot.radius, spot.temperature_c) == pytest.approx((0.65, 420), abs=0.1)
    assert spot.allowed == pytest.approx(0.1 * LIMIT - PSI * spot.mean)


@given(st.floats(-1e9, 1e9), st.floats(0, 7), st.sampled_from(["psi", "goodman", "gerber"]))
def test_compression_earns_no_credit_and_no_cycle_passes_the_tensile_strength(stress, angle, criterion):
    mean = equivalent_mean(turned_stress(np.array([[stress, 0, 0, 0, 0, 0]]), rotation(angle)))
    assert mean == pytest.approx(max(stress, 0), abs=1e-3)
    (allowed,) = allowed_amplitude(STEEL, PLAIN, criterion, np.array([20.0]), mean)
    assert 0 <= allowed <= min(LIMIT, max(TENSILE - mean[0], 0))


def test_a_free_wheel_with_coriolis_forces_is_judged_by_its_elastic_modes():
    mesh = solids.annulus(6, counts=(3, 2, 1), cone=0.02)
    forces = PointForces(forces=[PointForce(x=0.15, z=0.02, force_z=1.0, multiple=k) for k in (1, 2)])
    source = bs.Source(count=4, multiples=2, forcing=forces)
    project = cases.forced(
        mesh.replace(fixed=mesh.fixed & False), (source,), coriolis=True, to_rpm=9000, from_rpm=500
    )
    study = bs.solve(project, ["fatigue", "allowables"])
    margins, allowables = study.result("fatigue").margins, study.result("allowables").allowables
    assert {m.resonance.nodal_diameter for m in margins} == {-2, 2}
    assert "rigid body" not in {each.label for each in allowables}
    peaks = {peak.resonance: peak for peak in study.result("response").peaks}
    for margin in margins:
        least = brute_force(study, peaks[margin.resonance], lambda node, mean: LIMIT - PSI * mean)
        assert margin.safety_factor == pytest.approx(least, rel=1e-4)
