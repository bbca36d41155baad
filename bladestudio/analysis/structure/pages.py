"""The pages of the wheel's shape and mesh, with which those of its materials and loads are listed."""

from bladestudio.analysis.structure.input_figures import wheel_of
from bladestudio.analysis.structure.load_pages import LOAD_PAGES, midway
from bladestudio.analysis.structure.material_pages import MATERIAL_PAGES
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.model.shroud import Shroud
from bladestudio.model.wheel import Disk, DiskStation, MeshSettings, Section, SectionBlade, Wheel
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import (
    Command,
    Draft,
    Editors,
    Facts,
    Fields,
    NewRow,
    Note,
    Page,
    Rows,
    Solve,
    Step,
)

DISK, SHROUD = ("geometry", "disk"), ("geometry", "shroud")


def _generated(project: Project) -> bool:
    return not isinstance(project.geometry, ImportedMesh)


def _disk(project: Project) -> Disk | None:
    return project.wheel.disk if project.wheel else None


def _shroud(project: Project) -> Shroud | None:
    return project.wheel.shroud if project.wheel else None


def _source(context: Context) -> dict[str, str]:
    if isinstance(geometry := context.project.geometry, ImportedMesh):
        mesh = geometry.sector
        return {
            "Imported from": geometry.source,
            "Model": f"One of {mesh.sectors} sectors" if mesh.cyclic else "As it stands: not cyclic",
            "Elements": "\n".join(f"{len(own)} × {kind.title}" for kind, own, _ in mesh.groups()),
            "Nodes": str(len(mesh.nodes)),
        }
    if isinstance(blade := wheel_of(context.project).blade, SectionBlade):
        return {"Airfoil file": blade.shape.name} if blade.shape else {}
    return {"Imported from": blade.source}


def _sections(project: Project) -> tuple[Section, ...]:
    """An imported blade has sections too, but of another kind."""
    blade = getattr(project.geometry, "blade", None)
    return blade.sections if isinstance(blade, SectionBlade) else ()


def _next_section(project: Project, rows: Draft, after: int) -> NewRow:
    if after + 1 < len(rows):
        return midway(project, rows, after)
    return len(rows), rows[-1] | {"radius": 1.5 * rows[-1]["radius"] - 0.5 * rows[-2]["radius"]}


def _why_no_sections(context: Context) -> str:
    wheel = wheel_of(context.project)
    if isinstance(wheel.blade, SectionBlade):
        return ""
    text = f"The blade's {len(wheel.blade.sections)} sections were imported as coordinates."
    return text if wheel.disk else f"{text} Next, put it on a disk."


def _why_no_profile(context: Context) -> str:
    if wheel_of(context.project).disk:
        return ""
    return "There is no disk: the blade is clamped at its root. Press Fit a disk."


def _clamps_faces(project: Project) -> bool:
    disk = _disk(project)
    return disk is not None and disk.support == "faces"


def _with_clamp_radius(project: Project) -> Project:
    """Clamped faces start out held over the hub, but over no more than a quarter of the disk."""
    disk = _disk(project)
    if disk is None or disk.support != "faces" or disk.clamp_radius is not None:
        return project
    bore, second, rim = (disk.profile[index].radius for index in (0, 1, -1))
    disk = disk.replace(clamp_radius=min(second, bore + (rim - bore) / 4))
    return project.replace(geometry=wheel_of(project).replace(disk=disk))


def _disk_note(context: Context) -> str:
    if not _generated(context.project):
        return "The disk and its support are those of the mesh. To change them, import it again."
    if wheel_of(context.project).disk is None:
        return "Without a disk the blade is clamped at its root."
    return "A fitted disk is a starting point, not a design. Drag its points or edit the table."


def _disk_state(context: Context) -> str:
    if not _generated(context.project):
        return "in the mesh"
    if context.project.geometry is None:
        return ""
    return "defined" if _disk(context.project) else "none"


_MODEL = Fields(MeshSettings, ("mesh",), "model", when=lambda project: project.wheel)
_BLADE_CONTROLS = (
    Facts(_source),
    Fields(SectionBlade, ("geometry", "blade"), "airfoil"),
    Fields(Wheel, ("geometry",), "blade_count fillet_radius"),
    _MODEL,
    Note("Shroud (its contact never opens):", when=_shroud),
    Fields(Shroud, SHROUD),
    Command("No shroud", lambda context: Edit(SHROUD, None), when=_shroud),
)
_SECTIONS = Rows(
    "Sections, root to tip", Section, ("geometry", "blade", "sections"), _next_section, read=_sections
)
_DISK_CONTROLS = (
    Fields(Disk, DISK, "support", amend=_with_clamp_radius),
    Fields(Disk, DISK, "clamp_radius", amend=_with_clamp_radius, when=_clamps_faces),
    _MODEL,
    Note(_disk_note),
)
# A new row lies midway, since one above the rim would lift that into the blade.
_PROFILE = Rows("Disk profile, bore to rim", DiskStation, (*DISK, "profile"), midway)
_MESH_CONTROLS = (
    Fields(MeshSettings, ("mesh",), when=_generated),
    (Solve("Build the mesh"), Solve("Check convergence", "convergence", when=_generated)),
)
PAGES = (
    Page(
        "blade",
        "Blade",
        "Wheel",
        "guide/geometry.md",
        (Step((), _BLADE_CONTROLS, editors=(Editors("Sections", (_SECTIONS,), _why_no_sections),)),),
        rank=10,
        state=lambda context: "defined" if context.project.geometry else "incomplete",
    ),
    Page(
        "disk",
        "Disk",
        "Wheel",
        "guide/geometry.md#the-disk-and-the-blades-seat",
        (Step((), _DISK_CONTROLS, editors=(Editors("Disk profile", (_PROFILE,), _why_no_profile),)),),
        rank=20,
        state=_disk_state,
    ),
    *MATERIAL_PAGES,
    Page(
        "mesh",
        "Mesh",
        "Wheel",
        "guide/geometry.md#the-mesh",
        (Step(("mesh", "convergence"), _MESH_CONTROLS),),
        rank=50,
        scene="mesh",
    ),
    *LOAD_PAGES,
)
