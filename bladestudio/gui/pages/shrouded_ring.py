"""Ivanov's ring of beam blades that touch through their shroud platforms."""

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.classical.ring.inertia import twist_inertia
from bladestudio.gui.pages.tool_page import ToolPage
from bladestudio.gui.text import tr
from bladestudio.gui.views import shrouded_ring as views
from bladestudio.gui.views.ring_top import TopView
from bladestudio.gui.widgets.basics import Label, Readout
from bladestudio.model.shrouded_ring import ShroudedRing
from bladestudio.model.units import display_unit
from bladestudio.presentation.wording import number

_CASE = ("contact", "radial_hold", "contact_angle_deg", "speed_rpm", "modes", "waves")


class ShroudedRingPage(ToolPage):
    name, title, analysis = "shrouded_ring", "Shrouded ring", "shrouded_ring"
    followed = (analysis,)
    plots = (views.WavePlot, views.AnglePlot, TopView)
    tables = (views.RingModeTable, views.RingComparisonTable)

    def build(self) -> list[QWidget | QLayout]:
        self.in_use = Readout()
        platform = (name for name in ShroudedRing.model_fields if name not in _CASE)
        return [
            Label(tr("The blade is that of Beam blade. An empty field follows the wheel."), "muted"),
            self.form(ShroudedRing, ("shrouded_ring",), *_CASE),
            Label(tr("Platform"), "heading"),
            self.form(ShroudedRing, ("shrouded_ring",), *platform),
            Label(tr("In use"), "heading"),
            self.in_use,
        ]

    def refresh(self) -> None:
        if (ring := self.session.current(self.analysis)) is None:
            self.in_use.show_rows({})
            return
        platform = ring.platform
        rows = {
            tr("Contact"): f"{tr(platform.contact.capitalize())}, {platform.contact_angle_deg:g}°",
            tr("Radius"): self._text(platform.radius, "length"),
            tr("Pitch t"): self._text(platform.pitch, "length"),
            tr("Mass"): self._text(platform.mass, "mass"),
            tr("Inertia"): self._text(twist_inertia(platform), "inertia"),
        }
        self.in_use.show_rows(rows)

    def _text(self, value: float, quantity: str) -> str:
        unit = display_unit(quantity, self.session.units)
        return f"{number(unit.shown(value), 4)} {unit.symbol}"
