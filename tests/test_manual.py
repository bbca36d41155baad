"""The manual against the product."""

import re
from importlib import import_module
from pathlib import Path

import pytest

import bladestudio as bs
from bladestudio.cli.main import main
from bladestudio.gui.manual import library
from bladestudio.study.analyses import ANALYSES

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = {path.relative_to(DOCS).as_posix(): path.read_text("utf-8") for path in sorted(DOCS.rglob("*.md"))}
README = (ROOT / "README.md").read_text("utf-8")
EVERYTHING = "\n".join([README, *PAGES.values()])


def links(page):
    return re.findall(r"\]\((?!http)([^)]+)\)", page)


def test_every_public_name_exists_and_is_listed():
    listed = PAGES["reference/python.md"]
    assert [name for name in bs.__all__ if not (getattr(bs, name) and re.search(rf"`{name}\b", listed))] == []


@pytest.mark.parametrize("command", ["modes", "run", "export", "report", "verify"])
def test_every_flag_is_listed(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flags = set(re.findall(r"(?m)^  (?:-h, )?(--[a-z-]+)", capsys.readouterr().out))
    assert len(flags) > 1
    assert [flag for flag in flags if flag not in PAGES["reference/command-line.md"]] == []


def test_every_analysis_is_named_somewhere():
    assert [name for name in ANALYSES if not re.search(rf"[`\"]{name}[`\"]", EVERYTHING)] == []


def test_the_scripts_use_only_public_names():
    assert set(re.findall(r"\bbs\.(\w+)", EVERYTHING)) <= set(bs.__all__)


def test_the_modules_and_paths_that_it_names_exist():
    imports = re.findall(r"(?m)^from (bladestudio\S*) import (.+)", EVERYTHING)
    paths = re.findall(r"(?<![\w/.])(?:bladestudio|docs|installer|resources|tests)/[\w/.-]*\w", EVERYTHING)
    assert imports and paths
    for module, names in imports:
        assert set(names.split(", ")) <= set(dir(import_module(module)))
    assert [path for path in paths if not (ROOT / path).exists() and "COMMIT" not in path] == []


def test_every_link_leads_to_a_page_a_heading_or_a_picture():
    headings = {section.topic for file in PAGES for section in library.sections(file)}
    pictures = {f"images/{path.name}" for path in (DOCS / "images").iterdir()}
    found = [(file, library.linked_topic(file, link)) for file in PAGES for link in links(PAGES[file])]
    found += [("README.md", link.removeprefix("docs/")) for link in links(README)]
    assert [(file, topic) for file, topic in found if topic not in {*PAGES, *headings, *pictures}] == []
    assert pictures <= {topic for _, topic in found}


def test_the_readme_and_the_contents_list_every_page_under_its_part():
    contents = library.contents()
    assert list(contents) == ["Guide", "Theory and validation", "Reference", "Development"]
    assert sorted(file for pages in contents.values() for file in pages) == sorted(PAGES)
    for part, pages in contents.items():
        table = README.partition(f"\n| {part} |")[2].partition("\n\n")[0]
        assert links(table) == [f"docs/{file}" for file in pages]


@pytest.mark.parametrize("title", bs.examples())
def test_an_example_opens_ready_to_solve(title):
    study = bs.load_study(bs.examples()[title])
    wanted = ("mesh", "static", "modes", "resonances") if study.project.geometry else ("balancing",)
    assert {study.state(name) for name in wanted} == {"unsolved"}
