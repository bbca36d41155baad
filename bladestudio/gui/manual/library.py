"""The manual's pages, their sections and the search through them. No Qt."""

import posixpath
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_PARTS = {
    "guide": (
        "tutorial window findings installing-on-windows geometry shells shrouds materials importing loads "
        "resonances response fatigue crack-life design mistuning mistuning-studies beam disk shrouded-ring "
        "damping-tools balancing report scripting"
    ),
    "theory": "solver meshes response design mistuning classical validation performance sources",
    "reference": "command-line python file-formats tables blade-files mesh-import abaqus mesh-formats",
    "development": "architecture testing benchmarks",
}
"""The folders, each with the order of its pages. A page that is not named follows the others."""
_TITLES = {"theory": "Theory and validation"}
_HEADING = re.compile(r"#{1,6} +(.*)")
_LINK = re.compile(r"!?\[([^\]]*)\]\([^)]*\)")
_EXCERPT_LETTERS = 110


@dataclass(frozen=True)
class ManualSection:
    """The plain text under one heading. `topic` is its file's path within the manual, and its anchor."""

    topic: str
    page: str
    heading: str
    text: str

    def excerpt(self, word: str) -> str:
        start = max(self.text.lower().find(word) - _EXCERPT_LETTERS // 3, 0)
        words = self.text[start : start + _EXCERPT_LETTERS].split()
        if start:
            words = words[1:]  # It may be cut.
        return f"{'…' if start else ''}{' '.join(words)}…" if words else ""


def manual_folder() -> Path:
    """Beside the package in a checkout, inside it in an installed wheel."""
    package = Path(__file__).resolve().parents[2]
    return package / "_manual" if (package / "_manual").is_dir() else package.parent / "docs"


def anchor(heading: str, taken: set[str]) -> str:
    """As GitHub makes it, so that the same links work there. It joins `taken`."""
    first = name = re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")
    repeats = 0
    while name in taken:
        repeats += 1
        name = f"{first}-{repeats}"
    taken.add(name)
    return name


def linked_topic(file: str, target: str) -> str:
    """The topic to which a link on the page `file` leads."""
    if target.startswith("#"):
        return file + target
    return posixpath.normpath(posixpath.join(posixpath.dirname(file), target))


def _plain(markdown: str) -> str:
    return " ".join(re.sub(r"-{3,}|\|", " ", re.sub(r"[*`]", "", _LINK.sub(r"\1", markdown))).split())


@cache
def sections(file: str) -> tuple[ManualSection, ...]:
    parts: list[tuple[str, list[str]]] = []
    in_code = False
    for line in (manual_folder() / file).read_text("utf-8", "replace").splitlines():
        in_code ^= line.lstrip().startswith("```")
        if not in_code and (heading := _HEADING.match(line)):
            parts.append((_plain(heading[1]), []))
        elif parts:
            parts[-1][1].append(line)
    taken: set[str] = set()
    return tuple(
        ManualSection(f"{file}#{anchor(title, taken)}", parts[0][0], title, _plain(" ".join(lines)))
        for title, lines in parts
    )


def contents() -> dict[str, dict[str, str]]:
    """The title of each file, by the title of its part."""
    found = {}
    for folder, order in _PARTS.items():
        present = sorted(path.stem for path in (manual_folder() / folder).glob("*.md"))
        stems = dict.fromkeys(stem for stem in (*order.split(), *present) if stem in present)
        files = (f"{folder}/{stem}.md" for stem in stems)
        title = _TITLES.get(folder, folder.capitalize())
        found[title] = {file: sections(file)[0].page for file in files if sections(file)}
    return found


def search(query: str) -> list[ManualSection]:
    """The sections that hold every word: first those with one in their heading, then by how often."""
    words = query.lower().split()

    def holds_all(section: ManualSection) -> bool:
        return all(word in f"{section.heading} {section.text}".lower() for word in words)

    def rank(section: ManualSection) -> tuple[int, bool, int]:
        heading, text = section.heading.lower(), section.text.lower()
        return sum(word in heading for word in words), " ".join(words) in text, sum(map(text.count, words))

    everything = (each for pages in contents().values() for file in pages for each in sections(file))
    return sorted(filter(holds_all, everything), key=rank, reverse=True) if words else []
