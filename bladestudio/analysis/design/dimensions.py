"""The named dimensions of a project, and the project with some of them changed."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isfinite, prod

from bladestudio.core.errors import InputError
from bladestudio.model.design import Change, Dimension, SavedDesign
from bladestudio.model.forcing import Pressures, Profile
from bladestudio.model.project import Project
from bladestudio.model.wheel import Wheel

Changes = Mapping[Dimension, float]

NO_DIMENSIONS = (
    "An imported mesh has no dimensions to change. Its metal map shows where to change it in the program "
    "that made it."
)
_DEEPEST_CROP = 30.0
_SAVED = ("geometry", "blade_part", "disk_part")


@dataclass(frozen=True)
class Meaning:
    """`reach` is a change that is large, but usual in a design."""

    unit: str
    reach: float
    text: str

    @property
    def quantity(self) -> str:
        return {"%": "percent", "°": "angle", "": ""}[self.unit]


DIMENSIONS: dict[Dimension, Meaning] = {
    "thickness": Meaning("%", 30, "Of every section."),
    "root thickness": Meaning("%", 30, "Fades out towards the section nearest to mid-span."),
    "mid thickness": Meaning("%", 30, "Of the section nearest to mid-span; fades out towards root and tip."),
    "tip thickness": Meaning("%", 30, "Fades out towards the section nearest to mid-span."),
    "chord": Meaning("%", 20, "Of every section, at the same thickness. The rim follows the root."),
    "tip chord": Meaning("%", 30, "Fades out towards the root."),
    "stagger": Meaning("°", 10, "Turns every section about its centroid. The rim follows the root."),
    "tip crop": Meaning("%", 30, "Depth of the cut at the tip's corner, in percent of the span."),
    "disk thickness": Meaning("%", 40, "Of every row of the profile below the rim."),
    "vane count": Meaning("", 8, "Vanes added to the source of excitation, or taken from it."),
}


def reference_speed(project: Project) -> float:
    """The speed at which designs are compared: the stated one, or the static one within the sweep."""
    if project.detuning.speed_rpm is not None:
        return project.detuning.speed_rpm
    return min(max(project.static.speed_rpm, project.sweep.from_rpm), project.sweep.to_rpm)


def vane_source(project: Project) -> int | None:
    """The index of the source whose count may change. Listed angles and mapped forces fit one count only."""
    sources, name = project.operation.sources, project.detuning.vane_source
    free = [index for index in free_sources(project) if name in ("", sources[index].name)]
    return min(free, key=lambda index: sources[index].kind != "vanes", default=None)


def free_sources(project: Project) -> list[int]:
    return [
        index
        for index, source in enumerate(project.operation.sources)
        if not (
            source.kind == "distortion"
            or source.angles_deg
            or isinstance(source.forcing, Profile | Pressures)
        )
    ]


def why_fixed(project: Project, dimension: Dimension) -> str:
    """Why this dimension cannot change; empty if it can."""
    wheel = project.geometry
    if dimension == "vane count":
        if vane_source(project) is not None:
            return ""
        named = f" named '{project.detuning.vane_source}'" if project.detuning.vane_source else ""
        return f"The vane count needs a source{named} with even spacing, and with no profile or pressure map."
    if not isinstance(wheel, Wheel):
        return NO_DIMENSIONS if wheel else "There is no geometry. Define a blade or import one."
    if dimension == "disk thickness" and wheel.disk is None:
        return "The disk thickness cannot change: the wheel has no disk."
    return "A shrouded blade has no tip corner to crop." if dimension == "tip crop" and wheel.shroud else ""


def shape_dimensions(project: Project) -> list[Dimension]:
    """Those of the geometry that can change."""
    return [name for name in DIMENSIONS if name != "vane count" and not why_fixed(project, name)]


def within_range(project: Project, dimension: Dimension, low: float, high: float) -> tuple[float, float]:
    """The part of the changes from `low` to `high` that leaves the dimension in its own range."""
    wheel, least, most = project.geometry, low, high
    if dimension == "vane count" and (index := vane_source(project)) is not None:
        count = project.operation.sources[index].count
        least, most = 1 - count, 2000 - count
    elif dimension == "tip crop" and isinstance(wheel, Wheel):
        least, most = -wheel.blade.crop.depth_percent, _DEEPEST_CROP - wheel.blade.crop.depth_percent
    elif dimension == "stagger" and isinstance(wheel, Wheel):
        angles = [getattr(section, "stagger_deg", 0.0) for section in wheel.blade.sections]
        least, most = -90 - min(angles), 90 - max(angles)
    return max(low, least) + 0.0, min(high, most) + 0.0


def with_changes(project: Project, changes: Changes) -> Project:
    """The project with these dimensions changed: by percent, by degrees of stagger and by whole vanes.

    Raises `InputError` for a dimension that the project lacks, or that would leave its range.
    """
    for name, amount in changes.items():
        if name not in DIMENSIONS:
            raise InputError(f"There is no dimension '{name}'. Use one of: {', '.join(DIMENSIONS)}.")
        if amount and (reason := why_fixed(project, name) or why_refused(project, name, amount)):
            raise InputError(reason)
    if vanes := changes.get("vane count"):
        sources, index = list(project.operation.sources), vane_source(project)
        assert index is not None
        sources[index] = sources[index].replace(count=sources[index].count + round(vanes))
        project = project.replace(operation=project.operation.replace(sources=sources))
    if any(amount for name, amount in changes.items() if name != "vane count"):
        assert isinstance(project.geometry, Wheel)
        project = project.replace(geometry=_changed_wheel(project.geometry, changes))
    return project


def why_refused(project: Project, name: Dimension, amount: float) -> str:
    low, high = within_range(project, name, -99.0 if DIMENSIONS[name].unit else -2000.0, 2000.0)
    if not (isfinite(amount) and low - 1e-9 <= amount <= high + 1e-9):
        return f"The {name} can change by {low:g} to {high:g}{_spaced(name)}, but not by {amount:g}."
    return "The vane count changes by whole vanes." if name == "vane count" and amount % 1 else ""


def _changed_wheel(wheel: Wheel, changes: Changes) -> Wheel:
    from bladestudio.geometry.blade.reshaping import Reshaping, reshaped  # Slow to import.

    def factor(*names: Dimension) -> float:
        return prod(1 + changes.get(name, 0.0) / 100 for name in names)

    root, middle, tip = (
        factor("thickness", name) for name in ("root thickness", "mid thickness", "tip thickness")
    )
    chord = factor("chord"), factor("chord", "tip chord")
    wheel = reshaped(
        wheel, Reshaping((root, middle, tip), chord, changes.get("stagger", 0.0), factor("disk thickness"))
    )
    depth = min(max(wheel.blade.crop.depth_percent + changes.get("tip crop", 0.0), 0.0), _DEEPEST_CROP)
    return wheel.replace(blade=wheel.blade.replace(crop=wheel.blade.crop.replace(depth_percent=depth)))


def _spaced(name: Dimension) -> str:
    return DIMENSIONS[name].unit.replace("%", " %")


def listed(changes: Changes) -> tuple[Change, ...]:
    """Those that are not zero."""
    return tuple(Change(dimension=name, amount=changes[name]) for name in DIMENSIONS if changes.get(name))


def as_mapping(changes: tuple[Change, ...]) -> dict[Dimension, float]:
    return {change.dimension: change.amount for change in changes}


def in_words(changes: Changes) -> str:
    """Such as `root thickness +8.2 %, vane count −1`."""
    parts = [f"{c.dimension} {c.amount:+.4g}{_spaced(c.dimension)}" for c in listed(changes)]
    return ", ".join(parts).replace("-", "−") or "no change"


def saved_design(project: Project, name: str) -> SavedDesign:
    """The project's geometry, materials and sources under a name, for `Detuning.designs`."""
    own = {field: getattr(project, field) for field in _SAVED}
    return SavedDesign.checked({"name": name, "sources": project.operation.sources, **own})


def restored(project: Project, design: SavedDesign) -> Project:
    operation = project.operation.replace(sources=design.sources)
    return project.replace(operation=operation, **{field: getattr(design, field) for field in _SAVED})
