"""Tables of measured blades and modes, as people write them."""

import numpy as np
import pytest

from bladestudio.analysis.mistuning.blade_readers import read_blade_set, read_measured_modes
from bladestudio.core.errors import InputError


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return path

    return write


@pytest.mark.parametrize(
    "text",
    [
        "serial,frequency_hz,moment_weight_g_mm\n007,1201.5,500.5\n1E5,1190.5,498.5\n=A1,1210.5,503.5\n",
        "Set 4\r\n\r\nBlade;Moment weight (g*cm);Frequency "
        "[Hz]\r\n007;50,05;1201,5\r\n1E5;49,85;1190,5\r\n=A1;50,35;1210,5\r\n",
        "slot,blade,frequency_hz,moment_weight_kg_m\n2,1E5,1190.5,4.985e-4\n1,007,1201.5,5.005e-4\n3,=A1,1210.5,5.035e-4\n",
    ],
)
def test_a_set_keeps_its_names_letter_for_letter(file, text):
    found = read_blade_set(file(text, "utf-16"))
    assert found.meaning == "hertz"
    assert [(blade.name, blade.value) for blade in found.blades] == [
        ("007", 1201.5),
        ("1E5", 1190.5),
        ("=A1", 1210.5),
    ]
    assert [blade.moment_weight for blade in found.blades] == pytest.approx([500.5e-6, 498.5e-6, 503.5e-6])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("blade,frequency_hz\nA,1.5\nB,2.5\nMean,2.0\n", "'Mean' is no blade"),
        ("blade,value\nA,1.5\nB,2.5\n", "does not say what column 2 is"),
        ("blade,frequency_hz\nA,1.5\nA,2.5\n", "both blade 'A'"),
        ("blade,frequency_hz,moment_weight\nA,1.5,3\nB,2.5,4\n", "unit is not given"),
        ("blade,density_deviation\nA,0.1\nB,0.2\n", "frequency or of stiffness"),
        ("frequency_hz,moment_weight_g_mm\n1.5,3\n2.5,4\n", "does not name the blades"),
    ],
)
def test_a_doubtful_set_is_refused(file, text, words):
    with pytest.raises(InputError, match=words):
        read_blade_set(file(text))


def test_modes_by_row_and_by_point_with_phases_are_the_same(file):
    wide = read_measured_modes(
        file("mode,frequency_khz,blade_2,blade_1,blade_3\n1,1.0,-0.5,1,0.2\n2,1.1,1,0.3,-1\n")
    )
    assert wide.frequencies_hz == pytest.approx([1000, 1100])
    assert wide.amplitudes.tolist() == [[1, -0.5, 0.2], [0.3, 1, -1]]
    rows = "1000,2,0.5,220\n1000,1,1,40\n1000,3,0.2,40\n1100,1,0.3,-10\n1100,2,1,-10\n1100,3,1,170\n"
    long = read_measured_modes(file("frequency_hz,blade,amplitude,phase_deg\n" + rows))
    assert np.allclose(long.amplitudes, wide.amplitudes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("frequency_hz,blade_1,blade_2\n100,1,0.5\n110,0.5,1\n", "no amplitude is negative"),
        ("frequency_hz,blade_1,blade_3\n100,1,-0.5\n110,0.5,1\n", "blade_1, blade_2"),
        ("frequency_hz,blade,amplitude\n100,1,1\n100,2,-1\n110,1,1\n", "line 4"),
        ("frequency_hz,blade_1,blade_2\n100,1,-0.5\n110,0,0\n", "a blade that moves"),
    ],
)
def test_doubtful_modes_are_refused(file, text, words):
    with pytest.raises(InputError, match=words):
        read_measured_modes(file(text))
