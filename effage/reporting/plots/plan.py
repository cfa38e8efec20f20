"""Plots of a plan: where the risk lies, the years ahead, and one asset's timeline."""

import math
from typing import TYPE_CHECKING

from effage.base.results import Result
from effage.base.units import format_count, format_number, round_time, shorten
from effage.reporting.plots.life_distribution import stack_shares
from effage.reporting.plots.line_chart import Chart, Series
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.cells import with_unit
from effage.reporting.tables.table import grouped

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas

FORECAST_MEASURES = ["Failures", "Spending", "Inspections", "Repairs", "Replacements"]
_LABEL_WIDTH = 0.03
"""As a share of the axis."""


def forecast_chart(result: Result, options: PlotOptions) -> Chart:
    column = (options.subject or "").lower()
    series = []
    for hue, (policy, rows) in enumerate(grouped(result.tables["forecast"], "policy").items()):
        ends, means, lows, highs = (
            [row[key] for row in rows] for key in ("end", column, f"{column}_low", f"{column}_high")
        )
        tips = [
            f"{policy}: {format_number(x, 3)}, from {format_number(a, 3)} to {format_number(b, 3)}"
            for x, a, b in zip(means, lows, highs, strict=True)
        ]
        series.append(Series(f"{policy}, with 90% band", ends, means, hue=hue, band=(lows, highs), tips=tips))
    is_cost = result.tables["plan"][0]["objective"] == "cost"
    unit = "" if column != "spending" else result.currency if is_cost else f"{result.time_unit} of downtime"
    period = round_time(result.tables["forecast"][0]["end"], result.time_unit)
    y_label = with_unit(f"{options.subject} in {period}", unit)
    return Chart("The years ahead", f"Time from now ({result.time_unit})", y_label, series, from_zero=True)


def risk_chart(result: Result, _: PlotOptions) -> Chart:
    counts, failures = ([row[key] for row in result.tables["risk"]] for key in ("assets", "failures"))
    tips = [
        f"The riskiest {count:,}: {format_count(x, 'failure', 3)}" for count, x in zip(counts, failures, strict=True)
    ]
    series = [
        Series("The riskiest first", counts, failures, hue=0, tips=tips),
        Series("If all were alike", [0, counts[-1]], [0, failures[-1]], "dashed"),
    ]
    return Chart("Where the risk lies", "Assets", "Failures within the horizon", series, from_zero=True)


def draw_timeline(canvas: "PlotCanvas", result: Result) -> None:
    stack_shares(canvas, result, result.tables["timeline"])
    (asset,) = result.tables["assets"]
    seen = result.tables["asset_records"]
    marks = [
        (row["age"], shorten(row["state"] or "Seen", 16) + (", repaired" if row["event"] == "repaired" else ""))
        for row in seen
    ]
    ground = {"facecolor": canvas.theme.paper, "alpha": 0.85, "linewidth": 0, "pad": 1.5}
    room = _LABEL_WIDTH * result.tables["timeline"][-1]["age"]
    labelled = math.inf
    for at, (age, text) in enumerate([(asset["age"], "Today"), *reversed(marks)]):
        is_today = not at
        canvas.axes.axvline(
            age, color=canvas.theme.ink, linewidth=1.5 if is_today else 0.8, linestyle="-" if is_today else ":"
        )
        if age <= labelled - room:
            labelled = labelled if is_today else age
            canvas.beside(age, 50, text, 1 if is_today else -1, rotation=90, bbox=ground, color=canvas.theme.ink)
    canvas.finish(f"The life of {shorten(asset['asset'], 40)}", f"Age ({result.time_unit})", "Chance of each state (%)")
