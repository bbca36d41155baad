"""The sections of a deck: each element's material, its axes, and the thickness of shells."""

from dataclasses import dataclass

import numpy as np

from bladestudio.formats.meshes.abaqus.materials import read_definitions, read_material
from bladestudio.formats.meshes.abaqus.mesh import DeckMesh
from bladestudio.formats.meshes.abaqus.numbers import real, reals
from bladestudio.formats.meshes.abaqus.orientations import material_axes
from bladestudio.formats.meshes.abaqus.scanner import Card
from bladestudio.formats.meshes.mesh_file import FileMaterial
from bladestudio.formats.meshes.toolkit.draft import union
from bladestudio.formats.meshes.toolkit.source import shown

Section = tuple[Card, np.ndarray]
"""A section's card and its elements."""


@dataclass(frozen=True)
class Assignment:
    """The materials in use; index (e,) and axes (e, 3, 3) as in `MeshFile`."""

    materials: tuple[FileMaterial, ...]
    index: np.ndarray | None
    axes: np.ndarray | None


def read_sections(cards: list[Card], mesh: DeckMesh) -> list[Section]:
    """The sections that have elements. A bare mesh has none."""
    sections: list[Section] = []
    content = np.full(len(mesh.kinds), -1)
    contents: dict[tuple[str, ...], int] = {}
    for card in cards:
        if card.keyword not in ("SOLIDSECTION", "SHELLSECTION", "SHELLGENERALSECTION"):
            continue
        if not len(elements := mesh.elements.named(card, None, card.required("ELSET"))):
            continue
        if len(unfit := elements[mesh.is_shell[elements] == (card.keyword == "SOLIDSECTION")]):
            raise card.error(
                f"element {mesh.elements.numbers[unfit[0]]} cannot have a {card.title}. Change it."
            )
        key = (card.option("MATERIAL"), card.option("ORIENTATION"), card.text.strip(", \n"))
        number = contents.setdefault(key, len(contents))
        if len(twice := elements[(content[elements] >= 0) & (content[elements] != number)]):
            raise card.error(
                f"element {mesh.elements.numbers[twice[0]]} already has another material or thickness. "
                "Give each element one section."
            )
        content[elements] = number
        sections.append((card, elements))
    heads = [card for card, _ in sections] or [card for card in cards if card.keyword == "MATERIAL"]
    if heads and content.min() < 0:
        heads[-1].miss(
            f"{(content < 0).sum()} elements, such as {mesh.elements.numbers[content.argmin()]}, have no "
            "section and so no material. If the file was cut short, export it again",
        )
    return sections


def assign_materials(
    cards: list[Card], sections: list[Section], mesh: DeckMesh, temperatures: np.ndarray
) -> Assignment:
    definitions = read_definitions(cards)
    users: dict[str, list[Section]] = {}
    for card, elements in sections:
        if "COMPOSITE" in card.parameters or (card.keyword != "SOLIDSECTION" and not card.option("MATERIAL")):
            card.miss("this section has no single material, so its elements are given none")
        elif (name := card.required("MATERIAL")) in definitions:
            users.setdefault(name, []).append((card, elements))
        else:
            raise card.error(f"there is no material {shown(name)}. Define it or correct the name.")
    materials: list[FileMaterial] = []
    index, directional, turns = np.full(len(mesh.kinds), -1), [], []
    for name, own in users.items():
        elements = union([members for _, members in own])
        if found := read_material(definitions[name], temperatures[mesh.connectivity[elements]]):
            material, turn = found
            index[elements] = len(materials)
            turns.append(turn)
            materials.append(material)
            directional += own if material.symmetry != "isotropic" else []
    axes = _axes(cards, directional, mesh) @ np.array(turns)[index] if directional else None
    return Assignment(tuple(materials), index if materials else None, axes)


def _axes(cards: list[Card], sections: list[Section], mesh: DeckMesh) -> np.ndarray:
    known = {card.qualified(card.required("NAME")): card for card in cards if card.keyword == "ORIENTATION"}
    axes = np.tile(np.eye(3), (len(mesh.kinds), 1, 1))
    for card, elements in sections:
        name = card.resolved(wanted := card.option("ORIENTATION"), known)
        if wanted and name is None:
            raise card.error(f"there is no orientation {shown(wanted)}. Define it or correct the name.")
        axes[elements] = material_axes(card, known[name] if name else None, mesh, elements)
    return axes


def read_thickness(cards: list[Card], sections: list[Section], mesh: DeckMesh) -> np.ndarray | None:
    """(e, w), at the nodes of shells and zero for solids."""
    if not mesh.is_shell.any():
        return None
    tables = [card for card in cards if card.keyword == "NODALTHICKNESS"]
    nodal = np.zeros(len(mesh.coordinates))
    for card in tables:
        for row, (name, *values) in card.rows():
            nodal[mesh.nodes.named(card, row, name)] = reals(card, row, values, 1)[0]
    if tables and not any("NODALTHICKNESS" in card.parameters for card, _ in sections):
        tables[0].note("no *SHELL SECTION has the parameter NODAL THICKNESS, so this is unused")
    thickness = np.zeros(mesh.connectivity.shape)
    for card, elements in sections:
        if card.keyword == "SOLIDSECTION":
            continue
        offset = card.option("OFFSET")
        if offset in ("SPOS", "SNEG") or real(card, None, offset):
            card.miss("a shell's OFFSET is not supported; the nodes are taken as mid-surface")
        varying = "NODALTHICKNESS" in card.parameters
        thickness[elements] = nodal[mesh.connectivity[elements]] if varying else _uniform(card)
        _check_thickness(card, mesh, elements, thickness)
    first = next(card for card in cards if card.keyword == "ELEMENT" and card.option("TYPE").startswith("S"))
    _check_thickness(first, mesh, np.flatnonzero(mesh.is_shell), thickness)
    return thickness


def _uniform(card: Card) -> float:
    if card.keyword == "SHELLGENERALSECTION" and not {"MATERIAL", "COMPOSITE"} & card.parameters.keys():
        raise card.error("a shell given by its stiffness has no thickness. Use a *SHELL SECTION.")
    rows = list(card.rows())
    if rows and len(fields := rows[0][1]) > 1 and fields[0].isdigit() and not fields[0].strip("0"):
        raise card.error("the thickness reads as zero. Use a decimal point.", rows[0][0])
    layers = rows if "COMPOSITE" in card.parameters else rows[:1]
    return sum(real(card, row, fields[0]) for row, fields in layers)


def _check_thickness(card: Card, mesh: DeckMesh, elements: np.ndarray, thickness: np.ndarray) -> None:
    if len(thin := elements[thickness[elements].min(axis=1) <= 0]):
        raise card.error(
            f"the shell {mesh.elements.numbers[thin[0]]} has no thickness. "
            "Give it one above zero, in a *SHELL SECTION or as *NODAL THICKNESS of all its nodes."
        )
