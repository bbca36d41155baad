"""The files being read: their includes, the places in them, and what is to be told to the user."""

import bisect
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bladestudio.core.errors import InputError
from bladestudio.formats.faults import located, read_bytes
from bladestudio.formats.text import read_text

LIMIT_MB = 500
"""Of a file with all that it includes."""
MAX_DEPTH = 20
MAX_INCLUDES = 2000
MAX_MEMBERS = 200_000_000
"""Of all sets, ranges and selections together, a few short lines of which can each span the whole mesh."""
CUT_SHORT = "If the file was cut short, export it again."
_MAX_LISTED = 200


def shown(text: str | bytes) -> str:
    """A piece of the file, quoted and short enough for a message."""
    text = (text.decode("utf-8", "replace") if isinstance(text, bytes) else text).strip()
    return repr(text[:40] + ("…" if len(text) > 40 else ""))


class SourceFiles:
    """A `line` is one number that runs on through all the files, so that arrays can hold places."""

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        self.unit = "line"
        """A binary file counts bytes."""
        self.notes: list[str] = []
        self._offsets, self._names, self._end = [0], [self.path.name], 0
        self._open: list[Path] = []
        self._size = self._members = 0
        self._skipped: dict[str, list[int]] = {}

    def place(self, line: int) -> str:
        file = max(bisect.bisect_left(self._offsets, line) - 1, 0)
        return f"{self._names[file]}, {self.unit} {line - self._offsets[file]}"

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.place(line)}: {message}")

    def skip(self, line: int, what: str, count: int = 1) -> None:
        """Record something that may affect the result and is not used. Repeats are counted."""
        if what not in self._skipped and len(self._skipped) >= _MAX_LISTED:
            what = "further cards that were not understood"
        self._skipped.setdefault(what, [line, 0])[1] += count

    def not_understood(self) -> tuple[str, ...]:
        return tuple(
            f"{self.place(line)}: {what}" + (f" ({count} in all)" if count > 1 else "")
            for what, (line, count) in sorted(self._skipped.items(), key=lambda item: item[1])
        )

    def spend(self, line: int, members: int) -> None:
        self._members += members
        if self._members > MAX_MEMBERS:
            raise self.error(
                line,
                f"the sets and selections pass the limit of {MAX_MEMBERS:,} members in all. "
                "Export the model with fewer of them.",
            )

    def binary(self) -> bytes:
        """The bytes of the file itself."""
        return read_bytes(self.path, LIMIT_MB, "a mesh")

    @contextmanager
    def main(self) -> Iterator[str]:
        """The text of the file itself, whose first line is 1."""
        text = read_text(self.path, LIMIT_MB)
        self._size, self._end = len(text), text.count("\n") + 1
        self._open = [self.path.resolve()]
        yield text

    @contextmanager
    def included(self, line: int, name: str) -> Iterator[tuple[str, int]]:
        """The text of the file that `line` includes, and the number of its first line."""
        path = self._find(line, name)
        if path in self._open:
            raise self.error(line, f"{path.name} includes itself, in a circle. Remove this line.")
        if len(self._open) > MAX_DEPTH or len(self._names) > MAX_INCLUDES:
            raise self.error(
                line,
                f"the includes pass the limit of {MAX_DEPTH} levels or {MAX_INCLUDES} files. "
                "Export the model as one file.",
            )
        with located(self.place(line)):
            text = read_text(path, LIMIT_MB)
        self._size += len(text)
        if self._size > LIMIT_MB * 2**20:
            raise self.error(line, f"with {path.name} the model passes the limit of {LIMIT_MB} MB.")
        self._offsets.append(self._end)
        self._names.append(path.name)
        self._end += text.count("\n") + 1
        self._open.append(path)
        yield text, self._offsets[-1] + 1
        self._open.pop()

    def _find(self, line: int, name: str) -> Path:
        """Beside the including file or the main one. Models move between machines and letter cases."""
        wanted, folders = Path(name.replace("\\", "/")), (self._open[-1].parent, self._open[0].parent)
        try:
            for folder in folders:
                if (folder / wanted).is_file():
                    return (folder / wanted).resolve()
            for folder in (*(f / wanted.parent for f in folders), *folders):
                entries = folder.iterdir() if folder.is_dir() else ()
                alike = [path for path in entries if path.name.lower() == wanted.name.lower()]
                if len(alike) == 1 and alike[0].is_file():
                    self.notes.append(f"{self.place(line)}: {alike[0]} was read for {shown(name)}.")
                    return alike[0].resolve()
        except (OSError, ValueError):
            pass
        raise self.error(
            line, f"the included file {shown(name)} was not found. Put it beside {self._open[-1].name}."
        )
