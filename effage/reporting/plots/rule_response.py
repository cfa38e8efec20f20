"""Plots of what the rules give: transition times against the factors, and the outcomes of a repair."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from effage.base.problems import require_known
from effage.base.results import Result, Row
from effage.base.units import format_number, format_time
from effage.reporting.tables.cells import with_unit
from effage.reporting.tables.table import grouped

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas

_MARKERS = "osD^vP"


def draw_response(canvas: "PlotCanvas", result: Result) -> None:
    """A curve for each state along one factor, or a heat map for one state along two."""
    states = grouped(result.tables["response"], "state")
    subject = canvas.options.subject
    require_known("state", subject, states)
    if len(result.tables["along"]) == 1:
        _draw_curves(canvas, result, {subject: states[subject]} if subject else states)
    else:
        state = subject or next(iter(states))
        _draw_map(canvas, result, state, states[state])


def _axis_labels(result: Result) -> list[str]:
    return [with_unit(axis["input"], axis["unit"]) for axis in result.tables["along"]]


def _shown(value: float | str) -> str:
    return value if isinstance(value, str) else format_number(value)


def _positions(canvas: "PlotCanvas", rows: list[Row], key: str) -> Callable[[float | str], float]:
    """Where a value stands on the axis `x` or `y`. Levels stand 1 apart, and get their ticks."""
    levels = list(dict.fromkeys(row[key] for row in rows if isinstance(row[key], str)))
    if levels:
        axis = canvas.axes.xaxis if key == "x" else canvas.axes.yaxis
        canvas.label_ticks(axis, levels)
    return lambda value: levels.index(value) if isinstance(value, str) else value


def _tip(result: Result, row: Row) -> str:
    point = "\n".join(f"{label}: {_shown(row[key])}" for label, key in zip(_axis_labels(result), "xy", strict=False))
    return f"{point}\n{row['state']}: {format_time(row['transition_time'], result.time_unit, 4)}"


def _draw_curves(canvas: "PlotCanvas", result: Result, states: dict[str, list[Row]]) -> None:
    subject = canvas.options.subject
    (axis,) = result.tables["along"]
    place = _positions(canvas, next(iter(states.values())), "x")
    has_levels = isinstance(axis["value"], str)
    for number, (state, rows) in enumerate(states.items()):
        xs = (place(row["x"]) for row in rows)
        ys = (row["transition_time"] for row in rows)
        style = {"linestyle": "", "marker": "_", "markersize": 28, "mew": 4} if has_levels else {"linewidth": 1.8}
        canvas.line(xs, ys, "" if subject else state, color=canvas.theme.hue(number), **style)
        for row in (row for row in rows if row["transition_time"] is not None):
            canvas.tip(place(row["x"]), row["transition_time"], _tip(result, row))
    times = [row["transition_time"] for row in result.tables["ageing"] if row["state"] in states]
    label = "" if subject else f"At {_shown(axis['value'])} {axis['unit']}"
    here = [place(axis["value"])] * len(times)
    canvas.line(here, times, label, marker="o", ls="", color=canvas.theme.ink, clip_on=False)
    canvas.axes.set_ylim(0, 1.1 * max((tip.y for tip in canvas.tips), default=1))
    title = f"Time to cross {subject or 'each state'}"
    canvas.finish(title, _axis_labels(result)[0], f"Transition time ({result.time_unit})")


def _draw_map(canvas: "PlotCanvas", result: Result, state: str, rows: list[Row]) -> None:
    across, up = (_positions(canvas, rows, key) for key in "xy")
    points = np.array([[across(row["x"]), up(row["y"]), row["transition_time"]] for row in rows], float)
    xs, ys, times = points.T.reshape(3, -1, len({row["x"] for row in rows}))
    x, y = (axis["value"] for axis in result.tables["along"])
    is_smooth = not (isinstance(x, str) or isinstance(y, str))
    mesh = canvas.axes.pcolormesh(
        xs, ys, times, cmap="cividis", shading="gouraud" if is_smooth else "nearest", rasterized=True
    )
    bar = canvas.axes.figure.colorbar(mesh)
    bar.set_label(f"Transition time ({result.time_unit})", color=canvas.theme.ink, fontsize=canvas.font_size)
    bar.ax.tick_params(colors=canvas.theme.faint, labelsize=canvas.font_size, length=0)
    canvas.line([across(x)], [up(y)], marker="o", color="white", markeredgecolor="black", markersize=8, clip_on=False)
    for row in (row for row in rows if row["transition_time"] is not None):
        canvas.tip(across(row["x"]), up(row["y"]), _tip(result, row))
    canvas.finish(f"Time to cross {state}", *_axis_labels(result))


def draw_outcomes(canvas: "PlotCanvas", result: Result) -> None:
    state = canvas.options.subject
    own = (row for row in result.tables["by_repairs"] if row["state"] == state)
    for number, (outcome, rows) in enumerate(grouped(own, "outcome").items()):
        rows = [row for row in rows if row["probability"] is not None]
        xs = [row["repairs"] for row in rows]
        ys = [100 * row["probability"] for row in rows]
        marker = _MARKERS[number % len(_MARKERS)]
        canvas.line(xs, ys, outcome, color=canvas.theme.hue(number), marker=marker, markersize=4, clip_on=False)
        for x, y in zip(xs, ys, strict=True):
            canvas.tip(x, y, f"After {x} repairs\n{outcome}: {y:.1f}%")
    canvas.axes.set_ylim(0, 100)
    canvas.count_along(canvas.axes.xaxis)
    canvas.finish(f"What a repair in {state} does", "Repairs since the last replacement", "Probability (%)")
