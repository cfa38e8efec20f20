"""A sweep's statistics: its tables, and which intervals are best."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import Z95
from effage.base.results import Row, Tables
from effage.component.engine.measures_kernel import (
    CAUSES,
    MEASURE_ROWS,
    OBJECTIVES,
)
from effage.component.model import Objective
from effage.sampling.moments import Moments
from effage.studies.decision import Decision


@dataclass(frozen=True)
class Sweep:
    """The options are the intervals in rising order, and last, as an infinite interval, never inspecting."""

    intervals: Sequence[float]
    moments: Moments

    @property
    def never(self) -> int:
        return len(self.intervals) - 1

    @cached_property
    def _errors(self) -> Floats:
        return self.moments.standard_error()

    def interval(self, option: int) -> float | None:
        return self.intervals[option] if math.isfinite(self.intervals[option]) else None

    def values(self, column: str) -> Floats:
        return self.moments.mean[MEASURE_ROWS[column], :]

    def value(self, column: str, option: int) -> float:
        return float(self.values(column)[option])

    def error(self, column: str, option: int) -> float:
        return float(self._errors[MEASURE_ROWS[column], option])

    def best(self, objective: Objective) -> int:
        """The least of the sweep alone. Of equals the longest, which is the least work."""
        return self.never - 1 - int(np.argmin(self.values(objective)[-2::-1]))

    def tied(self, objective: Objective, reference: int) -> list[int]:
        """The other options whose paired difference from `reference` is within its 95% interval."""
        values = self.values(objective)
        margins = Z95 * self.moments.difference_error(MEASURE_ROWS[objective], reference)
        return [int(at) for at in np.flatnonzero(abs(values - values[reference]) <= margins) if at != reference]

    def row(self, option: int, columns: dict[str, int] = MEASURE_ROWS) -> Row:
        row: Row = {"interval": self.interval(option)}
        for column, measure in columns.items():
            row[column] = float(self.moments.mean[measure, option])
            row[f"{column}_se"] = float(self._errors[measure, option])
        return row

    def tables(self, decision: Decision) -> Tables:
        objective, choice = decision.objective, decision.choose(self.moments.mean)
        tied = self.tied(objective, choice)
        excess = self.values(objective) - self.value(objective, choice)
        errors = self.moments.difference_error(MEASURE_ROWS[objective], choice)
        return {
            "sweep": [self.row(option) for option in range(self.never)],
            "never": [self.row(self.never)],
            "best": [{"objective": goal, **self.row(self.best(goal))} for goal in OBJECTIVES],
            **decision.recommendation(self.row(choice)),
            "differences": [
                {
                    "interval": self.interval(at),
                    "excess": float(excess[at]),
                    "excess_se": float(errors[at]),
                    "tied": at in tied,
                }
                for at in range(len(self.intervals))
            ],
            "downtime": [self.row(option, CAUSES) for option in range(len(self.intervals))],
        }
