"""A policy's times and age limits as the rows of a table, and back."""

from collections.abc import Sequence
from typing import Any

from effage.base.results import Row
from effage.base.spec import changed
from effage.system.model import LIMITED, Limits, System, SystemPolicy

FOUND = "Best found"
PRESENT = "As it is now"
PLAIN = "One plain interval"
TO_FAILURE = "Run to failure"
_WORDS = {"overhaul": "Overhaul limit", "opportunistic": "Opportunistic limit", "age_replacement": "Replacement age"}
_TIME = "Overhaul time"


def policy_rows(model: System, policy: SystemPolicy) -> list[Row]:
    """A value of None is never."""
    times: list[float | None] = ([*policy.overhaul_times()] or [None]) if policy.overhaul else []
    rows: list[Row] = [{"setting": _TIME, "part": "", "when": time} for time in times]
    for key in LIMITED:
        if getattr(policy, key):
            limits = policy.limits(key)
            rows += [{"setting": _WORDS[key], "part": name, "when": limits.get(name)} for name in model.parts]
    return rows


def policy_from(policy: SystemPolicy, rows: Sequence[Row]) -> SystemPolicy:
    new: dict[str, Any] = {}
    for key, words in _WORDS.items():
        if own := [row for row in rows if row["setting"] == words]:
            limits = {row["part"]: row["when"] for row in own if row["when"] is not None}
            new[key] = changed(getattr(policy, key) or Limits(), age_limits=limits)
    if "overhaul" in new:
        times = tuple(row["when"] for row in rows if row["setting"] == _TIME and row["when"] is not None)
        new["overhaul"] = changed(new["overhaul"], at=times)
    return changed(policy, **new)
