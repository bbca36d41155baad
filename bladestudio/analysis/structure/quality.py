"""How the elements' quality is distributed."""

import numpy as np

from bladestudio.analysis.structure.results import MeshResult
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context
from bladestudio.presentation.figure import Figure

_EDGES = np.linspace(0, 1, 21)


def quality_figure(result: MeshResult, context: Context) -> Figure:
    ratios, in_blade = np.clip(result.jacobian_ratio, 0, 1), result.solid.mesh.region("blade")
    blade, disk = (np.histogram(ratios[own], _EDGES)[0] for own in (in_blade, ~in_blade))
    figure = Figure(Axis("Jacobian ratio (1 is perfect)", low=0, high=1), Axis("Elements", low=0, whole=True))

    def tip(k: int) -> str:
        return f"{_EDGES[k]:.2f} to {_EDGES[k + 1]:.2f}: {blade[k]} in the blade, {disk[k]} in the disk"

    for name, counts, base, colour in (("Blade", blade, 0 * blade, 1), ("Disk", disk, blade, 0)):
        if counts.any():
            figure.bars((_EDGES[1:] + _EDGES[:-1]) / 2, counts, name, colour, 0.045, base=base, tips=tip)
    return figure
