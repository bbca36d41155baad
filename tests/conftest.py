import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

# Two workers already fill the cores, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("quick")


def _absent(reason):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


@pytest.fixture(scope="session")
def cases():
    """The folder of reference decks and their independent results."""
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout whose `public` holds other people's files."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "public").is_dir():
        _absent("the folder ../shared/public is not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def ccx():
    """The CalculiX program."""
    return shutil.which("ccx") or _absent("CalculiX (ccx) is not installed")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keeps settings, own materials and autosaves away from the real user's."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("BLADESTUDIO_HOME", str(folder))
    return folder
