"""Who signs for the report. No result depends on it."""

from bladestudio.model.base import Record, field


class Signatures(Record):
    """Printed at the head of the report."""

    author: str = field("Author", "Who made the analysis.", "", max_length=200)
    checker: str = field("Checker", "Who checked it.", "", max_length=200)
    revision: str = field("Revision", "Of the design or of this report.", "", max_length=200)

    def __str__(self) -> str:
        """Those that are stated, on one line."""
        return " · ".join(f"{name.capitalize()}: {text.strip()}" for name, text in self if text.strip())
