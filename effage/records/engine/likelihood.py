"""The likelihood of some histories, as a function of the logarithms of a process's multipliers."""

from collections.abc import Sequence

import numpy as np

from effage.base.arrays import Floats
from effage.component.multipliers import Multiplier
from effage.component.process import Process
from effage.records.engine.filter import ForwardFilter


class Likelihood:
    def __init__(self, records: ForwardFilter, multipliers: Sequence[Multiplier]) -> None:
        self.filter = records
        self.multipliers = multipliers
        self.weights = np.array([history.weight for history in records.histories])

    def process_at(self, logs: Floats) -> Process:
        return self.filter.process.with_multipliers(self.multipliers, logs)

    def by_history(self, logs: Floats, refinement: int = 1) -> Floats:
        """The log-likelihood of one asset of each, with every cell cut into `refinement`."""
        return self.filter.log_likelihoods(self.process_at(logs), refinement)

    def extrapolated(self, logs: Floats, refinement: int = 2) -> float:
        """The whole log-likelihood, with the cells' error taken out by Richardson's extrapolation."""
        coarse = self.by_history(logs, refinement)
        fine = coarse if self.filter.is_exact else self.by_history(logs, 2 * refinement)
        change = fine - coarse
        is_converging = abs(change) < 1
        return float(self.weights @ np.where(is_converging, fine + change / 3, fine))
