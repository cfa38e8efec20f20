"""A report as a single HTML file."""

from importlib.resources import files

from effage.base.units import printable
from effage.reporting.documents.blocks import Report


def as_html(document: Report) -> str:
    import jinja2

    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((files("effage_resources") / "report.html").read_text(encoding="utf-8"))
    blocks = [(type(block).__name__, block) for block in document.blocks]
    return printable(template.render(title=document.title, blocks=blocks))
