from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladestudio.core.errors import InputError
from bladestudio.formats.tables.number_table import read_table, table_in

ROWS = ((1.0, 850.25, -0.5), (2.0, 1203.0, 1.5e-3), (3.0, 0.125, 12.0))


def parse(text):
    return table_in(text, "t.csv")


@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"]),
    marks=st.sampled_from([",.", ";,", ";.", "\t,", "\t.", " .", " ,"]),
    title=st.sampled_from([[], ["Ротор 37"], ["# замер", ""], ["Run 12, hub", "", "3"]]),
    heading=st.sampled_from(["brackets", "row", "comment"]),
    spelling=st.sampled_from(["{:g}", "{:.6E}", "{:.6D}", '"{:g}"']),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
)
@settings(max_examples=120)
def test_every_way_of_saving_reads_alike(tmp_path_factory, encoding, marks, title, heading, spelling, end):
    separator, decimal = marks
    header = {
        "brackets": [["номер", "f [Hz]", "x (mm)"]],
        "row": [["номер", "f", "x"], ["-", "Hz", "mm"]],
        "comment": [["# номер", "f [Hz]", "x [mm]"]],
    }[heading]
    if heading == "comment":
        title = [line for line in title if line.startswith("#")]
    form, letter = spelling.replace("D", "E"), "D" if "D" in spelling else "E"
    rows = [[form.format(v).replace("E", letter).replace(".", decimal) for v in row] for row in ROWS]
    path = tmp_path_factory.getbasetemp() / "table.csv"
    path.write_bytes(end.join([*title, *(separator.join(row) for row in header + rows), ""]).encode(encoding))
    table = read_table(path)
    assert (table.names, table.units, table.rows) == (("номер", "f", "x"), ("", "Hz", "mm"), ROWS)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1,5\n2,25\n0,5", [(1.5,), (2.25,), (0.5,)]),
        ("blade,f\n1,850\n2,851", [(1, 850), (2, 851)]),
        ("f, Hz\n850,5\n851,5", [(850.5,), (851.5,)]),
        ("Frequencies\n850.5\n851", [(850.5,), (851,)]),
        ("1;1,234\n2;2,345", [(1, 1.234), (2, 2.345)]),
        ('a,b\n1,"1,234.5"\n2,"2,000"', [(1, 1234.5), (2, 2000)]),
        ("a;b\n1;1.234,5\n2;12 000", [(1, 1234.5), (2, 12000)]),
        ("1.0 0.1234-100\n2.0 1d2", [(1, 0.1234e-100), (2, 100)]),
        ("gauge,strain\nSG 1,12.5\nSG 2,", [("SG 1", 12.5), ("SG 2", "")]),
        ("Rotor 37 at 17189 rpm\n1.0, 2.0, 3.0\n4, 5, 6", [(1, 2, 3), (4, 5, 6)]),
        ("Rotor 37\n1\t\t3\n4\t5\t6\n7\t8\t9", [(1, "", 3), (4, 5, 6), (7, 8, 9)]),
        ("sep=;\n1;2,5\n3;4", [(1, 2.5), (3, 4)]),
        ("Title,,\n,x,y\n,1.5,2\n,,\n,3,4", [(1.5, 2), (3, 4)]),
        ("x\ty\tz\n\t1\t2\t3\t\n\t4\t5\t6\t", [(1, 2, 3), (4, 5, 6)]),
        ("x\ty\tz\n1\t\t3\n4\t5\t6", [(1, "", 3), (4, 5, 6)]),
        ("1.5 2 3 le\n4 5\t6\n7 8 9 # tip\nEnd of file", [(1.5, 2, 3), (4, 5, 6), (7, 8, 9)]),
        ("NACA 0012\n1.0 0.0\n0.5 0.1", [(1, 0), (0.5, 0.1)]),
        ("x,y\n1.5,2\nx,y\n3,4", [(1.5, 2), (3, 4)]),
        ("r,0,0.5,1\n10,1.5,2,3\n20,4,5,6", [("r", 0, 0.5, 1), (10, 1.5, 2, 3), (20, 4, 5, 6)]),
    ],
)
def test_cells(text, rows):
    assert list(parse(text).rows) == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows of numbers"),
        ("1,850\n2,851", "line 1: '1,850' may be one number or more"),
        ("12 000\n13 000", "line 1: '12 000' may be one number or more"),
        ("a\tb\n0.5\t1,234\n1.5\t7", "line 2: in '1,234'.*decimals or thousands"),
        ("x,y\n1,5,2,5\n3,5,4,5", "line 1: the header has 2 names"),
        ("x,y\n1.5,2\n3,4,5\n6,7", "line 3: this row has 3 cells"),
        ("1 2 3\n4 5 6\n7 8", "line 3: this row has 2 cells"),
        ("x,y\n1.O,2\n3.5,4\n5,6", r"line 2, column 1 \(x\): '1.O' is not a number"),
        ("x,y\n1.5,2\nn/a,n/a\n5,6", "line 3, column 1"),
        ("x,y\n1.5,2\n#N/A,4\n5,6", "line 3, column 1"),
        ("x,y\n1.5,2\n1e999,4\n5,6", "line 3, column 1"),
        ("x,y\n1.5,2\n,4\n5,6", "line 3, column 1.*empty"),
        ("1," * 20_000, "line 1 is past the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_nothing_doubtful_is_read_or_dropped(text, message):
    with pytest.raises(InputError, match=message):
        parse(text).numbers(0)


def test_columns_by_name_and_in_stored_units():
    table = parse("# rig 2\nBlade No.;Radius, мм;p_in;T [K];x_mm\n\nA;120;1;300;2\n7;130,5;2;310;3")
    assert table.lines == (4, 5)
    assert table.remarks[0] == (1, "rig 2")
    assert table.texts(table.column("blade", "blade no")) == ("A", "7")
    assert table.values(table.column("r", "radius"), "length") == pytest.approx([0.12, 0.1305])
    assert table.values(table.column("t"), "temperature", "°C") == pytest.approx([26.85, 36.85])
    assert table.values(table.column("p_in"), "pressure", "bar") == pytest.approx([1e5, 2e5])
    assert table.units[table.column("x")] == "mm"
    with pytest.raises(InputError, match=r"column 3 \(p_in\): the unit is not given"):
        table.values(2, "pressure")
    with pytest.raises(InputError, match="'K' is not a unit of length"):
        table.values(3, "length")
    with pytest.raises(InputError, match=r"no column 'mass'.*'Radius'"):
        table.column("mass", position=1)


def test_a_cell_wrapped_over_two_lines():
    table = parse('blade,"Frequency\n[Hz]"\n1,850.5\n')
    assert (table.names, table.units, table.lines) == (("blade", "Frequency"), ("", "Hz"), (3,))


def test_position_serves_only_without_a_header():
    assert np.array_equal(parse("1.5 2\n3 4").numbers(parse("1.5 2\n3 4").column("f", position=1)), [2, 4])
    assert parse("Measured values\n1.5 2\n3 4").column("f", position=1) == 1
    with pytest.raises(InputError, match="both named"):
        parse("f,F\n1.5,2").find("f")


def test_the_size_limit(tmp_path):
    (tmp_path / "big.csv").write_text("1.5,2\n" * 200_000)
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_table(tmp_path / "big.csv", limit_mb=1)


WORDS = [
    *'\n\n\n,,;\t  "#|-.[]',
    "1",
    "25",
    "1,234",
    "1.5",
    "e9",
    "x",
    "mm",
    "[m]",
    "nan",
    "sep=;",
    "\xa0",
    "\f",
]


@given(st.lists(st.sampled_from(WORDS), max_size=30).map("".join) | st.text(max_size=30))
@settings(max_examples=200)
def test_any_text_is_read_or_refused(text):
    with suppress(InputError):
        table = parse(text.replace("\r", "\n").replace("\0", ""))
        assert {len(row) for row in table.rows} == {len(table.names)} == {len(table.units)}
        assert np.isfinite(table.numbers(0)).all()


def test_a_missing_value_in_the_first_row_is_reported_not_skipped():
    with pytest.raises(InputError, match="line 2"):
        table_in("time,signal\nn/a,1.5\n0.1,2.5\n0.2,3.5\n", "a.csv").numbers(0)
