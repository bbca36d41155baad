"""Remembered fingerprints, and what a project without a wheel solves."""

from hypothesis import given
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.analysis.classical.beam.stations import project_beam, stations_of
from bladestudio.model.base import alike, fingerprint
from bladestudio.study.analyses import ANALYSES

PROJECT = bs.Project(
    geometry=bs.flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02),
    blade_part=bs.Part(material=bs.Material.constant("Steel", 210e9, 0.3, 7800)),
    operation=bs.Operation(sources=[bs.Source(count=5)]),
)
EDITS = st.one_of(
    st.integers(8, 9).map(lambda count: {"geometry": PROJECT.geometry.replace(blade_count=count)}),
    st.sampled_from([0.0, -0.0, 1.0]).map(lambda rpm: {"sweep": bs.SweepSettings(from_rpm=rpm)}),
    st.lists(st.integers(5, 6), max_size=2).map(
        lambda ns: {"operation": {"sources": [{"count": n} for n in ns]}}
    ),
)


def fresh(analysis, project):
    return fingerprint(analysis.inputs(project), [fresh(need, project) for need in analysis.needs])


@given(st.lists(EDITS, max_size=4))
def test_a_remembered_fingerprint_equals_a_fresh_one(edits):
    project = PROJECT
    for edit in edits:
        before, project = project, project.replace(**edit)
        assert ANALYSES["resonances"].fingerprint(project) == fresh(ANALYSES["resonances"], project)
        assert not alike(project, before) or project == before


def test_a_table_of_stations_is_solved_without_a_wheel():
    beam = PROJECT.beam.replace(stations=stations_of(project_beam(PROJECT)))
    study = bs.solve(PROJECT.replace(geometry=None, beam=beam))
    assert (study.state("beam"), study.state("mesh")) == ("solved", "incomplete")
