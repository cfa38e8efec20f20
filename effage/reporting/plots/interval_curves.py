"""One measure against the inspection interval, with its band, the baseline and the recommendation."""

from collections.abc import Iterator
from dataclasses import replace

from effage.base.project_units import format_interval
from effage.base.results import Result, Row
from effage.base.units import HOURS, format_number, format_time
from effage.reporting.plots.line_chart import Chart, Series, Style, band
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.cells import format_cell, heading, with_unit
from effage.reporting.tables.table import grouped
from effage.studies.decision import Decision

OFF_THE_SCALE = 3
"""If never inspecting is this many times the worst interval, it is not drawn: it would flatten the rest."""


def interval_label(result: Result) -> str:
    return f"Inspection interval ({result.time_unit})"


def measure_chart(column: str, result: Result, options: PlotOptions) -> Chart:
    return _MeasureChart(result, column, options).chart()


class _MeasureChart:
    def __init__(self, result: Result, column: str, options: PlotOptions) -> None:
        self._result = result
        self._column = column
        self._look = options
        self._scale = 100 if column == "unavailability" else 1

    def chart(self) -> Chart:
        result = self._result
        words = self._column.capitalize()
        y_label = heading(self._column, result) if self._scale > 1 else f"{words} over the mission"
        y_label = with_unit(y_label, result.currency if self._column == "cost" else "")
        title = f"{words} against the inspection interval"
        series = [*self._curves(), *self._marks()]
        # The axis of a lone point would span nothing but its noise.
        return Chart(title, interval_label(result), y_label, series, from_zero=len(result.tables["sweep"]) == 1)

    def _curves(self) -> Iterator[Series]:
        result = self._result
        options = self._look
        if options.previous and options.previous.kind == result.kind:
            yield replace(self._series(options.previous, "Before"), style="faint", band=None, tips=())
        yield from self._envelope()
        by_expert = grouped(
            (row for row in result.tables.get("expert_sweep", ()) if row["interval"] is not None), "expert"
        )
        label = "Pooled" if by_expert else "This run" if options.overlays else "Mean"
        tips = [self._describe(row, result) for row in result.tables["sweep"]]
        main = replace(self._series(result, f"{label}, with 95% band"), hue=0, brief="", tips=tips)
        yield main
        others = [replace(self._series(result, name, rows), brief="") for name, rows in by_expert.items()]
        others += [self._series(other, name) for name, other in options.overlays.items() if other.kind == result.kind]
        if not all(row.get("holds", True) for row in result.tables.get("scatter_check", ())):
            rows = [row for row in result.tables.get("scatter_sweep", ()) if row["interval"] is not None]
            others.append(replace(self._series(result, "If units differ modestly", rows), brief="If units differ"))
        for number, series in enumerate(others):
            yield replace(series, style="dashed", hue=2 + number % 4, band=None)
        never = result.tables["never"][0]
        level = never[self._column] * self._scale
        if level > OFF_THE_SCALE * max(main.ys) > 0:
            value = format_number(level, 3) + ("%" if self._scale > 1 else "")
            yield Series(f"Never inspecting: {value}, off the scale", style="level", brief=f"Never: {value}")
        else:
            tips = [self._describe(never, result)] * len(main.xs)
            yield Series("Never inspecting", main.xs, [level] * len(main.xs), "level", tips=tips, brief="Never")

    def _envelope(self) -> Iterator[Series]:
        tables = self._result.tables
        labels = {"posterior_band": "What the records leave open, 90%"}
        for row in tables.get("safe", ()):
            labels["envelope"] = f"Width of the words, α = {format_number(row['alpha'])}"
        for name, label in labels.items():
            if rows := [row for row in tables.get(name, ()) if row["interval"] is not None]:
                lows, highs = (
                    [row[f"{self._column}_{side}"] * self._scale for row in rows] for side in ("low", "high")
                )
                yield Series(label, [row["interval"] for row in rows], style="envelope", band=(lows, highs), brief="")

    def _series(self, result: Result, label: str, rows: list[Row] | None = None) -> Series:
        rows = rows or result.tables["sweep"]
        stretch = HOURS[result.time_unit] / HOURS[self._result.time_unit]
        ys, errors = ([row[key] * self._scale for row in rows] for key in (self._column, f"{self._column}_se"))
        tips = [f"{label}\n{self._describe(row, result)}" for row in rows]
        return Series(label, [row["interval"] * stretch for row in rows], ys, band=band(ys, errors), tips=tips)

    def _describe(self, row: Row, result: Result) -> str:
        interval = format_interval(row.get("interval"), result.time_unit).capitalize()
        return f"{interval}\n{heading(self._column, result)}: {format_cell(row, self._column)}"

    def _marks(self) -> Iterator[Series]:
        choice = self._result.tables["recommendation"][0]
        decision = Decision.of_result(self._result)
        sweep = self._result.tables["sweep"]
        cap = decision.caps.get(self._column)
        if cap is not None and cap <= OFF_THE_SCALE * max(row[self._column] for row in sweep):
            xs = [row["interval"] for row in sweep]
            yield Series("The cap", xs, [cap * self._scale] * len(xs), "dashed", 1)
        if beyond := [row for row in self._result.tables["sweep"] if decision.breaks_cap(row)]:
            xs = [row["interval"] for row in beyond]
            ys = [row[self._column] * self._scale for row in beyond]
            yield Series("Breaks a cap", xs, ys, "cross")
        allowed = (row for row in self._result.tables["sweep"] if not decision.breaks_cap(row))
        least = min(allowed, key=lambda row: row[self._column], default=choice)
        if least[self._column] < choice[self._column] and least["interval"] != choice["interval"]:
            yield self._mark(least, f"Least {self._column}", "Least", "ring", None)
        if choice["interval"] is not None:
            goal = "" if decision.objective == self._column else f", on {decision.objective}"
            yield self._mark(choice, f"Recommended{goal}", "Chosen", "diamond", 1)
        by_interval = {row["interval"]: row for row in self._result.tables["sweep"]}
        for name, label, hue in (("safe", "Safe", 2), ("compromise", "Least regret", 3)):
            for chosen in self._result.tables.get(name, ()):
                if chosen["interval"] in by_interval:
                    yield self._mark(by_interval[chosen["interval"]], label, label, "square", hue)

    def _mark(self, row: Row, label: str, brief: str, style: Style, hue: int | None) -> Series:
        label = f"{label}: {format_time(row['interval'], self._result.time_unit)}"
        return Series(label, [row["interval"]], [row[self._column] * self._scale], style, hue, brief=brief)
