"""The airfoil families of a section table, drawn in their own plane.

x runs along the chord from the leading edge and y is normal to it. The camber line is a circular arc
that bows towards +y for positive camber. A shape from a file carries its own camber on top of that arc.
"""

from functools import cache, lru_cache

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.geometry.curves import cubic
from bladestudio.model.wheel import Airfoil, SectionBlade

_POINTS = 401
_NOSE = 0.03  # of the chord
_EDGE_RADIUS = 0.1  # of a double circular arc, as a share of its greatest thickness

# The NACA 65 compressor-blade thickness form (NACA RM L51G31, table 1), in percent of the chord.
_NACA65_STATIONS = np.array([0, 0.5, 0.75, 1.25, 2.5, 5, 7.5, *range(10, 101, 5)])
_NACA65_ORDINATES = np.concatenate(
    [
        [0, 0.752, 0.890, 1.124, 1.571, 2.222, 2.709, 3.111, 3.746, 4.218, 4.570, 4.824, 4.982],
        [5.057, 5.029, 4.870, 4.570, 4.151, 3.627, 3.038, 2.451, 1.847, 1.251, 0.749, 0.354, 0.150],
    ]
)


def airfoil_sides(airfoil: str | Airfoil, chord: float, thickness: float, camber: float) -> np.ndarray:
    """The lower and upper side (2, p, 2), from leading to trailing edge. `camber` is in rad."""
    if isinstance(airfoil, Airfoil):
        stations, middle, depth = _shape_form(airfoil)
        line, normals = _arc(chord, camber, stations)
        spine = _straight_nose(stations, middle)
        flesh = middle - spine + np.array([[-0.5], [0.5]]) * depth
        heights = chord * spine + thickness / depth.max() * flesh
        return line + normals * heights[..., None]
    if airfoil == "double_arc":
        return _double_arc(chord, thickness, camber)
    stations, form = _thickness_form(airfoil)
    line, normals = _arc(chord, camber, stations)
    offset = normals * (thickness / 2 * form)[:, None]
    return np.stack([line - offset, line + offset])


def thickness_ratio(shape: Airfoil) -> float:
    """The greatest thickness, normal to the chord, over the chord. Raises `InputError` if the sides cross."""
    return float(_shape_form(shape)[2].max())


def with_airfoil(blade: SectionBlade, shape: Airfoil) -> SectionBlade:
    """The blade with `shape` exactly as drawn: each section has its thickness ratio and no added camber."""
    ratio = thickness_ratio(shape)
    sections = [row.replace(thickness=ratio * row.chord, camber_deg=0.0) for row in blade.sections]
    return blade.replace(airfoil="file", shape=shape, sections=sections)


def centroid(sides: np.ndarray) -> np.ndarray:
    """The centre (2,) of the area between two sides (2, p, 2)."""
    loop = np.vstack([sides[0], sides[1, ::-1]])
    following = np.roll(loop, -1, axis=0)
    areas = loop[:, 0] * following[:, 1] - loop[:, 1] * following[:, 0]
    return areas @ (loop + following) / (3 * areas.sum())


@lru_cache(maxsize=4)
def _shape_form(shape: Airfoil) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Fractions of the chord, and there the height of the camber line and the thickness, at unit chord."""
    x = (1 - np.cos(np.linspace(0, np.pi, _POINTS))) / 2
    upper, lower = (_ordinates(side, x) for side in (shape.upper, shape.lower))
    depth = upper - lower
    inner = np.where((x > 0.02) & (x < 0.95), depth, np.inf)
    if inner.min() <= 0 or depth.min() < -0.02 * depth.max():
        place = x[np.argmin(inner if inner.min() <= 0 else depth)]
        raise InputError(
            f"The airfoil's sides touch or cross near {place:.0%} of the chord. Correct its points."
        )
    return x, (upper + lower) / 2, np.maximum(depth, 0)


def _straight_nose(x: np.ndarray, middle: np.ndarray) -> np.ndarray:
    """The camber line run straight through the nose, where it hooks and would fold a thinned section."""
    end = int(np.searchsorted(x, _NOSE))
    slope = np.gradient(middle, x)[end]
    return np.where(x < x[end], middle[end] + slope * (x - x[end]), middle)


def _ordinates(side: np.ndarray, x: np.ndarray) -> np.ndarray:
    """A side's heights at `x`: on a spline against √x, or on straight lines if it is a polygon."""
    own = (side[:, 0] - side[0, 0]) / np.ptp(side[:, 0])
    if len(side) < 6:
        return np.interp(x, own, side[:, 1])
    return cubic(np.sqrt(own), side[:, 1])(np.sqrt(x))


@cache
def _thickness_form(airfoil: str) -> tuple[np.ndarray, np.ndarray]:
    """Fractions of the camber line's length, and the thickness there as a share of the greatest."""
    x = (1 - np.cos(np.linspace(0, np.pi, _POINTS))) / 2
    if airfoil == "naca4":
        form = 0.2969 * np.sqrt(x) - 0.1260 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4
    elif airfoil == "naca65":
        # Against √x a round nose is a straight line, so the spline has nothing steep to follow.
        form = cubic(np.sqrt(_NACA65_STATIONS / 100), _NACA65_ORDINATES)(np.sqrt(x))
    else:
        form = np.ones_like(x)
    return x, form / form.max()


def _arc(chord: float, turn: float, fractions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points and upward normals (p, 2) of the arc from (0, 0) to (chord, 0) that turns through `turn`."""
    # Written with sinc so that a straight line needs no case of its own.
    reach = chord * fractions * np.sinc(turn * fractions / (2 * np.pi)) / np.sinc(turn / (2 * np.pi))
    heading, slope = turn * (1 - fractions) / 2, turn * (0.5 - fractions)
    points = reach[:, None] * np.column_stack([np.cos(heading), np.sin(heading)])
    return points, np.column_stack([-np.sin(slope), np.cos(slope)])


def _double_arc(chord: float, thickness: float, camber: float) -> np.ndarray:
    """Two circular arcs, each tangent to a small circle at either edge."""
    edge = _EDGE_RADIUS * thickness
    between = chord - 2 * edge
    sides = []
    for sign in (-1, 1):
        rise = between / 2 * np.tan(camber / 4) + sign * (thickness / 2 - edge)
        turn = 4 * np.arctan(2 * rise / between)
        line, normals = _arc(between, turn, np.linspace(0, 1, _POINTS - 60))
        angles = np.linspace(np.pi + camber / 2, np.pi - sign * np.pi / 2 + turn / 2, 30, endpoint=False)
        nose = edge * np.column_stack([np.cos(angles), np.sin(angles)])
        tail = nose[::-1] * [-1, 1] + [between, 0]
        sides.append(np.vstack([nose, line + sign * edge * normals, tail]) + np.array([edge, 0]))
    return np.stack(sides)
