"""Plots of a component's downtime by cause, and of one history."""

from typing import TYPE_CHECKING

import numpy as np

from effage.base.project_units import format_interval
from effage.base.results import Result, Row
from effage.base.units import TimeUnit, as_meant, format_number, format_time, shorten
from effage.reporting.plots.interval_curves import OFF_THE_SCALE, interval_label
from effage.reporting.tables.cells import format_cell

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas

_CAUSES = {
    "inspection": ("Inspection", 0),
    "repair": ("Repair", 2),
    "replacement": ("Planned replacement", 3),
    "failure": ("After failure", 1),
    "undetected": ("Undetected failure", 4),
}
"""The label and the hue."""
_EVENTS = {"inspection": ("|", 11, None), "repair": ("v", 5, 2), "replacement": ("s", 5, 3), "failure": ("X", 7, 1)}
"""The marker, its size and its hue."""
_LABELS_AN_INCH = 1.3


def _total(row: Row) -> float:
    return float(sum(row[cause] for cause in _CAUSES))


def _tick(interval: float | None, unit: TimeUnit) -> str:
    if interval is None:
        return "never"
    is_round = as_meant(interval, unit)[1] == unit or unit == "h"
    return (
        format_number(interval, 3 if interval < 100 else 6)
        if is_round
        else format_time(interval, unit, 3).replace(" ", "\n")
    )


def draw_downtime(canvas: "PlotCanvas", result: Result) -> None:
    """One bar an interval, evenly spaced whatever the intervals are, and never inspecting a little apart."""
    *rows, never = result.tables["downtime"]
    unit = result.time_unit
    xs = [float(at) for at in range(len(rows))]
    every = 1 + int((len(rows) + 1) / (canvas.options.size[0] * _LABELS_AN_INCH))
    labelled = list(range(0, len(rows) - every // 2, every))
    if _total(never) <= OFF_THE_SCALE * max(map(_total, rows), default=0):
        labelled.append(len(rows))
        xs.append(len(rows) + max(0.5, len(rows) / 20))
        rows.append(never)
    else:
        canvas.remark = f"Never inspecting: {format_time(_total(never), unit, 3)}, off the scale"
    floor = np.zeros(len(rows))
    for cause, (label, hue) in _CAUSES.items():
        heights = np.array([row[cause] for row in rows], dtype=float)
        if heights.any():
            bars = canvas.axes.bar(xs, heights, 0.8, bottom=floor, color=canvas.theme.hue(hue), linewidth=0)
            canvas.name(bars[0], label)
            for row, x, y in zip(rows, xs, floor + heights / 2, strict=True):
                interval = format_interval(row["interval"], unit).capitalize()
                canvas.tip(x, y, f"{interval}\n{label}: {format_cell(row, cause)} {unit}")
            floor = floor + heights
    ticks = [_tick(rows[at]["interval"], unit) for at in labelled]
    canvas.axes.set_xticks([xs[at] for at in labelled], ticks)
    canvas.axes.set_ylim(0, 1.05 * floor.max(initial=0) or 1)
    canvas.keep_columns_narrow()
    name_their_units = all("\n" in tick or tick == "never" for tick in ticks)
    x_label = "Inspection interval" if name_their_units else interval_label(result)
    canvas.finish("Downtime by cause", x_label, f"Total downtime ({unit})")


def draw_history(canvas: "PlotCanvas", result: Result) -> None:
    rows = result.tables["history"]
    bands = result.tables["bands"]
    shown = result.tables["shown"][0]
    theme = canvas.theme
    unit = result.time_unit
    top = max(1.06 * max(row["age"] for row in rows), 1.2 * bands[-1]["start"]) or 1
    for number, band in enumerate(bands):
        end = top if band["end"] is None else band["end"]
        colour = theme.word_colour(number, max(len(bands), 2), stress=True)  # a lone state is not the worst
        canvas.axes.axhspan(band["start"], end, color=colour, alpha=0.17, linewidth=0)
        canvas.beside(
            1, (band["start"] + end) / 2, shorten(band["state"], 22), xycoords=canvas.axes.get_yaxis_transform()
        )
    canvas.line((row["time"] for row in rows), (row["age"] for row in rows), color=theme.hue(0), linewidth=1.2)
    for event, (marker, size, hue) in _EVENTS.items():
        if marks := [row for row in rows if row.get("event") == event]:
            xs = (row["time"] for row in marks)
            ys = (row["age"] for row in marks)
            colour = theme.ink if hue is None else theme.hue(hue)
            canvas.line(xs, ys, event.capitalize(), marker=marker, markersize=size, linestyle="", color=colour)
    for row in sorted(rows, key=lambda row: not row.get("event")):  # of two tips at one point, the first is shown
        what = f"{str(row.get('event') or 'running').capitalize()} in {row['state']}"
        figures = f"Time: {format_time(row['time'], unit, 5)}\nEffective age: {format_time(row['age'], unit, 4)}"
        canvas.tip(row["time"], row["age"], f"{what}\n{figures}")
    canvas.axes.set(xlim=(0, shown["until"] or 1), ylim=(0, top))
    canvas.axes.grid(visible=False)
    every = shown.get("interval")
    facts = [
        f"history {shown['history']}",
        "never inspected" if every is None else f"inspected every {format_time(every, unit)}",
    ]
    if shown.get("cut_short"):
        canvas.remark = "Only the start of this history is drawn"
    if shown.get("expert"):
        facts.append(f"by the rules of {shown['expert']}")
    canvas.finish("One sample history", f"Time ({unit}): {', '.join(facts)}", f"Effective age ({unit})")
