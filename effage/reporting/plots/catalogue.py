"""Which plots a result has, and drawing them. matplotlib is loaded only when one is drawn."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from effage.base.problems import InputError, require_known
from effage.base.results import Result
from effage.base.units import format_number
from effage.reporting.plots import (
    bar_plots,
    downtime_and_history,
    plan,
    probability_curves,
    records,
    rule_response,
    sensitivity_and_policies,
    system_curves,
    time_curves,
)
from effage.reporting.plots.fleet_intervals import draw_intervals
from effage.reporting.plots.interval_curves import measure_chart
from effage.reporting.plots.life_distribution import draw_shares_by_age
from effage.reporting.plots.line_chart import Chart
from effage.reporting.plots.options import PlotOptions
from effage.reporting.plots.theme import DARK, LIGHT
from effage.reporting.tables.table import grouped

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from effage.reporting.plots.canvas import PlotCanvas


@dataclass(frozen=True)
class _Plot:
    title: str
    table: str
    """A result has the plot if it has this table."""
    chart: Callable[[Result, PlotOptions], Chart] | None = None
    """For a plot of lines, which the window can also draw live."""
    subjects: Callable[[Result], list[str]] | None = None
    """What it can be of, if it shows one thing of several. The first is the default."""
    paint: Callable[["PlotCanvas", Result], None] | None = None
    """For any other plot."""


def _among(table: str, column: str) -> Callable[[Result], list[str]]:
    return lambda result: list(grouped(result.tables[table], column))


def _ranking(column: str, words: str) -> _Plot:
    return _Plot(words, "ranking", paint=partial(bar_plots.draw_ranking, column, words))


_PLOTS = {
    "unavailability": _Plot("Unavailability", "sweep", partial(measure_chart, "unavailability")),
    "cost": _Plot("Cost", "sweep", partial(measure_chart, "cost")),
    "failures": _Plot("Failures", "sweep", partial(measure_chart, "failures")),
    "downtime": _Plot("Downtime by cause", "downtime", paint=downtime_and_history.draw_downtime),
    "history": _Plot("Sample history", "history", paint=downtime_and_history.draw_history),
    "response": _Plot("Response", "response", paint=rule_response.draw_response),
    "outcomes": _Plot(
        "Repair outcomes", "by_repairs", subjects=_among("by_repairs", "state"), paint=rule_response.draw_outcomes
    ),
    "by_age": _Plot("States by age", "by_age", paint=draw_shares_by_age),
    "timeline": _Plot("Timeline", "timeline", paint=plan.draw_timeline),
    "visits": _Plot("The visits", "visits", paint=bar_plots.draw_visits),
    "forecast": _Plot("The years ahead", "forecast", plan.forecast_chart, lambda _: plan.FORECAST_MEASURES),
    "risk": _Plot("Risk", "risk", plan.risk_chart),
    "findings": _Plot("Findings", "findings", records.findings_chart, _among("findings", "group")),
    "survival": _Plot("Survival", "survival", records.survival_chart, _among("survival", "group")),
    "estimates": _Plot("What was learnt", "estimates", paint=records.draw_estimates),
    "tornado": _Plot("Cost of being wrong", "influence", paint=sensitivity_and_policies.draw_tornado),
    "movement": _Plot("Change in the objective", "influence", paint=sensitivity_and_policies.draw_movement),
    "policies": _Plot("Policies", "policies", paint=sensitivity_and_policies.draw_policies),
    "observers": _Plot("Observers", "curves", time_curves.observers_chart, time_curves.observer_subjects),
    "variables": _Plot("One history", "trajectory", time_curves.trajectory_chart, _among("trajectory", "variable")),
    "methods": _Plot("Methods", "method_curves", time_curves.methods_chart, _among("method_curves", "observer")),
    "spending": _Plot("Cost", "over_time", system_curves.spending_chart),
    "periods": _Plot("Failures", "by_period", system_curves.periods_chart),
    "parts": _Plot("Parts", "by_part", paint=bar_plots.draw_parts),
    "causes": _Plot("Causes", "by_part", paint=bar_plots.draw_causes),
    "intervals": _Plot("Best intervals", "intervals", paint=draw_intervals),
    "savings": _Plot("Who gains most", "assets", paint=bar_plots.draw_savings),
    "candidates": _Plot("Comparison", "candidates", paint=bar_plots.draw_candidates),
    "states": _Plot("States", "state_curves", probability_curves.states_chart, probability_curves.state_subjects),
    "unreliability": _Plot(
        "Unreliability", "reliability", partial(probability_curves.reliability_chart, "unreliability")
    ),
    "density": _Plot("Density", "reliability", partial(probability_curves.reliability_chart, "density")),
    "hazard": _Plot("Hazard", "reliability", partial(probability_curves.reliability_chart, "hazard")),
    "hellinger": _ranking("hellinger", "Hellinger distance"),
    "kullback_leibler": _ranking("kullback_leibler", "Kullback-Leibler divergence"),
    "contributors": _Plot("Unreliability", "unreliabilities", probability_curves.contributors_chart),
    "distribution": _Plot(
        "Distribution", "histograms", probability_curves.histogram_chart, _among("histograms", "factor")
    ),
}


def plots(result: Result) -> dict[str, str]:
    """List the plots that a result has.

    Parameters
    ----------
    result
        What a study gave.

    Returns
    -------
    dict
        The title of each by its name, the main one first.

    Examples
    --------
    >>> list(effage.plots(effage.run(effage.example("breaker"), trials=10)))[:2]
    ['unavailability', 'cost']
    """
    found = {name: plot.title for name, plot in _PLOTS.items() if result.tables.get(plot.table)}
    if "cost" in found and not any(row["cost"] for row in (*result.tables["sweep"], *result.tables["never"])):
        del found["cost"]
    if result.study == "plan":  # its assets have no interval of their own
        found.pop("savings", None)
    if "tornado" in found and not any(row["effect"] for row in result.tables["influence"]):
        found["tornado"] = found.pop("tornado")  # it has no bars, so it goes last
    return found


def decisive_first(result: Result) -> dict[str, str]:
    """As `plots`, but a component's run starts with the plot of its objective, which is the one to open on."""
    found = plots(result)
    objective = result.recommendation.objective if "sweep" in result.tables else None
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
    ax: "Axes | None" = None,
) -> "Figure":
    """Draw one of a result's plots.

    Parameters
    ----------
    result
        What a study gave.
    plot
        A name from `plots`; by default the main one.
    overlays
        Other runs to draw beside this one, by name.
    subject
        The state, observer or variable to show.
    dark
        Whether it is light on dark.
    ax
        Your own matplotlib axes, to draw in.

    Returns
    -------
    Figure
        A matplotlib figure.

    Examples
    --------
    >>> effage.figure(effage.run(effage.example("breaker"), trials=10), "cost").savefig("cost.png")
    """
    canvas = draw(result, plot, replace(standing_alone(result, overlays, subject, dark=dark), axes=ax))
    return (ax and ax.get_figure(root=True)) or canvas.figure


def standing_alone(
    result: Result, overlays: Mapping[str, Result] | None, subject: str | None, *, dark: bool = False
) -> PlotOptions:
    """The look of a plot that leaves effage, and so must say where it comes from."""
    basis = f"{format_number(result.trials, 10)} histories" if result.trials > 1 else ""
    model = "" if result.study == "factors" else f"model {result.model}"  # the factors belong to the project
    source = " · ".join(filter(None, [result.title, model, basis]))
    return PlotOptions(DARK if dark else LIGHT, source=source, tallest=6.7, overlays=overlays or {}, subject=subject)


def is_chart(plot: str) -> bool:
    return _PLOTS[plot].chart is not None


def chart(result: Result, plot: str, options: PlotOptions) -> Chart | None:
    """A plot as plain data, if it is made of lines."""
    maker = _PLOTS[plot].chart
    return maker(result, _with_subject(result, plot, options)) if maker else None


def _with_subject(result: Result, plot: str, options: PlotOptions) -> PlotOptions:
    known = subjects(result, plot)
    require_known("subject", options.subject if known else None, known)
    return replace(options, subject=options.subject or known[0]) if known else options


def draw(result: Result, plot: str | None, options: PlotOptions) -> "PlotCanvas":
    from effage.reporting.plots.canvas import PlotCanvas
    from effage.reporting.plots.line_chart_drawing import draw_chart

    available = plots(result)
    if not available:
        raise InputError("this result has no plots")
    name = plot or next(iter(available))
    require_known("plot", name, available)
    canvas = PlotCanvas(_with_subject(result, name, options))
    if lines := chart(result, name, options):
        draw_chart(canvas, lines)
    elif paint := _PLOTS[name].paint:
        paint(canvas, result)
    return canvas
