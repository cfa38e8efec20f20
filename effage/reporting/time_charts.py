"""Charts of what is observed over time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from effage.base.results import Result, Row
from effage.base.units import HOURS, format_number, format_time
from effage.reporting.charts import Chart, Series, band, titled
from effage.reporting.look import Look
from effage.reporting.tables import format_cell, grouped

ALL = "All together"


def time_label(result: Result) -> str:
    return f"Time ({result.time_unit})"


def over_time(
    label: str, rows: Sequence[Row], column: str, source: Result, target: Result, hue: int | None = 0
) -> Series:
    """A column of `source`, with its band if it has one, in the time unit of `target`."""
    stretch = HOURS[source.time_unit] / HOURS[target.time_unit]
    rows = [row for row in rows if row.get(column) is not None]
    ys = [row[column] for row in rows]
    edges = (
        band(ys, [row.get(f"{column}_se") or 0 for row in rows])
        if any(row.get(f"{column}_se") for row in rows)
        else None
    )
    if rows and f"{column}_high" in rows[0]:
        edges = [row[f"{column}_low"] for row in rows], [row[f"{column}_high"] for row in rows]
    tips = [f"{format_time(row['time'], source.time_unit, 5)}\n{label}: {format_cell(row, column)}" for row in rows]
    return Series(label, [row["time"] * stretch for row in rows], ys, hue=hue, band=edges, tips=tips)


def companions(
    result: Result, look: Look, table: str, column: str, key: str = "", subject: str = ""
) -> Iterator[Series]:
    """The same curve from the run before, and from the pinned runs."""
    others = [*([("Before", look.previous)] if look.previous else []), *look.overlays.items()]
    for number, (name, other) in enumerate(others):
        if rows := [row for row in other.tables.get(table, ()) if not key or row.get(key) == subject]:
            series = replace(over_time(name, rows, column, other, result, 2 + number % 4), band=None)
            yield (
                replace(series, style="faint", hue=None, tips=())
                if other is look.previous
                else replace(series, style="dashed")
            )


def observer_subjects(result: Result) -> list[str]:
    names = list(grouped(result.tables["curves"], "observer"))
    alike = len(names) > 1 and all(0 <= row["mean"] <= 1 for row in result.tables["curves"])
    return [*[ALL] * alike, *names, *[ALL] * (len(names) > 1 and not alike)]


def observers_chart(result: Result, look: Look) -> Chart:
    groups, subject = grouped(result.tables["curves"], "observer"), look.subject or ""
    if subject not in groups:
        series = [over_time(name, rows, "mean", result, result, hue) for hue, (name, rows) in enumerate(groups.items())]
        return Chart(titled(result, "Observers"), time_label(result), "Mean, with 95% band", series)
    main = replace(over_time(subject, groups[subject], "mean", result, result), label="Mean, with 95% band", brief="")
    return Chart(
        titled(result, f"Mean of {subject}"),
        time_label(result),
        subject,
        [*companions(result, look, "curves", "mean", "observer", subject), main],
    )


def trajectory_chart(result: Result, look: Look) -> Chart:
    rows = grouped(result.tables["trajectory"], "variable")[look.subject or ""]
    series = [replace(over_time(look.subject or "", rows, "value", result, result), label="")]
    if look.moment is not None:
        row = rows[min(look.moment, len(rows) - 1)]
        series.append(Series("", [row["time"]], [row["value"]], "diamond", 1))
    number = format_number(result.tables["shown"][0]["history"], 10) if result.tables.get("shown") else "1"
    # In a report there is no title to tell this from a mean.
    return Chart(
        titled(result, f"History {number}"), f"{time_label(result)}: history {number}", look.subject or "", series
    )


def methods_chart(result: Result, look: Look) -> Chart:
    groups = grouped([row for row in result.tables["method_curves"] if row["observer"] == look.subject], "method")
    series = [over_time(name, rows, "mean", result, result, hue) for hue, (name, rows) in enumerate(groups.items())]
    series[1:] = [replace(one, style="dashed", band=None) for one in series[1:]]
    return Chart(titled(result, "The methods compared"), time_label(result), look.subject or "", series)
