"""A shroud on the blade's lattice: the blade's layers meet its two surfaces, and blocks surround them."""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import angle_of, from_cylindrical, radius_of, turned
from bladestudio.geometry.blade.loft import Loft
from bladestudio.geometry.blade.platform_plan import PlatformPlan
from bladestudio.geometry.blade.sections import stack_of
from bladestudio.geometry.bricks import bricks, numbered
from bladestudio.geometry.curves import lerp, mm
from bladestudio.geometry.quality import check_elements
from bladestudio.geometry.spacing import Density, even, with_midpoints
from bladestudio.model.mesh import Joints, SectorMesh
from bladestudio.model.shroud import STEEPEST_CONTACT_DEG, Shroud
from bladestudio.model.wheel import SectionBlade, Wheel

_LEAST_BLADE = 0.01  # of the span, left below the platform and above a part-span one
_NEWTON_STEPS = 12
_RECTANGLE = np.array([[-1, 4, -1], [4, 0, 4], [-1, 4, -1]]) / 12
_CURE = "Bring the shroud's contact angle nearer to the blade's stagger there, widen it, or make it thinner."


class Platform:
    """The `shroud` of a wheel whose blade has the lattice `plain` (a, b, k, 3).

    That lattice follows the loft at the fractions `spanwise` from the heights `base` to the tip. `blade`
    is the same with those levels laid anew.
    """

    def __init__(
        self,
        wheel: Wheel,
        shroud: Shroud,
        loft: Loft,
        plain: np.ndarray,
        base: np.ndarray,
        spanwise: np.ndarray,
        density: Density,
    ) -> None:
        self._shroud, self._sectors, self._density = shroud, wheel.blade_count, density
        self._rises = shroud.thickness * even((density.rank + 3) // 2)
        self._inner = _inner_surface(wheel, shroud, loft)
        through = _heights(loft, self._inner, self._rises)
        below, above = _rest_of_span(shroud, loft.span, base, through, spanwise, density)
        kept = plain[:, :, : 1 - len(spanwise)]
        self.blade = np.concatenate([kept, loft.at(np.concatenate([below, through, above], axis=2))], axis=2)
        start = kept.shape[2] + below.shape[2]
        self._levels = slice(start, start + len(self._rises))

    def added_to(self, mesh: SectorMesh) -> SectorMesh:
        """`mesh`, whose blade is `blade`, with the platform and its contact."""
        node_of = np.zeros(self.blade.shape[:3], int)
        node_of.flat[bricks(numbered(self.blade))] = mesh.elements[mesh.region("blade")]
        turns = _turns(self.blade[:, :, self._levels.start])
        points, plan = self._lattice(np.rot90(self.blade[:, :, self._levels], turns))
        numbers, inside = numbered(points) + len(mesh.nodes), np.zeros(points.shape[:3], bool)
        numbers[plan.place], inside[plan.place] = np.rot90(node_of[:, :, self._levels], turns), True
        blocks = bricks(numbers)[~inside[1::2, 1::2, 1::2].ravel()]
        used, elements = np.unique(np.vstack([mesh.elements, blocks]), return_inverse=True)
        on_face = np.isin(numbers[0], used)
        low, high = np.searchsorted(used, numbers[[0, -1]][:, on_face])
        bonded = np.s_[:] if self._shroud.contact == "bonded" else np.s_[:0]
        nodes = np.vstack([mesh.nodes, points.reshape(-1, 3)])[used]
        shrouded = SectorMesh(
            nodes=nodes,
            elements=elements.reshape(-1, 20),
            in_blade=np.append(mesh.region("blade"), np.ones(len(blocks), bool)),
            in_shroud=np.arange(len(mesh.elements) + len(blocks)) >= len(mesh.elements),
            fixed=np.pad(mesh.fixed, ((0, len(nodes) - len(mesh.nodes)), (0, 0))),
            low_face=np.append(mesh.low_face, low[bonded]),
            high_face=np.append(mesh.high_face, high[bonded]),
            joints=self._joints(np.array([high, low]), points[-1], on_face),
            sectors=mesh.sectors,
        )
        check_elements(shrouded, _CURE)
        return shrouded

    def _lattice(self, section: np.ndarray) -> tuple[np.ndarray, PlatformPlan]:
        """The platform's points (a, b, k, 3) round the blade's `section` (p, q, k, 3) through it."""
        centre = (section[..., 2].min() + section[..., 2].max()) / 2
        radius = float(np.polyval(self._inner, centre)) + self._shroud.thickness / 2
        patches = np.moveaxis(np.stack([radius * angle_of(section), section[..., 2]], axis=-1), 2, 0)
        plan = PlatformPlan(patches, self._shroud, radius, self._sectors, self._density)
        arcs, z = plan.points.transpose(3, 1, 2, 0)
        points = from_cylindrical(np.polyval(self._inner, z) + self._rises, arcs / radius, z)
        points[-1] = turned(points[0], 2 * np.pi / self._sectors)
        return points, plan

    def _joints(self, nodes: np.ndarray, face: np.ndarray, on_face: np.ndarray) -> Joints | None:
        """Of the high and low faces' `nodes` (2, c), those `on_face` of lattice `face` (b, k, 3)."""
        if self._shroud.contact in ("bonded", "free"):
            return None
        weights, angle = _shares(face[:, 0, 2], self._rises), np.radians(self._shroud.contact_angle_deg)
        middle = float((weights * np.unwrap(angle_of(face), axis=0)).sum())
        return Joints(
            nodes=nodes[None],
            weights=weights[on_face],
            normals=turned(np.array([[0, np.cos(angle), -np.sin(angle)]]), middle),
            slides=self._shroud.contact == "sliding",
        )


def _loft_of(wheel: Wheel) -> Loft:
    return Loft(stack_of(wheel.blade), None, even(1), even(12))


def fitted_shroud(wheel: Wheel) -> Shroud:
    """A tip shroud that covers the blade, with contact faces along its chord. A start, not a design."""
    loft = _loft_of(wheel)
    thickness = float(f"{0.03 * loft.span:.2g}")
    section = loft.at(loft.span - thickness * np.array([[[1.5, 0.0]]]))
    arcs, z = radius_of(section) * angle_of(section), section[..., 2]
    angles = np.arange(-STEEPEST_CONTACT_DEG + 20, STEEPEST_CONTACT_DEG - 19)
    taken = [np.ptp(arcs - np.tan(np.radians(angle)) * z) for angle in angles]
    width = float(f"{1.25 * np.ptp(z):.2g}")
    return Shroud(thickness=thickness, width=width, contact_angle_deg=float(angles[np.argmin(taken)]))


def shroud_outline(wheel: Wheel, shroud: Shroud) -> np.ndarray:
    """The platform's corners (4, 2) in the meridional plane, as z and radius in m."""
    loft, rises = _loft_of(wheel), np.array([0, shroud.thickness])
    inner = _inner_surface(wheel, shroud, loft)
    along = loft.at(_heights(loft, inner, rises))[..., 2]
    z = (along.min() + along.max()) / 2 + shroud.width * np.array([-0.5, 0.5, 0.5, -0.5])
    return np.column_stack([z, np.polyval(inner, z) + np.repeat(rises, 2)])


def _shares(z: np.ndarray, rises: np.ndarray) -> np.ndarray:
    """Each lattice point's share (b, k) of an even pressure on a face of 8-node rectangles."""
    shares, areas = np.zeros((len(z), len(rises))), np.outer(np.diff(z[::2]), np.diff(rises[::2]))
    for (row, column), area in np.ndenumerate(areas):
        shares[2 * row : 2 * row + 3, 2 * column : 2 * column + 3] += area * _RECTANGLE
    return np.asarray(shares / areas.sum())


def _turns(patch: np.ndarray) -> int:
    """The quarter turns that best bring the axes of a patch (p, q, 3) round the wheel and along Z."""

    def agreement(turns: int) -> float:
        turned_patch = np.rot90(patch[..., 1:], turns)
        across, along = (turned_patch[-1] - turned_patch[0]), (turned_patch[:, -1] - turned_patch[:, 0])
        arc, z = across.mean(axis=0), along.mean(axis=0)
        # The blade's long sides should face the neighbours, unless its chord runs almost round the wheel.
        return float(min(arc[0] / np.hypot(*arc), z[1] / np.hypot(*z)) * (0.2 if turns % 2 else 1))

    return max(range(4), key=agreement)


def _inner_surface(wheel: Wheel, shroud: Shroud, loft: Loft) -> np.ndarray:
    """Slope and intercept of its radius against z: a cylinder, or a cone between an imported root and tip."""
    ends = np.moveaxis(loft.at(np.array([[[0.0, loft.span]]])), 2, 0).reshape(2, -1, 3)
    if isinstance(wheel.blade, SectionBlade):
        root, tip = (np.array([0, wheel.blade.sections[end].radius]) for end in (0, -1))
    else:
        root, tip = map(_cone_under, ends)
    length = float(np.polyval(tip - root, ends[1, :, 2]).min())
    if shroud.thickness > length / 2:
        raise InputError(
            f"Shroud thickness: {mm(shroud.thickness)} is more than half of the blade's length of "
            f"{mm(length)}. Make it thinner."
        )
    return lerp(root, tip - [0, shroud.thickness], shroud.span_percent / 100)


def _cone_under(points: np.ndarray) -> np.ndarray:
    """Slope and intercept of the cone that touches a section (p, 3) from inside."""
    y, z = points[:, 1:].T
    # A flat section's radius rises to both sides; only its true slope along the axis is wanted.
    flat = np.ptp(points[:, 0]) < 1e-3 * np.hypot(np.ptp(y), np.ptp(z))
    slope = 0.0 if flat or np.ptp(z) < 0.2 * np.ptp(y) else np.polyfit(z, radius_of(points), 1)[0]
    return np.array([slope, (radius_of(points) - slope * z).min()])


def _heights(loft: Loft, inner: np.ndarray, rises: np.ndarray) -> np.ndarray:
    """Where (a, b, k) the loft's lines pass at `rises` (k,) above the `inner` surface."""

    def miss(heights: np.ndarray) -> np.ndarray:
        points = loft.at(heights)
        return np.asarray(radius_of(points) - np.polyval(inner, points[..., 2]) - rises)

    heights, step = np.full((*loft.root.shape[:2], len(rises)), loft.span / 2), 1e-6 * loft.span
    for _ in range(_NEWTON_STEPS):
        here = miss(heights)
        rate = np.maximum((miss(heights + step) - here) / step, 0.1)
        heights = np.clip(heights - here / rate, 0, 1.02 * loft.span)
    return heights


def _rest_of_span(
    shroud: Shroud, span: float, base: np.ndarray, through: np.ndarray, spanwise: np.ndarray, density: Density
) -> tuple[np.ndarray, np.ndarray]:
    """Heights (a, b, k) between `base` and the platform, and above it, as closely as `spanwise` has them."""
    inner, outer = through[..., :1], through[..., -1:]
    if (inner - base).min() < _LEAST_BLADE * span:
        raise InputError(
            f"Shroud span position: at {shroud.span_percent:g} % the platform runs into the blade's root or "
            "its fillet. Move it outwards, or reduce the fillet."
        )
    start, end = (float(((each - base) / (span - base)).mean()) for each in (inner, outer))
    below = lerp(base, inner, _part(spanwise, 0, start, density)[1:-1])
    if shroud.span_percent == 100:
        return below, through[..., :0]
    if (span - outer).min() < _LEAST_BLADE * span:
        raise InputError(
            f"Shroud span position: at {shroud.span_percent:g} % only a sliver of the blade stands above the "
            "platform. Enter 100 % for a tip shroud, or move it inwards."
        )
    return below, lerp(outer, span, _part(spanwise, end, 1, density)[1:])


def _part(spanwise: np.ndarray, start: float, end: float, density: Density) -> np.ndarray:
    """Lattice fractions of the stretch from `start` to `end`, with one more element for the joint."""
    corners = spanwise[::2]
    first, last = np.interp([start, end], corners, np.arange(len(corners)))
    steps = np.linspace(0, 1, int(np.ceil(density.demands.settled(last - first))) + 2)
    # Closer at the platform, which bends the blade as the root does.
    steps = lerp(steps, steps**2 if start else np.sin(np.pi * steps / 2), 0.6)
    places = np.interp(lerp(first, last, steps), np.arange(len(corners)), corners)
    return with_midpoints((places - start) / (end - start))
