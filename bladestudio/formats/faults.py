"""Errors that name the file, or the place in it, that they are about."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from bladestudio.core.errors import InputError


@contextmanager
def located(place: str, joint: str = ": ") -> Iterator[None]:
    """An `InputError` of the block is raised again with `place` before its message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}{joint}{error}") from None


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """A file to read. A failure of the file system, here or in the block, is raised as `InputError`."""
    try:
        if not path.is_file():
            raise InputError(f"{path} was not found or is not a file. Check its name and folder.")
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its permissions.") from None


def read_bytes(path: Path, limit_mb: int, kind: str) -> bytes:
    """Refuses a file larger than `limit_mb`, the limit for its `kind`, without reading it."""
    with opened(path) as stream:
        if path.stat().st_size > limit_mb * 2**20:
            raise InputError(f"{path.name} is larger than the limit of {limit_mb} MB for {kind}.")
        return stream.read()
