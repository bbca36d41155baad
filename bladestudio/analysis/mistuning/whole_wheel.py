"""The mistuned wheel by finite elements, without reduction.

A pattern that repeats is solved as a sector of several blades (Do Manh Tung, 4.4); any other as one solid.
"""

import numpy as np

from bladestudio.analysis.mistuning.case import require_blades
from bladestudio.analysis.mistuning.reshape import reshaped, weighted_sector
from bladestudio.analysis.mistuning.watch import tip_of
from bladestudio.analysis.modes.frequencies import signed_pencils
from bladestudio.analysis.modes.shapes import hertz
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import boundary_of
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, Ticker, silent
from bladestudio.core.vectors import rotation
from bladestudio.fem.elements.tensors import turned_elasticity
from bladestudio.fem.solvers.memory import require_for_elements
from bladestudio.fem.solvers.prestress import speed_sq_of
from bladestudio.fem.solvers.sweep import solve_sweep
from bladestudio.model.blades import Blades
from bladestudio.model.settings import SweepSettings

_MOST_MODES = 300


def require_exact(solid: Solid, blades: Blades) -> None:
    require_blades(solid.mesh)
    obstacles = {
        "cyclic faces whose nodes do not match": solid.mesh.tie_nodes is not None,
        "a gas load": solid.loads.gas is not None,
        "a temperature field": solid.loads.temperature is not None,
        "deviations of single blade modes, which describe no physical blade": blades.modal.any(),
    }
    for obstacle, present in obstacles.items():
        if present:
            raise InputError(
                f"The mistuned wheel cannot be solved by finite elements with {obstacle}. Use the reduced "
                "model alone."
            )


def joined(solid: Solid, blades: Blades, copies: int) -> tuple[Solid, np.ndarray]:
    """The first `copies` sectors as one, each with its own blade, and their node numbers (copies, n)."""
    mesh, count, whole = solid.mesh, len(solid.mesh.nodes), copies == solid.mesh.sectors
    require_for_elements(copies * len(mesh.elements), mesh.elements.shape[1] * (1 + mesh.has_shells))
    sizes = list(zip(blades.thickness[:copies], blades.length[:copies], strict=True))
    shapes = {size: reshaped(mesh, *size) for size in set(sizes)}
    turns, (kept, numbers) = rotation(2 * np.pi * np.arange(copies) / mesh.sectors), mesh.copy_numbers(copies)
    supports = boundary_of(mesh).shared_supports()
    fixed, none = np.tile(supports.fixed.reshape(-1, count, 3), (1, copies, 1))[:, kept], np.zeros(0, int)
    skew = (fixed.sum(axis=2) % 3).sum(axis=0).reshape(-1, 1, 1) > 0
    wheel = mesh.of_elements(
        np.tile(np.arange(len(mesh.elements)), copies),
        nodes=np.vstack([shapes[size].nodes @ turn.T for size, turn in zip(sizes, turns, strict=True)])[kept],
        elements=numbers[:, mesh.elements].reshape(-1, mesh.elements.shape[1]),
        thickness=None if mesh.thickness is None else np.vstack([shapes[size].thickness for size in sizes]),  # type: ignore[misc]
        fixed=fixed[0],
        fixed_rotation=fixed[1] if mesh.has_shells else None,
        node_axes=np.where(skew, (turns[:, None] @ supports.axes[:count]).reshape(-1, 3, 3)[kept], np.eye(3)),
        low_face=none if whole else numbers[0, mesh.low_face],
        high_face=none if whole else numbers[-1, mesh.high_face],
        axis_nodes=None if whole or mesh.axis_nodes is None else numbers[0, mesh.axis_nodes],
        joints=mesh.joints and mesh.joints.copied(numbers, turns),
        sectors=mesh.sectors // copies,
    )
    stiffer, denser = (
        1 + np.outer(each[:copies], mesh.region("blade")) for each in (blades.modulus, blades.density)
    )
    elasticity = solid.elasticity
    if elasticity is not None:
        elasticity = np.concatenate([turned_elasticity(elasticity, turn[None]) for turn in turns])
        elasticity *= stiffer.reshape(-1, 1, 1)
    young, poisson, density = stiffer * solid.young, np.tile(solid.poisson, copies), denser * solid.density
    return Solid(
        mesh=wheel, young=young.ravel(), poisson=poisson, density=density.ravel(), elasticity=elasticity
    ), numbers


def exact_frequencies(
    solid: Solid,
    blades: Blades,
    settings: SweepSettings,
    speed_rpm: float,
    count: int,
    progress: Progress = silent,
    copies: int | None = None,
) -> np.ndarray:
    """The wheel's lowest `count` frequencies in Hz, a double one twice.

    `copies` is the number of blades in the sector solved; by default, the fewest that repeat.
    """
    require_exact(solid, blades)
    copies = copies or blades.period
    wheel, numbers = joined(solid, blades, copies)
    tips, speed_sq, sectors = numbers[:, tip_of(solid.mesh)[0]], speed_sq_of(speed_rpm), wheel.mesh.sectors
    sector = weighted_sector(wheel, tips, blades.tip_mass[:copies], Ticker(progress))
    each = count if sectors == 1 else min(count, count // sectors + copies + 1)
    while each <= _MOST_MODES:
        sweep = solve_sweep(
            sector, [speed_sq], each, settings.prestress == "large", True, False, settings.coriolis
        )
        rows = []
        for diameter, pencil in signed_pencils(wheel.mesh, sweep).items():
            double = not settings.coriolis and 2 * (diameter or 0) % sectors != 0
            rows += [hertz(pencil.values(speed_sq)[:each])] * (1 + double)
        found = np.sort(rows, axis=None)[:count]
        if each == count or (len(found) == count and found[-1] <= np.min(rows, axis=0)[-1]):
            return found
        each = min(2 * each, count)
    raise InputError(
        f"The whole wheel would need {each} modes, past the limit of {_MOST_MODES}. "
        "Ask for fewer, or lower the band."
    )
