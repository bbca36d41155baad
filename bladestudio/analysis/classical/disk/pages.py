"""The page of the disk without its blades."""

from bladestudio.analysis.classical.disk.declaration import DISK_ELASTICITY, DISK_RINGS
from bladestudio.analysis.structure.load_pages import midway
from bladestudio.model.disk_alone import DiskAlone
from bladestudio.model.project import Project
from bladestudio.model.wheel import DiskStation
from bladestudio.presentation.context import Context
from bladestudio.presentation.page import Draft, Editors, Fields, NewRow, Note, Page, Rows, Step


def _source(context: Context) -> str:
    if context.project.disk_alone.profile:
        return "The disk typed under Own profile, at rest and without blades."
    return "The project's disk, at rest and without blades. For another, fill in Own profile."


def _next_station(project: Project, rows: Draft, after: int) -> NewRow:
    if not rows:
        return 0, {"radius": 0.05, "front": -0.005, "back": 0.005}
    if after + 1 < len(rows):
        return midway(project, rows, after)
    return after + 1, {**rows[after], "radius": rows[after]["radius"] + 0.05}


_PROFILE = Rows("Used in place of the project's disk", DiskStation, ("disk_alone", "profile"), _next_station)
_STEP = Step(
    ("disk_rings", "disk_elasticity"),
    (Note(_source), Fields(DiskAlone, ("disk_alone",), "support element elements diameters circles")),
    tables=(*DISK_ELASTICITY.tables, *DISK_RINGS.tables, Editors("Own profile", (_PROFILE,))),
)
PAGES = (Page("disk_alone", "Disk alone", "Tools", "guide/disk.md", (_STEP,), rank=20, tool=True),)
