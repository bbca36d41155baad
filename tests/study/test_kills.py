"""Programs are killed at random moments of saving and autosaving, and no project is lost."""

import gc
import itertools
import json
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from bladestudio.study.autosave import Autosave, recoverable
from bladestudio.study.project_file import load_study, save_study

KILLS = 200


def edition(study, number):
    return study.with_project(study.project.replace(notes=str(number)))


def work(study, path, first, pipe):
    """As the window does: autosave an edit; save the next and drop the copy. Each finished write is told."""
    autosave = Autosave()
    for number in itertools.count(first):
        if number % 2:
            autosave.write(edition(study, number), path)
        else:
            save_study(edition(study, number), path)
        os.write(pipe, b"+")
        if not number % 2:
            autosave.discard()


def killed(study, path, first, moment):
    """The last edition known to be written. The kill comes after `moment` times the length of a write."""
    (reading, writing), start = os.pipe(), time.perf_counter()
    if not (child := os.fork()):
        try:
            work(study, path, first, writing)
        finally:
            os._exit(1)
    os.close(writing)
    with os.fdopen(reading, "rb", buffering=0) as told:
        told.read(1)
        time.sleep(moment * (time.perf_counter() - start))
        os.kill(child, signal.SIGKILL)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
        return first + len(told.read())


def kill_repeatedly(given, folder):
    """Returns how many kills left a half-written save, and how many a half-written autosave."""
    study, path, chance = load_study(given), folder / "wheel.bladestudio", random.Random(9)
    torn, saved = {"saves": set(), "autosaves": set()}, 0
    copies = Path(os.environ["BLADESTUDIO_HOME"], "autosave")
    gc.freeze()  # Or each child would copy the pages that a collection touches.
    for kill in range(KILLS):
        first = 10**6 * kill + kill % 2
        written = killed(study, path, first, chance.uniform(0, 1))
        saved = max([saved, *(number for number in range(first, written + 1) if number % 2 == 0)])
        torn["saves"].update(folder.glob(".*.tmp"))
        torn["autosaves"].update(copies.glob(".*.tmp"))
        recoveries = recoverable()
        found = [load_study(path), *(recovery.load() for recovery in recoveries)]
        numbers = [int(each.project.notes) for each in found]
        assert numbers[0] >= saved, "a finished save was lost"
        assert max(numbers) in (written, written + 1), "a finished autosave was lost"
        assert all(each.results.keys() == study.results.keys() for each in found)
        for recovery in recoveries:
            assert recovery.original == path
            recovery.discard()
        assert len(list(folder.iterdir())) <= 2 and not any(copies.iterdir()), "drafts pile up"
    assert found == [edition(study, number) for number in numbers]
    return {kind: len(drafts) for kind, drafts in torn.items()}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_no_project_is_lost_in_200_kills(tmp_path):
    from tests.study.sample_study import study

    save_study(study(300), given := tmp_path / "given.bladestudio")
    (folder := tmp_path / "projects").mkdir()
    # A process of its own has no threads, and so may fork.
    done = subprocess.run([sys.executable, __file__, given, folder], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    torn = json.loads(done.stdout)
    print(torn)
    assert min(torn["saves"], torn["autosaves"]) >= 10, torn


if __name__ == "__main__":
    print(json.dumps(kill_repeatedly(*map(Path, sys.argv[1:]))))
