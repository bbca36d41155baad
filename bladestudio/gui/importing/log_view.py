"""How the geometry was imported: the cards that were not understood, the choices and the notes."""

from collections.abc import Sequence
from html import escape

from PySide6.QtWidgets import QTextBrowser

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import column
from bladestudio.gui.widgets.view import View
from bladestudio.model.import_log import ImportLog
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.presentation.context import Unavailable


def log_of(project: Project) -> ImportLog | None:
    """The log of the present geometry. A mesh that a script imported has only its warnings."""
    geometry, log = project.geometry, project.import_log
    source = getattr(getattr(geometry, "blade", geometry), "source", None)
    if log and log.source == source:
        return log
    if isinstance(geometry, ImportedMesh):
        return ImportLog(source=geometry.source, notes=geometry.warnings)
    return None


def _without(source: str, note: str) -> str:
    rest = note.removeprefix(f"{source}: ")
    return note if rest == note else rest[:1].upper() + rest[1:]


class LogText(QTextBrowser):
    def __init__(self, session: Session) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(tr("Notes of the import"))
        self.setPlaceholderText(tr("There is nothing to remark."))
        self.setTabChangesFocus(True)
        self.document().setIndentWidth(16)
        self._session, self._html = session, ""

    def show_log(self, log: ImportLog) -> None:
        theme, parts = self._session.theme, []

        def listed(title: str, lines: Sequence[str], colour: str) -> str:
            items = "".join(f"<li>{escape(_without(log.source, line))}</li>" for line in lines)
            return (
                f'<p style="color:{colour}"><b>{escape(title)}</b></p><ul style="margin-top:0">{items}</ul>'
            )

        if log.not_understood:
            title = tr("Not understood and left out, though they may affect the result ({0})")
            parts.append(listed(title.format(len(log.not_understood)), log.not_understood, theme.bad))
        if log.choices:
            rows = "".join(
                f'<tr><td style="white-space:nowrap">{escape(each.title)}&nbsp;&nbsp;</td><td>'
                f"{escape(each.value)}{'&nbsp;&nbsp; ' if each.value else ''}"
                f'<span style="color:{theme.muted}">{escape(each.origin)}</span>'
                "</td></tr>"
                for each in log.choices
            )
            parts.append(f'<p><b>{escape(tr("Choices"))}</b></p><table cellspacing="3">{rows}</table>')
        if log.notes:
            parts.append(listed(tr("Notes"), log.notes, theme.caution))
        if (html := "".join(parts)) != self._html:
            self._html = html
            self.setHtml(f"<style>p {{ margin: 4px 0 }}</style>{html}" if html else "")


class ImportView(View):
    title = "Import"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.text = LogText(session)
        self.body.setLayout(column(self.text))

    def content(self) -> tuple[ImportLog]:
        if (log := log_of(self.session.project)) is None:
            raise Unavailable(tr("The geometry was not imported."))
        return (log,)

    def draw(self, *content: ImportLog) -> None:
        self.text.show_log(content[0])
