"""What a search for the best schedule or policy found."""

from collections.abc import Iterator

from effage.base.problems import unknown
from effage.base.project_units import Units
from effage.base.results import Result, Row
from effage.base.units import as_sentence, format_number, format_time
from effage.component.model import Component
from effage.component.policies import describe_policy
from effage.component.schedule import describe_schedule
from effage.reporting.text.comparisons import saw_too_few_failures
from effage.reporting.text.findings import IF_UNITS_DIFFER, scatter_verdict, survives_scatter
from effage.reporting.text.notes import in_words
from effage.reporting.text.read_back import yearly_figures
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.optimization.notes import NothingToTune, NoWorkTakesTime, SchedulesAlike, UnknownSchedulePart
from effage.studies.optimization.policy_tables import FOUND, PLAIN, PRESENT, TO_FAILURE
from effage.studies.optimization.schedule_tables import with_tabled_schedule
from effage.system.model import System

_NOTHING_BEATS = "Nothing beats running to failure: replace a part only when it has failed."
_RIVALS = {PRESENT: "the present policy", PLAIN: "one plain interval"}


def _candidates(result: Result) -> tuple[Row, dict[str, Row]]:
    """The advised one, and all by name."""
    rows = result.tables["candidates"]
    return next(row for row in rows if row["advised"]), {row["policy"]: row for row in rows}


def schedule(context: StudyContext, result: Result) -> Iterator[str]:
    units = context.units
    decision = Decision.of_result(result)
    advised, candidates = _candidates(result)
    found = with_tabled_schedule(context.component, result.tables)
    interval = result.recommendation.interval
    if decision.breaks_cap(advised):
        yield f"No schedule that was found keeps within {units.caps(decision.caps)}. This one comes nearest."
    elif advised["policy"] == PRESENT and saw_too_few_failures(context):
        yield "No schedule could be shown to beat the present policy."
    elif advised["policy"] == PRESENT:
        yield "The present policy is as good as any schedule that was found."
    clauses = list(describe_schedule(found, units.time, inspected=interval is not None))
    if interval is None:
        yield as_sentence("; ".join(["do not inspect", *clauses]))
    else:
        actions = describe_policy(found)
        yield "; ".join([f"Inspect every {units.interval(interval)}", *clauses, f"{actions[0].lower()}{actions[1:]}."])
    yield yearly_figures(found, advised, units)
    caps = f", within {units.caps(decision.caps)}" if decision.caps and not decision.breaks_cap(advised) else ""
    yield f"Its {decision.objective} over the mission is {units.estimate(advised, decision.objective)}{caps}."
    yield from (_saving(row, candidates[row["against"]], decision, units) for row in result.tables["savings"])
    yield from _surprises(context.component, found, interval, units) if interval else ()
    for check in result.tables.get("scatter_check", ()):
        if check["holds"] and not survives_scatter(check, advised, decision.objective):
            rises = f"its {decision.objective} rises to {units.measure(decision.objective, check[decision.objective])}"
            yield f"Do not count on this figure: the model has no scatter, and {IF_UNITS_DIFFER}, {rises}."
        else:
            yield scatter_verdict(check, decision, units)
    if found.policy.clock == "calendar":
        yield "Inspections are on fixed dates, so no first or next inspection was searched."
    yield f"{_fresh(result)}, so they differ by sampling noise from those of a run."


def _fresh(result: Result) -> str:
    return f"The figures are from {format_number(result.trials, 10)} histories that the search did not see"


def _saving(row: Row, rival: Row, decision: Decision, units: Units) -> str:
    saved = f"{decision.objective}_saved"
    amount = units.estimate(row | {saved: abs(row[saved])}, saved)
    share = abs(row[saved]) / (rival[decision.objective] or 1)
    best = f"{_RIVALS[rival['policy']]} at its best ({units.interval(rival['interval'])})"
    cap = ", which breaks a cap" if decision.breaks_cap(rival) else ""
    return f"That is {amount}, or {share:.0%}, {'less' if row[saved] >= 0 else 'more'} than {best}{cap}."


def _surprises(present: Component, found: Component, interval: float, units: Units) -> Iterator[str]:
    """Where it goes against what the user may have meant as a rule."""
    if (first := present.policy.first_inspection) and (found.policy.first_inspection or interval) < first:
        before = f"before the present policy's {units.interval(first)}"
        yield f"It first inspects {before}. If that age is a rule, keep the first inspection out of the search."
    for state in found.states[1:]:
        if state.action == "repair" and state.wait_at(interval) > interval:
            yield f"It comes back later than usual after finding {state.name}, because the repair buys time."


def system_policy(context: StudyContext, result: Result) -> Iterator[str]:
    units = context.units
    column = context.of_kind(System).study.objective
    advised, candidates = _candidates(result)
    if column == "cost_rate":
        yield from _replacement_ages(result, candidates)
        return
    if advised["policy"] == FOUND:
        best = f"The {column} of the best policy found is {units.estimate(advised, column)}"
        yield f"{best}, which saves {units.estimate(advised, f'{column}_saved')} on the present one."
    else:
        yield "The present policy is as good as any that was found." if advised["policy"] == PRESENT else _NOTHING_BEATS
    for row in result.tables["savings"]:
        yield f"That is {units.estimate(row, f'{column}_saved')} less than running to failure."
    yield f"The search used {result.tables['solution'][0]['method']}. {_fresh(result)}."


def _replacement_ages(result: Result, candidates: dict[str, Row]) -> Iterator[str]:
    ages = [row for row in result.tables["settings"] if row["when"] is not None]
    for row in ages[:5]:
        yield f"Replace {row['part']} at an age of {format_time(row['when'], result.time_unit, 5)}."
    best, never = (format_number(candidates[name]["cost_rate"]) for name in (FOUND, TO_FAILURE))
    total = f"In the long run it then costs {best} per {result.time_unit}, and running to failure {never}."
    yield total if ages else _NOTHING_BEATS


@in_words.register
def _unknown_schedule_part(note: UnknownSchedulePart) -> str:
    return unknown("part of a schedule", note.part, note.known)


@in_words.register
def _schedules_alike(note: SchedulesAlike) -> str:
    return f"the {note.objective} is always 0, so all schedules are alike"


@in_words.register
def _nothing_to_tune(_: NothingToTune) -> str:
    return "there is nothing to tune: add an overhaul, opportunistic replacement or age replacement"


@in_words.register
def _no_work_takes_time(_: NoWorkTakesTime) -> str:
    return "no work has a duration, so the unavailability is always 0"
