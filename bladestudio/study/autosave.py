"""Copies of unsaved work, and their recovery after a crash."""

import os
import re
import threading
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import psutil

from bladestudio.core.errors import InputError
from bladestudio.core.paths import user_folder
from bladestudio.formats.atomic import remove_abandoned
from bladestudio.study.project_archive import open_archive
from bladestudio.study.project_file import SUFFIX, load_study, write_study
from bladestudio.study.study import Study

# The process id, the second at which the process started, and a token for the window.
_NAME = re.compile(r"([0-9]{1,9})-([0-9]{1,12})-[0-9a-f]+" + re.escape(SUFFIX))


def _folder() -> Path:
    return user_folder() / "autosave"


class Autosave:
    """The autosave of one window. Its methods may be called from any thread."""

    def __init__(self) -> None:
        started = int(psutil.Process().create_time())
        self._path = _folder() / f"{os.getpid()}-{started}-{os.urandom(4).hex()}{SUFFIX}"
        self._lock = threading.Lock()

    def write(self, study: Study, original_path: Path | None) -> None:
        """Replace the copy. `original_path` is the file that the study belongs in, if it has one."""
        # The path is saved inside the copy, so that a crash cannot pair it with another project's content.
        original = None if original_path is None else str(Path(original_path).absolute())
        with self._lock:
            with suppress(OSError):  # The write then fails, with a message for the user.
                self._path.parent.mkdir(parents=True, exist_ok=True)
            write_study(study, self._path, {"autosave_of": original})

    def discard(self) -> None:
        """Delete the copy, after a save or a deliberate close. `write` may be called again."""
        with self._lock, suppress(OSError):
            self._path.unlink()


@dataclass(frozen=True)
class Recovery:
    """An autosave at `path` whose program has gone. `saved_at` is in local time."""

    path: Path
    original: Path | None
    saved_at: datetime

    def load(self) -> Study:
        """The study as it was autosaved. The autosave stays until it is discarded."""
        return load_study(self.path)

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink()


def recoverable() -> list[Recovery]:
    """The autosaves of programs that no longer run, newest first."""
    remove_abandoned(_folder())
    found = []
    for path in _folder().glob(f"*{SUFFIX}"):
        if (match := _NAME.fullmatch(path.name)) and not _is_running(int(match[1]), int(match[2])):
            with suppress(OSError):  # Another window may have just discarded it.
                saved_at = datetime.fromtimestamp(path.stat().st_mtime).astimezone()
                found.append(Recovery(path, _original(path), saved_at))
    return sorted(found, key=lambda recovery: recovery.saved_at, reverse=True)


def _is_running(pid: int, started: int) -> bool:
    # Process ids are used again, so the start must match too, within the jitter of the system's clock.
    try:
        process = psutil.Process(pid)
        return bool(abs(process.create_time() - started) < 3 and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False


def _original(path: Path) -> Path | None:
    try:
        with open_archive(path) as archive:
            original = archive.manifest.get("autosave_of")
    except InputError:  # It is still offered: loading it tells the user what is wrong.
        return None
    return Path(original) if isinstance(original, str) else None
