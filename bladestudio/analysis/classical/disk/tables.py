"""The tables of the disk alone."""

from collections.abc import Callable

import numpy as np

from bladestudio.analysis.classical.disk.results import ElasticityResult, ElasticMode, PlateResult
from bladestudio.analysis.modes.frequency_rows import DIAMETER
from bladestudio.presentation.table import Column, Table, table_from, table_of

_CIRCLES = Column("nodal_circles", "Nodal circles")
_FREQUENCY = Column("frequency_hz", "Frequency", "frequency", 2)


def plate_table(result: PlateResult) -> Table:
    rows = [(*place, float(hertz)) for place, hertz in np.ndenumerate(result.frequencies_hz) if hertz]
    return Table("disk_rings", "The disk by ring elements", (DIAMETER, _CIRCLES, _FREQUENCY), rows)


def plate_shape_table(result: PlateResult, diameter: int) -> Table:
    columns = {Column("radius_m", "Radius", "length", 4): result.radius}
    for circles, shape in enumerate(result.shapes[diameter]):
        columns[Column(f"circles_{circles}", f"{circles} nodal circles", "", 4)] = shape
    return table_of("disk_shapes", "Shapes of the disk", columns)


def elasticity_table(result: ElasticityResult) -> Table:
    columns: dict[Column, str | Callable[[ElasticMode], object]] = {
        DIAMETER: "nodal_diameter",
        _CIRCLES: "circles",
        Column("frequency_hz", "Elasticity", "frequency", 2): "frequency_hz",
        Column("plate_frequency_hz", "Plate theory", "frequency", 2): "plate_hz",
        Column("plate_error_percent", "Plate's error", "percent", 2): "plate_error_percent",
        Column("axial_energy_percent", "Axial motion", "percent", 0): lambda mode: 100 * mode.axial_share,
    }
    return table_from("disk_elasticity", "The disk by elasticity", result.modes, columns)
