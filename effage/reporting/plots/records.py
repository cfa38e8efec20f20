"""Plots of records beside the expert's model, and of what was learnt."""

import math
from typing import TYPE_CHECKING

from effage.base.results import Result, Row
from effage.base.units import capitalised, format_number, format_time
from effage.records.model import CONFLICTS, DIFFERS, FIXED, MAY_DIFFER
from effage.reporting.plots.bar_plots import label_rows, rows_that_fit
from effage.reporting.plots.line_chart import Chart, Series, Style
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.table import grouped
from effage.reporting.text.learning import figure_of, statement_name, statements

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas

_WIDEST = 30
"""As a multiple of the expert's value: how far an interval is drawn."""


def _series(result: Result, rows: list[Row], column: str, label: str, style: Style, hue: int, legend: str) -> Series:
    tips = [f"{label} at {format_time(row['age'], result.time_unit, 3)}: {row[column]:.1%}" for row in rows]
    return Series(legend, [row["age"] for row in rows], [100 * row[column] for row in rows], style, hue, tips=tips)


def survival_chart(result: Result, options: PlotOptions) -> Chart:
    rows = grouped(result.tables["survival"], "group")[options.subject or ""]
    found = "The records (Kaplan-Meier)"
    told = "The expert's model"
    series = [
        _series(result, rows, "observed", found, "line", 1, found),
        _series(result, rows, "expected", told, "dashed", 0, told),
    ]
    return Chart(f"Survival: {options.subject}", f"Age ({result.time_unit})", "Not yet failed (%)", series)


def findings_chart(result: Result, options: PlotOptions) -> Chart:
    series = []
    by_state = grouped(grouped(result.tables["findings"], "group")[options.subject or ""], "state")
    for at, (state, rows) in enumerate(by_state.items()):
        hue = 1 if at == len(by_state) - 1 else at + (at > 0)  # the worst gets the colour of warning
        series.append(_series(result, rows, "expected", f"{state}, expected", "line", hue, state))
        series.append(_series(result, rows, "observed", f"{state}, found", "diamond", hue, ""))
    x_label = f"Age ({result.time_unit}). Lines: the expert's model. Points: the records"
    return Chart(f"Findings: {options.subject}", x_label, "Findings (%)", series, from_zero=True)


def draw_estimates(canvas: "PlotCanvas", result: Result) -> None:
    """Each estimate and its interval as a multiple of the expert's value, those that differ first."""
    rows = [row | {"name": capitalised(statement_name(row))} for row in statements(result) if row["expert"]]
    rows = sorted(
        (x for x in rows if x["verdict"] != FIXED and x["estimate"]),
        key=lambda x: (x["verdict"] not in (DIFFERS, CONFLICTS), x["verdict"] != MAY_DIFFER),
    )
    if not rows:
        canvas.say("Every value is held fixed.")
    rows = rows_that_fit(canvas, rows, "name", "statements") if rows else rows
    reach = 1.5
    for down, row in enumerate(rows):
        figures = (row["low"] or 0, row["estimate"], row["high"] or math.inf)
        low, ratio, high = (math.log(min(max(x / row["expert"], 1 / _WIDEST), _WIDEST)) for x in figures)
        colour = canvas.theme.hue(int(row["verdict"] in (DIFFERS, CONFLICTS)))
        canvas.axes.errorbar(
            ratio, down, xerr=[[max(ratio - low, 0)], [max(high - ratio, 0)]], fmt="o", color=colour, capsize=3
        )
        told, found = (figure_of(row, column, result.time_unit) for column in ("expert", "estimate"))
        canvas.tip(ratio, down, f"{row['name']}\nTold: {told}\nLearnt: {found}")
        reach = max(reach, math.exp(-low), math.exp(high))
    steps = [x for x in ((1.25, 1.5, 2) if reach < 2.5 else (2, 4) if reach < 8 else (3, 10, 30)) if x <= 1.05 * reach]
    ticks = [*(1 / x for x in reversed(steps)), 1, *steps]
    canvas.axes.set_xticks([math.log(x) for x in ticks], [f"×{format_number(x, 3 if x > 1 else 2)}" for x in ticks])
    canvas.axes.axvline(0, color=canvas.theme.faint, linewidth=1)
    canvas.axes.set_xlim(-1.1 * math.log(reach), 1.1 * math.log(reach))
    label_rows(canvas, [row["name"] for row in rows])
    canvas.finish("What was learnt", "As a multiple of what was said, with 90% interval", "")
