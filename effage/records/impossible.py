"""Why a model cannot give a record."""

from dataclasses import dataclass
from enum import Enum, auto

from effage.base.notes import Note
from effage.component.process import Process
from effage.records.histories import History, Observation
from effage.records.observations_kernel import Observed


class Reason(Enum):
    NO_SCATTER = auto()
    FAILS_AT_ONCE = auto()
    NO_WAY_TO_FAIL = auto()
    STATE_CANNOT_FAIL = auto()
    NEVER_REPORTED = auto()
    BETTER_WITHOUT_WORK = auto()
    BETTER_AFTER_REPAIR = auto()
    WORN_WHEN_NEW = auto()
    WORN_AT_ONCE = auto()
    RULED_OUT_BY_EARLIER = auto()
    FAR_IN_THE_TAIL = auto()
    """Other values of the same model could give it."""


@dataclass(frozen=True)
class ImpossibleRecord(Note):
    reason: Reason
    found: str = ""
    """The state that was reported."""
    found_before: str = ""
    """A worse one that was reported earlier."""


def why_impossible(process: Process, history: History, at: int) -> ImpossibleRecord:
    """For the history's observation of this index."""
    seen = history.observations[at]
    earlier = _of_the_same_unit(history, at)
    states = process.mode.states
    has_scatter = all(state.cv for state in process.mode.ageing_states)
    is_at_once = seen.age == (earlier[0].age if earlier else 0)
    if seen.kind in (Observed.FAILED, Observed.FOUND_FAILED):
        if is_at_once:
            return ImpossibleRecord(Reason.FAILS_AT_ONCE)
        if not process.mode.wears_out and not any(state.failure_rate for state in states):
            return ImpossibleRecord(Reason.NO_WAY_TO_FAIL)
        return ImpossibleRecord(Reason.STATE_CANNOT_FAIL if has_scatter else Reason.NO_SCATTER)
    if seen.state < 0:
        return ImpossibleRecord(Reason.NO_SCATTER)
    found = states[seen.state].name
    if not process.reports[: len(process.mode.working_states), seen.state].any():
        return ImpossibleRecord(Reason.NEVER_REPORTED, found)
    if worse := next((one for one in earlier if one.state > seen.state), None):
        was_repaired = any(one.kind == Observed.REPAIRED for one in earlier)
        reason = Reason.BETTER_AFTER_REPAIR if was_repaired else Reason.BETTER_WITHOUT_WORK
        return ImpossibleRecord(reason, found, states[worse.state].name)
    if is_at_once:
        return ImpossibleRecord(Reason.WORN_AT_ONCE if earlier else Reason.WORN_WHEN_NEW, found)
    return ImpossibleRecord(Reason.RULED_OUT_BY_EARLIER if has_scatter else Reason.NO_SCATTER, found)


def _of_the_same_unit(history: History, at: int) -> list[Observation]:
    """Those before, the latest first."""
    earlier = []
    for one in reversed(history.observations[:at]):
        if one.kind >= Observed.REPLACED:
            break
        earlier.append(one)
    return earlier
