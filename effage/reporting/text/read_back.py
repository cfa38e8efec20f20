"""What a component's model implies, in terms that an expert can judge."""

import math
from collections.abc import Iterator, Mapping

from effage.base.project_units import Units
from effage.base.results import Result, Row
from effage.base.units import (
    HOURS,
    TimeUnit,
    as_sentence,
    format_number,
    format_time,
    join_words,
    noun_for,
    round_time,
    spell_time,
)
from effage.component.compiling import compile_component
from effage.component.model import Component
from effage.component.questions import describe_values, format_factor, subject, units_named
from effage.factors.model import Factors
from effage.studies.context import StudyContext

_WORK = ("inspections", "repairs", "replacements")


def explanation(context: StudyContext, result: Result) -> Iterator[str]:
    factors = context.project.factors
    times = [row["transition_time"] for row in result.tables["ageing"]]
    if times and None not in times:
        values = {
            row["input"]: factors[row["input"]].number_of(row["value"])
            if factors[row["input"]].levels
            else row["value"]
            for row in result.tables["inputs"]
            if row["affects_ageing"]
        }
        yield read_back(context.component, factors, values, sum(times), result.time_unit)
    for life in result.tables.get("life", ()):
        yield from read_back_life(context.component, life, result.time_unit)
    if context.name in context.project.learnt:
        yield "These are the times as learnt from the records."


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


def read_back_life(model: Component, life: Row, unit: TimeUnit) -> Iterator[str]:
    """The spread of the life, and what it means for a fleet that is never inspected."""
    start = f"Of ten such {units_named(model)} left alone"
    named = units_named(model)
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
    return f"about {number} {noun_for(number, 'failure')} a year" if yearly else "no failures"


def yearly_figures(model: Component, row: Row, units: Units) -> str:
    """What one asset costs, is down and fails. A discounted cost is spread as the even payment of the same worth."""
    mission = model.study.mission_time
    rate = model.policy.discount_rate
    per_year = HOURS["year"] / HOURS[units.time] / (-math.expm1(-rate * mission) / rate if rate else mission)
    cost = units.estimate({key: row[key] * per_year for key in ("cost", "cost_se")}, "cost")
    figures = [f"a cost of {cost} a year"] if model.has_costs() else []
    down = units.measure("unavailability", row["unavailability"]) if figures else units.estimate(row, "unavailability")
    failures = _a_year(row["failures"] / mission, units.time)
    each = "asset" if model.plural or not model.subject.strip() else model.subject.strip()
    return f"For each {each}: {join_words([*figures, f'{down} unavailability', failures])}."


def cost_shares(model: Component, row: Row) -> str:
    """What the cost is made of, where the prices are plain numbers."""
    process = compile_component(model, {}, {}, ())
    amounts = {f"{job.name}s": job.cost * row[f"{job.name}s"] for job in process.jobs}
    amounts["downtime"] = process.downtime_cost * row["unavailability"] * model.study.mission_time
    if not row["cost"] or math.isnan(sum(amounts.values())):
        return ""
    shares = [f"{name} {amount / sum(amounts.values()):.0%}" for name, amount in amounts.items() if amount]
    basis = ", before discounting" if model.policy.discount_rate else ""
    return f"The cost is made of {join_words(shares)}{basis}."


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
