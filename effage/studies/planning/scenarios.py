"""The models that a plan averages over, and the prices and waits that they share."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from effage.component.model import Component
from effage.component.schedule import Schedule, schedule_of
from effage.factors.model import Factors, scope_of
from effage.laws.checks import extent
from effage.project import experts
from effage.project.learning import learnt_models
from effage.records.engine.likelihood import Likelihood
from effage.records.histories import History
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


def planning_of(context: StudyContext, columns: Sequence[str], interval: float | None, horizon: float) -> Planning:
    project, model = context.project, context.component
    learnt = project.learnt.get(context.name)
    count = len(learnt.fits[0].draws) if learnt and learnt.fits else 0
    draws = range(0, count, math.ceil(count / DRAWS)) if count else [None]
    scenarios = [
        Scenario(own, view.factors, weight / len(draws))
        for draw in draws
        for own, view, weight in zip(
            learnt_models(project, context.name, draw), experts.views(project), experts.weights(project), strict=True
        )
        if weight
    ]
    scope, is_cost = scope_of(context.parameters, project.factors), model.objective() == "cost"
    costs = {job: (scope.constant(price) or 0.0) * is_cost for job, price in model.policy.costs}
    downtime = costs["downtime"] if is_cost else 1.0
    down = {
        job: downtime * reach.usual if (reach := extent(time, scope)) else 0.0 for job, time in model.policy.durations
    }
    prices = Prices(
        **{job: costs[job] + down[job] for job in down}, downtime=downtime, failure_downtime=down["failure"]
    )
    return Planning(context, columns, scenarios, prices, schedule_of(model, interval or math.inf), horizon)
