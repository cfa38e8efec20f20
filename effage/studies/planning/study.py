"""The plan: each asset's outlook, the list of visits, and the years ahead."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import InputError, warning
from effage.base.result_columns import OWN_PREFIX
from effage.base.results import Result, Row, Tables
from effage.base.spec import changed
from effage.base.units import HOURS, join_words
from effage.factors.model import scope_of
from effage.laws.checks import extent
from effage.records.dates import date_of
from effage.records.histories import History, Unusable, check_values, each_history
from effage.records.model import Records
from effage.records.observations_kernel import Observed
from effage.sampling.batches import run_batches
from effage.sampling.control import Progress
from effage.studies.context import StudyContext
from effage.studies.learning.estimates import Z90
from effage.studies.learning.impossible import why_impossible
from effage.studies.planning.forecast import MEASURES, Forecast
from effage.studies.planning.outlook import Outlook, life_times, outlooks_of, present_of, remaining_life
from effage.studies.planning.scenarios import Planning, planning_of
from effage.studies.planning.timeline import timeline_tables
from effage.studies.planning.visits import visit_tables

YEARS = 10
FAILED = "Has failed"
POLICIES = ("The policy", "Doing nothing")
_BATCH = 2500
_SIMULATED_UNITS = 100_000
_MOST_NAMED = 3


class Limits(NamedTuple):
    visits: int | None = None
    budget: float | None = None


class _Batch(NamedTuple):
    rows: list[Row]
    condition: Floats
    unusable: list[Unusable]
    years: Floats
    """By draw, policy, mean or variance, measure and year."""


def _assess(
    planning: Planning, histories: Sequence[History], costs: Floats, copies: int, year: float, numbers: range
) -> _Batch:
    batch = list(histories[numbers.start : numbers.stop])
    unusable = []
    for scenario in planning.scenarios:
        known = [history for history in batch if history.observations]
        found = planning.likelihood(scenario, known).impossible() if known else []
        unusable += [Unusable(one.asset, one.rows[at], why_impossible(scenario.model, one, at)) for one, at in found]
        ruled_out = {one.asset for one in unusable}
        batch = [history for history in batch if history.asset not in ruled_out]
    years = np.zeros((len(planning.weights()), len(POLICIES), 2, len(MEASURES), YEARS))
    if not batch:
        return _Batch([], np.zeros((0, len(planning.scenarios[0].model.states))), unusable, years)
    present = present_of(planning, batch)
    times = life_times(planning, batch)
    costs = costs[[history.asset for history in batch]]
    outlooks = list[Outlook]()
    for at, scenario in enumerate(planning.scenarios):
        forecast = Forecast(planning, scenario, batch, copies, [scenario.model.study.seed, numbers.start, at])
        for logs, outlook in zip(scenario.draws, outlooks_of(planning, scenario, batch, present, times), strict=True):
            forecast.take_draw(logs)
            years[len(outlooks)] = [forecast.run(present, outlook, costs, year, YEARS, acts=x) for x in (True, False)]
            outlooks.append(outlook)
    weights = planning.weights()
    condition, _, survival, avoided, other, spending = (
        np.average(x, axis=0, weights=weights) for x in zip(*outlooks, strict=True)
    )
    lives = remaining_life(times, survival[:, 1:])
    columns = {
        "asset": [history.asset for history in batch],
        "age": present.ages,
        "failure_probability": np.clip(1 - survival[:, 0], 0, 1),
        "remaining_life": lives[:, 1],
        "shortest_life": lives[:, 0],
        "longest_life": lives[:, 2],
        "unvisited": present.unvisited,
        "due_in": present.due,
        "visit_worth": costs * avoided + other,
        "spending": spending,
    }
    lists = [[x if math.isfinite(x) else None for x in np.asarray(column).tolist()] for column in columns.values()]
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
    names = planning.context.component.state_names()
    for row, job, last in zip(rows, present.jobs, present.findings, strict=True):
        row |= {"to_do": None if row["due_in"] is None else job, "last_finding": None if last < 0 else names[last]}
    return _Batch(rows, condition, unusable, years)


def plan_visits(
    context: StudyContext, records: Records, interval: float | None, horizon: float, limits: Limits
) -> Result:
    """`records` end on the day of the plan. `interval` is that of the policy."""
    model = context.component
    unit = context.units.time
    project = context.project
    check_values(records, project.factors, ("plan_records", context.name))
    bare = changed(project, results={}, pinned={}, asset_register=None, records={}, plan_records={})
    own = replace(context, project=bare, control=context.control.silent(), summarise=None)
    planning = planning_of(own, list(records.values), interval, horizon)
    found = list(each_history(changed(records, since=None), model, unit, to_the_day=True))
    histories = [one for one in found if isinstance(one, History)]
    unusable = [one for one in found if isinstance(one, Unusable)]
    prices = planning.prices
    is_cost = model.objective() == "cost"
    given = records.failure_costs if is_cost and records.failure_costs else [None] * len(records.assets)
    costs = np.array([prices.failure if cost is None else cost + prices.failure_downtime for cost in given])
    year = min(HOURS["year"] / HOURS[unit], context.mission / YEARS)
    copies = int(np.clip(_SIMULATED_UNITS / (len(records.assets) * len(planning.weights())), 2, 500))
    task = partial(_assess, planning, histories, costs, copies, year)
    batches = []
    with closing(run_batches(task, len(histories), _BATCH, context.threads, context.control)) as done:
        for batch in done:
            batches.append(batch)
            context.control.report(
                Progress(min(len(batches) * _BATCH, len(histories)), len(histories), "Following the assets…")
            )
    unusable = sorted([*unusable, *(one for batch in batches for one in batch.unusable)], key=lambda one: one.row)
    assessed = [row for batch in batches for row in batch.rows]
    causes = [f"row {one.row}, asset '{records.assets[one.asset][:40]}': {one.cause}" for one in unusable[:_MOST_NAMED]]
    if not assessed:
        raise InputError(f"no asset can be assessed: {causes[0]}", records.file or None)
    condition = np.concatenate([batch.condition for batch in batches])
    tables = _asset_tables(context, records, assessed, condition, unusable)
    tables |= visit_tables(assessed, limits.visits, limits.budget)
    tables["forecast"] = list(_forecast(planning, np.sum([batch.years for batch in batches], axis=0), copies, year))
    day = None if records.until is None else date_of(records.until).isoformat()
    counts = {"assets": len(records.assets), "not_assessed": len(unusable)}
    tables["plan"] = [{"date": day, "horizon": horizon, "interval": interval, "objective": model.objective(), **counts}]
    if len(records.assets) == 1:
        tables |= timeline_tables(planning, histories[0], assessed[0]["age"], assessed[0]["remaining_life"])
    notes = [
        *[f"assets that cannot be assessed: {len(unusable):,}; {'; '.join(causes[:1])}"] * bool(unusable),
        *(note.replace("were ignored", "change no figure") for note in records.notes),
        *causes[1:],
    ]
    if records.failure_costs and not is_cost:
        notes.append("the assets' own costs of failure are not used, since the objective is unavailability")
    if sum(row["failure_probability"] > 0.9 for row in assessed) > 0.2 * len(assessed) > 0.2:
        notes.append(
            "many assets would all but surely fail within the horizon, so a shorter one would rank them better"
        )
    acted_on = {state.name for state in model.states if state.action != "none"}
    if owed := sum(row["to_do"] in ("repair", "replace") and row["last_finding"] in acted_on for row in assessed):
        notes.append(f"jobs that a finding called for, and that are not recorded, count as still to do: {owed:,}")
    events = list(zip(records.asset, records.times, records.events, strict=True))
    replacements = {(asset, time) for asset, time, event in events if event == "replaced"}
    said = {asset for asset, time, event in events if event == "failed" and (asset, time) in replacements}
    if renewed := sum(_ends_in_a_failure(history) for history in histories if history.asset not in said):
        notes.append(f"assets whose last record is a failure were taken to be replaced then: {renewed:,}")
    scope = scope_of(context.parameters, project.factors)
    if unknown := [job for job, time in model.policy.durations if extent(time, scope) is None]:
        notes.append(f"downtime that depends on factors or other models is not counted: that of {join_words(unknown)}")
    tables = {"visits": tables.pop("visits")} | tables
    warnings = [warning((), note) for note in notes]
    return context.result("plan", tables, warnings, fingerprint=project.plan_fingerprint(context.name))


def _ends_in_a_failure(history: History) -> bool:
    kinds = [one.kind for one in history.observations if one.kind not in (Observed.NOTHING, Observed.WORKING)]
    return kinds[-1:] in ([Observed.FAILED], [Observed.FOUND_FAILED])


def _asset_tables(
    context: StudyContext, records: Records, assessed: list[Row], condition: Floats, unusable: Sequence[Unusable]
) -> Tables:
    """The rows of `assessed` get their names, likeliest states and the user's own columns."""
    model = context.component
    days = HOURS[context.units.time] / HOURS["d"]
    names = [state.name for state in model.working_states()]
    chances = np.clip(condition[:, : len(names)], 0, 1)
    if model.policy.failures == "hidden":
        names = [*names, model.states[-1].name if model.states[-1].failed else FAILED]
        chances = np.column_stack([chances, np.maximum(1 - chances.sum(axis=1), 0)])
    for row, likeliest in zip(assessed, chances.argmax(axis=1).tolist(), strict=True):
        row["state"] = names[likeliest]
        if records.until is not None and row["due_in"] is not None and abs(row["due_in"] * days) < 1e5:
            row["due"] = date_of(records.until + row["due_in"] * days).isoformat()
    marked: list[Row] = [
        {"asset": one.asset, "failure_probability": None, "cause": f"row {one.row}: {one.cause}"} for one in unusable
    ]
    rows = sorted([*assessed, *marked], key=lambda row: row["asset"])
    own = {**records.values, **records.other_columns}
    for row in rows:
        row.update({f"{OWN_PREFIX}{heading}": values[row["asset"]] for heading, values in own.items()})
        row["asset"] = records.assets[row["asset"]]
    by_state = [
        {"asset": row["asset"], "state": name, "probability": chance}
        for row, own_chances in zip(assessed, chances.tolist(), strict=True)
        for name, chance in zip(names, own_chances, strict=True)
    ]
    return {"assets": rows, "condition": by_state}


def _forecast(planning: Planning, years: Floats, copies: int, year: float) -> Iterator[Row]:
    """The 90% band holds chance, and the doubt between the draws less the noise of simulating them."""
    weights = planning.weights()
    mean, chance = (np.average(years[:, :, part], axis=0, weights=weights) for part in (0, 1))
    doubt = np.average((years[:, :, 0] - mean) ** 2, axis=0, weights=weights)
    spread = Z90 * np.sqrt(chance + np.maximum(doubt - chance / copies * (1 - np.sum(np.square(weights))), 0))
    for at, policy in enumerate(POLICIES):
        for number in range(YEARS):
            row: Row = {"policy": policy, "end": (number + 1) * year}
            for name, middle, half in zip(
                MEASURES, mean[at, :, number].tolist(), spread[at, :, number].tolist(), strict=True
            ):
                row |= {name: middle, f"{name}_low": max(middle - half, 0), f"{name}_high": middle + half}
            yield row
