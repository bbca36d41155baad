"""The page of the stated damping: its tables, and its totals in every measure and by nodal diameter."""

from dataclasses import replace
from typing import get_args

import numpy as np

from bladestudio.analysis.modes.frequency_rows import DIAMETER
from bladestudio.analysis.response.damping import damping_warnings, flutter, mode_damping
from bladestudio.analysis.structure.meshing import cyclic_sectors
from bladestudio.model.damping import DiameterDamping, FamilyDamping, Measure, family_key, in_measure
from bladestudio.model.project import Project
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.page import Draft, Editors, NewRow, Note, Page, Rows, Step
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.views import Listing, Plot

_USUAL_FAMILIES = ("", "1F", "1T", "2F", "1E", "3F", "2T", "disk", "mixed")
_COLUMNS = (
    Column("family", "Family"),
    DIAMETER,
    Column("log_decrement", "Log. decrement", "", 4),
    Column("absorption", "Absorption coefficient", "", 4),
    Column("damping_ratio", "Damping ratio", "", 5),
    Column("q_factor", "Q", "", 0),
    Column("loss_factor", "Loss factor", "", 5),
)
_ADVICE = (
    "Give each row in any measure; its parts add up. A row with no family holds for all other modes. "
    "A resonant amplitude is inversely proportional to the total, and a negative total is flutter."
)


def _stated(project: Project) -> bool:
    return bool(project.damping.families or project.damping.by_diameter)


def _totals(project: Project) -> Table:
    """Of each family, and of each signed nodal diameter if the damping varies with it."""
    damping = project.damping
    if not _stated(project):
        raise Unavailable("No damping is stated. Add a row below; with no family it holds for all modes.")
    sectors = cyclic_sectors(project) if damping.by_diameter else None
    names = [row.family for row in damping.families] + [row.family for row in damping.by_diameter]
    rows = []
    for name in {family_key(name): name for name in names}.values():
        for wave in range(-((sectors - 1) // 2), sectors // 2 + 1) if sectors else [None]:
            ratio = mode_damping(damping, name, wave, sectors or 1)
            measures = [None if ratio is None else in_measure(ratio, each) for each in get_args(Measure)]
            rows.append((name or "All others", wave, *measures))
    table = Table("damping", "Total damping", _COLUMNS, rows)
    if sectors:
        return table
    return replace(table, columns=(_COLUMNS[0], *_COLUMNS[2:]), rows=[(row[0], *row[2:]) for row in rows])


def _diameter_figure(project: Project, context: Context) -> Figure:
    if DIAMETER not in (table := _totals(project)).columns:
        raise Unavailable("Damping varies with the wave only on a cyclic wheel with a table for it.")
    figure = Figure(
        Axis("Nodal diameter; positive runs backwards", whole=True),
        Axis("Total damping ratio", "percent"),
        table=lambda: table,
    )
    rows = table.records()
    for name in dict.fromkeys(row["family"] for row in rows):
        own = [(row["nodal_diameter"], row["damping_ratio"]) for row in rows if row["family"] == name]
        waves, ratios = np.array(own, float).T
        figure.line(waves, 100 * ratios, name)
        figure.points(waves[ratios < 0], 100 * ratios[ratios < 0], "Flutter", "bad", "diamond", 13)
    figure.rule("y", 0)
    return figure


def _new_family(project: Project, rows: Draft, after: int) -> NewRow:
    taken = {family_key(each["family"]) for each in rows}
    family = next((name for name in _USUAL_FAMILIES if family_key(name) not in taken), f"{len(rows)}F")
    return after + 1, (rows[after] if rows else dict(FamilyDamping())) | {"family": family}


def _new_diameter(project: Project, rows: Draft, after: int) -> NewRow:
    if not rows:
        return 0, dict(DiameterDamping())
    return len(rows), rows[-1] | {"nodal_diameter": max(each["nodal_diameter"] for each in rows) + 1}


def _solved_families(context: Context) -> str:
    labels = sorted({name for wave in context.result("modes").labels for name in wave[-1] if name})
    return f"Solved families: {', '.join(labels)}" if labels else ""


def _warnings(context: Context) -> tuple[str, ...]:
    if not _stated(context.project):
        return ()
    sweep, stated = context.result("modes"), context.project.damping
    key = sweep.fingerprint, stated
    return tuple(
        context.cached("flutter", key, lambda: damping_warnings(sweep, stated, flutter(sweep, stated)))
    )


_FAMILIES = Rows("Damping by mode family", FamilyDamping, ("damping", "families"), _new_family)
_DIAMETERS = Rows(
    "Aerodynamic damping (optional)", DiameterDamping, ("damping", "by_diameter"), _new_diameter
)
_STEP = Step(
    controls=(Note(_ADVICE), Note(_solved_families, "")),
    editors=(
        Editors("By mode family", (_FAMILIES,)),
        Editors("Aerodynamic, by nodal diameter", (_DIAMETERS,)),
    ),
    plots=(Listing("In every measure", _totals), Plot("By nodal diameter", _diameter_figure)),
)
DAMPING_PAGE = Page(
    "damping",
    "Damping",
    "Amplitude and life",
    "guide/response.md#damping",
    (_STEP,),
    rank=20,
    state=lambda context: "defined" if _stated(context.project) else "",
    warnings=_warnings,
)
