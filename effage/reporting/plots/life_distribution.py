"""Plots of how units that are left alone differ: in their whole life, and in one state."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from effage.base.results import Result, Row
from effage.base.units import TimeUnit, format_time, round_time
from effage.component.scatter_answers import deciles
from effage.laws.scatter import Scatter
from effage.reporting.plots.line_chart import Chart, Series
from effage.reporting.tables.table import grouped

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas


def draw_shares_by_age(canvas: "PlotCanvas", result: Result) -> None:
    stack_shares(canvas, result, result.tables["by_age"])
    canvas.finish("The share in each state, if left alone", f"Age ({result.time_unit})", "Share of units (%)")


def stack_shares(canvas: "PlotCanvas", result: Result, by_age: Sequence[Row]) -> None:
    """Stacked, with those that have failed on top."""
    states = grouped(by_age, "state")
    ages = [row["age"] for row in next(iter(states.values()))]
    floor = np.zeros(len(ages))
    for number, (state, rows) in enumerate(states.items()):
        shares = 100 * np.array([row["share"] for row in rows[: len(ages)]])
        has_failed = number == len(states) - 1
        colour = (
            canvas.theme.faint if has_failed else canvas.theme.word_colour(number, max(len(states) - 1, 2), stress=True)
        )
        area = canvas.axes.fill_between(
            ages, floor, floor + shares, color=colour, alpha=0.3 if has_failed else 0.8, lw=0
        )
        canvas.name(area, state)
        for age, middle, share in list(zip(ages, floor + shares / 2, shares, strict=True))[::4]:
            if share >= 1:
                canvas.tip(age, middle, f"At {format_time(age, result.time_unit, 3)}\n{state}: {share:.0f}%")
        floor = floor + shares
    canvas.axes.set(xlim=(0, ages[-1]), ylim=(0, 100))


def scatter_chart(scatter: Scatter | None, mean: float, state: str, unit: TimeUnit) -> Chart:
    """How many of ten like units have left a state, against the time in it."""
    first, ninth = deciles(scatter, mean)
    if scatter and scatter.is_random():
        times = np.linspace(0, max(mean * scatter.quantile(0.99), 1.3 * mean), 120)
        xs = times.tolist()
        ys = (10 * (1 - scatter.survival(times / mean))).tolist()
    else:
        xs = [0, mean, mean, 2 * mean]
        ys = [0, 0, 10, 10]
    series = [
        Series("", xs, ys, hue=0),
        Series(f"First: {round_time(first, unit)}", [first], [1], "diamond", 1),
        Series(f"Ninth: {round_time(ninth, unit)}", [ninth], [9], "square", 1),
    ]
    return Chart("Scatter", f"Time in {state[:30]} ({unit})", "How many of ten have left it", series, from_zero=True)
