import numpy as np
import pytest

from bladestudio.core.errors import InputError
from bladestudio.geometry.mesher import build_mesh
from bladestudio.geometry.presets import fitted_disk
from bladestudio.geometry.quality import element_quality
from bladestudio.model.wheel import ImportedBlade, SectionBlade, Wheel
from tests.geometry.shapes import assert_sound, disk, integration_points, prism, radii, volume


def alone(blade, density="normal", **more):
    return build_mesh(Wheel(blade_count=5, blade=blade, **more), density)


def imported(sides_at, heights=(0.1, 0.12, 0.15)):
    sections = [dict(zip(("suction", "pressure"), sides_at(x), strict=True)) for x in heights]
    return ImportedBlade.checked({"sections": sections})


def ellipse(x, split=0.0, counts=(41, 28)):
    """30 by 4 mm, divided into sides at the angle `split` from its nose."""
    angles = [split + sign * np.linspace(0, np.pi, n) for sign, n in zip((1, -1), counts, strict=True)]
    return [np.column_stack([0 * a + x, 0.002 * np.sin(a), -0.015 * np.cos(a)]) for a in angles]


@pytest.mark.parametrize("stagger", [0, 30, -90])
def test_a_rectangular_blade_is_an_exact_prism_clamped_at_its_root(stagger):
    mesh = alone(prism(stagger_deg=stagger))
    assert_sound(mesh)
    assert volume(mesh) == pytest.approx(0.05 * 0.03 * 0.003, rel=1e-12)
    assert element_quality(mesh)[0] == pytest.approx(1)
    chord = np.array([0, np.sin(np.radians(stagger)), np.cos(np.radians(stagger))])
    assert np.ptp(mesh.nodes @ chord) == pytest.approx(0.03)
    assert np.array_equal(mesh.fixed.all(axis=1), np.isclose(mesh.nodes[:, 0], 0.1))
    assert mesh.in_blade.all() and not mesh.cyclic and mesh.sectors == 5


@pytest.mark.parametrize("ratio", [0.04, 0.12, 0.24])
def test_a_naca_4_digit_blade_has_the_area_of_its_formula(ratio):
    area = 10 * (0.2969 * 2 / 3 - 0.1260 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1015 / 5) * ratio * 0.03**2
    assert volume(alone(prism("naca4", thickness=0.03 * ratio))) == pytest.approx(0.05 * area, rel=2e-3)


@pytest.mark.parametrize("airfoil", ["naca4", "naca65", "double_arc", "rectangle"])
def test_sections_are_stacked_on_their_centroids(airfoil):
    root, tip = prism(airfoil, camber_deg=50, stagger_deg=25).sections
    mesh = alone(SectionBlade(airfoil=airfoil, sections=[root, tip.replace(lean=0.004, sweep=-0.01)]))
    points, volumes = integration_points(mesh)
    centre = np.average(points.reshape(-1, 3), axis=0, weights=volumes.ravel())
    assert centre == pytest.approx([0.125, 0.002, -0.005], abs=3e-5)


def test_twist_between_two_sections_does_not_pinch_the_blade():
    root, tip = prism().sections
    mesh = alone(SectionBlade(airfoil="rectangle", sections=[root, tip.replace(stagger_deg=80)]))
    assert volume(mesh) == pytest.approx(0.05 * 0.03 * 0.003, rel=1e-4)


def test_positive_camber_bows_towards_plus_y():
    _, y, z = alone(prism(camber_deg=60)).nodes.T
    assert y[abs(z) < 0.003].mean() > 0 > y[abs(z) > 0.013].mean()


@pytest.mark.parametrize("split", [0.0, 0.25])
def test_imported_round_edges_keep_their_area_wherever_the_sides_meet(split):
    mesh = alone(imported(lambda x: ellipse(x, split)))
    assert_sound(mesh)
    assert volume(mesh) == pytest.approx(0.05 * np.pi * 0.015 * 0.002, rel=2e-3)
    assert np.hypot(mesh.nodes[:, 1] / 0.002, mesh.nodes[:, 2] / 0.015).max() == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("side", "area"),
    [
        ([(2, 0), (2, 30)], 120),
        ([(0, 0), (2, 0), (2, 15), (2, 30), (0, 30)], 120),
        ([(z * (30 - z) / 112.5, z) for z in range(31)], 80),
    ],
    ids=["open", "square", "sharp"],
)
def test_imported_blunt_and_sharp_edges(side, area):
    blade = imported(lambda x: [[(x, sign * y / 1e3, z / 1e3) for y, z in side] for sign in (-1, 1)])
    assert volume(alone(blade)) == pytest.approx(0.05 * area * 1e-6, rel=1e-3)


def test_the_rim_follows_a_conical_root():
    def on_cone(radius):
        sides = ellipse(radius)
        for side in sides:
            side[:, 1] += 0.6 * side[:, 2]
            side[:, 0] = np.sqrt((radius + 0.2 * side[:, 2]) ** 2 - side[:, 1] ** 2)
        return sides

    body = disk((0.04, -0.02, 0.02), (0.1, -0.02, 0.02))
    mesh = build_mesh(Wheel(blade_count=20, blade=imported(on_cone), disk=body), "draft")
    assert_sound(mesh)
    rim = mesh.nodes[mesh.elements[~mesh.in_blade]]
    assert (radii(rim) - 0.2 * rim[..., 2]).max() == pytest.approx(0.1, abs=1e-6)
    cone = np.pi * 0.04 * ((0.096**2 + 0.096 * 0.104 + 0.104**2) / 3 - 0.04**2)
    assert 20 * volume(mesh, ~mesh.in_blade) == pytest.approx(cone, rel=2e-4)


@pytest.mark.parametrize(("on_disk", "tolerance"), [(True, 0.015), (False, 0.04)])
@pytest.mark.parametrize("lean_deg", [0, 20])
def test_a_fillet_adds_the_volume_of_a_circular_blend(on_disk, tolerance, lean_deg):
    radius, lean = 0.0015, np.radians(lean_deg)
    root, tip = prism(root=2, tip=2.05).sections
    blade = SectionBlade(airfoil="rectangle", sections=[root, tip.replace(lean=0.05 * np.tan(lean))])
    body = disk((1.95, -0.02, 0.02), (2, -0.02, 0.02)) if on_disk else None
    wheel = Wheel(blade_count=400, blade=blade, disk=body)
    added = volume(build_mesh(wheel.replace(fillet_radius=radius))) - volume(build_mesh(wheel))

    def area(corner):
        return radius**2 * (1 / np.tan(corner / 2) - (np.pi - corner) / 2)

    square = area(np.pi / 2)
    arm = radius * (10 - 3 * np.pi) / (12 - 3 * np.pi)  # of the blend's centroid, turned round four corners
    sides = 0.03 * (area(np.pi / 2 + lean) + area(np.pi / 2 - lean))
    assert added == pytest.approx(sides + square * (2 * 0.003 + 2 * np.pi * arm), rel=tolerance)


def test_the_nodes_of_a_fillet_lie_on_its_arc():
    blade = prism(root=20, tip=20.05)
    body = disk((19.95, -0.02, 0.02), (20, -0.02, 0.02))
    nodes = build_mesh(Wheel(blade_count=500, blade=blade, disk=body, fillet_radius=0.002)).nodes
    out, up = abs(nodes[:, 1]) - 0.0035, radii(nodes) - 20.002
    near = (abs(nodes[:, 2]) < 0.01) & (out < 1e-6) & (out > -0.002001) & (up < 1e-6) & (up > -0.002001)
    distances = np.hypot(out, up)[near]
    assert distances.min() > 0.002 - 1e-6
    assert np.unique(up[near][distances < 0.002 + 1e-6].round(5)).size >= 7


def test_impossible_sections_are_named():
    root, tip = prism("naca4").sections
    with pytest.raises(InputError, match=r"section 2: a thickness of 20 mm"):
        alone(SectionBlade(airfoil="naca4", sections=[root, tip.replace(thickness=0.02)]))
    with pytest.raises(InputError, match="section 3 lies no further"):
        alone(imported(ellipse, (0.1, 0.15, 0.12)))
    with pytest.raises(InputError, match="section 1: its two sides touch or cross"):
        alone(imported(lambda x: [ellipse(x)[0]] * 2))
    with pytest.raises(InputError, match="section 2 is turned by 180°"):
        alone(imported(lambda x: [side[::-1] if x > 0.1 else side for side in ellipse(x)]))
    with pytest.raises(InputError, match="three coordinates"):
        imported(lambda x: [side[:, :2] for side in ellipse(x)])


def test_a_blade_that_folds_between_sections_says_where():
    tilt = np.array([[1, 0, 0], [0, 1, 0], [1, 0, 1]])
    blade = imported(lambda x: [side @ tilt if x > 0.1 else side for side in ellipse(x)], (0.1, 0.11))
    for body in (None, fitted_disk(imported(ellipse), 5)):
        with pytest.raises(InputError, match=r"inverted elements.*in the blade, at a radius of \d+"):
            alone(blade, "draft", disk=body)
