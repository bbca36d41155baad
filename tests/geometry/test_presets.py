import numpy as np
import pytest

from bladestudio.core.errors import InputError
from bladestudio.formats.blades.geomturbo import read_geomturbo
from bladestudio.geometry.mesher import build_mesh
from bladestudio.geometry.presets import blade_outline, fitted_disk, flat_wheel, root_line, starter_wheel
from bladestudio.geometry.quality import element_quality
from bladestudio.model.wheel import Wheel
from tests.geometry.shapes import assert_sound, prism, volume


@pytest.fixture(scope="module")
def rotor37(shared):
    return read_geomturbo(shared / "public/rotor37-geomturbo/Rotor37_Autoblade.geomTurbo").blade


@pytest.mark.parametrize("fillet", [0, 0.002])
def test_the_starter_wheel_meshes_well(fillet):
    mesh = build_mesh(starter_wheel().replace(fillet_radius=fillet), "draft")
    assert_sound(mesh)
    assert element_quality(mesh)[0].min() > 0.05


def test_rotor_37_has_its_mass_and_its_conical_root(rotor37):
    assert 8000 * volume(build_mesh(Wheel(blade_count=36, blade=rotor37))) == pytest.approx(0.0627, abs=5e-5)
    assert root_line(rotor37)[[0, -1], 1] == pytest.approx([0.178, 0.1875], abs=1e-4)


@pytest.mark.parametrize("density", ["draft", "normal"])
@pytest.mark.parametrize("fillet", [0, 0.001, 0.0025])
def test_the_fitted_disk_takes_rotor_37_and_a_fillet(rotor37, fillet, density):
    wheel = Wheel(blade_count=36, blade=rotor37, disk=fitted_disk(rotor37, 36), fillet_radius=fillet)
    mesh = build_mesh(wheel, density)
    assert_sound(mesh)
    assert element_quality(mesh)[0].min() > 0.05


def test_the_outline_is_the_blade_seen_from_the_side():
    z, radius = blade_outline(prism(chord=0.03, thickness=0.001)).T
    assert (z[0], radius[0]) == (z[-1], radius[-1])
    assert abs(np.trapezoid(radius, z)) == pytest.approx(0.03 * 0.05, rel=1e-3)


def test_an_impossible_flat_wheel_is_refused():
    with pytest.raises(InputError, match="radius must be larger"):
        flat_wheel(24, 0.002, 0.07, 0.06, 0.096, 0.012)
