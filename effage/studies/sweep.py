"""A sweep's statistics: its tables, and which intervals are best."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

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
from effage.studies.decision import Decision, last_least


@dataclass(frozen=True)
class Sweep:
    """The options are the intervals in rising order, and last, as an infinite interval, never inspecting."""

    intervals: Sequence[float]
    moments: Moments

    @property
    def never(self) -> int:
        return len(self.intervals) - 1

    def choice(self, decision: Decision) -> int:
        return decision.choose(self.moments.mean)

    def interval(self, option: int) -> float | None:
        return self.intervals[option] if math.isfinite(self.intervals[option]) else None

    def values(self, column: str) -> Floats:
        return self.moments.mean[MEASURE_ROWS[column], :]

    def value(self, column: str, option: int) -> float:
        return float(self.values(column)[option])

    def error(self, column: str, option: int) -> float:
        return float(self.moments.errors[MEASURE_ROWS[column], option])

    def best(self, objective: Objective) -> int:
        """The least of the sweep alone. Of equals the longest, which is the least work."""
        return last_least(self.values(objective)[:-1])

    def difference_errors(self, objective: Objective, reference: int) -> Floats:
        """The standard error of each option's paired difference from `reference`."""
        return self.moments.difference_error(MEASURE_ROWS[objective], reference)

    def excess(self, objective: Objective, option: int, reference: int) -> tuple[float, float]:
        """How much worse an option is than `reference`, and the standard error of that."""
        excess = self.value(objective, option) - self.value(objective, reference)
        return excess, float(self.difference_errors(objective, reference)[option])

    def difference(self, objective: Objective, option: int, reference: int) -> Row:
        """Another option is tied with `reference` if their difference is within its 95% interval."""
        excess, error = self.excess(objective, option, reference)
        is_tied = option != reference and abs(excess) <= Z95 * error
        return {"interval": self.interval(option), "excess": excess, "excess_se": error, "tied": is_tied}

    def row(self, option: int, columns: dict[str, int] = MEASURE_ROWS) -> Row:
        row: Row = {"interval": self.interval(option)}
        for column, measure in columns.items():
            row |= self.moments.cells(column, measure, option)
        return row

    def tables(self, decision: Decision) -> Tables:
        objective = decision.objective
        choice = self.choice(decision)
        return {
            "sweep": [self.row(option) for option in range(self.never)],
            "never": [self.row(self.never)],
            "best": [{"objective": goal, **self.row(self.best(goal))} for goal in OBJECTIVES],
            **decision.recommendation(self.row(choice)),
            "differences": [self.difference(objective, option, choice) for option in range(len(self.intervals))],
            "downtime": [self.row(option, CAUSES) for option in range(len(self.intervals))],
        }
