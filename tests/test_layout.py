"""What import-linter cannot see: imports by name, and where an analysis lives."""

from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

import bladestudio as bs
from bladestudio.analysis.declaration import Deferred
from bladestudio.study.analyses import ANALYSES, FOLDERS

PACKAGE = Path(bs.__file__).parent


@pytest.fixture(scope="module")
def imports():
    """By module, with those inside functions and for typing."""
    graph = grimp.build_graph("bladestudio", cache_dir=None)
    return {module: set(graph.find_modules_directly_imported_by(module)) for module in graph.modules}


def test_no_import_runs_in_a_circle_even_with_the_deferred_ones(imports):
    edges = {module: set(imported) for module, imported in imports.items()}
    for folder, names in FOLDERS.items():
        functions = (
            f for name in names.split() for f in (ANALYSES[name].run, *ANALYSES[name].checks.values())
        )
        deferred = {function.module for function in functions if isinstance(function, Deferred)}
        assert deferred <= set(edges)
        edges[f"bladestudio.analysis.{folder}.declaration"] |= deferred
        edges["bladestudio.study.analyses"].add(f"bladestudio.analysis.{folder}.declaration")
    assert len(list(TopologicalSorter(edges).static_order())) == len(edges)


@pytest.mark.parametrize(
    ("folder", "settings"), [("crack", ("crack",)), ("balancing", ("balancing", "rotor"))]
)
def test_an_analysis_lives_in_at_most_three_folders(imports, folder, settings):
    own = (f"bladestudio.analysis.{folder}.", *(f"bladestudio.model.{name}" for name in settings))
    users = {module for module, imported in imports.items() if any(each.startswith(own) for each in imported)}
    named = {module for module in imports if any(word in module.rpartition(".")[2] for word in settings)}
    homes = {module.rpartition(".")[0] for module in users | named - {f"bladestudio.analysis.{folder}"}}
    assert homes <= {"bladestudio.model", f"bladestudio.analysis.{folder}", "bladestudio.gui.pages"}
