"""Curves over time, and the charts of a net, which observes them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from effage.base.results import Result, Row
from effage.base.units import HOURS, format_number, format_time
from effage.reporting.plots.line_chart import Chart, Series, band
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.cells import format_cell
from effage.reporting.tables.table import grouped

ALL = "All together"
_SIGNED = ("mean", "value")
"""No other column can be negative, so no other band is."""


def time_label(result: Result) -> str:
    return f"Time ({result.time_unit})"


def over_time(label: str, rows: Sequence[Row], column: str, result: Result) -> Series:
    """A column of one of the result's tables, with its band if it has one."""
    rows = [row for row in rows if row.get(column) is not None]
    tips = [f"{format_time(row['time'], result.time_unit, 5)}\n{label}: {format_cell(row, column)}" for row in rows]
    xs = [row["time"] for row in rows]
    ys = [row[column] for row in rows]
    return Series(label, xs, ys, hue=0, band=_band(rows, column), tips=tips)


def _band(rows: Sequence[Row], column: str) -> tuple[list[float], list[float]] | None:
    if rows and all(row.get(f"{column}_{side}") is not None for row in rows for side in ("low", "high")):
        return [row[f"{column}_low"] for row in rows], [row[f"{column}_high"] for row in rows]
    errors = [row.get(f"{column}_se") or 0 for row in rows]
    return band([row[column] for row in rows], errors, signed=column in _SIGNED) if any(errors) else None


def each_over_time(
    groups: Mapping[str, Sequence[Row]], column: str, result: Result, options: PlotOptions
) -> list[Series]:
    """One curve a group. Once the hues run out, the lines are dashed."""
    hues = len(options.theme.hues)
    return [
        replace(over_time(name, rows, column, result), hue=number, style="line" if number < hues else "dashed")
        for number, (name, rows) in enumerate(groups.items())
    ]


def beside_other_runs(
    label: str, result: Result, options: PlotOptions, table: str, column: str, key: str | None = None
) -> list[Series]:
    """One curve, last, after the same from the run before and from the pinned runs.

    With a `key`, the curve is made of the rows that hold the subject in that column.
    """

    def curve(name: str, run: Result) -> Series:
        rows = [row for row in run.tables.get(table, ()) if key is None or row.get(key) == options.subject]
        series = over_time(name, rows, column, run)
        stretch = HOURS[run.time_unit] / HOURS[result.time_unit]
        return replace(series, xs=[stretch * x for x in series.xs])

    def others() -> Iterator[Series]:
        if options.previous:
            yield replace(curve("Before", options.previous), style="faint", hue=None, band=None, tips=())
        for number, (name, run) in enumerate(options.overlays.items()):
            yield replace(curve(name, run), style="dashed", hue=2 + number % 4, band=None)

    own = curve(label, result)
    drawn = [series for series in others() if series.xs]
    if any(series.style == "dashed" for series in drawn):
        legend = "This run, with 95% band" if own.band else "This run"
    else:
        legend = "Estimate, with 95% band" if own.band else ""
    return [*drawn, replace(own, label=legend, brief="")]


def observer_subjects(result: Result) -> list[str]:
    """All together comes first only if the observers can share an axis, as probabilities can."""
    names = list(grouped(result.tables["curves"], "observer"))
    if len(names) == 1:
        return names
    return [ALL, *names] if all(0 <= row["mean"] <= 1 for row in result.tables["curves"]) else [*names, ALL]


def observers_chart(result: Result, options: PlotOptions) -> Chart:
    groups = grouped(result.tables["curves"], "observer")
    subject = options.subject or ""
    if subject not in groups:
        return Chart(
            "Observers", time_label(result), "Mean, with 95% band", each_over_time(groups, "mean", result, options)
        )
    series = beside_other_runs(subject, result, options, "curves", "mean", "observer")
    return Chart(f"Mean of {subject}", time_label(result), subject, series)


def trajectory_chart(result: Result, options: PlotOptions) -> Chart:
    variable = options.subject or ""
    rows = grouped(result.tables["trajectory"], "variable")[variable]
    series = [replace(over_time(variable, rows, "value", result), label="")]
    if options.moment is not None:
        row = rows[min(options.moment, len(rows) - 1)]
        series.append(Series("", [row["time"]], [row["value"]], "diamond", 1))
    number = format_number(result.tables["shown"][0]["history"], 10) if result.tables.get("shown") else "1"
    # In the window there is no title to tell this from a mean.
    return Chart(f"One history of {variable}", f"{time_label(result)}: history {number}", variable, series)


def methods_chart(result: Result, options: PlotOptions) -> Chart:
    groups = grouped([row for row in result.tables["method_curves"] if row["observer"] == options.subject], "method")
    reference, *others = each_over_time(groups, "mean", result, options)
    series = [reference, *(replace(one, style="dashed", band=None) for one in others)]
    return Chart(f"Mean of {options.subject}, by each method", time_label(result), options.subject or "", series)
