"""Every page, in the order of the tree, with the widget that shows it.

The pages of the folder `analysis/NAME` are generic, but for those in the `WIDGETS` of a module NAME here.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import get_args

from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.pages.start import START, StartPage
from bladestudio.gui.state.session import Session
from bladestudio.presentation.page import Group
from bladestudio.study.analyses import FOLDERS


def make_pages(session: Session) -> dict[str, PageWidget]:
    pages: list[PageWidget] = []
    for folder in FOLDERS:
        custom = f"{__package__}.{folder.rpartition('.')[2]}"
        widgets = import_module(custom).WIDGETS if find_spec(custom) else {}
        for page in import_module(f"bladestudio.analysis.{folder}.pages").PAGES:
            pages.append(widgets.get(page.name, PageWidget)(session, page))
    pages.sort(key=lambda page: (get_args(Group).index(page.declared.group), page.declared.rank))
    return {page.name: page for page in (StartPage(session, START), *pages)}
