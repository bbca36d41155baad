"""PSOLID and PSHELL, and the materials that they name."""

from typing import Any

import numpy as np

from bladestudio.core.elements import Kind, filled
from bladestudio.formats.meshes.mesh_file import FileMaterial
from bladestudio.formats.meshes.nastran.cards import Bulk, BulkCard
from bladestudio.formats.meshes.nastran.grids import Grids
from bladestudio.formats.meshes.toolkit.draft import Draft, grouped
from bladestudio.formats.meshes.toolkit.elastic import simplest_material
from bladestudio.formats.meshes.toolkit.frames import centres


def _by_number(bulk: Bulk, *names: str) -> dict[int, BulkCard]:
    cards: dict[int, BulkCard] = {}
    for card in bulk.take(*names):
        first = cards.setdefault(card.integer(0), card)
        if (first.name, first.fields) != (card.name, card.fields):
            raise card.error(
                f"{card.integer(0)} is already defined ({card.source.place(first.line)}). Renumber one."
            )
    return cards


class Properties:
    def __init__(self, bulk: Bulk) -> None:
        self.cards = _by_number(bulk, "PSOLID", "PSHELL")
        self._materials = _by_number(bulk, "MAT1", "MAT9")
        self._mass_factor = 1.0
        for card in bulk.take("PARAM"):
            if card.text(0) == "WTMASS":
                self._mass_factor = card.real(1, 1.0)
            elif card.text(0) == "INREL" and card.real(1):
                card.skip("INREL")

    def apply(self, draft: Draft, grids: Grids, corners: np.ndarray) -> dict[str, Any]:
        """Fields of `MeshFile`. `corners` is the table of `elements.shells`."""
        count, is_shell = len(draft.rows), draft.is_shell
        index, nominal, axes = np.full(count, -1), np.full(count, np.nan), None
        found: dict[int, tuple[int, FileMaterial | None]] = {}
        materials: list[FileMaterial] = []
        for number, chosen in grouped(draft.tags[:, 0]):
            if (card := self.cards.get(number)) is None:
                continue
            if (misfit := is_shell[chosen] != (card.name == "PSHELL")).any():
                raise draft.source.error(
                    draft.lines[chosen[misfit][0]],
                    f"this element cannot use {card.name} {number}. Correct it.",
                )
            if card.name == "PSHELL":
                nominal[chosen] = _shell_thickness(card)
            else:
                _solid_options(card, draft, chosen)
            if (key := card.integer(1, 0)) not in found:
                found[key] = (len(materials), material := self._material(key))
                materials += [material] if material else []
            position, material = found[key]
            index[chosen] = position if material else -1
            if material and material.symmetry != "isotropic":
                axes = np.tile(np.eye(3), (count, 1, 1)) if axes is None else axes
                axes[chosen] = _material_axes(card, draft, grids, chosen)
        return {
            "thickness": _thickness(draft, nominal, corners),
            "materials": tuple(materials),
            "material_index": index if materials else None,
            "material_axes": axes,
        }

    def _material(self, number: int) -> FileMaterial | None:
        if (card := self._materials.get(number)) is None:
            return None
        name, place = f"Material {number}", card.source.place(card.line)
        density = card.real(4 if card.name == "MAT1" else 22) * self._mass_factor or None
        if (values := _isotropic(card) if card.name == "MAT1" else _orthotropic(card)) is None:
            return None
        return simplest_material(name, place, density, [None], {k: np.array([v]) for k, v in values.items()})


def _isotropic(card: BulkCard) -> dict[str, float]:
    """E and ν. One of E, G and NU that is blank follows from the other two."""
    young, shear, poisson = card.reals(1, 4).tolist()
    if not card.text(1) and card.text(3):
        young = 2 * shear * (1 + poisson)
    if young <= 0 or not (card.text(3) or shear > 1e-30):
        raise card.error(f"{card.text(0)} needs two of E, G and NU for a solid or a shell. Add one.")
    if not card.text(3):
        poisson = young / (2 * shear) - 1
    elif shear and abs(2 * shear * (1 + poisson) / young - 1) > 0.01:
        card.skip(f"{card.text(0)}: its G, which does not fit its E and NU")
    return {"young": young, "poisson": poisson}


def _orthotropic(card: BulkCard) -> dict[str, float] | None:
    stiffness = np.zeros((6, 6))
    stiffness[np.triu_indices(6)] = card.reals(1, 22)
    stiffness += np.triu(stiffness, 1).T
    if np.linalg.eigvalsh(stiffness)[0] <= max(1e-12 * np.abs(stiffness).max(), 1e-30):
        raise card.error(f"{card.text(0)} is not positive definite. Check the order of its 21 constants.")
    if np.abs(np.triu(stiffness, 1)[:, 3:]).max() > 1e-6 * stiffness.max():
        card.skip(f"{card.text(0)}, which is not orthotropic in its own axes")
        return None
    compliance = np.linalg.inv(stiffness)
    names = ("young", "young_2", "young_3", "shear_12", "shear_23", "shear_13")
    ratios = {"poisson": (0, 1), "poisson_13": (0, 2), "poisson_23": (1, 2)}
    moduli = dict(zip(names, 1 / np.diag(compliance), strict=True))
    return moduli | {name: -compliance[i, j] / compliance[i, i] for name, (i, j) in ratios.items()}


def _solid_options(card: BulkCard, draft: Draft, chosen: np.ndarray) -> None:
    if card.text(3) in ("2", "TWO"):
        draft.kinds[chosen[draft.kinds[chosen] == Kind.BRICK20]] = Kind.BRICK20_REDUCED
    if card.text(6) not in ("", "SMECH"):
        card.skip("of a fluid, which is read as a solid")


def _shell_thickness(card: BulkCard) -> float:
    membrane = card.integer(1, 0)
    if (
        card.integer(3, 0) != membrane
        or card.integer(5, membrane) not in (0, membrane)
        or card.integer(10, 0)
    ):
        card.skip("without bending, or with several materials (MID1 is used for all)")
    if card.real(4, 1) != 1 or card.real(7):
        card.skip("with a bending ratio or a non-structural mass")
    return card.real(2, np.nan)


def _material_axes(card: BulkCard, draft: Draft, grids: Grids, chosen: np.ndarray) -> np.ndarray:
    if card.name == "PSHELL" or card.integer(2, 0) < 0:
        card.skip("with material axes that follow the elements (the basic axes are used)")
        return np.eye(3)
    return grids.frame(card.integer(2, 0), card.line).directions(centres(draft, chosen))


def _thickness(draft: Draft, nominal: np.ndarray, corners: np.ndarray) -> np.ndarray | None:
    shells = np.flatnonzero(draft.is_shell)
    table, nominal = corners[draft.tags[shells, 1]], nominal[shells, None]
    values = np.where(np.isnan(table[:, 1:]), nominal, table[:, 1:] * np.where(table[:, :1] == 1, nominal, 1))
    triangles = draft.kinds[shells] == Kind.SHELL3
    values[triangles, 3] = values[triangles, 0]
    if np.isnan(values).all():
        return None
    if (lacking := ~(values > 0).all(axis=1)).any():
        raise draft.source.error(
            draft.lines[shells[lacking][0]], "this shell has no thickness. Give it a PSHELL with one."
        )
    thickness = np.zeros(draft.rows.shape)
    thickness[shells] = filled(values, 20)[:, : draft.rows.shape[1]]
    return thickness
