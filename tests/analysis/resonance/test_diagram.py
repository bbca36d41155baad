"""The Campbell diagram as data."""

import pytest

from bladestudio.analysis.resonance.figures import campbell_figure
from bladestudio.presentation.figure import Annotation
from bladestudio.study.review import Review
from tests.cli.studies import usual


class LastChoice(Review):
    def choose(self, title, options):
        return list(options)[-1 if title == "Frequencies" else 0]


def test_it_reaches_just_above_the_highest_order_and_names_its_lines():
    sweep, source = usual().result("modes"), usual().project.operation.sources[0]
    fitted, whole = (campbell_figure(sweep, kind(usual())) for kind in (Review, LastChoice))
    reach = max(source.count * sweep.speeds_rpm[-1] / 60, sweep.frequencies_hz[:, :, 0].max())
    assert fitted.y.high == pytest.approx(1.3 * reach) and fitted.y.high < whole.y.high
    labels = {item.text: item.y for item in whole.items if isinstance(item, Annotation)}
    row = sweep.nodal_diameters.index(usual().result("resonances").resonances[0].nodal_diameter)
    assert labels[sweep.labels[row][0][0]] == pytest.approx(sweep.frequencies_hz[row, 0, 0])
