import json
import os
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
REPORT = """
import json, bladestudio
from bladestudio.core.paths import resource
from bladestudio.formats.materials import find_material
print(json.dumps([bladestudio.__file__, str(resource()), find_material("Ti-6Al-4V").density]))
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in found}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder outside the checkout into which a freshly built wheel is installed."""
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    (wheel,) = folder.glob("*.whl")
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", folder / "site", wheel)
    return folder / "site"


def outside(site):
    return {"cwd": site.parent, "env": {**os.environ, "PYTHONPATH": str(site)}}


def test_the_installed_wheel_finds_every_resource(site):
    package, resources, density = json.loads(run(sys.executable, "-c", REPORT, **outside(site)))
    assert Path(package).is_relative_to(site) and Path(resources).is_relative_to(site.resolve())
    assert files(Path(resources)) == files(ROOT / "resources")
    assert density == 4429


def test_the_installed_manual_has_every_page(site):
    script = (
        "import json; from bladestudio.gui.manual import library;"
        "print(json.dumps([str(library.manual_folder()), library.contents()]))"
    )
    folder, contents = json.loads(run(sys.executable, "-c", script, **outside(site)))
    assert Path(folder).is_relative_to(site.resolve())
    listed = {Path(file) for pages in contents.values() for file in pages}
    assert listed == {path for path in files(ROOT / "docs") if path.suffix == ".md"}


def test_the_wheel_holds_every_module_and_nothing_else(site):
    shipped = {path for path in files(site / "bladestudio") if path.parts[0] not in ("_resources", "_manual")}
    assert files(site / "bladestudio" / "_manual") == files(ROOT / "docs")
    assert shipped == set(files(ROOT / "bladestudio"))
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"bladestudio", "bin"}


def test_the_installed_command_starts(site):
    assert "modes" in run(shutil.which("bladestudio", path=site / "bin"), "--help", **outside(site))


def test_every_dependency_is_pinned_within_its_range():
    lines = (ROOT / "installer" / "constraints.txt").read_text().splitlines()
    pairs = (line.split("==") for line in lines if not line.startswith("#"))
    pins = {canonicalize_name(name): version for name, version in pairs}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for need in map(Requirement, project["dependencies"] + project["optional-dependencies"]["test"]):
        assert need.specifier.contains(pins[canonicalize_name(need.name)]), need
        # Where the tested version is the one installed, what it draws in must be pinned too.
        if metadata.version(need.name) == pins[canonicalize_name(need.name)]:
            drawn_in = map(Requirement, metadata.requires(need.name) or [])
            assert {canonicalize_name(other.name) for other in drawn_in if not other.marker} <= set(pins)
