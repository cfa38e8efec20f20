"""What else changes when a value is set: it stops being a starting value, and a sweep stops following its model."""

from typing import Any

from effage.base.problems import Place
from effage.base.spec import data_with, value_at


def with_mark_cleared(data: Any, place: Place) -> Any:
    """`data` is a project's, in which `place` has just been set."""
    match place:
        case ("factors", name, "value" | "range", *_):
            return _cleared(data, ("factors", name, "assumed"))
        case ("models", name, "states", index, "failure_rate", *_):
            return _cleared(data, ("models", name, "states", index, "assumed"))
        case ("models", name, "states", index, "scatter", "cv"):
            return _cleared(data, (*place[:-1], "assumed"))
        case ("models", name, "states", index, *_, "ageing" | "rules", _, "then"):
            return _cleared(data, (*place[:-1], "assumed"))
        case ("models", name, "study", "intervals", "from" | "to" | "step"):
            return _cleared(data, (*place[:-1], "automatic"))
        case ("models", name, "policy", "durations", *jobs) if marked := value_at(data, (*place[:3], "assumed")):
            return data_with(data, (*place[:3], "assumed"), [job for job in marked if jobs and job != jobs[0]])
    return data


def _cleared(data: Any, mark: Place) -> Any:
    return data_with(data, mark, False) if value_at(data, mark) else data
