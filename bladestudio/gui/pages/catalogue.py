"""Every page, in the order of the tree, with the widget that shows it."""

from importlib import import_module
from typing import get_args

from bladestudio.gui.pages.crack import CrackPage
from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.pages.start import START, StartPage
from bladestudio.gui.state.session import Session
from bladestudio.presentation.page import Group, Page
from bladestudio.study.analyses import FOLDERS

_CUSTOM: dict[str, type[PageWidget]] = {
    START.name: StartPage,
    "crack": CrackPage,
}


def declared_pages() -> list[Page]:
    modules = (import_module(f"bladestudio.analysis.{folder}.pages") for folder in FOLDERS)
    pages = (page for module in modules for page in module.PAGES)
    return [START, *sorted(pages, key=lambda page: (get_args(Group).index(page.group), page.rank))]


def make_pages(session: Session) -> dict[str, PageWidget]:
    return {page.name: _CUSTOM.get(page.name, PageWidget)(session, page) for page in declared_pages()}
