"""Scatter: a law with mean 1, given by its family and its coefficient of variation."""

import math
from functools import lru_cache
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from effage.base.annotations import IS_TIME
from effage.base.spec import Flag, Number, Spec
from effage.laws.model import Gamma, Law, Lognormal, Weibull

Family = Literal["weibull", "gamma", "lognormal"]
LARGEST_CV = 5
SMALLEST_CV = 1e-4
"""Besides 0, which is no scatter."""
DECILES = (0.1, 0.9)
"""Where the first and the ninth of ten units stand."""


class Scatter(Spec):
    """Each time a unit comes to the start of the state, its time there is multiplied by a draw with mean 1."""

    family: Family
    cv: Number
    """The coefficient of variation: the standard deviation over the mean."""
    first: Annotated[Number | None, IS_TIME] = None
    """When the expert said that the first of ten units has left the state. Only `cv` is simulated."""
    ninth: Annotated[Number | None, IS_TIME] = None
    """As `first`, for the ninth."""
    assumed: Flag = False
    """A starting value that the expert has not confirmed."""

    def is_random(self) -> bool:
        """Whether it has a law. The methods below need one."""
        return SMALLEST_CV <= self.cv <= LARGEST_CV

    def law(self) -> Law:
        shape, scale = self.shape_and_scale()
        if self.family == "lognormal":
            return Lognormal(mu=math.log(scale), sigma=shape)
        if self.family == "gamma":
            return Gamma(shape=shape, scale=scale)
        return Weibull(shape=shape, scale=scale)

    def survival(self, x: ArrayLike) -> NDArray[np.float64]:
        from scipy import special  # slow to import

        shape, scale = self.shape_and_scale()
        ratio = np.maximum(x, 0) / scale
        with np.errstate(divide="ignore", over="ignore"):
            if self.family == "weibull":
                return np.asarray(np.exp(-(ratio**shape)))
            if self.family == "gamma":
                return np.asarray(special.gammaincc(shape, ratio))
            return np.asarray(special.ndtr(-np.log(ratio) / shape))

    def quantile(self, chance: float) -> float:
        return float(self.quantiles(chance))

    def quantiles(self, chances: ArrayLike) -> NDArray[np.float64]:
        shape, scale = self.shape_and_scale()
        if self.family == "weibull" or (self.family == "gamma" and shape == 1):
            return np.asarray(scale * (-np.log1p(np.negative(chances))) ** (1 / shape))
        from scipy import special

        if self.family == "gamma":
            return np.asarray(scale * special.gammaincinv(shape, chances))
        return np.asarray(scale * np.exp(shape * special.ndtri(chances)))

    def shape_and_scale(self) -> tuple[float, float]:
        """The shape, or sigma, and the scale."""
        if self.family == "gamma":
            return self.cv**-2, self.cv**2
        if self.family == "lognormal":
            return math.sqrt(math.log1p(self.cv**2)), (1 + self.cv**2) ** -0.5
        shape = _weibull_shape(self.cv)
        return shape, 1 / math.gamma(1 + 1 / shape)


@lru_cache(maxsize=1024)
def _weibull_shape(cv: float) -> float:
    """By halving, since importing scipy's root finders would add a third to the time that a run takes to start."""
    low = 0.1
    high = 2 / SMALLEST_CV
    for _ in range(60):
        shape = math.sqrt(low * high)
        is_wider = math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape) > math.log1p(cv**2)
        low, high = (shape, high) if is_wider else (low, shape)
    return shape
