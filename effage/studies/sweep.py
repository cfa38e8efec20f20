"""A sweep's statistics: its tables, and which intervals are best."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from effage.base.arrays import Floats
from effage.base.margins import Z95
from effage.base.notes import Note
from effage.base.results import Row, Tables
from effage.component.engine.measures_kernel import (
    CAUSES,
    FAILURES,
    MEASURE_ROWS,
    OBJECTIVES,
)
from effage.component.model import Objective
from effage.component.stakes import Stakes
from effage.sampling.moments import Moments
from effage.studies.decision import Decision, last_least
from effage.studies.few_failures import FailureEvidence


@dataclass(frozen=True)
class Sweep:
    """The options are the intervals in rising order, and last, as an infinite interval, never inspecting."""

    intervals: Sequence[float]
    moments: Moments
    stakes: Stakes

    @cached_property
    def evidence(self) -> FailureEvidence:
        return FailureEvidence(self.moments.mean, self.moments.errors[FAILURES], self.stakes, self.moments.count)

    def doubts(self, decision: Decision, choice: int) -> list[Note]:
        """That too few failures were seen to decide, if so."""
        return list(filter(None, [self.evidence.too_few(decision, choice)]))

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

    def differences(self, decision: Decision, choice: int) -> list[Row]:
        """Another option is tied with the choice within their 95% interval, or for want of failures."""
        could_be_better = self.evidence.could_be_better(decision, choice).tolist()
        values = self.values(decision.objective)
        excesses = (values - values[choice]).tolist()
        errors = self.difference_errors(decision.objective, choice).tolist()
        return [
            {
                "interval": self.interval(option),
                "excess": excess,
                "excess_se": error,
                "tied": option != choice and (abs(excess) <= Z95 * error or could_be_better[option]),
            }
            for option, (excess, error) in enumerate(zip(excesses, errors, strict=True))
        ]

    def row(self, option: int, columns: dict[str, int] = MEASURE_ROWS) -> Row:
        row: Row = {"interval": self.interval(option)}
        for column, measure in columns.items():
            row |= self.moments.cells(column, measure, option)
        return row

    def tables(self, decision: Decision) -> Tables:
        choice = self.choice(decision)
        return {
            "sweep": [self.row(option) for option in range(self.never)],
            "never": [self.row(self.never)],
            "best": [{"objective": goal, **self.row(self.best(goal))} for goal in OBJECTIVES],
            **decision.recommendation(self.row(choice)),
            "differences": self.differences(decision, choice),
            "downtime": [self.row(option, CAUSES) for option in range(len(self.intervals))],
        }
