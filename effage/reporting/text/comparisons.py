"""What the studies that compare things found: statements, policies, assets, contributors and methods."""

import math
from collections.abc import Iterator

from effage.base.margins import Z95
from effage.base.project_units import format_interval
from effage.base.results import Result, Row
from effage.base.units import (
    TimeUnit,
    format_number,
    join_words,
)
from effage.component.policies import describe_policy
from effage.expressions.formula import format_formula
from effage.reporting.text.notes import in_words
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.fleet_intervals.journal import IGNORED
from effage.studies.fleet_intervals.notes import (
    AssetCannotRun,
    AssetsBreakCaps,
    AssetsSawTooFewFailures,
    FleetInnerErrorLeftOut,
)
from effage.studies.notes import (
    ContributorUnclear,
    MethodLeftOut,
    NothingToRank,
    PartDependsOnRandomFactor,
    PolicyName,
    TooFewFailures,
    TooManyPolicies,
)

_QUESTIONS = 3
_BEYOND_NOISE = 100
"""In margins. Where all histories agree there is hardly a margin, and the ratio says nothing."""


def saw_too_few_failures(context: StudyContext) -> bool:
    return any(isinstance(note, TooFewFailures | AssetsSawTooFewFailures) for note in context.notes)


def sensitivity(context: StudyContext, result: Result) -> Iterator[str]:
    rows = result.tables["influence"]
    choice = result.recommendation
    present = context.units.interval(choice.interval)
    if decisive := [row for row in rows if row["effect"] > 0]:
        which = "these" if len(decisive) > 1 else "this"
        yield f"{len(decisive)} of {len(rows)} statements could change the choice of {present}. Ask {which} first."
    else:
        yield f"No single statement, if it were somewhat off, would change the choice of {present}."
    for row in decisive[:_QUESTIONS]:
        yield f"{row['question']} {consequence(row, choice.objective, result.time_unit)}"


def consequence(influence: Row, objective: str, unit: TimeUnit) -> str:
    """What is at stake in one row of a sensitivity study."""
    best = format_interval(influence["best_interval"], unit)
    if influence.get("breaks_cap"):
        return f"If it were {influence['if_it_were']}, the choice breaks a cap, and {best} is best."
    if not influence["effect"]:
        return f"The choice stands, but the {objective} could move by {format_number(100 * influence['movement'], 2)}%."
    loss = f"keeping the choice adds {format_number(100 * influence['effect'], 2)}% to the {objective}"
    return f"If it were {influence['if_it_were']}, {loss}, and {best} is best."


def policies(context: StudyContext, result: Result) -> list[str]:
    decision = Decision.of_result(result)
    rows = result.tables["policies"]
    best = rows[0]
    present = next(row for row in rows if row["present"])
    interval = context.units.interval(best["interval"])
    if best["interval"] is None:
        lines = ["No policy beats never inspecting."]
    elif best is present or (present["tied"] and not present.get("breaks_cap")):
        lines = [f"No policy is clearly better than the present one. {best['policy']}, at {interval}, comes first."]
    else:
        saving, margin = (
            context.units.measure(decision.objective, x) for x in (abs(present["excess"]), Z95 * present["excess_se"])
        )
        side = "less" if present["excess"] >= 0 else "more"
        lines = [
            f"{best['policy']}, at {interval}: {saving} ± {margin} {side} {decision.objective} than the present policy."
        ]
    if tied := [f"'{row['policy']}'" for row in rows if row["tied"]]:
        named = tied if len(tied) <= 3 else [*tied[:3], "others"]
        ground = ", for want of failures" if saw_too_few_failures(context) else " (95% confidence)"
        lines.append(f"{join_words(named)} cannot be told from the first{ground}.")
    if unknown := [state.name for state in context.component.working_states()[1:] if not state.outcomes]:
        lines.append(f"A repair in {join_words(unknown, 'or')} has no outcomes, so it could not be tried.")
    return lines


def fleet(context: StudyContext, result: Result) -> Iterator[str]:
    objective = Decision.of(context.component).objective
    (whole,) = result.tables["fleet"]
    own, saved = (math.fsum(row[key] for row in result.tables["assets"]) for key in (objective, f"{objective}_saved"))
    amount = f", or {context.units.measure(objective, saved, 4)} in a mission," if objective == "cost" else ""
    yield (
        f"An interval for each asset saves {saved / ((own + saved) or 1):.1%} of the {objective}{amount} "
        f"against the best one for all: {context.units.interval(whole['interval'])}."
    )
    columns = result.tables["columns"][1:]
    used = ", ".join(x["column"] for x in columns if x["used_as"] != IGNORED)
    ignored = ", ".join(x["column"] for x in columns if x["used_as"] == IGNORED)
    counts = f"{whole['assets']:,}, of which {whole['distinct']:,} differ"
    yield f"Assets: {counts}. Columns used: {used}. Ignored: {ignored or 'none'}."
    if context.component.lacks_scatter():
        yield "The model has no scatter, so an asset's interval may rest on its exact times."


def ranking(_: StudyContext, result: Result) -> list[str]:
    rows = result.tables["ranking"]
    firsts = [row["contributor"] for row in rows if math.isclose(row["hellinger"], rows[0]["hellinger"])]
    names = join_words(firsts if len(firsts) <= 4 else [*firsts[:3], f"{len(firsts) - 3} others"])
    claim = f"{names} matter most: their" if firsts[1:] else f"{names} matters most: its"
    distance = format_number(rows[0]["hellinger"], 3)
    summary = [f"{claim} failures are nearest to the whole's (Hellinger distance {distance})."]
    summary.append(
        "So better data there would improve the answer most. That is not the same as causing the most failures: "
        "this ranks how well the number and the timing of its own first failures match those of the whole, "
        "whether or not each of them brings the whole down."
    )
    if endless := [row["contributor"] for row in rows if row["kullback_leibler"] is None]:
        summary.append(f"The divergence of {join_words(endless)} is infinite: one density is 0 where the other is not.")
    if any("hellinger_se" in row for row in rows):
        summary.append("Some densities come from simulation, so small distances are overstated by its noise.")
    return summary


def methods(_: StudyContext, result: Result) -> list[str]:
    rows = result.tables["methods"]
    took = join_words([f"{row['method']} {format_number(row['seconds'], 2)} s" for row in rows])
    return [_verdict(rows), f"The same histories took: {took}.", *map(_difference, rows[1:])]


def _verdict(rows: list[Row]) -> str:
    agreeing = [row for row in rows if row["margins"] <= 1]
    advice = f"use {min(agreeing, key=lambda row: row['seconds'])['method']}"
    if straying := [row["method"] for row in rows if row not in agreeing]:
        verb = "needs" if len(straying) == 1 else "need"
        return f"The methods do not agree: {join_words(straying)} {verb} a smaller step. As things are, {advice}."
    if len(rows) == 1:
        return "Only simulate can run this net, so there is nothing to compare."
    return f"The methods agree within the sampling noise, so {advice}, which is the quickest."


def _difference(row: Row) -> str:
    method = row["method"]
    margins = row["margins"]
    if not row["difference"]:
        return f"{method} gives the same means."
    found = f"{method} differs most on {row['observer']}, by"
    if margins > _BEYOND_NOISE:
        return f"{found} {format_number(row['difference'], 2)}, far beyond the sampling noise."
    return f"{found} {format_number(margins, 2)} times its margin."


@in_words.register
def _too_many_policies(note: TooManyPolicies) -> str:
    return f"{note.count} policies are past the limit of {note.limit}"


@in_words.register
def _policy_name(note: PolicyName) -> str:
    return describe_policy(note.model)


@in_words.register
def _method_left_out(note: MethodLeftOut) -> str:
    return f"{note.method} was left out: {note.cause.message}"


@in_words.register
def _nothing_to_rank(_: NothingToRank) -> str:
    return "there is nothing to rank: name some contributors of a multi-state model or a system"


@in_words.register
def _contributor_unclear(_: ContributorUnclear) -> str:
    return "give either a model or some failed states"


@in_words.register
def _part_depends_on_random_factor(_: PartDependsOnRandomFactor) -> str:
    return "a part whose life depends on a random factor cannot be ranked; name models as the contributors"


@in_words.register
def _asset_cannot_run(note: AssetCannotRun) -> str:
    values = join_words([f"{name} = {format_formula(value)}" for name, value in note.duty])
    return f"for an asset with {values or 'no values of its own'}: {note.cause.message}"


@in_words.register
def _fleet_inner_error_left_out(note: FleetInnerErrorLeftOut) -> str:
    return f"the margins leave out any sampling error of the inner {join_words(note.models)}"


@in_words.register
def _assets_break_caps(note: AssetsBreakCaps) -> str:
    return f"no interval keeps to the caps for {note.count:,} of the assets; they have the nearest"


@in_words.register
def _assets_saw_too_few_failures(note: AssetsSawTooFewFailures) -> str:
    return f"too few failures were seen to decide the interval of {note.count:,} of the assets; run more histories"
