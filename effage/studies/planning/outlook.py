"""Each asset's condition today, and what a visit is worth. It asks the same filter as learning does."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.records.engine.likelihood import Likelihood
from effage.records.histories import History, Observation
from effage.records.observations_kernel import Observed
from effage.studies.planning.scenarios import Planning, Scenario

LIFE_CHANCES = (0.1, 0.5, 0.9)
_PROBES = 16
_CELLS_BETWEEN_PROBES = 2


class Present(NamedTuple):
    """By asset: what its records say outright of the unit that is in place."""

    ages: Floats
    repairs: Integers
    unvisited: Floats
    """The time since it was last inspected, or was new."""
    due: Floats
    """The time until its next visit, which is negative if that is overdue."""
    jobs: list[str]
    """What is due then. Work that a finding called for, and that is not recorded, has been due since that day."""
    findings: list[int]
    """The state that was last reported of it, or -1."""


class Outlook(NamedTuple):
    """By asset, at one draw of one scenario."""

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
    schedule = planning.schedule
    rows = []
    jobs = []
    findings = []
    for history in histories:
        age = 0.0
        repairs = 0
        visited = 0.0
        wait = schedule.first_inspection
        job = "none"
        for one in history.observations:
            age = one.age
            repairs = repairs + (one.kind == Observed.REPAIRED)
            if one.kind >= Observed.REPLACED:
                age = 0.0
                repairs = 0
                visited = 0.0
                wait = schedule.first_inspection
                job = "none"
            elif one.kind in (Observed.INSPECTED, Observed.REPAIRED):
                visited = one.age
                wait = schedule.next_inspections[one.state] if one.state >= 0 else schedule.interval
                job = schedule.actions[one.state] if one.state >= 0 and one.kind == Observed.INSPECTED else "none"
        limit = planning.context.component.policy.replace_after
        due = visited + (wait if job == "none" else 0)
        if schedule.replace_at_age < max(due, age) or (job == "repair" and limit is not None and repairs >= limit):
            job = "replace"
        since_new = takewhile(lambda one: one.kind < Observed.REPLACED, reversed(history.observations))
        findings.append(next((one.state for one in since_new if one.state >= 0), -1))
        jobs.append("inspect" if job == "none" else job)
        rows.append((age, repairs, age - visited, min(due, schedule.replace_at_age) - age))
    ages, repairs_so_far, unvisited, due = np.array(rows).T
    return Present(ages, repairs_so_far.astype(int), unvisited, due, jobs, findings)


def _typical_stays(planning: Planning, scenario: Scenario, histories: Sequence[History]) -> Floats:
    """By asset and working state: about how long a unit stays."""
    kinds = {x.values: x._replace(observations=(Observation(0, 0),)) for x in histories}
    likelihood = planning.likelihood(scenario, list(kinds.values()))
    times, rates, _, _ = likelihood.values(scenario.draws.mean(axis=0))
    speeds = np.column_stack([1 / times, np.zeros(len(times))]) + rates
    stays = 1 / np.where(speeds > 0, speeds, 1 / planning.context.mission)[:, np.isfinite(rates)]
    own = dict(zip(kinds, (chances @ stays[nodes] for nodes, chances in likelihood.nodes.of_asset), strict=True))
    return np.array([own[history.values] for history in histories])


def life_times(planning: Planning, histories: Sequence[History]) -> Floats:
    """From now on: the times at which survival is asked for, to find the remaining life."""
    stays = _typical_stays(planning, planning.scenarios[0], histories)
    longest = 3 * float(stays.sum(axis=1).max())
    return np.geomspace(float(stays[:, -1].min()) / 30, longest, _PROBES * planning.refinement())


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


class _Questions:
    """What the filter says of a batch of assets from today on, by draw and asset."""

    def __init__(self, planning: Planning, scenario: Scenario, histories: Sequence[History], ages: Floats) -> None:
        self._planning = planning
        self._scenario = scenario
        self._histories = histories
        self._ages = ages.tolist()

    def after(self, today: Observation | None, later: Sequence[float], refinement: int) -> tuple[Likelihood, Floats]:
        """After one more observation today, or for None of a new unit.

        By draw and asset; then the probabilities or the stays; then today and each later time; then the state.
        """
        self._planning.context.control.raise_if_cancelled()
        distinct: dict[tuple[tuple[Observation, ...], Any], int] = {}
        owners = []
        for history, age in zip(self._histories, self._ages, strict=True):
            start = (*history.observations, Observation(age, *today[1:])) if today else (Observation(0.0, 0),)
            owners.append(distinct.setdefault((start, history.values), len(distinct)))
        probed = [
            History((*start, *[Observation(start[-1].age + time, 0) for time in later]), values, 1, 0, ())
            for start, values in distinct
        ]
        likelihood = self._planning.likelihood(self._scenario, probed)
        traces = []
        rows = np.append(likelihood.starts[1:], len(likelihood.observations))[:, None] + np.arange(-len(later) - 1, 0)
        for logs in self._scenario.draws:
            likelihood.fit_cells_to(logs)
            if len(later) > 1:  # the times are far apart only where they are far ahead
                cells = likelihood.observations["cells"]
                cells[rows[:, 1:]] = np.minimum(cells[rows[:, 1:]], _CELLS_BETWEEN_PROBES)
            traces.append(np.stack([part[rows[owners]] for part in likelihood.traced(logs, refinement)], axis=1))
        return likelihood, np.array(traces)


def outlooks_of(
    planning: Planning, scenario: Scenario, histories: Sequence[History], present: Present, times: Floats
) -> list[Outlook]:
    """One for each of the scenario's draws."""
    model = scenario.model
    prices = planning.prices
    horizon = planning.horizon
    draws = scenario.draws
    ask = _Questions(planning, scenario, histories, present.ages).after
    refinement = planning.refinement()
    likelihood, trace = ask(Observation(0, Observed.NOTHING), [horizon], refinement**2)
    condition = trace[:, :, 0, 0]
    stays = trace[:, :, 1, 0]
    lasting = ask(Observation(0, Observed.NOTHING), times.tolist(), 1)[1][:, :, 0, 1:]
    survival = np.concatenate([trace[:, :, 0, 1:], lasting], axis=2).sum(axis=3)
    typical = _typical_stays(planning, scenario, histories)
    used_up = np.zeros(condition.shape[1:])
    used_up[:, 1 : typical.shape[1]] = ((typical.cumsum(axis=1) - typical / 2) / typical.sum(axis=1)[:, None])[:, 1:]

    def loss(then: Floats, working: Floats | float = 1.0) -> Floats:
        """The chance of failing within the horizon, and the worth of the life that is used up by then."""
        return np.array([working - then.sum(axis=2), prices.replacement * (then * used_up).sum(axis=2)])

    def loss_after(today: Observation | None) -> Floats:
        return loss(ask(today, [horizon], refinement)[1][:, :, 0, 1])

    reports = np.array([likelihood.values(logs)[2] for logs in draws])
    as_new = loss_after(None)
    unvisited = trace if refinement == 1 else ask(Observation(0, Observed.NOTHING), [horizon], refinement)[1]
    reported = condition @ reports
    chances = unvisited[:, :, 0, 0] @ reports
    gain = loss(unvisited[:, :, 0, 1], unvisited[:, :, 0, 0].sum(axis=2))  # what is lost after the visit comes off
    spending = np.full(as_new.shape[1:], prices.inspection)
    may_be_repaired = present.repairs < (np.inf if model.policy.replace_after is None else model.policy.replace_after)
    for index, state in enumerate(model.states):
        if not reported[..., index].any():
            continue
        if state.action == "none":
            after = loss_after(Observation(0, Observed.INSPECTED, index))
        else:
            is_repaired = may_be_repaired & (state.action == "repair")
            after = as_new
            if is_repaired.any():
                after = np.where(is_repaired, loss_after(Observation(0, Observed.REPAIRED, index)), as_new)
            spending += reported[..., index] * np.where(is_repaired, prices.repair, prices.replacement)
        gain -= chances[..., index] * after
    hidden = prices.downtime * horizon * (model.policy.failures == "hidden")
    already_failed = np.maximum(1 - condition.sum(axis=2), 0)
    other = gain[1] + hidden * (gain[0] / 2 + already_failed * (1 - as_new[0] / 2)) - spending
    return [Outlook(*own) for own in zip(condition, stays, survival, gain[0], other, spending, strict=True)]
