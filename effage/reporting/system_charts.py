"""Charts of a system's costs and failures over time."""

import math
from dataclasses import replace

from effage.base.results import Result
from effage.base.spec import changed
from effage.base.units import HOURS, format_time
from effage.reporting.charts import Chart, titled
from effage.reporting.look import Look
from effage.reporting.time_charts import companions, over_time, time_label


def _chart(result: Result, look: Look, table: str, column: str, title: str, y_label: str) -> Chart:
    main = over_time(title, result.tables[table], column, result, result)
    series = [*companions(result, look, table, column), replace(main, label="This run" * bool(look.overlays), brief="")]
    return Chart(titled(result, title), time_label(result), y_label, series)


def spending_chart(result: Result, look: Look) -> Chart:
    return _chart(result, look, "over_time", "cost", "Cumulative cost", "Cost so far")


def periods_chart(result: Result, look: Look) -> Chart:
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

    overlays = {name: as_steps(run) for name, run in look.overlays.items()}
    look = replace(look, overlays=overlays, previous=as_steps(look.previous) if look.previous else None)
    span = "a year" if math.isclose(hours, HOURS["year"]) else format_time(length, result.time_unit, 3)
    return _chart(as_steps(result), look, "steps", "failures", "Failures over time", f"Failures in {span}")
