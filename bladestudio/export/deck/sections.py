"""The materials, orientations and sections of a deck."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from bladestudio.analysis.structure.results import Solid
from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.export.deck.loads import DeckLoads, elastic_cards
from bladestudio.export.deck.text import alike, named_set, real, reals
from bladestudio.formats.meshes.abaqus.orientations import on_shells
from bladestudio.formats.meshes.abaqus.orthotropy import DECK_ORDER, in_axes, principal_axes
from bladestudio.model.material import Part
from bladestudio.model.mesh import SectorMesh

_Material = tuple[str, ...]
"""Its cards, without the name."""


def section_cards(solid: Solid, parts: Sequence[Part], index: np.ndarray, loads: DeckLoads) -> Iterator[str]:
    """`index` (e,) points into `parts`, from which the constants of `solid` were made."""
    mesh = solid.mesh
    shells = np.array([kind.is_shell for kind in Kind])[mesh.element_kinds]
    materials, which, axes = _materials(solid, parts, index, shells, loads)
    uniform, nodal = _thicknesses(mesh, shells)
    if len(varying := np.flatnonzero(nodal)):
        yield "*NODAL THICKNESS"
        yield from (f"{node + 1}, {real(nodal[node])}" for node in varying)
    for number, cards in enumerate(materials, 1):
        yield from (f"*MATERIAL, NAME=MATERIAL{number}", *cards)
    directions = axes.reshape(-1, 9).round(12) + 0.0
    for number, members in enumerate(alike(np.column_stack([which, shells, uniform, directions])), 1):
        first = members[0]
        section = f"ELSET=SECTION{number}, MATERIAL=MATERIAL{which[first] + 1}"
        yield from named_set("ELSET", f"SECTION{number}", members)
        if axes[first].any():
            yield from (f"*ORIENTATION, NAME=AXES{number}", *reals(axes[first].T[:2].ravel()))
            section += f", ORIENTATION=AXES{number}"
        if not shells[first]:
            yield f"*SOLID SECTION, {section}"
        elif uniform[first]:
            yield from (f"*SHELL SECTION, {section}", real(uniform[first]))
        else:
            yield from (f"*SHELL SECTION, {section}, NODAL THICKNESS", real(nodal.max()))


def _materials(
    solid: Solid, parts: Sequence[Part], index: np.ndarray, shells: np.ndarray, loads: DeckLoads
) -> tuple[list[_Material], np.ndarray, np.ndarray]:
    """The distinct materials, each element's among them, and its axes (e, 3, 3): zero if it needs none."""
    known: dict[_Material, int] = {}
    which, axes = np.zeros(len(index), int), np.zeros((len(index), 3, 3))
    for members in alike(index):
        part = parts[index[members[0]]]
        density, tilted = ("*DENSITY", real(part.material.density)), members[:0]
        if solid.elasticity is not None and part.material.symmetry != "isotropic":
            axes[members] = _own_axes(solid.elasticity[members], part)
            # A deck lays the axes of a shell's material into its plane. Where they are not there
            # already, the whole stiffness is given in axes that are.
            if len(sheets := members[shells[members]]):
                laid = on_shells(axes[sheets], 2, solid.mesh.nodes[solid.mesh.elements[sheets]])
                upright = np.cross(laid[:, :, 2], axes[sheets, :, 2])
                axes[sheets], tilted = laid, sheets[np.abs(upright).max(axis=1) > 1e-9]
            if len(tilted) and loads.field:
                raise InputError(
                    "A deck cannot hold a temperature field on shells whose crystal is tilted out of their "
                    "plane. Export the solid model, or remove the field."
                )
            for element, stiffness in zip(
                tilted, in_axes(solid.elasticity[tilted], axes[tilted]), strict=True
            ):
                terms = stiffness[np.ix_(DECK_ORDER, DECK_ORDER)][np.tril_indices(6)].round()
                cards = ("*ELASTIC, TYPE=ANISO", *reals(terms + 0.0), *density)
                which[element] = known.setdefault(cards, len(known))
        if len(plain := np.setdiff1d(members, tilted)):
            which[plain] = known.setdefault((*_elastic(part, loads), *density), len(known))
    return list(known), which, axes


def _elastic(part: Part, loads: DeckLoads) -> _Material:
    if loads.field:
        return loads.material_cards(part.material)
    return elastic_cards(part.material, [part.temperature_c], listed=False)


def _own_axes(elasticity: np.ndarray, part: Part) -> np.ndarray:
    """The axes (e, 3, 3) in which each stiffness has the part's constants."""
    own, found = np.linalg.inv(part.material.compliance(part.temperature_c)), principal_axes(elasticity)
    options = [found[:, :, order] for order in permutations(range(3))]
    # A square crystal is just as symmetric half way between two of its axes.
    half = np.array([[1, -1, 0], [1, 1, 0], [0, 0, 2**0.5]]) / 2**0.5
    options += [
        (axes @ half)[:, :, order] for axes in options[::2] + options[1:2] for order in permutations(range(3))
    ]
    misfits = np.array([np.abs(in_axes(elasticity, axes) - own).max(axis=(1, 2)) for axes in options])
    # Among equals, take the axes with 3 nearest to Z, where the normal of a disk's shells points.
    misfits = np.maximum(misfits / own.max(), 1e-10) - 1e-11 * np.abs(np.array(options)[:, :, 2, 2])
    axes = np.array(options)[misfits.argmin(axis=0), np.arange(len(found))]
    axes[:, :, 2] = np.cross(axes[:, :, 0], axes[:, :, 1])
    return axes


def _thicknesses(mesh: SectorMesh, shells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each shell's one thickness (e,), or zero if it takes those of its nodes (n,).

    A node has a single thickness. Where two tapered shells disagree on it, the blade's comes first and
    the other is given its mean.
    """
    uniform, nodal = np.zeros(len(shells)), np.zeros(len(mesh.nodes))
    if mesh.thickness is None:
        return uniform, nodal
    kinds = mesh.element_kinds
    for element in sorted(np.flatnonzero(shells), key=lambda element: not mesh.region("blade")[element]):
        count = Kind(kinds[element]).node_count
        nodes, own = mesh.elements[element, :count], mesh.thickness[element, :count]
        if not np.ptp(own):
            uniform[element] = own[0]
        elif ((nodal[nodes] > 0) & (np.abs(nodal[nodes] - own) > 1e-9 * own)).any():
            uniform[element] = own.mean()
        else:
            nodal[nodes] = own
    return uniform, nodal
