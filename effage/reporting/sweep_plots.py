"""Plots of a component's sweep and of one history."""

import numpy as np
from numpy.typing import NDArray

from effage.base.results import Result, Row
from effage.base.units import HOURS, format_number, format_time
from effage.component.wording import format_interval
from effage.reporting.sheet import Sheet, Tip
from effage.reporting.tables import format_cell, heading

Floats = NDArray[np.float64]
_CAUSES = {
    "inspection": "Inspection",
    "repair": "Repair",
    "replacement": "Planned replacement",
    "failure": "After failure",
    "undetected": "Undetected failure",
}
_EVENTS = {"inspection": ("|", None), "repair": ("v", 2), "replacement": ("s", 3), "failure": ("X", 1)}
_DASHES = ("--", "-.", ":")


def titled(result: Result, what: str) -> str:
    return f"{result.title}: {what[:1].lower()}{what[1:]}" if result.title else what


def _interval_label(result: Result) -> str:
    return f"Inspection interval ({result.time_unit})"


class MeasurePlot:
    """One measure against the interval, with its 95% band, the baseline and the recommendation."""

    def __init__(self, sheet: Sheet, result: Result, column: str) -> None:
        self._sheet, self._result, self._column = sheet, result, column
        self._scale = 100 if column == "unavailability" else 1

    def draw(self) -> None:
        sheet, result, look = self._sheet, self._result, self._sheet.look
        xs, ys, margins = self._series(result)
        if look.previous:
            sheet.line(
                *self._series(look.previous)[:2], label="Before", color=sheet.theme.faint, alpha=0.45, linewidth=1.3
            )
        dot = 3 if len(xs) < 60 and not (look.compact and len(xs) > 8) else 0
        colour = sheet.theme.hue(0)
        label = "" if look.compact else "This run, with 95% band" if look.overlays else "Mean, with 95% band"
        sheet.line(xs, ys, label, color=colour, linewidth=1.8, marker="o", markersize=dot, zorder=3)
        if len(xs) > 1:
            sheet.axes.fill_between(xs, ys - margins, ys + margins, color=colour, alpha=0.25, linewidth=0)
        else:
            sheet.axes.errorbar(xs, ys, margins, color=colour, capsize=4)
        self._add_tips(result, "")
        for number, (name, other) in enumerate(look.overlays.items()):
            style = {"color": sheet.theme.hue(number + 2), "linestyle": _DASHES[number % 3], "marker": "."}
            sheet.line(*self._series(other)[:2], label=name, linewidth=1.5, markersize=dot, **style)
            self._add_tips(other, f"{name}\n")
        self._draw_baseline(xs)
        self._draw_choice()
        words = self._column.capitalize()
        y_label = heading(self._column, result) if self._scale > 1 else f"{words} over the mission"
        sheet.finish(titled(result, f"{words} against the inspection interval"), _interval_label(result), y_label)

    def _series(self, result: Result) -> tuple[Floats, Floats, Floats]:
        stretch = HOURS[result.time_unit] / HOURS[self._result.time_unit]
        rows = [[row["interval"], row[self._column], row[f"{self._column}_se"]] for row in result.tables["sweep"]]
        xs, ys, errors = np.array(rows, dtype=float).T
        return xs * stretch, ys * self._scale, errors * 1.96 * self._scale

    def _describe(self, row: Row, result: Result) -> str:
        interval = format_interval(row.get("interval"), result.time_unit).capitalize()
        return f"{interval}\n{heading(self._column, result)}: {format_cell(row, self._column)}"

    def _add_tips(self, result: Result, prefix: str) -> None:
        for row, x, y in zip(result.tables["sweep"], *self._series(result)[:2], strict=True):
            self._sheet.tips.append(Tip(x, y, prefix + self._describe(row, result)))

    def _draw_baseline(self, xs: Floats) -> None:
        sheet, never = self._sheet, self._result.tables["never"][0]
        level, top = never[self._column] * self._scale, sheet.axes.dataLim.y1
        label = "Never" if sheet.look.compact else "Never inspecting"
        if level > 3 * top > 0:  # to scale, it would flatten the curve
            value = format_number(level, 3) + "%" * (self._scale > 1)
            sheet.line([], [], f"{label}: {value}, off the scale", color=sheet.theme.ink, linestyle=":")
            return
        sheet.name(sheet.axes.axhline(level, color=sheet.theme.ink, linestyle=":", linewidth=1.2), label)
        sheet.tips += [Tip(x, level, self._describe(never, self._result)) for x in np.linspace(xs[0], xs[-1], 40)]

    def _draw_choice(self) -> None:
        choice = self._result.tables["recommendation"][0]
        least = min(self._result.tables["sweep"], key=lambda row: row[self._column])
        compact = self._sheet.look.compact
        if least[self._column] < choice[self._column] and least["interval"] != choice["interval"]:
            self._mark(least, "Least" if compact else f"Least {self._column}", "o", self._sheet.theme.ink, "none")
        if choice["interval"] is not None:
            colour, goal = (
                self._sheet.theme.hue(1),
                "" if choice["objective"] == self._column else f", on {choice['objective']}",
            )
            self._mark(choice, "Chosen" if compact else f"Recommended{goal}", "D", colour, colour)

    def _mark(self, row: Row, what: str, marker: str, edge: str, face: str) -> None:
        label = what if self._sheet.look.compact else f"{what}: {format_time(row['interval'], self._result.time_unit)}"
        style = {
            "marker": marker,
            "markersize": 8 if face == "none" else 6,
            "markeredgecolor": edge,
            "markerfacecolor": face,
        }
        self._sheet.line([row["interval"]], [row[self._column] * self._scale], label, linestyle="", zorder=4, **style)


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
    sheet.finish(titled(result, "Downtime by cause"), _interval_label(result), y_label)


def draw_history(sheet: Sheet, result: Result) -> None:
    rows, bands, shown = result.tables["history"], result.tables["bands"], result.tables["shown"][0]
    theme, unit = sheet.theme, result.time_unit
    top = max(1.06 * max(row["age"] for row in rows), 1.2 * bands[-1]["start"]) or 1
    for number, band in enumerate(bands):
        end = top if band["end"] is None else band["end"]
        colour = theme.word_colour(len(bands) - 1 - number, len(bands))
        sheet.axes.axhspan(band["start"], end, color=colour, alpha=0.17, linewidth=0)
        where = sheet.axes.get_yaxis_transform()
        sheet.text(1.01, (band["start"] + end) / 2, band["state"][:24], transform=where, va="center")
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
    sheet.finish(titled(result, "One sample history"), x_label, f"Effective age ({unit})")
