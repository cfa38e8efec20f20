"""A component's rules as the questions and sentences of an interview."""

from collections.abc import Mapping

from effage.base.results import Row
from effage.base.units import TimeUnit, format_number, format_time, join_words, round_time
from effage.component.model import REPAIRS, Component, State
from effage.factors.model import Factors
from effage.fuzzy.rules import Premise, format_conditions


def format_measure(column: str, value: float, digits: int = 3) -> str:
    return f"{format_number(100 * value, digits)}%" if column == "unavailability" else format_number(value, digits)


def format_interval(interval: float | None, unit: TimeUnit) -> str:
    return "never inspecting" if interval is None else format_time(interval, unit)


def consequence(influence: Row, objective: str, unit: TimeUnit) -> str:
    """What is at stake in one row of a sensitivity study."""
    if not influence["effect"]:
        return f"The choice stands, but the {objective} could move by {format_number(100 * influence['movement'], 2)}%."
    loss = f"keeping the choice adds {format_number(100 * influence['effect'], 2)}% to the {objective}"
    best = format_interval(influence["best_interval"], unit)
    return f"If it were {influence['if_it_were']}, {loss}, and {best} is best."


def subject(model: Component) -> str:
    return model.subject.strip() or "component"


def input_name(name: str) -> str:
    return "number of repairs" if name == REPAIRS else name


def when(conditions: Premise, rest: str) -> str:
    """`rest` as a sentence, after the conditions if there are any."""
    said = format_conditions(conditions, lambda name: f"the {input_name(name)}")
    return f"When {said}, {rest}" if said else rest[:1].upper() + rest[1:]


def _passage(model: Component, index: int) -> str:
    return f"to go from {model.states[index].name} to {model.states[index + 1].name}"


def ageing_question(model: Component, index: int, conditions: Premise) -> str:
    verb = "do" if model.plural else "does"
    return when(conditions, f"how long {verb} the {subject(model)} take {_passage(model, index)}?")


def ageing_sentence(model: Component, index: int, conditions: Premise, word: str) -> str:
    return when(conditions, f"the time for the {subject(model)} {_passage(model, index)} is {word}.")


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


def read_back(model: Component, factors: Factors, values: Mapping[str, float], life: float, unit: TimeUnit) -> str:
    """For the expert to confirm: `At 40 kA, new contacts are worn out after about 7 months.`"""
    amounts = {name: f"{format_number(value)} {factors[name].unit}".strip() for name, value in values.items()}
    if len(amounts) == 1 and any(char.isalpha() for name in amounts for char in factors[name].unit):
        opening = f"At {next(iter(amounts.values()))}, "
    else:
        opening = f"With {join_words([f'{name} at {amount}' for name, amount in amounts.items()])}, " if amounts else ""
    last = model.states[-1].name
    last = last.lower() if last == last.capitalize() and last.replace(" ", "").isalpha() else last
    claim = f"new {subject(model)} are" if model.plural else f"a new {subject(model)} is"
    sentence = f"{opening}{claim} {last} after about {round_time(life, unit)}."
    return sentence[:1].upper() + sentence[1:]
