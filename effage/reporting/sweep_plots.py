"""Plots of a component's downtime by cause, and of one history."""

import numpy as np

from effage.base.results import Result
from effage.base.units import format_time
from effage.component.wording import format_interval
from effage.reporting.charts import titled
from effage.reporting.sheet import Sheet, Tip
from effage.reporting.sweep_charts import interval_label
from effage.reporting.tables import format_cell

_CAUSES = {
    "inspection": "Inspection",
    "repair": "Repair",
    "replacement": "Planned replacement",
    "failure": "After failure",
    "undetected": "Undetected failure",
}
_EVENTS = {"inspection": ("|", None), "repair": ("v", 2), "replacement": ("s", 3), "failure": ("X", 1)}


def draw_downtime(sheet: Sheet, result: Result) -> None:
    rows = [row for row in result.tables["downtime"] if row["interval"] is not None]
    never = result.tables["downtime"][-1]
    if sum(never[cause] for cause in _CAUSES) <= 3 * max(
        (sum(row[cause] for cause in _CAUSES) for row in rows), default=0
    ):
        rows.append(never)
    # One bar an interval, evenly spaced whatever the intervals are, and never inspecting a little apart.
    xs = np.array([at + (row is never) * max(0.5, len(rows) / 20) for at, row in enumerate(rows)])
    floor = np.zeros(len(rows))
    for number, (cause, label) in enumerate(_CAUSES.items()):
        heights = np.array([row[cause] for row in rows], dtype=float)
        if heights.any():
            colour = sheet.theme.hue((0, 2, 3, 1, 4)[number])
            sheet.name(sheet.axes.bar(xs, heights, 0.8, bottom=floor, color=colour, linewidth=0)[0], label)
            for row, x, y in zip(rows, xs, floor + heights / 2, strict=True):
                interval = format_interval(row["interval"], result.time_unit).capitalize()
                sheet.tips.append(Tip(x, y, f"{interval}\n{label}: {format_cell(row, cause)} {result.time_unit}"))
            floor = floor + heights
    every = 1 + int(len(rows) / sheet.look.size[0] / 1.3)
    ticks = [
        at
        for at, row in enumerate(rows)
        if row is never or ((at % every == 0 and at < len(rows) - every / 2 - 1) or every == 1)
    ]
    sheet.axes.set_xticks(xs[ticks], [format_cell(rows[at], "interval") for at in ticks])
    sheet.axes.grid(axis="x", visible=False)
    y_label = f"Downtime over the mission ({result.time_unit})"
    sheet.finish(titled(result, "Downtime by cause"), interval_label(result), y_label)


def draw_history(sheet: Sheet, result: Result) -> None:
    rows, bands, shown = result.tables["history"], result.tables["bands"], result.tables["shown"][0]
    theme, unit = sheet.theme, result.time_unit
    top = max(1.06 * max(row["age"] for row in rows), 1.2 * bands[-1]["start"]) or 1
    for number, band in enumerate(bands):
        end = top if band["end"] is None else band["end"]
        colour = theme.word_colour(number, len(bands), stress=True)
        sheet.axes.axhspan(band["start"], end, color=colour, alpha=0.17, linewidth=0)
        where = sheet.axes.get_yaxis_transform()
        sheet.beside(1, (band["start"] + end) / 2, band["state"][:24], xycoords=where)
    sheet.line((row["time"] for row in rows), (row["age"] for row in rows), color=theme.hue(0), linewidth=1.2)
    for event, (marker, hue) in _EVENTS.items():
        if marks := [row for row in rows if row.get("event") == event]:
            style = {"marker": marker, "linestyle": "", "color": theme.ink if hue is None else theme.hue(hue)}
            size = 11 if hue is None else 7 if event == "failure" else 5
            xs, ys = (row["time"] for row in marks), (row["age"] for row in marks)
            sheet.line(xs, ys, event.capitalize(), markersize=size, **style)
    for row in sorted(rows, key=lambda row: not row.get("event")):
        what = f"{str(row.get('event') or 'running').capitalize()} in {row['state']}"
        figures = f"Time: {format_time(row['time'], unit, 5)}\nEffective age: {format_time(row['age'], unit, 4)}"
        sheet.tips.append(Tip(row["time"], row["age"], f"{what}\n{figures}"))
    sheet.axes.set(xlim=(0, shown["until"] or 1), ylim=(0, top))
    sheet.axes.grid(visible=False)
    interval = (
        "never inspected" if shown["interval"] is None else f"inspected every {format_time(shown['interval'], unit)}"
    )
    x_label = f"Time ({unit}): history {shown['history']}, {interval}"
    x_label += f", after {shown['expert']}" if shown.get("expert") else ""
    sheet.finish(titled(result, "One sample history"), x_label, f"Effective age ({unit})")
