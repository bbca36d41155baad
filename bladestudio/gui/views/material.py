"""A material's properties against temperature, as a plot and as an editable table."""

from typing import Any

import pyqtgraph as pg

from bladestudio.formats.materials import library_materials
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, column
from bladestudio.gui.widgets.binding import Binding
from bladestudio.gui.widgets.fields import fields_of
from bladestudio.gui.widgets.plot import DASHED, PlotView
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.view import View
from bladestudio.model.material import Material, MaterialPoint, Part
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Column, Table

_CSV_KEYS = ("temperature_c", "young_pa", "poisson", "yield_strength_pa", "tensile_strength_pa")


def material_binding(session: Session, part: str) -> Binding:
    """Edited values never keep the name of a library material."""
    path = (part, "material")

    def write(material: Material, title: str) -> None:
        if any(each.name == material.name and each != material for each in library_materials()):
            material = material.replace(name=tr("{0} (edited)").format(material.name))
        session.document.edit(path, material, title)

    return Binding(lambda: session.document.value(path), write)


def part_of(session: Session, name: str) -> Part:
    part: Part | None = getattr(session.project, name)
    if part is None and getattr(session.project.geometry, "materials", None):
        raise Unavailable(
            tr("The mesh file's own materials apply. Choose one from the list to replace them.")
        )
    if part is None and name == "disk_part":
        raise Unavailable(tr("The disk is of the blade's material. Choose another to see it here."))
    if part is None:
        raise Unavailable(tr("Choose a material from the list on the left."))
    return part


class BladeMaterialPlot(PlotView):
    title = "Against temperature"
    part = "blade_part"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._fields = {field.name: field for field in fields_of(MaterialPoint)[1:]}
        self.choice = Choice(tr("Property"), lambda _: self.refresh(), 14)
        self.choice.offer({name: field.title for name, field in self._fields.items()}, None)
        self.controls.addWidget(self.choice)

    def content(self) -> tuple[Any, ...]:
        return part_of(self.session, self.part), self.choice.value

    def draw(self, *content: Any) -> None:
        part, field, theme = content[0], self._fields[content[1]], self.session.theme
        self._material: Material = part.material
        self.begin((tr("Temperature"), "temperature"), (field.title, field.quantity))
        if known := part.material.known(field.name):
            temperatures, values = zip(*known, strict=True)
            x, y = self.shown(temperatures, "temperature"), self.shown(values, field.quantity)
            self.curve(x, y, theme.series[0], part.material.name)
        else:
            self.name(tr("The table has no values of this property."), "", theme.text)
        place = float(self.shown(part.temperature_c, "temperature"))
        self.plot.addItem(pg.InfiniteLine(place, pen=pg.mkPen(theme.caution, style=DASHED)))
        self.name(tr("Metal temperature"), "╍╍", theme.caution)
        self.fit()

    def table(self) -> Table:
        rows = [tuple(dict(point).values())[: len(_CSV_KEYS)] for point in self._material.table]
        return Table("material", self.title, tuple(Column(key, key) for key in _CSV_KEYS), rows)


class DiskMaterialPlot(BladeMaterialPlot):
    part = "disk_part"


def _next_point(rows: Rows, after: int) -> NewRow:
    """Its values are left empty: they are for the user to know."""
    here = rows[after]["temperature_c"]
    above = rows[after + 1]["temperature_c"] if after + 1 < len(rows) else here + 200
    return after + 1, dict(MaterialPoint()) | {"temperature_c": (here + above) / 2}


class BladeMaterialTable(View):
    title = "Properties"
    part = "blade_part"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        material = material_binding(session, self.part)
        binding = Binding(
            lambda: getattr(material.read(), "table", ()),
            lambda table, title: material.write(material.read().replace(table=table), title),
        )
        self.editor = RecordTable(
            session, tr("Properties by temperature"), MaterialPoint, binding, _next_point
        )
        self.body.setLayout(column(self.editor))

    def content(self) -> tuple[Any, ...]:
        return (part_of(self.session, self.part),)


class DiskMaterialTable(BladeMaterialTable):
    part = "disk_part"
