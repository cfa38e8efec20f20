"""Plots of a fleet."""

from matplotlib.ticker import MaxNLocator

from effage.base.results import Result
from effage.base.units import format_number
from effage.reporting.charts import titled
from effage.reporting.decision_plots import draw_bars
from effage.reporting.sheet import Sheet

_MOST_LABELS = 12


def draw_intervals(sheet: Sheet, result: Result) -> None:
    rows = result.tables["intervals"]
    labels, every = (
        [format_number(x) if (x := row["interval"]) else "never" for row in rows],
        len(rows) // _MOST_LABELS + 1,
    )
    sheet.axes.bar(range(len(rows)), [row["assets"] for row in rows], 0.8, color=sheet.theme.hue(0))
    sheet.axes.set_xticks(range(len(rows))[::-every], labels[::-every])
    sheet.axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    sheet.finish(titled(result, "The fleet's best intervals"), f"Best interval ({result.time_unit})", "Assets")


def draw_savings(sheet: Sheet, result: Result) -> None:
    rows = result.tables["assets"]
    column = next(key for key in rows[0] if key.endswith("_saved"))
    draw_bars(sheet, sorted(rows, key=lambda row: -row[column]), "asset", column)
    words = f"{column.replace('_', ' ').capitalize()}, against one interval for all"
    sheet.finish(titled(result, "The assets that gain most"), words, "")
