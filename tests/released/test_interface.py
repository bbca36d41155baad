"""Nothing that a release offered is gone or changed. Each COMMIT.json of this folder is one release."""

import json
from pathlib import Path

import pytest

from tests.released.interface import breaks, interface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.fixture(scope="module")
def present():
    return json.loads(json.dumps(interface()))


def test_no_release_is_broken(present):
    found = {path.stem: list(breaks(json.loads(path.read_text("utf-8")), present)) for path in RELEASES}
    assert "7586ee3" in found
    assert found == {release: [] for release in found}


def test_each_kind_of_break_is_noticed(present):
    old = json.loads(json.dumps(present))
    names = old["names"]
    names["Vanished"] = {}
    names["Band"]["name"] = {"default": "Range"}
    del names["Band"]["low_rpm"]
    names["solve"] = dict(reversed(names["solve"].items()))
    old["flags"]["run"].append("--vanished")
    old["materials"].append("Vanished")
    assert set(breaks(old, present)) == {
        "Vanished is gone",
        "Band: name was {'default': 'Range'}, is {'default': 'Band'}",
        "Band: low_rpm is new and required",
        "solve: its arguments moved",
        "bladestudio run lost --vanished",
        "materials: 'Vanished' is gone",
    }
