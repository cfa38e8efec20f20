"""Which plots a result has, and drawing them. matplotlib is loaded only when one is drawn."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from effage.base.problems import InputError, unknown
from effage.base.results import Result
from effage.reporting.charts import Chart
from effage.reporting.look import Look
from effage.reporting.sweep_charts import MeasureChart
from effage.reporting.theme import DARK, LIGHT

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from effage.reporting.sheet import Sheet

_PLOTS = {
    "unavailability": ("Unavailability", "sweep"),
    "cost": ("Cost", "sweep"),
    "failures": ("Failures", "sweep"),
    "downtime": ("Downtime by cause", "downtime"),
    "history": ("Sample history", "history"),
    "response": ("Response", "response"),
    "outcomes": ("Repair outcomes", "by_repairs"),
    "tornado": ("Cost of being wrong", "influence"),
    "movement": ("Change in the objective", "influence"),
    "policies": ("Policies", "policies"),
}
"""Each plot's title, and the table that it needs."""


def plots(result: Result) -> dict[str, str]:
    """The name and title of each plot that a result has, the main one first."""
    found = {name: title for name, (title, needed) in _PLOTS.items() if result.tables.get(needed)}
    if "cost" in found and not any(row["cost"] for row in (*result.tables["sweep"], *result.tables["never"])):
        del found["cost"]
    return found


def figure(
    result: Result,
    plot: str | None = None,
    *,
    overlays: Mapping[str, Result] | None = None,
    state: str | None = None,
    dark: bool = False,
) -> "Figure":
    """A matplotlib figure, by default the main one. `overlays` are other runs to draw beside this one, by name."""
    return draw(result, plot, Look(DARK if dark else LIGHT, overlays=overlays or {}, state=state)).figure


def is_chart(plot: str) -> bool:
    return _PLOTS[plot][1] == "sweep"


def chart(result: Result, plot: str, look: Look) -> Chart | None:
    """A plot as plain data, if it is made of lines."""
    return MeasureChart(result, plot, look).chart() if is_chart(plot) else None


def draw(result: Result, plot: str | None, look: Look) -> "Sheet":
    from effage.reporting import decision_plots, rule_plots, sweep_plots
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
    }
    sheet = Sheet(look)
    if lines := chart(result, name, look):
        draw_chart(sheet, lines)
    else:
        painters[name](sheet, result)
    return sheet
