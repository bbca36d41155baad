"""The list from which a part's material is chosen: the library and the user's own."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.core.errors import InputError
from bladestudio.formats.materials import (
    delete_user_material,
    library_materials,
    save_user_material,
    user_materials,
)
from bladestudio.gui import dialogs
from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, button, row
from bladestudio.gui.widgets.binding import finish_editing
from bladestudio.model.material import Material, Part

_NONE, _IN_PROJECT = -1, -2


class BladeMaterialPage(PageWidget):
    part, absent = "blade_part", "Choose a material…"

    def build(self) -> list[QWidget | QLayout]:
        self._own: tuple[Material, ...] = ()
        self._listed: object = None
        self.choice = Choice(tr("Material"), self._chosen)
        new = button(
            tr("New"),
            lambda: self._use(Material.constant(tr("My material"), 210e9, 0.3, 7850)),
            tr("A material of your own, starting from the values of steel."),
        )
        self._keep = button(tr("Add to mine"), self._save, tr("Keep it for other projects, under its name."))
        self._delete = button(tr("Delete"), self._ask_delete, tr("Remove it from your own materials."))
        return [self.choice, row(new, self._keep, self._delete), *super().build()]

    def showEvent(self, event: QShowEvent) -> None:
        self._change_own(lambda: None)

    def refresh(self) -> None:
        super().refresh()
        if self._listed != (listed := (self._material(), self._own)):
            self._listed = listed
            self._list(self._material())

    def _material(self) -> Material | None:
        material: Material | None = self.session.document.value((self.part, "material"))
        return material

    def _materials(self) -> tuple[Material, ...]:
        return (*library_materials(), *self._own)

    def _list(self, material: Material | None) -> None:
        materials, bundled = self._materials(), len(library_materials())
        titles = {_NONE: tr(self.absent)} if material is None or self.part == "disk_part" else {}
        place = _NONE if material is None else _IN_PROJECT
        for index, each in enumerate(materials):
            titles[index] = f"{each.name}  ·  {each.family if index < bundled else tr('mine')}"
            if material and place < 0 and each.name == material.name and each == material:
                place = index
        if material and place == _IN_PROJECT:
            titles[place] = f"{material.name}  ·  {tr('in this project')}"
        self.choice.offer(titles, place)
        self._keep.setEnabled(place == _IN_PROJECT)
        self._delete.setEnabled(place >= bundled)

    def _use(self, material: Material | None) -> None:
        before = getattr(self.session.project, self.part) or self.session.project.blade_part
        part = material and (before.replace(material=material) if before else Part(material=material))
        self.session.document.edit((self.part,), part, tr(self.title))

    def _chosen(self, index: int) -> None:
        if index != _IN_PROJECT:
            self._use(None if index == _NONE else self._materials()[index])

    def _save(self) -> None:
        if not (finish_editing(self.window()) and (material := self._material())):
            return

        def save() -> None:
            self._change_own(lambda: save_user_material(material))

        if any(each.name.casefold() == material.name.casefold() for each in self._own):
            question = tr("Replace '{0}' in your own materials?").format(material.name)
            dialogs.ask(self, tr("Replace material"), question, {tr("Replace"): save, tr("Cancel"): None})
        else:
            save()

    def _ask_delete(self) -> None:
        name = self._materials()[self.choice.value].name

        def delete() -> None:
            self._change_own(lambda: delete_user_material(name))

        question = tr("Delete '{0}' from your own materials? Projects keep their copy.").format(name)
        dialogs.ask(self, tr("Delete material"), question, {tr("Delete"): delete, tr("Cancel"): None})

    def _change_own(self, change: Callable[[], None]) -> None:
        """Then their file is read again."""
        self.said.say("")
        try:
            change()
            self._own = user_materials()
        except InputError as error:
            self.said.say(str(error), "bad")
        self.refresh()


class DiskMaterialPage(BladeMaterialPage):
    part, absent = "disk_part", "As the blade, at the same temperature"
