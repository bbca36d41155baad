from functools import cache

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.correlation.declaration import GAUGES
from bladestudio.analysis.correlation.naming import likely_source
from bladestudio.core.vectors import rotation
from bladestudio.presentation.finding import worst
from bladestudio.presentation.table import Column
from bladestudio.study.review import Review
from tests import solids
from tests.analysis.fatigue import cases
from tests.analysis.fatigue.cases import HUB, LENGTH, STEEL, THICKNESS, bar, edited


def measured(study, gauge, speed_rpm, frequency_hz, **changes):
    peak = bs.GaugePeak(speed_rpm=speed_rpm, frequency_hz=frequency_hz, stress=50e6)
    return edited(
        study, "gauges", test=bs.GaugeTest(gauges=[gauge] if gauge else [], peaks=[peak]), **changes
    ).peaks[0]


def on_bar(share, **direction):
    return bs.Gauge(x=HUB + share * LENGTH, y=THICKNESS / 2, z=0.001, **direction)


def test_a_reading_scales_to_the_root_as_the_beams_curvature_does():
    peak = measured(bar(), on_bar(0.29), 400, 160.3)
    assert (peak.order, peak.source, peak.label, peak.doubts) == (24, "Vanes", "1F", ())
    assert peak.worst_stress == pytest.approx(50e6 * cases.curvature(0) / cases.curvature(0.29), rel=0.005)
    assert peak.amplitude == pytest.approx(
        50e6 / (solids.YOUNG * THICKNESS / 2 * cases.curvature(0.29)), rel=0.005
    )
    assert peak.safety_factor == pytest.approx((cases.LIMIT - cases.PSI * peak.spot.mean) / peak.worst_stress)


@pytest.mark.parametrize(
    ("gauges", "stress", "grade", "colour"),
    [
        ([on_bar(0.29)], 50e6, "for information", "good"),
        ([], 50e6, "not judged", "caution"),
        ([on_bar(0.29)], 120e6, "not met", "bad"),
    ],
)
def test_a_reading_is_graded_alike_in_the_finding_the_figure_and_the_table(gauges, stress, grade, colour):
    test = bs.GaugeTest(gauges=gauges, peaks=[bs.GaugePeak(speed_rpm=400, frequency_hz=160.3, stress=stress)])
    review = Review(bs.solve(bar().with_project(bar().project.replace(test=test)), ["gauges"]))
    assert review.findings["gauges"].grade == grade
    looks = GAUGES.plots[0].figure(review).legend.values()
    assert {look.colour for look in looks} & {"good", "caution", "bad"} == {colour}
    table = GAUGES.tables[0].table(review)
    assert worst(map(Column.grade, table.columns, table.rows[0])) == grade


def test_a_gauge_reads_strain_so_a_turned_one_feels_poissons_ratio():
    part = bs.Part(material=STEEL.replace(table=(STEEL.table[0].replace(poisson=0.3),)))
    study = bs.solve(bar().project.replace(blade_part=part), ["modes"])
    along, diagonal, across = (
        measured(study, on_bar(0.4, along_x=x, along_z=z), 400, 160).worst_stress
        for x, z in ((1, 0), (1, 1), (0, 1))
    )
    assert (along / diagonal, along / across) == pytest.approx((0.35, 0.3), rel=0.02)


@pytest.mark.parametrize(
    ("gauge", "speed", "hertz", "words", "scaled"),
    [
        (on_bar(0.2166), 2600, 1040, "on a nodal line", False),
        (on_bar(0.23), 2600, 1040, "near a nodal line", True),
        (on_bar(0.3), 1300, 160, "Not synchronous", True),
        (on_bar(0.3), 1500, 600, "No mode lies within 10 %", False),
        (on_bar(0.3), 4000, 200, "outside the sweep", False),
        (on_bar(0.3), 890, 163.2, "No listed source", True),
        (on_bar(0.3, along_y=1), 400, 160, "out of the surface", False),
        (bs.Gauge(x=HUB + 0.05, y=0.03), 400, 160, "26.0 mm from the surface", False),
        (None, 400, 160, "Give the place", False),
    ],
)
def test_doubt_is_shown(gauge, speed, hertz, words, scaled):
    peak = measured(bar(), gauge, speed, hertz)
    assert words in " ".join(peak.doubts)
    assert (peak.worst_stress is not None) == scaled


def test_the_likeliest_source_is_named():
    sources = (
        bs.Source(name="Inlet", multiples=2),
        bs.Source(name="Struts", count=4, multiples=4),
        bs.Source(name="Vanes", count=19),
    )
    named = {order: likely_source(order, sources) for order in (2, 8, 38, 15, 11)}
    assert [name for name, _ in named.values()] == ["Inlet ×2", "Struts ×2", "Vanes ×2", "Vanes − Struts", ""]
    assert [bool(doubt) for _, doubt in named.values()] == [False, False, True, True, True]


@cache
def wheel(model):
    project = cases.forced(solids.bar(), (bs.Source(count=6),), modes=2, to_rpm=4000)
    geometry, mesh = (
        bs.flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02),
        bs.MeshSettings(density="draft", model=model),
    )
    return bs.solve(project.replace(geometry=geometry, mesh=mesh), ["resonances"])


def test_a_gauge_on_any_blade_and_on_either_face_of_a_shell_tells_the_same_amplitude():
    amplitudes = []
    for model, blade, side in (("solid", 0, 1), ("solid", 3, 1), ("shell", 0, 1), ("shell", 5, -1)):
        study = wheel(model)
        row, middle = (
            study.result("resonances").resonances[0],
            study.result("modes").solid.mesh.nodes[:, 2].mean(),
        )
        place, along = (
            np.array([[0.115, 0, middle + side * 0.0015], [1, 0, 0]]) @ rotation(blade * np.pi / 4).T
        )
        gauge = bs.Gauge(
            **dict(zip(("x", "y", "z", "along_x", "along_y", "along_z"), (*place, *along), strict=True))
        )
        peak = measured(study, gauge, row.speed_rpm, row.frequency_hz)
        assert (peak.order, peak.nodal_diameter, peak.mode) == (6, 2, row.mode)
        amplitudes.append(peak.amplitude)
    assert amplitudes[1] == pytest.approx(amplitudes[0], rel=1e-6)
    assert amplitudes[2:] == pytest.approx(amplitudes[:2], rel=0.05)
