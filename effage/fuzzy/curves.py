"""The curved shapes that MATLAB has besides the gaussian: their parameters, and where they bend."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from effage.fuzzy import curve_kernel as formulas

CurveName = Literal[
    "bell", "sigmoid", "sigmoid_difference", "sigmoid_product", "two_gaussians", "s_curve", "z_curve", "pi_curve"
]
Role = Literal["position", "width", "slope", "power"]
"""How a parameter follows a change of unit."""
Params = tuple[float, ...]
_SATURATED = 37.0
"""Past this argument a sigmoid rounds to 1."""


class CurvedShape(NamedTuple):
    code: int
    roles: dict[str, Role]
    """By the parameter's name."""


_TWO_SIGMOIDS: dict[str, Role] = {
    "slope 1": "slope",
    "centre 1": "position",
    "slope 2": "slope",
    "centre 2": "position",
}
CURVES: dict[str, CurvedShape] = {
    "bell": CurvedShape(formulas.BELL, {"width": "width", "power": "power", "centre": "position"}),
    "sigmoid": CurvedShape(formulas.SIGMOID, {"slope": "slope", "centre": "position"}),
    "sigmoid_difference": CurvedShape(formulas.SIGMOID_DIFFERENCE, _TWO_SIGMOIDS),
    "sigmoid_product": CurvedShape(formulas.SIGMOID_PRODUCT, _TWO_SIGMOIDS),
    "two_gaussians": CurvedShape(
        formulas.TWO_GAUSSIANS, {"centre 1": "position", "sd 1": "width", "centre 2": "position", "sd 2": "width"}
    ),
    "s_curve": CurvedShape(formulas.S_CURVE, {"foot": "position", "top": "position"}),
    "z_curve": CurvedShape(formulas.Z_CURVE, {"top": "position", "foot": "position"}),
    "pi_curve": CurvedShape(formulas.PI_CURVE, dict.fromkeys(["foot 1", "top 1", "top 2", "foot 2"], "position")),
}


def curve_fault(shape: str, params: Params) -> str | None:
    for (name, role), value in zip(CURVES[shape].roles.items(), params, strict=True):
        if role in ("width", "power") and value <= 0:
            return f"the {name} must be above 0, got {value:g}"
        if role == "slope" and value == 0:
            return f"the {name} cannot be 0"
    if shape.endswith("_curve") and (params[0] > params[1] or params[-2] > params[-1]):
        return "the ends of a flank are out of order: the second must not be below the first"
    return None


def curve_membership(shape: str, params: Params, x: NDArray[np.float64]) -> NDArray[np.float64]:
    a, b, c, d = (*params, 0.0, 0.0)[:4]
    with np.errstate(over="ignore", under="ignore"):
        return np.asarray(formulas.curve_at(CURVES[shape].code, a, b, c, d, x))


def curve_stretched(shape: str, params: Params, factor: float, shift: float) -> Params:
    scales = {"position": factor, "width": factor, "slope": 1 / factor, "power": 1}
    roles = CURVES[shape].roles.values()
    return tuple(x * scales[role] + shift * (role == "position") for x, role in zip(params, roles, strict=False))


def _pairs(params: Params) -> list[tuple[float, float]]:
    return list(zip(params[::2], params[1::2], strict=True))


def curve_landmarks(shape: str, params: Params) -> list[float]:
    """The points between which the membership is 0 throughout, 1 throughout, or neither."""
    roles = CURVES[shape].roles.values()
    marks = [x for x, role in zip(params, roles, strict=True) if role == "position"]
    if shape.startswith("sigmoid"):
        marks += [centre + side * _SATURATED / slope for slope, centre in _pairs(params) for side in (-1, 1)]
    if shape == "sigmoid_difference" and params[0] != params[2]:
        marks.append((params[0] * params[1] - params[2] * params[3]) / (params[0] - params[2]))
    return marks


def curve_nodes(shape: str, params: Params) -> NDArray[np.float64]:
    """Points close enough that no bend hides between two of them."""
    steps = np.linspace(-8, 8, 129)
    if shape == "bell":
        reach = params[0] * np.concatenate([np.exp(steps / max(2 * params[1], 1)), np.linspace(0, 4, 33)])
        parts = [params[2] - reach, params[2] + reach]
    elif shape == "two_gaussians":
        parts = [centre + sd * steps for centre, sd in _pairs(params)]
    elif shape.endswith("_curve"):
        parts = [np.linspace(start, end, 33) for start, end in _pairs(params)]
    else:
        parts = [centre + steps / slope for slope, centre in _pairs(params)]
    return np.unique(np.concatenate([*parts, curve_landmarks(shape, params)]))


@lru_cache(maxsize=1024)
def curve_corners(shape: str, params: Params) -> tuple[float, float, float, float]:
    """Where it leaves 0, is highest from and to, and reaches 0. What it never does lies at infinity."""
    if shape == "s_curve":
        return params[0], params[1], math.inf, math.inf
    if shape == "z_curve":
        return -math.inf, -math.inf, params[0], params[1]
    if shape == "bell":
        return -math.inf, params[2], params[2], math.inf
    xs = curve_nodes(shape, params)
    ys = curve_membership(shape, params, xs)
    # A sigmoid only nears its top.
    high = np.flatnonzero(ys >= ys.max() * (0.95 if shape.startswith("sigmoid") else 1))
    above = np.flatnonzero(ys > 0)
    if not len(above):
        return params[1], params[1], params[1], params[1]
    padded = [-math.inf, *xs.tolist(), math.inf]
    start = padded[above[0]]
    end = padded[above[-1] + 2]
    top_start = -math.inf if high[0] == 0 else float(xs[high[0]])
    return start, top_start, math.inf if high[-1] == len(xs) - 1 else float(xs[high[-1]]), end
