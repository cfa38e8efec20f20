"""Sums over a batch of histories, in a fixed order, so that they are the same on every machine's threads."""

from effage.base.arrays import Floats
from effage.base.jit.compilation import kernel


@kernel
def sum_moments(samples: Floats, mean: Floats, squares: Floats, products: Floats) -> None:
    """Fill zeroed arrays from `samples[history, measure, option]`, which is centred in place."""
    count, measures, options = samples.shape
    # Measuring from the first history keeps the spread of a constant at exactly 0.
    for history in range(count):
        for measure in range(measures):
            for option in range(options):
                mean[measure, option] += samples[history, measure, option] - samples[0, measure, option]
    for measure in range(measures):
        for option in range(options):
            mean[measure, option] = samples[0, measure, option] + mean[measure, option] / count
    for history in range(count):
        for measure in range(measures):
            for option in range(options):
                samples[history, measure, option] -= mean[measure, option]
                squares[measure, option] += samples[history, measure, option] ** 2
        for measure in range(len(products)):
            for option in range(options):
                deviation = samples[history, measure, option]
                for other in range(options):
                    products[measure, option, other] += deviation * samples[history, measure, other]
