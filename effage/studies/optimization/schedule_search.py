"""Searching for the best schedule among round times: scipy's differential evolution, and then single steps."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Literal, TypeVar, get_args

import numpy as np

from effage.base.arrays import Floats
from effage.base.round_times import round_times
from effage.base.units import TimeUnit
from effage.component.model import Action, Component
from effage.component.schedule import Schedule, schedule_of

Part = Literal["first_inspection", "next_inspections", "actions", "replace_at_age"]
"""What can be searched besides the interval."""
Score = Callable[[Sequence[Schedule]], Floats]
"""Lower is better. All schedules meet the same histories, at every call."""

T = TypeVar("T")

GENERATIONS = 14
_POPULATION = 36
_MOST_STEPS = 10
_MOST_NEIGHBOURS = 40
_RIVALS = 2
_RIVAL_WITHIN = 0.1
"""So many other choices of actions get their own times, if their score is this near to the best."""


class ScheduleSpace:
    """The schedules that differ from a model's own in the interval and the `searched` parts."""

    def __init__(
        self, model: Component, unit: TimeUnit, searched: Collection[Part], repairable: Sequence[bool]
    ) -> None:
        self._model = model
        self._searched = searched
        self._repairable = repairable
        self._working = len(model.working_states())
        mission = model.study.mission_time
        shortest = min(schedule_of(model, model.study.interval_values()[0]).shortest_wait() / 2, mission / 20)
        self.times = [*round_times(max(shortest, mission / 20_000), mission * (1 - 1e-9), unit), math.inf]

    def bounds(self) -> list[tuple[int, int]]:
        """Of the genes: four times, and the states from which the unit is repaired and replaced."""
        last = len(self.times) - 1
        return [(0, last), (0, last - 1), (0, last - 1), (0, last), (0, self._working), (1, self._working)]

    def decode(self, genes: Sequence[float]) -> Schedule:
        """The next inspections go evenly from the interval, in the first state, to that of the worst one kept."""
        interval, first, soonest, age, repair_from, replace_from = (round(float(gene)) for gene in genes)
        schedule = schedule_of(self._model, self.times[interval])
        if "actions" in self._searched:
            actions: list[Action] = [
                "replace" if at >= replace_from else "repair" if at >= repair_from and self._repairable[at] else "none"
                for at in range(self._working)
            ]
            schedule = schedule._replace(actions=(*actions, *schedule.actions[self._working :]))
        if "replace_at_age" in self._searched:
            schedule = schedule._replace(replace_at_age=self.times[age])
        if "first_inspection" in self._searched:
            schedule = schedule._replace(first_inspection=self.times[first])
        if "next_inspections" in self._searched:
            worst = max((at for at in range(self._working) if schedule.actions[at] != "replace"), default=0)
            steps = np.interp(range(len(schedule.actions)), [0, max(worst, 1)], [interval, soonest])
            schedule = schedule._replace(next_inspections=tuple(self.times[round(step)] for step in steps))
        return self._tidy(schedule)

    def encode(self, schedule: Schedule) -> list[int]:
        """Genes for a schedule near to this one."""
        kept = [wait for at, wait in enumerate(schedule.next_inspections) if schedule.actions[at] != "replace"]
        times = (schedule.interval, schedule.first_inspection, min(kept, default=math.inf), schedule.replace_at_age)
        starts = ((*schedule.actions, action).index(action) for action in ("repair", "replace"))
        genes = [*map(self._step_of, times), *starts]
        return [min(max(gene, low), high) for gene, (low, high) in zip(genes, self.bounds(), strict=True)]

    def other_times(self, schedule: Schedule) -> list[Schedule]:
        """Those that differ in one time by a step, or that do without one rule."""
        return self._distinct(schedule, self._other_times(schedule))

    def other_actions(self, schedule: Schedule) -> list[Schedule]:
        """Those that differ in one action."""
        others = (
            schedule._replace(actions=_put(schedule.actions, at, action))
            for at in reversed(range(self._working if "actions" in self._searched else 0))
            for action in get_args(Action)
            if action != "repair" or self._repairable[at]
        )
        return self._distinct(schedule, others)

    def _distinct(self, schedule: Schedule, others: Iterable[Schedule]) -> list[Schedule]:
        return [other for other in dict.fromkeys(map(self._tidy, others)) if other != schedule][:_MOST_NEIGHBOURS]

    def _other_times(self, schedule: Schedule) -> Iterator[Schedule]:
        yield from (self._at_interval(schedule, interval) for interval in self._near(schedule.interval))
        if "replace_at_age" in self._searched:
            for age in (*self._near(schedule.replace_at_age), math.inf):
                yield schedule._replace(replace_at_age=age)
        if "first_inspection" in self._searched:
            for wait in (*self._near(schedule.first_inspection), schedule.interval):
                yield schedule._replace(first_inspection=wait)
        for at in reversed(range(1, self._working if "next_inspections" in self._searched else 1)):
            for wait in (*self._near(schedule.next_inspections[at]), schedule.interval):
                yield schedule._replace(next_inspections=_put(schedule.next_inspections, at, wait))

    def _at_interval(self, schedule: Schedule, interval: float) -> Schedule:
        own = schedule_of(self._model, interval)
        first = schedule.first_inspection if "first_inspection" in self._searched else own.first_inspection
        waits = own.next_inspections
        if "next_inspections" in self._searched:
            waits = _put(schedule.next_inspections, 0, interval)
        return schedule._replace(interval=interval, first_inspection=first, next_inspections=waits)

    def _step_of(self, time: float) -> int:
        return int(np.argmin(abs(np.log(self.times[:-1]) - math.log(time)))) if time < math.inf else len(self.times) - 1

    def _near(self, time: float) -> list[float]:
        step = self._step_of(time)
        return self.times[max(step - 1, 0) : min(step + 2, len(self.times) - 1)]

    def _tidy(self, schedule: Schedule) -> Schedule:
        """Schedules that act alike become equal, so that none is simulated twice."""
        interval = schedule.interval
        if math.isinf(interval):
            return schedule_of(self._model, interval)._replace(replace_at_age=schedule.replace_at_age)
        waits = (
            interval if action == "replace" or at >= self._working or math.isinf(wait) else wait
            for at, (action, wait) in enumerate(zip(schedule.actions, schedule.next_inspections, strict=True))
        )
        first = interval if math.isinf(schedule.first_inspection) else schedule.first_inspection
        return schedule._replace(first_inspection=first, next_inspections=tuple(waits))


def _put(values: tuple[T, ...], index: int, value: T) -> tuple[T, ...]:
    return *values[:index], value, *values[index + 1 :]


def rules_in(schedule: Schedule) -> int:
    """How much a planner has to keep in mind besides the interval."""
    waits = (schedule.first_inspection, *schedule.next_inspections)
    return sum(wait != schedule.interval for wait in waits) + math.isfinite(schedule.replace_at_age)


def evolve(space: ScheduleSpace, score: Score, starts: Sequence[Schedule], seed: int) -> list[Schedule]:
    """The last generation, best first. The first holds the `starts`."""
    from scipy.optimize import differential_evolution  # slow to import

    rng = np.random.default_rng(seed)
    lows, highs = np.array(space.bounds()).T
    population = rng.integers(lows, highs + 1, (_POPULATION, len(lows)))
    population[: len(starts)] = [space.encode(schedule) for schedule in starts]
    found = differential_evolution(
        lambda genes: score([space.decode(one) for one in genes.T]),
        space.bounds(),
        init=population,
        integrality=np.ones(len(lows), bool),
        maxiter=GENERATIONS,
        tol=0,
        vectorized=True,
        updating="deferred",
        polish=False,
        seed=rng,
    )
    return list(dict.fromkeys(space.decode(found.population[at]) for at in np.argsort(found.population_energies)))


def polish(space: ScheduleSpace, score: Score, starts: Sequence[Schedule]) -> Schedule:
    """Tune the times of the best of the `starts`. Other actions call for other times, so try those too."""

    def best_of(schedules: Sequence[Schedule]) -> Schedule:
        return schedules[int(np.argmin(score(schedules)))]

    def tuned(schedule: Schedule) -> Schedule:
        for _ in range(_MOST_STEPS):
            if (better := best_of([schedule, *space.other_times(schedule)])) is schedule:
                break
            schedule = better
        return schedule

    best = tuned(best_of(starts))
    others = space.other_actions(best)
    least, *scores = score([best, *others])
    rivals = [others[at] for at in np.argsort(scores)[:_RIVALS] if scores[at] < least + _RIVAL_WITHIN]
    return best_of([best, *map(tuned, rivals)])
