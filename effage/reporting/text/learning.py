"""What the records say of the expert's answers."""

from collections.abc import Iterator, Sequence

from effage.base.results import Result, Row
from effage.base.spec import changed
from effage.base.units import TimeUnit, as_sentence, format_count, format_number, join_words, round_time
from effage.component.model import Component
from effage.component.questions import units_named
from effage.component.scatter_answers import deciles
from effage.records.model import AGREES, CONFLICTS, DIFFERS, MAY_DIFFER, SILENT, UNKNOWN
from effage.studies.context import StudyContext

_MOST_TOLD = 6
_MOST_NAMED = 5
_ROOTS_APART = 1.25
"""The root of a Poisson count has a standard deviation of a half, so this is 2.5 of them."""


def statements(result: Result) -> list[Row]:
    """The rows of `estimates` that someone said: a state with several rules is spoken of rule by rule."""
    rows = result.tables.get("estimates", ())
    ruled = {row["state"] for row in rows if row["quantity"] == "rule"}
    return [row for row in rows if row["quantity"] != "transition_time" or row["state"] not in ruled]


def statement_name(row: Row) -> str:
    name = {
        "cv": "scatter in {state}",
        "failure_rate": "failure rate in {state}",
        "reported": "{state} reported as {detail}",
    }.get(row["quantity"], "time in {state} when {detail}" if row["detail"] else "time in {state}")
    return name.format(**row) + (f", by {row['said_by']}" if "said_by" in row else "")


def figure_of(row: Row, column: str, unit: TimeUnit) -> str:
    value = row[column] or 0
    match row["quantity"]:
        case "cv":
            return format_number(value, 2)
        case "reported":
            return f"{format_number(100 * value, 2)}%"
        case "failure_rate":
            return f"once in {round_time(1 / value, unit)}" if value else "never"
    return round_time(value, unit)


def _difference(row: Row, model: Component, unit: TimeUnit) -> str:
    units = units_named(model)
    told, found = (figure_of(row, column, unit) for column in ("expert", "estimate"))
    is_more = row["estimate"] > row["expert"]
    state = row["state"]
    claim = {
        "cv": f"{units} differ {'more' if is_more else 'less'} in {state}",
        "failure_rate": f"{units} in {state} fail {'more' if is_more else 'less'} often",
        "reported": f"{state} is reported as {row['detail']} {'more' if is_more else 'less'} often",
    }.get(row["quantity"])
    when = f"when {row['detail']}, " if row["quantity"] == "rule" and row["detail"] else ""
    claim = claim or f"{when}{units} leave {state} {'later' if is_more else 'sooner'}"
    if row["quantity"] == "cv" and (scatter := next(x.scatter for x in model.states if x.name == state)):
        found, told = (f"{deciles(changed(scatter, cv=row[x]), 1)[0]:.0%}" for x in ("estimate", "expert"))
        found = f"the first of ten leaves after {found} of the mean time"
    return as_sentence(f"{claim} than {row.get('said_by', 'you')} said: {found}, not {told}")


def _listed(rows: Sequence[Row]) -> str:
    names = [statement_name(row) for row in rows]
    return "; ".join(names if len(names) <= _MOST_NAMED else [*names[:4], f"and {len(names) - 4} more in the table"])


def learning(context: StudyContext, result: Result) -> Iterator[str]:
    rows = statements(result)
    whole = result.tables["agreement"][0]
    by_verdict = {
        x: [row for row in rows if row["verdict"] == x]
        for x in (AGREES, CONFLICTS, DIFFERS, MAY_DIFFER, SILENT, UNKNOWN)
    }
    differing = [*by_verdict[CONFLICTS], *by_verdict[DIFFERS]]
    gap = whole["failures_seen"] ** 0.5 - whole["failures_expected"] ** 0.5
    far = f"far {'more' if gap > 0 else 'fewer'}" if abs(gap) > _ROOTS_APART else ""
    if differing:
        also = f", and hold {far} failures" if far else ""
        yield f"The records differ from {len(differing)} of {format_count(len(rows), 'statement')}{also}."
    elif far:
        yield f"The records hold {far} failures than the answers imply, but cannot tell which one is off."
    elif by_verdict[MAY_DIFFER]:
        yield "The records do not clearly differ from what was said."
    else:
        yield "The records agree with what was said." if by_verdict[AGREES] else "These records tell little."
    yield from (_difference(row, context.component, result.time_unit) for row in differing[:_MOST_TOLD])
    if differing[_MOST_TOLD:]:
        yield f"They also differ on: {_listed(differing[_MOST_TOLD:])}."
    if by_verdict[MAY_DIFFER]:
        yield f"Outside the 90% range, which may be chance: {_listed(by_verdict[MAY_DIFFER])}."
    seen = format_number(whole["failures_seen"], 9)
    expected = format_number(whole["failures_expected"], 3)
    if result.tables["survival"]:
        assets = format_count(whole["assets"], "asset")
        yield f"Failures: {seen} among {assets}, where the expert's model expects {expected}."
    if conflicts := by_verdict[CONFLICTS]:
        yield f"Expert and records conflict beyond the prior, so check both: {_listed(conflicts)}."
    if unbounded := by_verdict[UNKNOWN]:
        yield f"The likelihood has no maximum, and the estimate means nothing, for: {_listed(unbounded)}."
    if silent := by_verdict[SILENT]:
        yield f"The records cannot speak to: {_listed(silent)}."
    if weights := [f"{row['said_by']} {row['weight']:.0%}" for row in result.tables["fit"] if "weight" in row]:
        yield f"By how well each predicted the records, the experts' weights would be {join_words(weights)}."
