"""Which of a deck's cards are understood."""

from bladestudio.formats.meshes.abaqus.scanner import Card, name_key
from bladestudio.formats.meshes.toolkit.source import shown


def _keywords(titles: str) -> set[str]:
    return {name_key(title) for title in titles.split(",")}


# Each card that is used, with the parameters that are understood or that cannot change the result.
_USED = {
    "NODE": _keywords("nset, system"),
    "SYSTEM": set(),
    "ELEMENT": _keywords("type, elset"),
    "NSET": _keywords("nset, elset, generate, unsorted, internal, instance"),
    "ELSET": _keywords("elset, generate, unsorted, internal, instance"),
    "MATERIAL": _keywords("name"),
    "ELASTIC": _keywords("type, moduli"),
    "DENSITY": set(),
    "SOLIDSECTION": _keywords("elset, material, orientation, controls"),
    "SHELLSECTION": _keywords(
        """elset, material, orientation, controls, nodal thickness, offset, section integration, poisson,
        temperature"""
    ),
    "NODALTHICKNESS": set(),
    "BOUNDARY": _keywords("op, type, amplitude, load case, base name"),
    "TRANSFORM": _keywords("nset, type"),
    "TIE": _keywords("name, cyclic symmetry, position tolerance, adjust, type, no thickness"),
    "CYCLICSYMMETRYMODEL": _keywords("n, ngraph, tie, elset, check"),
    "DLOAD": _keywords("op"),
    "INITIALCONDITIONS": _keywords("type"),
    "TEMPERATURE": _keywords("op"),
    "COMPLEXFREQUENCY": _keywords("coriolis, normalization, property evaluation"),
}
_CHOICES = {
    ("BOUNDARY", "TYPE"): {"DISPLACEMENT"},
    ("BOUNDARY", "OP"): {"NEW", "MOD"},
    ("DLOAD", "OP"): {"NEW", "MOD"},
    ("INITIALCONDITIONS", "TYPE"): {"TEMPERATURE"},
}

# Output, solver controls, properties that take no part in stiffness or mass, and definitions that are
# judged where they are used.
_HARMLESS = _keywords(
    """heading, preprint, step, end step, static, frequency, select cyclic symmetry modes, controls,
    node print, el print, node file, el file, node output, element output, energy output, energy print,
    section print, contact print, contact file, contact output, output, print, monitor, file format,
    modal output, modal print, modal file, time points, restart, no analysis, amplitude, orientation,
    surface, physical constants, conductivity, specific heat, section controls, solver controls,
    instance, distribution, distribution table"""
)
_NO_EFFECT = {
    **dict.fromkeys(_keywords("damping, modal damping, global damping"), "the modes are undamped"),
    **dict.fromkeys(
        _keywords("buckle, modal dynamic, steady state dynamics, select eigenmodes"),
        "that kind of step is not run",
    ),
    "EXPANSION": "thermal strain is not modelled",
}
_REASONS = {
    **dict.fromkeys(_keywords("cload, dsload"), "the only load is the spin"),
    **dict.fromkeys(_keywords("plastic, creep, cyclic hardening"), "the material stays elastic"),
}
_MESH_MAKERS = _keywords("ngen, nfill, ncopy, nmap, elgen, elcopy, import, symmetric model generation")


def screen(cards: list[Card]) -> None:
    """List the cards and parameters that are left out. Refuses a deck whose mesh they would change."""
    heated = any(card.keyword == "TEMPERATURE" for card in cards)
    for card in cards:
        if card.keyword in _MESH_MAKERS:
            raise card.error(
                f"{card.title} is not supported. Export the mesh with every node and element listed."
            )
        if card.keyword in _NO_EFFECT:
            report = card.miss if heated and card.keyword == "EXPANSION" else card.note
            report(f"{card.title} is left out: {_NO_EFFECT[card.keyword]}")
        elif card.keyword not in _HARMLESS and (fault := _fault(card)):
            card.miss(fault)


def _fault(card: Card) -> str:
    if card.keyword in _REASONS:
        return f"{card.title} is left out: {_REASONS[card.keyword]}"
    if card.keyword not in _USED:
        return f"{card.title} is not supported"
    if card.keyword == "TIE" and "CYCLICSYMMETRY" not in card.parameters:
        return "*TIE without CYCLIC SYMMETRY is not supported"
    for name in card.parameters:
        if name not in _USED[card.keyword]:
            return f"the parameter {shown(name)} of {card.title} is not supported"
        if (choices := _CHOICES.get((card.keyword, name))) and card.option(name) not in choices:
            return f"{card.title} with {name}={shown(card.option(name))} is not supported"
    return ""
