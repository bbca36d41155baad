"""The further elastic constants of a cubic or orthotropic material."""

import math
from typing import Any

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.material import material_binding
from bladestudio.gui.widgets.basics import Label, column
from bladestudio.gui.widgets.binding import Binding
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.view import View
from bladestudio.model.material import DirectionalPoint, Material
from bladestudio.presentation.context import Unavailable

_COLUMNS = {"cubic": ("temperature_c", "shear_12"), "orthotropic": tuple(DirectionalPoint.model_fields)}


def with_symmetry(material: Material, symmetry: str) -> Material:
    """Constants that the new symmetry needs and the material lacks start from its present behaviour."""
    lacking = [name for name in _COLUMNS.get(symmetry, ())[1:] if not material.known(name)]
    if not lacking:
        return material.replace(symmetry=symmetry)
    rows = {row.temperature_c: dict(row) for row in material.directional}
    for temperature in {*rows, *(t for name in ("young", "poisson") for t, _ in material.known(name))}:
        young, poisson, *more = material.elastic_constants(temperature)
        values = {"young": young, "poisson": poisson, "shear": more[0] if more else young / (2 + 2 * poisson)}
        row = rows.setdefault(temperature, {"temperature_c": temperature})
        row |= {name: values[name.split("_")[0]] for name in lacking}
    return material.replace(symmetry=symmetry, directional=[rows[each] for each in sorted(rows)])


def acts_isotropic(material: Material, temperature_c: float) -> bool:
    young, poisson, *more = material.elastic_constants(temperature_c)
    plain = (*[young / (2 + 2 * poisson)] * 3, young, young, poisson, poisson)
    return all(math.isclose(own, value, rel_tol=2e-3) for own, value in zip(more, plain, strict=False))


def _next_point(rows: Rows, after: int) -> NewRow:
    here = rows[after]["temperature_c"]
    above = rows[after + 1]["temperature_c"] if after + 1 < len(rows) else here + 200
    return after + 1, dict(DirectionalPoint(temperature_c=(here + above) / 2))


class BladeDirectionalTable(View):
    title = "Directional constants"
    part = "blade_part"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._material = material = material_binding(session, self.part)
        binding = Binding(
            lambda: getattr(material.read(), "directional", ()),
            lambda rows, title: material.write(material.read().replace(directional=rows), title),
        )
        self.editors = {
            symmetry: RecordTable(session, tr(self.title), DirectionalPoint, binding, _next_point, *names)
            for symmetry, names in _COLUMNS.items()
        }
        hint = Label(" " + tr("The modulus and Poisson's ratio under Properties are E1 and ν12."), "muted")
        self.body.setLayout(column(*self.editors.values(), hint, gap=0))

    def content(self) -> tuple[Any, ...]:
        if (symmetry := getattr(self._material.read(), "symmetry", "")) not in _COLUMNS:
            raise Unavailable(tr("An isotropic material has no directional constants."))
        return (symmetry,)

    def draw(self, *content: Any) -> None:
        for symmetry, editor in self.editors.items():
            editor.setVisible(symmetry == content[0])


class DiskDirectionalTable(BladeDirectionalTable):
    part = "disk_part"
