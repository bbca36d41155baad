import hashlib
import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladestudio.core.errors import InputError
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings
from bladestudio.model.wheel import ImportedBlade, SectionCurves, Wheel
from bladestudio.study import project_archive, project_file
from bladestudio.study.project_file import load_study, save_study
from tests.study.sample_study import MESH, PROJECT, study

STUDY = study()
ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "wheel.bladestudio"
    save_study(STUDY, path)
    return path


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch") / "other.bladestudio"


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def repack(source, target, changes=(), sign=True, **manifest):
    """A copy with some members replaced and, if signed, with checksums that match them."""
    contents = members(source) | dict(changes)
    head = json.loads(contents.pop("manifest.json"))
    contents = {name: data for name, data in contents.items() if data is not None}
    if sign:
        head["sha256"] = {name: hashlib.sha256(data).hexdigest() for name, data in contents.items()}
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in ({"manifest.json": json.dumps(head | manifest)} | contents).items():
            archive.writestr(name, data)
    return target


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


def test_round_trip_is_exact(saved, scratch):
    loaded = load_study(saved)
    assert loaded == STUDY
    assert {loaded.state(name) for name in STUDY.results} == {"solved"}
    assert loaded.results["static"].peak_von_mises == STUDY.results["static"].peak_von_mises
    np.testing.assert_array_equal(loaded.results["modes"].basis, STUDY.results["modes"].basis, strict=True)
    save_study(loaded, str(scratch))
    assert scratch.read_bytes() == saved.read_bytes()


def test_out_of_date_results_stay_so(scratch):
    save_study(STUDY.with_project(PROJECT.replace(sweep=SweepSettings(modes=3))), scratch)
    loaded = load_study(scratch)
    assert (loaded.state("static"), loaded.state("modes")) == ("solved", "out of date")
    assert loaded.with_project(PROJECT).state("modes") == "solved"


@given(st.text(max_size=200), st.floats(0, 100), st.floats(-10, 10))
def test_any_project_comes_back(scratch, name, fillet, coordinate):
    curves = SectionCurves(suction=[[coordinate, 0, 1], [1, 1, 1]], pressure=[[0, 1, coordinate], [1, 1, 1]])
    blade = ImportedBlade(source=name + "\udcff", sections=(curves, curves))
    project = Project(name=name, geometry=Wheel(blade_count=7, blade=blade, fillet_radius=fillet))
    save_study(project, scratch)
    assert load_study(scratch).project == project


def test_other_programs_can_read_it(saved):
    contents = members(saved)
    project = json.loads(contents["project.json"])
    assert list(project) == list(Project.model_fields)
    assert project["sweep"]["modes"] == 2 and "Колесо".encode() in contents["project.json"]
    nodes = contents[project["geometry"]["sector"]["nodes"]["$array"]]
    np.testing.assert_array_equal(np.load(io.BytesIO(nodes)), MESH.nodes)
    assert list(contents.values()).count(nodes) == 1


def test_a_copy_that_was_zipped_again_still_opens(saved, scratch):
    assert load_study(repack(saved, scratch)) == STUDY


def test_old_versions_pass_through_their_migrations(saved, monkeypatch):
    def rename(content):
        return content | {"project": content["project"] | {"name": "migrated"}}

    monkeypatch.setattr(project_file, "VERSION", project_file.VERSION + 1)
    monkeypatch.setitem(project_file.MIGRATIONS, project_archive.VERSION, rename)
    assert load_study(saved).project.name == "migrated"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"version": 2}, "saved by a newer BladeStudio.*Update"),
        ({"version": "1"}, "damaged: it states no format version"),
        ({"format": "Other"}, "not a BladeStudio project"),
        ({"changes": {"project.json": b"{}"}, "sign": False}, "damaged: project.json was changed"),
        ({"changes": {"results/modes.json": None}, "sign": False}, "added or removed"),
        ({"changes": {"project.json": None}}, "project.json is missing"),
        ({"changes": {"project.json": b'{"sweep": {"modes": 0}}'}}, "damaged: Sweep, modes"),
        ({"changes": {"project.json": b'{"colour": 1}'}, "written_by": "9.1"}, "by BladeStudio 9.1.*newer"),
        ({"changes": {"results/flutter.json": b"{}"}, "written_by": "9.1"}, "9.1.*flutter"),
        ({"changes": {"project.json": b"[" * 40 + b"]" * 40}}, "nested"),
        ({"changes": {"project.json": b"[" * 10**6}}, "nested"),
        ({"changes": {"project.json": b"9" * 10**5}}, "not valid JSON"),
        ({"changes": {"project.json": b"[" + b"[]," * 4 * 10**6 + b"[]]"}}, "tables are past the limit"),
        ({"changes": {"results/modes.npy": b"[]"}}, "modes.npy is no result"),
    ],
)
def test_refusals_name_the_file_and_the_cause(saved, scratch, options, message):
    with pytest.raises(InputError, match=f"^other.bladestudio .*{message}"):
        load_study(repack(saved, scratch, **options))


@pytest.mark.parametrize(
    ("data", "message"), [(b"", "is empty"), (b"*NODE\n", "not a BladeStudio"), (b"PK\3\4", "cut short")]
)
def test_other_files(scratch, data, message):
    scratch.write_bytes(data)
    with pytest.raises(InputError, match=message):
        load_study(scratch)
    with pytest.raises(InputError, match="not found"):
        load_study(scratch.parent)


@pytest.mark.parametrize(
    ("array", "uses", "message"),
    [
        (lambda: npy(np.array([{}], object)), 1, "not an array of numbers"),
        (
            lambda: npy(np.zeros(1)).replace(b"(1,), }         ", b"(9999999999,), }"),
            1,
            "size that it states",
        ),
        (lambda: npy(np.zeros(10**5)), 10**4, "arrays are past the limit"),
        (lambda: npy(np.zeros(2 * 10**7)), 1, "unpacked, it is past the limit"),
    ],
)
def test_arrays_cannot_run_code_or_exhaust_the_memory(saved, scratch, array, uses, message):
    changes = {"project.json": json.dumps([{"$array": "a.npy"}] * uses).encode(), "a.npy": array()}
    with pytest.raises(InputError, match=message):
        load_study(repack(saved, scratch, changes))


def test_what_could_not_be_opened_is_not_saved(saved, monkeypatch):
    monkeypatch.setattr(project_archive, "MAX_MEMBERS", 5)
    before = saved.read_bytes()
    for action in (lambda: load_study(saved), lambda: save_study(STUDY, saved)):
        with pytest.raises(InputError, match="limit of 5 parts"):
            action()
    assert saved.read_bytes() == before


@settings(max_examples=300)
@given(st.data())
def test_fuzz_damage_is_refused_or_harmless(saved, scratch, data):
    content = bytearray(saved.read_bytes())
    anywhere = st.integers(0, len(content) - 1)
    for place in data.draw(st.lists(anywhere | st.integers(-3000, 100), max_size=3)):
        content[place] = data.draw(st.integers(0, 255))
    scratch.write_bytes(content[: data.draw(st.just(len(content)) | anywhere)])
    try:
        assert load_study(scratch) == STUDY
    except InputError as error:
        assert str(error).startswith("other.bladestudio")


def slots(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


@settings(max_examples=80)
@given(st.sampled_from(["project.json", "results/modes.json"]), st.data())
def test_fuzz_wrong_content_with_right_checksums(saved, scratch, name, data):
    contents = members(saved)
    tree = json.loads(contents[name])
    parent, key = list(slots(tree))[data.draw(st.integers(0, len(list(slots(tree))) - 1))]
    odd = [None, -1, 10**400, float("nan"), "", "\ud800", [], [[1], []], {}, {"$array": 1}, True]
    parent[key] = data.draw(
        st.sampled_from(odd) | st.sampled_from([{"$array": member} for member in contents])
    )
    try:
        assert set(load_study(repack(saved, scratch, {name: json.dumps(tree).encode()})).results) == set(
            STUDY.results
        )
    except InputError as error:
        assert str(error).startswith("other.bladestudio")


def start(script, path):
    head = "import sys; from bladestudio.study.project_file import *\n"
    head += "from tests.study.sample_study import *\n"
    return subprocess.Popen(
        [sys.executable, "-c", head + script, path], cwd=ROOT, stdout=-1, stderr=-1, text=True
    )


@pytest.mark.skipif(os.name == "nt", reason="Windows has no limit on a process's file size")
def test_a_full_disk_leaves_the_old_file(tmp_path):
    save_study(STUDY, path := tmp_path / "wheel.bladestudio")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))\n"
    errors = start(limit + "save_study(study(1000), sys.argv[1])", path).communicate()[1]
    assert f"InputError: {path} could not be written" in errors
    assert load_study(path) == STUDY
    assert list(tmp_path.iterdir()) == [path]
