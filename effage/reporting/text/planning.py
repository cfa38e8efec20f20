"""What a plan advises, and why one asset stands where it does."""

from collections.abc import Collection, Iterator

from effage.base.project_units import Units
from effage.base.result_columns import OWN_PREFIX
from effage.base.results import Result, Row
from effage.base.units import format_count, format_number, format_time, round_time
from effage.reporting.tables.cells import format_cell
from effage.studies.context import StudyContext

_NO_MORE = " Any other would cost more than it avoids."


def _amount(result: Result, value: float) -> str:
    if result.tables["plan"][0]["objective"] == "cost":
        return Units(result.time_unit, result.currency).measure("cost", value)
    return f"{format_time(value, result.time_unit, 3)} of downtime"


def _saves(result: Result, worth: float) -> str:
    return f"{'lose' if worth < 0 else 'save'} {_amount(result, abs(worth))}"


def routine_horizon(result: Result) -> float | None:
    """The policy's interval, if the list stops short of its limit because the horizon is much shorter than that."""
    (about,) = result.tables["plan"]
    is_full = result.tables["visit_lists"][0]["one_more"]
    return about["interval"] if not is_full and (about["interval"] or 0) > 1.5 * about["horizon"] else None


def plan(context: StudyContext, result: Result) -> Iterator[str]:
    (about,) = result.tables["plan"]
    own, *usual = result.tables["visit_lists"]
    horizon = round_time(about["horizon"], result.time_unit)
    if "timeline" in result.tables:
        yield why(result, result.tables["assets"][0], horizon, context.project.factors)
        return
    assets = format_count(about["assets"] - about["not_assessed"], "asset")
    assets += f" ({about['not_assessed']:,} more cannot be assessed)" * bool(about["not_assessed"])
    routine = [
        f"To fill the list with routine visits, look {context.units.interval(wait)} ahead: an asset's usual wait."
        for wait in filter(None, [routine_horizon(result)])
    ]
    if own["visits"]:
        worth = _amount(result, own["visit_worth"])
        urgent = ", the urgent ones," * bool(routine)
        yield f"Visit {own['visits']:,} of {assets}{urgent} now: that saves {worth} against waiting {horizon}."
        more = (
            f" One more would save {_amount(result, own['one_more'])}." if own["one_more"] else _NO_MORE * (not routine)
        )
        yield f"That is after paying about {_amount(result, own['spending'])} for the visits and their work.{more}"
        yield from routine
        oldest, unvisited = (_saves(result, row["visit_worth"]) for row in usual)
        yield f"As many visits to the oldest would {oldest}, and to the longest unvisited {unvisited}."
    elif own["one_more"]:
        yield f"The limit allows no visit. The first would save {_amount(result, own['one_more'])}."
    else:
        yield f"None of {assets} is worth a visit now, against waiting {horizon}."
        yield from routine
    failures = format_number(result.tables["risk"][-1]["failures"], 2)
    learnt = " This uses what was learnt." * (context.name in context.project.learnt)
    yield f"With no work, about {failures} fail within {horizon}.{learnt}"
    first = result.tables["forecast"][0]
    interval = about["interval"]
    every = "no inspections" if interval is None else f"inspect every {context.units.interval(interval)}"
    visits = f"{format_count(round(first['inspections']), 'visit')} within {round_time(first['end'], result.time_unit)}"
    yield f"The forecast follows the policy, not this list: {every}, so about {visits}."


def why(result: Result, row: Row, horizon: str, factors: Collection[str]) -> str:
    unit = result.time_unit
    chances = {one["state"]: one["probability"] for one in result.tables["condition"]}
    seen = "never inspected"
    for last in result.tables["asset_records"][-1:]:
        ago = f"{round_time(row['unvisited'], unit)} ago" if row["unvisited"] > 1e-3 * row["age"] else "just now"
        found = f"found {last['state']}" if last["state"] else "seen"
        seen = f"{found}{' and repaired' * (last['event'] == 'repaired')} {ago}"
    age = f"{round_time(row['age'], unit)} old" if row["age"] else "new"
    life = [round_time(row[key], unit) if row[key] else None for key in ("shortest_life", "longest_life")]
    lasts = f", and would last {life[0]} {f'to {life[1]}' if life[1] else 'or more'}" if life[0] else ""
    verdict = f"saves {_amount(result, row['visit_worth'])}" if row["visit_worth"] > 0 else "costs more than it avoids"
    condition = f"it is most likely {row['state']} ({chances[row['state']]:.0%})"
    percent = 100 * row["failure_probability"]
    chance = f"a {format_number(percent, 2)}%" if percent >= 0.01 else "less than a 0.01%"
    risk = f"has {chance} chance of failing within {horizon}"
    own = ", ".join(f"{x} {format_cell(row, OWN_PREFIX + x)}" for x in factors if row.get(OWN_PREFIX + x) is not None)
    who = f"{row['asset']} ({own})" if own else row["asset"]
    owed = {"repair": "; its repair is still to do", "replace": "; its replacement is still to do"}
    verdict += owed.get(row["to_do"], "") if (row["due_in"] or 0) <= 0 else ""
    return f"{who} is {age} and was {seen}; {condition}, {risk}{lasts}; a visit now {verdict}."
