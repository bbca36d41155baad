"""A case of `verify` is a function of a `Solver` and a progress callback that gives `Quantities`.

The solver is the public `solve`, so that a case takes the path of a user's project.
"""

from collections.abc import Callable, Iterable

from bladestudio.analysis.result import Solved
from bladestudio.model.project import Project

Solver = Callable[[Project, Iterable[str]], Solved]
Quantities = dict[str, tuple[float, float, float]]
"""By name: the computed value, its reference, and the tolerance in %."""
