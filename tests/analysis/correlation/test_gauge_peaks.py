import pytest

from bladestudio.analysis.correlation.reader import read_gauge_peaks
from bladestudio.core.errors import InputError

PEAKS = [(13100, 873.5, 61.5e6), (6050, 806.7, 12.25e6)]


def read(tmp_path, text, encoding="utf-8", **options):
    (path := tmp_path / "peaks.csv").write_bytes(text.encode(encoding))
    return read_gauge_peaks(path, **options)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("speed (rpm),frequency (Hz),stress (MPa),gauge\n13100,873.5,61.5,A\n6050,806.7,12.25,B\n", "utf-8"),
        ("rpm,frequency_hz,stress_mpa,channel\n13100,873.5,61.5,A\n6050,806.7,12.25,B\n", "utf-8-sig"),
        (
            "Run 4\r\n\r\nGAUGE;Stress [kPa];f "
            "[kHz];Speed\r\nA;61500;0,8735;13100\r\nB;12250;0,8067;6050\r\n",
            "utf-16",
        ),
        (
            "Обороты, об/мин;Частота, Гц;Напряжение, МПа;Датчик\n13100;873,5;61,5;A\n6050;806,7;12,25;B\n",
            "utf-8",
        ),
    ],
)
def test_tables_as_people_save_them(tmp_path, text, encoding):
    peaks = read(tmp_path, text, encoding)
    assert [(p.speed_rpm, p.frequency_hz, p.stress) for p in peaks] == [pytest.approx(row) for row in PEAKS]
    assert [peak.gauge for peak in peaks] == ["A", "B"]


def test_the_unit_of_stress_is_never_guessed(tmp_path):
    with pytest.raises(InputError, match="unit of the stress is not given"):
        read(tmp_path, text := "13100 873.5 10\n6050 806.7 2\n")
    assert read(tmp_path, text, stress_unit="ksi")[0].stress == pytest.approx(68.95e6, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("speed,frequency,stress (MPa)\n100,20,5\n0,20,5\n", "line 3: Speed"),
        ("speed,frequency,stress (MPa)\n100,20,5\n100,n/a,5\n", "line 3.*not a number"),
        ("speed,frequency,peak to peak (MPa)\n100,20,5\n", "no column 'stress'"),
        ("speed,frequency,stress (MPa)\n" + "100,20,5\n" * 1001, "more than 1000 rows"),
    ],
    ids=["zero", "text", "column", "long"],
)
def test_faults_are_named(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)
