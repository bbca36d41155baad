"""What belongs to the user rather than to a project: units, palette, recent files and layout."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QObject, QSettings, Signal

from bladestudio.core.paths import user_folder
from bladestudio.model.units import SYSTEMS, UnitSystem

THEMES = ("system", "light", "dark")
_MOST_RECENT = 8


class Preferences(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._store = QSettings(str(user_folder() / "window.ini"), QSettings.Format.IniFormat, self)

    def set(self, key: str, value: Any) -> None:
        self._store.setValue(key, value)
        self._store.sync()
        self.changed.emit()

    @property
    def units(self) -> UnitSystem:
        chosen = self._store.value("units")
        return next((system for system in SYSTEMS if system == chosen), "mm")

    @property
    def theme(self) -> str:
        chosen = self._store.value("theme")
        return next((theme for theme in THEMES if theme == chosen), "system")

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        return Path(str(self._store.value("folder", str(Path.home()))))

    @property
    def scheduler(self) -> str:
        """The address of a Dask scheduler for Monte Carlo studies, or empty."""
        return str(self._store.value("scheduler", ""))

    @property
    def recent(self) -> list[Path]:
        stored = self._store.value("recent")
        # An ini file gives a list of one item back as that item.
        names = stored if isinstance(stored, list) else [stored]
        return [Path(name) for name in names if name and isinstance(name, str)]

    def add_recent(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent])
        self.set("recent", [str(each) for each in paths][:_MOST_RECENT])

    def layout(self, key: str) -> QByteArray:
        stored = self._store.value(f"layout/{key}")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    def keep_layout(self, states: dict[str, QByteArray]) -> None:
        for key, state in states.items():
            self._store.setValue(f"layout/{key}", state)
        self._store.sync()
