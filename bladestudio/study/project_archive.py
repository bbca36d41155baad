"""The container of a project file: a zip whose manifest gives the version and each member's checksum."""

import hashlib
import json
import struct
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from bladestudio import __version__
from bladestudio.core.errors import InputError
from bladestudio.formats.atomic import atomic_write
from bladestudio.formats.faults import opened

FORMAT = "BladeStudio project"
VERSION = 1
MANIFEST = "manifest.json"

MAX_MEMBERS = 20_000
MAX_BYTES = 8 * 2**30
MAX_JSON_BYTES = 256 * 2**20
_MAX_DIRECTORY_BYTES = 200 * MAX_MEMBERS

_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    NotImplementedError,
    ValueError,
    OverflowError,
)


class Damaged(Exception):
    """The content is not what a save would have written. The message says in what way."""


def room(size: int) -> int:
    """How many bytes a file of this size may grow to when it is read."""
    return min(MAX_BYTES, 64 * 2**20 + 100 * size)


def json_bytes(value: Any) -> bytes:
    # A file name that is not valid Unicode holds lone surrogates; this writes them as JSON escapes.
    return (json.dumps(value, indent=1, ensure_ascii=False, allow_nan=False) + "\n").encode(
        errors="backslashreplace"
    )


def parse_json(name: str, data: bytes) -> Any:
    try:
        return json.loads(data)
    except (ValueError, RecursionError):
        raise Damaged(f"{name} is not valid JSON or is nested too deeply") from None


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def write_archive(path: Path, members: Mapping[str, tuple[bytes, str]], extras: Mapping[str, Any]) -> None:
    """Write members, given with their checksums. `extras` go into the manifest."""
    sums = {name: digest for name, (_, digest) in members.items()}
    manifest = {"format": FORMAT, "version": VERSION, "written_by": __version__, **extras, "sha256": sums}
    contents = {MANIFEST: json_bytes(manifest)} | {name: data for name, (data, _) in members.items()}
    if excess := _excess({name: len(data) for name, data in contents.items()}, MAX_BYTES):
        raise InputError(f"{path.name} was not saved: {excess}. Solve fewer modes or a coarser mesh.")
    # Nothing is compressed: mode shapes hardly shrink, and trying would make a save ten times slower.
    with atomic_write(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        for name, data in contents.items():
            entry = zipfile.ZipInfo(name)  # Dated 1980, so that equal content gives equal bytes.
            entry.create_system, entry.external_attr = 3, 0o644 << 16
            archive.writestr(entry, data)


class Archive:
    """An open project file whose format and version have been checked."""

    def __init__(self, path: Path, stream: BinaryIO) -> None:
        self.size = path.stat().st_size
        foreign = InputError(f"{path.name} is not a BladeStudio project. Import a blade or a deck instead.")
        if not self.size:
            raise Damaged("it is empty")
        if stream.read(2) != b"PK":
            raise foreign
        _check_directory(stream, self.size)
        try:
            self._zip = zipfile.ZipFile(stream)
        except _ZIP_FAULTS:
            raise Damaged("its list of contents cannot be read") from None
        # A zip program that repacks the file adds entries for its folders.
        sizes = {e.filename: e.file_size for e in self._zip.infolist() if not e.filename.endswith("/")}
        if MANIFEST not in sizes:
            raise Damaged(f"{MANIFEST} is missing") if "project.json" in sizes else foreign
        if sizes[MANIFEST] > _MAX_DIRECTORY_BYTES:
            raise Damaged(f"{MANIFEST} is too large")
        self.manifest = parse_json(MANIFEST, self._unpacked(MANIFEST))
        if not isinstance(self.manifest, dict) or self.manifest.get("format") != FORMAT:
            raise foreign
        self.version = self._checked_version(path)
        if excess := _excess(sizes, room(self.size)):
            raise Damaged(excess)
        self._check_packing()
        self.names = [name for name in sizes if name != MANIFEST]
        sums = self.manifest.get("sha256")
        if not isinstance(sums, dict) or set(sums) != set(self.names):
            raise Damaged("parts of it were added or removed")

    def read(self, name: str) -> bytes:
        if name not in self.manifest["sha256"]:
            raise Damaged(f"{name[:100]} is missing")
        data = self._unpacked(name)
        if checksum(data) != self.manifest["sha256"][name]:
            raise Damaged(f"{name[:100]} was changed after it was saved")
        return data

    def _check_packing(self) -> None:
        """Parsed, text takes some thirty times its size, so it has a closer limit than arrays."""
        texts = [entry for entry in self._zip.infolist() if not entry.filename.endswith(".npy")]
        limit = 4 * 2**20 + 50 * min(sum(entry.compress_size for entry in texts), self.size)
        if sum(entry.file_size for entry in texts) > limit:
            raise Damaged(f"unpacked, its tables are past the limit of {limit >> 20} MB")

    def _checked_version(self, path: Path) -> int:
        version = self.manifest.get("version")
        if type(version) is not int or version < 1:
            raise Damaged("it states no format version")
        if version > VERSION:
            raise InputError(
                f"{path.name} was saved by a newer BladeStudio, in format {version}; this one reads formats "
                f"up to {VERSION}. Update BladeStudio to open it."
            )
        return version

    def _unpacked(self, name: str) -> bytes:
        entry = self._zip.getinfo(name)
        if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Damaged("it is encrypted or packed by an unknown method")
        if not 0 <= entry.header_offset <= self.size - entry.compress_size:
            raise Damaged(f"{name[:100]} lies outside the file")
        try:
            with self._zip.open(entry) as member:
                # Asking for the stated size keeps a member that understates it from being unpacked in full.
                return member.read(entry.file_size + 1)
        except _ZIP_FAULTS:
            raise Damaged(f"{name[:100]} fails its checksum") from None


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    """Open a project file. Whatever is wrong with it, here or in the block, is raised as `InputError`."""
    try:
        with opened(path) as stream:
            yield Archive(path, stream)
    except Damaged as fault:
        raise InputError(f"{path.name} is damaged: {fault}. Copy it again or open a backup.") from None
    except MemoryError:
        raise InputError(f"{path.name} does not fit in the free memory. Close other programs.") from None


def _check_directory(stream: BinaryIO, size: int) -> None:
    """Look at the zip's closing record first, since `zipfile` would list any number of members."""
    stream.seek(max(0, size - 2**16 - 22))
    tail = stream.read()
    start = tail.rfind(b"PK\5\6")
    if not 0 <= start <= len(tail) - 22:
        raise Damaged("it was cut short")
    if int.from_bytes(tail[start + 12 : start + 16], "little") > _MAX_DIRECTORY_BYTES:
        raise Damaged(f"it is past the limit of {MAX_MEMBERS} parts")


def _excess(sizes: Mapping[str, int], limit: int) -> str:
    if len(sizes) > MAX_MEMBERS:
        return f"it is past the limit of {MAX_MEMBERS} parts"
    if sum(sizes.values()) > limit:
        return f"unpacked, it is past the limit of {limit >> 20} MB"
    if any(size > MAX_JSON_BYTES for name, size in sizes.items() if name.endswith(".json")):
        return f"its tables are past the limit of {MAX_JSON_BYTES >> 20} MB"
    return ""
