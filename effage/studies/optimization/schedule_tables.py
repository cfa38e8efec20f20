"""A schedule that was found, as the rows of two tables, and back."""

import math
from collections.abc import Iterator, Mapping, Sequence

from effage.base.results import Row, Tables
from effage.base.spec import changed
from effage.component.model import Component
from effage.component.schedule import Schedule, schedule_of, with_schedule

_INTERVAL = "Interval"
_FIRST = "First inspection"
_NEXT = "Next inspection"
_AGE = "Replacement age"


def schedule_tables(model: Component, found: Schedule, present: Schedule) -> Tables:
    """A time of None is never."""

    def row(setting: str, state: str, time: float, before: float) -> Row:
        when, present_when = (x if math.isfinite(x) else None for x in (time, before))
        return {"setting": setting, "state": state, "when": when, "at_present": present_when}

    def rows() -> Iterator[Row]:
        yield row(_INTERVAL, "", found.interval, present.interval)
        if model.policy.clock == "operating" and math.isfinite(found.interval):
            yield row(_FIRST, "", found.first_inspection, present.first_inspection)
            for at, state in enumerate(model.working_states()):
                if found.actions[at] != "replace":
                    yield row(_NEXT, state.name, found.next_inspections[at], present.next_inspections[at])
        yield row(_AGE, "", found.replace_at_age, present.replace_at_age)

    actions = [
        {"state": state.name, "action": action, "present_action": state.action}
        for state, action in zip(model.working_states(), found.actions, strict=False)
    ]
    return {"settings": list(rows()), "actions": actions}


def with_tabled_schedule(model: Component, tables: Mapping[str, Sequence[Row]]) -> Component:
    """If the schedule is never to inspect, only its replacement age is taken."""
    times = {(row["setting"], row["state"]): row["when"] or math.inf for row in tables["settings"]}
    interval = times[_INTERVAL, ""]
    age = times[_AGE, ""]
    if math.isinf(interval):
        return changed(model, policy=changed(model.policy, replace_at_age=age if math.isfinite(age) else None))
    actions = {row["state"]: row["action"] for row in tables["actions"]}
    schedule = schedule_of(model, interval)._replace(
        first_inspection=times.get((_FIRST, ""), interval),
        next_inspections=tuple(times.get((_NEXT, name), interval) for name in model.state_names()),
        actions=tuple(actions.get(state.name, state.action) for state in model.states),
        replace_at_age=age,
    )
    return with_schedule(model, schedule)


def interval_in(tables: Mapping[str, Sequence[Row]]) -> float | None:
    interval: float | None = next(row["when"] for row in tables["settings"] if row["setting"] == _INTERVAL)
    return interval
