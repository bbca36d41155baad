"""The spectrum of a source's orders, and its profile round the annulus."""

import numpy as np

from bladestudio.analysis.response.tables import spectrum_table
from bladestudio.model.forcing import PartialAdmission, Profile, SpanForcing
from bladestudio.model.settings import Source
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Column, table_of


def spectrum_figure(source: Source) -> Figure:
    table = spectrum_table([source])
    orders, sizes, even = np.array([row[1:4] for row in table.rows]).T
    used = np.array([row[4] == "yes" for row in table.rows])
    title = "Share of the load" if isinstance(source.forcing, SpanForcing) else "Share of the even pattern"
    figure = Figure(
        Axis("Engine order", "", 0, max(orders.max() + 1, 10), whole=True),
        Axis(title, "percent", 0),
        table=lambda: table,
    )
    for own, name, colour in ((used, "In the diagram", "accent"), (~used, "Left out", "muted")):
        figure.line(
            np.repeat(orders[own], 3), np.outer(sizes[own], [0, 1, np.nan]).ravel(), "", colour, width=2.5
        )
        figure.points(orders[own], sizes[own], name, colour)
    if source.angles_deg:
        figure.points(orders[even > 0], even[even > 0], "Evenly spaced", 2, "diamond", 12, filled=False)
    if source.angles_deg or isinstance(source.forcing, PartialAdmission | Profile):
        figure.rule("y", sizes.max() * source.threshold_percent / 100, "Threshold", "caution")
    figure.targets(orders, sizes, lambda index: f"EO {orders[index]:.0f}: {sizes[index]:.3g} %")
    return figure


def profile_figure(profile: Profile) -> Figure:
    columns = {Column("angle", "Angle"): profile.angles_deg, Column("value", "Value"): profile.values}
    figure = Figure(
        Axis("Angle", "angle"), Axis("Value"), table=lambda: table_of("profile", "Profile", columns)
    )
    figure.line(profile.angles_deg, profile.values, profile.file or "Profile")
    return figure
