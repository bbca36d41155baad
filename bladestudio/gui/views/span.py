"""Stress along the span, of the static case and of the picked mode."""

from typing import Any

from bladestudio.analysis.modes.shapes import PEAK_AMPLITUDE
from bladestudio.analysis.structure.results import SpanStress
from bladestudio.analysis.structure.stress import span_stress
from bladestudio.gui.state.derived import Unavailable
from bladestudio.gui.state.session import RIGID
from bladestudio.gui.text import amount, mode_name, tr
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.presentation.table import Column, Table


class _SpanView(PlotView):
    """`content` gives the stresses and a caption."""

    def draw(self, *content: Any) -> None:
        self._span: SpanStress = content[0]
        span, colours = self._span, self.session.theme.series
        self.begin((tr("Radius"), "length"), (tr("Stress"), "stress"))
        self.name(content[1], "", colours[0])
        radius = self.shown(span.radius, "length")
        self.curve(radius, self.shown(span.peak_von_mises, "stress"), colours[0], tr("Peak von Mises"))
        self.curve(radius, self.shown(span.mean_radial, "stress"), colours[2], tr("Mean radial"))
        self.fit()

    def table(self) -> Table:
        columns = tuple(Column(key, key) for key in ("radius_m", "peak_von_mises_pa", "mean_radial_pa"))
        rows = zip(self._span.radius, self._span.peak_von_mises, self._span.mean_radial, strict=True)
        return Table("span_stress", self.title, columns, list(rows))

    @staticmethod
    def _checked(span: SpanStress) -> SpanStress:
        if not len(span.radius):
            raise Unavailable(tr("This mesh has no blade to follow. The 3D view shows its stress."))
        return span


class StaticSpanView(_SpanView):
    title = "Stress along the span"

    def content(self) -> tuple[Any, ...]:
        result = self.session.result("static")
        return self._checked(result.span), tr("At {0:.0f} rpm:").format(result.speed_rpm)


class ModalSpanView(_SpanView):
    title = "Modal stress"

    def content(self) -> tuple[Any, ...]:
        session = self.session
        sweep, mode, stress = session.result("modes"), session.mode(), session.mode_stress()
        if mode.label == RIGID:
            raise Unavailable(tr("A rigid-body mode strains nothing. Choose another mode."))
        key = sweep.fingerprint, mode.nodal_diameter, mode.speed_rpm, mode.number
        span = session.derived.get("modal span", key, lambda: span_stress(sweep.solid.mesh, stress))
        name = mode_name(mode.nodal_diameter, mode.number, mode.label, mode.wave)
        peak = amount(PEAK_AMPLITUDE, "length", session.units)
        return self._checked(span), tr("{0}, {1:.0f} rpm, {2} peak:").format(name, mode.speed_rpm, peak)
