"""Results, pictures and animations out of the window."""

import itertools

import numpy as np
import pytest
import pyvista as pv
from PIL import Image, ImageSequence

from bladestudio.analysis.modes.picks import picked_mode
from bladestudio.gui.scene.recording import FRAMES
from bladestudio.gui.state.context import WindowContext


def test_the_selected_mode_is_exported_as_vtu(launch, solved, tmp_path):
    user = launch(solved)
    user.press("Ctrl+Shift+E")
    user.answer("Selected mode")
    user.give_file(path := tmp_path / "wheel.vtu")
    grid, mode = pv.read(path), picked_mode(WindowContext(user.session))
    name = f"nd{mode.nodal_diameter:02d}_mode{mode.number:02d}"
    assert grid.field_data[f"{name}_frequency_Hz"][0] == pytest.approx(mode.frequency_hz)
    assert grid.point_data[f"{name}_real_m"] == pytest.approx(mode.shape.real, abs=1e-9)
    assert grid.point_data["static_von_mises_Pa"].max() == pytest.approx(
        solved.result("static").peak_von_mises
    )


def test_the_moving_mode_is_exported_as_png_and_gif(launch, solved, tmp_path):
    user = launch(solved, with_3d=True)
    user.session.actions["export_image"].trigger()
    user.give_file(still := tmp_path / "view.png")
    user.click("Export as animated GIF")
    user.give_file(path := tmp_path / "mode.gif")
    with Image.open(path) as film, Image.open(still) as picture:
        assert (film.size, film.info["loop"]) == (picture.size, 0)
        assert film.convert("RGB").getpixel((0, 0)) == picture.convert("RGB").getpixel((0, 0))
        frames = [np.asarray(frame.convert("L"), int) for frame in ImageSequence.Iterator(film)]
    assert len(frames) == FRAMES
    changes = [np.mean(np.abs(a - b) > 8) for a, b in itertools.pairwise([*frames, frames[0]])]
    assert min(changes) > 0.002
    assert changes[-1] <= max(changes[:-1])  # No jump where the cycle repeats.
    assert user.viewer.playback.running

    user.viewer.playback.changed.connect(lambda: user.viewer.can_record or user.window.activity.cancel())
    user.click("Export as animated GIF")
    user.give_file(path := tmp_path / "cancelled.gif")
    assert ("Exporting: cancelled" in user.log, path.exists(), user.viewer.can_record) == (True, False, True)
