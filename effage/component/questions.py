"""A component's rules as the questions and sentences of an interview."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from effage.base.margins import with_margin
from effage.base.money import with_currency
from effage.base.results import Row
from effage.base.units import (
    HOURS,
    TimeUnit,
    format_number,
    format_time,
    join_words,
    parse_time,
    round_time,
    spell_time,
)
from effage.component.model import REPAIRS, Component, State
from effage.factors.model import Factor, Factors
from effage.fuzzy.rules import Premise, format_conditions

_WORK = ("inspections", "repairs", "replacements")
IF_UNITS_DIFFER = "if units differ modestly (the first of ten a quarter sooner than the mean)"


class Units(NamedTuple):
    """What a project's figures are said in."""

    time: TimeUnit
    currency: str = ""

    def interval(self, interval: float | None) -> str:
        return format_interval(interval, self.time)

    def interval_and_aside(self, interval: float) -> str:
        """Many hours or days are said in months or years too."""
        exact, spoken = self.interval(interval), round_time(interval, self.time)
        said_in = spoken.split()[-1].removesuffix("s")
        if self.time in ("month", "year") or said_in not in {"week", "month", "year"} - {self.time}:
            return exact
        return f"{exact} ({'' if math.isclose(parse_time(spoken, self.time), interval) else 'about '}{spoken})"

    def caps(self, caps: Mapping[str, float]) -> str:
        return join_words([f"{self.measure(column, cap)} {column}" for column, cap in caps.items()])

    def measure(self, column: str, value: float, digits: int = 3) -> str:
        if column == "unavailability":
            return f"{format_number(100 * value, digits)}%"
        return with_currency(format_number(value, digits), self.currency if column == "cost" else "")

    def estimate(self, row: Row, column: str) -> str:
        """With its margin. The column is a measure, or starts with one."""
        if column.startswith("unavailability"):
            return with_margin(row, column, 100, "%")
        return with_currency(with_margin(row, column), self.currency if column.startswith("cost") else "")


def format_interval(interval: float | None, unit: TimeUnit) -> str:
    return "never inspecting" if interval is None else format_time(interval, unit)


def consequence(influence: Row, objective: str, unit: TimeUnit) -> str:
    """What is at stake in one row of a sensitivity study."""
    best = format_interval(influence["best_interval"], unit)
    if influence.get("breaks_cap"):
        return f"If it were {influence['if_it_were']}, the choice breaks a cap, and {best} is best."
    if not influence["effect"]:
        return f"The choice stands, but the {objective} could move by {format_number(100 * influence['movement'], 2)}%."
    loss = f"keeping the choice adds {format_number(100 * influence['effect'], 2)}% to the {objective}"
    return f"If it were {influence['if_it_were']}, {loss}, and {best} is best."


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
    return f"When {said}, {rest}" if said else rest[:1].upper() + rest[1:]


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


def read_back(model: Component, factors: Factors, values: Mapping[str, float], life: float, unit: TimeUnit) -> str:
    """For the expert to confirm: `At 40 kA, new contacts are worn out after about 7 months.`"""
    opening = f"With {describe_values(factors, values)}, " if values else ""
    for name, value in values.items() if len(values) == 1 else ():
        if any(map(str.isalpha, factors[name].unit)) and not factors[name].levels:
            opening = f"At {format_factor(factors[name], value)}, "
    last = model.states[-1].name
    last = last.lower() if last == last.capitalize() and last.replace(" ", "").isalpha() else last
    claim = f"new {subject(model)} are {last}" if model.plural else f"a new {subject(model)} is {last}"
    if model.states[-1].failed:
        claim = f"new {subject(model)} wear out" if model.plural else f"a new {subject(model)} wears out"
    return as_sentence(f"{opening}{claim} after about {round_time(life, unit)}")


def as_sentence(clause: str) -> str:
    return f"{clause[:1].upper()}{clause[1:]}."


def read_back_life(model: Component, life: Row, unit: TimeUnit) -> Iterator[str]:
    """The spread of the life, and what it means for a fleet that is never inspected."""
    start, named = f"Of ten such {units_named(model)} left alone", units_named(model)
    if life["ninth"] is None:
        yield f"{start}, some never fail: the last state has no failure rate."
        return
    first, median, ninth = (round_time(life[column], unit) for column in ("first", "median", "ninth"))
    if first == ninth:
        yield f"{start}, nearly all fail after {median}."
    else:
        yield f"{start}, the first has failed after {first}, half after {median}, and the ninth after {ninth}."
    if model.study.fleet_size and life["mean_life"]:
        failures = _a_year(model.study.fleet_size / life["mean_life"], unit)
        yield f"In the long run, {format_number(model.study.fleet_size, 12)} such {named} left alone have {failures}."


def _a_year(rate: float, unit: TimeUnit) -> str:
    yearly = rate * HOURS["year"] / HOURS[unit]
    if 0 < yearly < 0.5:
        return f"one failure in {round_time(1 / yearly, 'year')}"
    number = format_number(yearly, 2)
    return f"about {number} failure{'s' * (number != '1')} a year" if yearly else "no failures"


def yearly_figures(model: Component, row: Row, units: Units) -> str:
    """What one asset costs, is down and fails. A discounted cost is spread as the even payment of the same worth."""
    mission, rate = model.study.mission_time, model.policy.discount_rate
    per_year = HOURS["year"] / HOURS[units.time] / (-math.expm1(-rate * mission) / rate if rate else mission)
    cost = units.estimate({key: row[key] * per_year for key in ("cost", "cost_se")}, "cost")
    figures = [f"a cost of {cost} a year"] * model.has_costs()
    down = units.measure("unavailability", row["unavailability"]) if figures else units.estimate(row, "unavailability")
    failures = _a_year(row["failures"] / mission, units.time)
    each = "asset" if model.plural or not model.subject.strip() else model.subject.strip()
    return f"For each {each}: {join_words([*figures, f'{down} unavailability', failures])}."


def fleet_failures(model: Component, size: int, chosen: Row, never: Row, unit: TimeUnit) -> str:
    """From a run's recommended row, and its row for never inspecting."""
    mission = model.study.mission_time
    without, advised = (_a_year(size * row["failures"] / mission, unit) for row in (never, chosen))
    fleet = f"{format_number(size, 12)} {units_named(model)} in all their conditions, new at the start"
    start = f"Over {spell_time(mission, unit)}, {fleet}, have {without} if never inspected"
    if chosen["interval"] is None:
        return f"{start}."
    years = mission * HOURS[unit] / HOURS["year"]
    jobs = [f"{format_number(size * chosen[job] / years, 2)} {job}" for job in _WORK if chosen[job]]
    work = f" That takes about {join_words(jobs)} a year." if jobs else ""
    return f"{start}, and {advised} if inspected every {format_time(chosen['interval'], unit)}.{work}"


def scatter_question(model: Component, index: int) -> str:
    state = model.states[index].name
    return f"Of ten like {units_named(model)} in the same place, when has the first left {state}, and when the ninth?"
