"""Means, standard errors and paired differences, in memory that does not grow with the number of histories."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from effage.base.arrays import Floats
from effage.base.results import Row
from effage.sampling.moments_kernel import sum_moments


@dataclass(frozen=True)
class Moments:
    """Statistics of several measures under several options, all of which saw the same histories."""

    count: int
    mean: Floats
    """By measure and option."""
    squares: Floats
    """Sums of squared deviations, by measure and option."""
    products: Floats
    """Sums of products of two options' deviations, for the leading measures."""

    @classmethod
    def of(cls, samples: Floats, paired: int) -> "Moments":
        """Use up `samples[history, measure, option]`. Options can be compared on the first `paired` measures."""
        count, measures, options = samples.shape
        mean, squares = np.zeros((2, measures, options))
        products = np.zeros((paired, options, options))
        sum_moments(samples, mean, squares, products)
        return cls(count, mean, squares, products)

    @classmethod
    def of_counts(cls, hits: Floats, count: int) -> "Moments":
        """For measures that are 1 in `hits` of the histories, and 0 in the rest."""
        return cls(count, hits / count, hits * (1 - hits / count), np.zeros((0, hits.shape[1], hits.shape[1])))

    @classmethod
    def of_sums(cls, sums: Floats, count: int) -> "Moments":
        """The last axis holds a sum over the histories, and a sum of squares."""
        mean = sums[..., 0] / count
        options = sums.shape[1]
        squares = sums[..., 1] - count * mean**2
        return cls(count, mean, np.where(squares > 1e-11 * sums[..., 1], squares, 0), np.zeros((0, options, options)))

    def __add__(self, other: "Moments") -> "Moments":
        count = self.count + other.count
        shift = other.mean - self.mean
        weight = self.count * other.count / count
        lead = shift[: len(self.products)]
        return Moments(
            count,
            self.mean + shift * (other.count / count),
            self.squares + other.squares + weight * shift**2,
            self.products + other.products + weight * (lead[:, :, None] * lead[:, None, :]),
        )

    @cached_property
    def errors(self) -> Floats:
        """The standard error of each mean."""
        return self._error(self.squares)

    def cells(self, column: str, measure: int, option: int) -> Row:
        """One mean and its standard error, for a table's row."""
        return {column: float(self.mean[measure, option]), f"{column}_se": float(self.errors[measure, option])}

    def difference_error(self, measure: int, reference: int) -> Floats:
        """The standard error of each option's difference from the `reference` option."""
        products = self.products[measure]
        return self._error(np.diag(products) + products[reference, reference] - 2 * products[reference])

    def _error(self, squares: Floats) -> Floats:
        return np.sqrt(np.maximum(squares, 0) / (self.count * max(self.count - 1, 1)))
