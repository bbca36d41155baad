"""The sensitivities as bars and as a table, and the metal map in 3D."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.analysis.design.dimensions import DIMENSIONS
from bladestudio.analysis.design.results import MetalMap, SensitivityResult
from bladestudio.analysis.design.tables import percent_rates, sensitivity_table
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import MODE, Subject
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.scatter import StudyPlot, StudyTable, on_request
from bladestudio.gui.widgets.basics import Label
from bladestudio.model.design import ChosenMode
from bladestudio.presentation.context import Pick, Unavailable
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import at_speed, mode_name, number

_LEAST_RANGE = 0.15  # of the largest value


def _pick_of(mode: ChosenMode) -> Pick:
    return Pick(mode.nodal_diameter, mode.speed_rpm, mode.number)


def in_focus(session: Session) -> Pick | None:
    """The mode that the user picked. Before any pick it is that of the map, while the sweep has it."""
    sweep, found, pick = session.current("modes"), session.current("metal_map"), session.pick
    mode = found.mode if found else session.project.detuning.mode
    if pick is None:
        return None
    if (
        session.chosen is None
        and mode
        and mode.nodal_diameter in sweep.nodal_diameters
        and mode.number <= sweep.frequencies_hz.shape[2]
        and sweep.speeds_rpm[0] <= mode.speed_rpm <= sweep.speeds_rpm[-1]
    ):
        return _pick_of(mode)
    return Pick(pick.nodal_diameter, pick.speed_rpm, pick.number)


def map_in_focus(session: Session) -> MetalMap | None:
    found = session.current("metal_map")
    return found if found and _pick_of(found.mode) == in_focus(session) else None


def _metal_scene(session: Session, quantity: str) -> Scene:
    """The map or, for a mode that has none yet, its shape."""
    if (found := map_in_focus(session)) is None:
        return MODE.make(session, "displacement")
    mode, values = found.mode, found.hz_per_kg / 1000
    low, high = values[found.surface].min(), values[found.surface].max()
    # Zero belongs in the middle of the colours, and the smaller side must not drown in the larger.
    cap = float(max(min(-low, high), _LEAST_RANGE * max(-low, high)))
    name = mode_name(mode.nodal_diameter, mode.number, found.label)
    return Scene(
        ("metal", found.fingerprint),
        found.mesh,
        f"{name}: {at_speed(found.frequency_hz, mode.speed_rpm)}",
        tr("Hz per gram added (full range {0} to {1})").format(number(low, 3), number(high, 3)),
        values=lambda phase: np.clip(values, -cap, cap),
    )


METAL = Subject(_metal_scene, {}, whole=False, follows_pick=True)


class SensitivityBars(StudyPlot):
    title, analysis = "Sensitivity", "sensitivity"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.caption = Label("", "heading", wrap=False)
        self.caption.setMargin(3)
        self.controls.addWidget(self.caption)

    def content(self) -> tuple[Any, ...]:
        result, pick = on_request(self.session, self.analysis), in_focus(self.session)
        if pick is None or not result.dimensions:
            raise Unavailable(tr("No dimension has a sensitivity. See the warnings."))
        return result, result.nodal_diameters.index(pick.nodal_diameter), pick.number - 1

    def draw(self, *content: Any) -> None:
        result: SensitivityResult
        result, d, m = content
        rates, theme = percent_rates(result)[:, d, m], self.session.theme
        places = -np.arange(len(rates))
        name = mode_name(result.nodal_diameters[d], m + 1, result.labels[d][m])
        self.caption.say(f"{name}: {at_speed(result.frequencies_hz[d, m], result.speed_rpm)}")
        self.begin((tr("Change per 1 % of the dimension, or per 1° of stagger"), "percent"), ("", ""))
        for values, shift, height, colour, title in (
            (rates, 0.12, 0.46, theme.series[0], tr("Frequency")),
            (result.mass_percent, -0.25, 0.2, theme.muted, tr("Mass of the wheel")),
        ):
            self.plot.addItem(
                pg.BarGraphItem(x0=0, x1=values, y=places + shift, height=height, brush=colour, pen=None)
            )
            self.name(title, "■", colour)
        self.plot.getAxis("left").setTicks(
            [[(-k, tr(n.capitalize())) for k, n in enumerate(result.dimensions)]]
        )
        self.plot.showGrid(True, False, 0.14)
        self.line([0, 0], [1, -len(rates)], theme.text, width=1)

        def describe(index: int) -> str:
            k = index % len(rates)
            return tr("{0}: {1:+.4g} Hz and {2:+.3f} % of mass per 1 {3}").format(
                tr(result.dimensions[k].capitalize()),
                *(result.hz_per_unit[k, d, m], result.mass_percent[k], DIMENSIONS[result.dimensions[k]].unit),
            )

        along = np.linspace(0, 1, 30)
        self.targets(np.outer(along, rates).ravel(), np.tile(places + 0.12, len(along)), describe)
        ends = np.array([0, *rates, *result.mass_percent])
        room = 0.05 * float(np.ptp(ends)) or 1.0
        self.frame((float(ends.min()) - room, float(ends.max()) + room), (0.4 - len(rates), 0.6))
        self._result = result

    def table(self) -> Table:
        return sensitivity_table(self._result)


class SensitivityTable(StudyTable):
    title, analysis, make = "Sensitivities", "sensitivity", staticmethod(sensitivity_table)

    def picked(self) -> Pick | None:
        pick, result = in_focus(self.session), self.session.current(self.analysis)
        return pick and result and Pick(pick.nodal_diameter, result.speed_rpm, pick.number)
