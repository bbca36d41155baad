"""The page of strain-gauge peaks: their import, and the placing of gauges with a click."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from bladestudio.analysis.correlation.declaration import GAUGES
from bladestudio.analysis.correlation.picks import peak_cause, peak_pick
from bladestudio.analysis.correlation.reader import read_gauge_peaks
from bladestudio.analysis.correlation.results import NamedPeak
from bladestudio.core.vectors import angle_of, rotation
from bladestudio.model.gauges import Gauge, GaugePeak, GaugeTest
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit, Pick, Unavailable
from bladestudio.presentation.page import (
    Draft,
    Editors,
    Facts,
    Fields,
    Import,
    Locate,
    NewRow,
    Note,
    Page,
    Rows,
    Solve,
    Step,
)

_LEAST_RADIAL = 0.3


def _free_name(names: Iterable[str]) -> str:
    taken = {name.strip().casefold() for name in names}
    return next(f"G{number}" for number in range(1, len(taken) + 2) if f"g{number}" not in taken)


def _next_name(test: GaugeTest) -> str:
    """The first gauge that the peaks name and that has no place yet."""
    unplaced = (peak.gauge for peak in test.peaks if peak.gauge.strip() and test.gauge_of(peak) is None)
    return next(unplaced, _free_name(gauge.name for gauge in test.gauges))


def _hint(context: Context) -> str:
    name = _next_name(context.project.test)
    return f"Click the place of '{name}' in the 3D view. It will point outwards; edit that under Gauges."


def _place(context: Context, mesh: SectorMesh, node: int, corners: np.ndarray) -> Edit:
    """It points outwards along the surface or, on a rim or tip, round the wheel."""
    test, position, (first, second, third) = context.project.test, mesh.nodes[node], mesh.nodes[corners]
    normal, ways = np.cross(second - first, third - first), rotation(angle_of(position)).T[:2]
    ways -= np.outer(ways @ normal, normal) / (normal @ normal)
    along = ways[1] if np.linalg.norm(ways[0]) < _LEAST_RADIAL else ways[0]
    values = [_next_name(test), *position.round(7), *(along / np.linalg.norm(along)).round(3)]
    gauge = Gauge.checked(dict(zip(Gauge.model_fields, values, strict=True)))
    return Edit(("test", "gauges"), (*test.gauges, gauge))


def _take_peaks(project: Project, peaks: tuple[GaugePeak, ...], path: Path) -> Edit:
    return Edit(("test",), project.test.replace(peaks=peaks, source=path.name))


def _picked(context: Context) -> NamedPeak:
    peaks: tuple[NamedPeak, ...] = context.result("gauges").peaks
    for peak in peaks:
        if peak.mode and peak_pick(peak) == context.pick:
            return peak
    raise Unavailable("Select a measured peak.")


def _facts(context: Context) -> dict[str, str]:
    peak = _picked(context)
    facts = {"Selected": peak_cause(peak), "Reading": context.amount(peak.peak.stress, "stress")}
    if peak.worst_stress is not None:
        facts["Worst stress"] = context.amount(peak.worst_stress, "stress")
    if peak.safety_factor:
        facts["Safety factor"] = f"{peak.safety_factor:.2f}"
    return facts


def _first_peak(context: Context) -> tuple[str, Pick] | None:
    """A peak that is selected stays so."""
    result, pick = context.result("gauges"), context.pick
    picks = list(filter(None, map(peak_pick, result.peaks)))
    return (result.fingerprint, pick if pick and pick in picks else picks[0]) if picks else None


def _new_gauge(project: Project, rows: Draft, after: int) -> NewRow:
    return after + 1, dict(Gauge(name=_free_name(each["name"] for each in rows)))


def _new_peak(project: Project, rows: Draft, after: int) -> NewRow:
    blank = {"speed_rpm": None, "frequency_hz": None, "stress": None, "gauge": ""}
    return after + 1, dict(rows[after]) if rows else blank


_FORMAT = "A table with the columns speed, frequency, stress and, if there are several, gauge."
_STEP = Step(
    ("gauges",),
    (
        (
            Import("Import peaks…", read_gauge_peaks, _take_peaks, _FORMAT),
            Locate("Place a gauge", _hint, _place),
        ),
        Facts(_facts),
        Note(lambda context: " ".join(_picked(context).doubts), "caution"),
        Fields(GaugeTest, ("test",)),
        Solve(),
    ),
    tables=(
        *GAUGES.tables,
        Editors("Gauges", (Rows("Places and directions", Gauge, ("test", "gauges"), _new_gauge),)),
        Editors("Readings", (Rows("Peaks as measured", GaugePeak, ("test", "peaks"), _new_peak),)),
    ),
    first_pick=_first_peak,
)
PAGES = (Page("gauges", "Test data", "Amplitude and life", "guide/fatigue.md#test-data", (_STEP,), rank=70),)
