"""Plots of what the rules say: responses, outcome probabilities and the sets themselves."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from effage.base.problems import InputError, unknown
from effage.base.results import Result, Row
from effage.base.units import format_number, format_time
from effage.factors.model import Factor
from effage.fuzzy.sets import Scale
from effage.reporting.charts import titled
from effage.reporting.sheet import Sheet, Tip
from effage.reporting.tables import grouped

_MARKERS = "osD^vP"


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _chosen(sheet: Sheet, groups: dict[str, list[Row]]) -> str:
    if sheet.look.subject is not None and sheet.look.subject not in groups:
        raise InputError(unknown("state", sheet.look.subject, groups))
    return sheet.look.subject or next(iter(groups))


def draw_response(sheet: Sheet, result: Result) -> None:
    """A curve for each state along one factor, or a heat map for one state along two."""
    groups, along, unit = grouped(result.tables["response"], "state"), result.tables["along"], result.time_unit
    labels = [with_unit(axis["input"], axis["unit"]) for axis in along]
    time_label = f"Transition time ({unit})"
    shown = groups if len(along) == 1 and sheet.look.subject is None else {(one := _chosen(sheet, groups)): groups[one]}
    for state, rows in shown.items():
        for row in (row for row in rows if row["transition_time"] is not None):
            point = "\n".join(f"{label}: {format_number(row[key])}" for label, key in zip(labels, "xy", strict=False))
            text = f"{point}\n{state}: {format_time(row['transition_time'], unit, 4)}"
            sheet.tips.append(Tip(row["x"], row["y" if "y" in row else "transition_time"], text))
    if len(along) == 1:
        for number, (state, rows) in enumerate(shown.items()):
            xs, ys = (row["x"] for row in rows), (row["transition_time"] for row in rows)
            sheet.line(
                xs, ys, state if sheet.look.subject is None else "", color=sheet.theme.hue(number), linewidth=1.8
            )
        now = [row["transition_time"] for row in result.tables["ageing"] if row["state"] in shown]
        sheet.line([along[0]["value"]] * len(now), now, marker="o", linestyle="", color=sheet.theme.ink, clip_on=False)
        sheet.axes.set_ylim(0, 1.1 * max((tip.y for tip in sheet.tips), default=1))
        sheet.finish(titled(result, "Time to cross each state"), labels[0], time_label)
        return
    ((state, rows),) = shown.items()
    side = round(len(rows) ** 0.5)
    xs, ys, times = np.array([[row["x"], row["y"], row["transition_time"]] for row in rows], float).T.reshape(
        3, side, side
    )
    mesh = sheet.axes.pcolormesh(xs, ys, times, cmap="cividis", shading="gouraud", rasterized=True)
    bar = sheet.figure.colorbar(mesh)
    bar.set_label(time_label, color=sheet.theme.ink, fontsize=sheet.font_size)
    bar.ax.tick_params(colors=sheet.theme.faint, labelsize=sheet.font_size, length=0)
    style = {"marker": "o", "color": "white", "markeredgecolor": "black", "markersize": 8, "clip_on": False}
    sheet.line([along[0]["value"]], [along[1]["value"]], "", **style)
    sheet.finish(titled(result, f"Time to cross {state}"), *labels)


def draw_outcomes(sheet: Sheet, result: Result) -> None:
    states = grouped(result.tables["by_repairs"], "state")
    state = _chosen(sheet, states)
    for number, (outcome, rows) in enumerate(grouped(states[state], "outcome").items()):
        rows = [row for row in rows if row["probability"] is not None]
        xs, ys = [row["repairs"] for row in rows], [100 * row["probability"] for row in rows]
        sheet.line(
            xs, ys, outcome, color=sheet.theme.hue(number), marker=_MARKERS[number % len(_MARKERS)], markersize=4
        )
        sheet.tips += [Tip(x, y, f"After {x} repairs\n{outcome}: {y:.1f}%") for x, y in zip(xs, ys, strict=True)]
    sheet.axes.set_ylim(0, 100)
    sheet.axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    sheet.finish(
        titled(result, f"What a repair in {state} does"), "Repairs since the last replacement", "Probability (%)"
    )


def draw_sets(sheet: Sheet, scale: Scale, label: str) -> None:
    words = scale.words()
    for rank, word in enumerate(words):
        shape, colour = scale.sets[word], sheet.theme.word_colour(rank, len(words), stress=isinstance(scale, Factor))
        xs = np.unique(np.clip([*np.linspace(*scale.bounds, 600), *shape.landmarks()], *scale.bounds))
        area = sheet.axes.fill_between(
            xs, shape.membership(xs), facecolor=(colour, 0.35), edgecolor=colour, linewidth=1.5
        )
        sheet.name(area, word)
    sheet.axes.set(xlim=scale.bounds, ylim=(0, 1.05), yticks=[0, 0.5, 1])
    sheet.finish(label, label, "Membership")
