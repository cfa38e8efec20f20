"""How many of a fleet's assets have each best interval."""

from typing import TYPE_CHECKING

from effage.base.results import Result
from effage.reporting.tables.cells import format_cell

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas

_MOST_LABELS = 12


def draw_intervals(canvas: "PlotCanvas", result: Result) -> None:
    rows = result.tables["intervals"]
    labels = [format_cell(row, "interval") for row in rows]
    canvas.axes.bar(range(len(rows)), [row["assets"] for row in rows], 0.8, color=canvas.theme.hue(0))
    every = len(rows) // _MOST_LABELS + 1
    canvas.axes.set_xticks(range(len(rows))[::-every], labels[::-every])  # from the end, where never stands
    for at, (row, label) in enumerate(zip(rows, labels, strict=True)):
        canvas.tip(at, row["assets"], f"Best interval: {label}\nAssets: {row['assets']}")
    canvas.keep_columns_narrow()
    canvas.count_along(canvas.axes.yaxis)
    canvas.finish("The fleet's best intervals", f"Best interval ({result.time_unit})", "Assets")
