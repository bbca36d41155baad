"""The element types of a deck, and the kind as which each is solved."""

from bladestudio.core.elements import Kind

WRITTEN = {
    Kind.BRICK20: "C3D20",
    Kind.BRICK20_REDUCED: "C3D20R",
    Kind.BRICK8: "C3D8I",
    Kind.TET10: "C3D10",
    Kind.TET4: "C3D4",
    Kind.WEDGE15: "C3D15",
    Kind.WEDGE6: "C3D6",
    Kind.PYRAMID5: "C3D5",
    Kind.SHELL3: "S3",
    Kind.SHELL4: "S4",
}
"""The type that is each kind's own."""

_VARIANTS = {
    Kind.BRICK20: "C3D20H",
    Kind.BRICK20_REDUCED: "C3D20RH",
    Kind.BRICK8: "C3D8 C3D8R C3D8H C3D8RH C3D8IH C3D8S C3D8HS",
    Kind.TET10: "C3D10H C3D10M C3D10MH C3D10I C3D10HS C3D10T",
    Kind.TET4: "C3D4H",
    Kind.WEDGE15: "C3D15H",
    Kind.WEDGE6: "C3D6H",
    Kind.PYRAMID5: "C3D5H",
    Kind.SHELL3: "S3R S3RS STRI3",
    Kind.SHELL4: "S4R S4R5 S4RS S4RSW",
}
KINDS = {name: kind for kind, own in WRITTEN.items() for name in (own, *_VARIANTS[kind].split())}


def difference(name: str) -> str:
    """How the element that is solved differs from the type `name`, if it does."""
    kind = KINDS[name]
    if name in (WRITTEN[kind], "S3R"):
        return ""
    remark = f"{name} is solved as {WRITTEN[kind]}"
    if kind == Kind.BRICK8 and name != "C3D8IH":
        return f"{remark}, which does not lock in bending; a coarse mesh gives other frequencies than {name}"
    return f"{remark}, without the hybrid pressure" if "H" in name else remark
