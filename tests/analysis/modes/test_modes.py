import numpy as np
import pytest
import scipy.linalg

import bladestudio as bs
from bladestudio.analysis.modes.interference import veerings
from bladestudio.analysis.modes.shapes import spectrum_at
from bladestudio.analysis.modes.tracking import CERTAIN_MATCH, follow
from bladestudio.core.vectors import rotation
from tests import solids
from tests.solids import YOUNG


def sweep_of(mesh, poisson=solids.POISSON, **settings):
    return bs.solve(solids.project(mesh, poisson, sweep=bs.SweepSettings(**settings)), ["modes"]).result(
        "modes"
    )


@pytest.fixture(scope="module")
def wheel():
    return sweep_of(solids.annulus(5, counts=(4, 2, 1), cone=0.05, skew=0.3), to_rpm=6000, modes=4)


def expanded(sweep, mode):
    mesh = sweep.solid.mesh
    whole, numbers = solids.whole_wheel(mesh)
    motion = np.zeros(whole.nodes.shape, complex)
    for j in range(mesh.sectors):
        angle = 2 * np.pi * j / mesh.sectors
        motion[numbers[j]] = mode.shape @ rotation(angle).T * np.exp(1j * mode.nodal_diameter * angle)
    return whole, motion


@pytest.mark.parametrize("diameter", [0, 1, 2])
def test_shape_and_energy_share_are_those_of_the_whole_wheel(wheel, diameter):
    mode = bs.mode_at(wheel, diameter, 0.0, 2)
    whole, motion = expanded(wheel, mode)
    stiffness, mass, free = solids.dense_matrices(whole)
    shape = motion.ravel()[free]
    inertia = (2 * np.pi * mode.frequency_hz) ** 2 * mass @ shape
    assert np.linalg.norm(np.linalg.solve(stiffness, inertia) - shape) < 2e-3 * np.linalg.norm(shape)
    blade = solids.body(whole).tangent(0 * whole.nodes, 0, False) * whole.in_blade[:, None, None]
    in_blade = np.vdot(motion, solids.assembled(whole, blade) @ motion.ravel())
    assert mode.blade_share == pytest.approx((in_blade / np.vdot(shape, stiffness @ shape)).real, abs=1e-3)
    assert np.linalg.norm(mode.shape.real, axis=1).max() == pytest.approx(1e-3)


def test_coriolis_estimate_is_that_of_the_gyroscopic_whole_wheel(wheel):
    mode, speed = bs.mode_at(wheel, 1, 0.0, 2), 20.0
    vector = spectrum_at(wheel, 1, 0.0).vectors[:, 1]
    shift = speed * np.vdot(vector, wheel.harmonics[1].gyroscopic @ vector).real
    whole, motion = expanded(wheel, mode)
    stiffness, mass, free = solids.dense_matrices(whole)
    coriolis = 2 * speed * mass @ np.kron(np.eye(len(free) // 3), [[0, -1, 0], [1, 0, 0], [0, 0, 0]])
    values, basis = scipy.linalg.eigh(stiffness, mass, subset_by_index=(0, 60))
    first_order = np.block([[0 * np.eye(61), np.eye(61)], [-np.diag(values), -basis.T @ coriolis @ basis]])
    roots, vectors = np.linalg.eig(first_order)
    likeness = np.abs((basis.T @ mass @ motion.ravel()[free]).conj() @ vectors[61:]) * (roots.imag > 0)
    assert roots[likeness.argmax()].imag - np.sqrt(
        values[np.abs(np.sqrt(values) - 2 * np.pi * mode.frequency_hz).argmin()]
    ) == pytest.approx(shift, rel=0.02)


def test_labels_and_root_stress_of_a_plain_bar():
    length, thickness = 0.1, 0.003
    sweep = sweep_of(
        solids.bar(length, 0.012, thickness, counts=(20, 2, 1), setting=0.6), 0.0, to_rpm=0, modes=6
    )
    assert sweep.labels[0][0] == ("1F", "1E", "2F", "1T", "3F", "2E")
    stress = bs.von_mises(bs.modal_stress(sweep, bs.mode_at(sweep, None, 0, 1)))
    assert stress.max() == pytest.approx(YOUNG * thickness / 2 * 3.516 * 1e-3 / length**2, rel=0.01)


def test_a_square_plate_has_a_chordwise_mode():
    """Leissa, cantilever plate: bending, torsion, second bending, then two nodal lines along the span."""
    sweep = sweep_of(solids.bar(0.1, 0.1, 0.002, counts=(8, 8, 1)), to_rpm=0, modes=5)
    assert sweep.labels[0][0] == ("1F", "1T", "2F", "chordwise 1", "2T")


def test_branches_keep_their_shapes_through_a_true_crossing():
    """Flap stiffens past lag, which spin softening holds back, and symmetry keeps them uncoupled."""
    sweep = sweep_of(solids.bar(width=0.004, thickness=0.003, counts=(10, 1, 1)), to_rpm=6000, modes=2)
    assert (sweep.labels[0][0], sweep.labels[0][-1]) == (("1F", "1E"), ("1E", "1F"))
    assert {sweep.labels[0][j][mode] for j, mode in enumerate(sweep.branches[0, :, 0])} == {"1F"}
    assert sweep.match.min() > CERTAIN_MATCH


def test_shapes_that_mix_within_one_step_are_uncertain():
    _, match = follow([np.eye(3), rotation(np.radians(40))])
    assert (match[0] < CERTAIN_MATCH).tolist() == [True, True, False]


def test_veering_is_marked_where_a_disk_family_passes_a_blade_family(cases):
    project = bs.Project(geometry=bs.read_mesh(cases / "wheel24.inp").mesh, sweep={"to_rpm": 0, "modes": 5})
    sweep = bs.solve(project, ["modes"]).result("modes")
    labels = [row[0] for row in sweep.labels]
    assert (labels[0][0], labels[12][0]) == ("disk", "1F")
    found = veerings(sweep, 0)
    assert found
    for veering in found:
        gaps = np.diff(sweep.frequencies_hz[:, 0])[:, veering.lower_mode - 1]
        near = range(max(veering.nodal_diameter - 2, 0), min(veering.nodal_diameter + 3, 13))
        assert gaps[veering.nodal_diameter] < gaps[near].max()
        assert len({labels[d][veering.lower_mode - 1 : veering.lower_mode + 1] for d in near}) > 1


def test_a_speed_outside_the_sweep_is_not_extrapolated(wheel):
    with pytest.raises(bs.InputError, match="outside the solved range"):
        bs.frequencies_at(wheel, 6001)
