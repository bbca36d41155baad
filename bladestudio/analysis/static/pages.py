"""The page of the static stress."""

from bladestudio.model.settings import StaticSettings
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import Command, Fields, Note, Page, Solve, Step


def _top_speed(context: Context) -> float | None:
    return max((band.high_rpm for band in context.project.operation.bands), default=None)


_CONTROLS = (
    Fields(StaticSettings, ("static",)),
    (
        Command(
            "Use top band speed",
            lambda context: Edit(("static", "speed_rpm"), _top_speed(context)),
            "Take the highest speed of the operating bands.",
            lambda context: _top_speed(context) not in (None, context.project.static.speed_rpm),
        ),
        Solve(),
    ),
    Note("Stress at a clamp or a sharp corner keeps rising as the mesh is refined."),
)
PAGES = (
    Page(
        "static",
        "Static stress",
        "Resonance",
        "guide/loads.md#static-stress",
        (Step(("static",), _CONTROLS),),
        rank=20,
        scene="static",
    ),
)
