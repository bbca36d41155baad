"""Which supports and loads the case control selects."""

import re
from dataclasses import dataclass

from bladestudio.formats.meshes.nastran.lines import Piece
from bladestudio.formats.meshes.toolkit.source import SourceFiles

_SELECTION = re.compile(r"([A-Z][A-Z0-9]*+)\s*+(?:\([^)]*+\))?\s*+=?\s*+(\d{1,15})?")
_ALTERING = ("K2GG", "M2GG", "K2PP", "M2PP", "K42GG", "P2G", "BCONTACT", "BCSET", "BGSET", "RGYRO")


@dataclass(frozen=True)
class Case:
    """Set numbers, each with the line that selects it. `stated`: the file has a case control at all."""

    stated: bool
    supports: tuple[int, int] | None
    load: tuple[int, int] | None


def read_case(source: SourceFiles, pieces: list[Piece]) -> Case:
    """The supports of the first subcase that finds modes, and the load that prestresses it."""
    common: dict[str, tuple[int, int]] = {}
    subcases: dict[int, dict[str, tuple[int, int]]] = {}
    current, stated = common, False
    for text, first in pieces:
        for line, row in enumerate(text.upper().split("\n"), first):
            if not (match := _SELECTION.match(row := row.partition("$")[0].strip())):
                continue
            name, number = match[1], int(match[2] or 0)
            key = name if name in ("SPC", "LOAD") else {"METH": "METHOD", "STAT": "STATSUB"}.get(name[:4])
            if name[:4] == "SUBC":
                current = subcases.setdefault(number, {})
            elif key and number:
                current[key] = (number, line)
            elif name in _ALTERING or (name == "PARAM" and "WTMASS" in row):
                source.skip(line, "PARAM WTMASS outside the bulk data" if name == "PARAM" else name)
            stated |= bool(key) or name[:4] == "SUBC"
    cases = {number: common | own for number, own in subcases.items()} or {1: common}
    modal = next((case for case in cases.values() if "METHOD" in case), next(iter(cases.values())))
    preload = cases.get(modal.get("STATSUB", (-1, 0))[0], modal)
    chosen = {
        "SPC": modal.get("SPC"),
        "LOAD": preload.get("LOAD") or next((c["LOAD"] for c in cases.values() if "LOAD" in c), None),
    }
    for case in cases.values():
        for key, used in chosen.items():
            if key in case and (used is None or case[key][0] != used[0]):
                source.skip(case[key][1], f"{key} = {case[key][0]} of another subcase")
    return Case(stated, chosen["SPC"], chosen["LOAD"])
