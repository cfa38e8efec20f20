"""The life of a new unit that is left alone in constant conditions, computed on a grid of ages."""

import math
from collections.abc import Sequence

import numpy as np

from effage.base.arrays import Floats
from effage.base.results import Row, Tables
from effage.component.model import Component
from effage.laws.scatter import DECILES, Scatter

FAILED = "Has failed"
_CELLS = 8192
_AGES_SHOWN = 160
_TAIL = 1e-4
"""The share of lives that the grid may leave out."""


def life_tables(model: Component, means: Sequence[float], rates: Sequence[float]) -> Tables:
    """`means` are the transition times, and `rates` the working states' failure rates. None is never, in `life`."""
    states = model.working_states()
    scatters = [state.scatter if state.scatter and state.scatter.is_random() else None for state in states]
    times = [*means, math.inf][: len(states)]
    scatters = [scatter if time < math.inf else None for scatter, time in zip(scatters, times, strict=True)]
    horizon = _horizon(times, scatters, rates)
    if not 0 < horizon < math.inf:
        return {}
    ages = np.linspace(0, horizon, _CELLS)
    shares = _shares(ages, times, scatters, rates)
    survival = np.minimum.accumulate(np.clip(shares.sum(axis=0), 0, 1))
    edges = ages + ages[1] / 2
    life: Row = {"mean_life": float(survival.sum() * ages[1]) if survival[-1] < 10 * _TAIL else None}
    for column, chance in zip(("first", "median", "ninth"), (DECILES[0], 0.5, DECILES[1]), strict=True):
        life[column] = float(np.interp(chance, 1 - survival, edges)) if 1 - survival[-1] > chance else None
    last = int(np.argmax(survival <= survival[-1] + 0.01)) if survival[-1] < 0.5 else _CELLS - 1
    shown = np.unique(np.linspace(0, min(1.05 * max(last, 10), _CELLS - 1), _AGES_SHOWN).astype(int))
    columns = zip([*(state.name for state in states), FAILED], [*shares, 1 - survival], strict=True)
    by_age = [
        {"age": float(edges[at]) if at else 0.0, "state": name, "share": round(max(float(column[at]), 0.0), 6)}
        for name, column in columns
        for at in shown
    ]
    return {"life": [life], "by_age": by_age}


def _horizon(times: Sequence[float], scatters: Sequence[Scatter | None], rates: Sequence[float]) -> float:
    """An age by which nearly every unit has failed, or has come to a state where it never will."""
    horizon = 0.0
    for time, scatter, rate in zip(times, scatters, rates, strict=True):
        crossed = time * (scatter.quantile(1 - _TAIL) if scatter else 1.01)
        failed = -math.log(_TAIL) / rate if rate > 0 else math.inf
        horizon += min(crossed, failed) if min(crossed, failed) < math.inf else 0.2 * horizon
        if failed < time and scatter is None:
            break
    return horizon


def _shares(ages: Floats, times: Sequence[float], scatters: Sequence[Scatter | None], rates: Sequence[float]) -> Floats:
    """By state and age. The chance of entering a state at each age is convolved with that of staying, or moving on."""

    def convolved(one: Floats, other: Floats) -> Floats:
        return np.fft.irfft(np.fft.rfft(one, 2 * _CELLS) * np.fft.rfft(other, 2 * _CELLS))[:_CELLS]

    step = ages[1]
    entering = np.append(1.0, np.zeros(_CELLS - 1))
    shares = []
    for time, scatter, rate in zip(times, scatters, rates, strict=True):
        # A fixed time is shared between its two neighbours on the grid, which keeps its mean.
        uncrossed = scatter.survival((ages + step / 2) / time) if scatter else np.clip((time - ages) / step, 0, 1)
        shares.append(convolved(entering, uncrossed * np.exp(-rate * (ages + step / 2))))
        entering = convolved(entering, -np.diff(uncrossed, prepend=1.0) * np.exp(-rate * ages))
    return np.array(shares)
