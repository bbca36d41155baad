"""What every result holds."""

from bladestudio.model.base import Record


class Result(Record):
    """`fingerprint` is that of the inputs it was computed from; `warnings` must reach the user."""

    fingerprint: str = ""
    warnings: tuple[str, ...] = ()
