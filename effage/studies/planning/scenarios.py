"""The models that a plan averages over, and the prices and waits that they share."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from effage.component.model import Component
from effage.component.schedule import Schedule, schedule_of
from effage.factors.model import Factors, scope_of
from effage.laws.checks import extent
from effage.project import experts
from effage.records.engine.likelihood import Likelihood
from effage.records.histories import History
from effage.records.model import Fit
from effage.records.multipliers import multiplied
from effage.studies.context import StudyContext

DRAWS = 10


class Scenario(NamedTuple):
    """One expert's model, at one draw from the posterior if something was learnt."""

    model: Component
    factors: Factors
    weight: float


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
        context = self.context
        return Likelihood(
            scenario.model, scenario.factors, context.project.parameters, context.place, histories, self.columns, []
        )


def _few_draws(fit: Fit) -> list[list[float]]:
    """A Latin hypercube over the posterior, with its correlations. So few random draws would miss its spread."""
    if len(fit.draws) < 2 * DRAWS or not fit.multipliers:
        return [list(fit.estimate)]
    draws, rng = np.array(fit.draws), np.random.default_rng(0)
    strata = np.array([part.mean(axis=0) for part in np.array_split(np.sort(draws, axis=0), DRAWS)])
    centre, spread = draws.mean(axis=0), np.maximum(draws.std(axis=0), 1e-12)
    strata = centre + (strata - centre) * spread / np.maximum(strata.std(axis=0), 1e-12)
    ranks = (draws[rng.choice(len(draws), DRAWS, replace=False)].argsort(axis=0).argsort(axis=0) for _ in range(200))
    wanted = np.cov((draws - centre) / spread, rowvar=False, ddof=0)
    best = min(
        (np.take_along_axis(strata, order, 0) for order in ranks),
        key=lambda few: float(np.sum((np.cov((few - centre) / spread, rowvar=False, ddof=0) - wanted) ** 2)),
    )
    return [list(logs) for logs in best.tolist()]


def planning_of(context: StudyContext, columns: Sequence[str], interval: float | None, horizon: float) -> Planning:
    project, model = context.project, context.component
    views, learnt = experts.views(project), project.learnt.get(context.name)
    scenarios = []
    for at, (view, weight) in enumerate(zip(views, experts.weights(project), strict=True)):
        models = [view.of_kind(Component, context.name)]
        if learnt:
            fit = learnt.fits[at]
            models = [multiplied(models[0], fit.multipliers, logs) for logs in _few_draws(fit)]
        scenarios.append([Scenario(own, view.factors, weight / len(models)) for own in models if weight])
    scope, is_cost = scope_of(context.parameters, project.factors), model.objective() == "cost"
    costs = {job: (scope.constant(price) or 0.0) * is_cost for job, price in model.policy.costs}
    downtime = costs["downtime"] if is_cost else 1.0
    down = {
        job: downtime * reach.usual if (reach := extent(time, scope)) else 0.0 for job, time in model.policy.durations
    }
    prices = Prices(
        **{job: costs[job] + down[job] for job in down}, downtime=downtime, failure_downtime=down["failure"]
    )
    by_draw = [one for own in zip_longest(*scenarios) for one in own if one]
    return Planning(context, columns, by_draw, prices, schedule_of(model, interval or math.inf), horizon)
