"""Which plots a result has, and drawing them. matplotlib is loaded only when one is drawn."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from effage.base.problems import InputError, unknown
from effage.base.results import Result
from effage.reporting import chain_charts, system_charts, time_charts
from effage.reporting.charts import Chart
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
    """Without one, the plot is among the painters in `draw`."""
    subjects: Callable[[Result], list[str]] | None = None
    """What it can be of, if it shows one thing of several. The first is the default."""


def _among(table: str, column: str) -> Callable[[Result], list[str]]:
    return lambda result: list(grouped(result.tables[table], column))


_PLOTS = {
    **{
        name: _Plot(name.capitalize(), "sweep", partial(measure_chart, name))
        for name in ("unavailability", "cost", "failures")
    },
    "downtime": _Plot("Downtime by cause", "downtime"),
    "history": _Plot("Sample history", "history"),
    "response": _Plot("Response", "response"),
    "outcomes": _Plot("Repair outcomes", "by_repairs", subjects=_among("by_repairs", "state")),
    "tornado": _Plot("Cost of being wrong", "influence"),
    "movement": _Plot("Change in the objective", "influence"),
    "policies": _Plot("Policies", "policies"),
    "observers": _Plot("Observers", "curves", time_charts.observers_chart, time_charts.observer_subjects),
    "variables": _Plot("One history", "trajectory", time_charts.trajectory_chart, _among("trajectory", "variable")),
    "methods": _Plot("Methods", "method_curves", time_charts.methods_chart, _among("method_curves", "observer")),
    "spending": _Plot("Cost", "over_time", system_charts.spending_chart),
    "periods": _Plot("Failures", "by_period", system_charts.periods_chart),
    "parts": _Plot("Parts", "by_part"),
    "causes": _Plot("Causes", "by_part"),
    "intervals": _Plot("Best intervals", "intervals"),
    "savings": _Plot("Who gains most", "assets"),
    "candidates": _Plot("Comparison", "candidates"),
    "states": _Plot("States", "state_curves", chain_charts.states_chart, chain_charts.state_subjects),
    **{
        name: _Plot(name.capitalize(), "reliability", partial(chain_charts.reliability_chart, name))
        for name in ("unreliability", "density", "hazard")
    },
    "hellinger": _Plot("Hellinger distance", "ranking"),
    "kullback_leibler": _Plot("Kullback-Leibler divergence", "ranking"),
    "contributors": _Plot("Unreliability", "unreliabilities", chain_charts.contributors_chart),
    "distribution": _Plot("Distribution", "histograms", chain_charts.histogram_chart, _among("histograms", "factor")),
}


def plots(result: Result) -> dict[str, str]:
    """The name and title of each plot that a result has, the main one first."""
    found = {name: plot.title for name, plot in _PLOTS.items() if result.tables.get(plot.table)}
    if "cost" in found and not any(row["cost"] for row in (*result.tables["sweep"], *result.tables["never"])):
        del found["cost"]
    return found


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
    return draw(result, plot, Look(DARK if dark else LIGHT, overlays=overlays or {}, subject=subject)).figure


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
    from effage.reporting import decision_plots, fleet_plots, rule_plots, sweep_plots
    from effage.reporting.chart_plot import draw_chart
    from effage.reporting.sheet import Sheet

    available = plots(result)
    name = plot or next(iter(available), None)
    if name is None:
        raise InputError("this result has no plots")
    if name not in available:
        raise InputError(unknown("plot", name, available))
    painters: dict[str, Callable[[Sheet, Result], None]] = {
        "downtime": sweep_plots.draw_downtime,
        "history": sweep_plots.draw_history,
        "response": rule_plots.draw_response,
        "outcomes": rule_plots.draw_outcomes,
        "tornado": decision_plots.draw_tornado,
        "movement": decision_plots.draw_movement,
        "policies": decision_plots.draw_policies,
        "parts": partial(decision_plots.draw_by_part, "cost"),
        "causes": partial(decision_plots.draw_by_part, "system_failures"),
        "intervals": fleet_plots.draw_intervals,
        "savings": fleet_plots.draw_savings,
        "candidates": decision_plots.draw_candidates,
        **{key: partial(decision_plots.draw_ranking, key) for key in ("hellinger", "kullback_leibler")},
    }
    sheet = Sheet(_with_subject(result, name, look))
    if lines := chart(result, name, look):
        draw_chart(sheet, lines)
    else:
        painters[name](sheet, result)
    return sheet
