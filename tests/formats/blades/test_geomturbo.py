import contextlib

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bladestudio.core.errors import InputError
from bladestudio.formats.blades.geomturbo import read_geomturbo


def side(x, sign):
    """A lens in mm whose middle lies on +X."""
    z = np.linspace(-15, 15, 7)
    return np.column_stack([np.full(7, x), 0.5 * z + sign * (225 - z**2) / 150, z])


SUCTION, PRESSURE = ([side(x, sign) for x in (100, 120, 150)] for sign in (1, -1))


def blade_text(suction=SUCTION, pressure=PRESSURE, units="units 0.001", axes="XYZ", extra=""):
    lines = ["NI_BEGIN NIBlade", extra, "NI_BEGIN nibladegeometry", "GEOMETRY TURBO VERSION 5", units]
    lines.append("number_of_blades 1")
    for name, sections in (("suction", suction), ("pressure", pressure)):
        lines += [name, "SECTIONAL", str(len(sections))]
        for points in sections:
            x, y, z = points.T
            r, angle = np.hypot(x, y), np.arctan2(y, x)
            columns = {"XYZ": (x, y, z), "ZRTH": (z, r, angle), "RTHZ": (r, angle, z)}[axes]
            rows = (" ".join(f"{value:.10e}" for value in row) for row in zip(*columns, strict=True))
            lines += ["# section", axes, f"+{len(points)}", *rows]
    return "\n".join([*lines, "NI_END nibladegeometry", "NI_END NIBlade\n"])


def file_text(header="", rows=None, **blade):
    rows = [f"NI_BEGIN nirow\nPERIODICITY 23\n{row}NI_END nirow\n" for row in rows or [blade_text(**blade)]]
    return f"GEOMETRY TURBO\nVERSION 5.3\n{header}\n{''.join(rows)}"


@pytest.fixture
def read(tmp_path):
    def read(text, units=None, encoding="utf-8"):
        path = tmp_path / "blade.geomTurbo"
        path.write_bytes(text.encode(encoding))
        return read_geomturbo(path, units)

    return read


def assert_the_lens(found):
    sides = [[section.suction, section.pressure] for section in found.blade.sections]
    np.testing.assert_allclose(sides, np.stack([SUCTION, PRESSURE], axis=1) / 1e3, atol=1e-10)


def test_rotor_37(shared):
    found = read_geomturbo(shared / "public/rotor37-geomturbo/Rotor37_Autoblade.geomTurbo")
    assert (found.blade_count, found.notes, len(found.blade.sections)) == (36, (), 12)
    x, y, z = found.blade.sections[0].suction[0]
    assert (np.hypot(x, y), z) == pytest.approx((np.hypot(0.17676499, 0.02063766), 0.0002605), abs=1e-8)


@pytest.mark.parametrize("axes", ["XYZ", "ZRTH", "RTHZ"])
@pytest.mark.parametrize("degrees", [0, 90, 180, -37])
def test_any_coordinates_and_any_direction_of_the_span(read, axes, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    found = read(file_text(suction=SUCTION @ turn, pressure=PRESSURE @ turn, axes=axes))
    assert_the_lens(found)
    assert (found.blade_count, found.notes, found.blade.source) == (23, (), "blade.geomTurbo")


def test_sections_tip_first_and_points_trailing_edge_first(read):
    mixed = [PRESSURE[0][::-1], PRESSURE[1], PRESSURE[2][::-1]]
    assert_the_lens(read(file_text(suction=[points[::-1] for points in SUCTION[::-1]], pressure=mixed)))


@pytest.mark.parametrize(
    "change",
    [
        str.upper,
        lambda text: text.replace("\n", "\r\n\r\n").replace(" ", "\t"),
        lambda text: text.replace(".", ","),
        lambda text: text.replace("e+", "D+").replace("e-", "D-"),
        lambda text: text.replace("e+02 ", "e+02, "),
        lambda text: "Лопатка первой ступени\n" + text,
    ],
)
@pytest.mark.parametrize("encoding", ["utf-16", "cp1251"])
def test_files_as_people_save_them(read, change, encoding):
    assert_the_lens(read(change(file_text()), encoding=encoding))


@pytest.mark.parametrize(
    ("header", "units", "chosen", "notes"),
    [
        ("UNITS Millimeters\nUNITS-FACTOR 0.001", "", None, 0),
        ("UNITS mm", "units 0.001", "mm", 0),
        ("UNITS-FACTOR 0.001", "units 1", None, 1),
        ("", "", "mm", 0),
        ("UNITS Inch", "units 1", "mm", 1),
    ],
)
def test_units_come_from_the_file_or_the_user(read, header, units, chosen, notes):
    found = read(file_text(header, units=units), chosen)
    assert_the_lens(found)
    assert len(found.notes) == notes


@pytest.mark.parametrize(
    ("header", "units", "message"),
    [
        ("", "", "does not state its units"),
        ("UNITS Inch", "units 0.001", "line 3 and 10: the units.*contradict"),
        ("UNITS cubits", "", "line 3: the units are unknown"),
        ("UNITS Meters\nUNITS-FACTOR 0.001", "", "contradict"),
        ("", "units 1", "tip radius is 150.2 m"),
        ("SCALE-GEOMETRY-FACTOR 2", "units 0.001", "line 3.*in doubt"),
    ],
)
def test_units_are_never_guessed(read, header, units, message):
    with pytest.raises(InputError, match=f"{message}.*--units"):
        read(file_text(header, units=units))


def test_what_is_left_out_is_told(read):
    main = blade_text(extra="NI_BEGIN NITipGap\nWIDTH_AT_LEADING_EDGE 0.2\nNI_END NITipGap")
    other = blade_text(suction=SUCTION[:2], pressure=PRESSURE[:2])
    channel = "NI_BEGIN basic_curve\nNAME c1\nZR\n2\n-50 105\n50 105\nNI_END basic_curve\n"
    channel += "NI_BEGIN channel_curve hub\nVERTEX CURVE_P c1 0\nNI_END channel_curve hub"
    found = read(file_text(channel, rows=[main + other, other]))
    assert_the_lens(found)
    for note, words in zip(found.notes, ("splitter", "2 blade rows", "tip gap", "hub line"), strict=True):
        assert words in note


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no blade sections"),
        (file_text()[:700], r"line \d+: (the file ends|expected 3 numbers)"),
        (file_text().partition("pressure")[0], "3 sections and the pressure side 0"),
        (file_text().replace("+7", "+8", 1), "line 26: expected 3 numbers for point 8"),
        (file_text().replace("+7", "+6", 1), "line 24: expected XYZ"),
        (file_text().replace("SECTIONAL\n3", "SECTIONAL\n2"), "goes on past"),
        (file_text().replace("+7", "99999999999", 1), "line 17.*from 2 to 10000"),
        (file_text().replace("1.0000000000e+02", "nan", 1), "line 18"),
        (file_text().replace("XYZ", "XZY").replace("XZY", "ZXY"), "Z must be the spin axis"),
        (file_text().replace("XYZ", "ZRTH"), "radians"),
        (file_text().replace("PERIODICITY 23", "PERIODICITY 2.5"), "line 5.*no blade count"),
        (file_text("cascade yes"), "linear cascade"),
    ],
    ids=range(12),
)
def test_a_faulty_file_is_refused_by_name_and_line(read, text, message):
    with pytest.raises(InputError, match=f"blade.geomTurbo.*{message}"):
        read(text)


WORDS = ["", "0", "-1", "2", "1e29", "1e999", "0 0 0", "1 2", "ZR", "RTHZ", "suction", "units", "NI_BEGIN"]
WORDS += ["NI_END NIBlade", "NI_BEGIN nirow", "VERTEX", "1e2 1e-300 0", "100 -7.5 -15", "PERIODICITY", "²"]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.tuples(st.integers(0, 80), st.integers(0, 2), st.sampled_from(WORDS) | st.text()), max_size=4)
)
def test_damage_gives_a_blade_or_an_input_error(read, edits):
    lines = file_text().split("\n")
    for place, removed, added in edits:
        lines[place : place + removed] = [added]
    with contextlib.suppress(InputError):
        assert len(read("\n".join(lines)).blade.sections) >= 2
