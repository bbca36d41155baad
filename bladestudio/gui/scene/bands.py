"""The contour bands of the 3D view: where they end, and their colours."""

from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg

from bladestudio.presentation.axis import round_values

Limits = tuple[float | None, float | None]
"""The ends of a range of colours. One that is None follows the values."""

FAILING, OUTSIDE = (222, 28, 28), (176, 176, 176)
_MOST_BANDS = 14
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class Bands:
    """Rising `edges` (k + 1,), and the `colours` (k, 3) between them as bytes.

    `ticks` are the edges that deserve a label. `failing_below` is the edge at which the red ends, if any.
    """

    edges: np.ndarray
    colours: np.ndarray
    ticks: list[float]
    failing_below: float | None

    def places(self, values: np.ndarray) -> np.ndarray:
        """From i to i + 1 in band i. They run on past the ends, or a contour next to one would shift."""
        edges = self.edges
        below = np.minimum(values - edges[0], 0) / (edges[1] - edges[0])
        above = np.maximum(values - edges[-1], 0) / (edges[-1] - edges[-2])
        return np.asarray(np.interp(values, edges, np.arange(len(edges))) + below + above)


def _viridis(count: int) -> np.ndarray:
    """(count, 3) bytes, without the darkest end, on which shading cannot be seen."""
    return np.asarray(pg.colormap.get("viridis").map(np.linspace(0.22, 1.0, count)))[:, :3]


def _round_edges(least: float, most: float, limits: Limits) -> tuple[list[float], float]:
    """Edges and their step. A stated end is kept, and any other is rounded outwards."""
    low, high = least if limits[0] is None else limits[0], most if limits[1] is None else limits[1]
    if high - low <= _ROUNDING * max(abs(low), abs(high)):
        if limits[0] is None and limits[1] is not None:
            low = high - (abs(high) or 1)
        else:
            high = low + (abs(low) or 1)
    inner = round_values(low, high, _MOST_BANDS, False)
    step = float(inner[1] - inner[0])
    if limits[0] is None:
        low = step * np.floor(low / step + 1e-4)
    if limits[1] is None:
        high = step * np.ceil(high / step - 1e-4)
    return [low, *inner[(inner > low + step / 4) & (inner < high - step / 4)].tolist(), high], step


def bands_of(
    least: float, most: float, limits: Limits = (None, None), required: float | None = None
) -> Bands:
    """For values from `least` to `most`. Those beyond the `limits` are grey.

    With `required`, low values are the bad ones, and those below it are red whatever the limits.
    """
    ticks, step = _round_edges(least, most, limits)
    low, high = ticks[0], ticks[-1]
    failing_below = required if required is not None and least < required * (1 - _ROUNDING) else None
    if failing_below is not None:
        ticks = sorted([failing_below, *(each for each in ticks if each > failing_below + step / 4)])
    elif required is not None and limits[0] is None and low < required < high:
        ticks = [required, *(each for each in ticks if each > required + step / 4)]
    edges = list(ticks)
    if failing_below is not None or (limits[0] is not None and least < low - 1e-4 * step):
        edges.insert(0, edges[0] - step)
    if len(edges) < 2 or most > edges[-1] + 1e-4 * step:
        edges.append(edges[-1] + step)
    middles = np.convolve(edges, [0.5, 0.5], "valid")
    failing = middles < (-np.inf if failing_below is None else failing_below)
    graded = (middles > low) & (middles < high) & ~failing
    colours = np.full((len(middles), 3), OUTSIDE, np.uint8)
    colours[failing] = FAILING
    if graded.any():
        colours[graded] = _viridis(int(graded.sum()))[:: 1 if required is None else -1]
    return Bands(np.array(edges), colours, ticks, failing_below)
