import numpy as np
import pytest

import bladestudio as bs
from bladestudio.cli.main import main

HEADER = "blade,stiffness_deviation\n"


def run(cases, capsys, file, *more):
    deck = cases / "wheel24.inp"
    status = main(["modes", str(deck), "--mistuning", str(file), "--blade-set", "BLADE", "--csv", "-", *more])
    return status, *capsys.readouterr()


def test_the_mistuned_wheel_matches_its_reference(cases, capsys):
    status, out, _ = run(cases, capsys, cases / "wheel24-pattern.csv", "--modes", "48")
    found, reference = (
        [line.rsplit(",", 1) for line in text.splitlines()]
        for text in (out, (cases / "wheel24-mistuned.csv").read_text())
    )
    assert status == 0 and [row[0] for row in found] == [row[0] for row in reference]
    assert [float(r[1]) for r in found[1:]] == pytest.approx([float(r[1]) for r in reference[1:]], rel=5e-4)


def rows(*values):
    return HEADER + "".join(f"{number},{value}\n" for number, value in enumerate(values, 1))


@pytest.mark.parametrize(
    "text, words",
    [
        (rows(*[0.01] * 23), "has 23 values, and the wheel has 24"),
        (rows(*[0.01] * 23) + "7,0.02\n", "blade 7 is repeated"),
        (rows(*[0.01] * 23) + "25,0.02\n", "blade 24 is missing"),
        (rows(*[0.01] * 23, -1), "above -100 %"),
        (rows(*[0.01] * 23, 3), "too large for the reduced model"),
        (rows(*[0.01] * 24).replace("stiffness_", ""), "does not say what column 2 is"),
    ],
)
def test_bad_lists_get_a_message(cases, capsys, tmp_path, text, words):
    (file := tmp_path / "blades.csv").write_text(text)
    status, out, err = run(cases, capsys, file)
    assert (status, out) == (1, "") and words in err


@pytest.mark.parametrize(
    "text, meaning",
    [
        ("Blade;Frequency (Hz)\r\n2;498,5\r\n1;501,5\r\n", ("frequency", "hertz", None)),
        ("No\tModulus deviation, %\n1\t501.5\n2\t498.5\n", ("stiffness", "percent", None)),
        ("frequency_hz_mode_2\n501.5\n498.5\n", ("frequency", "hertz", 2)),
        ("slot,serial,tip_mass_g\n1,7001,501.5\n2,7002,498.5\n", ("tip_mass", "grams", None)),
    ],
)
def test_the_header_says_what_the_numbers_are(tmp_path, text, meaning):
    (file := tmp_path / "blades.csv").write_text(text)
    (pattern,) = bs.read_mistuning(file)
    assert (pattern.quantity, pattern.unit, pattern.blade_mode) == meaning
    assert np.array_equal(pattern.values, [501.5, 498.5])


def test_the_caller_may_say_it_but_not_against_the_header(tmp_path):
    (file := tmp_path / "blades.csv").write_text("1.5\n-2\n")
    assert bs.read_mistuning(file, "frequency", "percent")[0].values == (1.5, -2)
    file.write_text("blade,frequency_hz\n1,500\n2,510\n")
    with pytest.raises(bs.InputError, match="contradicts"):
        bs.read_mistuning(file, "stiffness", "percent")
