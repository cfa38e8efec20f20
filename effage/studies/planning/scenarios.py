"""The processes that a plan averages over: each expert's, at a few draws from what was learnt."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.component.process import Process
from effage.project import experts
from effage.project.learning import fits_of
from effage.records.model import Fit
from effage.studies.context import StudyContext

DRAWS = 10
_ORDERS_TRIED = 200


class Scenario(NamedTuple):
    """One expert's model."""

    as_told: Process
    draws: Sequence[Process]
    """Equally likely ones. Where nothing was learnt, only the process as told."""
    weight: float


def scenarios_of(context: StudyContext) -> list[Scenario]:
    """Their prices are those of the objective, and are not discounted."""
    project = context.project
    is_cost = context.component.objective() == "cost"
    scenarios = []
    by_expert = zip(context.processes_as_told(), fits_of(project, context.name), experts.weights(project), strict=True)
    for process, fit, weight in by_expert:
        if weight:
            as_told = process._replace(discount_rate=0.0) if is_cost else process.priced_in_downtime()
            draws = [as_told.with_multipliers(fit.multipliers, logs) for logs in few_draws(fit).tolist()]
            scenarios.append(Scenario(as_told, draws, weight))
    return scenarios


def weights_of(scenarios: Sequence[Scenario]) -> list[float]:
    """Of each draw of each scenario."""
    return [one.weight / len(one.draws) for one in scenarios for _ in one.draws]


def few_draws(fit: Fit) -> Floats:
    """A Latin hypercube over the posterior, with its correlations. So few random draws would miss its spread."""
    if len(fit.draws) < 2 * DRAWS or not fit.multipliers:
        return np.array([fit.estimate])
    draws = np.array(fit.draws)
    centre = draws.mean(axis=0)
    spread = np.maximum(draws.std(axis=0), 1e-12)
    standard = (draws - centre) / spread
    strata = np.array([part.mean(axis=0) for part in np.array_split(np.sort(standard, axis=0), DRAWS)])
    strata /= np.maximum(strata.std(axis=0), 1e-12)
    correlations = np.cov(standard, rowvar=False, ddof=0)

    def misfit(few: Floats) -> float:
        return float(np.sum((np.cov(few, rowvar=False, ddof=0) - correlations) ** 2))

    random = np.random.default_rng(0)
    picks = (standard[random.choice(len(draws), DRAWS, replace=False)] for _ in range(_ORDERS_TRIED))
    in_their_order = (np.take_along_axis(strata, pick.argsort(axis=0).argsort(axis=0), axis=0) for pick in picks)
    return np.asarray(centre + spread * min(in_their_order, key=misfit))
