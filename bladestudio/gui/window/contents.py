"""Where each page stands in the tree and in the manual. A page that is not named here still works."""

from collections.abc import Iterable

START = "project"
"""The page that stands above the groups."""

_GUIDE = "user-guide.md"
IMPORT_TOPIC = f"{_GUIDE}#the-mesh-dialog"
_GROUPS = {
    "Wheel": {
        "blade": "geometry.md",
        "disk": "geometry.md#the-disk-and-the-blades-seat",
        "blade_material": "materials.md",
        "disk_material": "materials.md",
        "mesh": "geometry.md#how-the-mesh-is-built",
    },
    "Steady loads": {"gas": "loads.md#gas-load", "temperature": "loads.md#temperature-field"},
    "Resonance": {
        "operation": f"{_GUIDE}#operation",
        "static": f"{_GUIDE}#static-stress",
        "modes": f"{_GUIDE}#modes",
        "resonances": f"{_GUIDE}#resonances",
    },
    "Amplitude and life": {
        "excitation": "response.md#excitation",
        "damping": "response.md#damping",
        "response": "response.md#results",
        "fatigue": "fatigue.md",
        "life": "fatigue.md#duty-and-life",
        "allowables": "fatigue.md#allowable-amplitudes",
        "gauges": "fatigue.md#test-data",
        "crack": "crack-life.md",
    },
    "Design": {
        "design": "design.md#live-design",
        "sensitivity": "design.md#sensitivity",
        "detuning": "design.md#detuning",
    },
    "Unequal blades": {
        "mistuning": "mistuning.md",
        "monte_carlo": "mistuning-studies.md#monte-carlo",
        "blade_order": "mistuning-studies.md#blade-order",
    },
    "Tools": {
        "beam": "beam.md",
        "disk_alone": "disk.md",
        "shrouded_ring": "shrouded-ring.md",
        "damping_tools": "damping-tools.md",
        "balancing": "balancing.md",
    },
}
_OTHERS = "Tools"
MAIN_GROUPS = ("Wheel", "Resonance")
"""They lead to the Campbell diagram, and so are open from the start."""

_EXAMPLE_PAGES = {
    "model-wheel-24-mistuned": "mistuning",
    "slender-blade": "beam",
    "shrouded-ring": "shrouded_ring",
    "cracked-blade": "crack",
    "built-up-rotor": "balancing",
    "detuning": "design",
}


def grouped(names: Iterable[str]) -> dict[str, list[str]]:
    """The pages of each group that has any."""
    rest = [name for name in names if name != START]
    groups = {title: [name for name in pages if name in rest] for title, pages in _GROUPS.items()}
    groups[_OTHERS] += [name for name in rest if not any(name in pages for pages in _GROUPS.values())]
    return {title: pages for title, pages in groups.items() if pages}


def manual_topic(name: str) -> str:
    """A file of the manual, with the anchor of a heading if the page has no file of its own."""
    return next((pages[name] for pages in _GROUPS.values() if name in pages), _GUIDE)


def example_page(stem: str) -> str:
    """The page that an example is about, by the name of its file."""
    return _EXAMPLE_PAGES.get(stem, "resonances")
