"""What every result holds, and what holds results."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Protocol

from bladestudio.model.base import Record
from bladestudio.model.project import Project
from bladestudio.presentation.finding import Finding

REVISION = 1
"""Of the methods. It rises when a released method is corrected; see `Analysis.revision`."""


class Reservation(Record):
    """A doubt that keeps a result, and every result built on it, from counting as met.

    `text` gives the reason and the step that would settle it. One that `voids` them keeps a failure from
    counting too, since the model is not the wheel. `kind` names the cause for scripts.
    """

    text: str
    kind: str = ""
    voids: bool = False


def reserved(finding: Finding, reservations: Sequence[Reservation]) -> Finding:
    """A pass that is in doubt, or any grade of a model that is not the wheel, is not judged.

    `Review` applies a result's own. A finding applies those about inputs that its fingerprint does not hold.
    """
    voiding = [each for each in reservations if each.voids]
    deciding = voiding or (reservations if finding.grade == "met" else ())
    if finding.grade == "for information" or not deciding:
        return finding
    texts = tuple(each.text for each in deciding)
    sentence = texts[0] if voiding else f"{texts[0]} As far as it was solved: {finding.sentence}"
    return replace(finding, grade="not judged", sentence=sentence, margin=None, doubts=finding.doubts + texts)


class Result(Record):
    """`fingerprint` is that of the inputs it was computed from, and `revision` that of the methods.

    `warnings` must reach the user. `solve` adds to them the text of each of the `reservations`.
    """

    fingerprint: str = ""
    warnings: tuple[str, ...] = ()
    reservations: tuple[Reservation, ...] = ()
    revision: int = 0


class Solved(Protocol):
    """A project with its results, such as a `Study` or a `Context`."""

    @property
    def project(self) -> Project: ...

    def result(self, name: str) -> Any: ...
