"""Plots along the span of the beam: its sections, its shapes, and the classical methods."""

from typing import Any

import numpy as np

from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.beam_tables import beam_result, iterated_result
from bladestudio.gui.widgets.basics import Choice
from bladestudio.gui.widgets.plot import DASHED, SOLID, PlotView
from bladestudio.presentation.table import Column, Table

_SHOWN_PASSES = 3


class _AlongSpan(PlotView):
    """A subclass gives the `choices` of its list, and plots the chosen one through `add`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choice = Choice(tr("What is shown"), lambda _: self.refresh(), 18)
        self.controls.addWidget(self.choice)

    def result(self) -> BeamResult:
        return beam_result(self.session)

    def choices(self, result: BeamResult) -> list[str]:
        raise NotImplementedError

    def content(self) -> tuple[Any, ...]:
        result = self.result()
        self.choice.offer(dict(enumerate(self.choices(result))), self.choice.value)
        return result, self.choice.value

    def start(self, radius: np.ndarray, title: str, quantity: str = "") -> None:
        self._radius, self._quantity, self._columns = radius, quantity, {"radius_m": radius}
        self.begin((tr("Radius"), "length"), (title, quantity))
        self.fit()

    def add(self, name: str, values: np.ndarray, style: Any = SOLID) -> None:
        series = self.session.theme.series
        colour = series[(len(self._columns) - 1) % len(series)]
        self._columns[name] = values
        x, y = self.shown(self._radius, "length"), self.shown(values, self._quantity)
        self.line(x, y, colour, name, style)
        self.targets(x, y, lambda index: f"{name}\n{self._coordinates(x[index], y[index])}")

    def table(self) -> Table:
        rows = np.column_stack(list(self._columns.values())).tolist()
        return Table(
            "beam_span", self.title, tuple(Column(key, key) for key in self._columns), [*map(tuple, rows)]
        )


def _even(result: BeamResult, values: np.ndarray) -> np.ndarray:
    return np.linspace(result.sections.radius[0], result.sections.radius[-1], len(values))


class SectionView(_AlongSpan):
    title = "Sections"
    _PROPERTIES = (
        ("area", "Area", "area"),
        ("flap_inertia", "Flap inertia", "second_moment"),
        ("edge_inertia", "Edge inertia", "second_moment"),
        ("torsion_constant", "Torsion constant", "second_moment"),
        ("setting_deg", "Setting", "angle"),
    )

    def choices(self, result: BeamResult) -> list[str]:
        return [tr(title) for _, title, _ in self._PROPERTIES]

    def draw(self, *content: Any) -> None:
        sections, (name, title, quantity) = content[0].sections, self._PROPERTIES[content[1]]
        self.start(sections.radius, tr(title), quantity)
        self.add(tr(title), getattr(sections, name))


class ShapeView(_AlongSpan):
    title = "Shapes"

    def choices(self, result: BeamResult) -> list[str]:
        return [
            f"{label}, {hertz:.1f} Hz"
            for label, hertz in zip(result.labels, result.frequencies_hz[0], strict=True)
        ]

    def draw(self, *content: Any) -> None:
        result, mode = content
        self.start(result.node_radius, tr("Motion at rest, over its peak"))
        names = (tr("Flapwise"), tr("Edgewise"), tr("Radial"), tr("Twist × half-width"))
        for name, values in zip(names, result.shapes[mode], strict=True):
            self.add(name, values)


class UniformView(_AlongSpan):
    title = "Uniform beam"

    def choices(self, result: BeamResult) -> list[str]:
        return [
            tr("Mode {0}, {1:.1f} Hz").format(*each) for each in enumerate(result.uniform.frequencies_hz, 1)
        ]

    def draw(self, *content: Any) -> None:
        result, mode = content
        self.start(_even(result, result.uniform.shapes[mode]), tr("Share of the peak"))
        self.add(tr("Deflection"), result.uniform.shapes[mode])
        self.add(tr("Bending stress"), result.uniform.stresses[mode], DASHED)


class IterationView(_AlongSpan):
    title = "Iterations"

    def result(self) -> BeamResult:
        return iterated_result(self.session)

    def choices(self, result: BeamResult) -> list[str]:
        return [tr("Flapwise mode {0}").format(number + 1) for number in range(len(result.iterated))]

    def draw(self, *content: Any) -> None:
        mode = content[0].iterated[content[1]]
        self.start(_even(content[0], mode.shapes[0]), tr("Deflection, over its peak"))
        self.add(tr("Guess"), mode.shapes[0], DASHED)
        for step, hertz in enumerate(mode.frequencies_hz, 1):
            if step <= _SHOWN_PASSES or step == len(mode.frequencies_hz):
                self.add(tr("Pass {0}: {1:.1f} Hz").format(step, hertz), mode.shapes[step])
