"""The page of random mistuning, and the controls that all studies of mistuning share."""

from collections.abc import Callable

import numpy as np

from bladestudio.analysis.mistuning.monte_carlo.sampling import Scatter, percent_of
from bladestudio.core.errors import InputError
from bladestudio.model.mistuning import Pattern
from bladestudio.model.mistuning_studies import MonteCarlo
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import Cluster, Command, Fields, Note, Page, Solve, Step

SHARED_CASE = "Order, speed, band, force and damping are set under Mistuning."


def percent_pattern(quantity: str, percent: np.ndarray) -> Pattern:
    return Pattern.checked({"quantity": quantity, "unit": "percent", "values": percent.tolist()})


def adoption(name: str, patterns: Callable[[Context], tuple[Pattern, ...]], text: str, help: str) -> Command:
    """A button that makes what the study `name` found the project's mistuning."""

    def adopt(context: Context) -> Edit:
        mistuning = context.project.mistuning.replace(patterns=patterns(context), arrangement="given")
        message = "These blades are now the pattern under Mistuning. Undo restores the old one."
        return Edit(("mistuning",), mistuning, message)

    return Command(text, adopt, help, lambda context: context.current(name))


def case_note(name: str) -> Note:
    def text(context: Context) -> str:
        if (result := context.current(name)) is None:
            return SHARED_CASE
        case = result.baseline
        band = f"{case.band_hz[0]:.0f} to {case.band_hz[1]:.0f} Hz"
        return f"Order {case.order} at {case.speed_rpm:.0f} rpm, {band}, as set under Mistuning."

    return Note(text)


def _worst_wheel(context: Context) -> tuple[Pattern, ...]:
    settings, own = context.project.studies.monte_carlo, context.project.mistuning
    result, quantity = context.result("monte_carlo"), settings.quantity
    scatter = Scatter.of(settings, settings.scatter_percent)
    stiffness = scatter.sample(result.main.worst_sample, result.baseline.blades)
    pattern = percent_pattern(quantity, percent_of(stiffness, quantity))
    if settings.about == "tuned":
        return (pattern,)
    if own.arrangement != "given":
        raise InputError("The worst wheel can be added only to a pattern whose arrangement is as given.")
    return (*own.patterns, pattern)


_HELP = "Make the worst sample the pattern under Mistuning, to study it there."
_CONTROLS = (
    (Solve("Run"), adoption("monte_carlo", _worst_wheel, "Use the worst wheel", _HELP)),
    case_note("monte_carlo"),
    Fields(MonteCarlo, ("studies", "monte_carlo")),
    Cluster(),
)
PAGES = (
    Page(
        "monte_carlo",
        "Monte Carlo",
        "Unequal blades",
        "guide/mistuning-studies.md#monte-carlo",
        (Step(("monte_carlo",), _CONTROLS),),
        rank=20,
    ),
)
