"""The list of analyses against their declarations."""

import subprocess
import sys
from importlib import import_module

from bladestudio.study.analyses import ANALYSES, FOLDERS


def declared(folder, module):
    return import_module(f"bladestudio.analysis.{folder}.{module}")


def test_each_folder_declares_what_the_list_says_and_each_analysis_follows_what_it_needs():
    for folder, names in FOLDERS.items():
        assert sorted(each.name for each in declared(folder, "declaration").ANALYSES) == sorted(names.split())
    order = list(ANALYSES)
    for name, analysis in ANALYSES.items():
        assert all(order.index(need.name) < order.index(name) for need in analysis.needs), name


def test_every_analysis_has_a_page_and_states_its_assumptions():
    pages = [page for folder in FOLDERS for page in declared(folder, "pages").PAGES]
    assert {name for page in pages for step in page.steps for name in step.analyses} == set(ANALYSES)
    assert len({page.name for page in pages}) == len(pages)
    assert [name for name, analysis in ANALYSES.items() if not analysis.assumes] == []


def test_a_declaration_is_imported_when_first_asked_for():
    script = (
        "import sys; from bladestudio.study.analyses import ANALYSES;"
        "assert 'beam' in ANALYSES; ANALYSES['modes'];"
        "print(*sorted(name.split('.')[2] for name in sys.modules if name.endswith('.declaration')))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["declaration", "modes", "structure"]
