"""Reading the examples, averaging histories and printing a figure."""

import json
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

EXAMPLES = Path(__file__).parents[2] / "resources" / "effage_resources" / "examples"
SEED = 1
BATCH = 10_000  # Small enough for the arrays to stay in the processor's cache.


class Figure(NamedTuple):
    """`error` is the standard error of what is simulated, and `digits` the significant digits of what is not."""

    value: float
    error: float | None = None
    digits: int = 5

    def __str__(self):
        if self.error is None:
            mantissa, exponent = f"{self.value:.{self.digits - 1}e}".split("e")
            return f"{mantissa}e{int(exponent)}" if int(exponent) < -2 else f"{self.value:#.{self.digits}g}"
        margin = 1.96 * self.error
        places = max(0, 1 - math.floor(math.log10(margin))) if margin else 0
        return f"{self.value:,.{places}f} ± {margin:.{places}f}"


def example(name):
    return json.loads((EXAMPLES / f"{name}.effage").read_text(encoding="utf-8"))


def averages(simulate, histories):
    """`simulate(count, rng)` maps each label to an array with one value for each history."""
    rng = np.random.default_rng(SEED)
    batches = [simulate(min(BATCH, histories - done), rng) for done in range(0, histories, BATCH)]
    figures = {}
    for label in batches[0]:
        values = np.concatenate([batch[label] for batch in batches])
        figures[label] = Figure(values.mean(), values.std(ddof=1) / math.sqrt(histories))
    return figures
