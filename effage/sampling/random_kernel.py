"""Counter-based random numbers.

A draw is a pure function of a 64-bit key, and keys branch: seed, history, purpose, count. So no number depends on the
thread that draws it, and two policies meet the same luck. The mixing function is SplitMix64's.
"""

import math

import numpy as np

from effage.base.jit.compilation import inlined

Key = np.uint64
_ROOT_OF_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))


@inlined
def branch(key: Key, number: int) -> Key:
    """The key of the `number`th stream or draw under `key`."""
    bits = key + (np.uint64(number) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def history_key(seed: int, history: int) -> Key:
    return branch(branch(np.uint64(seed), 0), history)


@inlined
def uniform(key: Key) -> float:
    """Strictly between 0 and 1."""
    return (float(np.int64(key >> np.uint64(12))) + 0.5) * 2.0**-52


@inlined
def exponential(key: Key) -> float:
    return -math.log(uniform(key))


@inlined
def exponential_in_step(key: Key) -> float:
    """As `exponential`, but for rounding. It calls nothing, so a loop over it can use vector instructions."""
    bits = np.float64(uniform(key)).view(np.int64)
    halvings = (bits - _ROOT_OF_HALF) >> 52
    near_one = np.int64(bits - (halvings << 52)).view(np.float64)
    ratio = (near_one - 1) / (near_one + 1)
    series = 0.0  # the logarithm is twice the inverse hyperbolic tangent of the ratio
    for term in range(10):
        series = series * (ratio * ratio) + 2 / (19 - 2 * term)
    return float(-halvings * math.log(2) - ratio * series)
