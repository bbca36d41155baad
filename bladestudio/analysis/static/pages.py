"""The page of the static stress."""

from bladestudio.model.settings import StaticSettings
from bladestudio.presentation.context import Edit
from bladestudio.presentation.page import Command, Fields, Note, Page, Solve, Step

_CONTROLS = (
    Fields(StaticSettings, ("static",)),
    (
        Command(
            "Use top band speed",
            lambda context: Edit(("static", "speed_rpm"), context.project.operation.top_rpm),
            "Take the highest speed of the operating bands.",
            lambda context: context.project.operation.top_rpm not in (None, context.project.static.speed_rpm),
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
