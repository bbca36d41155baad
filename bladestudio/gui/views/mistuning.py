"""The plots of a mistuned wheel."""

from typing import Any

import numpy as np

from bladestudio.analysis.mistuning import tables
from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.gui.scene.mistuned import picked_index, wheel_pick
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice
from bladestudio.gui.widgets.plot import DASHED, DOTTED, PlotView
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import amount

_SHOWN_SHARE = 0.05
_SHOWN_BLADE_MODES = 3


class _MistunedPlot(PlotView):
    """A subclass gives `plotted`."""

    result: MistuningResult

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("mistuning"),)

    def draw(self, *content: Any) -> None:
        self.result = content[0]
        self.plotted(*content)

    def plotted(self, result: MistuningResult, *more: Any) -> None:
        raise NotImplementedError

    def by_blade(self, values: np.ndarray, colour: str, name: str) -> None:
        self.curve(np.arange(len(values)) + 1, values, colour, name)

    def level(
        self, span: tuple[float, float], value: float, colour: str, name: str, style: Any = DASHED
    ) -> None:
        self.line(span, [value, value], colour, name, style)

    def mode_targets(self, x: np.ndarray, y: np.ndarray) -> None:
        result = self.result
        text = tr("Mode {0}: {1:.2f} Hz, tuned {2:.2f} Hz\n{3:.1f} moving blades")
        rows = list(
            zip(result.numbers, result.frequencies_hz, result.tuned_hz, result.moving_blades, strict=True)
        )
        self.targets(x, y, lambda k: text.format(*rows[k]), lambda k: wheel_pick(result, k))


class _ForcedPlot(_MistunedPlot):
    def content(self) -> tuple[Any, ...]:
        if (result := self.session.result("mistuning")).response is None:
            raise Unavailable(result.message)
        return (result,)


class ResponsePlot(_ForcedPlot):
    title = "Response"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.blade = Choice(tr("Blade"), lambda _: self.refresh(), 12)
        self.controls.addWidget(self.blade)

    def content(self) -> tuple[Any, ...]:
        (result,) = super().content()
        names = {j: tr("Blade {0}").format(j) for j in range(1, len(result.slots) + 1)}
        self.blade.offer({0: tr("Worst blade"), **names}, self.blade.value)
        return result, self.blade.value

    def plotted(self, result: MistuningResult, *more: Any) -> None:
        assert result.response is not None
        response, theme, worst = result.response, self.session.theme, result.response.amplitude
        hertz, curves = response.frequencies_hz, self.shown(response.amplitudes, "amplitude")
        envelope, blade = curves.max(axis=0), more[0] or worst.blade
        title = tr("Amplitude") if response.real_force else tr("Amplitude under 1 N at each tip")
        self.begin((tr("Frequency"), "frequency"), (title, "amplitude"))
        joined = np.tile(np.arange(len(hertz)) < len(hertz) - 1, len(curves))
        self.line(
            np.tile(hertz, len(curves)), curves.ravel(), theme.line, tr("Each blade"), width=1, connect=joined
        )
        self.line(hertz, envelope, theme.series[0], tr("Envelope"), width=2.4)
        self.line(hertz, curves[blade - 1], theme.series[2], tr("Blade {0}").format(blade))
        self.line(hertz, self.shown(response.tuned_amplitudes, "amplitude"), theme.text, tr("Tuned"), DASHED)
        peak = [worst.frequency_hz], self.shown([worst.value], "amplitude")
        self.dots(*peak, theme.series[0], size=9)
        size = amount(worst.value, "amplitude", self.session.units)
        text = tr("Blade {0}: {1} at {2:.2f} Hz").format(worst.blade, size, worst.frequency_hz)
        self.targets(*peak, lambda _: text, lambda _: wheel_pick(result, None))
        top = max(envelope.max(), float(self.shown(worst.tuned, "amplitude")))
        lively = hertz[
            np.maximum(response.amplitudes.max(axis=0), response.tuned_amplitudes)
            > _SHOWN_SHARE * worst.value
        ]
        self.frame((float(lively[0]), float(lively[-1])), (0.0, 1.06 * top))

    def table(self) -> Table:
        return tables.response_table(self.result)


class BladePlot(_ForcedPlot):
    title = "Blades"

    def plotted(self, result: MistuningResult, *more: Any) -> None:
        assert result.response is not None
        theme, span = self.session.theme, (0.5, len(result.slots) + 0.5)
        self.begin((tr("Blade"), ""), (tr("Largest value over the tuned one"), ""))
        top = bound = whitehead_bound(len(result.slots))
        for name, worst, colour in (
            ("Amplitude", result.response.amplitude, 0),
            ("Stress", result.response.stress, 2),
        ):
            self.by_blade(worst.on_blades / worst.tuned, theme.series[colour], tr(name))
            top = max(top, worst.amplification)
        self.level(span, 1.0, theme.text, tr("Tuned"))
        self.level(span, bound, theme.muted, tr("Whitehead's bound"), DOTTED)
        self.frame(span, (0.0, 1.06 * top))

    def table(self) -> Table:
        return tables.blade_table(self.result)


class PatternPlot(_MistunedPlot):
    title = "Pattern"

    def plotted(self, result: MistuningResult, *more: Any) -> None:
        self.begin((tr("Blade"), ""), (tr("Deviation of the squared frequency"), "percent"))
        alike = np.allclose(result.deviations, result.deviations[:, :1])
        names = [tr("Every mode of the clamped blade")] if alike else result.blade_labels[:_SHOWN_BLADE_MODES]
        for mode, name in enumerate(names):
            self.by_blade(100 * result.deviations[:, mode], self.session.theme.series[mode], name)
        self.fit()

    def table(self) -> Table:
        return tables.blade_table(self.result)


class _ModesPlot(_MistunedPlot):
    """`points` (2, k) are where the modes are drawn."""

    points: tuple[np.ndarray, np.ndarray]

    def mark(self) -> None:
        index = picked_index(self.session, self.result)
        self.ring(None if index is None else (self.points[0][index], self.points[1][index]))

    def table(self) -> Table:
        return tables.mode_table(self.result)


class SplitPlot(_ModesPlot):
    title = "Frequencies"

    def plotted(self, result: MistuningResult, *more: Any) -> None:
        theme, self.points = self.session.theme, (result.numbers, result.frequencies_hz)
        self.begin((tr("Mode of the wheel"), ""), (tr("Frequency"), "frequency"))
        self.dots(result.numbers, result.tuned_hz, theme.text, tr("Tuned"), "s", 9, filled=False)
        if result.exact_hz is not None:
            self.dots(
                result.numbers, result.exact_hz, theme.series[2], tr("Finite elements"), "d", 14, filled=False
            )
        self.dots(*self.points, theme.series[0], tr("Mistuned"))
        self.mode_targets(*self.points)
        self.fit()


class LocalizationPlot(_ModesPlot):
    title = "Localization"

    def plotted(self, result: MistuningResult, *more: Any) -> None:
        theme, count = self.session.theme, len(result.slots)
        self.points = result.frequencies_hz, result.moving_blades
        self.begin((tr("Frequency"), "frequency"), (tr("Moving blades"), ""))
        self.dots(*self.points, theme.series[0], tr("Mistuned modes: the fewer blades, the more localized"))
        self.level(result.band_hz, 2 * count / 3, theme.text, tr("Tuned standing wave"))
        self.mode_targets(*self.points)
        self.frame(result.band_hz, (0.0, 1.05 * count))


class ShapePlot(_MistunedPlot):
    title = "Mode"

    def content(self) -> tuple[Any, ...]:
        """While the forced peak is picked, it shows the mode nearest to that."""
        result = self.session.result("mistuning")
        if (index := picked_index(self.session, result)) is None:
            index = int(np.abs(result.frequencies_hz - result.response.amplitude.frequency_hz).argmin())
        return result, index

    def plotted(self, result: MistuningResult, *more: Any) -> None:
        (index,), text = more, tr("Mode {0}, {1:.1f} Hz: {2:.1f} moving blades")
        self.begin((tr("Blade"), ""), (tr("Amplitude over the largest"), ""))
        name = text.format(result.numbers[index], result.frequencies_hz[index], result.moving_blades[index])
        self.by_blade(result.blade_amplitudes[index], self.session.theme.series[0], name)
        self.frame((0.5, len(result.slots) + 0.5), (0.0, 1.06))

    def table(self) -> Table:
        return tables.shape_table(self.result)


class FlutterPlot(_MistunedPlot):
    title = "Flutter"

    def plotted(self, result: MistuningResult, *more: Any) -> None:
        theme, ratios = self.session.theme, [0.0, 0.01]
        self.begin((tr("Frequency"), "frequency"), (tr("Damping ratio"), "percent"))
        for each, name, colour, style in (
            (result.tuned_stability, tr("Tuned"), theme.text, ("s", 9, False)),
            (result.stability, tr("Mistuned"), theme.series[0], ("o", 7, True)),
        ):
            x, y = each.frequencies_hz, 100 * each.damping_ratios
            self.dots(x, y, colour, name, *style)
            texts = [f"{name}\n{hertz:.2f} Hz, {ratio:.3f} %" for hertz, ratio in zip(x, y, strict=True)]
            self.targets(x, y, texts.__getitem__)
            ratios += y.tolist()
        self.level(result.band_hz, 0.0, theme.bad, tr("Flutter below this line"))
        margin = 0.1 * (max(ratios) - min(ratios))
        self.frame(result.band_hz, (min(ratios) - margin, max(ratios) + margin))

    def table(self) -> Table:
        return tables.stability_table(self.result)


PLOTS = (ResponsePlot, BladePlot, PatternPlot, SplitPlot, ShapePlot, LocalizationPlot, FlutterPlot)
