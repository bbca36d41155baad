"""The units of a blade file, and the question that one without them raises."""

from collections.abc import Mapping

from bladestudio.core.errors import InputError
from bladestudio.geometry.curves import mm
from bladestudio.model.units import named_unit

CHOOSE_UNITS = "Choose the units on import (--units on the command line)."


class UnitsNeeded(InputError):
    """The file leaves its units open. `size` is the blade's tip radius in the file's own numbers."""

    def __init__(self, cause: str, size: float) -> None:
        super().__init__(cause, size)
        self.size = size

    def __str__(self) -> str:
        radii = {unit: self.size * named_unit("length", unit).factor for unit in ("m", "cm", "mm", "in")}
        sizes = ", ".join(f"{mm(radius)} if in {unit}" for unit, radius in radii.items())
        return f"{self.args[0]} The tip radius is {sizes}. {CHOOSE_UNITS}"


def metres_in(word: str, names: Mapping[str, str]) -> float | None:
    """The length of a unit, by its symbol or by one of the `names`: how each starts, with its symbol."""
    symbol = next((symbol for stem, symbol in names.items() if word.lower().startswith(stem)), word)
    try:
        return named_unit("length", symbol).factor
    except InputError:
        return None
