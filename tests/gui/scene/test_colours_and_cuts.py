"""Contour bands, their range, displacement components and the section cut of the 3D view."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import bladestudio as bs
from bladestudio.gui.scene.bands import FAILING, OUTSIDE, bands_of
from bladestudio.gui.scene.cut import Cut
from bladestudio.gui.scene.picture import Picture, Scene
from bladestudio.gui.scene.subjects import displacement_part
from tests.analysis.fatigue import cases


def colour(bands, value):
    index = int(np.clip(bands.places(np.array([value]))[0], 0, len(bands.colours) - 1))
    return tuple(bands.colours[index])


def drawn(user):
    """The pixels (p, 3) of the 3D view."""
    user.wait()
    user.viewer.canvas.plotter.render()
    return user.viewer.canvas.plotter.screenshot(return_img=True)[..., :3].reshape(-1, 3).astype(int)


def red_pixels(user):
    red, green, blue = drawn(user).T
    return int(((red > 4 * green) & (red > 60) & (abs(green - blue) < 3)).sum())


def test_bands_end_at_round_values_that_enclose_the_extremes():
    assert bands_of(3.7, 497.5).ticks == pytest.approx(np.arange(0, 501, 50))
    assert bands_of(-0.031, 0.012).ticks == pytest.approx(np.arange(-35, 16, 5) / 1000)


@pytest.mark.parametrize("extremes", [(0, 0), (1, 1), (1 - 1e-12, 1), (-4, -4), (2, 9)])
@pytest.mark.parametrize("limits", [(None, None), (50, None), (None, -50), (3, 4), (0, None), (None, 0)])
def test_any_range_gives_rising_bands(extremes, limits):
    bands = bands_of(*extremes, limits)
    assert (np.diff(bands.edges) > 0).all() and len(bands.colours) == len(bands.edges) - 1 > 1


@pytest.mark.parametrize("limits", [(None, None), (2, 3), (0, 1), (None, 1.5), (1.4, None)])
def test_exactly_the_failing_factors_are_red_whatever_the_range(limits):
    bands = bands_of(0.88, 4.4, limits, required=1.35)
    for factor in (0.88, 1.0, 1.349, 1.351, 2.5, 4.4):
        assert (colour(bands, factor) == FAILING) == (factor < 1.35)


def test_a_factor_that_just_meets_the_required_one_is_not_red():
    assert FAILING not in map(tuple, bands_of(2 - 1e-9, 10, required=2).colours)


@pytest.mark.parametrize(("required_over_least", "fails"), [(0.9, False), (1.5, True), (8, True)])
def test_the_view_is_red_only_where_the_factor_fails(launch, required_over_least, fails):
    study = bs.solve(cases.bar(), ["fatigue"])
    least = study.result("fatigue").margins[0].safety_factor
    settings = study.project.fatigue.replace(required_factor=max(required_over_least * least, 1))
    user = launch(bs.solve(study.with_project(study.project.replace(fatigue=settings)), ["fatigue"]), True)
    user.go("fatigue")
    assert (red_pixels(user) > 0) == fails
    assert user.viewer.legend.extremes[1] > settings.required_factor


def test_a_typed_range_holds_for_its_quantity_until_it_is_released(launch, solved):
    user = launch(solved, with_3d=True)
    user.go("static")
    viewer, bar = user.viewer, user.viewer.range_bar
    automatic, before, peak = viewer.legend.bands.ticks, drawn(user), viewer.legend.extremes[1]
    user.click("Set the range")
    user.type(bar.low, "1")
    user.type(bar.high, "0,002 GPa")
    assert viewer.legend.bands.ticks == pytest.approx(np.linspace(1, 2, 11))
    assert colour(viewer.legend.bands, peak) == colour(viewer.legend.bands, 0.9) == OUTSIDE
    assert viewer.legend.extremes[1] == peak

    def greys(pixels):
        return ((np.ptp(pixels, axis=1) < 3) & (pixels[:, 0] > 60) & (pixels[:, 0] < 220)).sum()

    assert greys(drawn(user)) > 5 * greys(before)
    for text, complaint in (("0.5", "must rise"), ("much", "not a number")):
        user.type(bar.high, text)
        assert complaint in bar.error.text() and viewer.legend.bands.ticks[-1] == pytest.approx(2)
    user.choose(viewer.quantity, "Radial stress")
    user.wait()
    assert not bar.isVisible()
    user.choose(viewer.quantity, "Von Mises")
    user.wait()
    assert (bar.low.text(), bar.high.text()) == ("1", "2")
    user.click("Set the range")
    assert viewer.legend.bands.ticks == automatic


def test_components_follow_the_wheels_own_axes():
    nodes, moved = np.array([(0.0, 2.0, 0.0)]), np.array([(1.0, 2.0, 3.0)])
    parts = [displacement_part(f"{n}_displacement", moved, nodes) for n in ("radial", "tangential", "axial")]
    assert np.ravel(parts) == pytest.approx([2, -1, 3])


def test_a_flat_wheel_grows_radially_and_its_first_mode_moves_axially(launch, solved):
    user = launch(solved, with_3d=True)

    def largest(title):
        user.choose(user.viewer.quantity, title)
        user.wait()
        assert user.viewer.legend.title.startswith(title)
        return user.viewer.legend.extremes[1]

    user.go("static")
    growth = np.linalg.norm(solved.result("static").displacement, axis=1).max()
    assert largest("Radial displacement") == pytest.approx(1e3 * growth, rel=0.01)
    user.go("modes")
    assert largest("Axial displacement") == pytest.approx(1, rel=0.01)
    assert largest("Tangential displacement") < 0.1


@pytest.mark.parametrize("coordinate", ["radius", "Z", "Y"])
def test_the_two_sides_of_a_cut_are_closed_and_make_up_the_sector(solved, coordinate):
    mesh = solved.result("mesh").solid.mesh
    scene = Scene(0, mesh, "", values=lambda phase: mesh.nodes @ (1, 2, 3))

    def volume(cut):
        picture = Picture(scene, False, cut)
        assert picture.values(0, "") == pytest.approx(picture.points @ (1, 2, 3), abs=1e-6)
        a, b, c = picture.points.astype(float)[picture.triangles.T]
        assert np.cross(b - a, c - a).sum(axis=0) == pytest.approx(0, abs=1e-8)
        return (a * np.cross(b, c)).sum() / 6

    one, other = (volume(Cut(coordinate, 0.3, flipped)) for flipped in (False, True))
    assert min(one, other) > 0 and one + other == pytest.approx(volume(None), rel=1e-4)
    if coordinate == "Z":
        assert other == pytest.approx(0.3 * volume(None), rel=1e-4)


def test_a_cut_takes_part_of_the_picture_away_and_names_its_place(launch, solved):
    user = launch(solved, with_3d=True)
    user.go("static")
    viewer = user.viewer

    def coloured():
        return (np.ptp(drawn(user), axis=1) > 30).mean()

    whole = coloured()
    user.click("Section cut")
    half = coloured()
    assert half < 0.9 * whole and "cut at radius 95." in viewer.caption.text()
    QTest.keyClick(viewer.cut_bar.slider, Qt.Key.Key_PageDown)
    assert coloured() < half
    user.go("modes")
    assert viewer.picture.cut and viewer.picture.copies == 8
    user.choose(viewer.cut_bar.coordinate, "Along the axis")
    user.wait()
    assert viewer.picture.copies == 1
    viewer.set_picking(True)
    user.wait()
    assert viewer.picture.cut is None and not viewer.cut_bar.isVisible()
