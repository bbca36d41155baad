"""What a deck can state only in comments: its units, and the blade count of a model that is not cyclic."""

import re

from bladestudio.formats.meshes.abaqus.scanner import DeckFiles
from bladestudio.formats.meshes.toolkit.source import shown
from bladestudio.geometry.recognition.frame import MAX_SECTORS

COPIES_COMMENT = "Blades on the wheel:"

_UNITS = re.compile(r"(?:units?|unit system)\s*[:=]\s*(.*)", re.I)
_COPIES = re.compile(rf"{COPIES_COMMENT} *([1-9][0-9]{{0,3}})", re.I)
_LENGTHS = {
    "m": r"m|met(?:er|re)s?|mks",
    "mm": r"mm|millimet(?:er|re)s?",
    "cm": r"cm|centimet(?:er|re)s?|cgs",
    # "in" is also a word: "lengths in mm".
    "in": r"inch(?:es)?|ips|in(?! +(?:[mc]?m|milli\w+|centi\w+|met\w+|si|[kmg]?pa|kg|n|s|ft|feet)\b)",
}


def stated_units(source: DeckFiles) -> str | None:
    remarks = [match[1] for comment in source.comments if (match := _UNITS.match(comment))]
    if len(stated := {key for remark in remarks for key in _named_in(remark)}) == 1:
        return stated.pop()
    if remarks:
        remark = f"the comment on units, {shown(remarks[-1])}, does not settle the unit of length"
        source.noted[remark] = {source.path.name: None}
    return None


def stated_copies(comments: list[str]) -> int | None:
    counts = (int(match[1]) for comment in comments if (match := _COPIES.fullmatch(comment)))
    return next((count for count in counts if count <= MAX_SECTORS), None)


def _named_in(remark: str) -> set[str]:
    text = remark.lower().replace("_", " ")
    found = {key for key, words in _LENGTHS.items() if re.search(rf"(?<![\w/])(?:{words})(?!\w)", text)}
    return found or ({"m"} if re.search(r"\bsi\b", text) else set())
