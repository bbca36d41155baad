"""The report as one HTML file, which holds its pictures and style and has no script."""

import base64
from itertools import count

from jinja2 import Environment, StrictUndefined

from bladestudio.core.paths import resource
from bladestudio.export.report import document as parts


def as_html(document: parts.Report) -> bytes:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode("ascii")
    environment.filters["kind"] = lambda block: type(block).__name__
    template = environment.from_string(resource("report", "page.html.j2").read_text("utf-8"))
    return template.render(document=document, style=parts, next_figure=count(1).__next__).encode("utf-8")
