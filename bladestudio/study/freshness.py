"""The analyses' fingerprints, computed again only where an edit has reached their inputs.

The window asks for all of them after every edit, and digesting a whole project takes a tenth of a second.
"""

from typing import Any

import numpy as np

from bladestudio.model.base import Record, fingerprint
from bladestudio.model.project import Project
from bladestudio.study.analyses import ANALYSES

_last: dict[str, tuple[Project, Any, str]] = {}
"""By analysis: the project last asked about, the inputs that it gave, and their digest."""


def alike(one: Any, other: Any) -> bool:
    """Whether two values hold the same. It skips what they share, which after an edit is nearly all."""
    if one is other:
        return True
    if type(one) is not type(other):
        return False
    if isinstance(one, Record):
        return all(alike(getattr(one, name), getattr(other, name)) for name in type(one).model_fields)
    if isinstance(one, tuple | list):
        return len(one) == len(other) and all(map(alike, one, other))
    if isinstance(one, np.ndarray):
        return fingerprint(one) == fingerprint(other)
    return repr(one) == repr(other)


def fingerprint_of(name: str, project: Project) -> str:
    """What `ANALYSES[name].fingerprint(project)` gives."""
    last, analysis = _last.get(name), ANALYSES[name]
    if last and last[0] is project:
        return last[2]
    inputs = analysis.inputs(project), [fingerprint_of(need, project) for need in analysis.needs]
    digest = last[2] if last and alike(last[1], inputs) else fingerprint(*inputs)
    _last[name] = project, inputs, digest
    return digest
