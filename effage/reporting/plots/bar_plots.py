"""Plots of one horizontal bar a row: contributors, parts, assets and candidate policies."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from effage.base.results import Result, Row
from effage.base.units import format_number
from effage.reporting.tables.cells import format_cell, heading, margin_of, shown_value

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas

_ROW = 0.22
_WRAPPED_ROW = 0.33
_FRAME = 1.1
"""Inches for a row with a label of one line or of two, and for what stands above and below the rows."""


def rows_that_fit(canvas: "PlotCanvas", rows: list[Row], key: str, noun: str) -> list[Row]:
    """The first rows, each labelled by `key`. The figure takes their height if it may, and says if any are left out."""
    options = canvas.options
    height = _WRAPPED_ROW if any(len(row[key]) > canvas.label_letters for row in rows) else _ROW
    frame = _FRAME + (0.2 if options.source else 0)
    shown = rows[: max(3, int(((options.tallest or options.size[1]) - frame) / height))]
    if options.tallest:
        canvas.figure.set_figheight(frame + height * max(len(shown), 4))
    if len(shown) < len(rows):
        canvas.remark = f"Showing {len(shown)} of {format_number(len(rows), 9)} {noun}"
    return shown


def label_rows(canvas: "PlotCanvas", labels: Sequence[str]) -> None:
    """A few rows stand in the middle, so that their bars do not swell to fill the height."""
    canvas.label_rows(labels)
    room = (canvas.figure.get_figheight() - _FRAME) / (2.4 * _ROW)
    spare = 0.6 + max(room - len(labels), 0) / 2
    canvas.axes.set_ylim(len(labels) - 1 + spare, -spare)


def _draw_bars(canvas: "PlotCanvas", rows: list[Row], key: str, column: str, noun: str, digits: int = 3) -> None:
    """Each bar is named by `key`, and has its value beside it."""
    rows = rows_that_fit(canvas, rows, key, noun)
    for down, row in enumerate(rows):
        value = shown_value(row, column) or 0
        margin = margin_of(row, column)
        canvas.axes.barh(down, value, 0.6, xerr=margin or None, color=canvas.theme.hue(0), ecolor=canvas.theme.ink)
        canvas.beside(max(value + margin, 0), down, "infinite" if row[column] is None else format_number(value, digits))
        canvas.tip(value / 2, down, f"{row[key]}: {format_cell(row, column)}")
    label_rows(canvas, [row[key] for row in rows])
    canvas.axes.margins(x=0.15)
    if all((row[column] or 0) >= 0 for row in rows):
        canvas.axes.set_xlim(left=0)


def _largest_first(rows: list[Row], column: str) -> list[Row]:
    return sorted(rows, key=lambda row: -row[column])


def draw_ranking(column: str, words: str, canvas: "PlotCanvas", result: Result) -> None:
    """The nearest to the whole has the longest bar: each is the least distance over its own."""
    rows = sorted(result.tables["ranking"], key=lambda row: math.inf if row[column] is None else row[column])
    rows = rows_that_fit(canvas, rows, "contributor", "contributors")
    for down, row in enumerate(rows):
        distance = row[column]
        length = 0 if distance is None else 100 * rows[0][column] / distance if distance else 100
        canvas.axes.barh(down, length, 0.6, color=canvas.theme.hue(1 if math.isclose(length, 100) else 0))
        canvas.beside(length, down, "infinite" if distance is None else format_number(distance, 3))
        canvas.tip(length / 2, down, f"{row['contributor']}\n{words}: {format_cell(row, column)}")
    label_rows(canvas, [row["contributor"] for row in rows])
    canvas.axes.set(xlim=(0, 118), xticks=range(0, 101, 25))
    canvas.finish("What matters most", f"Importance (% of the first); the number is the {words}", "")


def draw_parts(canvas: "PlotCanvas", result: Result) -> None:
    _draw_bars(canvas, _largest_first(result.tables["by_part"], "cost"), "part", "cost", "parts")
    canvas.finish("Cost by part", "Cost of its replacements", "")


def draw_causes(canvas: "PlotCanvas", result: Result) -> None:
    rows = _largest_first(result.tables["by_part"], "system_failures")
    _draw_bars(canvas, rows, "part", "system_failures", "parts")
    canvas.finish("What causes the failures", "Failures of the system that it set off", "")


def draw_savings(canvas: "PlotCanvas", result: Result) -> None:
    rows = result.tables["assets"]
    column = next(key for key in rows[0] if key.endswith("_saved"))
    _draw_bars(canvas, _largest_first(rows, column), "asset", column, "assets")
    canvas.finish("The assets that gain most", f"{heading(column, result)}, against one interval for all", "")


def draw_visits(canvas: "PlotCanvas", result: Result) -> None:
    _draw_bars(canvas, result.tables["visits"], "asset", "visit_worth", "visits")
    canvas.finish("The visits that are worth most", heading("visit_worth", result), "")


def draw_candidates(canvas: "PlotCanvas", result: Result) -> None:
    rows = result.tables["candidates"]
    column = next(key for key in rows[0] if key != "policy")
    _draw_bars(canvas, rows, "policy", column, "policies", digits=5)
    canvas.finish("The policies compared", heading(column, result), "")
