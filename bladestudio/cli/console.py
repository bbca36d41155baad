"""Results go to standard output; progress, notes and warnings to standard error."""

import io
import sys
from collections.abc import Iterable
from pathlib import Path

from bladestudio.core.progress import Progress
from bladestudio.export.csv_out import write_csv
from bladestudio.export.text_out import as_text
from bladestudio.presentation.finding import Finding
from bladestudio.presentation.table import Table


def note(text: str) -> None:
    print(f"Note: {text}", file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def tell(title: str, finding: Finding) -> None:
    print(f"{title} ({finding.grade}): {finding.sentence}")
    if finding.margin:
        print(f"  {finding.margin}.")


def steps() -> Progress:
    """Prints each new step once."""
    last = ""

    def report(fraction: float, step: str) -> None:
        nonlocal last
        if step != last:
            last = step
            print(f"[{fraction:4.0%}] {step}", file=sys.stderr)

    return report


def save(path: Path, text: str) -> None:
    from bladestudio.formats.atomic import atomic_write

    # Spreadsheets need the mark to read other alphabets, and scripts are happier without it.
    with atomic_write(path) as stream:
        stream.write(text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def put(table: Table, target: str | Path | None) -> None:
    """As aligned text without a target; else as CSV, to standard output for "-"."""
    if target is None:
        print(as_text(table))
    elif target == "-":
        write_csv(table, sys.stdout)
    else:
        write_csv(table, text := io.StringIO())
        save(Path(target), text.getvalue())
