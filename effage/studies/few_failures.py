"""Whether a simulation saw too few failures to decide. Their standard error is then no guide: with none, it is 0."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from effage.base.arrays import Floats
from effage.base.margins import Z95, most_expected
from effage.base.results import Result
from effage.component.compiling import compile_component
from effage.component.engine.measures_kernel import FAILURES, MEASURE_ROWS, MEASURES
from effage.component.model import Component
from effage.component.stakes import Stakes, stakes_of
from effage.project.model import Project
from effage.studies.decision import Decision
from effage.studies.notes import TooFewFailures

_FEW = 10
_RARE = 0.1
"""Failures in a history, below which their number is Poisson's."""
_MATERIAL = 0.05
"""A share of the objective."""


@dataclass(frozen=True)
class FailureEvidence:
    """By option."""

    means: Floats
    """By measure too."""
    failure_errors: Floats
    stakes: Stakes
    histories: int

    def could_be_better(self, decision: Decision, choice: int) -> NDArray[np.bool_]:
        """The options that could beat the choice, once too few failures are allowed for."""
        return np.asarray(self._possible_regrets(decision, choice) > 0)

    def too_few(self, decision: Decision, choice: int) -> TooFewFailures | None:
        """Only if another option could be much better, or the choice could break a cap."""
        objective = decision.values(self.means)[choice]
        could_be_worse = self._possible_regrets(decision, choice).max() > _MATERIAL * objective
        could_break_cap = any(
            0 <= cap - self.means[MEASURE_ROWS[measure], choice] < self._may_be_more(measure)[choice]
            for measure, cap in decision.caps.items()
        )
        return TooFewFailures(self.histories, round(self._seen[choice])) if could_be_worse or could_break_cap else None

    def _possible_regrets(self, decision: Decision, choice: int) -> Floats:
        values = decision.values(self.means)
        doubts = self._may_be_more(decision.objective)[choice] + self._may_be_less(decision.objective)
        overshoot = decision.overshoot(self.means)
        is_rival = (doubts > 0) & (overshoot <= overshoot[choice]) & (np.arange(len(values)) != choice)
        return np.where(is_rival, doubts - (values - values[choice]), 0.0)

    @cached_property
    def _weights(self) -> Floats:
        """What one failure adds to the mean. Importance sampling makes it less than one over the histories."""
        failures = self.means[FAILURES]
        is_known = (failures > 0) & (failures < _RARE) & (self.failure_errors > 0)
        own = np.divide(self.failure_errors**2, failures, out=np.full(len(failures), np.nan), where=is_known)
        of_the_rarest = own[np.argmin(np.where(is_known, failures, np.inf))] if is_known.any() else np.nan
        guessed = np.where(failures > 0, np.nan, of_the_rarest)
        return np.nan_to_num(np.where(is_known, own, guessed), nan=1 / self.histories)

    @cached_property
    def _seen(self) -> Floats:
        """The number of equally weighted failures that would give the same error."""
        return np.asarray(self.means[FAILURES] / self._weights)

    def _each_failure(self, measure: str) -> Floats:
        """What it adds to the measure's mean, where there are few."""
        return np.where(self._seen < _FEW, self._weights * getattr(self.stakes, measure), 0.0)

    def _may_be_more(self, measure: str) -> Floats:
        return self._each_failure(measure) * (most_expected(self._seen) - self._seen)

    def _may_be_less(self, measure: str) -> Floats:
        return np.asarray(self._each_failure(measure) * np.minimum(self._seen, Z95 * np.sqrt(self._seen)))


def too_few_failures_in(project: Project, run: Result) -> TooFewFailures | None:
    """For a component's run that is current. It reads only the tables, so it judges a saved run too."""
    model = project.of_kind(Component, run.model)
    rows = [*run.tables["sweep"], *run.tables["never"]]
    intervals = [row["interval"] or math.inf for row in rows]
    chosen = run.recommendation.interval or math.inf
    means = np.zeros((MEASURES, len(rows)))
    for column, measure in MEASURE_ROWS.items():
        means[measure] = [max(row[column], 0) for row in rows]
    process = compile_component(model, project.factors, project.parameters, ())
    stakes = stakes_of(process, model.study.mission_time, intervals)
    evidence = FailureEvidence(means, np.array([row["failures_se"] for row in rows]), stakes, max(run.trials, 1))
    return evidence.too_few(Decision.of(model), intervals.index(chosen)) if chosen in intervals else None
