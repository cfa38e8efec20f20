"""The tables of a result that people read first, as the terminal and the report set them out."""

from collections.abc import Iterator

from effage.base.result_tables import TABLES
from effage.base.results import Result
from effage.base.spec import changed
from effage.base.units import format_time, printable
from effage.reporting.tables.cells import format_cell, heading
from effage.reporting.tables.table import GAP, Table, grouped, table, table_title

_BY_TIME = {"observers": ("observer", "mean"), "states": ("state", "probability")}
"""Tables with a row for each time and name: the column of names, and that of values."""


def main_tables(result: Result, letters: int) -> Iterator[Table]:
    """Each is about `letters` wide at most, where that can be had."""
    for name, schema in TABLES.items():
        is_main = schema.main or (result.study == "history" and name in ("bands", "history", "events"))
        is_main &= (result.study, name) != ("plan", "assets")  # the visits stand for them
        if not (is_main and result.tables.get(name)):
            continue
        if name in _BY_TIME:
            yield from _across_time(result, name, letters)
        elif name == "history":
            if events := [row for row in result.tables[name] if row.get("event")]:
                yield fitted(changed(result, tables={name: events}), name, letters)
        else:
            yield fitted(result, name, letters)


def fitted(result: Result, name: str, letters: int) -> Table:
    """A table with its margins, unless they make its numbers wider than `letters`."""
    whole = table(result, name)
    needed = sum(whole.least_widths()) + GAP * (len(whole.headings) - 1)
    return whole if needed <= letters else table(result, name, margins=False)


def _across_time(result: Result, name: str, letters: int) -> Iterator[Table]:
    """One row a name and one column a time, in as many tables as the width asks for."""
    key, column = _BY_TIME[name]
    by_name = {label: {row["time"]: row for row in rows} for label, rows in grouped(result.tables[name], key).items()}
    first = [heading(key, result), *map(printable, by_name)]
    room = letters - min(max(map(len, first)), letters // 3)
    runs: list[dict[float, list[str]]] = []
    used = 0
    for time in dict.fromkeys(row["time"] for row in result.tables[name]):
        cells = [format_cell(rows.get(time, {}), column) for rows in by_name.values()]
        texts = [f"At {format_time(time, result.time_unit)}", *cells]
        width = max(map(len, texts)) + GAP
        if not runs or used + width > room:
            runs.append({})
            used = 0
        runs[-1][time] = texts
        used += width
    for number, run in enumerate(runs):
        headings, *lines = zip(first, *run.values(), strict=True)
        values = [[label, *(rows.get(time, {}).get(column) for time in run)] for label, rows in by_name.items()]
        yield Table("" if number else table_title(name), headings, lines, values)
