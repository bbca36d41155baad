"""A wheel with other thicknesses, chords or stagger, whether its blade is a table or imported."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Polynomial

from bladestudio.core.vectors import angle_of, from_cylindrical, radius_of
from bladestudio.geometry.blade.hub import hub_of
from bladestudio.geometry.blade.outline import distinct, smooth_side
from bladestudio.geometry.blade.sections import Blade
from bladestudio.geometry.curves import along, arc_lengths
from bladestudio.model.wheel import Disk, ImportedBlade, Section, SectionBlade, SectionCurves, Wheel

_FRACTIONS = (1 - np.cos(np.linspace(0, np.pi, 201))) / 2


@dataclass(frozen=True)
class Reshaping:
    """Factors on the thickness at root, middle and tip, and on the chord at root and tip; linear between.

    The middle is the inner section nearest to mid-span. `disk` is a factor on the disk below its rim.
    """

    thickness: tuple[float, float, float] = (1.0, 1.0, 1.0)
    chord: tuple[float, float] = (1.0, 1.0)
    stagger_deg: float = 0.0
    disk: float = 1.0


def reshaped(wheel: Wheel, reshaping: Reshaping) -> Wheel:
    """Raises `InputError` if a value leaves its range. Whether the wheel can be built is for the mesher."""
    blade, disk = _blade(wheel.blade, reshaping), wheel.disk
    if disk:
        moves = _face_moves(wheel.blade, blade, disk, reshaping)
        disk = _disk(disk, reshaping.disk, moves)
    return wheel.replace(blade=blade, disk=disk)


def _blade(blade: Blade, reshaping: Reshaping) -> Blade:
    if replace(reshaping, disk=1.0) == Reshaping():
        return blade
    sections: list[Section | SectionCurves] = [*blade.sections]
    if len(sections) == 2 and len(set(reshaping.thickness)) > 1:
        sections.insert(1, _halfway(blade))
    radii = np.array([_radius(section) for section in sections])
    spans = (radii - radii[0]) / (radii[-1] - radii[0])
    middle = min(spans[1:-1], key=lambda span: abs(span - 0.5), default=0.5)
    thicknesses = np.interp(spans, (0, middle, 1), reshaping.thickness).tolist()
    chords = np.interp(spans, (0, 1), reshaping.chord).tolist()
    return blade.replace(
        sections=[
            _section(section, thickness, chord, reshaping.stagger_deg)
            for section, thickness, chord in zip(sections, thicknesses, chords, strict=True)
        ]
    )


def _dense(section: SectionCurves) -> np.ndarray:
    """Both sides (2, p, 3) at the same fractions of their lengths."""
    return np.array(
        [along(smooth_side(distinct(s)), _FRACTIONS) for s in (section.suction, section.pressure)]
    )


def _radius(section: Section | SectionCurves) -> float:
    return section.radius if isinstance(section, Section) else float(radius_of(_dense(section)).mean())


def _halfway(blade: Blade) -> Section | SectionCurves:
    """The section through which the straight loft between two already runs."""
    if isinstance(blade, ImportedBlade):
        suction, pressure = np.mean([_dense(section) for section in blade.sections], axis=0)
        return SectionCurves(suction=suction, pressure=pressure)
    root, tip = blade.sections
    return Section.checked({name: (value + getattr(tip, name)) / 2 for name, value in root})


def _section(
    section: Section | SectionCurves, thickness: float, chord: float, stagger_deg: float
) -> Section | SectionCurves:
    if isinstance(section, Section):
        return section.replace(
            thickness=section.thickness * thickness,
            chord=section.chord * chord,
            stagger_deg=section.stagger_deg + stagger_deg,
        )
    sides = distinct(section.suction), distinct(section.pressure)
    surface = _Surface(dense := _dense(section))
    # A point of the plane is axial + i × tangential, so a positive turn leads from +Z towards +Y.
    centre, turn = _centroid(surface.flattened(dense)), chord * np.exp(1j * np.radians(stagger_deg))
    moved = []
    for side, other in (sides, sides[::-1]):
        lengths, points = arc_lengths(side), surface.flattened(side)
        opposite = surface.flattened(along(smooth_side(other), lengths / lengths[-1]))
        points = points + (thickness / chord - 1) * (points - opposite) / 2
        moved.append(surface.moved(side, centre + turn * (points - centre)))
    return SectionCurves(suction=moved[0], pressure=moved[1])


def _centroid(sides: np.ndarray) -> complex:
    """Of the area between two sides (2, p) in the complex plane."""
    loop = np.concatenate([sides[0], sides[1, ::-1]])
    ahead = np.roll(loop, -1)
    areas = (loop.conj() * ahead).imag
    return complex((loop + ahead) @ areas / (3 * areas.sum()))


class _Surface:
    """The plane or the surface of revolution on which an imported section lies, whichever fits it better."""

    def __init__(self, dense: np.ndarray) -> None:
        points = dense.reshape(-1, 3)
        offsets, radii = points - points.mean(axis=0), radius_of(points)
        self._tilt = np.linalg.lstsq(offsets[:, 1:], offsets[:, 0])[0]
        self._line, self._radius = Polynomial.fit(points[:, 2], radii, 2), radii.mean()
        off_plane = np.abs(offsets[:, 1:] @ self._tilt - offsets[:, 0]).max()
        self._plane = off_plane <= np.abs(self._line(points[:, 2]) - radii).max()
        slope = self._tilt[1] if self._plane else self._line.deriv()(points[:, 2].mean())
        self._stretch = np.hypot(1, slope)

    def flattened(self, points: np.ndarray) -> np.ndarray:
        across = points[..., 1] if self._plane else self._radius * angle_of(points)
        return np.asarray(self._stretch * points[..., 2] + 1j * across)

    def moved(self, points: np.ndarray, places: np.ndarray) -> np.ndarray:
        """The `points` (p, 3) at these flattened places, as far off the surface as they were."""
        across, z = places.imag, places.real / self._stretch
        if self._plane:
            steps = np.column_stack([across, z]) - points[:, 1:]
            return np.column_stack([points[:, 0] + steps @ self._tilt, across, z])
        radii, angles = radius_of(points) + self._line(z) - self._line(points[:, 2]), across / self._radius
        return from_cylindrical(radii, angles, z)


def _face_moves(old: Blade, new: Blade, disk: Disk, reshaping: Reshaping) -> np.ndarray:
    """How far the rim's front and back face move, so that they keep their distance from the root.

    They follow the root's thickness only where it reaches them.
    """

    def ends(blade: SectionBlade | ImportedBlade) -> np.ndarray:
        hub = hub_of(blade)
        return np.array([hub.front, hub.back])

    before, rim = ends(old), disk.profile[-1]
    reached = np.abs(before - (rim.front, rim.back)) <= 4 * hub_of(old).slack
    seat = Reshaping(chord=(reshaping.chord[0],) * 2, stagger_deg=reshaping.stagger_deg)
    moves = np.where(reached, ends(new) if reached.any() else before, ends(_blade(old, seat))) - before
    return np.asarray(moves.round(12))


def _disk(disk: Disk, factor: float, moves: np.ndarray) -> Disk:
    """The rim is the last row and those just below it that are as wide, but never the bore's."""
    rows, last = list(disk.profile), disk.profile[-1]
    rim = len(rows) - 1
    while rim > 1 and (rows[rim - 1].front, rows[rim - 1].back) == (last.front, last.back):
        rim -= 1
    for index, row in enumerate(rows):
        growth = (factor - 1) * (row.back - row.front) / 2
        front, back = moves.tolist() if index >= rim else (-growth, growth)
        rows[index] = row.replace(front=row.front + front, back=row.back + back)
    return disk.replace(profile=rows)
