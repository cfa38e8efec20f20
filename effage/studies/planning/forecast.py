"""The years ahead: every asset is simulated from its present condition, under the policy and with nothing done.

Work takes no time here, and a visit that is overdue is made at a random moment of the first year.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.expressions.formula import Scope
from effage.laws.scatter import Scatter
from effage.laws.survival import distribution
from effage.records.histories import History, Observation
from effage.records.observations_kernel import Observed
from effage.studies.planning.outlook import Outlook, Present
from effage.studies.planning.scenarios import Planning, Scenario

MEASURES = ("failures", "inspections", "repairs", "replacements", "spending")
_FAILURES, _INSPECTIONS, _REPAIRS, _REPLACEMENTS, _SPENDING = range(len(MEASURES))
_DOWN = -1
"""In place of a state: it has failed, and nobody has noticed."""
_MOST_REPAIRS = 12
"""After so many, repairs are taken to have the same outcomes."""
_MOST_EVENTS = 20_000


@lru_cache(1024)
def _scatter_law(scatter: Scatter) -> Any:
    """scipy takes milliseconds to make one, and every batch needs the same."""
    return distribution(scatter.law(), Scope({}))


class Forecast:
    """Its arrays go by unit: each asset stands in them `copies` times."""

    def __init__(
        self, planning: Planning, scenario: Scenario, histories: Sequence[History], copies: int, seed: Sequence[int]
    ) -> None:
        self._planning = planning
        self._model = scenario.model
        self._copies = copies
        self._rng = np.random.default_rng([abs(x) for x in seed])
        repaired = (Observation(0, Observed.REPAIRED),) * _MOST_REPAIRS
        kinds = {x.values: x for x in histories}
        self._likelihood = planning.likelihood(scenario, [x._replace(observations=repaired) for x in kinds.values()])
        self._outcomes = self._likelihood.nodes.outcomes
        nodes = dict(zip(kinds, self._likelihood.nodes.of_asset, strict=True))
        own = (nodes[history.values] for history in histories)
        self._nodes = np.concatenate(
            [self._rng.choice(x, copies, p=p) if len(x) > 1 else x.repeat(copies) for x, p in own]
        )

    def take_draw(self, logs: Floats) -> None:
        self._times, self._rates, self._reports, cvs = self._likelihood.values(logs)
        self._laws = [
            _scatter_law(Scatter(family=state.scatter.family, cv=cv)) if state.scatter and cv else None
            for state, cv in zip(self._model.states, cvs.tolist(), strict=False)
        ]

    def _pick(self, chances: Floats) -> Integers:
        picked = (chances.cumsum(axis=1) < self._rng.random(len(chances))[:, None]).sum(axis=1)
        return np.asarray(picked)

    def _enter(self, units: Integers, states: Integers, stayed: Floats | None = None) -> None:
        """Draw when each leaves its state, given how long it has `stayed` there."""
        self._state[units] = states
        self._leaves[units] = np.inf
        for state, law in enumerate(self._laws):
            own = states == state
            mean = self._times[self._nodes[units[own]], state]
            so_far = 0.0 if stayed is None else stayed[own]
            if law is None:
                whole = mean
            elif stayed is None:
                whole = mean * law.rvs(len(mean), random_state=self._rng)
            else:
                whole = mean * law.isf(np.maximum(law.sf(so_far / mean), 1e-12) * (1 - self._rng.random(len(mean))))
            self._leaves[units[own]] = self._now[units[own]] + np.maximum(whole - so_far, 0)

    def _renew(self, units: Integers) -> None:
        self._enter(units, np.zeros(len(units), int))
        self._repairs[units] = 0
        self._visit[units] = self._now[units] + self._schedule.first_inspection
        self._expiry[units] = self._now[units] + self._schedule.replace_at_age

    def _count(self, measure: int, units: Integers, price: Floats | float) -> None:
        period = (self._now[units] / self._year).astype(int)
        self._tally[units, measure, period] += 1
        self._tally[units, _SPENDING, period] += price

    def _inspect(self, units: Integers) -> None:
        prices = self._planning.prices
        last = len(self._model.states)
        self._count(_INSPECTIONS, units, prices.inspection)
        is_down = self._state[units] == _DOWN
        self._renew(units[is_down])
        units = units[~is_down]
        reported = np.minimum(self._pick(self._reports[self._state[units]]), last - 1)
        self._visit[units] = self._now[units] + np.array(self._schedule.next_inspections)[reported]
        actions = np.array(self._schedule.actions)[reported]
        limit = self._model.policy.replace_after
        is_repaired = (actions == "repair") & (self._repairs[units] < (np.inf if limit is None else limit))
        self._count(_REPLACEMENTS, replaced := units[(actions != "none") & ~is_repaired], prices.replacement)
        self._renew(replaced)
        self._count(_REPAIRS, units := units[is_repaired], prices.repair)
        landed = self._pick(
            self._outcomes[self._nodes[units], self._state[units], np.minimum(self._repairs[units], _MOST_REPAIRS - 1)]
        )
        self._repairs[units] += 1
        self._enter(units[landed < last], landed[landed < last])

    def _fail(self, units: Integers) -> None:
        self._count(_FAILURES, units, self._failure_costs[units])
        if self._model.policy.failures == "hidden":
            self._state[units] = _DOWN
            self._leaves[units] = np.inf
        else:
            self._renew(units)

    def run(
        self, present: Present, outlook: Outlook, failure_costs: Floats, year: float, years: int, *, acts: bool
    ) -> Floats:
        """The mean and the variance of the whole batch's totals, by measure and year."""
        copies = self._copies
        schedule = self._planning.schedule
        self._schedule = schedule if acts else schedule._replace(first_inspection=np.inf, replace_at_age=np.inf)
        everyone = np.arange(len(self._nodes))
        self._year = year
        self._now = np.zeros(len(everyone))
        self._leaves = np.zeros(len(everyone))
        self._state = np.zeros(len(everyone), int)
        self._tally = np.zeros((len(everyone), len(MEASURES), years), np.float32)
        self._failure_costs = failure_costs.repeat(copies)
        self._repairs = present.repairs.repeat(copies)
        late = self._rng.random(len(everyone)) * min(year, schedule.interval)
        due = present.due.repeat(copies)
        left = (self._schedule.replace_at_age - present.ages).repeat(copies)
        self._visit = (
            np.where(due > 0, due, late) if acts and np.isfinite(schedule.interval) else np.full(len(due), np.inf)
        )
        self._expiry = np.where(left > 0, left, late)
        states = self._pick(outlook.condition.repeat(copies, axis=0))
        stayed = outlook.stays[everyone // copies, np.minimum(states, len(self._rates) - 1)]
        self._enter(everyone, np.where(states < len(self._rates), states, _DOWN), stayed)
        rates = np.append(np.nan_to_num(self._rates, nan=1e300), 0)
        units = everyone
        for _ in range(_MOST_EVENTS):
            self._planning.context.control.raise_if_cancelled()
            with np.errstate(divide="ignore"):
                fails = self._now[units] + self._rng.exponential(size=len(units)) / rates[self._state[units]]
            when = np.array([fails, self._leaves[units], self._expiry[units], self._visit[units]])
            self._now[units] = when.min(axis=0)
            event = when.argmin(axis=0)
            is_within = self._now[units] < year * years * (1 - 1e-9)
            units = units[is_within]
            event = event[is_within]
            if not len(units):
                break
            self._fail(units[event == 0])
            self._enter(crossing := units[event == 1], self._state[crossing] + 1)
            self._count(_REPLACEMENTS, expired := units[event == 2], self._planning.prices.replacement)
            self._renew(expired)
            self._inspect(units[event == 3])
        by_asset = self._tally.reshape(-1, copies, len(MEASURES), years)
        return np.array(
            [by_asset.mean(axis=1, dtype=float).sum(axis=0), by_asset.var(axis=1, ddof=1, dtype=float).sum(axis=0)]
        )
