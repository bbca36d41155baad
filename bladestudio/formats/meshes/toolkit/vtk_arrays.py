"""The XML of a VTK file and the arrays in it: ASCII, base64 or appended, plain or compressed."""

import binascii
import lzma
import re
import zlib
from dataclasses import dataclass, field
from xml.parsers import expat

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.toolkit.numbers import to_integer, words
from bladestudio.formats.meshes.toolkit.source import CUT_SHORT, SourceFiles, shown

UNPACKED_LIMIT_MB = 1000
_MAX_TAGS = 100_000
_TYPES = {
    f"{name}{bits}": f"{code}{bits // 8}"
    for name, code, sizes in (
        ("Int", "i", (8, 16, 32, 64)),
        ("UInt", "u", (8, 16, 32, 64)),
        ("Float", "f", (32, 64)),
    )
    for bits in sizes
}


@dataclass
class Tag:
    name: str
    parent: str
    line: int
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.attributes.get("Name", "")

    @property
    def is_whole(self) -> bool:
        return "Int" in self.attributes.get("type", "")


class VtkFile:
    """`tags` are in the file's order. An array is unpacked only when it is asked for."""

    def __init__(self, source: SourceFiles) -> None:
        self.source, self.tags, self._unpacked = source, list[Tag](), 0
        data = source.binary()
        if b"\0" in data[:8]:
            with source.main() as text:
                data = text.encode()
        self._appended = memoryview(b"")
        if (start := data.find(b"<AppendedData")) >= 0:
            opening, end = data.find(b">", start) + 1, data.rfind(b"</AppendedData>")
            if not 0 < opening <= end:
                raise source.error(
                    data.count(b"\n", 0, start) + 1, f"the appended data end early. {CUT_SHORT}"
                )
            self._appended = memoryview(data)[data.find(b"_", opening) + 1 : end]
            data = data[:opening] + data[end:]
        self._parse(data)
        root = self.tags[0].attributes
        if self.tags[0].name != "VTKFile" or root.get("type") != "UnstructuredGrid":
            raise source.error(self.tags[0].line, "this is not a VTK unstructured grid. Save it as .vtu.")
        self._order = ">" if root.get("byte_order") == "BigEndian" else "<"
        self._header = np.dtype(self._order + ("u8" if root.get("header_type") == "UInt64" else "u4"))
        self._compressor = root.get("compressor", "")
        self._raw = any(t.name == "AppendedData" and t.attributes.get("encoding") == "raw" for t in self.tags)

    def _parse(self, data: bytes) -> None:
        parser, path = expat.ParserCreate("utf-8"), list[Tag]()

        def start(name: str, attributes: dict[str, str]) -> None:
            path.append(Tag(name, path[-1].name if path else "", parser.CurrentLineNumber, attributes))
            self.tags.append(path[-1])
            if len(self.tags) > _MAX_TAGS:
                raise self.source.error(
                    path[-1].line, f"the file passes the limit of {_MAX_TAGS:,} XML tags."
                )

        def refuse(*declaration: object) -> None:
            # Entities can blow a small file up, and VTK never writes any.
            raise self.source.error(parser.CurrentLineNumber, "a VTK file has no DOCTYPE. Remove it.")

        parser.buffer_text = True
        parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse
        parser.EndElementHandler = lambda name: path.pop()
        parser.CharacterDataHandler = lambda text: path[-1].text.append(text)
        # Blank lines before the XML declaration are an error to expat; a stray code page only touches names.
        text = re.sub(r"<\?xml", "<?was", data.decode("utf-8-sig", "replace").rstrip("\x1a"), count=1)
        try:
            parser.Parse(text, True)
        except expat.ExpatError as error:
            raise self.source.error(
                error.lineno, f"this is not whole VTK XML ({expat.ErrorString(error.code)}). {CUT_SHORT}"
            ) from None

    def count(self, tag: Tag, attribute: str, default: str = "") -> int:
        value = to_integer(tag.attributes.get(attribute, default).strip())
        if value is None or value < 0:
            raise self.source.error(tag.line, f"{attribute} is not a count. Export the file again.")
        return value

    def width(self, tag: Tag) -> int:
        return self.count(tag, "NumberOfComponents", "1")

    def values(self, tag: Tag, count: int) -> np.ndarray:
        """The array's `count` numbers, as int64 or float64."""
        if (code := _TYPES.get(tag.attributes.get("type", ""))) is None:
            raise self._damaged(tag, "is of an unknown type")
        self._unpacked += 8 * count
        if self._unpacked > UNPACKED_LIMIT_MB * 2**20:
            raise self.source.error(
                tag.line, f"unpacked, the mesh passes the limit of {UNPACKED_LIMIT_MB} MB."
            )
        if tag.attributes.get("format") == "ascii":
            values = words(self.source, "".join(tag.text).encode(), tag.line)[0]
            if tag.is_whole and ((values % 1 != 0) | (np.abs(values) > 1e18)).any():
                raise self._damaged(tag, "should hold whole numbers")
        else:
            kind = np.dtype(self._order + code)
            try:
                values = np.frombuffer(self._bytes(tag, count * kind.itemsize), kind)
            except InputError:
                raise
            except (ValueError, IndexError, OverflowError, zlib.error, lzma.LZMAError):
                raise self._damaged(tag, "is damaged") from None
        if len(values) != count:
            raise self._damaged(tag, f"holds {len(values)} numbers instead of {count}")
        with np.errstate(invalid="ignore"):
            return values.astype(np.int64 if tag.is_whole else float)

    def _damaged(self, tag: Tag, fault: str) -> InputError:
        return self.source.error(tag.line, f"the array {shown(tag.title or tag.parent)} {fault}. {CUT_SHORT}")

    def _bytes(self, tag: Tag, size: int) -> bytes:
        if tag.attributes.get("format") == "appended":
            stream = _Bytes(self._appended[self.count(tag, "offset") :], not self._raw)
        else:
            stream = _Bytes(memoryview("".join("".join(tag.text).split()).encode()), True)

        def header(count: int) -> list[int]:
            return np.frombuffer(stream.take(count * self._header.itemsize), self._header).tolist()

        if not self._compressor:
            return stream.take(min(header(1)[0], size + 8))
        blocks, block_size, last_size = header(3)
        if blocks and (blocks - 1) * block_size + (last_size or block_size) != size:
            raise self._damaged(tag, "does not have the length that the grid calls for")
        if not (unpack := _UNPACKERS.get(self._compressor)):
            raise self._damaged(tag, "has an unknown compression; save it with zlib")
        most = max(min(block_size, size), 1)
        return b"".join(unpack(stream.take(length), most) for length in header(blocks))


class _Bytes:
    """Writers encode an array's header with its data or apart from it, so padding may stand between."""

    def __init__(self, data: memoryview, encoded: bool) -> None:
        self._data, self._encoded, self._spare = data, encoded, b""

    def take(self, size: int) -> bytes:
        while (lack := size - len(self._spare)) > 0:
            length = 4 * -(-lack // 3) if self._encoded else lack
            if length > len(self._data):
                raise ValueError("too short")
            piece, self._data = bytes(self._data[:length]), self._data[length:]
            self._spare += binascii.a2b_base64(piece, strict_mode=True) if self._encoded else piece
        taken, self._spare = self._spare[:size], self._spare[size:]
        return taken


def _lz4(block: bytes, most: int) -> bytes:
    """A block is a series of literal runs, each followed by a repeat of earlier output."""
    out, at = bytearray(), 0

    def length(nibble: int) -> int:
        nonlocal at
        total, more = nibble, nibble == 15
        while more:
            total, more, at = total + block[at], block[at] == 255, at + 1
        return total

    while at < len(block):
        token, at = block[at], at + 1
        literals = length(token >> 4)
        out += block[at : at + literals]
        if (at := at + literals) >= len(block):
            break
        back, at = block[at] + 256 * block[at + 1], at + 2
        repeat = length(token & 15) + 4
        if not 0 < back <= len(out) or len(out) + repeat > most:
            raise ValueError("damaged")
        out += (out[len(out) - back : len(out) - back + repeat] * (repeat // back + 1))[:repeat]
    return bytes(out)


def _zlib(block: bytes, most: int) -> bytes:
    stream = zlib.decompressobj()
    data = stream.decompress(block, most + 1)
    if not stream.eof:
        raise ValueError("the checksum was not reached")
    return data


_UNPACKERS = {
    "vtkZLibDataCompressor": _zlib,
    "vtkLZMADataCompressor": lambda block, most: lzma.LZMADecompressor(memlimit=2**28).decompress(
        block, most + 1
    ),
    "vtkLZ4DataCompressor": _lz4,
}
