"""A plan on two pages: the visits, and then the years ahead."""

from collections.abc import Iterator

from effage.base.results import Result, Row
from effage.base.spec import changed
from effage.reporting.documents.blocks import PAGE_WIDTH, Block, Heading, Paragraph, Picture
from effage.reporting.plots.catalogue import draw
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.table import Table, table

_VISITS = 20
_COLUMNS = ("rank", "asset", "state", "age", "failure_probability", "remaining_life", "visit_worth", "spending", "due")
_SIZE = (PAGE_WIDTH, 2.6)


def plan_pages(result: Result) -> Iterator[Block]:
    def shown(name: str, rows: list[Row]) -> Table:
        return table(changed(result, tables={**result.tables, name: rows}), name)

    if visits := result.tables["visits"]:
        yield Heading("The visits")
        yield shown("visits", [{key: row[key] for key in _COLUMNS if key in row} for row in visits[:_VISITS]])
        if len(visits) > _VISITS:
            yield Paragraph(f"These are the first {_VISITS} of {len(visits):,}. The work list has them all.", "faint")
        yield table(result, "visit_lists")
    yield Heading("The years ahead", starts_page=bool(visits))
    for subject in ("Failures", "Spending"):
        yield Picture.of(draw(result, "forecast", PlotOptions(subject=subject, size=_SIZE, titled=False)), subject)
    years = result.tables["forecast"]
    yield Paragraph("Under the policy, with 90% bands:")
    yield shown("forecast", [{x: row[x] for x in row if x != "policy"} for row in years[: len(years) // 2]])
