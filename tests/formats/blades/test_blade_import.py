from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.core.errors import InputError
from bladestudio.formats.blades.reader import UnitsNeeded, is_blade_file, read_blade
from bladestudio.geometry.mesher import build_mesh
from tests.geometry.shapes import volume

PART = bs.Part(material=bs.Material.constant("Steel", 180e9, 0.3, 8000))


def frequencies(blade):
    project = bs.Project(
        geometry=bs.Wheel(blade_count=36, blade=blade),
        blade_part=PART,
        mesh=bs.MeshSettings(density="draft"),
        sweep=bs.SweepSettings(modes=6),
    )
    return bs.natural_frequencies(project, [0]).frequencies_hz[0, 0]


def loops(count=4, points=30, thickness=0.06, camber=0.05, cone=0.15, plane=False, blunt=0.0):
    """Twisted sections in mm about Z: elliptic ones of chord 40, from radius 100 to 160."""
    angle = np.linspace(0, 2 * np.pi, 2 * points, endpoint=False)
    x = -np.cos(angle) / 2
    depth = np.sin(angle) * thickness / 2
    if blunt:
        x = np.concatenate([x[: points + 1], x[points:]])
        depth = np.insert(depth, points, 0) + np.where(np.arange(len(x)) <= points, 1, -1) * blunt * (x + 0.5)
    flat = 40 * (x + 1j * (depth + camber * (1 - 4 * x**2)))
    result = []
    for share in np.linspace(0, 1, count):
        turned = flat * np.exp(1j * (0.4 + 0.5 * share))
        radius = 100 + 60 * share + cone * (1 - 2 * share) * turned.real
        around = radius + 1j * turned.imag if plane else radius * np.exp(1j * turned.imag / radius)
        result.append(np.column_stack([around.real, around.imag, turned.real]))
    return result


def rows(points, separator=" "):
    return "".join(separator.join(f"{value:.9f}" for value in point) + "\n" for point in points)


def curve_text(sections):
    return "".join(f"# Profile {number}\n{rows(points)}" for number, points in enumerate(sections, 1))


def assert_same(found, expected):
    assert len(found.sections) == len(expected.sections)
    for ours, theirs in zip(found.sections, expected.sections, strict=True):
        np.testing.assert_allclose(ours.suction, theirs.suction, atol=1e-9)
        np.testing.assert_allclose(ours.pressure, theirs.pressure, atol=1e-9)


def scrambled(sections, seed, closed=False):
    random = np.random.default_rng(seed)
    turned = [np.roll(p, random.integers(len(p)), axis=0)[:: random.choice([1, -1])] for p in sections]
    return [np.vstack([turned[i], turned[i][: int(closed)]]) for i in random.permutation(len(turned))]


def shuffled(points):
    return np.random.default_rng(1).permutation(points)


def halves(points):
    middle = len(points) // 2
    return points[: middle + 1], np.vstack([points[:1], points[: middle - 1 : -1]])


def labelled(sections):
    return [
        f"S{i},{line}" for i, points in enumerate(sections) for line in rows(points, ",").splitlines(True)
    ]


LAYOUTS = {
    "any start and sense": lambda s: curve_text(scrambled(s, 0)),
    "closed": lambda s: curve_text(scrambled(s, 1, closed=True)),
    "blank lines": lambda s: "\n".join(map(rows, scrambled(s, 2))),
    "unlabelled": lambda s: rows(np.vstack(scrambled(s, 3))),
    "unlabelled and closed": lambda s: rows(np.vstack(scrambled(s, 4, closed=True))),
    "stray blank line": lambda s: rows(s[0][:40]) + "\n" + rows(np.vstack([s[0][40:], *s[1:]])),
    "section column": lambda s: "Section,X,Y,Z\n" + "".join(labelled(s)),
    "unnamed section column": lambda s: "".join(labelled(s)),
    "side after side": lambda s: curve_text([np.vstack(halves(p)) for p in s]),
    "sides apart": lambda s: curve_text([halves(p)[0] for p in s] + [halves(p)[1][::-1] for p in s[::-1]]),
    "sides unlabelled": lambda s: rows(np.vstack([halves(p)[side] for side in (0, 1) for p in s])),
    "shuffled in sections": lambda s: curve_text([shuffled(p) for p in s]),
    "shuffled with labels": lambda s: "section,x,y,z\n" + "".join(shuffled(labelled(s))),
    "all shuffled": lambda s: rows(shuffled(np.vstack(s))),
}


@pytest.fixture
def read(tmp_path):
    def read_text(text, units="mm", **more):
        (tmp_path / "blade.curve").write_text(text, encoding="utf-8")
        return read_blade(tmp_path / "blade.curve", units, **more)

    return read_text


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "public" / "rotor37-curves"


@pytest.fixture(scope="module")
def rotor37(folder):
    return read_blade(folder / "profile_R37.dat", "cm").blade


@pytest.fixture(scope="module")
def rotor37_loops(folder):
    return [np.loadtxt(path, delimiter=",", skiprows=1)[:-1] for path in sorted(folder.glob("*.csv"))]


def test_rotor_37_has_the_same_frequencies_from_every_file(folder, rotor37, rotor37_loops, tmp_path):
    found = read_blade(folder / "R37_profile04.csv", "cm")
    assert "6 files were read" in found.notes[0]
    assert "spin axis is the file's X" in found.notes[1]
    expected = frequencies(rotor37)
    assert frequencies(found.blade) == pytest.approx(expected, rel=1e-9)
    for number, points in enumerate(scrambled(rotor37_loops, 5)):
        text = "Сечение\nx, мм;y, мм;z, мм\n" + rows(10 * points, ";").replace(".", ",")
        (tmp_path / f"s{number}.CSV").write_text(text, encoding=("cp1251", "utf-16")[number % 2])
    assert frequencies(read_blade(tmp_path).blade) == pytest.approx(expected, rel=1e-6)


def test_rotor_37_differs_from_the_geomturbo_blade_as_the_manual_says(shared, rotor37):
    other = read_blade(shared / "public/rotor37-geomturbo/Rotor37_Autoblade.geomTurbo").blade
    masses = [8e6 * volume(build_mesh(bs.Wheel(blade_count=36, blade=blade))) for blade in (rotor37, other)]
    assert masses == pytest.approx([63.6, 62.7], abs=0.05)
    staggers = [np.diff(blade.sections[0].suction[[0, -1], 1]).item() for blade in (rotor37, other)]
    assert staggers[0] == pytest.approx(-staggers[1], rel=0.01)


def test_rotor_37_from_a_list_or_its_folder(folder, rotor37):
    assert_same(read_blade(folder, "cm").blade, rotor37)
    found = read_blade([str(path) for path in folder.glob("*.dat")], "cm")
    assert_same(found.blade, rotor37)
    assert sum("hub or shroud" in note for note in found.notes) == 2


@pytest.mark.parametrize("layout", ["unlabelled", "sides apart", "all shuffled"])
def test_rotor_37_in_other_orders(read, rotor37, rotor37_loops, layout):
    assert_same(read(LAYOUTS[layout](rotor37_loops), "cm").blade, rotor37)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("shape", [{}, {"thickness": 0.015, "cone": 0, "plane": True}], ids=["cone", "thin"])
def test_the_order_makes_no_difference(read, layout, shape):
    sections = loops(3, **shape)
    assert_same(read(LAYOUTS[layout](sections)).blade, read(curve_text(sections)).blade)


@pytest.mark.parametrize(("blunt", "camber"), [(0, 0.05), (0.01, 0.05), (0, 0.3)])
def test_the_volume_is_that_of_the_sections(read, blunt, camber):
    sections = loops(7, thickness=0.1, camber=camber, cone=0, plane=True, blunt=blunt)
    blade = read(curve_text(scrambled(sections, 0))).blade
    area = 0.04**2 * (np.pi / 4 * 0.1 + blunt)
    assert volume(build_mesh(bs.Wheel(blade_count=2, blade=blade))) == pytest.approx(area * 0.06, rel=3e-3)


def test_edges_sides_and_handedness(read):
    points = loops(camber=0.05, thickness=0.02)[0]
    root = read(curve_text(loops(camber=0.05, thickness=0.02))).blade.sections[0]
    assert root.suction[[0, -1], 2] == pytest.approx(points[[0, 30], 2] / 1e3)
    assert root.suction[-1, 1] > root.suction[0, 1]
    assert root.suction[15, 1] > root.pressure[15, 1]


@pytest.mark.parametrize("cone", [0, 0.15])
@pytest.mark.parametrize("axis", "XYZ")
@pytest.mark.parametrize("clock", [0, 0.7, np.pi / 2, np.pi])
def test_the_axis_is_found(read, axis, clock, cone):
    turn = np.array([[np.cos(clock), np.sin(clock), 0], [-np.sin(clock), np.cos(clock), 0], [0, 0, 1]])
    sections = loops(2, cone=cone)
    found = read(curve_text([np.roll(p @ turn, "ZXY".index(axis), axis=1) for p in sections]))
    assert f"axis is the file's {axis}" in found.notes[0]
    assert_same(found.blade, read(curve_text(sections), axis="z").blade)


def test_plane_sections_leave_the_axis_open(read):
    sections = loops(cone=0, plane=True)
    assert "whether the spin axis is Z or Y. Z was assumed" in read(curve_text(sections)).notes[0]
    about_minus_y = read(curve_text([p[:, [0, 2, 1]] * [1, -1, 1] for p in sections]), axis="-Y")
    assert about_minus_y.notes == ()
    assert_same(about_minus_y.blade, read(curve_text(sections)).blade)
    with pytest.raises(InputError, match="Use X, Y, Z"):
        read(curve_text(sections), axis="W")


def test_cylindrical_columns(read):
    x, y, z = np.vstack(loops()).T
    table = np.column_stack([z, np.hypot(x, y), np.arctan2(y, x)])
    expected = read(curve_text(loops())).blade
    assert_same(read("z [mm],r [mm],theta [rad]\n" + rows(table, ","), None).blade, expected)
    assert_same(read("z r theta\n" + rows(table * [1, 1, 180 / np.pi])).blade, expected)
    with pytest.raises(InputError, match="degrees or radians"):
        read("z r theta\n" + rows(table))


def test_units_are_stated_or_asked_for(read):
    text = curve_text(loops(cone=0))
    with pytest.raises(UnitsNeeded, match=r"1600 mm if in cm, 160 mm if in mm.*--units") as asked:
        read(text, None)
    assert asked.value.size == pytest.approx(160)
    assert_same(read("# Units: millimetres\n" + text, None).blade, read(text).blade)
    assert "not in the file's own units" in read("# units = cm\n" + text).notes[-1]
    with pytest.raises(UnitsNeeded):
        read("# units = cm\n# Coordinates in mm\n" + text, None)
    with pytest.raises(InputError, match="tip radius is 160 m"):
        read(text, "m")


def noisy(sections):
    random = np.random.default_rng(0)
    return [shuffled(p + random.normal(0, 0.1, p.shape) * [0, 1, 1]) for p in sections]


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        (loops()[:1], "only one section"),
        ([*loops(), loops()[1] + [0, 0, 1]], "line (63|246) and at blade.curve, line (63|246) do not lie"),
        ([*loops()[:3], loops()[3][:30]], "line 185.*no other side"),
        ([*loops()[:3], loops()[3][:45]], "line 185.*has a gap"),
        ([halves(p)[0] for p in loops()], "no other side"),
        (noisy(loops(thickness=0.02)), "cannot safely be put in order"),
        ([p - [100, 0, 0] for p in loops(cone=0, plane=True)], "lies at the spin axis"),
        ([np.column_stack([np.arange(9), np.zeros(9), 100 + np.arange(9) ** 2 / 9])], "hub or shroud curve"),
        ([np.column_stack([np.arange(9.5), 100 + np.arange(10)])], "hub or shroud"),
    ],
)
def test_refusals(read, sections, message):
    with pytest.raises(InputError, match=message):
        read(curve_text(sections))


def test_a_gap_in_a_series_is_noted(tmp_path):
    for number, points in zip((8, 9, 11, 12), loops(), strict=True):
        (tmp_path / f"r37_{number}.txt").write_text(rows(points))
    notes = read_blade(tmp_path / "r37_9.txt", "mm").notes
    assert "from r37_8.txt to r37_12.txt" in notes[0]
    assert "no file number 10" in notes[1]


def test_shared_suffixes_are_sniffed(tmp_path, folder, shared):
    (tmp_path / "free.dat").write_text("BEGIN BULK\n" + "GRID,1,,0.,1.,2.\n" * 9)
    (tmp_path / "small.dat").write_text("GRID    1               0.5     1.5     2.5\n" * 9)
    assert is_blade_file(folder / "profile_R37.dat")
    others = [*tmp_path.iterdir(), tmp_path / "absent.dat", folder / "Info.txt"]
    assert not any(map(is_blade_file, [*others, shared / "public/airfoils-selig/clarky.dat"]))


EDITS = st.tuples(
    st.integers(0, 2999), st.integers(0, 400), st.sampled_from(["", "\n", "0", "-", "e8", "\n#\n"])
)


@given(st.lists(EDITS, min_size=1, max_size=3), st.booleans())
@settings(max_examples=60)
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, edits, labels):
    sections = loops(3, points=13)
    text = curve_text(sections) if labels else rows(np.vstack(sections))
    for start, size, new in edits:
        text = text[:start] + new + text[start + size :]
    path = tmp_path_factory.getbasetemp() / "damaged.crv"
    path.write_text(text)
    with suppress(InputError), np.errstate(all="raise", under="ignore"):
        assert len(read_blade(path, "mm").blade.sections) in (2, 3)
