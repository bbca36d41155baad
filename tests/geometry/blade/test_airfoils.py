import numpy as np
import pytest

from bladestudio.geometry.blade.airfoils import airfoil_sides, centroid


def half_thickness(airfoil, thickness, at):
    upper = airfoil_sides(airfoil, 1, thickness, 0)[1]
    return np.interp(at, *upper.T)


def test_naca_0012_matches_published_coordinates(shared):
    x, y = np.loadtxt(shared / "public/airfoils-selig/naca0012.dat", skiprows=1).T
    np.testing.assert_allclose(half_thickness("naca4", 0.12, x), abs(y), atol=1e-4)


def test_naca_65_is_close_to_the_thickness_of_a_65_410(shared):
    points = np.loadtxt(shared / "public/airfoils-selig/naca65410.dat", skiprows=1)
    nose = points[:, 0].argmin()
    upper, lower = points[nose::-1], points[nose:]
    expected = np.linalg.norm(upper - lower, axis=1) / 2
    found = half_thickness("naca65", 0.1, (upper + lower)[:, 0] / 2)
    # The compressor form differs from the wing's by its trailing-edge radius of 0.15 % of the chord.
    np.testing.assert_allclose(found, expected, atol=0.0018)
    np.testing.assert_allclose(found[:15], expected[:15], atol=0.0006)


@pytest.mark.parametrize("camber", [0, 0.7, -1.9])
def test_both_sides_of_a_double_arc_are_circles_a_thickness_apart(camber):
    sides = airfoil_sides("double_arc", 1, 0.08, camber)
    for side in sides:
        x, y = side[(side[:, 0] > 0.05) & (side[:, 0] < 0.95)].T
        circle = np.column_stack([x**2 + y**2, x, y, np.ones_like(x)])
        assert np.linalg.svd(circle, compute_uv=False)[-1] < 1e-10
    middle = sides.shape[1] // 2
    assert sides[1, middle] - sides[0, middle] == pytest.approx([0, 0.08])


def test_a_cambered_rectangle_is_a_sector_of_a_ring():
    turn, thickness = 1.2, 0.1
    radius = 0.5 / np.sin(turn / 2)
    sides = airfoil_sides("rectangle", 1, thickness, turn)
    centre = np.array([0.5, -radius * np.cos(turn / 2)])
    assert np.linalg.norm(sides[1] - centre, axis=1) == pytest.approx(radius + thickness / 2)
    arm = (radius + thickness**2 / 12 / radius) * np.sin(turn / 2) / (turn / 2)
    assert centroid(sides) - centre == pytest.approx([0, arm], abs=1e-5)
