"""What a visit today is worth, against leaving the asset alone until the horizon."""

from dataclasses import dataclass

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.component.effects import Renewal
from effage.component.engine.condition import Condition
from effage.component.engine.measures_kernel import Activity
from effage.component.engine.policy_kernel import NO_WORK
from effage.component.process import Process


@dataclass(frozen=True)
class Consequences:
    """Those that are expected within the horizon, by asset."""

    failures: Floats
    life_used: Floats
    """The share of a life that a unit which still works has used up by then."""
    time_failed: Floats
    """Before it is noticed."""
    spending: Floats

    def __add__(self, other: "Consequences") -> "Consequences":
        return Consequences(*(own + theirs for own, theirs in zip(self._parts(), other._parts(), strict=True)))

    def times(self, chance: Floats | float) -> "Consequences":
        return Consequences(*(part * chance for part in self._parts()))

    def of(self, assets: Integers) -> "Consequences":
        return Consequences(*(part[assets] for part in self._parts()))

    def after_paying(self, price: float) -> "Consequences":
        return Consequences(self.failures, self.life_used, self.time_failed, self.spending + price)

    def cost(self, process: Process, failure_prices: Floats) -> Floats:
        failures = failure_prices * self.failures
        life_used = process.price(process.mode.replacement) * self.life_used
        time_failed = process.downtime_cost * self.time_failed
        return failures + life_used + time_failed + self.spending

    def _parts(self) -> tuple[Floats, ...]:
        return self.failures, self.life_used, self.time_failed, self.spending


class Visit:
    """The choices for some assets, in one account of their condition."""

    def __init__(self, condition: Condition, horizon: float, mission: float) -> None:
        self._condition = condition
        self._process = condition.wear.process
        self._horizon = horizon
        self._life_used = _life_used_by_state(condition, mission)
        self._as_new = self._left_alone(condition.apply(Renewal()))

    def waiting(self) -> Consequences:
        return self._left_alone(self._condition)

    def doing(self, jobs: Integers, responses: Integers) -> Consequences:
        """Each asset gets its job. After an inspection, its `responses` give the job for each report."""
        total = self._as_new.times(0.0)
        for job in np.unique(jobs).tolist():
            own = self._inspecting(responses) if job == Activity.INSPECTION else self._owed(job)
            total += own.times(jobs == job)
        return total

    def _inspecting(self, responses: Integers) -> Consequences:
        total = self._found_failed()
        for report, jobs in enumerate(responses.T):
            chance, seen = self._condition.observe(report)
            for job in np.unique(jobs[chance > 0]).tolist():
                price = 0.0 if job == NO_WORK else self._price(job)
                total += self._after(job, seen).after_paying(price).times(np.where(jobs == job, chance, 0.0))
        return total.after_paying(self._price(Activity.INSPECTION))

    def _owed(self, job: int) -> Consequences:
        """With no inspection, and at its full price."""
        chance, working = self._condition.observe()
        return (self._found_failed() + self._after(job, working).times(chance)).after_paying(self._price(job))

    def _found_failed(self) -> Consequences:
        """Any visit mends a hidden failure, which was paid for when it happened."""
        return self._as_new.times(1 - self._condition.working)

    def _after(self, job: int, condition: Condition) -> Consequences:
        if job == NO_WORK:
            return self._left_alone(condition)
        effect = self._process.jobs[job].effect
        return self._as_new if effect == Renewal() else self._left_alone(condition.apply(effect))

    def _price(self, job: int) -> float:
        return self._process.price(self._process.jobs[job])

    def _left_alone(self, condition: Condition) -> Consequences:
        """A failure within the horizon is taken to come at its middle."""
        later = condition.advance(self._horizon)
        failures = condition.working - later.working
        share_of_time_failed = 1 - condition.working + failures / 2
        nothing = np.zeros(len(failures))
        return Consequences(
            failures=failures,
            life_used=(later.chances[:, : self._life_used.shape[1]] * self._life_used).sum(axis=1),
            time_failed=self._horizon * share_of_time_failed if self._process.mode.is_hidden else nothing,
            spending=nothing,
        )


def _life_used_by_state(condition: Condition, mission: float) -> Floats:
    """By asset and working state: none in the first, and in each later one that of a typical life at its middle."""
    mixture = condition.mixture
    stays = mixture.mean(condition.wear.typical_stays(never=mission)[mixture.nodes])
    shares: Floats = (stays.cumsum(axis=1) - stays / 2) / stays.sum(axis=1, keepdims=True)
    shares[:, 0] = 0.0
    return shares
