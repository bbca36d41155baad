"""The root fillet: a circular arc tangent to the blade's wall and to the hub, all round the root.

A brick cannot fill the knife edge at the arc's toe. So on a disk the blade flares only down to the
middle of the arc, and the lower half is a skirt raised from the rim's own elements.
"""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import dot, length, radius_of, unit
from bladestudio.geometry.blade.hub import Hub
from bladestudio.geometry.blade.loft import Loft
from bladestudio.geometry.curves import lerp, mm
from bladestudio.geometry.spacing import Density, Place, even, place_of

_ENDS = [0, -1]
_SIGNS = np.array([-1.0, 1.0])
_FOOT = np.radians(30)  # without a disk, the arc runs out along its tangent from this slope


class _Blend:
    """The arc at points (..., 3) of the root's outline, with their outward and upward unit normals."""

    def __init__(self, radius: float, outward: np.ndarray, upward: np.ndarray, wall: np.ndarray) -> None:
        self.outward = outward
        out, up = dot(wall, outward), dot(wall, upward)
        self._rate = np.hypot(out, up)
        self._cos = np.clip(out / self._rate, -0.95, 0.95)
        self._tangent = radius * np.sqrt((1 + self._cos) / (1 - self._cos))
        self.top = self._tangent / self._rate

    def flare(self, heights: np.ndarray, foot: bool) -> np.ndarray:
        """The arc's distance (..., k) from the wall, parallel to the hub, at heights along the span."""
        tangent, cos = self._tangent[..., None], self._cos[..., None]
        wall = np.minimum(heights * self._rate[..., None], tangent)
        on_arc = np.maximum(wall, tangent * (1 - np.cos(_FOOT))) if foot else wall
        middle = tangent - on_arc * cos
        flare = middle - np.sqrt(np.maximum(middle**2 - (tangent - on_arc) ** 2, 0))
        return flare + (on_arc - wall) / np.tan(_FOOT)


class Fillet:
    """A fillet of `radius` m on a loft. `rounded` (2, 2) says which of its two sides and two edges get it."""

    def __init__(self, loft: Loft, hub: Hub | None, radius: float, rounded: np.ndarray) -> None:
        self._loft, self._hub, self._rounded = loft, hub, rounded
        across = loft.root[-1] - loft.root[0]
        self._along = unit(np.gradient(loft.root[_ENDS], axis=1))
        upward = unit(np.cross(across, self._along.sum(axis=0)))
        sideways = unit(np.cross(self._along, upward)) * _SIGNS[:, None, None]
        endways = unit(np.cross(upward, across))[_ENDS] * _SIGNS[:, None]
        self._sides = _Blend(radius, sideways, upward, loft.root_slope[_ENDS])
        self._edges = _Blend(radius, endways, upward[_ENDS], loft.root_slope[_ENDS][:, _ENDS])
        self._crosswise = unit(across[_ENDS])[:, None] * _SIGNS[:, None, None, None]
        distances = length(loft.root[_ENDS][:, :, None] - loft.root[_ENDS][:, None, _ENDS])
        self._nearness = np.maximum(1 - distances / min(2 * radius, distances.max() / 2), 0) ** 2
        # One height for both sides: across a sharp edge, any difference would stand the bricks on end.
        self.top = np.tile(self._sides.top.mean(axis=0)[:, None], (len(loft.across), 1, 1))
        if self.top.max() > loft.span / 2:
            raise InputError(
                f"Root fillet: a radius of {mm(radius)} would climb more than half of the blade's span of "
                f"{mm(loft.span)}. Keep it below {mm(radius * loft.span / 2 / self.top.max())}."
            )

    def blade(self, spanwise: np.ndarray, density: Density) -> np.ndarray:
        """The blade's lattice (a, b, k, 3): layers in the fillet, then `spanwise` fractions of the rest."""
        if self._hub:
            rises = 1 - np.cos(lerp(np.pi / 4, np.pi / 2, even(density.rank + 1)))
        else:
            rises = 1 - np.cos(lerp(_FOOT, np.pi / 2, even(density.rank + 1)))
            rises = np.concatenate([[0, rises[0] / 2], rises])
        heights = np.concatenate([self.top * rises, lerp(self.top, self._loft.span, spanwise[1:])], axis=2)
        return self._flared(heights, heights, heights)

    def footprint(self, base: np.ndarray, hub: Hub, density: Density) -> tuple[np.ndarray, Place]:
        """The blade's `base` (a, b, 3) with the skirt round it, and the place of the base in that."""
        middle = self.top * (1 - np.cos(np.pi / 4))
        heights = self.top * (1 - np.cos(np.pi / 4 * (1 - even(density.rank // 2 + 1)[1:])))
        level = np.broadcast_to(middle, heights.shape)
        sides = self._flared(heights, heights, level)[_ENDS]
        edges = self._flared(heights, level, heights)[:, _ENDS]
        ring = heights.shape[2]
        patch = np.pad(base, ((ring, ring), (ring, ring), (0, 0)))
        inner, outer = slice(ring, -ring), (slice(ring - 1, None, -1), slice(-ring, None))
        for end in (0, 1):
            patch[outer[end], inner] = sides[end].swapaxes(0, 1)
            patch[inner, outer[end]] = edges[:, end]
        for side, edge in np.ndindex(2, 2):
            corner = base[-side, -edge]
            patch[outer[side], outer[edge]] = _corner(corner, sides[side, -edge], edges[-side, edge], hub)
        (low, high), (leading, trailing) = ring * ~self._rounded
        patch = patch[low : patch.shape[0] - high, leading : patch.shape[1] - trailing]
        return patch, place_of(base, ring - low, ring - leading)

    def _flared(self, heights: np.ndarray, for_sides: np.ndarray, for_edges: np.ndarray) -> np.ndarray:
        """The loft at `heights` (a, b, k), its sides and edges moved out as far as at the other two."""
        foot = self._hub is None
        out = self._sides.flare(for_sides[_ENDS], foot) * self._rounded[0][:, None, None]
        ahead = self._edges.flare(for_edges[_ENDS][:, _ENDS], foot) * self._rounded[1][:, None]
        moves = out[..., None] * self._sides.outward[:, :, None]
        # The corners move out squarely, so that even a sharp edge stays open. The sides follow them by
        # sliding along themselves, and leave the true arc only close to the corner.
        corners = out[:, _ENDS, :, None] * self._crosswise + ahead[..., None] * self._edges.outward[:, None]
        extra, along = corners - moves[:, _ENDS], self._along[:, :, None]
        slips = dot(extra, along[:, _ENDS])
        moves += along * lerp(slips[:, :1], slips[:, 1:], self._loft.chordwise[:, None])[..., None]
        moves += np.einsum("sbe,sekx->sbkx", self._nearness, extra - slips[..., None] * along[:, _ENDS])
        wall = self._loft.at(heights)
        points = wall + lerp(moves[0], moves[1], self._loft.across[:, None, None, None])
        return _at_height(points, self._hub.height(wall), self._hub) if self._hub else points


def _corner(corner: np.ndarray, side: np.ndarray, edge: np.ndarray, hub: Hub) -> np.ndarray:
    """The skirt (m, m, 3) between the rows (m, 3) that leave a corner; it falls to the hub both ways."""
    heights = np.outer(hub.height(side), hub.height(edge)) / hub.height(corner)
    return _at_height(side[:, None] + edge - corner, heights, hub)


def _at_height(points: np.ndarray, heights: np.ndarray, hub: Hub) -> np.ndarray:
    stretch = (hub.radius(points[..., 2]) + heights) / radius_of(points)
    return points * np.stack([stretch, stretch, np.ones_like(stretch)], axis=-1)
