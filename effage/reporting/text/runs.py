"""What the runs of nets, multi-state models and systems found, and what happened in one history."""

from collections.abc import Iterator, Sequence

from effage.base.margins import Z95, with_margin
from effage.base.results import Result, Row
from effage.base.units import format_number, format_time, join_words
from effage.reporting.text.notes import in_words
from effage.studies.context import StudyContext
from effage.studies.notes import InnerErrorLeftOut, KindHasNoHistory, PrecisionNotReached, WorkTakesTime
from effage.system.model import System

_OBSERVERS_NAMED = 5


def history(context: StudyContext, result: Result) -> Iterator[str]:
    (shown,) = result.tables["shown"]
    if result.kind == "net":
        until = format_time(shown["until"], result.time_unit)
        line = f"History {shown['history']}: {len(result.tables['events'])} firings up to {until}."
        if shown["until"] < context.mission:
            line += " It goes on, but only so much is listed and drawn."
        yield line
        return
    counts = ", ".join(f"{jobs} {shown[jobs]}" for jobs in ("inspections", "repairs", "replacements", "failures"))
    cut = f" Only its first {format_time(shown['until'], result.time_unit, 4)} are listed and drawn."
    interval = context.units.interval(shown["interval"])
    yield f"History {shown['history']} at {interval}: {counts}.{cut if shown['cut_short'] else ''}"


def _at_the_last_time(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if row["time"] == rows[-1]["time"]]


def net(_: StudyContext, result: Result) -> Iterator[str]:
    for number, row in enumerate(_at_the_last_time(result.tables["observers"])[:_OBSERVERS_NAMED]):
        when = "" if number else f"At {format_time(row['time'], result.time_unit)}, the mean of "
        yield f"{when}{row['observer']} is {with_margin(row, 'mean')}."


def multistate(_: StudyContext, result: Result) -> Iterator[str]:
    likeliest = max(_at_the_last_time(result.tables["states"]), key=lambda row: row["probability"])
    when = format_time(likeliest["time"], result.time_unit)
    for row in result.tables.get("reliability", ()):
        if row["time"] == likeliest["time"]:
            yield f"By {when}, it has failed with {_chance(row, 'unreliability')}."
    yield f"At {when}, the likeliest state is {likeliest['state']}, with {_chance(likeliest, 'probability')}."
    for solution in result.tables.get("solution", ()):
        for life in result.tables.get("lifetime", ()):
            if mean := life["mean_time_to_failure"]:
                yield f"The mean time to failure is {format_time(mean, result.time_unit, 4)}."
            elif life["may_never_fail"]:
                yield "It may never fail."
            else:
                yield "The mean time to failure depends on what comes after the mission."
        step = solution["step"]
        yield (
            f"Solved in steps of {format_time(step, result.time_unit, 3)}."
            if step
            else "Solved by the matrix exponential."
        )


def _chance(row: Row, column: str) -> str:
    if f"{column}_high" in row and not row[column]:
        return f"a probability below {format_number(row[f'{column}_high'], 2)}"
    if row[column] < 1 and format_number(row[column]) == "1":
        return "a probability above 0.9999"
    return f"probability {with_margin(row, column) if row.get(f'{column}_se') else format_number(row[column])}"


def system(context: StudyContext, result: Result) -> Iterator[str]:
    model = context.of_kind(System)
    (totals,) = result.tables["totals"]
    cost = context.units.estimate(totals, "cost")
    if model.policy.discount_rate:
        cost += ", discounted,"
    span = format_time(context.mission, result.time_unit)
    yield f"In {span} it costs {cost} and fails {with_margin(totals, 'failures')} times."
    if "unavailability" in totals:
        yield f"It stands still for {with_margin(totals, 'unavailability', 100)}% of the time."
    if totals["failures"] and len(model.parts) > 1:
        yield _worst_parts(result.tables["by_part"], totals["failures"])
    for solution in result.tables.get("solution", ()):
        step = format_time(solution["step"], result.time_unit, 3)
        yield f"Finite volumes in steps of {step} give an approximation: they take the parts' ages as independent."


def _worst_parts(rows: list[Row], failures: float) -> str:
    """Twins, and parts that the sampling cannot tell apart, are named together."""
    worst = max(rows, key=lambda row: row["system_failures"])
    most = worst["system_failures"]
    margin = 2 * Z95 * worst.get("system_failures_se", 0) + 1e-9 * most
    names = [row["part"] for row in rows if row["system_failures"] and most - row["system_failures"] <= margin]
    share = f"{format_number(100 * most / failures, 2)}%"
    if len(names) == 1:
        return f"{names[0]} causes the most failures: {share} of them."
    named = names if len(names) <= 4 else [*names[:3], f"{len(names) - 3} others"]
    return f"{join_words(named)} cause the most failures: about {share} each."


@in_words.register
def _inner_error_left_out(note: InnerErrorLeftOut) -> str:
    return f"the margins leave out the sampling error of the inner {join_words(note.models)}"


@in_words.register
def _precision_not_reached(note: PrecisionNotReached) -> str:
    return f"it was not reached within the limit of {note.most_histories:,} histories"


@in_words.register
def _kind_has_no_history(note: KindHasNoHistory) -> str:
    return f"this needs a component or a net, and '{note.model}' is a {note.kind}"


@in_words.register
def _work_takes_time(_: WorkTakesTime) -> str:
    return "finite volumes leave no time for work"
