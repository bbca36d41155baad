"""The one place where a user's text file becomes a string."""

import codecs
import io
import re
from pathlib import Path

from bladestudio.core.errors import InputError
from bladestudio.formats.faults import read_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Accented letters stand singly inside Latin words. Cyrillic ones come in runs, or make short words of their
# own, as the units in "x (мм)" and "t, с" do. B9 is №.
_CYRILLIC = re.compile(
    rb"[\xc0-\xff]{3}|(?<![A-Za-z])[\xc0-\xff]{2}(?![A-Za-z])|(?<!\w)\xb9"
    rb'|(?:[(\[]|, )[\xe3\xec\xf1\xf7](?=[)\]";,\t\r\n])'
)


def read_text(path: Path, limit_mb: int) -> str:
    """The file's text with `\\n` line ends. Refuses a file larger than `limit_mb` without reading it."""
    text = _decode(read_bytes(path, limit_mb, "this kind of file")).rstrip("\x1a")
    if "\0" in text:
        raise InputError(f"{path.name} is not a text file. Save or export it as plain text.")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace").lstrip("\ufeff")
    head = data[:4096]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 4:
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", "replace")
        if 4 * text.count("\ufffd") < len(data) - len(text):  # UTF-8, but for a few stray bytes.
            return text
        # The code page touches only names, units and comments.
        lines = (line for line in io.BytesIO(data) if not line.isascii())
        return data.decode("cp1251" if any(map(_CYRILLIC.search, lines)) else "cp1252", "replace")
