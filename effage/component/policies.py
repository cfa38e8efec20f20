"""Action policies to compare: what is done in each state, and after how many repairs the unit is replaced."""

from collections.abc import Iterator, Mapping
from itertools import islice

from effage.base.problems import require_known
from effage.base.units import capitalised, format_count, join_words
from effage.base.validation import validate
from effage.component.model import Component

REPLACE_AFTER = "replace_after"
MOST_POLICIES = 40
_REPAIR_LIMITS = (1, 2, 3, 5, 8)

Changes = Mapping[str, str | int | None]
"""An action for some states, by name, and perhaps a number of repairs under `replace_after`."""


def with_policy(model: Component, changes: Changes) -> Component:
    names = model.state_names()
    for key in changes:
        require_known("state", key, [*names, REPLACE_AFTER])
    states = [{**dict(state), "action": changes.get(state.name, state.action)} for state in model.states]
    policy = {**dict(model.policy), REPLACE_AFTER: changes.get(REPLACE_AFTER, model.policy.replace_after)}
    return validate(Component, {**dict(model), "states": states, "policy": policy})


def policy_of(model: Component) -> dict[str, str | int | None]:
    repairs = any(state.action == "repair" for state in model.states)
    return {
        **{state.name: state.action for state in model.states},
        REPLACE_AFTER: model.policy.replace_after if repairs else None,
    }


def describe_policy(model: Component) -> str:
    groups = {
        action: [state.name for state in model.states if state.action == action] for action in ("repair", "replace")
    }
    parts = [f"{action} in {join_words(names)}" for action, names in groups.items() if names]
    if groups["repair"] and (limit := model.policy.replace_after) is not None:
        parts.append(f"at most {format_count(limit, 'repair')}")
    return capitalised("; ".join(parts) or "no action")


def usual_policies(model: Component) -> list[Changes]:
    """The present actions with limits on repairs, then every way to do nothing, then repair, then replace."""
    return list(islice(_usual(model), MOST_POLICIES - 1))


def _usual(model: Component) -> Iterator[Changes]:
    if any(state.action == "repair" for state in model.states):
        yield from ({REPLACE_AFTER: limit} for limit in (None, *_REPAIR_LIMITS))
    names = [state.name for state in model.working_states()]
    for replace_from in reversed(range(1, len(names) + 1)):
        for repair_from in reversed(range(replace_from + 1)):
            if all(state.outcomes for state in model.states[repair_from:replace_from]):
                actions = ["none"] * repair_from + ["repair"] * (replace_from - repair_from) + ["replace"] * len(names)
                yield {**dict(zip(names, actions, strict=False)), REPLACE_AFTER: None}
