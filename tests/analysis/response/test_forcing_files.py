import numpy as np
import pytest

import bladestudio as bs
from tests.forced import lift


def written(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "data.csv").write_bytes(text.encode(encoding))
    return path


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("angle,value\n0,1.5\n90,2\n180,1\n270,2.5\n", "utf-8"),
        ("Rake 3\r\nДавление;Угол\r\n2,5;270\r\n1,5;0\r\n2;90\r\n1;180\r\n", "utf-16"),
        ("0 1.5\n90 2\n180 1\n270 2.5", "ascii"),
        ("theta (rad),r,value\n0,7,1.5\n1.5707963,7,2\n3.1415927,7,1\n4.712389,7,2.5", "ascii"),
    ],
)
def test_profiles_as_people_save_them(tmp_path, text, encoding):
    profile = bs.read_profile(written(tmp_path, text, encoding), lift())
    assert profile.angles_deg == pytest.approx([0, 90, 180, 270])
    assert profile.values.tolist() == [1.5, 2, 1, 2.5]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("angle,value\n0,1\n90,2\n90,1\n270,2", "line 4.*twice"),
        ("angle,value\n0,1\n90,2", "4 to"),
        ("angle,value\n" + "".join(f"{angle},1\n" for angle in np.linspace(0, 2 * np.pi, 9)), "radians"),
    ],
)
def test_bad_profiles_are_named(tmp_path, text, words):
    with pytest.raises(bs.InputError, match=words):
        bs.read_profile(written(tmp_path, text), lift())


@pytest.mark.parametrize(
    "text",
    [
        "x (mm),y (mm),z (mm),real (kPa),imaginary\n100,0,1,2,0\n110,0,1,0,3\n120,5,1,-1,0",
        "Phase [deg];Amplitude [Pa];X [m];Y [m];Z [m]\n"
        "0;2000;0,1;0;0,001\n90;3000;0,11;0;0,001\n180;1000;0,12;0,005;0,001",
        "100 0 1 2000 0\n110 0 1 0 3000\n120 5 1 -1000 0",
    ],
)
def test_pressures_in_any_form_are_saved_with_the_project(tmp_path, text):
    field = bs.read_pressures(written(tmp_path, text), 2, length_unit="mm")
    assert field.points == pytest.approx(np.array([[0.1, 0, 0.001], [0.11, 0, 0.001], [0.12, 0.005, 0.001]]))
    assert field.real + 1j * field.imaginary == pytest.approx([2000, 3000j, -1000], abs=1e-9)
    project = bs.Project(operation=bs.Operation(sources=[bs.Source(forcing=bs.Pressures(fields=[field]))]))
    bs.save_study(project, tmp_path / "saved.bladestudio")
    assert bs.load_study(tmp_path / "saved.bladestudio").project == project


def test_a_unit_of_length_is_never_guessed(tmp_path):
    with pytest.raises(bs.InputError, match="unit is not given"):
        bs.read_pressures(written(tmp_path, "x,y,z,re,im\n1,0,0,1,1\n2,0,0,1,1\n3,0,0,1,1"))
