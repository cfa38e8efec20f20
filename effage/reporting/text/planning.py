"""What a plan advises, and why one asset stands where it does."""

from collections.abc import Collection, Iterator

from effage.base.project_units import Units
from effage.base.result_columns import OWN_PREFIX
from effage.base.results import Result, Row
from effage.base.units import format_count, format_number, format_time, join_words, round_time, shorten
from effage.reporting.tables.cells import format_cell
from effage.studies.context import StudyContext

_WORK = {"repair": "repair", "replace": "replacement"}
_MOST_NAMED = 3
_LONGEST_NAME = 30


def _amount(result: Result, value: float) -> str:
    if result.tables["plan"][0]["objective"] == "cost":
        return Units(result.time_unit, result.currency).measure("cost", value)
    return f"{format_time(value, result.time_unit, 3)} of downtime"


def _saves(result: Result, worth: float) -> str:
    return f"{'lose' if worth < 0 else 'save'} {_amount(result, abs(worth))}"


def _is_owed(row: Row) -> bool:
    """Whether the policy calls for a repair or a replacement by now."""
    return row.get("to_do") in _WORK and row["due_in"] <= 0


def routine_horizon(result: Result) -> float | None:
    """The policy's interval, if the list stops short of its limit because the horizon is much shorter than that."""
    (about,) = result.tables["plan"]
    is_full = result.tables["visit_lists"][0]["one_more"]
    is_short = len(result.tables["visits"]) < about["assets"] - about["not_assessed"] and not is_full
    return about["interval"] if is_short and (about["interval"] or 0) > 1.5 * about["horizon"] else None


def plan(context: StudyContext, result: Result) -> Iterator[str]:
    (about,) = result.tables["plan"]
    horizon = round_time(about["horizon"], result.time_unit)
    if "timeline" in result.tables:
        yield why(result, result.tables["assets"][0], horizon, context.project.factors)
        return
    yield from _the_list(context, result, horizon)
    yield from _owed_but_not_listed(result)
    failures = format_number(result.tables["risk"][-1]["failures"], 2)
    fail = "have failed already or fail" if context.component.policy.failures == "hidden" else "will fail"
    learnt = " This uses what was learnt." if context.name in context.project.learnt else ""
    yield f"With no work, about {failures} {fail} within {horizon}.{learnt}"
    yield _the_forecast(context, result)


def _the_list(context: StudyContext, result: Result, horizon: str) -> Iterator[str]:
    (about,) = result.tables["plan"]
    own, oldest, unvisited = result.tables["visit_lists"]
    assets = format_count(about["assets"] - about["not_assessed"], "asset")
    if about["not_assessed"]:
        assets += f" ({about['not_assessed']:,} more cannot be assessed)"
    wait = routine_horizon(result)
    if own["visits"]:
        urgent = ", the urgent ones," if wait else ""
        worth = _amount(result, own["visit_worth"])
        yield f"Visit {own['visits']:,} of {assets}{urgent} now: that saves {worth} against waiting {horizon}."
        paying = f"That is after paying about {_amount(result, own['spending'])} for the visits and their work."
        if own["one_more"]:
            paying += f" One more would save {_amount(result, own['one_more'])}."
        elif not wait and own["visits"] < about["assets"] - about["not_assessed"]:
            paying += " Any other would cost more than it avoids."
        yield paying
    elif own["one_more"]:
        yield f"The limit allows no visit that pays. The best would save {_amount(result, own['one_more'])}."
    else:
        yield f"None of {assets} is worth a visit now, against waiting {horizon}."
    if wait:
        yield f"To fill the list with routine visits, look {context.units.interval(wait)} ahead: an asset's usual wait."
    if own["visits"]:
        to_oldest, to_unvisited = (_saves(result, row["visit_worth"]) for row in (oldest, unvisited))
        yield f"As many visits to the oldest would {to_oldest}, and to the longest unvisited {to_unvisited}."


def _owed_but_not_listed(result: Result) -> Iterator[str]:
    listed = {row["asset"] for row in result.tables["visits"]}
    owed = [row for row in result.tables["assets"] if _is_owed(row) and row["asset"] not in listed]
    owed.sort(key=lambda row: -row["visit_worth"])
    beyond_limit = [row for row in owed if row["visit_worth"] > 0]
    not_paying = [row for row in owed if row["visit_worth"] <= 0]
    for rows, reason in ((beyond_limit, "beyond the limit"), (not_paying, "not worth its price within the horizon")):
        if rows:
            jobs = [f"{row['to_do']} {shorten(row['asset'], _LONGEST_NAME)}" for row in rows[:_MOST_NAMED]]
            if len(rows) > _MOST_NAMED:
                jobs.append(f"{len(rows) - _MOST_NAMED:,} more")
            price = _amount(result, sum(row["spending"] for row in rows))
            yield f"Overdue by the policy, but {reason}: {join_words(jobs)}, for {price}."


def _the_forecast(context: StudyContext, result: Result) -> str:
    interval = result.tables["plan"][0]["interval"]
    if interval is None:
        return "The forecast follows the policy, not this list: it has no inspections."
    first = result.tables["forecast"][0]
    count = round(first["inspections"])
    visits = f"about {format_count(count, 'visit')}" if count else "hardly a visit"
    policy = f"inspect every {context.units.interval(interval)}"
    within = round_time(first["end"], result.time_unit)
    return f"The forecast follows the policy, not this list: {policy}, so {visits} within {within}."


def why(result: Result, row: Row, horizon: str, factors: Collection[str]) -> str:
    unit = result.time_unit
    values = [f"{x} {format_cell(row, OWN_PREFIX + x)}" for x in factors if row.get(OWN_PREFIX + x) is not None]
    who = f"{row['asset']} ({', '.join(values)})" if values else row["asset"]
    age = f"{round_time(row['age'], unit)} old" if row["age"] else "new"
    chances = {one["state"]: one["probability"] for one in result.tables["condition"]}
    condition = f"it is most likely {row['state']} ({chances[row['state']]:.0%})"
    percent = 100 * row["failure_probability"]
    chance = f"a {format_number(percent, 2)}%" if percent >= 0.01 else "less than a 0.01%"
    risk = f"has {chance} chance of failing within {horizon}"
    outlook = f"{condition}, {risk}{_would_last(result, row)}"
    return f"{who} is {age} and was {_last_seen(result, row)}; {outlook}; {_verdict(result, row)}."


def _last_seen(result: Result, row: Row) -> str:
    if not result.tables["asset_records"]:
        return "never inspected"
    last = result.tables["asset_records"][-1]
    found = f"found {last['state']}" if last["state"] else "seen"
    repaired = " and repaired" if last["event"] == "repaired" else ""
    is_recent = row["unvisited"] <= 1e-3 * row["age"]
    ago = "just now" if is_recent else f"{round_time(row['unvisited'], result.time_unit)} ago"
    return f"{found}{repaired} {ago}"


def _would_last(result: Result, row: Row) -> str:
    if not row["shortest_life"]:
        return ""
    shortest = round_time(row["shortest_life"], result.time_unit)
    if not row["longest_life"]:
        return f", and would last {shortest} or more"
    longest = round_time(row["longest_life"], result.time_unit)
    return f", and would last {shortest}" if shortest == longest else f", and would last {shortest} to {longest}"


def _verdict(result: Result, row: Row) -> str:
    worth = f"saves {_amount(result, row['visit_worth'])}" if row["visit_worth"] > 0 else "costs more than it avoids"
    if not _is_owed(row):
        return f"a visit now {worth}"
    price = _amount(result, row["spending"])
    return f"its {_WORK[row['to_do']]} is still to do, and doing it now, for {price}, {worth}"
