"""A component's rules as the questions and sentences of an interview."""

import re
from collections.abc import Mapping

from effage.base.units import (
    capitalised,
    format_number,
    join_words,
)
from effage.component.model import REPAIRS, Component, State
from effage.factors.model import Factor, Factors
from effage.fuzzy.rules import Premise, format_conditions


def subject(model: Component) -> str:
    return model.subject.strip() or "component"


def units_named(model: Component) -> str:
    """The subject in the plural, for counting."""
    noun = model.subject.strip()
    if not noun or model.plural:
        return noun or "units"
    if re.search(r"[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return f"{noun}es" if noun.endswith(("s", "x", "ch", "sh")) else f"{noun}s"


def input_name(name: str) -> str:
    return "number of repairs" if name == REPAIRS else name


def when(conditions: Premise, rest: str) -> str:
    """`rest` as a sentence, after the conditions if there are any."""
    said = format_conditions(conditions, lambda name: f"the {input_name(name)}")
    return f"When {said}, {rest}" if said else capitalised(rest)


def _from_state_to_next(model: Component, index: int) -> str:
    return f"to go from {model.states[index].name} to {model.states[index + 1].name}"


def ageing_question(model: Component, index: int, conditions: Premise) -> str:
    verb = "do" if model.plural else "does"
    return when(conditions, f"how long {verb} the {subject(model)} take {_from_state_to_next(model, index)}?")


def ageing_sentence(model: Component, index: int, conditions: Premise, word: str) -> str:
    return when(conditions, f"the time for the {subject(model)} {_from_state_to_next(model, index)} is {word}.")


def outcome_label(model: Component, state: State, to: str | None) -> str:
    if to is None:
        return "No change"
    return f"Worse: {to}" if to in _worse_than(model, state) else f"Back to start of {to}"


def _worse_than(model: Component, state: State) -> list[str]:
    names = model.state_names()
    return names[names.index(state.name) + 1 :]


def _effect(model: Component, state: State, to: str | None) -> str:
    if to is None:
        effect = f"leaves the {subject(model)} unchanged"
    elif to in _worse_than(model, state):
        effect = f"damages the {subject(model)}, to the start of {to}"
    else:
        effect = f"takes the {subject(model)} back to the start of {to}"
    return f"a repair in {state.name} {effect}"


def outcome_question(model: Component, state: State, to: str | None, conditions: Premise) -> str:
    return when(conditions, f"how likely is it that {_effect(model, state, to)}?")


def outcome_sentence(model: Component, state: State, to: str | None, conditions: Premise, word: str) -> str:
    return when(conditions, f"the likelihood that {_effect(model, state, to)} is {word}.")


def format_factor(factor: Factor, value: float) -> str:
    return factor.scale.format(value) if factor.levels else f"{format_number(value)} {factor.unit}".strip()


def describe_values(factors: Factors, values: Mapping[str, float]) -> str:
    """Such as `load at 40 kA and site Coastal`."""
    said = (
        f"{name} {'' if factors[name].levels else 'at '}{format_factor(factors[name], x)}" for name, x in values.items()
    )
    return join_words(list(said))


def scatter_question(model: Component, index: int) -> str:
    state = model.states[index].name
    return f"Of ten like {units_named(model)} in the same place, when has the first left {state}, and when the ninth?"
