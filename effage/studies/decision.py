"""What is to be minimised, and within which caps. Every study, sentence and plot asks this, and none decides itself."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from effage.base.arrays import Floats
from effage.base.results import Result, Row, Tables
from effage.component.engine.measures_kernel import MEASURE_ROWS
from effage.component.model import Component, Objective

_CAPPED = ("unavailability", "failures")


def last_least(values: Floats) -> int:
    """Of equals the last, which is the least work."""
    return len(values) - 1 - int(np.argmin(values[::-1]))


@dataclass(frozen=True)
class Decision:
    """The least `objective` within the `caps`. Methods take means by measure and option."""

    objective: Objective
    caps: dict[str, float]

    @classmethod
    def of(cls, model: Component) -> "Decision":
        return cls(model.objective(), model.study.caps())

    @classmethod
    def of_result(cls, result: Result) -> "Decision":
        row = result.tables["recommendation"][0]
        return cls(row["objective"], {column: row[f"max_{column}"] for column in _CAPPED if f"max_{column}" in row})

    def recommendation(self, row: Row) -> Tables:
        """The table that `of_result` reads."""
        caps = {f"max_{column}": cap for column, cap in self.caps.items()}
        return {"recommendation": [{"objective": self.objective, **row, **caps}]}

    @property
    def floors(self) -> dict[str, float]:
        """The measures that decide, each with the size below which it does not matter."""
        return {**self.caps, self.objective: 0.0}

    def breaks_cap(self, row: Row) -> bool:
        return any(row[column] > cap for column, cap in self.caps.items())

    def cap_column(self, overshoot: float) -> Row:
        """For a table's row. Without caps there is no such column."""
        return {"breaks_cap": bool(overshoot)} if self.caps else {}

    def values(self, means: Floats) -> Floats:
        return means[MEASURE_ROWS[self.objective], :]

    def overshoot(self, means: Floats) -> Floats:
        """By what share each option passes a cap; 0 within them all."""
        shares = [means[MEASURE_ROWS[column]] / cap - 1 for column, cap in self.caps.items()]
        return np.asarray(np.max([np.zeros(means.shape[1]), *shares], axis=0))

    def choose(self, means: Floats) -> int:
        """If no option keeps to the caps, the one that comes nearest."""
        return self.least_for_all(self.values(means), [means])

    def regrets(self, scenarios: Sequence[Floats]) -> Floats:
        """By scenario and option: how much worse the option is than the one chosen for that scenario."""
        return np.array([np.maximum(self.values(one) - self.values(one)[self.choose(one)], 0) for one in scenarios])

    def safest(self, scenarios: Sequence[Floats]) -> int:
        """The least worst-case regret, among the options that keep to the caps in every scenario."""
        return self.least_for_all(self.regrets(scenarios).max(axis=0), scenarios)

    def least_for_all(self, values: Floats, scenarios: Iterable[Floats]) -> int:
        """Among the options that keep to the caps in every scenario, or come nearest to it."""
        overshoot = np.max([self.overshoot(one) for one in scenarios], axis=0)
        return last_least(np.where(overshoot <= overshoot.min(), values, np.inf))
