"""Every reader of tables gives one result, however the table was saved."""

import codecs
import inspect
import pkgutil
import unicodedata
from functools import partial
from importlib import import_module
from itertools import product

import numpy as np
import pytest

from bladestudio import analysis, formats
from bladestudio.analysis.balancing.reader import read_rotor_batch
from bladestudio.analysis.correlation.reader import read_gauge_peaks
from bladestudio.analysis.crack.reader import read_crack_growth
from bladestudio.analysis.damping import readers as damping_files
from bladestudio.analysis.mistuning import blade_readers as measured_blades
from bladestudio.analysis.mistuning.reader import read_mistuning
from bladestudio.analysis.response import readers as forcing_files
from bladestudio.core.errors import InputError
from bladestudio.formats.blades.reader import read_airfoil, read_blade
from bladestudio.gui.widgets.fields import fields_of
from bladestudio.gui.widgets.pasting import pasted_cells
from bladestudio.model.wheel import DiskStation

TURN = np.linspace(0, 2 * np.pi, 25)
CHORD, SIDE = (1 + np.cos(TURN)) / 2, 0.06 * np.sin(TURN)
TIMES = np.arange(70) / 2000
LIFT = [{"span_percent": span, "lift": 100} for span in (0, 100)]
NAMES = [f"Лопатка №{n}" for n in range(1, 7)]
HERTZ = [1190.5, 1201.25, 1187.0, 1195.75, 1210.5, 1199.5]


def blade(path):
    sections = read_blade(path).blade.sections
    return [side.tolist() for section in sections for side in (section.suction, section.pressure)]


# By name: the reader, the header, and the columns.
TABLES = {
    "airfoil": (lambda path: read_airfoil(path).replace(name="Any"), ["x", "y"], [CHORD, SIDE]),
    "blade sections": (
        blade,
        ["section", "x (мм)", "y (мм)", "z (мм)"],
        [
            np.repeat([1, 2, 3], 25),
            np.repeat([100.5, 125.5, 150.5], 25),
            *np.tile([30 * SIDE, 30 * CHORD], 3),
        ],
    ),
    "mistuning": (read_mistuning, ["№", "f, Гц"], [range(1, 7), HERTZ]),
    "blade set": (
        measured_blades.read_blade_set,
        ["serial", "frequency_hz", "moment_weight_g_mm"],
        [NAMES, HERTZ, [500.5, 501, 499.25, 502, 498.5, 500]],
    ),
    "measured modes": (
        measured_blades.read_measured_modes,
        ["frequency_hz", "blade_1", "blade_2", "blade_3"],
        [HERTZ[:3], [1, 0.5, -0.25], [0.9, -1, 0.5], [0.8, 0.25, 1]],
    ),
    "gauge peaks": (
        read_gauge_peaks,
        ["обороты (об/мин)", "частота (Гц)", "напряжение (МПа)", "датчик"],
        [[9000, 9500.5, 11000], HERTZ[:3], [45.5, 60, 12.25], ["Датчик 1", "Датчик 2", "Датчик 1"]],
    ),
    "wake profile": (
        partial(forcing_files.read_profile, stations=LIFT),
        ["угол (град)", "velocity"],
        [[0, 90, 180.5, 270], [1.5, 2, 1, 2.5]],
    ),
    "unsteady pressures": (
        forcing_files.read_pressures,
        ["x (mm)", "y (mm)", "z (mm)", "real (кПа)", "imaginary (кПа)"],
        [100 + 50 * CHORD, 30 * SIDE, TURN, 2.5 * np.cos(TURN), -SIDE],
    ),
    "decay record": (
        damping_files.read_decay,
        ["t (с)", "signal"],
        [TIMES, np.exp(-20 * TIMES) * np.sin(900 * TIMES)],
    ),
    "resonance curve": (
        damping_files.read_resonance_curve,
        ["частота (Гц)", "амплитуда"],
        [497 + TURN, 1 / np.hypot(TURN - np.pi, 0.7)],
    ),
    "hysteresis loop": (damping_files.read_loop, ["перемещение", "сила"], [np.cos(TURN), np.cos(TURN + 0.2)]),
    "crack growth rates": (
        read_crack_growth,
        ["K (MPa√m)", "скорость (мм/цикл)"],
        [[4.5, 6, 8.25, 12], [1.5e-6, 4.2e-6, 1.25e-5, 5e-5]],
    ),
    "crack lengths": (
        read_crack_growth,
        ["циклы", "длина (мм)", "напряжение (МПа)"],
        [[0, 120000, 250000, 310000], [0.5, 0.85, 1.6, 2.5], [150.5] * 4],
    ),
    "rotor batch": (
        read_rotor_batch,
        ["ротор", "дисбаланс А (г·мм)", "угол А", "дисбаланс В (г·мм)", "угол В"],
        [
            ["Ротор 1", "Ротор 2", "Ротор 3"],
            [120.5, 80, 45.25],
            [10, 200.5, 355],
            [60, 95.5, 30],
            [0, 45, 90.5],
        ],
    ),
}

ENCODINGS = {
    "UTF-8": lambda text: text.encode(),
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "UTF-16, big end first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Windows-1251": lambda text: text.replace("MPa√m", "МПа·м^0.5").encode("cp1251"),
}
USUAL = ["UTF-8 with a mark", "UTF-16", "Windows-1251"]
SEPARATORS = {
    "commas": (",", "."),
    "semicolons and decimal commas": (";", ","),
    "tabs": ("\t", "."),
    "tabs and decimal commas": ("\t", ","),
}
TITLES = [["Испытания, ступень 2"], ["Bench 7", "12.03.2024"]]


def _padded(row, width):
    return row + [""] * (width - len(row))


def _gapped(rows, blank):
    return [blank, rows[0], blank, *rows[1:3], blank, *rows[3:], blank, blank]


LAYOUTS = {
    "plain": lambda rows: rows,
    "title rows": lambda rows: TITLES + rows,
    "blank rows": lambda rows: _gapped(rows, []),
    "title and blank rows from a spreadsheet": lambda rows: [
        _padded(row, len(rows[0])) for row in TITLES + _gapped(rows, [])
    ],
}


def table_text(name, separators="commas", layout="plain", line_end="\n"):
    return spelled(*TABLES[name][1:], separators, layout, line_end)


def spelled(header, columns, separators, layout, line_end):
    separator, decimal = SEPARATORS[separators]

    def text(cell):
        if isinstance(cell, str):
            return f'"{cell}"' if separator in cell else cell
        return f"{cell:.6g}".replace(".", decimal)

    rows = LAYOUTS[layout]([header, *map(list, zip(*columns, strict=True))])
    return "".join(separator.join(map(text, row)) + line_end for row in rows)


@pytest.mark.parametrize("separators", SEPARATORS)
@pytest.mark.parametrize("name", TABLES)
def test_every_encoding_and_layout_gives_the_same_result(name, separators, tmp_path):
    read, path = TABLES[name][0], tmp_path / "table.csv"
    path.write_bytes(table_text(name).encode())
    expected = read(path)
    # Text is decoded before it is split, so not every layout needs every encoding.
    for layout, encoding in [*product(["plain"], ENCODINGS), *zip(list(LAYOUTS)[1:], USUAL, strict=True)]:
        path.write_bytes(ENCODINGS[encoding](table_text(name, separators, layout, "\r\n")))
        assert read(path) == expected, f"{layout}, {encoding}"


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("separators", SEPARATORS)
def test_a_pasted_table_gives_the_same_cells(separators, layout):
    columns = [[20.5, 40.25], [-8, -6.5], [8, 6.5]]
    text = spelled(["Radius (mm)", "Front face (mm)", "Back face (mm)"], columns, separators, layout, "\r\n")
    fields = fields_of(DiskStation)
    rows = [
        [fields[n].value(cell, "inch") for n, cell in row.items()] for row in pasted_cells(text, fields, 0)
    ]
    assert 1000 * np.transpose(rows) == pytest.approx(np.array(columns))


def test_a_mistyped_first_row_is_reported_and_does_not_pass_for_the_header(tmp_path):
    (path := tmp_path / "table.csv").write_bytes(
        table_text("decay record").replace("\n", "\nabout ", 1).encode()
    )
    with pytest.raises(InputError, match=r"line 2, column 1 \(t\): 'about 0' is not a number"):
        damping_files.read_decay(path)


def test_names_that_look_the_same_are_the_same(tmp_path):
    text, path = table_text("gauge peaks").replace("Датчик", "Датчик й"), tmp_path / "table.csv"
    odd = unicodedata.normalize("NFD", text).replace(" 1", "\xa01")
    path.write_bytes(b"# caf\xe9\n" + odd.encode())
    assert [peak.gauge for peak in read_gauge_peaks(path)] == ["Датчик й 1", "Датчик й 2", "Датчик й 1"]


def test_no_reader_of_tables_is_left_out(tmp_path, monkeypatch):
    """A function that takes a file to the table reader must be reached by one of the tables above."""
    modules = [
        import_module(m.name)
        for package in (formats, analysis)
        for m in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    ]
    readers, reached = set(), set()

    def watched(read_table, *given, **named):
        reached.add(inspect.currentframe().f_back.f_code.co_name)
        return read_table(*given, **named)

    for module in modules:
        if hasattr(module, "read_table") and module is not formats.tables.number_table:
            monkeypatch.setattr(module, "read_table", partial(watched, module.read_table))
            functions = inspect.getmembers(module, inspect.isfunction)
            readers |= {name for name, each in functions if "read_table" in each.__code__.co_names}
    for name, (read, *_) in TABLES.items():
        (path := tmp_path / "table.csv").write_bytes(table_text(name).encode())
        read(path)
    assert reached == readers
