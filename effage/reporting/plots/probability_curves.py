"""Charts of probabilities: of the states, of the first failure, and of a factor's values."""

import math
from dataclasses import replace

from effage.base.results import Result
from effage.reporting.plots.line_chart import Chart, Series
from effage.reporting.plots.options import PlotOptions
from effage.reporting.plots.time_curves import ALL, beside_other_runs, each_over_time, time_label
from effage.reporting.tables.table import grouped

LOGARITHMIC = "All, on a logarithmic axis"
_FLOOR = 1e-12
_RARE = 0.02
_FIRST_FAILURE = {
    "unreliability": "Probability of having failed",
    "density": "Density of the first failure",
    "hazard": "Hazard of the first failure",
}


def state_subjects(result: Result) -> list[str]:
    """A state too rare to see beside the others makes the logarithmic axis the first."""
    states = grouped(result.tables["state_curves"], "state")
    has_rare = any(_FLOOR < max(row["probability"] for row in rows) < _RARE for rows in states.values())
    return [*((LOGARITHMIC, ALL) if has_rare else (ALL, LOGARITHMIC)), *states]


def states_chart(result: Result, options: PlotOptions) -> Chart:
    groups = grouped(result.tables["state_curves"], "state")
    subject = options.subject or ""
    if subject in groups:
        series = beside_other_runs(subject, result, options, "state_curves", "probability", "state")
        return Chart(f"Probability of {subject}", time_label(result), "Probability", series)
    series = each_over_time(groups, "probability", result, options)
    count = len(grouped(result.tables["states"], "state"))
    remark = f"Showing the {len(groups)} likeliest of {count} states" if len(groups) < count else ""
    chart = Chart("State probabilities", time_label(result), "Probability", series, remark=remark)
    if subject != LOGARITHMIC:
        return chart
    least = min((y for one in series for y in one.ys if y > _FLOOR), default=_FLOOR)
    series = [_above(one, 0.1 / result.trials if result.trials else max(least / 2, _FLOOR)) for one in series]
    return replace(chart, title=f"{chart.title}, on a logarithmic axis", series=series, logarithmic=True)


def _above(series: Series, floor: float) -> Series:
    """For a logarithmic axis. The line breaks where no history was in the state, and the band goes on."""
    ys = [y if y > floor else math.nan for y in series.ys]
    if not series.band:
        return replace(series, ys=ys)
    low, high = ([max(y, floor) for y in edge] for edge in series.band)
    return replace(series, ys=ys, band=(low, high))


def reliability_chart(column: str, result: Result, options: PlotOptions) -> Chart:
    words = column.capitalize()
    label = words if column == "unreliability" else f"{words} (per {result.time_unit})"
    series = beside_other_runs(words, result, options, "reliability", column)
    return Chart(_FIRST_FAILURE[column], time_label(result), label, series, from_zero=True)


def contributors_chart(result: Result, options: PlotOptions) -> Chart:
    whole, *parts = each_over_time(
        grouped(result.tables["unreliabilities"], "contributor"), "unreliability", result, options
    )
    series = [replace(whole, hue=None), *(replace(one, style="dashed", hue=hue) for hue, one in enumerate(parts))]
    ranked = len(result.tables["ranking"])
    remark = f"Showing {len(parts)} of {ranked} contributors" if len(parts) < ranked else ""
    return Chart("The contributors' unreliability", time_label(result), "Unreliability", series, remark=remark)


def histogram_chart(result: Result, options: PlotOptions) -> Chart:
    factor = options.subject or ""
    rows = grouped(result.tables["histograms"], "factor")[factor]
    levels = [row["level"] for row in rows if "level" in row]
    series = []
    for bars in [[row] for row in rows] if levels else [rows]:  # levels stand apart, and numbers share one outline
        xs, ys = zip(*((row[side], 100 * row["share"]) for row in bars for side in ("from", "to")), strict=True)
        series.append(Series("", xs, ys, hue=0, band=([0] * len(ys), ys)))
    return Chart(f"Distribution of {factor}", factor, "Share of histories (%)", series, from_zero=True, levels=levels)
