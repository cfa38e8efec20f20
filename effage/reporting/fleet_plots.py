"""How many of a fleet's assets have each best interval."""

from typing import TYPE_CHECKING

from effage.base.results import Result
from effage.reporting.columns import format_cell

if TYPE_CHECKING:
    from effage.reporting.sheet import Sheet

_MOST_LABELS = 12


def draw_intervals(sheet: "Sheet", result: Result) -> None:
    rows = result.tables["intervals"]
    labels = [format_cell(row, "interval") for row in rows]
    sheet.axes.bar(range(len(rows)), [row["assets"] for row in rows], 0.8, color=sheet.theme.hue(0))
    every = len(rows) // _MOST_LABELS + 1
    sheet.axes.set_xticks(range(len(rows))[::-every], labels[::-every])  # from the end, where never stands
    for at, (row, label) in enumerate(zip(rows, labels, strict=True)):
        sheet.tip(at, row["assets"], f"Best interval: {label}\nAssets: {row['assets']}")
    sheet.keep_columns_narrow()
    sheet.count_along(sheet.axes.yaxis)
    sheet.finish("The fleet's best intervals", f"Best interval ({result.time_unit})", "Assets")
