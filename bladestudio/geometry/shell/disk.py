"""The disk as a shell on its mid-surface."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bladestudio.core.vectors import from_cylindrical, radius_of
from bladestudio.geometry.blade.hub import Hub
from bladestudio.geometry.shell.sheet import Sheet, cell_count
from bladestudio.geometry.spacing import Density, demand, spread
from bladestudio.model.wheel import Disk

_SAME_RING = 1e-3  # of a cell's depth


class MidSurface:
    """The disk's section with the rim where the mid-surface meets the hub. Lengths in m."""

    def __init__(self, disk: Disk, hub: Hub) -> None:
        self._hub = hub
        self.radii, self.fronts, self.backs = np.array([(s.radius, s.front, s.back) for s in disk.profile]).T
        self.faces = float(self.fronts[-1]), float(self.backs[-1])
        self._middles, neck = (self.fronts + self.backs) / 2, self._neck_row()
        self._middles[neck:] = self.middle = float(self._middles[neck])
        self.radii[-1] = hub.radius(np.array(self.middle))
        self.clamp = (disk.support == "faces" and disk.clamp_radius) or self.radii[0]

    def _neck_row(self) -> int:
        """The station from which the rim only widens. The mid-surface runs straight on from there."""
        row, width = len(self.radii) - 1, self.faces[1] - self.faces[0]
        while (
            row
            and self.radii[-1] - self.radii[row - 1] <= width
            and self.fronts[row] <= self.fronts[row - 1] < self.backs[row - 1] <= self.backs[row]
        ):
            row -= 1
        return row

    def thickness(self, radii: np.ndarray) -> np.ndarray:
        """Along the axis."""
        return np.interp(radii, self.radii, self.backs - self.fronts)

    def volume(self) -> float:
        """Of the whole disk, out to the hub's surface, by Green's theorem round its section."""
        top = np.linspace(*self.faces, 201)
        z = np.concatenate([self.fronts[:-1], top, self.backs[-2::-1]])
        r = np.concatenate([self.radii[:-1], self._hub.radius(top), self.radii[-2::-1]])
        following = np.roll(r, -1)
        return float(np.pi / 3 * (np.roll(z, -1) - z) @ (r**2 + r * following + following**2))

    def depth(self, z: np.ndarray) -> np.ndarray:
        """How far the metal reaches down from the hub's surface at each z, without a gap."""
        z = np.clip(z, *self.faces)
        inside = np.minimum(z[..., None] - self.fronts, self.backs - z[..., None]) + 1e-9 * self.radii[-1]
        bottom = np.full(z.shape, self.radii[0])
        for row, (below, above) in enumerate(pairwise(self.radii)):
            out, within = inside[..., row], inside[..., row + 1]
            leaves = (out < 0) & (within >= 0)
            bottom[leaves] = below + (above - below) * out[leaves] / (out - within)[leaves]
        return self._hub.radius(z) - bottom

    def mid_surface(self, radii: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Its z and its slope dz/dr.

        A step in one face would fold it into a thin wall, where the real disk is stiff. So it is smoothed
        over the disk's thickness, by a least-squares fit that leaves a cone as it is.
        """
        from scipy.linalg import solveh_banded  # Slow to import.

        fine, step = np.linspace(self.radii[0], self.radii[-1], 201, retstep=True)
        depths = np.minimum(self.thickness(fine) / step, 100)
        middles = np.interp(fine, self.radii, self._middles) - self.middle
        bends = np.diff(np.eye(len(fine)), 2, axis=0) * depths[1:-1, None] / 4
        normal = (bends.T @ bends + np.diag(depths**-2))[:-1, :-1]
        bands = [np.pad(np.diagonal(normal, offset), (offset, 0)) for offset in (2, 1, 0)]
        z = self.middle + np.append(solveh_banded(bands, (middles / depths**2)[:-1]), 0)
        return np.interp(radii, fine, z), np.interp(radii, fine, np.gradient(z, step))


@dataclass(frozen=True)
class Web:
    """A fan of radial lines from the points `rim` (a, 3), low cyclic face first, at their `angles` (a,).

    `first` is the depth in m of a draft cell at the rim.
    """

    profile: MidSurface
    rim: np.ndarray
    angles: np.ndarray
    first: float
    density: Density

    @property
    def share(self) -> float:
        """Of the whole wheel."""
        return float(np.ptp(self.angles)) / (2 * np.pi)

    def sheet(self, stations: Sequence[float] = (), step: float | None = None, neck: float = np.inf) -> Sheet:
        """The lattice from the high cyclic face to the low one, and from bore to rim: its normal is +Z.

        It has rings at the `stations`, and is no thicker than `neck` beyond the radius `step`.
        """
        radii = self._rings([*stations, *([] if step is None else [step])])
        # The ring at the step is there twice, once for each thickness.
        ring = len(radii) - 1 if step is None else int(np.abs(radii - step).argmin())
        radii = np.insert(radii, ring, radii[ring])
        z, slopes = self.profile.mid_surface(radii)
        thickness = self.profile.thickness(radii) / np.hypot(1, slopes)
        thickness[ring + 1 :] = np.minimum(thickness[ring + 1 :], neck)
        points = from_cylindrical(radii, self.angles[::-1, None], z)
        points[:, radii == radii[-1]] = self.rim[::-1, None]
        return Sheet(points, np.tile(thickness, (len(points), 1)))

    def clamped(self, sheet: Sheet) -> np.ndarray:
        """The points (c, 3) that the support holds."""
        radii = radius_of(sheet.points[0])
        last = radii[np.abs(radii - self.profile.clamp).argmin()]
        return sheet.points[:, radii <= last].reshape(-1, 3)

    def _rings(self, more: list[float]) -> np.ndarray:
        stations, clamp = self.profile.radii, self.profile.clamp
        rim, largest = stations[-1], np.ptp(stations) / 12
        for radius in (clamp, *more):
            if np.abs(stations - radius).min() > _SAME_RING * self.first:
                stations = np.union1d(stations, [radius])
        rings = [stations[:1]]
        for inner, outer in pairwise(stations):
            radii = np.linspace(inner, outer, 65)
            sizes = np.minimum(self.first + 0.3 * (rim - radii), largest / 2 + 0.3 * np.abs(radii - clamp))
            running = demand(radii, np.minimum(np.minimum(sizes, largest), 0.2 * radii))
            rings += [
                spread(radii, running, cell_count(running[-1], self.density))[2:-2:2],
                np.array([outer]),
            ]
        return np.concatenate(rings)
