"""Plots of what the rules give: transition times against the factors, and the outcomes of a repair."""

from typing import TYPE_CHECKING

import numpy as np

from effage.base.problems import InputError, unknown
from effage.base.results import Result, Row
from effage.base.units import format_number, format_time
from effage.reporting.columns import with_unit
from effage.reporting.tables import grouped

if TYPE_CHECKING:
    from effage.reporting.sheet import Sheet

_MARKERS = "osD^vP"


def draw_response(sheet: "Sheet", result: Result) -> None:
    """A curve for each state along one factor, or a heat map for one state along two."""
    states = grouped(result.tables["response"], "state")
    subject = sheet.look.subject
    if subject is not None and subject not in states:
        raise InputError(unknown("state", subject, states))
    if len(result.tables["along"]) == 1:
        _draw_curves(sheet, result, {subject: states[subject]} if subject else states)
    else:
        state = subject or next(iter(states))
        _draw_map(sheet, result, state, states[state])


def _axis_labels(result: Result) -> list[str]:
    return [with_unit(axis["input"], axis["unit"]) for axis in result.tables["along"]]


def _add_tips(sheet: "Sheet", result: Result, rows: list[Row], height: str) -> None:
    axes = list(zip(_axis_labels(result), "xy", strict=False))
    for row in rows:
        if (time := row["transition_time"]) is not None:
            point = "\n".join(f"{label}: {format_number(row[key])}" for label, key in axes)
            sheet.tip(row["x"], row[height], f"{point}\n{row['state']}: {format_time(time, result.time_unit, 4)}")


def _draw_curves(sheet: "Sheet", result: Result, states: dict[str, list[Row]]) -> None:
    subject, (axis,) = sheet.look.subject, result.tables["along"]
    for number, (state, rows) in enumerate(states.items()):
        xs, ys = (row["x"] for row in rows), (row["transition_time"] for row in rows)
        sheet.line(xs, ys, "" if subject else state, color=sheet.theme.hue(number), linewidth=1.8)
        _add_tips(sheet, result, rows, "transition_time")
    times = [row["transition_time"] for row in result.tables["ageing"] if row["state"] in states]
    label = "" if subject else f"At {format_number(axis['value'])} {axis['unit']}"
    sheet.line([axis["value"]] * len(times), times, label, marker="o", ls="", color=sheet.theme.ink, clip_on=False)
    sheet.axes.set_ylim(0, 1.1 * max((tip.y for tip in sheet.tips), default=1))
    title = f"Time to cross {subject or 'each state'}"
    sheet.finish(title, _axis_labels(result)[0], f"Transition time ({result.time_unit})")


def _draw_map(sheet: "Sheet", result: Result, state: str, rows: list[Row]) -> None:
    side = round(len(rows) ** 0.5)
    xs, ys, times = (
        np.array([row[key] for row in rows], float).reshape(side, side) for key in ("x", "y", "transition_time")
    )
    mesh = sheet.axes.pcolormesh(xs, ys, times, cmap="cividis", shading="gouraud", rasterized=True)
    bar = sheet.figure.colorbar(mesh)
    bar.set_label(f"Transition time ({result.time_unit})", color=sheet.theme.ink, fontsize=sheet.font_size)
    bar.ax.tick_params(colors=sheet.theme.faint, labelsize=sheet.font_size, length=0)
    x, y = (axis["value"] for axis in result.tables["along"])
    sheet.line([x], [y], marker="o", color="white", markeredgecolor="black", markersize=8, clip_on=False)
    _add_tips(sheet, result, rows, "y")
    sheet.finish(f"Time to cross {state}", *_axis_labels(result))


def draw_outcomes(sheet: "Sheet", result: Result) -> None:
    state = sheet.look.subject
    own = (row for row in result.tables["by_repairs"] if row["state"] == state)
    for number, (outcome, rows) in enumerate(grouped(own, "outcome").items()):
        rows = [row for row in rows if row["probability"] is not None]
        xs = [row["repairs"] for row in rows]
        ys = [100 * row["probability"] for row in rows]
        marker = _MARKERS[number % len(_MARKERS)]
        sheet.line(xs, ys, outcome, color=sheet.theme.hue(number), marker=marker, markersize=4, clip_on=False)
        for x, y in zip(xs, ys, strict=True):
            sheet.tip(x, y, f"After {x} repairs\n{outcome}: {y:.1f}%")
    sheet.axes.set_ylim(0, 100)
    sheet.count_along(sheet.axes.xaxis)
    sheet.finish(f"What a repair in {state} does", "Repairs since the last replacement", "Probability (%)")
