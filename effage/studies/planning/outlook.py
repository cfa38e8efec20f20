"""Each asset's condition today, and what a visit is worth. It asks the same filter as learning does."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.records.engine.likelihood import Likelihood
from effage.records.histories import History, Observation
from effage.records.observations_kernel import Observed
from effage.studies.planning.scenarios import Planning, Scenario

LIFE_CHANCES = (0.1, 0.5, 0.9)
_PROBES = 18
_NOTHING = np.zeros(0)


class Present(NamedTuple):
    """By asset: what its records say outright of the unit that is in place."""

    ages: Floats
    repairs: Integers
    unvisited: Floats
    """The time since it was last inspected, or was new."""
    due: Floats
    """The time until its next visit, which is negative if that is overdue."""


class Outlook(NamedTuple):
    """By asset, under one scenario."""

    condition: Floats
    """By state: the probability of working in it."""
    stays: Floats
    """By state: the mean time spent in it so far."""
    survival: Floats
    """To the horizon with no work, and then to each of the times of `life_times`."""
    failures_avoided: Floats
    """By a visit today, within the horizon."""
    other_gain: Floats
    """The life that the work buys and the hidden downtime that it ends, less the work and the visit."""
    spending: Floats
    """On the visit, and on the work that it is expected to lead to."""


def present_of(planning: Planning, histories: Sequence[History]) -> Present:
    schedule, rows = planning.schedule, []
    for history in histories:
        age, repairs, visited, wait = 0.0, 0, 0.0, schedule.first_inspection
        for one in history.observations:
            age, repairs = one.age, repairs + (one.kind == Observed.REPAIRED)
            if one.kind >= Observed.REPLACED:
                age, repairs, visited, wait = 0.0, 0, 0.0, schedule.first_inspection
            elif one.kind in (Observed.INSPECTED, Observed.REPAIRED):
                visited, wait = one.age, schedule.next_inspections[one.state] if one.state >= 0 else schedule.interval
        rows.append((age, repairs, age - visited, min(visited + wait, schedule.replace_at_age) - age))
    ages, repairs_so_far, unvisited, due = np.array(rows).T
    return Present(ages, repairs_so_far.astype(int), unvisited, due)


def _stays(likelihood: Likelihood) -> Floats:
    """By node and working state: about how long a unit stays."""
    times, rates, _, _ = likelihood.values(_NOTHING)
    speeds = np.column_stack([1 / times, np.zeros(len(times))]) + rates
    return np.asarray(1 / np.maximum(speeds[:, np.isfinite(rates)], 1e-300))


def life_times(planning: Planning, histories: Sequence[History]) -> Floats:
    """From now on: the times at which survival is asked for, to find the remaining life."""
    stays = _stays(
        planning.likelihood(planning.scenarios[0], [x._replace(observations=(Observation(0, 0),)) for x in histories])
    )
    longest = 3 * min(float(stays.sum(axis=1).max()), planning.context.mission)
    return np.geomspace(min(float(stays[:, -1].min()), longest) / 30, longest, _PROBES)


def remaining_life(times: Floats, survival: Floats) -> Floats:
    """By asset and chance; NaN where so many never fail. Between two times the cumulative hazard is a power."""
    hazards = np.log(np.clip(-np.log(np.clip(np.minimum.accumulate(survival, axis=1), 1e-300, 1)), 1e-12, None))
    found = []
    for goal in np.log(-np.log1p(-np.array(LIFE_CHANCES))):
        after = np.clip((hazards < goal).sum(axis=1), 1, len(times) - 1)
        low, high = (np.take_along_axis(hazards, at[:, None], 1)[:, 0] for at in (after - 1, after))
        share = np.clip((goal - low) / np.maximum(high - low, 1e-9), -50, 1)
        found.append(np.where(high >= goal, times[after - 1] * (times[after] / times[after - 1]) ** share, np.nan))
    return np.column_stack(found)


def outlook_of(
    planning: Planning, scenario: Scenario, histories: Sequence[History], present: Present, times: Floats
) -> Outlook:
    model, prices, horizon, count = scenario.model, planning.prices, planning.horizon, len(histories)
    refinement = 2 if len(planning.scenarios) < 4 else 1

    def asked(today: Observation | None, later: Sequence[float], fineness: int) -> tuple[Likelihood, Floats, Floats]:
        """After one more observation today, or for None of a new unit: the trace by asset, time and state."""
        probed = []
        for history, age in zip(histories, present.ages.tolist(), strict=True):
            start = (*history.observations, today._replace(age=age)) if today else (Observation(age := 0.0, 0),)
            probed.append(history._replace(observations=(*start, *(Observation(age + time, 0) for time in later))))
        likelihood = planning.likelihood(scenario, probed)
        ends = np.append(likelihood.starts[1:], len(likelihood.observations))
        rows = ends[:, None] + np.arange(-len(later) - 1, 0)
        chances, stays = likelihood.traced(_NOTHING, fineness)
        return likelihood, chances[rows], stays[rows]

    likelihood, chances, stays = asked(Observation(0, Observed.NOTHING), [horizon], 2 * refinement)
    condition, lasting = chances[:, 0], asked(Observation(0, Observed.NOTHING), times.tolist(), 1)[1][:, 1:].sum(axis=2)
    typical = np.minimum(np.median(_stays(likelihood), axis=0), planning.context.mission)
    used_up = np.zeros(len(model.states))
    used_up[1 : len(typical)] = (np.cumsum(typical) - typical / 2)[1:] / typical.sum()
    hidden = prices.downtime * horizon * (model.policy.failures == "hidden")

    def loss(today: Observation | None) -> Floats:
        """By asset: the chance of failing within the horizon, and the worth of the life that is used up by then."""
        then = asked(today, [horizon], refinement)[1][:, 1]
        return np.array([1 - then.sum(axis=1), prices.replacement * then @ used_up])

    reported, gain, spending = (
        condition @ likelihood.values(_NOTHING)[2],
        np.zeros((2, count)),
        np.full(count, prices.inspection),
    )
    as_new = loss(None)
    for index, state in enumerate(model.working_states()):
        if state.action != "none" and reported[:, index].any():
            limit = np.inf if model.policy.replace_after is None else model.policy.replace_after
            is_repaired = (present.repairs < limit) & (state.action == "repair")
            after = (
                np.where(is_repaired, loss(Observation(0, Observed.REPAIRED, index)), as_new)
                if is_repaired.any()
                else as_new
            )
            gain += reported[:, index] * (loss(Observation(0, Observed.INSPECTED, index)) - after)
            spending += reported[:, index] * np.where(is_repaired, prices.repair, prices.replacement)
    already_failed = np.maximum(1 - condition.sum(axis=1), 0)
    other = gain[1] + hidden * (gain[0] / 2 + already_failed * (1 - as_new[0] / 2)) - spending
    survival = np.column_stack([chances[:, 1].sum(axis=1), lasting])
    return Outlook(condition, stays[:, 0], survival, gain[0], other, spending)
