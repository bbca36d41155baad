"""Finds the fields of a project that change an analysis's result but not its fingerprint.

The analysis runs once while every record of the project notes which of its fields are read. Each of
those is then changed in a few ways. Where the fingerprint misses a change, the analysis runs again
with it, and must give the same result.
"""

from collections import defaultdict
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Literal, get_args, get_origin
from unittest.mock import patch

import numpy as np
from pydantic import BaseModel

import bladestudio as bs
from tests.released.record import EXAMPLES, SAVED, run_alone

_NUMBERS = 3000.0, 2.0, 0.02, 3e8, 1e-4
"""For a field that is empty or zero. Its range picks among them."""
_MOST_CHANGES = 4
_SECTION = {"area": 6e-5, "flap_inertia": 5e-11, "edge_inertia": 2e-9, "torsion_constant": 2e-10}
_SAMPLES = {
    "Source.angles_deg": [[5.0, *(360 * k / count for k in range(1, count))] for count in range(2, 30)],
    "SpeedLaw.table": [[{"speed_rpm": 1000, "factor": 0.5}]],
    "Damping.by_diameter": [[{"nodal_diameter": wave, "aerodynamic": 0.01} for wave in range(-3, 4)]],
    "BeamSettings.stations": [[{"radius": radius, **_SECTION} for radius in (0.1, 0.2)]],
    "DiskAlone.profile": [[{"radius": radius, "front": 0, "back": 0.01} for radius in (0.03, 0.1)]],
    "Detuning.mode": [{"nodal_diameter": None, "number": 1, "speed_rpm": 1000}],
}
"""For fields that every example and saved project leaves empty."""


def _records(value, path=()):
    """Each record within `value`, with its path of field names and row numbers."""
    if isinstance(value, BaseModel):
        yield path, value
    if isinstance(value, BaseModel | tuple):
        for step, item in value if isinstance(value, BaseModel) else enumerate(value):
            yield from _records(item, (*path, step))


def _unshared(value):
    """A copy in which no record stands in two places, or in a result as well."""
    if isinstance(value, BaseModel):
        return value.model_copy(update={name: _unshared(item) for name, item in value})
    return tuple(map(_unshared, value)) if isinstance(value, tuple) else value


def watched(run, project):
    """What `run(project)` gives, and the record and path of each field that it read, on any thread."""
    project, read = _unshared(project), set()
    places = {id(record): (path, record) for path, record in _records(project)}

    def note(record, name):
        if id(record) in places:
            read.add((id(record), name))
        return object.__getattribute__(record, name)

    with patch.object(BaseModel, "__getattribute__", note, create=True):
        result = run(project)
    # Iterating over a record, replacing a field and pickling all take its `__dict__`.
    return result, [
        (record, (*path, name))
        for key, (path, record) in places.items()
        for name in type(record).model_fields
        if {(key, name), (key, "__dict__")} & read
    ]


@cache
def _stated():
    """By class and field: the records and rows that the examples and the saved projects hold there."""
    found = defaultdict(dict)
    for path in (*EXAMPLES.values(), *SAVED.values()):
        for _, record in _records(bs.load_study(path).project):
            for name, value in record:
                if isinstance(value, BaseModel | tuple) and value != ():
                    found[type(record), name].setdefault(type(value), value)
    return found


def _kinds(annotation):
    yield annotation
    if get_origin(annotation) not in (Literal, tuple):
        for each in get_args(annotation):
            yield from _kinds(each)


def _other_values(record, name):
    """The largest changes come first, since a small one may pass under a threshold. Some are not valid."""
    value, kinds = getattr(record, name), list(_kinds(type(record).model_fields[name].annotation))
    yield from _SAMPLES.get(f"{type(record).__name__}.{name}", ())
    if value is not None and type(None) in kinds:
        yield None
    for kind in kinds:
        if get_origin(kind) is Literal:
            yield from (choice for choice in get_args(kind) if choice != value)
    if isinstance(value, bool):
        yield not value
    elif isinstance(value, np.ndarray):
        yield from (value * 1.01, value[::-1]) if value.dtype.kind == "f" else (np.roll(value, 1),)
    elif str in kinds:
        yield f"{value or ''}x"
    elif int in kinds:
        yield from ((value or 0) + 1, (value or 0) - 1)
    elif float in kinds:
        yield from (value * factor for factor in (2, 0.5, 1.02, 0.98)) if value else _NUMBERS
    elif isinstance(value, tuple) and value:
        yield from (value[:-1], value[::-1], (*value, value[-1]))
        if isinstance(value[0], float):
            yield tuple(1.02 * each for each in value)
    elif value == ():
        yield from ((300.0, 400.0, 450.0), (10.0,))
    for kind, other in _stated()[type(record), name].items():
        if value is None or kind is not type(value) or (kind is tuple and not value):
            yield other
    for kind in kinds:
        if isinstance(kind, type) and issubclass(kind, BaseModel) and not isinstance(value, kind):
            yield {}


def _with(holder, path, value, checked=True):
    if not path:
        return value
    step, *rest = path
    if isinstance(step, int):
        return (*holder[:step], _with(holder[step], rest, value, checked), *holder[step + 1 :])
    change = {step: _with(getattr(holder, step), rest, value, checked)}
    return holder.replace(**change) if checked else holder.model_copy(update=change)


def _changed(project, path, value):
    """None if that is not valid, or if an earlier change has taken the place away."""
    with suppress(bs.InputError, AttributeError, IndexError):
        return _with(project, path, value)
    return None


def _valid_changes(project, record, path):
    for value in _other_values(record, path[-1]):
        if (changed := _changed(project, path, value)) is not None:
            yield value, changed


def _is_leaf(record, name):
    """`kind` names the record's class, and changes only with the whole record."""
    return name != "kind" and not any(_records(getattr(record, name)))


def _named(path):
    return ".".join(step for step in path if isinstance(step, str))


def omissions(analysis, study):
    """The dotted names of the fields after whose change a stale result would pass for solved."""
    project, stamp = study.project, analysis.fingerprint(study.project)

    def run(project):
        return run_alone(analysis, project, study.results)

    def unnoticed(changed):
        return (
            changed is not None and analysis.fingerprint(changed) == stamp and not analysis.missing(changed)
        )

    def differs(changes):
        """Runs are slow, so as many changes as go together are tried at once."""
        while changes:
            together, later = project, []
            taken = set()
            for path, value in changes:
                if path not in taken and unnoticed(changed := _changed(together, path, value)):
                    together = changed
                    taken.add(path)
                else:
                    later.append((path, value))
            try:
                if run(together) != result:
                    return True
            except bs.BladeStudioError:
                return True
            changes = later
        return False

    def culprits(names):
        if not differs([change for name in names for change in missed[name]]):
            return set()
        half = len(names) // 2
        # If neither half differs alone, they do so together.
        return (half and culprits(names[:half]) | culprits(names[half:])) or set(names)

    def digested(path):
        """For a field that cannot change alone: whether nonsense in it changes or breaks the fingerprint."""
        with suppress(AttributeError, KeyError, TypeError, ValueError):
            return analysis.fingerprint(_with(project, path, "nonsense", checked=False)) != stamp
        return True

    result, read = watched(run, project)
    assert read, "the analysis reads nothing of the project"
    missed, untried = defaultdict(list), set()
    for record, path in read:
        changes = list(islice(_valid_changes(project, record, path), _MOST_CHANGES))
        for value, changed in changes:
            if unnoticed(changed):
                missed[_named(path)].append((path, value))
        if not changes and _is_leaf(record, path[-1]) and not digested(path):
            untried.add(f"{_named(path)}, for which there is no other valid value to try")
    return culprits(list(missed)) | untried
