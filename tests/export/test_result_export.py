from dataclasses import replace

import numpy as np
import pytest
import pyvista

from bladestudio.analysis.modes.shapes import modal_stress, mode_at
from bladestudio.core.errors import InputError
from bladestudio.export.vtu_results import export_vtu
from bladestudio.formats.mesh_import import read_mesh
from bladestudio.model.material import Material
from bladestudio.study.study import solve
from tests.study.sample_study import PROJECT, study


def test_static_result_and_all_modes_at_the_top_speed(tmp_path):
    export_vtu(study(), tmp_path / "a.vtu")
    grid, sweep = pyvista.read(tmp_path / "a.vtu"), study().result("modes")
    np.testing.assert_array_equal(grid["static_stress_Pa"], study().result("static").stress)
    assert sum(name.endswith("_real_m") for name in grid.point_data) == sweep.frequencies_hz[:, 0].size
    assert grid.field_data["nd01_mode02_frequency_Hz"] == pytest.approx(sweep.frequencies_hz[1, -1, 1])


def test_an_export_imports_as_the_same_wheel(tmp_path):
    export_vtu(study(), tmp_path / "a.vtu")
    again = solve(PROJECT.replace(geometry=read_mesh(tmp_path / "a.vtu").mesh), ["modes"]).result("modes")
    np.testing.assert_allclose(again.frequencies_hz, study().result("modes").frequencies_hz, rtol=1e-5)
    assert again.solid.mesh.in_blade.tolist() == PROJECT.geometry.sector.in_blade.tolist()


def test_one_mode_with_its_stress(tmp_path):
    sweep = study().result("modes")
    mode = mode_at(sweep, 2, 1234.0, 1)
    export_vtu(study(), tmp_path / "a.vtu", mode)
    grid = pyvista.read(tmp_path / "a.vtu")
    np.testing.assert_allclose(
        grid["nd02_mode01_real_m"] + 1j * grid["nd02_mode01_imaginary_m"], mode.shape, atol=1e-10
    )
    np.testing.assert_array_equal(grid["nd02_mode01_stress_imaginary_Pa"], modal_stress(sweep, mode).imag)
    with pytest.raises(InputError, match="earlier solution"):
        export_vtu(study(), tmp_path / "a.vtu", replace(mode, frequency_hz=1.01 * mode.frequency_hz))


def test_results_that_are_out_of_date_are_left_out(tmp_path):
    light = Material.constant("Al", 7e10, 0.33, 2700)
    edited = study().with_project(
        PROJECT.replace(geometry=PROJECT.geometry.replace(materials=(light, light)))
    )
    export_vtu(edited, tmp_path / "a.vtu")
    grid = pyvista.read(tmp_path / "a.vtu")
    assert not [name for name in grid.array_names if "static" in name or "mode" in name]
    assert grid["density_kg_m3"].tolist() == [2700] * 3
    with pytest.raises(InputError, match="out of date"):
        export_vtu(edited, tmp_path / "a.vtu", mode_at(study().result("modes"), 0, 0.0, 1))
