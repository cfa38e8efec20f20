"""A law of a chosen kind to start editing from, of about the size of the one that it replaces."""

import math
from typing import Any

from effage.laws.checks import Extent
from effage.laws.model import AnyQuantity


def starting_law(kind: str | None, reach: Extent | None, old: AnyQuantity, model: str = "model") -> Any:
    """As it is spelt in a file. A `kind` of None gives a plain number."""
    usual = float(f"{reach.usual:.4g}") if reach else 1.0
    size = abs(usual) or 1.0
    is_bounded = reach is not None and reach.low < reach.high < math.inf
    low, high = (reach.low, reach.high) if reach and is_bounded else (usual - size / 2 * bool(usual), usual + size / 2)
    spread = float(f"{(high - low) / 6:.3g}")
    parameters: dict[str, dict[str, Any]] = {
        "uniform": {"low": low, "high": high},
        "triangular": {"low": low, "mode": min(max(usual, low), high), "high": high},
        "normal": {"mean": usual, "sd": spread, "low": low, "high": high},
        "exponential": {"mean": size},
        "discrete": {"values": [low, high], "probabilities": [0.5, 0.5]},
        "conditional": {"given": [], "cases": [{"when": [], "then": old}]},
        "lognormal": {"mu": round(math.log(size), 3), "sigma": 0.5},
        "weibull": {"shape": 2, "scale": size},
        "gamma": {"shape": 2, "scale": size / 2},
        "erlang": {"shape": 2, "scale": size / 2},
        "beta": {"alpha": 2, "beta": 2, "low": low, "high": high},
        "gumbel": {"location": usual, "scale": spread},
        "frechet": {"shape": 3, "scale": size},
        "model": {"model": model},
        "pareto": {"shape": 3, "scale": size},
    }
    return usual if kind is None else {"law": kind, **parameters[kind]}
