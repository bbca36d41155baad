"""The manual against the product."""

import re
from pathlib import Path

import pytest

import bladestudio as bs
from bladestudio.cli.main import main
from bladestudio.study.analyses import ANALYSES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = (ROOT / "docs" / "reference.md").read_text("utf-8")


def test_every_public_name_exists_and_is_listed():
    assert [
        name for name in bs.__all__ if not (getattr(bs, name) and re.search(rf"`{name}\b", REFERENCE))
    ] == []


@pytest.mark.parametrize("command", ["modes", "run", "export", "report", "verify"])
def test_every_flag_is_listed(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flags = set(re.findall(r"(?m)^  (?:-h, )?(--[a-z-]+)", capsys.readouterr().out))
    assert len(flags) > 1
    assert [flag for flag in flags if flag not in REFERENCE] == []


def test_every_analysis_is_named_somewhere():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [name for name in ANALYSES if not re.search(rf"[`\"]{name}[`\"]", manual)] == []


def test_the_script_of_the_reference_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", REFERENCE, re.DOTALL)[1], {})
    assert capsys.readouterr().out.startswith("in band")


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text("utf-8")] == []


@pytest.mark.parametrize("title", bs.examples())
def test_an_example_opens_ready_to_solve(title):
    study = bs.load_study(bs.examples()[title])
    wanted = ("mesh", "static", "modes", "resonances") if study.project.geometry else ("balancing",)
    assert {study.state(name) for name in wanted} == {"unsolved"}
