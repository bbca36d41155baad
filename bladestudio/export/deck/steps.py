"""The steps of a deck."""

import math
from collections.abc import Iterator

from bladestudio.export.deck.supports import DeckSupports
from bladestudio.export.deck.text import real
from bladestudio.model.settings import SweepSettings

_Holds = list[tuple[int, int]]
"""Nodes and directions."""

_HELD_ON_AXIS = ((0, 1), (2,), (0, 1, 2))
"""With no nodal diameter, with one, and with more."""


def step_cards(
    supports: DeckSupports, sweep: SweepSettings, speed_rpm: float, modes: int, loads: list[str]
) -> Iterator[str]:
    """A static step if there is a spin or other `loads`, then the frequency steps, and the Coriolis
    step if asked.
    """
    previous: _Holds = []
    static = bool(speed_rpm or loads)
    if static:
        yield "*STEP, NLGEOM" if sweep.prestress == "large" else "*STEP"
        previous = supports.steadying() + _on_axis(supports, 0)
        yield from ("*STATIC", *_changed(supports, [], previous), "*DLOAD")
        yield f"EALL, CENTRIF, {real((speed_rpm * math.pi / 30) ** 2)}, 0., 0., 0., 0., 0., 1."
        yield from (*loads, "*NODE FILE", "U", "*EL FILE", "S", "*END STEP")
    coriolis = bool(speed_rpm) and sweep.coriolis
    # With cyclic symmetry CalculiX finds each mode twice, whatever the nodal diameter. The Coriolis step
    # combines the modes of the step before it, so it needs more of them than are wanted.
    count = str(modes * (2 if supports.cyclic else 3 if coriolis else 1))
    for first, last in _diameters(supports):
        holds = _on_axis(supports, first)
        yield "*STEP, PERTURBATION" if static else "*STEP"
        yield from ("*FREQUENCY, STORAGE=YES" if coriolis else "*FREQUENCY", count)
        if supports.cyclic:
            yield f"*SELECT CYCLIC SYMMETRY MODES, NMIN={first}, NMAX={last}"
        yield from (*_changed(supports, previous, holds), "*END STEP")
        previous = holds
    if coriolis:
        yield from ("*STEP, PERTURBATION", "*COMPLEX FREQUENCY, CORIOLIS", count, "*END STEP")


def _diameters(supports: DeckSupports) -> list[tuple[int, int]]:
    """The first and last nodal diameter of each frequency step."""
    most = supports.mesh.sectors // 2
    return [(0, 0), (1, 1)] + ([(2, most)] if most > 1 else []) if _on_axis(supports, 2) else [(0, most)]


def _on_axis(supports: DeckSupports, diameters: int) -> _Holds:
    """What symmetry holds on the axis, beyond the supports.

    CalculiX can do this itself, but not for nodes that coincide or have a support.
    """
    directions = _HELD_ON_AXIS[min(diameters, 2)] if supports.cyclic else ()
    return [(node, i) for node in supports.axis.tolist() for i in directions if not supports.held[node, i]]


def _changed(supports: DeckSupports, previous: _Holds, holds: _Holds) -> list[str]:
    lines = [f"{node + 1}, {direction + 1}, {direction + 1}" for node, direction in holds]
    if previous:
        return ["*BOUNDARY, OP=NEW", *supports.boundary_lines(), *lines]
    return ["*BOUNDARY", *lines] if lines else []
