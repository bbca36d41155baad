import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.response.damping import mode_damping
from bladestudio.analysis.response.damping_page import DAMPING_PAGE
from bladestudio.geometry.mesher import build_mesh
from bladestudio.model.damping import in_measure
from bladestudio.presentation.context import Context
from tests.forced import pushed, responding
from tests.released.record import EXAMPLES


@pytest.mark.parametrize(
    ("measure", "value"),
    [
        ("log_decrement", 0.0314159),
        ("absorption", 0.0628319),
        ("damping_ratio", 0.005),
        ("q_factor", 100),
        ("loss_factor", 0.01),
    ],
)
def test_measures_agree_and_parts_add(measure, value):
    row = bs.FamilyDamping(measure=measure, material=value, structural=value, aerodynamic=value)
    assert mode_damping(bs.Damping(families=[row]), "1F", 2, 7) == pytest.approx(0.015, rel=1e-5)
    assert in_measure(0.005, measure) == pytest.approx(value, rel=1e-5)


def test_a_family_goes_before_the_general_row_and_a_table_before_a_constant():
    def waves(family, values):
        return [
            {"family": family, "nodal_diameter": n, "aerodynamic": v, "measure": "damping_ratio"}
            for n, v in values.items()
        ]

    rows = [
        {"material": 0.001, "aerodynamic": 0.1},
        {"family": "1t", "material": 0.002, "aerodynamic": 0.003},
    ]
    damping = bs.Damping(
        families=[row | {"measure": "damping_ratio"} for row in rows],
        by_diameter=waves("1F", {-2: -0.004, 2: 0.004, 6: 0.008}) + waves("", {0: 0.01, 6: 0.04}),
    )
    found = [
        mode_damping(damping, *mode, 12)
        for mode in (("1T", 3), ("1F", 1), ("1F", -4), ("2F", -2), ("1F", None))
    ]
    assert found == pytest.approx([0.005, 0.003, 0.003, 0.021, -0.003])
    assert mode_damping(bs.Damping(families=[rows[1]]), "1F", 0, 12) is None


def test_flutter_is_found_in_a_wave_that_no_order_excites(disk):
    table = [{"nodal_diameter": n, "aerodynamic": -0.03 if n == -3 else 0.01 * (n + 3)} for n in range(-3, 4)]
    damping = bs.Damping(families=[{"material": 0.01}], by_diameter=table)
    sources = [pushed(order, (0.14, 0.05, 0.03)) for order in (9, 12)]
    response = responding(disk, sources, damping).result("response")
    assert {each.nodal_diameter for each in response.flutter} == {-3}
    assert any(text.startswith("Flutter") for text in response.warnings)
    found = {peak.resonance.order: 2 * np.pi * peak.damping_ratio for peak in response.peaks}
    assert found == pytest.approx({9: 0.06, 12: 0.02})


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([{"measure": "damping_ratio", "material": 0.5}], "not a percentage"),
        ([{"measure": "q_factor", "material": 0}], "Q of 0"),
        ([{"family": "1F"}, {"family": "1 f"}], "row 2 repeats"),
    ],
)
def test_bad_damping_is_named(rows, words):
    with pytest.raises(bs.InputError, match=f"(?i){words}"):
        bs.Damping.checked({"families": rows})


@pytest.mark.parametrize("contact", ["bonded", "hinge", "sliding", "free"])
def test_the_totals_vary_with_the_wave_wherever_a_shroud_couples_the_blades(contact):
    project = bs.load_study(EXAMPLES["shrouded-ring"]).project
    wheel = project.geometry.replace(shroud=project.geometry.shroud.replace(contact=contact))
    project = project.replace(geometry=wheel, damping=bs.Damping(by_diameter=[bs.DiameterDamping()]))
    table = DAMPING_PAGE.steps[0].plots[0].table(Context(project, {}, "mm"))
    assert len(table.rows) == (wheel.blade_count if build_mesh(wheel, "draft").cyclic else 1)
