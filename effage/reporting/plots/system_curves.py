"""Charts of a system's costs and failures over time."""

import math
from dataclasses import replace

from effage.base.results import Result
from effage.base.spec import changed
from effage.base.units import HOURS, format_time
from effage.reporting.plots.line_chart import Chart
from effage.reporting.plots.options import PlotOptions
from effage.reporting.plots.time_curves import beside_other_runs, time_label


def spending_chart(result: Result, options: PlotOptions) -> Chart:
    series = beside_other_runs("Cost so far", result, options, "over_time", "cost")
    return Chart("Cumulative cost", time_label(result), "Cost so far", series, from_zero=True)


def periods_chart(result: Result, options: PlotOptions) -> Chart:
    """A shorter last period, and those of other runs, are scaled to this run's first."""
    length = result.tables["by_period"][0]["end"]
    hours = length * HOURS[result.time_unit]

    def as_steps(run: Result) -> Result:
        rows = []
        for row in run.tables.get("by_period", ()):
            scale = hours / HOURS[run.time_unit] / ((row["end"] - row["start"]) or math.inf)
            level = {key: scale * (row.get(key) or 0) for key in ("failures", "failures_se")}
            rows += [{"time": row[side], **level} for side in ("start", "end")]
        return changed(run, tables={"steps": rows})

    overlays = {name: as_steps(run) for name, run in options.overlays.items()}
    options = replace(options, overlays=overlays, previous=as_steps(options.previous) if options.previous else None)
    span = "a year" if math.isclose(hours, HOURS["year"]) else format_time(length, result.time_unit, 3)
    series = beside_other_runs(f"Failures in {span}", as_steps(result), options, "steps", "failures")
    return Chart("Failures over time", time_label(result), f"Failures in {span}", series, from_zero=True)
