"""Ring elements of a Kirchhoff plate of variable thickness, w = W(r) cos nθ (Do Manh Tung, section 3.1)."""

import numpy as np
from numpy.polynomial import legendre, polynomial
from scipy.linalg import eigh

from bladestudio.analysis.classical.disk.shape import DiskShape

# Columns: Hermite's cubics for the first node, two bubbles, then the cubics for the second node.
# The bubbles leave the curvature free to jump, as it does at a step in the thickness.
_QUINTIC = np.array(
    [
        [1, 0, -3, 2, 0, 0],
        [0, 1, -2, 1, 0, 0],
        [0, 0, 1, -2, 1, 0],
        [0, 0, -1, 4, -5, 2],
        [0, 0, 3, -2, 0, 0],
        [0, 0, -1, 1, 0, 0],
    ],
    float,
).T
_SHAPES = {"quintic": _QUINTIC, "cubic": _QUINTIC[:4, [0, 1, 4, 5]]}
_GAUSS = legendre.leggauss(8)
_NARROWEST = 2e-3
"""Of the span: a narrower ring would be so stiff that rounding swamps the rest."""


def _boundaries(disk: DiskShape, count: int) -> np.ndarray:
    """The rings' radii: at the stations, and closer together towards a small bore."""
    rim, least = disk.radius[-1], _NARROWEST * disk.span
    fixed = [disk.start]
    for radius in disk.radius:
        if fixed[-1] + least < radius < rim - least:
            fixed.append(radius)
    roots = np.cbrt([*fixed, rim])
    counts = np.maximum(np.rint(count * np.diff(roots) / np.ptp(roots)), 1).astype(int)
    pieces = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(roots, roots[1:], counts, strict=False)]
    return np.array([disk.start, *np.concatenate(pieces)[1:] ** 3, rim])


class RingPlate:
    """The matrices of every nodal diameter, per radian and without the factor that cos² nθ adds to both."""

    def __init__(self, disk: DiskShape, element: str, count: int) -> None:
        self.disk, self._shapes, self.radii = disk, _SHAPES[element], _boundaries(disk, count)
        cuts = np.union1d(self.radii, disk.radius[disk.radius > disk.start])
        half = np.diff(cuts)[:, None] / 2
        r = (cuts[:-1, None] + half * (1 + _GAUSS[0])).ravel()
        area, thickness = (half * _GAUSS[1]).ravel() * r, disk.thickness(r)
        w, slope, radial = (self.basis(r, order) for order in range(3))
        slope, hoop = slope / r[:, None], w / r[:, None] ** 2
        rigidity, nu = area * disk.young * thickness**3 / (12 * (1 - disk.poisson**2)), disk.poisson

        def product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
            one_way = a.T @ (rigidity[:, None] * b)
            return np.asarray(one_way + one_way.T) / 2

        # The curvatures are W'', W'/r − n²W/r² and n(W'/r − W/r²); the terms go by powers of n².
        self._stiffness = (
            product(radial, radial + 2 * nu * slope) + product(slope, slope),
            2 * (1 - nu) * product(slope - hoop, slope - hoop) - 2 * product(hoop, slope + nu * radial),
            product(hoop, hoop),
        )
        self._mass = w.T @ ((area * disk.density * thickness)[:, None] * w)

    def basis(self, radius: np.ndarray, order: int = 0) -> np.ndarray:
        """The `order`-th derivative of each unknown's deflection (radii, unknowns)."""
        radius, size = np.clip(radius, self.radii[0], self.radii[-1]), self._shapes.shape[1]
        ring = np.minimum(np.searchsorted(self.radii, radius, "right"), len(self.radii) - 1) - 1
        width = np.diff(self.radii)[ring]
        values = polynomial.polyval(
            (radius - self.radii[ring]) / width, polynomial.polyder(self._shapes, order)
        )
        values[[1, -1]] *= width
        matrix = np.zeros((len(radius), (len(self.radii) - 1) * (size - 2) + 2))
        np.put_along_axis(matrix, ring[:, None] * (size - 2) + np.arange(size), (values / width**order).T, 1)
        return matrix if self.disk.clamp is None else matrix[:, 2:]

    def modes(self, nodal_diameter: int, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Frequencies in Hz (count,) and vectors of unit mass (unknowns, count), by nodal circle."""
        disk, square, size = self.disk, nodal_diameter**2, len(self._mass)
        stiffness = self._stiffness[0] + square * self._stiffness[1] + square**2 * self._stiffness[2]
        # Inverted, so that the lowest modes keep their digits beside the stiffest ring.
        inverse, vectors = eigh(
            self._mass, stiffness + disk.shift * self._mass, subset_by_index=(size - count, size - 1)
        )
        values = 1 / inverse[::-1] - disk.shift
        values[: disk.rigid_bending(nodal_diameter)] = 0
        return np.sqrt(values) / (2 * np.pi), (vectors / np.sqrt(inverse))[:, ::-1]
