"""Numbers and sets as CalculiX reads them."""

from collections.abc import Iterable, Iterator

import numpy as np

_FIELD = 20
"""CalculiX reads this many characters of a number and silently drops the rest."""


def real(value: float) -> str:
    """As many digits as fit in a field: at least 14 of any number above 1e-99."""
    text, digits = repr(float(value)), 17
    while len(text) > _FIELD:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        forms = [f"{mantissa}e{int(exponent)}"]
        if -5 < int(exponent) < 0:
            forms.append(f"{value:.{digits - 1 - int(exponent)}f}".replace("0.", ".", 1))
        text, digits = min(forms, key=len), digits - 1
    return text


def numbers(indices: Iterable[int], per_line: int = 12) -> Iterator[str]:
    numbers = [str(index + 1) for index in indices]
    for start in range(0, len(numbers), per_line):
        yield ", ".join(numbers[start : start + per_line]) + ("," if start + per_line < len(numbers) else "")


def named_set(keyword: str, name: str, indices: np.ndarray) -> Iterator[str]:
    if len(indices):
        yield f"*{keyword}, {keyword}={name}"
        yield from numbers(indices.tolist())


def reals(values: Iterable[float]) -> Iterator[str]:
    """Eight to a line."""
    texts = [real(value) for value in values]
    return (", ".join(texts[start : start + 8]) for start in range(0, len(texts), 8))


def alike(rows: np.ndarray) -> list[np.ndarray]:
    """The indices of equal rows, in the order in which each first appears."""
    if not len(rows):
        return []
    _, index, counts = np.unique(rows.reshape(len(rows), -1), axis=0, return_inverse=True, return_counts=True)
    return sorted(np.split(np.argsort(index.ravel(), kind="stable"), np.cumsum(counts)[:-1]), key=min)
