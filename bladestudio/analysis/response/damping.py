"""The damping of each solved mode, and the modes that flutter."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from bladestudio.analysis.modes.results import RIGID, SweepResult
from bladestudio.analysis.response.results import Flutter
from bladestudio.model.damping import Damping, damping_ratio, family_key
from bladestudio.presentation.wording import counted

_ROUNDING = 1e-12


def _wave_table(damping: Damping, key: str) -> np.ndarray:
    """Nodal diameters, rising, and aerodynamic damping ratios: (2, rows)."""
    rows = [
        (row.nodal_diameter, damping_ratio(row.aerodynamic, row.measure))
        for row in damping.by_diameter
        if family_key(row.family) == key
    ]
    return np.reshape(sorted(rows), (-1, 2)).T


def _round_the_wheel(table: np.ndarray, sectors: int) -> np.ndarray:
    """The table on signed nodal diameters. One without negative waves holds for both directions."""
    half = (sectors - 1) // 2
    waves = (table[0] + half) % sectors - half
    if waves.min() >= 0:
        waves, table = np.concatenate([waves, (half - waves) % sectors - half]), np.tile(table, 2)
    # Where two rows name one wave, the lower damping counts.
    rising = np.lexsort((table[1], waves))
    waves, first = np.unique(waves[rising], return_index=True)
    return np.array([waves, table[1, rising][first]])


def mode_damping(damping: Damping, label: str, nodal_diameter: int | None, sectors: int) -> float | None:
    """The total damping ratio of a family in a signed wave; None if nothing is stated for it.

    A model that is not cyclic takes the least value of a table by nodal diameter.
    """
    key = family_key(label)
    rows = {family_key(row.family): row for row in damping.families}
    row, table = rows.get(key, rows.get("")), _wave_table(damping, key)
    if not table.size and not (key and key in rows and rows[key].aerodynamic is not None):
        table = _wave_table(damping, "")
    if not table.size:
        if row is None or (row.material, row.structural, row.aerodynamic) == (None, None, None):
            return None
        aerodynamic = row.ratio("aerodynamic")
    elif nodal_diameter is None:
        aerodynamic = table[1].min()
    else:
        waves, ratios = _round_the_wheel(table, sectors)
        aerodynamic = np.interp(nodal_diameter, waves, ratios, period=sectors)
    total = float(aerodynamic + (row.ratio("material") + row.ratio("structural") if row else 0))
    return total if abs(total) > _ROUNDING else 0.0


def fault(ratio: float | None, label: str) -> str:
    """Why a mode has no steady amplitude; empty if it has one."""
    name = f"the {label} mode" if label else "this mode"
    if ratio is None:
        return f"No damping is stated for {name}. Add it under Damping."
    if ratio == 0:
        return f"The damping of {name} is zero, so its amplitude has no bound. State it under Damping."
    return f"Flutter: the damping of {name} is negative, so it grows without any force." if ratio < 0 else ""


def solved_waves(sweep: SweepResult) -> Iterator[tuple[int | None, dict[str, list[float]]]]:
    """Each signed nodal diameter, with the speeds at which each family is among its modes."""
    for diameter, labels in zip(sweep.nodal_diameters, sweep.labels, strict=True):
        speeds = defaultdict(list)
        for speed, names in zip(sweep.speeds_rpm.tolist(), labels, strict=True):
            for name in names:
                if name != RIGID:
                    speeds[name].append(speed)
        yield diameter, speeds
        if diameter and not sweep.coriolis and 2 * diameter != sweep.solid.mesh.sectors:
            yield -diameter, speeds


def flutter(sweep: SweepResult, damping: Damping) -> tuple[Flutter, ...]:
    """Of every solved mode in both directions, whether an order excites it or not; the worst first."""
    found = [
        Flutter(nodal_diameter=wave, label=label, damping_ratio=ratio, from_rpm=min(at), to_rpm=max(at))
        for wave, families in solved_waves(sweep)
        for label, at in families.items()
        if (ratio := mode_damping(damping, label, wave, sweep.solid.mesh.sectors) or 0) < 0
    ]
    return tuple(sorted(found, key=lambda each: each.damping_ratio))


def damping_warnings(sweep: SweepResult, damping: Damping, unstable: tuple[Flutter, ...]) -> list[str]:
    warnings, mesh = [], sweep.solid.mesh
    if unstable:
        worst = unstable[0]
        wave = "" if worst.nodal_diameter is None else f" at nodal diameter {worst.nodal_diameter}"
        warnings.append(
            f"Flutter: the total damping of {counted(len(unstable), 'mode')} is negative; "
            f"worst, {worst.label or 'a mode'}{wave}, with a damping ratio of {worst.damping_ratio:.2g}. "
            "Such a mode grows without any force, whatever the margins of the resonances."
        )
    known = {"", *(family_key(label) for _, families in solved_waves(sweep) for label in families)}
    named = dict.fromkeys([row.family for row in damping.families] + [r.family for r in damping.by_diameter])
    if unused := [family for family in named if family_key(family) not in known]:
        warnings.append(
            f"No solved mode is of the family {', '.join(unused[:8])}, so that damping is not used."
        )
    for key in dict.fromkeys(family_key(row.family) for row in damping.by_diameter) if mesh.cyclic else ():
        waves = _round_the_wheel(_wave_table(damping, key), mesh.sectors)[0]
        if np.diff(waves, append=waves[0] + mesh.sectors).max() > max(mesh.sectors / 4, 1):
            warnings.append(
                "The table of aerodynamic damping skips more than a quarter of the nodal diameters, so the "
                "damping there is a guess. Add rows."
            )
    return warnings
