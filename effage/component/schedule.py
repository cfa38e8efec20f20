"""A schedule: when a component is inspected and replaced, and what each finding leads to."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from effage.base.spec import changed
from effage.base.units import TimeUnit, format_time
from effage.component.model import Action, Component, ShareOfInterval, State


class Schedule(NamedTuple):
    """The tuples go by reported state. An infinite time is never. `engine/policy_kernel.py` says what it all means."""

    interval: float
    first_inspection: float
    next_inspections: tuple[float, ...]
    actions: tuple[Action, ...]
    replace_at_age: float
    replace_after: float
    """So many repairs."""
    is_calendar: bool

    def shortest_wait(self) -> float:
        """Of those that can repeat."""
        return min(self.interval, self.replace_at_age, *self.next_inspections)


def schedule_of(model: Component, interval: float) -> Schedule:
    """The model's own, at one interval. Never inspecting drops the first and the next inspections."""

    first = model.policy.first_inspection
    is_never = math.isinf(interval)

    return Schedule(
        interval=interval,
        first_inspection=interval if first is None or is_never else first,
        next_inspections=tuple(interval if is_never else state.wait_at(interval) for state in model.states),
        actions=tuple(state.action for state in model.states),
        replace_at_age=model.policy.replace_at_age or math.inf,
        replace_after=math.inf if model.policy.replace_after is None else model.policy.replace_after,
        is_calendar=model.policy.clock == "calendar",
    )


def with_schedule(model: Component, schedule: Schedule) -> Component:
    """The inverse of `schedule_of`. What equals the interval is left unsaid."""

    def unless_usual(wait: float) -> float | None:
        return None if wait == schedule.interval else wait

    def as_said(state: State, wait: float) -> float | ShareOfInterval | None:
        follows = isinstance(state.next_inspection, ShareOfInterval) and state.wait_at(schedule.interval) == wait
        return state.next_inspection if follows else unless_usual(wait)

    states = (
        changed(state, action=action, next_inspection=None if action == "replace" else as_said(state, wait))
        for state, action, wait in zip(model.states, schedule.actions, schedule.next_inspections, strict=True)
    )
    age = schedule.replace_at_age if math.isfinite(schedule.replace_at_age) else None
    policy = changed(model.policy, first_inspection=unless_usual(schedule.first_inspection), replace_at_age=age)
    return changed(model, states=tuple(states), policy=policy)


def describe_schedule(model: Component, unit: TimeUnit, *, inspected: bool = True) -> Iterator[str]:
    """All that a model's schedule says besides the interval, as clauses."""
    if inspected and (first := model.policy.first_inspection) is not None:
        yield f"a new unit is first inspected after {format_time(first, unit)}"
    for state in model.states if inspected else ():
        if (wait := state.next_inspection) is not None and state.action != "replace":
            when = wait if isinstance(wait, ShareOfInterval) else format_time(wait, unit)
            yield f"after finding {state.name}, the next inspection is in {when}"
    if (age := model.policy.replace_at_age) is not None:
        yield f"a unit is replaced at the age of {format_time(age, unit)}"
