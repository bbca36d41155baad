"""The selected motion of the mistuned wheel: a mode of the band by its index, or else the forced peak."""

from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.presentation.context import Pick


def wheel_pick(result: MistuningResult, index: int | None) -> Pick:
    return Pick(None, result.speed_rpm, 0 if index is None else int(result.numbers[index]))


def picked_index(result: MistuningResult, chosen: Pick | None) -> int | None:
    """The chosen mode; otherwise None for the forced peak or, without one, the most localized."""
    for index in range(len(result.numbers)):
        if chosen == wheel_pick(result, index):
            return index
    return None if result.response else int(result.moving_blades.argmin())
