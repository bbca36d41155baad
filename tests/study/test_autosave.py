import os
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import pytest

from bladestudio.core.errors import InputError
from bladestudio.study.autosave import Autosave, recoverable
from tests.study.sample_study import study

STUDY = study()


def orphan(home, original, age):
    """An autosave as from an earlier process that had this one's id."""
    Autosave().write(STUDY, original)
    (path,) = (p for p in (home / "autosave").iterdir() if p.name.split("-")[1] != "1")
    pid, _, rest = path.name.split("-")
    path = path.rename(path.with_name(f"{pid}-1-{rest}"))
    os.utime(path, (1e9 - age, 1e9 - age))
    return path


def test_work_is_offered_once_its_program_is_killed(tmp_path):
    script = (
        "import sys; from bladestudio.study.autosave import *\n"
        "from tests.study.sample_study import study\n"
        "Autosave().write(study(), Path(sys.argv[1])); print(flush=True); input()"
    )
    original, root = tmp_path / "колесо.bladestudio", Path(__file__).resolve().parents[2]
    with subprocess.Popen([sys.executable, "-c", script, original], cwd=root, stdin=-1, stdout=-1) as window:
        window.stdout.readline()
        assert recoverable() == []
        window.kill()
        window.wait()
    (recovery,) = recoverable()
    assert (recovery.original, recovery.load().project) == (original, STUDY.project)
    assert recovery.load().state("modes") == "solved"
    assert recovery.saved_at <= datetime.now().astimezone()
    assert not original.exists()
    recovery.discard()
    assert recoverable() == []


def test_each_window_keeps_one_copy_of_its_own(home):
    first, second = Autosave(), Autosave()
    first.discard()
    for window in (first, first, second):
        window.write(STUDY, None)
    assert len(list((home / "autosave").iterdir())) == 2
    assert recoverable() == []
    first.discard()
    assert len(list((home / "autosave").iterdir())) == 1


def test_newest_first_even_if_the_process_id_is_in_use_again(home):
    for name, age in (("b", 20), ("a", 10), ("c", 30)):
        orphan(home, home / name, age)
    assert [recovery.original.name for recovery in recoverable()] == ["a", "b", "c"]


def test_a_damaged_autosave_says_so_when_loaded(home):
    orphan(home, None, 0).write_bytes(b"PK")
    (home / "autosave" / "mine.bladestudio").write_text("not an autosave")
    (recovery,) = recoverable()
    with pytest.raises(InputError, match="damaged"):
        recovery.load()


def test_a_folder_that_cannot_be_made_gives_a_message(home):
    (home / "autosave").write_text("a file in the way")
    assert recoverable() == []
    with pytest.raises(InputError, match="could not be written"):
        Autosave().write(STUDY, None)
