"""Reads a Nastran input file, or bulk data alone."""

from pathlib import Path
from typing import Any

import numpy as np

from bladestudio.formats.meshes.mesh_file import MeshFile
from bladestudio.formats.meshes.nastran import elements, loads
from bladestudio.formats.meshes.nastran.cards import Bulk
from bladestudio.formats.meshes.nastran.case_control import read_case
from bladestudio.formats.meshes.nastran.grids import Grids
from bladestudio.formats.meshes.nastran.lines import sections
from bladestudio.formats.meshes.nastran.properties import Properties
from bladestudio.formats.meshes.toolkit.draft import Block, Draft, grouped
from bladestudio.formats.meshes.toolkit.source import SourceFiles
from bladestudio.formats.meshes.toolkit.topology import make_right_handed

# These steer the solver or the output. Nodes on the axis (CYAX) are found from the geometry.
_HARMLESS_TEXT = """
    EIGR EIGRL EIGC EIGB FREQ FREQ1 FREQ2 FREQ3 FREQ4 FREQ5 TSTEP TSTEPNL NLPARM NLSTEP NLPCI TABDMP1 PLOTEL
    MDLPRM CYAX SPOINT ASET ASET1 QSET QSET1 USET USET1 SEQGP ECHOON ECHOOFF
"""
_HARMLESS = frozenset(_HARMLESS_TEXT.split())
_MAX_PROPERTY_SETS = 1000


def read_nastran(path: Path | str) -> MeshFile:
    """The mesh and what the file says of it, in the file's own units and its basic system."""
    source = SourceFiles(path)
    control, data = sections(source)
    case, bulk = read_case(source, control), Bulk(source, data)
    is_job = bool(control)  # A whole job without supports is meant to be free; bulk data alone says nothing.
    del control, data
    grids, properties = Grids(bulk), Properties(bulk)
    solids, (shells, corners) = elements.solids(bulk), elements.shells(bulk)
    node_sets = loads.apply_supports(bulk, case, grids)
    if solids and not any(name in bulk for name in ("PCOMP", "PCOMPG")):
        shells = _without_surfaces(shells, corners, properties, grids, node_sets)
    stated = loads.spin(bulk, case, grids) | _cyclic(bulk, grids)
    bulk.list_rest(_HARMLESS, read_later=("SET1", "SET3"))
    draft = Draft(source, grids.nodes.numbers, grids.points, solids + shells)
    make_right_handed(draft.points, draft.rows, draft.kinds)
    stated |= properties.apply(draft, grids, corners)
    by_property = grouped(draft.tags[:, 0])
    element_sets = {f"Property {n}": m for n, m in by_property if len(by_property) <= _MAX_PROPERTY_SETS}
    _add_sets(bulk, draft, node_sets, element_sets)
    held = grids.held
    turning = bool(draft.is_shell.any() and held[:, 3:].any())
    return draft.mesh_file(
        node_sets=node_sets,
        element_sets=element_sets,
        fixed=held[:, :3] if is_job or turning or held[:, :3].any() else None,
        fixed_rotation=held[:, 3:] if turning else None,
        node_axes=grids.node_axes,
        **stated,
    )


def _without_surfaces(
    shells: list[Block],
    corners: np.ndarray,
    properties: Properties,
    grids: Grids,
    sets: dict[str, np.ndarray],
) -> list[Block]:
    """Meshers write a solid's faces as shells without property or thickness. Those go into `sets`."""
    kept = []
    for block in shells:
        thick = ~np.isnan(corners[block.tags[:, 1], 1:]).all(axis=1)
        real = np.isin(block.tags[:, 0], list(properties.cards)) | thick
        faces = elements.part_of(block, ~real)
        nodes = grids.nodes.find(faces.rows, faces.lines, "an element")
        for number, chosen in grouped(faces.tags[:, 0])[:_MAX_PROPERTY_SETS]:
            name = f"Surface {number}"
            sets[name] = np.union1d(sets.get(name, nodes[chosen[0]]), nodes[chosen])
        if len(nodes):
            grids.source.skip(faces.lines[0], "a shell without PSHELL, kept only as a node set", len(nodes))
        kept.append(elements.part_of(block, real))
    return kept


def _cyclic(bulk: Bulk, grids: Grids) -> dict[str, Any]:
    stated: dict[str, Any] = {}
    sides: dict[int, list[np.ndarray]] = {}
    for card in bulk.take("CYJOIN"):
        sides.setdefault(card.integer(0), []).append(loads.listed(card, 2, grids.nodes))
    if set(sides) == {1, 2}:
        stated["cyclic_faces"] = tuple(np.unique(np.concatenate(sides[side])) for side in (1, 2))
    for card in bulk.take("CYSYM"):
        if card.text(1) not in ("", "ROT") or card.integer(0) < 1:
            card.skip("with dihedral symmetry (model a whole sector)")
            return {}
        stated["sectors"] = card.integer(0)
    return stated


def _add_sets(
    bulk: Bulk, draft: Draft, node_sets: dict[str, np.ndarray], element_sets: dict[str, np.ndarray]
) -> None:
    """SET1 does not say what it lists, so it is offered as whatever its numbers fit."""
    for card in bulk.take("SET1", "SET3"):
        start = 2 if card.name == "SET3" or card.text(1) == "SKIN" else 1
        singles, ranges = card.members(start)
        first, last = np.array([*zip(singles, singles, strict=True), *ranges], np.int64).reshape(-1, 2).T
        for label, numbering, sets in (
            ("GRID", draft.nodes, node_sets),
            ("ELEM", draft.elements, element_sets),
        ):
            members = numbering.within(first, last, card.line)
            fits = np.isin(singles, numbering.numbers[members]).all()
            if len(members) and (card.text(1) == label if card.name == "SET3" else fits):
                sets[f"Set {card.integer(0)}"] = members
