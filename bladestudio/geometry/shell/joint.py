"""The sheets that stand for the rim's metal between a blade's root and the disk's mid-surface.

The strip, on the rim's surface, holds the root in that surface and against flapping. The rib continues the
root into the rim, and hands the moment of edgewise bending to the disk along a line, not at one point.
Their metal is the disk's outermost layer. Their proportions are those that best follow the solid model.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladestudio.core.vectors import length, radius_of
from bladestudio.geometry.shell.disk import MidSurface, Web
from bladestudio.geometry.shell.sheet import Sheet

_STRIP_THICKNESS = 1.2  # of the gauge
_RIB_THICKNESS = 0.8  # of the gauge
_RIB_DEPTH = 1.3  # of the strip's width
_LEAST_GAUGE = 0.1  # of the strip's width; a thinner strip would have low modes of its own
_NECK = 2.5  # of the gauge
_WIDEST_NECK = 0.6  # of the rim's width
_WIDEST_BARE_NECK = 0.8  # the same, where no rib bridges the neck


@dataclass(frozen=True)
class RootJoint:
    """surface (a, b, 3): the strip's points. spine: the line of them on which the root stands, if any.

    blade: its sheet, whose first spanwise row is the root.
    """

    profile: MidSurface
    web: Web
    surface: np.ndarray
    spine: int | None
    blade: Sheet

    def sheets(self) -> list[Sheet]:
        """The disk, the strip and any rib, which together have the real sector's volume."""
        volume = self.profile.volume() * self.web.share
        stations = [] if self.spine is None else [self.profile.radii[-1] - self._rib_depth]
        disk = self.web.sheet(stations)
        wanted = sum(sheet.volume() for sheet in self._on(disk))
        disk = self._necked(stations, disk.volume() + wanted - volume)
        joint = self._on(disk)
        wanted = sum(sheet.volume() for sheet in joint)
        # A shallow flange has less to give than is wanted. Anything beyond that is spread over the disk.
        share = np.clip((volume - disk.volume()) / wanted, min(0.5, 0.3 * volume / wanted), 1)
        rest = (volume - share * wanted) / disk.volume()
        return [
            Sheet(disk.points, rest * disk.thickness),
            *(Sheet(s.points, share * s.thickness) for s in joint),
        ]

    @cached_property
    def _gauge(self) -> float:
        """The root's thickness or, if more, that of a flat plate as stiff in flap as the cambered root."""
        points, thickness = self.blade.points[:, 0], self.blade.thickness[:, 0]
        widths = np.convolve(length(np.diff(points, axis=0)), [0.5, 0.5])
        areas = widths * thickness
        spread = np.cov(points[:, 1:].T, aweights=areas, bias=True)
        inertia = areas.sum() * np.linalg.eigvalsh(spread)[0] + areas @ thickness**2 / 12
        flat = np.cbrt(12 * inertia / widths.sum())
        return float(max(thickness.max(), flat, _LEAST_GAUGE * np.ptp(self.surface[..., 2])))

    @property
    def _rib_depth(self) -> float:
        return float(min(_RIB_DEPTH * np.ptp(self.surface[..., 2]), np.ptp(self.profile.radii) / 2))

    def _on(self, disk: Sheet) -> list[Sheet]:
        wanted = _STRIP_THICKNESS * self._gauge
        strip = Sheet(self.surface, np.clip(self.profile.depth(self.surface[..., 2]), 0.1 * wanted, wanted))
        if self.spine is None:
            return [strip]
        return [strip, self._rib(self.surface[self.spine], disk.points[-1 - self.spine, ::-1])]

    def _rib(self, top: np.ndarray, radial: np.ndarray) -> Sheet:
        """Under the strip's line `top` (b, 3), and through the disk's line `radial` (k, 3), rim first."""
        z, middle, below = top[:, 2], self.profile.middle, radius_of(radial[0]) - radius_of(radial)
        rows = max(2, np.searchsorted(below, 1.001 * self._rib_depth))
        below, radial, offsets = below[:rows], radial[:rows], np.abs(z - middle)
        # It tapers towards its ends, and stays inside the rim.
        shares = np.clip(self.profile.depth(z) / below[-1], 0.05, 1 - 0.7 * offsets / offsets.max())
        sinking = shares[:, None] * below
        points = top[:, None] * (1 - sinking / radius_of(top)[:, None])[..., None]
        points[..., 2] = z[:, None] + radial[:, 2] - middle
        points[:, 0], points[offsets.argmin()] = top, radial
        return Sheet(points, np.full(sinking.shape, _RIB_THICKNESS * self._gauge))

    def _necked(self, stations: list[float], given: float) -> Sheet:
        """The disk with its outer layer cut down to a neck, to give up this volume if it can."""
        profile = self.profile
        widest = _WIDEST_BARE_NECK if self.spine is None else _WIDEST_NECK
        neck = min(_NECK * self._gauge, widest * (profile.faces[1] - profile.faces[0]))
        radii = profile.radii[-1] - np.linspace(0, 1, 400) ** 2 * np.ptp(profile.radii) / 2
        spare = profile.thickness(radii) - neck
        radii = radii[np.minimum.accumulate(spare) > 0]
        if given <= 0 or len(radii) < 2:
            return self.web.sheet(stations)
        areas = spare[: len(radii)] * 2 * np.pi * radii * self.web.share
        running = np.concatenate([[0], np.cumsum((areas[1:] + areas[:-1]) / 2 * -np.diff(radii))])
        return self.web.sheet(stations, float(np.interp(given, running, radii)), neck)
