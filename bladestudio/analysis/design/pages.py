"""The pages of the design tools: live sliders, sensitivities with the metal map, and the studies."""

from dataclasses import replace
from functools import partial

from bladestudio.analysis.design import dimensions
from bladestudio.analysis.design.declaration import COMPARISON, SENSITIVITY
from bladestudio.analysis.design.dimensions import DIMENSIONS, restored, why_fixed
from bladestudio.analysis.design.focus import in_focus, map_in_focus
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.resonance.figures import campbell_figure
from bladestudio.model import design as stated
from bladestudio.model.base import Record
from bladestudio.model.design import ChosenMode, Dimension, SavedDesign
from bladestudio.model.project import Project
from bladestudio.model.wheel import TipCrop
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import (
    Cluster,
    Command,
    Draft,
    Editors,
    Fields,
    NewRow,
    Note,
    Page,
    Rows,
    Select,
    Solve,
    Step,
)
from bladestudio.presentation.views import Plot

_UNITS = "in %, degrees of stagger or vanes"


def _free_names(project: Project) -> list[str]:
    return [project.operation.sources[index].name for index in dimensions.free_sources(project)]


def _vane_rows(context: Context) -> tuple[dict[str, str], str]:
    chosen = context.project.detuning.vane_source
    named = {name: f"Vanes: {name}" for name in (*_free_names(context.project), chosen) if name}
    return {"": "Vanes: the first vane row"} | named, chosen


def _map_advice(context: Context) -> str:
    text = "Pick a mode in the table or the Campbell diagram, and map where metal raises or lowers it."
    if map_in_focus(context):
        text = (
            "Metal added to every blade raises the frequency where the map is yellow, and lowers it where "
            "the map is blue. Removing metal does the opposite."
        )
    if not SENSITIVITY.applies(context.project):
        text += "\n\nAn imported mesh has no dimensions, so it has a map but no table of sensitivities."
    return text


def _solve_for_focus(names: tuple[str, ...], context: Context) -> Edit:
    """Make the mode in focus that of the map, unless the map would be of it anyway."""
    pick, mode = in_focus(context), context.project.detuning.mode
    if pick and (context.chosen or mode) and not map_in_focus(context):
        mode = ChosenMode(nodal_diameter=pick.nodal_diameter, number=pick.number, speed_rpm=pick.speed_rpm)
    return Edit(("detuning", "mode"), mode, solve=names)


def _ranges(title: str, heading: str, record: type[Record], *path: str) -> Editors:
    def new_row(project: Project, rows: Draft, after: int) -> NewRow:
        """The first dimension that has no row yet, over a moderate range."""
        taken = {row["dimension"] for row in rows}
        free = (name for name in DIMENSIONS if name not in taken and not why_fixed(project, name))
        name: Dimension = next(free, "vane count")
        half = DIMENSIONS[name].reach / 2
        low, high = dimensions.within_range(project, name, -half, half)
        defaults = {key: info.default for key, info in record.model_fields.items()}
        return after + 1, defaults | {"dimension": name, "low": low, "high": high}

    return Editors(title, (Rows(f"{heading}, {_UNITS}", record, ("detuning", *path), new_row),))


def _purpose(name: str, text: str) -> Note:
    """It makes way for the finding."""
    return Note(lambda context: "" if context.current(name) else text)


def _apply_text(context: Context) -> str:
    result = context.current("detuning")
    return "Apply the nearest" if result and not result.found else "Apply"


def _apply(context: Context) -> Edit:
    changes = dimensions.as_mapping(context.result("detuning").changes)
    message = "The design is now the project's. Undo restores the old one."
    project = dimensions.with_changes(context.project, changes)
    return Edit((), project, message, solve=("resonances",), page="resonances")


def _newly_saved(project: Project, design: Project, name: str = "") -> SavedDesign:
    """`design` under a name that none of the project's saved designs has."""
    taken = {each.name for each in project.detuning.designs}
    numbered = (f"Design {n}" for n in range(len(taken) + 1, 2 * len(taken) + 2))
    free = next(each for each in (name[:60], *numbered) if each and each not in taken)
    return dimensions.saved_design(design, free)


def saving(project: Project, design: Project, name: str = "") -> Edit:
    """`design` added to the project's saved ones."""
    saved = _newly_saved(project, design, name)
    message = f"Saved as '{saved.name}'. Compare it under Design studies."
    return Edit(("detuning", "designs"), (*project.detuning.designs, saved), message)


def _saved_designs(context: Context) -> tuple[dict[int, str], int]:
    """The list always goes back to its prompt, which is number 0."""
    names = (each.name for each in context.project.detuning.designs)
    return dict(enumerate(("Restore a saved design…", *names))), 0


def _restore(context: Context, number: int) -> Edit | None:
    if not number:
        return None
    design = context.project.detuning.designs[number - 1]
    message = f"'{design.name}' is now the project's design. Undo restores the old one."
    return Edit((), restored(context.project, design), message)


_VANES = Select(
    "The source whose count may change",
    _vane_rows,
    lambda context, name: Edit(("detuning", "vane_source"), name),
    when=lambda project: len(_free_names(project)) > 1 or project.detuning.vane_source,
)
_LIVE = Step(
    (),
    (
        Note(lambda context: why_fixed(context.project, "thickness")),
        Fields(
            TipCrop, ("geometry", "blade", "crop"), when=lambda project: not why_fixed(project, "tip crop")
        ),
        _VANES,
    ),
)
_SENSITIVITY = Step(
    ("sensitivity", "metal_map"),
    (
        (
            Command("Run", partial(_solve_for_focus, ("sensitivity", "metal_map"))),
            Command(
                "Map the picked mode",
                partial(_solve_for_focus, ("metal_map",)),
                enabled=lambda context: context.pick and not map_in_focus(context),
            ),
        ),
        Fields(stated.Detuning, ("detuning",), "speed_rpm"),
        Note(_map_advice),
    ),
    plots=(
        replace(SENSITIVITY.plots[0], when=SENSITIVITY.applies),
        Plot("Campbell diagram", campbell_figure, analysis="modes"),
    ),
    tables=(
        replace(SENSITIVITY.tables[0], when=SENSITIVITY.applies),
        replace(MODES.tables[0], when=lambda project: not SENSITIVITY.applies(project)),
    ),
)
_DETUNE = Step(
    ("detuning",),
    (
        _purpose(
            "detuning",
            "Finds the smallest change, within the bounds in the table, that clears the required margin.",
        ),
        (
            Solve("Run"),
            Command(
                _apply_text,
                _apply,
                "Put this design into the project.",
                lambda context: context.result("detuning").changes,
            ),
        ),
        Fields(stated.DetuningLimits, ("detuning", "limits")),
        _VANES,
    ),
    "Detune",
    (_ranges("Bounds", "Bounds of the changes", stated.Bound, "limits", "bounds"),),
)
_SWEEP = Step(
    ("design_sweep",),
    (
        _purpose("design_sweep", "Solves every combination of the parameters in the table."),
        Solve("Run"),
        Fields(stated.DesignSweep, ("detuning", "sweep")),
        _VANES,
        Cluster(),
    ),
    "Sweep",
    (_ranges("Parameters", "One or two changes to sweep", stated.Parameter, "sweep", "parameters"),),
)
_SAVED = Rows(
    "Saved designs. Add saves the present one",
    SavedDesign,
    ("detuning", "designs"),
    lambda project, rows, after: (len(rows), dict(_newly_saved(project, project))),
    "name",
)
_COMPARE = Step(
    ("comparison",),
    (
        _purpose(
            "comparison",
            "Solves the present design and the saved ones under the same bands, loads and settings.",
        ),
        (
            Solve("Run"),
            Command(
                "Save present design",
                lambda context: saving(context.project, context.project),
                enabled=lambda context: context.project.geometry,
            ),
        ),
        Select("Restore design", _saved_designs, _restore, when=lambda project: project.detuning.designs),
        Cluster(),
    ),
    "Compare",
    tables=(
        *COMPARISON.tables,
        Editors(
            "Saved designs",
            (_SAVED,),
            lambda context: "" if context.project.geometry else "There is no geometry to save yet.",
        ),
    ),
)
PAGES = (
    Page(
        "design", "Live design", "Design", "guide/design.md#live-design", (_LIVE,), 10, examples=("detuning",)
    ),
    Page("sensitivity", "Sensitivity", "Design", "guide/design.md#sensitivity", (_SENSITIVITY,), 20),
    Page(
        "detuning",
        "Design studies",
        "Design",
        "guide/design.md#detuning",
        (_DETUNE, _SWEEP, _COMPARE),
        30,
        "",
    ),
)
