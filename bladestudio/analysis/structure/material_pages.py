"""The pages of the materials of blade and disk. The window adds the list from which one is chosen."""

import math
from functools import partial

from bladestudio.analysis.structure.input_figures import property_figure, sn_figure
from bladestudio.analysis.structure.solid import beyond_table, deck_materials, parts
from bladestudio.formats.materials import library_materials
from bladestudio.model.endurance import EndurancePoint, FatigueData, SnPoint
from bladestudio.model.material import DirectionalPoint, Material, MaterialPoint, Orientation, Part
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit, Unavailable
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
    Select,
    Step,
)
from bladestudio.presentation.views import Plot

_MOST_LISTED = 6
_CONSTANTS = {
    "isotropic": (),
    "cubic": ("shear_12",),
    "orthotropic": tuple(DirectionalPoint.model_fields)[1:],
}
"""The directional constants of each symmetry."""


def _with_symmetry(material: Material, symmetry: str) -> Material:
    """Constants that the new symmetry needs and the material lacks start from its present behaviour."""
    lacking = [name for name in _CONSTANTS[symmetry] if not material.known(name)]
    if not lacking:
        return material.replace(symmetry=symmetry)
    rows = {row.temperature_c: dict(row) for row in material.directional}
    for temperature in {*rows, *(t for name in ("young", "poisson") for t, _ in material.known(name))}:
        young, poisson, *more = material.elastic_constants(temperature)
        values = {"young": young, "poisson": poisson, "shear": more[0] if more else young / (2 + 2 * poisson)}
        row = rows.setdefault(temperature, {"temperature_c": temperature})
        row |= {name: values[name.split("_")[0]] for name in lacking}
    return material.replace(symmetry=symmetry, directional=[rows[each] for each in sorted(rows)])


def _acts_isotropic(part: Part) -> bool:
    young, poisson, *more = part.material.elastic_constants(part.temperature_c)
    plain = (*[young / (2 + 2 * poisson)] * 3, young, young, poisson, poisson)
    return all(math.isclose(own, value, rel_tol=2e-3) for own, value in zip(more, plain, strict=False))


def _renamed(material: Material) -> Material:
    """Edited values never keep the name of a library material."""
    if any(each.name == material.name and each != material for each in library_materials()):
        return material.replace(name=f"{material.name} (edited)")
    return material


def _deck_note(context: Context) -> str:
    names = ", ".join(material.name for material in deck_materials(context.project))[:200]
    return f"The mesh file's own materials apply: {names}." if names else ""


def _drop_deck_materials(context: Context) -> Edit | None:
    if (mesh := context.project.geometry) is None:
        return None
    return Edit(("geometry",), mesh.replace(materials=(), material_index=None, material_axes=None))


def _elasticity(part: Part, context: Context) -> str:
    young, poisson = part.material.elastic_constants(part.temperature_c)[:2]
    return f"E {context.amount(young, 'modulus')}, ν {context.amount(poisson, '', 3)}"


# The values of a new row are left empty: they are for the user to know.
def _next_temperature(project: Project, rows: Draft, after: int) -> NewRow:
    here = rows[after]["temperature_c"]
    above = rows[after + 1]["temperature_c"] if after + 1 < len(rows) else here + 200
    return after + 1, dict.fromkeys(rows[after]) | {"temperature_c": (here + above) / 2}


def _next_limit(project: Project, rows: Draft, after: int) -> NewRow:
    return len(rows), {"temperature_c": rows[-1]["temperature_c"] + 100 if rows else 20.0, "limit": None}


def _next_life(project: Project, rows: Draft, after: int) -> NewRow:
    return len(rows), {"cycles": 10 * rows[-1]["cycles"] if rows else 1e4, "amplitude": None}


class _PartInputs:
    """Of the part in the project's field `name`. `absent` says what to do while there is none."""

    def __init__(self, name: str, absent: str) -> None:
        self._name, self._absent = name, absent

    def step(self) -> Step:
        material, fatigue = (self._name, "material"), (self._name, "material", "fatigue")
        fields, rows = partial(Fields, amend=self._rename), partial(Rows, amend=self._rename)
        controls = (
            Note(_deck_note, "caution"),
            Command(
                "Use this material instead",
                _drop_deck_materials,
                when=lambda project: deck_materials(project) and project.blade_part,
            ),
            Fields(Part, (self._name,), "temperature_c"),
            Facts(self._in_use),
            Select("Symmetry", self._symmetries, self._take_symmetry, labelled=True, when=self._stated),
            Fields(Orientation, (self._name, "orientation"), when=lambda p: not self._has("isotropic", p)),
            fields(Material, material, "name density source"),
            fields(FatigueData, fatigue, "source"),
        )
        table = rows("Properties by temperature", MaterialPoint, (*material, "table"), _next_temperature)
        limits = rows("Limit", EndurancePoint, (*fatigue, "endurance"), _next_limit)
        curve = rows("S-N curve", SnPoint, (*fatigue, "curve"), _next_life)
        form = fields(FatigueData, fatigue, "psi limit_cycles curve_temperature_c")
        editors = [
            Editors("Properties", (table,), self._refusal),
            Editors("Fatigue data", (limits, curve), self._refusal, form=form),
        ]
        for symmetry in ("cubic", "orthotropic"):
            heading = "Directional constants (E1 and ν12 are under Properties)"
            names = " ".join(("temperature_c", *_CONSTANTS[symmetry]))
            table = rows(heading, DirectionalPoint, (*material, "directional"), _next_temperature, names)
            editors.append(Editors("Directional constants", (table,), when=partial(self._has, symmetry)))
        plots = (
            Plot("Against temperature", lambda _, context: property_figure(self._part(context), context)),
            Plot("S-N curve", lambda _, context: sn_figure(self._part(context), context)),
        )
        return Step((), controls, editors=tuple(editors), plots=plots)

    def warnings(self, context: Context) -> tuple[str, ...]:
        part, found = self._part(context), []
        if (nearest := beyond_table(part)) is not None:
            found.append(
                "The temperature lies outside the table of moduli, so the value at "
                f"{context.amount(nearest, 'temperature')} is used. Add a row."
            )
        if part.material.symmetry != "isotropic" and _acts_isotropic(part):
            found.append("The directional constants are still those of an isotropic material. Enter its own.")
        return tuple(found)

    def _stated(self, project: Project) -> Part | None:
        part: Part | None = getattr(project, self._name)
        return part

    def _part(self, context: Context) -> Part:
        if (part := self._stated(context.project)) is None:
            raise Unavailable(self._refusal(context))
        return part

    def _refusal(self, context: Context) -> str:
        if self._stated(context.project):
            return ""
        if deck_materials(context.project):
            return "The mesh file's own materials apply. Choose one from the list to replace them."
        return self._absent

    def _has(self, symmetry: str, project: Project) -> bool:
        part = self._stated(project)
        return part is not None and part.material.symmetry == symmetry

    def _rename(self, project: Project) -> Project:
        part = self._stated(project)
        return project.replace(**{self._name: part and part.replace(material=_renamed(part.material))})

    def _in_use(self, context: Context) -> dict[str, str]:
        if not deck_materials(context.project):
            return {"In use": _elasticity(self._part(context), context)}
        facts = {}
        for part in list(parts(context.project).values())[:_MOST_LISTED]:
            density = context.amount(part.material.density, "density")
            facts[part.material.name[:16]] = f"{_elasticity(part, context)}, {density}"
        return facts

    def _symmetries(self, context: Context) -> tuple[dict[str, str], str]:
        return {name: name.capitalize() for name in _CONSTANTS}, self._part(context).material.symmetry

    def _take_symmetry(self, context: Context, symmetry: str) -> Edit:
        material = _with_symmetry(self._part(context).material, symmetry)
        return Edit((self._name, "material"), _renamed(material))


def _disk_state(context: Context) -> str:
    project = context.project
    if (project.wheel and project.wheel.disk is None) or deck_materials(project):
        return "not used"
    return "defined" if project.disk_part else "as the blade"


_BLADE = _PartInputs("blade_part", "Choose a material from the list on the left.")
_DISK = _PartInputs("disk_part", "The disk is of the blade's material. Choose another to see it here.")
MATERIAL_PAGES = (
    Page(
        "blade_material",
        "Blade material",
        "Wheel",
        "guide/materials.md",
        (_BLADE.step(),),
        rank=30,
        state=lambda context: "defined" if parts(context.project) else "incomplete",
        warnings=_BLADE.warnings,
    ),
    Page(
        "disk_material",
        "Disk material",
        "Wheel",
        "guide/materials.md",
        (_DISK.step(),),
        rank=40,
        state=_disk_state,
        warnings=_DISK.warnings,
    ),
)
