"""The cumulative hazard of a law, for the methods that solve rather than sample."""

import math
from typing import Any

import numpy as np

from effage.base.arrays import Floats
from effage.expressions.formula import Scope
from effage.expressions.lookup import Lookup
from effage.laws.model import AnyQuantity, Conditional, Discrete, Inner, Law, formulas_in, names_used

CERTAIN = 1e15
"""The cumulative hazard of what has certainly happened."""


class NotConstant(Exception):
    """The law depends on something that is not fixed."""


def resolved(quantity: AnyQuantity, scope: Scope) -> AnyQuantity:
    """`scope` has fixed factors among its parameters. Raises NotConstant."""
    while isinstance(quantity, Conditional):
        values = {
            name: value for name in quantity.given if isinstance(value := scope.parameters.get(name), int | float)
        }
        if len(values) < len(set(quantity.given)) or (case := quantity.case_for(values, scope.parameters)) is None:
            raise NotConstant(", ".join(quantity.given))
        quantity = quantity.cases[case].then
    if any(scope.constant(formula) is None for _, formula in formulas_in(quantity)):
        raise NotConstant(", ".join(sorted(names_used(quantity) - set(scope.parameters))))
    return quantity


def atoms(quantity: AnyQuantity, scope: Scope) -> tuple[Floats, Floats] | None:
    """The values and probabilities of a fixed or discrete quantity."""
    if isinstance(quantity, Discrete):
        values, chances = (
            np.array([scope.constant(x) for x in part], dtype=float)
            for part in (quantity.values, quantity.probabilities)
        )
        return values, chances / chances.sum()
    return None if isinstance(quantity, Law) else (np.array([scope.constant(quantity)], dtype=float), np.ones(1))


def distribution(law: Law, scope: Scope) -> Any:
    """A frozen scipy distribution, for a continuous law with fixed parameters."""
    from scipy import stats  # slow to import

    p: dict[str, Any] = {key: scope.constant(formula) for key, formula in law.parameters().items()}
    scale = 1 / p["rate"] if "rate" in p else p.get("scale", p.get("mean"))
    low = p.get("low", -math.inf)
    high = p.get("high", math.inf)
    width = max(high - low, 1e-12 * abs(low), 1e-300)
    makers = {
        "exponential": lambda: stats.expon(scale=scale),
        "uniform": lambda: stats.uniform(low, width),
        "triangular": lambda: stats.triang((p["mode"] - low) / width, low, width),
        "normal": lambda: stats.truncnorm(
            (low - p["mean"]) / p["sd"], (high - p["mean"]) / p["sd"], p["mean"], p["sd"]
        ),
        "lognormal": lambda: stats.lognorm(p["sigma"], scale=math.exp(min(p["mu"], 700))),
        "weibull": lambda: stats.weibull_min(p["shape"], scale=scale),
        "gamma": lambda: stats.gamma(p["shape"], scale=scale),
        "erlang": lambda: stats.gamma(p["shape"], scale=scale),
        "beta": lambda: stats.beta(p["alpha"], p["beta"], low, width),
        "gumbel": lambda: stats.gumbel_r(p["location"], scale),
        "frechet": lambda: stats.invweibull(p["shape"], p["location"], scale),
        "pareto": lambda: stats.pareto(p["shape"], scale=scale),
    }
    return makers[law.law]()


def landmarks(quantity: AnyQuantity, scope: Scope) -> Floats:
    """Times that a grid should hold, to follow a resolved quantity's hazard."""
    if (points := atoms(quantity, scope)) is not None:
        return np.concatenate([points[0] * (1 - 1e-12), points[0]])
    if isinstance(quantity, Inner):
        return np.array(_curve(quantity, scope).x)
    assert isinstance(quantity, Law)
    with np.errstate(all="ignore"):  # a far quantile may be infinite
        return np.asarray(distribution(quantity, scope).ppf(np.linspace(0, 1, 1001)))


def cumulative_hazard(quantity: AnyQuantity, scope: Scope, times: Floats) -> Floats:
    """Of a resolved quantity."""
    if isinstance(quantity, Inner):
        return np.asarray(np.interp(times, _curve(quantity, scope).x, _curve(quantity, scope).y))
    with np.errstate(all="ignore"):
        if (points := atoms(quantity, scope)) is not None:
            order = np.argsort(points[0])
            left = np.append(np.cumsum(points[1][order][::-1])[::-1], 0)
            logs = np.log(left[np.searchsorted(points[0][order], times, side="right")] / left[0])
        else:
            assert isinstance(quantity, Law)
            logs = distribution(quantity, scope).logsf(times)
    return np.asarray(np.minimum(-logs, CERTAIN))


def _curve(law: Inner, scope: Scope) -> Lookup:
    curve = scope.parameters[law.key()]
    assert isinstance(curve, Lookup)
    return curve
