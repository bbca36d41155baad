"""Decay records, resonance curves and loops as files."""

import wave

import numpy as np
import pytest
from scipy.io import wavfile

import bladestudio as bs
from bladestudio.core.errors import ChoiceNeeded

SIGNAL = 0.9 * np.exp(-np.arange(400) / 200) * np.sin(np.arange(400) / 3)


def table(tmp_path, header, *columns, separator=",", encoding="utf-8"):
    rows = [separator.join(f"{value:.6f}" for value in row) for row in zip(*columns, strict=True)]
    text = "\r\n".join([header, *rows])
    (tmp_path / "data.csv").write_bytes(text.replace(".", "," if separator == ";" else ".").encode(encoding))
    return tmp_path / "data.csv"


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_whole_numbers_of_every_width(tmp_path, width):
    numbers = np.rint(SIGNAL * 2.0 ** (8 * width - 1)).astype(int) + 128 * (width == 1)
    with wave.open(str(path := tmp_path / "a.WAV"), "wb") as file:
        file.setparams((1, width, 8000, 0, "NONE", ""))
        file.writeframes(b"".join(int(n).to_bytes(width, "little", signed=width > 1) for n in numbers))
    record = bs.read_decay(path)
    assert record.sample_rate_hz == 8000
    assert record.values == pytest.approx(SIGNAL, abs=2.0 ** (1 - 8 * width))


@pytest.mark.parametrize("kind", ["f4", "f8"])
def test_a_channel_is_chosen_and_saved_with_the_project(tmp_path, kind):
    wavfile.write(path := tmp_path / "a.wav", 44100, np.c_[0 * SIGNAL, SIGNAL].astype(kind))
    with pytest.raises(ChoiceNeeded, match=r"holds 2 signals\. Choose one by its number"):
        bs.read_decay(path)
    with pytest.raises(bs.InputError, match="constant"):
        bs.read_decay(path, 1)
    tools = bs.DampingTools(decay=bs.Decay(record=bs.read_decay(path, 2)))
    bs.save_study(bs.solve(bs.Project(damping_tools=tools), ["decay"]), tmp_path / "a.bladestudio")
    decrement = bs.load_study(tmp_path / "a.bladestudio").result("decay").decrement
    assert decrement == pytest.approx(6 * np.pi / 200, rel=0.003)


def test_a_damaged_wav_file_is_refused(tmp_path):
    wavfile.write(path := tmp_path / "a.wav", 8000, SIGNAL)
    whole = path.read_bytes()
    for data, message in (
        (whole[:900], "cut short"),
        (whole[:30], "damaged"),
        (b"ID3", "not a WAV"),
        (whole[:20] + b"\x55" + whole[21:], "compressed"),
    ):
        path.write_bytes(data)
        with pytest.raises(bs.InputError, match=message):
            bs.read_decay(path)


@pytest.mark.parametrize("header", ["Time (ms);Strain", "time_ms;strain", "Время, мс;Сигнал"])
def test_a_table_in_milliseconds(tmp_path, header):
    record = bs.read_decay(
        table(tmp_path, header, np.arange(400) / 8, SIGNAL, separator=";", encoding="utf-16")
    )
    assert record.sample_rate_hz == pytest.approx(8000)
    assert record.values == pytest.approx(SIGNAL, abs=1e-6)


def test_faults_in_the_times_name_their_line(tmp_path):
    times = np.arange(401) / 1000
    with pytest.raises(bs.InputError, match=r"line 202.*uneven"):
        bs.read_decay(table(tmp_path, "t,x", np.delete(times, 200), SIGNAL))
    with pytest.raises(bs.InputError, match=r"line 3.*must rise"):
        bs.read_decay(table(tmp_path, "t,x", times[:0:-1], SIGNAL))
    with pytest.raises(bs.InputError, match="too short to fit"):
        bs.read_decay(table(tmp_path, "t,x", times[:9], SIGNAL[:9]))


def test_a_falling_sweep_in_decibels_and_a_loop_with_its_force_first(tmp_path):
    curve = bs.read_resonance_curve(
        table(tmp_path, "Level (dB),Frequency (kHz)", -20 * np.arange(8), range(8, 0, -1))
    )
    assert (curve.frequency_hz[0], curve.amplitude[-2]) == pytest.approx((1000, 0.1))
    loop = bs.read_loop(table(tmp_path, "Stress (MPa),Strain", 5 * SIGNAL, SIGNAL))
    assert loop.displacement == pytest.approx(SIGNAL, abs=1e-6)
