import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladestudio.core.errors import InputError
from bladestudio.formats.tables.clipboard import parse_table


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("", []),
        ("1;2;\n3;;", [["1", "2"], ["3", ""]]),
        ("12 000\n9 500", [["12 000"], ["9 500"]]),
        ("120,5", [["120,5"]]),
        ("0,05\n0,1\n", [["0,05"], ["0,1"]]),
        ("0,5\r\n1,5\r\n2\r\n", [["0,5"], ["1,5"], ["2"]]),
        ("0,1\r\n0,2\r\n", [["0,1"], ["0,2"]]),
        ("4.72 in\n120,5 mm", [["4.72 in"], ["120,5 mm"]]),
        ("Inlet guide vanes\nStage 2", [["Inlet guide vanes"], ["Stage 2"]]),
        ("Vanes, inlet", [["Vanes", "inlet"]]),
        ("\ufeff1\t2,5\r\n\t\r\n\t4\r\n", [["1", "2,5"], ["", "4"]]),
        ("r;c\n0,1;0,25\n\n0,2\n", [["r", "c"], ["0,1", "0,25"], ["0,2", ""]]),
        ("sep=|\n1|2", [["1", "2"]]),
        ("0.1,0.25\n0.2, 3", [["0.1", "0.25"], ["0.2", "3"]]),
        ("1,2,3\n4,5,6", [["1", "2", "3"], ["4", "5", "6"]]),
        ('"0,1","0,25"\n"a; ""b""",2', [["0,1", "0,25"], ['a; "b"', "2"]]),
        ("  0.1   0.25\n0,2 3e-2", [["0.1", "0.25"], ["0,2", "3e-2"]]),
        ("120 mm 4.5 in 30", [["120 mm", "4.5 in", "30"]]),
        (
            "Flight idle 6000 7000\nCruise 9000 9500",
            [["Flight idle", "6000", "7000"], ["Cruise", "9000", "9500"]],
        ),
        ('4.72"\t3"\n1"\t2', [['4.72"', '3"'], ['1"', "2"]]),
        ("12\xa0000\n9\xa0500", [["12\xa0000"], ["9\xa0500"]]),
    ],
)
def test_cells(text, cells):
    assert parse_table(text) == cells


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("20,210\n100,205", "one number or more"),
        ("100 200 300", "one number or more"),
        ("0,5, 1,5", "both decimals and columns"),
        ("0,1,0,25,3\n0,2,1,3", "row 2 has 4 cells"),
        ("1 2 3\n4 5", "row 2 has 2 cells"),
        ('1\t"open\n2\t3\n', "not closed"),
        ("1\t" * 1_000_001, "limit"),
        ("\t" * 5000 + "1" + "\n1" * 5000, "limit"),
    ],
    ids=range(8),
)
def test_ambiguous_text_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_table(text)


_CELL = st.text('ab1,.;" \n', min_size=1).map(str.strip).filter(bool)


@given(st.lists(st.lists(_CELL, min_size=3, max_size=3), min_size=1, max_size=4))
def test_what_a_spreadsheet_copies_comes_back(rows):
    stream = io.StringIO()
    csv.writer(stream, dialect="excel-tab").writerows(rows)
    assert parse_table(stream.getvalue()) == rows


@settings(max_examples=300)
@given(st.text('01,.;\t\n\r" a\0-\x0c\xa0'))
def test_fuzz_rows_are_even_or_refused(text):
    try:
        rows = parse_table(text)
    except InputError:
        return
    assert len({len(row) for row in rows}) <= 1
