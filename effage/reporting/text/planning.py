"""What a plan advises, and why one asset stands where it does."""

from collections.abc import Iterator

from effage.base.project_units import Units
from effage.base.results import Result, Row
from effage.base.units import format_number, format_time, round_time
from effage.studies.context import StudyContext


def _amount(result: Result, value: float) -> str:
    if result.tables["plan"][0]["objective"] == "cost":
        return Units(result.time_unit, result.currency).measure("cost", value)
    return f"{'-' * (value < 0)}{format_time(abs(value), result.time_unit, 3)} of downtime"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def plan(context: StudyContext, result: Result) -> Iterator[str]:
    (about,), (own, *usual) = result.tables["plan"], result.tables["visit_lists"]
    horizon = round_time(about["horizon"], result.time_unit)
    if "timeline" in result.tables:
        yield why(result, result.tables["assets"][0], horizon)
        return
    assets = _counted(about["assets"] - about["not_assessed"], "asset")
    if own["visits"]:
        worth = _amount(result, own["visit_worth"])
        yield f"Visit {own['visits']:,} of {assets}: that is worth {worth} against waiting {horizon}."
        more = f"One more would be worth {_amount(result, own['one_more'])}." if own["one_more"] else "No other pays."
        yield f"These visits and their work take about {_amount(result, own['spending'])}. {more}"
        oldest, unvisited = (_amount(result, row["visit_worth"]) for row in usual)
        yield f"Visiting the oldest instead is worth {oldest}, and the longest unvisited {unvisited}."
    elif own["one_more"]:
        yield f"The limit allows no visit. The first would be worth {_amount(result, own['one_more'])}."
    else:
        yield f"None of {assets} is worth a visit now, against waiting {horizon}."
    failures = format_number(result.tables["risk"][-1]["failures"], 2)
    policy = _policy(context, about)
    yield f"With no work, about {failures} fail within {horizon}. The forecast follows the policy: {policy}."


def _policy(context: StudyContext, about: Row) -> str:
    every = (
        "no inspections" if about["interval"] is None else f"inspect every {context.units.interval(about['interval'])}"
    )
    return every + ", with what was learnt" * (context.name in context.project.learnt)


def why(result: Result, row: Row, horizon: str) -> str:
    unit, chances = result.time_unit, {one["state"]: one["probability"] for one in result.tables["condition"]}
    seen = "never inspected"
    for last in result.tables["asset_records"][-1:]:
        ago = f"{round_time(row['unvisited'], unit)} ago" if row["unvisited"] > 1e-3 * row["age"] else "just now"
        found = f"found {last['state']}" if last["state"] else "seen"
        seen = f"{found}{' and repaired' * (last['event'] == 'repaired')} {ago}"
    age = f"{round_time(row['age'], unit)} old" if row["age"] else "new"
    life = [round_time(row[key], unit) if row[key] else None for key in ("shortest_life", "longest_life")]
    lasts = f", and would last {life[0]} {f'to {life[1]}' if life[1] else 'or more'}" if life[0] else ""
    verdict = (
        f"is worth {_amount(result, row['visit_worth'])}" if row["visit_worth"] > 0 else "costs more than it avoids"
    )
    condition = f"it is most likely {row['state']} ({chances[row['state']]:.0%})"
    risk = f"has a {format_number(100 * row['failure_probability'], 2)}% chance of failing within {horizon}"
    return f"{row['asset']} is {age} and was {seen}; {condition}, {risk}{lasts}; a visit now {verdict}."
