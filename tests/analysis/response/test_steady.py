import numpy as np
import pytest
from scipy import sparse

import bladestudio as bs
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.response.equations import shapes_of
from bladestudio.analysis.structure.stress import peak_length
from bladestudio.fem.solvers.prestress import speed_sq_of
from bladestudio.study.review import Review
from tests import solids
from tests.forced import damped, lift, pushed, responding


def rim_node(mesh):
    free = np.setdiff1d(np.arange(len(mesh.nodes)), [*mesh.low_face, *mesh.high_face])
    return free[np.hypot(*mesh.nodes[free, :2].T).argmax()]


def test_wheel24_against_the_whole_wheel_table(cases):
    geometry = bs.read_mesh(cases / "wheel24.inp").mesh
    tip = (0.096, 0, 0.001)
    project = bs.Project(
        geometry=geometry,
        sweep=bs.SweepSettings(to_rpm=0, modes=2),
        operation=bs.Operation(sources=[pushed(5, tip), pushed(10, tip)]),
        damping=bs.Damping(families=[bs.FamilyDamping(measure="loss_factor", material=0.006)]),
    )
    study = bs.solve(project, ["response"])
    placement = study.result("response").placements[0]
    assert placement.distance < 1e-9
    for order, band, millimetres, hertz in (
        (5, (700, 840), 3.058, 769.64),
        (10, (950, 1050), 2.146, 1008.59),
        (-10, (950, 1050), 2.146, 1008.59),
    ):
        swept = bs.frequency_response(study, order, 0, *band)
        (peak,) = swept.peaks
        assert swept.nodal_diameter == order
        assert abs(peak.motion[placement.node, 2]) == pytest.approx(1e-3 * millimetres, rel=0.01)
        assert peak.frequency_hz == pytest.approx(hertz, rel=2e-4)
        assert swept.amplitude.max() == pytest.approx(peak.amplitude)


def test_slender_blade_against_the_energy_balance():
    """Belousov and Frolov's (11): the work of the load, π y ∫ Q Y dx, equals Ψ times the strain energy."""
    length, width, thickness, load, absorption = 0.2, 0.01, 0.002, 0.5, 0.04
    even = np.linspace(0, 1, 15)

    def place(u, v, w):
        """Short elements at the root, where the stress is read."""
        along = np.interp(u, even, even * (0.2 + 0.8 * even))
        return 0.1 + length * along, (v - 0.5) * thickness, (w - 0.5) * width

    mesh = solids.block((14, 1, 1), place)
    forcing = bs.FourierSeries(stations=lift(load), terms=[bs.HarmonicTerm(amplitude_percent=100)])
    project = solids.project(mesh, poisson=0, sweep=bs.SweepSettings(to_rpm=100, speed_count=2, modes=2))
    damping = bs.Damping(families=[bs.FamilyDamping(measure="absorption", material=absorption)])
    study = responding(bs.Study(project), [bs.Source(count=50, forcing=forcing)], damping)
    sweep, response = study.result("modes"), study.result("response")
    (peak,) = response.peaks
    root, stiffness = 1.875104, solids.YOUNG * width * thickness**3 / 12
    # For a tip deflection of 1, ∫ Y dx = 0.39150 l and ∫ Y''² dx = root⁴ / (4 l³).
    tip = np.pi / absorption * load * length**4 / stiffness * 0.39150 / (root**4 / 8)
    stress = SweepFields(sweep).stress(None, peak.speed_rpm, bs.peak_motion(sweep, response, peak))
    at_root = bs.von_mises(stress)[mesh.fixed[:, 0]].max()
    assert peak.amplitude == pytest.approx(tip, rel=0.02)
    assert at_root == pytest.approx(solids.YOUNG * thickness / 2 * root**2 * tip / length**2, rel=0.02)


def whole_wheel_motion(mesh, node, force, order, speed_rpm, coriolis):
    """The undamped steady motion of sector 0 when each sector, at θ = Ωt + 2πj/N, feels cos(order θ)."""
    whole, numbers = solids.whole_wheel(mesh)
    body, speed_sq = solids.body(whole), speed_sq_of(speed_rpm)
    elastic, mass, free = solids.dense_matrices(whole)
    static = np.zeros(whole.nodes.size)
    static[free] = np.linalg.solve(elastic, speed_sq * (body.mass @ (whole.nodes * [1, 1, 0])).ravel()[free])
    stiffness = solids.dense_matrices(whole, static.reshape(-1, 3), speed_sq, large=False)[0]
    forces = np.zeros(whole.nodes.shape, complex)
    for sector, angle in enumerate(2 * np.pi * np.arange(mesh.sectors) / mesh.sectors):
        flat = (force[0] + 1j * force[1]) * np.exp(1j * angle)
        forces[numbers[sector, node]] = np.array([flat.real, flat.imag, force[2]]) * np.exp(
            1j * order * angle
        )
    omega = order * np.sqrt(speed_sq)
    cross = sparse.kron(body.mass, [[0, -1, 0], [1, 0, 0], [0, 0, 0]], "csr")[free][:, free].toarray()
    matrix = stiffness - omega**2 * mass + coriolis * 2j * omega * np.sqrt(speed_sq) * cross
    motion = np.zeros(whole.nodes.size, complex)
    motion[free] = np.linalg.solve(matrix, forces.ravel()[free])
    return motion.reshape(-1, 3)[numbers[0]]


@pytest.mark.parametrize("coriolis", [False, True])
def test_off_resonance_equals_a_direct_solve_of_the_whole_wheel(disk, coriolis):
    project = disk.project.replace(sweep=disk.project.sweep.replace(coriolis=coriolis))
    mesh, force = project.geometry.sector, (30.0, -50.0, 1.0)
    node = rim_node(mesh)
    sources = [pushed(order, mesh.nodes[node], force) for order in (2, 5, 7)]
    study = responding(disk.with_project(project), sources, damped(1e-6))
    sweep, response = study.result("modes"), study.result("response")
    assert [curve.nodal_diameter for curve in response.orders] == [2, -2, 0]
    for curve in response.orders:
        exact = whole_wheel_motion(mesh, node, force, curve.order, 5000, coriolis)
        motion = bs.order_motion(sweep, response, curve.order, 5000)
        errors = [
            np.abs(each - exact).max() / np.abs(exact).max()
            for each in (motion, motion - curve.loads[0].remainder)
        ]
        assert errors[0] < 1e-4
        assert errors[0] < errors[1] / 100


@pytest.mark.parametrize("coriolis", [False, True])
def test_no_peak_is_missed_and_each_has_the_width_of_its_damping(disk, coriolis):
    project = disk.project.replace(sweep=disk.project.sweep.replace(coriolis=coriolis))
    mesh = project.geometry.sector
    study = responding(disk.with_project(project), [pushed(33, mesh.nodes[rim_node(mesh)])], damped(2e-4))
    sweep, response = study.result("modes"), study.result("response")
    (curve,) = response.orders
    assert [peak.resonance for peak in response.peaks] == list(study.result("resonances").resonances)
    assert len(response.peaks) > 1

    def amplitude(speed):
        return peak_length(bs.order_motion(sweep, response, 33, speed)).max()

    for peak in response.peaks:
        assert peak.amplitude == pytest.approx(amplitude(peak.speed_rpm), rel=1e-4)
        assert peak.amplitude == pytest.approx(
            peak_length(bs.peak_motion(sweep, response, peak)).max(), rel=1e-4
        )
        assert peak.amplitude == pytest.approx(curve.amplitude[curve.speeds_rpm == peak.speed_rpm])
        half_width = 2e-4 * peak.frequency_hz / (33 / 60 - peak.natural_hz[1])
        flanks = [amplitude(peak.speed_rpm + side * half_width) for side in (-1, 1)]
        assert np.mean(flanks) == pytest.approx(peak.amplitude / np.sqrt(2), rel=0.005)
    stored = np.tensordot(curve.coordinates, shapes_of(sweep, curve.weights, curve.loads), 1)
    assert peak_length(stored).max(axis=1) == pytest.approx(curve.amplitude, rel=1e-3)
    assert curve.amplitude[::9] == pytest.approx(
        [amplitude(speed) for speed in curve.speeds_rpm[::9]], rel=2e-3
    )


def test_sources_add_with_their_phases_or_at_the_worst(disk):
    place = disk.project.geometry.sector.nodes[rim_node(disk.project.geometry.sector)]

    def solved(*clockings):
        sources = [pushed(9, place, (0, 0, n), clocking_deg=each) for n, each in enumerate(clockings, 1)]
        response = responding(disk, sources, damped(0.002)).result("response")
        return response.peaks[0].amplitude, any("worst phase" in text for text in response.warnings)

    alone = solved(None)[0]
    assert solved(0, 20) == (pytest.approx(alone), False)
    assert solved(0, 10) == (pytest.approx(np.sqrt(5) * alone), False)
    assert solved(20, None) == (pytest.approx(3 * alone), True)


def test_force_follows_its_law_and_outdates_only_the_response(disk, tmp_path):
    place = disk.project.geometry.sector.nodes[rim_node(disk.project.geometry.sector)]
    study = responding(disk, [pushed(9, place)], damped(0.002))
    operation = bs.Operation(sources=[pushed(9, place, (0, 0, 2), law=bs.SpeedLaw(reference_rpm=4000))])
    edited = study.with_project(study.project.replace(operation=operation))
    assert [edited.state(name) for name in ("modes", "resonances", "response")] == [
        "solved",
        "solved",
        "out of date",
    ]
    bs.save_study(bs.solve(edited, ["response"]), tmp_path / "saved.bladestudio")
    loaded = bs.load_study(tmp_path / "saved.bladestudio")
    before, after = (each.result("response").peaks[0] for each in (study, loaded))
    assert after.amplitude == pytest.approx(2 * (after.speed_rpm / 4000) ** 2 * before.amplitude, rel=1e-3)
    held = loaded.with_project(loaded.project.replace(response=bs.ResponseSettings(held_rpm=after.speed_rpm)))
    tables = {table.name: table for table in Review(held).tables.values()}
    assert tables["response_peaks"].rows[0][8] == after.amplitude
    assert after.amplitude == pytest.approx(
        max(row[3] for row in tables["frequency_response"].rows), rel=1e-3
    )


@pytest.mark.parametrize(
    ("damping", "words"),
    [
        (bs.Damping(), "No damping is stated"),
        (damped(0), "is zero"),
        (bs.Damping(families=[bs.FamilyDamping(material=0.01, aerodynamic=-0.02)]), "Flutter"),
    ],
)
def test_without_positive_damping_there_is_no_number(disk, damping, words):
    study = responding(disk, [pushed(9, (0.14, 0.05, 0.03)), bs.Source(name="Bare", count=12)], damping)
    sweep, response = study.result("modes"), study.result("response")
    assert {peak.resonance.order for peak in response.peaks} == {9, 12}
    for peak in response.peaks:
        assert peak.amplitude is None
        assert (words if peak.resonance.order == 9 else "No force is stated") in peak.message
    assert not any(len(curve.amplitude) for curve in response.orders)
    finding = Review(study).findings["response"]
    assert finding.grade == ("not met" if words == "Flutter" else "for information")
    assert f"No amplitude is known for {len(response.peaks)} of" in finding.sentence
    for ask in (lambda: bs.order_motion(sweep, response, 9, 100), lambda: bs.frequency_response(study, 9, 0)):
        with pytest.raises(bs.InputError, match=words):
            ask()


def test_an_order_above_the_solved_modes_is_not_guessed(disk):
    study = responding(disk, [pushed(200, (0.14, 0.05, 0.03))], damped(0.002))
    sweep, response = study.result("modes"), study.result("response")
    assert response.orders[0].speeds_rpm[-1] < 9000
    with pytest.raises(bs.InputError, match="above the solved modes"):
        bs.order_motion(sweep, response, 200, 9000)
    with pytest.raises(bs.InputError, match="reach only"):
        bs.frequency_response(study, 200, 0, 0, 1e6)


def test_shell_wheel_responds_as_the_solid_one():
    wheel = bs.flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02)
    source = bs.Source(count=11, forcing=bs.Wakes(stations=lift(100)))
    steel, sweep = (
        bs.Part(material=bs.Material.constant("Steel", 210e9, 0.3, 7800)),
        bs.SweepSettings(to_rpm=0, modes=2),
    )
    peaks = []
    for model in ("solid", "shell"):
        project = bs.Project(
            geometry=wheel, blade_part=steel, sweep=sweep, mesh=bs.MeshSettings(model=model, density="draft")
        )
        peaks.append(
            bs.frequency_response(responding(bs.Study(project), [source], damped(0.003)), 11, 0).peaks[0]
        )
    assert peaks[1].amplitude == pytest.approx(peaks[0].amplitude, rel=0.05)


def test_a_free_body_answers_with_its_mass():
    mesh = solids.annulus(7, thickness=0.02, counts=(3, 1, 1))
    free = solids.project(mesh.replace(fixed=0 * mesh.fixed > 0), sweep=bs.SweepSettings(to_rpm=0, modes=4))
    study = responding(bs.Study(free), [pushed(7, (0.1, 0, 0.01))], damped(0.01))
    swept = bs.frequency_response(study, 7, 0, 20, 40)
    inertia = study.result("mesh").total_mass * (2 * np.pi * swept.frequencies_hz) ** 2
    assert swept.amplitude == pytest.approx(7 / inertia, rel=0.01)
