"""The list of analyses. A folder's declaration is imported when one of its analyses is first asked for."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module

from bladestudio.analysis.declaration import Analysis
from bladestudio.model.project import Project

FOLDERS = {
    "structure": "mesh",
    "static": "static",
    "modes": "modes convergence",
    "resonance": "resonances",
    "response": "response",
    "fatigue": "fatigue life allowables",
    "correlation": "gauges",
    "mistuning": "mistuning",
    "mistuning.monte_carlo": "monte_carlo",
    "mistuning.studies": "blade_order worst_pattern intentional_pattern identification imitation",
    "design": "sensitivity metal_map design_sweep comparison detuning",
    "classical.beam": "beam",
    "classical.disk": "disk_rings disk_elasticity",
    "classical.ring": "shrouded_ring",
    "damping": "decay resonance_width hysteresis lift_damping damper blade_damper",
    "crack": "crack_life crack_resonance crack_curves crack_fit crack_defects",
    "balancing": "joint_errors initial_unbalance critical_speeds balancing best_planes",
}
"""Those under `analysis`, with the names that each declares: as reported, and each after what it needs."""

_HOMES = {name: folder for folder, names in FOLDERS.items() for name in names.split()}


@cache
def _declared(folder: str) -> dict[str, Analysis]:
    module = import_module(f"bladestudio.analysis.{folder}.declaration")
    return {analysis.name: analysis for analysis in module.ANALYSES}


class _Analyses(Mapping[str, Analysis]):
    def __getitem__(self, name: str) -> Analysis:
        return _declared(_HOMES[name])[name]

    def __contains__(self, name: object) -> bool:
        return name in _HOMES

    def __iter__(self) -> Iterator[str]:
        return iter(_HOMES)

    def __len__(self) -> int:
        return len(_HOMES)


ANALYSES = _Analyses()


def main_analyses() -> list[str]:
    """Those that every wheel is asked for."""
    return [name for name, analysis in ANALYSES.items() if analysis.runs == "always"]


def usual_analyses(project: Project) -> list[str]:
    """The main ones, and those side questions whose inputs are stated: nobody is asked for the others."""
    side = (name for name, analysis in ANALYSES.items() if analysis.runs == "when stated")
    return [*main_analyses(), *(name for name in side if not ANALYSES[name].missing(project))]


def wheelless_analyses(project: Project) -> list[str]:
    """What a project without geometry can answer, such as a rotor's balancing; nothing if it has one."""
    if project.geometry is not None:
        return []
    return [name for name, analysis in ANALYSES.items() if not analysis.missing(project)]
