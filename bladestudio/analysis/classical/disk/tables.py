"""The tables of the disk alone."""

import numpy as np

from bladestudio.analysis.classical.disk.results import ElasticityResult, PlateResult
from bladestudio.presentation.table import Column, Table

_DIAMETER, _CIRCLES = Column("nodal_diameter", "Nodal diameter"), Column("nodal_circles", "Nodal circles")
_FREQUENCY = Column("frequency_hz", "Frequency", "frequency", 2)


def plate_table(result: PlateResult) -> Table:
    rows = [(*place, float(hertz)) for place, hertz in np.ndenumerate(result.frequencies_hz) if hertz]
    return Table("disk_rings", "The disk by ring elements", (_DIAMETER, _CIRCLES, _FREQUENCY), rows)


def plate_shape_table(result: PlateResult, diameter: int) -> Table:
    circles = [Column(f"circles_{c}", f"{c} nodal circles", "", 4) for c in range(result.shapes.shape[1])]
    rows = [tuple(row) for row in np.c_[result.radius, result.shapes[diameter].T].tolist()]
    return Table(
        "disk_shapes", "Shapes of the disk", (Column("radius_m", "Radius", "length", 4), *circles), rows
    )


def elasticity_table(result: ElasticityResult) -> Table:
    columns = (
        _DIAMETER,
        _CIRCLES,
        Column("frequency_hz", "Elasticity", "frequency", 2),
        Column("plate_frequency_hz", "Plate theory", "frequency", 2),
        Column("plate_error_percent", "Plate's error", "percent", 2),
        Column("axial_energy_percent", "Axial motion", "percent", 0),
    )
    rows = [
        (m.nodal_diameter, m.circles, m.frequency_hz, m.plate_hz, m.plate_error_percent, 100 * m.axial_share)
        for m in result.modes
    ]
    return Table("disk_elasticity", "The disk by elasticity", columns, rows)
