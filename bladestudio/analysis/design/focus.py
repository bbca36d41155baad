"""The mode that the sensitivities and the metal map are shown for."""

from dataclasses import replace

from bladestudio.analysis.design.results import MetalMap
from bladestudio.analysis.resonance.picks import selected
from bladestudio.model.design import ChosenMode
from bladestudio.presentation.context import Context, Pick


def _pick_of(mode: ChosenMode) -> Pick:
    return Pick(mode.nodal_diameter, mode.speed_rpm, mode.number)


def in_focus(context: Context) -> Pick | None:
    """The mode that the user picked. Before any pick it is that of the map, while the sweep has it."""
    if (pick := context.pick) is None:
        return None
    found = context.current("metal_map")
    mode = found.mode if found else context.project.detuning.mode
    if context.chosen is None and mode:
        pick = selected(context.current("modes"), context.current("resonances"), _pick_of(mode))
    return Pick(pick.nodal_diameter, pick.speed_rpm, pick.number)


def map_in_focus(context: Context) -> MetalMap | None:
    found = context.current("metal_map")
    return found if found and _pick_of(found.mode) == in_focus(context) else None


def sensitivity_row(context: Context) -> Pick | None:
    pick = in_focus(context)
    return pick and replace(pick, speed_rpm=context.result("sensitivity").speed_rpm)
