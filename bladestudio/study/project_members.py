"""Records as members of a project file: JSON in which each array points to an .npy member."""

import io
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from bladestudio.model.base import Record
from bladestudio.study.project_archive import Archive, Damaged, checksum, json_bytes, parse_json, room

MAX_NESTING = 32

_ARRAY = "$array"
# The header that NumPy writes for plain numbers. Nothing else is parsed, so nothing can be unpickled.
_HEADER = re.compile(
    rb"\x93NUMPY\x01\x00..\{'descr': '([<>|](?:b1|[iu][1248]|f[248]|c8|c16))', 'fortran_order': False, "
    rb"'shape': \(((?:\d{1,10}(?:, ?|(?=\)))){0,8})\), \} {0,200}\n",
    re.DOTALL,
)


class MemberWriter:
    """Collects `members`: the bytes and the checksum of each, by name."""

    def __init__(self) -> None:
        self.members: dict[str, tuple[bytes, str]] = {}
        self._names: dict[int, str] = {}

    def add(self, name: str, record: Record | Mapping[str, Any]) -> None:
        data = json_bytes(self._plain(record))
        self.members[name] = (data, checksum(data))

    def _plain(self, value: Any) -> Any:
        if isinstance(value, Record | Mapping):
            return {name: self._plain(item) for name, item in dict(value).items()}
        if isinstance(value, tuple | list):
            return [self._plain(item) for item in value]
        if isinstance(value, np.ndarray):
            return {_ARRAY: self._stored(value)}
        return value.item() if isinstance(value, np.generic) else value

    def _stored(self, array: np.ndarray) -> str:
        """The name of the array's member. It comes from the content, so equal arrays share one."""
        if id(array) not in self._names:
            stream = io.BytesIO()
            np.lib.format.write_array(stream, np.asarray(array, order="C"), (1, 0), allow_pickle=False)
            digest = checksum(data := stream.getvalue())
            name = self._names[id(array)] = f"arrays/{digest[:32]}.npy"
            self.members[name] = (data, digest)
        return self._names[id(array)]


class MemberReader:
    """Gives the JSON members of an archive as plain values with their arrays in place."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._arrays: dict[str, np.ndarray] = {}
        self._room = room(archive.size)

    def read(self, name: str) -> Any:
        return self._filled(parse_json(name, self._archive.read(name)), 0)

    def _filled(self, value: Any, depth: int) -> Any:
        if depth > MAX_NESTING:
            raise Damaged(f"its data is nested more than {MAX_NESTING} deep")
        if isinstance(value, list):
            return [self._filled(item, depth + 1) for item in value]
        if not isinstance(value, dict):
            return value
        if isinstance(value.get(_ARRAY), str):
            return self._array(value[_ARRAY])
        return {name: self._filled(item, depth + 1) for name, item in value.items()}

    def _array(self, name: str) -> np.ndarray:
        if name not in self._arrays:
            self._arrays[name] = _parse_array(name, self._archive.read(name))
        # Each use becomes a copy in the record that holds it.
        self._room -= self._arrays[name].nbytes
        if self._room < 0:
            raise Damaged(f"its arrays are past the limit of {room(self._archive.size) >> 20} MB")
        return self._arrays[name]


def _parse_array(name: str, data: bytes) -> np.ndarray:
    if not (header := _HEADER.match(data)):
        raise Damaged(f"{name[:100]} is not an array of numbers")
    dtype = np.dtype(header[1].decode())
    shape = [int(length) for length in re.findall(rb"\d+", header[2])]
    if (
        math.prod(shape) * dtype.itemsize != len(data) - header.end()
        or math.prod(filter(None, shape)) > 2**34
    ):
        raise Damaged(f"{name[:100]} does not have the size that it states")
    return np.frombuffer(data, dtype, offset=header.end()).reshape(shape)
