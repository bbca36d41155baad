"""The page of the shrouded ring."""

from bladestudio.model.shrouded_ring import ShroudedRing
from bladestudio.presentation.page import Fields, Note, Page, Step

_CASE = "contact radial_hold contact_angle_deg speed_rpm modes waves"
_PLATFORM = " ".join(name for name in ShroudedRing.model_fields if name not in _CASE.split())
_CONTROLS = (
    Note("The blade is that of Beam blade. An empty field follows the wheel."),
    Fields(ShroudedRing, ("shrouded_ring",), _CASE),
    Note("Platform", "heading"),
    Fields(ShroudedRing, ("shrouded_ring",), _PLATFORM),
    Note(lambda context: "In use" if context.current("shrouded_ring") else "", "heading"),
)
PAGES = (
    Page(
        "shrouded_ring",
        "Shrouded ring",
        "Tools",
        "guide/shrouded-ring.md",
        (Step(("shrouded_ring",), _CONTROLS),),
        rank=30,
        tool=True,
        examples=("shrouded-ring",),
    ),
)
