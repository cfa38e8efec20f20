"""The formulas of the curved shapes. They have no branch on x, so that numpy and the compiled engine share them."""

from typing import Any

import numpy as np

BELL, SIGMOID, SIGMOID_DIFFERENCE, SIGMOID_PRODUCT, TWO_GAUSSIANS, S_CURVE, Z_CURVE, PI_CURVE = range(1, 9)
FAINTEST = 1e-280
"""What is above 0 in theory never falls below this, or underflow would open a gap in the rules."""


def curve_at(curve: int, a: float, b: float, c: float, d: float, x: Any) -> Any:
    """The membership of `x`, a number or an array. `a` to `d` are the set's parameters."""

    def logistic(z: Any) -> Any:
        return 1 / (1 + np.exp(np.minimum(-z, 640.0)))

    def spline(past: Any, width: float) -> Any:
        share = np.minimum(np.maximum(past / width, 0.0), 1.0) if width > 0 else (past >= 0) * 1.0
        return 2 * np.minimum(share, 0.5) ** 2 + (0.5 - 2 * np.minimum(1 - share, 0.5) ** 2)

    if curve == BELL:
        return np.maximum(1 / (1 + np.abs((x - c) / a) ** (2 * b)), FAINTEST)
    if curve == SIGMOID:
        return logistic(a * (x - b))
    if curve == SIGMOID_DIFFERENCE:
        # As a product, which keeps its digits where both sigmoids are near 1.
        first = a * (x - b)
        second = c * (x - d)
        lead = -np.expm1(np.minimum(second - first, 0.0))
        return np.maximum(logistic(first) * logistic(-second) * lead, FAINTEST * (lead > 0))
    if curve == SIGMOID_PRODUCT:
        return np.maximum(logistic(a * (x - b)) * logistic(c * (x - d)), FAINTEST)
    if curve == TWO_GAUSSIANS:
        squares = (np.minimum(x - a, 0.0) / b) ** 2 + (np.maximum(x - c, 0.0) / d) ** 2
        return np.maximum(np.exp(-squares / 2), FAINTEST)
    if curve == Z_CURVE:
        return spline(b - x, b - a)
    return spline(x - a, b - a) * (spline(d - x, d - c) if curve == PI_CURVE else 1.0)
