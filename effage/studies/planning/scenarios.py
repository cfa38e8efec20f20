"""The models that a plan averages over, and the prices and waits that they share."""

import math
from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.component.model import Component
from effage.component.schedule import Schedule, schedule_of
from effage.factors.model import Factors, scope_of
from effage.laws.checks import extent
from effage.project import experts
from effage.records.engine.likelihood import Likelihood
from effage.records.histories import History
from effage.records.model import Fit, Multiplier
from effage.studies.context import StudyContext

DRAWS = 10


class Scenario(NamedTuple):
    """One expert's model as told, and what was learnt about it."""

    model: Component
    factors: Factors
    weight: float
    multipliers: Sequence[Multiplier]
    draws: Floats
    """Equally likely logarithms of the multipliers. Where nothing was learnt, one empty row."""


class Prices(NamedTuple):
    """Of each job with its downtime. Where unavailability is the objective, they are the downtimes themselves."""

    inspection: float
    repair: float
    replacement: float
    failure: float
    downtime: float
    failure_downtime: float
    """The part of `failure` that an asset's own cost of failure is added to."""


class Planning(NamedTuple):
    """All that a batch of assets needs, so that it can go to another machine."""

    context: StudyContext
    columns: Sequence[str]
    scenarios: Sequence[Scenario]
    prices: Prices
    schedule: Schedule
    horizon: float

    def likelihood(self, scenario: Scenario, histories: Sequence[History]) -> Likelihood:
        known = scenario.model, scenario.factors, self.context.project.parameters, self.context.place
        return Likelihood(*known, histories, self.columns, scenario.multipliers)

    def refinement(self) -> int:
        """Of the filter's cells. With many draws, their spread hides the cells' error."""
        return 2 if len(self.weights()) < 4 else 1

    def weights(self) -> list[float]:
        """Of each draw of each scenario."""
        return [one.weight / len(one.draws) for one in self.scenarios for _ in one.draws]


def _few_draws(fit: Fit) -> Floats:
    """A Latin hypercube over the posterior, with its correlations. So few random draws would miss its spread."""
    if len(fit.draws) < 2 * DRAWS or not fit.multipliers:
        return np.array([fit.estimate])
    draws = np.array(fit.draws)
    rng = np.random.default_rng(0)
    strata = np.array([part.mean(axis=0) for part in np.array_split(np.sort(draws, axis=0), DRAWS)])
    centre = draws.mean(axis=0)
    spread = np.maximum(draws.std(axis=0), 1e-12)
    strata = centre + (strata - centre) * spread / np.maximum(strata.std(axis=0), 1e-12)
    ranks = (draws[rng.choice(len(draws), DRAWS, replace=False)].argsort(axis=0).argsort(axis=0) for _ in range(200))
    wanted = np.cov((draws - centre) / spread, rowvar=False, ddof=0)
    return min(
        (np.take_along_axis(strata, order, 0) for order in ranks),
        key=lambda few: float(np.sum((np.cov((few - centre) / spread, rowvar=False, ddof=0) - wanted) ** 2)),
    )


def planning_of(context: StudyContext, columns: Sequence[str], interval: float | None, horizon: float) -> Planning:
    project = context.project
    model = context.component
    views = experts.views(project)
    learnt = project.learnt.get(context.name)
    scenarios = [
        Scenario(view.of_kind(Component, context.name), view.factors, weight, fit.multipliers, _few_draws(fit))
        for view, weight, fit in zip(
            views, experts.weights(project), learnt.fits if learnt else repeat(Fit()), strict=False
        )
        if weight
    ]
    scope = scope_of(context.parameters, project.factors)
    is_cost = model.objective() == "cost"
    costs = {job: (scope.constant(price) or 0.0) * is_cost for job, price in model.policy.costs}
    downtime = costs["downtime"] if is_cost else 1.0
    down = {
        job: downtime * reach.usual if (reach := extent(time, scope)) else 0.0 for job, time in model.policy.durations
    }
    prices = Prices(
        **{job: costs[job] + down[job] for job in down}, downtime=downtime, failure_downtime=down["failure"]
    )
    return Planning(context, columns, scenarios, prices, schedule_of(model, interval or math.inf), horizon)
