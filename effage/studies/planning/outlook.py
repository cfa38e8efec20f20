"""Each asset's outlook: its condition, its risk, its remaining life, and the visit that it could get today."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.component.engine.measures_kernel import Activity
from effage.component.engine.remaining_life import course_of, life_quantiles, times_ahead
from effage.sampling.control import Control
from effage.studies.planning.settings import PlanSettings
from effage.studies.planning.today import Today
from effage.studies.planning.visit_worth import Consequences, Visit

_LIFE_SHARES = (0.1, 0.5, 0.9)
_NEGLIGIBLE = 1e-3
"""A chance of still working that cannot move those."""
_FINEST_FOR_LIFE = 2


class Outlook(NamedTuple):
    """A time that is infinite, or NaN, is never."""

    asset: int
    age: float
    chances: list[float]
    """By state: that of working in it."""
    failure_probability: float
    """Of having failed by the horizon, with no work."""
    shortest_life: float
    remaining_life: float
    longest_life: float
    unvisited: float
    last_finding: int
    """The state that was last reported of the unit in place, or -1."""
    next_job: Activity
    """The policy's."""
    due_in: float
    is_called_for: bool
    """Whether that job is work that a finding called for."""
    visit: Activity
    """The work that is owed, or else an inspection."""
    visit_worth: float
    spending: float
    """On the visit, and on the work that it is expected to lead to."""


def outlooks_of(settings: PlanSettings, today: Today, failure_prices: Floats, control: Control) -> Iterator[Outlook]:
    """One for each of today's histories, which the `failure_prices` also go by."""
    weights = settings.weights
    visits = np.where(today.due["due_in"] <= 0, today.due["job"], Activity.INSPECTION)
    waiting = []
    visiting = []
    for condition in today.conditions:
        control.raise_if_cancelled()
        choices = Visit(condition, settings.horizon, settings.study.mission_time)
        waiting.append(choices.waiting())
        visiting.append(choices.doing(visits, today.responses))
    unvisited = _mean(waiting, weights).of(today.distinct)
    visited = _mean(visiting, weights).of(today.distinct)
    worths = unvisited.cost(settings.process, failure_prices) - visited.cost(settings.process, failure_prices)
    chances = np.average([one.chances for one in today.conditions], axis=0, weights=weights)[today.distinct]
    failed_already = 1 - chances.sum(axis=1) if settings.process.mode.is_hidden else 0.0
    failure_probabilities = np.clip(failed_already + unvisited.failures, 0, 1)
    shortest, median, longest = _remaining_lives(today, weights)[today.distinct].T
    due = today.due[today.distinct]
    by_field = {
        "asset": [history.asset for history in today.histories],
        "age": due["age"].tolist(),
        "chances": np.clip(chances, 0, 1).tolist(),
        "failure_probability": failure_probabilities.tolist(),
        "shortest_life": shortest.tolist(),
        "remaining_life": median.tolist(),
        "longest_life": longest.tolist(),
        "unvisited": due["unvisited"].tolist(),
        "last_finding": due["last_finding"].tolist(),
        "next_job": list(map(Activity, due["job"].tolist())),
        "due_in": due["due_in"].tolist(),
        "is_called_for": due["is_called_for"].tolist(),
        "visit": list(map(Activity, visits[today.distinct].tolist())),
        "visit_worth": worths.tolist(),
        "spending": visited.spending.tolist(),
    }
    return map(Outlook, *(by_field[name] for name in Outlook._fields))


def _mean(by_account: list[Consequences], weights: list[float]) -> Consequences:
    return reduce(add, map(Consequences.times, by_account, weights))


def _remaining_lives(today: Today, weights: list[float]) -> Floats:
    """By distinct asset, and share that has failed by then."""
    conditions = [replace(one, refinement=min(one.refinement, _FINEST_FOR_LIFE)) for one in today.conditions]
    course = course_of(conditions, weights, times_ahead(conditions), _NEGLIGIBLE)
    return life_quantiles(conditions, weights, course, _LIFE_SHARES, _NEGLIGIBLE)
