"""The materials of blade and disk: the library, the user's own, and the metal temperature."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.structure.solid import beyond_table, parts
from bladestudio.core.errors import InputError
from bladestudio.formats.materials import (
    delete_user_material,
    library_materials,
    save_user_material,
    user_materials,
)
from bladestudio.gui import dialogs
from bladestudio.gui.pages.page import Page, Views
from bladestudio.gui.text import tr
from bladestudio.gui.views import endurance
from bladestudio.gui.views import material as views
from bladestudio.gui.views.directional import (
    BladeDirectionalTable,
    DiskDirectionalTable,
    acts_isotropic,
    with_symmetry,
)
from bladestudio.gui.widgets.basics import Choice, Label, Readout, boxed, button, row
from bladestudio.gui.widgets.binding import Binding, bound
from bladestudio.gui.widgets.fields import fields_of
from bladestudio.gui.widgets.form import LABEL_WIDTH, Form
from bladestudio.gui.widgets.view import View
from bladestudio.model.endurance import FatigueData
from bladestudio.model.material import Material, Orientation, Part
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.wheel import Wheel
from bladestudio.presentation.wording import amount

_NONE, _IN_PROJECT = -1, -2
_MOST_LISTED = 6


class BladeMaterialPage(Page):
    name, title = "blade_material", "Blade material"
    plots: tuple[type[View], ...] = (views.BladeMaterialPlot, endurance.BladeSnPlot)
    tables: tuple[type[View], ...] = (views.BladeMaterialTable, endurance.BladeFatigueData)
    part, absent = "blade_part", "Choose a material…"
    directional: type[View] = BladeDirectionalTable

    def build(self) -> list[QWidget | QLayout]:
        self._own: tuple[Material, ...] = ()
        self._listed: object = None
        self.choice = Choice(tr("Material"), self._chosen)
        self._deck_note, self._error, self._values = Label("", "caution"), Label("", "bad"), Readout()
        self._override = button(tr("Use this material instead"), self._drop_deck_materials)
        self._keep = self.command(
            tr("Add to mine"), self._save, tr("Keep it for other projects, under its name.")
        )
        self._delete = button(tr("Delete"), self._ask_delete, tr("Remove it from your own materials."))
        new = button(tr("New"), self._new, tr("A material of your own, starting from the values of steel."))
        binding = views.material_binding(self.session, self.part)
        return [
            self._deck_note,
            self._override,
            self.choice,
            row(new, self._keep, self._delete),
            self._error,
            self.form(Part, (self.part,), "temperature_c"),
            self._values,
            *self._anisotropy(),
            Form(self.session, Material, binding, "name", "density", "source"),
            Form(self.session, FatigueData, endurance.fatigue_binding(self.session, self.part), "source"),
        ]

    def views(self) -> tuple[Views, Views]:
        return self.plots, (*self.tables, self.directional) if self._directed() else self.tables

    def showEvent(self, event: QShowEvent) -> None:
        self._change_own(lambda: None)

    def refresh(self) -> None:
        part, units = self._part(), self.session.units
        decks = self._deck_materials()
        names = ", ".join(material.name for material in decks)[:200]
        self._deck_note.say(tr("The mesh file's own materials apply: {0}.").format(names) if decks else "")
        self._override.setVisible(bool(decks and self.session.project.blade_part))
        used = list(parts(self.session.project).values())[:_MOST_LISTED] if decks else [part] if part else []
        rows = {}
        for each in used:
            young, poisson = each.material.elastic_constants(each.temperature_c)[:2]
            text = f"E {amount(young, 'modulus', units)}, ν {amount(poisson, '', units, 3)}"
            density = amount(each.material.density, "density", units)
            rows[each.material.name[:16] if decks else tr("In use")] = f"{text}, {density}" if decks else text
        self._values.show_rows(rows)
        self._symmetry_row.setVisible(part is not None)
        self.symmetry.offer(self._symmetries, part and part.material.symmetry)
        if self._listed != (listed := (part, self._own)):
            self._listed = listed
            self._list(part.material if part else None)

    def state(self) -> str:
        return "defined" if self._part() or self._deck_materials() else "incomplete"

    def warnings(self) -> tuple[str, ...]:
        part, found = self._part(), []
        if part and (nearest := beyond_table(part)) is not None:
            text = tr(
                "The temperature lies outside the table of moduli, so the value at {0} is used. Add a row."
            )
            found.append(text.format(amount(nearest, "temperature", self.session.units)))
        if part and self._directed() and acts_isotropic(part.material, part.temperature_c):
            found.append(
                tr("The directional constants are still those of an isotropic material. Enter its own.")
            )
        return tuple(found)

    def _anisotropy(self) -> list[QWidget]:
        """The choice of symmetry, and the orientation of a material that has one."""
        (field,) = fields_of(Material, ("symmetry",))
        self.symmetry, self._symmetries = Choice(field.description, self._symmetry_chosen), field.choices
        title = Label(field.title, wrap=False)
        title.setFixedWidth(LABEL_WIDTH)
        self._symmetry_row = boxed(row(title, self.symmetry))
        angles = bound(self.session, self.part, "orientation")
        shown = Binding(lambda: self._directed() and angles.read(), angles.write)
        return [self._symmetry_row, Form(self.session, Orientation, shown)]

    def _directed(self) -> bool:
        part = self._part()
        return part is not None and part.material.symmetry != "isotropic"

    def _symmetry_chosen(self, symmetry: str) -> None:
        material = views.material_binding(self.session, self.part)
        self._change_own(lambda: material.write(with_symmetry(material.read(), symmetry), tr("Symmetry")))

    def _part(self) -> Part | None:
        part: Part | None = getattr(self.session.project, self.part)
        return part

    def _deck_materials(self) -> tuple[Material, ...]:
        geometry = self.session.project.geometry
        return geometry.materials if isinstance(geometry, ImportedMesh) else ()

    def _materials(self) -> tuple[Material, ...]:
        return (*library_materials(), *self._own)

    def _list(self, material: Material | None) -> None:
        materials, bundled = self._materials(), len(library_materials())
        titles = {_NONE: tr(self.absent)} if material is None or self.part == "disk_part" else {}
        for index, each in enumerate(materials):
            titles[index] = f"{each.name}  ·  {each.family if index < bundled else tr('mine')}"
        place = next(
            (i for i, m in enumerate(materials) if material and m.name == material.name and m == material),
            None,
        )
        if material and place is None:
            titles[_IN_PROJECT] = f"{material.name}  ·  {tr('in this project')}"
        self.choice.offer(titles, _NONE if material is None else _IN_PROJECT if place is None else place)
        self._keep.setEnabled(material is not None and place is None)
        self._delete.setEnabled(place is not None and place >= bundled)

    def _use(self, material: Material | None) -> None:
        before = self._part() or self.session.project.blade_part
        part = material and (before.replace(material=material) if before else Part(material=material))
        self.session.document.edit((self.part,), part, tr(self.title))

    def _chosen(self, index: int) -> None:
        if index != _IN_PROJECT:
            self._use(None if index == _NONE else self._materials()[index])

    def _new(self) -> None:
        self._use(Material.constant(tr("My material"), 210e9, 0.3, 7850))

    def _save(self) -> None:
        if not (part := self._part()):
            return

        def save() -> None:
            self._change_own(lambda: save_user_material(part.material))

        if any(each.name.casefold() == part.material.name.casefold() for each in self._own):
            question = tr("Replace '{0}' in your own materials?").format(part.material.name)
            dialogs.ask(self, tr("Replace material"), question, {tr("Replace"): save, tr("Cancel"): None})
        else:
            save()

    def _ask_delete(self) -> None:
        name = self._materials()[self.choice.value].name
        question = tr("Delete '{0}' from your own materials? Projects keep their copy.").format(name)
        answers = {
            tr("Delete"): lambda: self._change_own(lambda: delete_user_material(name)),
            tr("Cancel"): None,
        }
        dialogs.ask(self, tr("Delete material"), question, answers)

    def _change_own(self, change: Callable[[], None]) -> None:
        try:
            change()
            self._own = user_materials()
        except InputError as error:
            self._error.say(str(error))
        else:
            self._error.say("")
        self.refresh()

    def _drop_deck_materials(self) -> None:
        if geometry := self.session.project.geometry:
            plain = geometry.replace(materials=(), material_index=None, material_axes=None)
            self.session.document.edit(("geometry",), plain, tr(self.title))


class DiskMaterialPage(BladeMaterialPage):
    name, title = "disk_material", "Disk material"
    plots = (views.DiskMaterialPlot, endurance.DiskSnPlot)
    tables = (views.DiskMaterialTable, endurance.DiskFatigueData)
    part, absent = "disk_part", "As the blade, at the same temperature"
    directional = DiskDirectionalTable

    def state(self) -> str:
        geometry = self.session.project.geometry
        if (isinstance(geometry, Wheel) and geometry.disk is None) or self._deck_materials():
            return "not used"
        return "defined" if self._part() else "as the blade"
