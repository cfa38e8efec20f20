"""Charts of state probabilities, of first failure, and of the factors."""

import math
from dataclasses import replace

from effage.base.results import Result
from effage.reporting.charts import Chart, Series, titled
from effage.reporting.look import Look
from effage.reporting.tables import grouped
from effage.reporting.time_charts import ALL, companions, over_time, time_label

_LOGARITHMIC = "All, on a logarithmic axis"
_FLOOR = 1e-12


def state_subjects(result: Result) -> list[str]:
    return [ALL, _LOGARITHMIC, *grouped(result.tables["state_curves"], "state")]


def states_chart(result: Result, look: Look) -> Chart:
    groups, subject = grouped(result.tables["state_curves"], "state"), look.subject or ""
    if subject in groups:
        main = replace(over_time(subject, groups[subject], "probability", result, result), brief="")
        series = [*companions(result, look, "state_curves", "probability", "state", subject), main]
        return Chart(titled(result, f"The probability of {subject}"), time_label(result), "Probability", series)
    logarithmic = subject == _LOGARITHMIC
    series = [
        over_time(name, rows, "probability", result, result, hue) for hue, (name, rows) in enumerate(groups.items())
    ]
    if logarithmic:
        series = [_above(one, 0.1 / result.trials if result.trials else _FLOOR) for one in series]
    series = [one if number < 6 else replace(one, style="dashed") for number, one in enumerate(series)]
    return Chart(titled(result, "State probabilities"), time_label(result), "Probability", series, logarithmic)


def _above(series: Series, floor: float) -> Series:
    """For a logarithmic axis. The line breaks where no history was in the state, and the band goes on."""
    ys = [y if y > floor else math.nan for y in series.ys]
    if not series.band:
        return replace(series, ys=ys)
    low, high = ([max(y, floor) for y in edge] for edge in series.band)
    return replace(series, ys=ys, band=(low, high))


def reliability_chart(column: str, result: Result, look: Look) -> Chart:
    words = {"density": "Failure density", "hazard": "Hazard of the first failure"}.get(column, "Unreliability")
    main = replace(
        over_time(words, result.tables["reliability"], column, result, result),
        label="This run" * bool(look.overlays),
        brief="",
    )
    label = words if column == "unreliability" else f"{column.capitalize()} (per {result.time_unit})"
    return Chart(
        titled(result, words), time_label(result), label, [*companions(result, look, "reliability", column), main]
    )


def contributors_chart(result: Result, look: Look) -> Chart:
    groups = grouped(result.tables["unreliabilities"], "contributor").items()
    series = [
        over_time(name, rows, "unreliability", result, result, hue - 1 if hue else None)
        for hue, (name, rows) in enumerate(groups)
    ]
    series[1:] = [replace(one, style="dashed") for one in series[1:]]
    return Chart(titled(result, "The contributors' unreliability"), time_label(result), "Unreliability", series)


def histogram_chart(result: Result, look: Look) -> Chart:
    rows = grouped(result.tables["histograms"], "factor")[look.subject or ""]
    xs, ys = [x for row in rows for x in (row["from"], row["to"])], [100 * row["share"] for row in rows for _ in "ab"]
    outline = Series("", xs, ys, hue=0, band=([0] * len(ys), ys))
    return Chart(
        titled(result, f"The distribution of {look.subject}"), look.subject or "", "Share of histories (%)", [outline]
    )
