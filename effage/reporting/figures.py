"""Which plots a result has, and drawing them. matplotlib is loaded only when one is drawn."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from effage.base.problems import InputError, unknown
from effage.base.results import Result
from effage.base.units import format_number
from effage.reporting import bars, chain_charts, decision_plots, response_plots, sweep_plots, system_charts, time_charts
from effage.reporting.chart_plot import draw_chart
from effage.reporting.charts import Chart
from effage.reporting.fleet_plots import draw_intervals
from effage.reporting.life_plots import draw_shares_by_age
from effage.reporting.look import Look
from effage.reporting.sweep_charts import measure_chart
from effage.reporting.tables import grouped
from effage.reporting.theme import DARK, LIGHT

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from effage.reporting.sheet import Sheet


@dataclass(frozen=True)
class _Plot:
    title: str
    table: str
    """A result has the plot if it has this table."""
    chart: Callable[[Result, Look], Chart] | None = None
    """For a plot of lines, which the window can also draw live."""
    subjects: Callable[[Result], list[str]] | None = None
    """What it can be of, if it shows one thing of several. The first is the default."""
    paint: Callable[["Sheet", Result], None] | None = None
    """For any other plot."""


def _among(table: str, column: str) -> Callable[[Result], list[str]]:
    return lambda result: list(grouped(result.tables[table], column))


def _ranking(column: str, words: str) -> _Plot:
    return _Plot(words, "ranking", paint=partial(bars.draw_ranking, column, words))


_PLOTS = {
    "unavailability": _Plot("Unavailability", "sweep", partial(measure_chart, "unavailability")),
    "cost": _Plot("Cost", "sweep", partial(measure_chart, "cost")),
    "failures": _Plot("Failures", "sweep", partial(measure_chart, "failures")),
    "downtime": _Plot("Downtime by cause", "downtime", paint=sweep_plots.draw_downtime),
    "history": _Plot("Sample history", "history", paint=sweep_plots.draw_history),
    "response": _Plot("Response", "response", paint=response_plots.draw_response),
    "outcomes": _Plot(
        "Repair outcomes", "by_repairs", subjects=_among("by_repairs", "state"), paint=response_plots.draw_outcomes
    ),
    "by_age": _Plot("States by age", "by_age", paint=draw_shares_by_age),
    "tornado": _Plot("Cost of being wrong", "influence", paint=decision_plots.draw_tornado),
    "movement": _Plot("Change in the objective", "influence", paint=decision_plots.draw_movement),
    "policies": _Plot("Policies", "policies", paint=decision_plots.draw_policies),
    "observers": _Plot("Observers", "curves", time_charts.observers_chart, time_charts.observer_subjects),
    "variables": _Plot("One history", "trajectory", time_charts.trajectory_chart, _among("trajectory", "variable")),
    "methods": _Plot("Methods", "method_curves", time_charts.methods_chart, _among("method_curves", "observer")),
    "spending": _Plot("Cost", "over_time", system_charts.spending_chart),
    "periods": _Plot("Failures", "by_period", system_charts.periods_chart),
    "parts": _Plot("Parts", "by_part", paint=bars.draw_parts),
    "causes": _Plot("Causes", "by_part", paint=bars.draw_causes),
    "intervals": _Plot("Best intervals", "intervals", paint=draw_intervals),
    "savings": _Plot("Who gains most", "assets", paint=bars.draw_savings),
    "candidates": _Plot("Comparison", "candidates", paint=bars.draw_candidates),
    "states": _Plot("States", "state_curves", chain_charts.states_chart, chain_charts.state_subjects),
    "unreliability": _Plot("Unreliability", "reliability", partial(chain_charts.reliability_chart, "unreliability")),
    "density": _Plot("Density", "reliability", partial(chain_charts.reliability_chart, "density")),
    "hazard": _Plot("Hazard", "reliability", partial(chain_charts.reliability_chart, "hazard")),
    "hellinger": _ranking("hellinger", "Hellinger distance"),
    "kullback_leibler": _ranking("kullback_leibler", "Kullback-Leibler divergence"),
    "contributors": _Plot("Unreliability", "unreliabilities", chain_charts.contributors_chart),
    "distribution": _Plot("Distribution", "histograms", chain_charts.histogram_chart, _among("histograms", "factor")),
}


def plots(result: Result) -> dict[str, str]:
    """The name and title of each plot that a result has, the main one first."""
    found = {name: plot.title for name, plot in _PLOTS.items() if result.tables.get(plot.table)}
    if "cost" in found and not any(row["cost"] for row in (*result.tables["sweep"], *result.tables["never"])):
        del found["cost"]
    if "tornado" in found and not any(row["effect"] for row in result.tables["influence"]):
        found["tornado"] = found.pop("tornado")  # it has no bars, so it goes last
    return found


def decisive_first(result: Result) -> dict[str, str]:
    """As `plots`, but a component's run starts with the plot of its objective, which is the one to open on."""
    found = plots(result)
    objective = result.tables["recommendation"][0]["objective"] if "sweep" in result.tables else None
    return {objective: found[objective], **found} if objective in found else found


def subjects(result: Result, plot: str) -> list[str]:
    lister = _PLOTS[plot].subjects
    return lister(result) if lister else []


def figure(
    result: Result,
    plot: str | None = None,
    *,
    overlays: Mapping[str, Result] | None = None,
    subject: str | None = None,
    dark: bool = False,
) -> "Figure":
    """A matplotlib figure, by default the main one.

    `overlays` are other runs to draw beside this one, by name. `subject` is the state, observer or variable to show.
    """
    return draw(result, plot, standing_alone(result, overlays, subject, dark=dark)).figure


def standing_alone(
    result: Result, overlays: Mapping[str, Result] | None, subject: str | None, *, dark: bool = False
) -> Look:
    """The look of a plot that leaves effage, and so must say where it comes from."""
    basis = f"{format_number(result.trials, 10)} histories" if result.trials > 1 else ""
    model = "" if result.study == "factors" else f"model {result.model}"  # the factors belong to the project
    source = " · ".join(filter(None, [result.title, model, basis]))
    return Look(DARK if dark else LIGHT, source=source, tallest=6.7, overlays=overlays or {}, subject=subject)


def is_chart(plot: str) -> bool:
    return _PLOTS[plot].chart is not None


def chart(result: Result, plot: str, look: Look) -> Chart | None:
    """A plot as plain data, if it is made of lines."""
    maker = _PLOTS[plot].chart
    return maker(result, _with_subject(result, plot, look)) if maker else None


def _with_subject(result: Result, plot: str, look: Look) -> Look:
    known = subjects(result, plot)
    if known and look.subject not in (None, *known):
        raise InputError(unknown("subject", look.subject or "", known))
    return replace(look, subject=look.subject or known[0]) if known else look


def draw(result: Result, plot: str | None, look: Look) -> "Sheet":
    from effage.reporting.sheet import Sheet

    available = plots(result)
    if not available:
        raise InputError("this result has no plots")
    name = plot or next(iter(available))
    if name not in available:
        raise InputError(unknown("plot", name, available))
    sheet = Sheet(_with_subject(result, name, look))
    if lines := chart(result, name, look):
        draw_chart(sheet, lines)
    elif paint := _PLOTS[name].paint:
        paint(sheet, result)
    return sheet
