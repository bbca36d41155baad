from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.core.errors import InputError
from bladestudio.formats.blades.reader import is_airfoil_file, read_airfoil, read_blade
from bladestudio.geometry.blade.airfoils import airfoil_sides, centroid, thickness_ratio, with_airfoil
from bladestudio.geometry.mesher import build_mesh
from tests.geometry.shapes import assert_sound, prism, volume


def properties(sides):
    """Area and the two second moments about the centroid, by Green's theorem."""
    x, y = (np.vstack([sides[0], sides[1, ::-1]]) - centroid(sides)).T
    u, v = np.roll(x, -1), np.roll(y, -1)
    cross = x * v - u * y
    return cross.sum() / 2, cross @ (y * y + y * v + v * v) / 12, cross @ (x * x + x * u + u * u) / 12


def as_drawn(shape):
    return airfoil_sides(shape, 1, thickness_ratio(shape), 0)


def naca4412(count=40):
    """Upper and lower side with a closed tail. Its nose reaches ahead of x = 0, as in published tables."""
    x = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    half = 0.6 * (0.2969 * np.sqrt(x) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1036 * x**4)
    scale = np.where(x < 0.4, 0.04 / 0.16, 0.04 / 0.36)
    line, slope = x + 1j * (0.04 - scale * (x - 0.4) ** 2), np.arctan(-2 * scale * (x - 0.4))
    return [line + sign * 1j * half * np.exp(1j * slope) for sign in (1, -1)]


def rows(*sides):
    return "".join(f"{z.real:.8f} {z.imag:.8f}\n" for side in sides for z in side)


UPPER, LOWER = naca4412()
SELIG = rows(UPPER[::-1], LOWER[1:])


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        (tmp_path / "foil.dat").write_text(text)
        return read_airfoil(tmp_path / "foil.dat")

    return read_text


def test_clark_y_is_the_same_in_both_orders(shared):
    selig = read_airfoil(shared / "public/airfoils-selig/clarky.dat")
    lednicer = read_airfoil(shared / "public/airfoils-lednicer/Clark_y.txt")
    assert selig.name == lednicer.name == "CLARK Y AIRFOIL"
    assert thickness_ratio(selig) == pytest.approx(0.117, abs=2e-4)
    # The Lednicer file has six decimals, on ordinates of about 0.05.
    assert properties(as_drawn(lednicer)) == pytest.approx(properties(as_drawn(selig)), rel=2e-5)


@pytest.mark.parametrize("camber", [0, 0.7])
def test_naca_0012_is_the_built_in_one(shared, camber):
    shape = read_airfoil(shared / "public/airfoils-selig/naca0012.dat")
    assert thickness_ratio(shape) == pytest.approx(0.12, abs=1e-4)
    assert airfoil_sides(shape, 2, 0.1, camber) == pytest.approx(
        airfoil_sides("naca4", 2, 0.1, camber), abs=2e-6
    )


@pytest.mark.parametrize(
    "text",
    [
        rows(LOWER[::-1], UPPER),
        f"NACA 4412\n40. 40.\n\n{rows(UPPER)}\n{rows(LOWER)}",
        rows(LOWER, UPPER),
        rows(UPPER, LOWER[::-1]),
        "x;y\n" + rows(100 * UPPER[::-1], 100 * LOWER[1:]).replace(" ", ";").replace(".", ","),
    ],
    ids=["clockwise", "Lednicer", "no counts", "from the nose", "percent"],
)
def test_the_order_and_scale_make_no_difference(read, text):
    assert as_drawn(read(text)) == pytest.approx(as_drawn(read(SELIG)), abs=1e-6)


def test_thickness_scales_about_the_shapes_own_camber_line(read):
    shape = read(SELIG)
    assert properties(as_drawn(shape)) == pytest.approx(properties(np.array([
        np.column_stack([side.real, side.imag]) for side in naca4412(2000)[::-1]
    ])), rel=2e-3)  # fmt: skip
    thin = airfoil_sides(shape, 1, 0.03, 0)
    assert thin.mean(axis=0)[50:] == pytest.approx(as_drawn(shape).mean(axis=0)[50:])
    assert (thin[1] - thin[0]).max() == pytest.approx(0.03)
    bent = airfoil_sides(shape, 1, 0.03, 0.2).mean(axis=0)
    assert bent[200, 1] - thin.mean(axis=0)[200, 1] == pytest.approx(np.tan(0.05) / 2)


@pytest.mark.parametrize("name", ["clarky", "naca65410", "sharp"])
@pytest.mark.parametrize("share", [1, 0.25])
def test_blunt_and_sharp_edges_mesh(shared, read, name, share):
    shape = read(SELIG) if name == "sharp" else read_airfoil(shared / f"public/airfoils-selig/{name}.dat")
    blade = with_airfoil(prism(camber_deg=30, stagger_deg=30), shape)
    blade = blade.replace(sections=[row.replace(thickness=share * row.thickness) for row in blade.sections])
    mesh = build_mesh(bs.Wheel(blade_count=20, blade=blade))
    assert volume(mesh) == pytest.approx(share * properties(as_drawn(shape))[0] * 0.03**2 * 0.05, rel=5e-3)
    assert_sound(build_mesh(bs.Wheel(blade_count=20, blade=blade, disk=bs.fitted_disk(blade, 20)), "draft"))


def test_the_shape_is_saved_with_the_project(read, tmp_path):
    project = bs.Project(geometry=bs.Wheel(blade_count=20, blade=with_airfoil(prism(), read(SELIG))))
    bs.save_study(bs.Study(project), tmp_path / "wheel.bladestudio")
    assert bs.load_study(tmp_path / "wheel.bladestudio").project == project
    with pytest.raises(InputError, match="no shape is loaded"):
        prism().replace(airfoil="file")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Foil\n40 40\n{rows(UPPER, LOWER[:-3])}", "line 2: 40 and 40 points are announced, but 77"),
        (rows(UPPER[::-1], LOWER[1:25]), "two sides"),
        (rows(UPPER), "two sides"),
        (rows(UPPER[::-1], LOWER[[*range(1, 20), 21, 20, *range(22, 40)]]), "line 61: x turns back"),
        (rows(UPPER[::-1], LOWER[1:] + 0.12j * np.sin(np.pi * LOWER[1:].real) ** 8), "touch or cross"),
        (rows(UPPER[::-1] * np.exp(0.11j), LOWER[1:] * np.exp(0.11j)), "chord slopes by"),
        ("1.5 2 3\n" * 9, "3 columns"),
    ],
    ids=lambda value: value[:12],
)
def test_refusals(read, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
    assert not is_airfoil_file(tmp_path / "foil.dat")


def test_an_airfoil_is_no_blade(read, tmp_path):
    read(SELIG)
    with pytest.raises(InputError, match="is an airfoil, not a blade"):
        read_blade(tmp_path / "foil.dat", "mm")


@given(st.lists(st.tuples(*[st.sampled_from([0, 0.5, 1, 3, -0.1, 0.1, 1e-300])] * 2), max_size=9))
@settings(max_examples=200)
def test_any_points_are_read_or_refused(tmp_path_factory, points):
    path = tmp_path_factory.getbasetemp() / "any.dat"
    path.write_text("".join(f"{x} {y}\n" for x, y in points))
    with suppress(InputError), np.errstate(all="raise", under="ignore"):
        assert thickness_ratio(read_airfoil(path)) > 0
