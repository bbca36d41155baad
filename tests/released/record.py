"""What the release gave for each example and saved project, and how a study differs from that.

    python -m tests.released.record FILE...

records solved projects in `recorded/`, under their files' names. Record only what is new: the other
records are there to stay.

The tables of a saved project are held cell by cell. Those of an example are solved again on other
machines, so long ones are held by sums and extremes, and all of them to a wider tolerance.
"""

import hashlib
import json
import math
import re
import sys
from collections import Counter
from decimal import Decimal
from fnmatch import fnmatchcase
from itertools import islice
from pathlib import Path

import numpy as np

import bladestudio as bs
from bladestudio.analysis.structure.solid import solving
from bladestudio.core.progress import silent
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.review import Review

RECORDED = Path(__file__).parent / "recorded"
SAVED = {path.stem: path for path in sorted(Path(__file__).parents[1].glob("**/saved/*.bladestudio"))}
EXAMPLES = {path.stem: path for path in bs.examples().values()}

_GRADES = {"fails": "not met", "open": "not judged", "passes": "met", "": "for information"}
"""By the tone under which the first release recorded them."""
REGRADED = {("compressor-blisk", "life"): "not judged", ("turbine-blade", "fatigue"): "not judged"}
"""By file and analysis: where the release's window was stricter than its report, which was recorded, or
where it passed what it had not searched."""
_ADDED_WORDS = {"static": r"in the (blade|disk) (?=at a radius)"}
"""By analysis: what its sentence has gained from the release's window."""

_SAVED_TOLERANCE = 1e-8
"""Twice the rounding of the nine figures that are recorded."""
_SOLVED_TOLERANCES = {
    # Of two nodes that mirror each other, rounding picks the worst.
    "*, node: *": (math.inf, 0),
    # At a thin trailing edge the map is mostly rounding: its least value moves by 60 %.
    "metal_map, hz_per_kg: least": (math.inf, 0),
    "metal_map found": (math.inf, 0),
    "metal_map, hz_per_kg: *mean*": (0.1, 0),
    # A mode's stress at one node moves by up to 0.1 %, and the damage, a high power of it, by 1.4 %.
    "damage, damag*": (0.1, 0),
    "life found": (0.1, 0),
    **dict.fromkeys(("*safety_factor: *", "fatigue, al*", "allowable_amplitudes, *"), (5e-3, 0)),
    **dict.fromkeys(("measured_peaks, worst_stress_pa: *", "measured_peaks, tip_*"), (5e-3, 0)),
    **dict.fromkeys(("fatigue found", "allowables found", "gauges found"), (5e-3, 0)),
    # Monte Carlo's factors move by up to 0.02 %, which can put a sample into the next bin.
    "monte_carlo_histogram, samples: *": (0, 3),
    "monte_carlo*": (2e-3, 0),
    # Differences of nearly equal frequencies move by up to 7e-6 percentage points.
    "*, difference_percent: *": (1e-5, 1e-4),
    "sensitivities, *_per_*": (1e-5, 1e-4),
    "*": (1e-5, 0),
}
"""Relative and absolute, by the first pattern that fits. The movements are between BLAS kernels."""
_SHORT_ROWS = 30
_NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:e[-+]\d+)?)")


# These six functions are all that the tests of this folder know of the private modules.


def analyses():
    """By name, each after those that it needs."""
    return dict(ANALYSES)


def fingerprint_of(name, project):
    return ANALYSES[name].fingerprint(project)


def needs_of(analysis):
    return [need.name for need in analysis.needs]


def run_alone(analysis, project, results):
    """The analysis's own work, on the `results` of those that it needs."""
    with solving():
        return analysis.run(project, *(results[name] for name in needs_of(analysis)), silent)


def tables_of(study):
    """The column keys and the rows of each table that `bladestudio run` writes, by its name."""
    return {
        each.name: ([column.key for column in each.columns], each.rows)
        for each in Review(study).tables.values()
    }


def findings_of(study):
    """The grade and the sentence of each current result, by its analysis."""
    return {name: (each.grade, each.sentence) for name, each in Review(study).findings.items()}


def recorded(stem):
    return json.loads((RECORDED / f"{stem}.json").read_text("utf-8"))


def fingerprints(project):
    """Of every analysis whose inputs are complete."""
    complete = (name for name in analyses() if bs.Study(project).state(name) != "incomplete")
    return {name: fingerprint_of(name, project) for name in complete}


def example_differences(stem, study):
    """A line for each way in which an example, solved for `recorded(stem)["solved"]`, left its record."""
    return [*table_differences(stem, study), *finding_differences(stem, study)]


def table_differences(stem, study):
    """A new table is no difference."""
    tables, found = _columns(study), []
    for name, was in recorded(stem)["tables"].items():
        if name not in tables:
            found.append(f"{name} is gone")
        elif (now := (_height(tables[name]), list(tables[name]))) != (was["rows"], list(was["columns"])):
            found.append(f"{name} had rows and columns {was['rows'], list(was['columns'])}, and has {now}")
        else:
            for key, kept in was["columns"].items():
                found += islice(_column_faults(f"{name}, {key}", kept, tables[name][key], stem in SAVED), 1)
    return found


def finding_differences(stem, study):
    given, found = findings_of(study), []
    for name, was in recorded(stem)["findings"].items():
        grade, text = REGRADED.get((stem, name), _GRADES.get(was[0], was[0])), was[1]
        if now := given.get(name):
            now = now[0], re.sub(_ADDED_WORDS.get(name, "$^"), "", now[1])
        if not (now and now[0] == grade and _same(f"{name} found", text, now[1], stem in SAVED)):
            found.append(f"{name} found {grade, text}, and finds {now}")
    return found


def _columns(study):
    """The cells of each table by its name and the column's key. What is not a finite number is text."""

    def plain(cell):
        if cell is None or isinstance(cell, str):
            return cell
        return float(cell) if math.isfinite(cell) else str(float(cell))

    return {
        name: {key: [plain(row[index]) for row in rows] for index, key in enumerate(keys)}
        for name, (keys, rows) in tables_of(study).items()
    }


def _height(columns):
    return len(next(iter(columns.values())))


def _is_number(cell):
    return isinstance(cell, int | float)


def _rounded(cells):
    def short(number):
        return int(number) if number.is_integer() and abs(number) < 1e9 else number

    return [short(float(f"{cell:.9g}")) if _is_number(cell) else cell for cell in cells]


def _digest(cells):
    return hashlib.sha256(json.dumps(_rounded(cells)).encode()).hexdigest()[:16]


def _summary(cells):
    """The weighted mean tells the order of the rows, and the signs."""
    numbers = np.array([cell for cell in cells if _is_number(cell)])
    summary = {"texts": dict(Counter(cell for cell in cells if isinstance(cell, str))), "count": len(numbers)}
    if len(numbers):
        weighted = np.average(numbers, weights=np.arange(1, len(numbers) + 1))
        values = _rounded([numbers.min(), numbers.max(), np.abs(numbers).mean(), weighted])
        summary |= zip(("least", "most", "mean_size", "weighted_mean"), values, strict=True)
    return {key: value for key, value in summary.items() if value != {}}


def _tolerances(place):
    return next(each for pattern, each in _SOLVED_TOLERANCES.items() if fnmatchcase(place, pattern))


def _same_words(was, now, relative):
    """After a new solution, a number of some length may also round the other way in its last figure."""

    def close(a, b):
        last_figure = 10.0 ** Decimal(a).as_tuple().exponent * (len(a) > 2)
        return math.isclose(float(a), float(b), rel_tol=relative, abs_tol=1.5 * last_figure)

    old, new = (_NUMBER.split(re.sub(r"node \d+", "node", text)) for text in (was, now))
    return old[::2] == new[::2] and all(map(close, old[1::2], new[1::2]))


def _same(place, was, now, saved, scale=0.0):
    """A number smaller than `scale` is held only as closely as one of that size."""
    if was == now:
        return True
    relative, absolute = (_SAVED_TOLERANCE, 0) if saved else _tolerances(place)
    if _is_number(was) and _is_number(now):
        return abs(now - was) <= max(absolute, relative * max(abs(was), scale))
    return not saved and isinstance(was, str) and isinstance(now, str) and _same_words(was, now, relative)


def _column_faults(column, kept, cells, saved):
    """Where the cells disagree with what was kept of them: themselves, their digest or their summary."""
    if isinstance(kept, str):
        if _digest(cells) != kept:
            yield f"{column}: its cells have changed"
        return
    if isinstance(kept, dict):
        summary, scale = _summary(cells), kept.get("mean_size", 0)
        pairs = {key: (kept.get(key), summary.get(key)) for key in kept | summary}
        if len(set(counts := pairs.pop("count"))) > 1:
            yield f"{column}: it held {counts[0]} numbers, and holds {counts[1]}"
    else:
        pairs = {f"row {row}": pair for row, pair in enumerate(zip(kept, cells, strict=True), 1)}
        # A value that should be zero is rounding noise on the scale of the others.
        scale = 1e-5 * max(map(abs, filter(_is_number, kept)), default=0)
    for key, (was, now) in pairs.items():
        if not _same(f"{column}: {key}", was, now, saved, scale):
            yield f"{column}: {key} was {was!r}, and is {now!r}"


def _numbers_in(value):
    if isinstance(value, np.ndarray):
        return set(value.ravel().tolist())
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, tuple | list):
        return set().union(*map(_numbers_in, value))
    return {value} if _is_number(value) else set()


def record_of(stem, study):
    """A digest stands only for a long column that is read out of the file, where no machine rounds it."""
    stored = _numbers_in([each.model_dump() for each in study.results.values()]) if stem in SAVED else None

    def kept(cells):
        if len(cells) <= _SHORT_ROWS:
            return _rounded(cells)
        if stored is None:
            return _summary(cells)
        read_out = all(cell in stored or cell.is_integer() for cell in cells if _is_number(cell))
        return _digest(cells) if read_out else _rounded(cells)

    return {
        "solved": [name for name in analyses() if name in study.results],
        "fingerprints": fingerprints(study.project),
        "findings": findings_of(study),
        "tables": {
            name: {"rows": _height(columns), "columns": {key: kept(cells) for key, cells in columns.items()}}
            for name, columns in _columns(study).items()
        },
    }


def _text(value, depth=0):
    """JSON with a line for each fingerprint, finding and column."""
    if not isinstance(value, dict) or not value or depth == 4:
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    lines = (f"{' ' * (depth + 1)}{_text(key)}: {_text(item, depth + 1)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{' ' * depth}}}"


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        text = _text(record_of(path.stem, bs.load_study(path)))
        (RECORDED / f"{path.stem}.json").write_text(f"{text}\n", "utf-8", newline="\n")
