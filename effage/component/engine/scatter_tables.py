"""A scatter's cumulative hazard and mean excess as cubic pieces, since a kernel has no special functions."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy import special

from effage.base.arrays import Floats
from effage.component.engine.scatter_kernel import SCATTER, ScatterTables
from effage.component.process import ModeState
from effage.laws.scatter import Family, Scatter

PIECES = 256
_TAIL = 1e-14


def scatter_tables(states: Sequence[ModeState]) -> ScatterTables:
    """Those of the states that age."""
    scatters = np.zeros(len(states), SCATTER)
    log_hazards, excesses = np.zeros((2, len(states), PIECES, 4))
    for index, state in enumerate(states):
        if not state.cv:
            scatters["is_fixed"][index] = True
            continue
        scatters["first_log"][index], scatters["by_log"][index], log_hazards[index] = _log_hazard(
            state.family, state.cv
        )
        if index:  # the first state has no cohorts
            scatters["by_root"][index], excesses[index] = _mean_excess(state.family, state.cv)
    return ScatterTables(scatters, log_hazards, excesses)


def _cubic_pieces(values: Floats, slopes: Floats) -> Floats:
    """Hermite's, by power. The `slopes` are for each piece's width."""
    rise = np.diff(values)
    start = slopes[:-1]
    end = slopes[1:]
    return np.column_stack([values[:-1], start, 3 * rise - 2 * start - end, start + end - 2 * rise])


_STRAIGHT = _cubic_pieces(np.arange(PIECES + 1.0), np.ones(PIECES + 1))


def _scatter(family: Family, cv: float) -> Scatter:
    return Scatter.model_construct(family=family, cv=cv)


@lru_cache(maxsize=256)
def _log_hazard(family: Family, cv: float) -> tuple[float, float, Floats]:
    """The first log x, the pieces for each unit of it, and the pieces. Beyond its ends it goes on straight."""
    scatter = _scatter(family, cv)
    shape, scale = scatter.shape_and_scale()
    if family == "weibull":
        return math.log(scale), 1.0, _STRAIGHT * shape
    first, last = (math.log(max(scatter.quantile(chance), 1e-30)) for chance in (_TAIL, 1 - _TAIL))
    logs = np.linspace(first, last, PIECES + 1) - math.log(scale)
    if family == "gamma":
        failed = special.gammainc(shape, np.exp(logs))
        surviving = special.gammaincc(shape, np.exp(logs))
        by_log = np.exp(shape * logs - np.exp(logs) - math.lgamma(shape))
    else:
        failed = special.ndtr(logs / shape)
        surviving = special.ndtr(-logs / shape)
        by_log = np.exp(-((logs / shape) ** 2) / 2) / (shape * math.sqrt(2 * math.pi))
    hazards = np.where(failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), -np.log(surviving))
    values = np.log(hazards)
    slopes = by_log / (surviving * hazards)
    return first, PIECES / (last - first), _cubic_pieces(values, slopes * (last - first) / PIECES)


@lru_cache(maxsize=256)
def _mean_excess(family: Family, cv: float) -> tuple[float, Floats]:
    """The pieces for each unit of root x, and the pieces of the mean of max(X - x, 0)."""
    scatter = _scatter(family, cv)
    shape, scale = scatter.shape_and_scale()
    step = math.sqrt(min(scatter.quantile(1 - _TAIL), 400)) / PIECES
    roots = step * np.arange(PIECES + 1)
    ratios = roots**2 / scale
    surviving = scatter.survival(roots**2)
    with np.errstate(divide="ignore", over="ignore"):
        if family == "lognormal":
            beyond = special.ndtr(shape - np.log(ratios) / shape)
        elif family == "weibull":
            beyond = special.gammaincc(1 + 1 / shape, ratios**shape)
        else:
            beyond = special.gammaincc(1 + shape, ratios)
    return 1 / step, _cubic_pieces(beyond - roots**2 * surviving, -2 * step * roots * surviving)
