"""Proposing every choice: the user's word first, then the file's, then what the geometry shows."""

import re
from collections.abc import Mapping

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import radius_of
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.to_sector.choices import (
    GIVEN,
    STATED,
    ImportChoices,
    Proposal,
    Reason,
    Support,
)
from bladestudio.formats.meshes.to_sector.layout import Faces, Layout, propose_layout
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.formats.meshes.to_sector.units import choose_units
from bladestudio.geometry.recognition import regions
from bladestudio.geometry.recognition.surface import Surface

# By falling preference. "Hub" and "root" may also name a whole part, or the fillet.
_SUPPORT_NAMES = (
    r"n?fix(ed|ation)?|clamp(ed)?|supports?|constrain(t|ts|ed)|encastre",
    r"n?bore",
    r"n?hub|n?root",
)
_BLADE_NAMES = (r"e?blades?", r"a(ir|ero)foils?|buckets?|splitters?")
_NOT_A_BLADE = r"dis[ck]|blisk|root|tip|fillet|sector|wheel|rotor"
_NOTHING = np.empty(0, np.int64)


def model_size(surface: Surface, wheel: bool) -> float:
    """The diameter of a wheel about Z, or the extent of a lone blade."""
    return max(2 * surface.radius * wheel, surface.size)


def propose_choices(
    shape: MendedMesh,
    *,
    units: str | None = None,
    axis: Line | str | None = None,
    sectors: int | None = None,
    cyclic: bool | None = None,
    faces: Faces | None = None,
    support: np.ndarray | str | None = None,
    blade: np.ndarray | str | None = None,
    materials: bool | None = None,
) -> Proposal:
    file, layout = shape.file, propose_layout(shape, axis, sectors, cyclic, faces)
    surface, reasons = shape.surface.about(layout.axis), dict(layout.reasons)
    cyclic = layout.faces is not None
    units, reasons["units"] = choose_units(file, units, model_size(surface, cyclic or layout.whole))
    held, reasons["support"] = _support(shape, surface, layout, support)
    elements, reasons["blade"] = _blade(shape, surface, layout, blade)
    reasons["materials"] = STATED if materials is None else GIVEN
    if not file.materials:
        reasons["materials"] = Reason("guess", "The file has no materials. Those of the project apply.")
    own = bool(file.materials) and materials is not False
    choices = ImportChoices(
        units, Line(*layout.axis), layout.sectors, cyclic, layout.faces, held, elements, own
    )
    return Proposal(choices, reasons, shape.surface)


def _named(shape: MendedMesh, name: str, noun: str) -> np.ndarray | None:
    sets = shape.file.node_sets if noun == "node" else shape.file.element_sets
    found = [key for key in sets if key == name] or [
        key for key in sets if key.lower() == name.strip().lower()
    ]
    return shape.indices(sets[found[0]], noun) if found else None


def _no_set(shape: MendedMesh, name: str, noun: str) -> InputError:
    sets = list(shape.file.node_sets if noun == "node" else shape.file.element_sets)
    cure = (
        f"Choose from {', '.join(sets[:20])}{', ...' if len(sets) > 20 else ''}." if sets else "It has none."
    )
    return InputError(f"{shape.file.name} has no {noun} set '{name}'. {cure}")


def _called(sets: Mapping[str, np.ndarray], words: str) -> list[str]:
    """The names of the sets that have one of these words in them."""
    return [
        name for name in sets if len(sets[name]) and re.search(rf"(?<![a-z])({words})(?![a-z])", name, re.I)
    ]


def _support(
    shape: MendedMesh, surface: Surface, layout: Layout, given: np.ndarray | str | None
) -> tuple[Support, Reason]:
    file = shape.file
    if given is not None:
        return _given_support(shape, surface, layout, given), GIVEN
    if any(held is not None and held[shape.used].any() for held in (file.fixed, file.fixed_rotation)):
        return "file", STATED
    if file.materials and file.fixed is not None:
        return "none", Reason("file", "The file is a whole analysis without supports, so the model is free.")
    outer = np.isin(np.arange(len(file.nodes)), surface.nodes)
    for words in _SUPPORT_NAMES:
        sets = {name: shape.indices(file.node_sets[name], "node") for name in _called(file.node_sets, words)}
        names = [
            name for name, nodes in sets.items() if outer[nodes].all() and 0 < len(nodes) < outer.sum() / 2
        ]
        if names:
            text = (
                f"The file has no supports. The node set {' and '.join(names)} is clamped, going by its name."
            )
            return np.unique(np.concatenate([sets[name] for name in names])), Reason("guess", text)
    place, nodes = _innermost(surface, layout)
    if not len(nodes):
        return "none", Reason("guess", f"The file has no supports, and no {place} was found to clamp.")
    return nodes, Reason("guess", f"The file has no supports. The {place}, {len(nodes)} nodes, is clamped.")


def _innermost(surface: Surface, layout: Layout) -> tuple[str, np.ndarray]:
    if layout.faces is None and not layout.whole:
        return "root", regions.root_nodes(surface)
    return "bore", regions.bore_nodes(surface, np.concatenate(layout.faces or [_NOTHING]))


def _given_support(shape: MendedMesh, surface: Surface, layout: Layout, given: np.ndarray | str) -> Support:
    if not isinstance(given, str):
        return shape.indices(given, "node")
    word = given.strip().lower()
    if word in ("file", "none") and (given == word or given not in shape.file.node_sets):
        return "file" if word == "file" else "none"
    if (nodes := _named(shape, given, "node")) is None:
        if word not in ("bore", "root"):
            raise _no_set(shape, given, "node")
        nodes = _innermost(surface, layout)[1]
    if not len(nodes):
        raise InputError(
            f"{shape.file.name}: no nodes were found for the support '{given}'. Name a node set."
        )
    return nodes


def _blade(
    shape: MendedMesh, surface: Surface, layout: Layout, given: np.ndarray | str | None
) -> tuple[np.ndarray, Reason]:
    sets, count = shape.file.element_sets, len(shape.file.elements)
    if isinstance(given, str):
        if (elements := _named(shape, given, "element")) is None:
            raise _no_set(shape, given, "element")
        return elements, GIVEN
    if given is not None:
        return shape.indices(given, "element"), GIVEN
    if (elements := _named(shape, "blade", "element")) is not None and len(elements):
        return elements, Reason("file", "The element set BLADE.")
    names = [
        name for name in _called(sets, "|".join(_BLADE_NAMES)) if not re.search(_NOT_A_BLADE, name, re.I)
    ]
    elements = shape.indices(np.concatenate([_NOTHING, *(sets[name] for name in names)]), "element")
    if 0 < len(elements) < count:
        return elements, Reason("guess", f"The element set {' and '.join(names[:5])} is taken as the blade.")
    if layout.faces is None and not layout.whole:
        return np.arange(count), Reason("geometry", "All elements count as blade.")
    rows, kinds = shape.elements.rows, shape.elements.kinds
    if layout.faces is not None:
        face = np.concatenate(layout.faces)
        elements = regions.blade_of_sector(surface, rows, kinds, face, shape.file.fixed)
    elif (radius := regions.blade_root_radius(surface)) is not None:
        elements = regions.beyond_radius(shape.file.nodes, rows, kinds, layout.axis, radius)
    if not 0 < len(elements) < count:
        text = "No blade was found, so all elements count as disk. An element set BLADE would name one."
        return _NOTHING, Reason("geometry", text)
    root = radius_of(surface.points[rows[elements]]).min()
    text = (
        f"The {len(elements)} elements that stand out from the disk, from radius {root:.4g}, count as blade."
    )
    return elements, Reason("geometry", text)
