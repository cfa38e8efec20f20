"""Some assets on the day of the plan: their condition, and what the policy calls for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray
from effage.component.engine.condition import Condition
from effage.component.engine.policy_kernel import schedule_table
from effage.records.engine.due_kernel import DUE, find_due
from effage.records.engine.filter import ForwardFilter
from effage.records.histories import History, Unusable
from effage.records.impossible import ImpossibleRecord, Reason, why_impossible
from effage.sampling.control import Control
from effage.studies.planning.settings import PlanSettings


class Account(NamedTuple):
    """What one draw of one scenario makes of the assets."""

    condition: Condition
    factors: Mapping[str, Floats]
    """Their values, by node."""


class Today(NamedTuple):
    """Assets that are alike in everything are followed once, so the arrays go by distinct asset."""

    histories: Sequence[History]
    distinct: Integers
    """By history: which it is."""
    accounts: list[Account]
    due: RecordArray
    responses: Integers
    """By reported state: the job that it would lead to."""

    @property
    def conditions(self) -> list[Condition]:
        return [account.condition for account in self.accounts]


def assets_today(
    settings: PlanSettings, histories: Sequence[History], control: Control
) -> tuple[Today | None, list[Unusable]]:
    """Those whose records every scenario can give, if there are any; and the others."""
    numbers: dict[object, int] = {}
    distinct = [numbers.setdefault((one.observations, one.values), len(numbers)) for one in histories]
    representatives = list(dict(zip(distinct, histories, strict=True)).values())
    accounts = []
    causes: dict[int, tuple[int, ImpossibleRecord]] = {}
    for scenario in settings.scenarios:
        records = ForwardFilter(scenario.as_told, representatives, settings.columns)
        ruled_out: dict[int, int] = {}
        for process in scenario.draws:
            control.raise_if_cancelled()
            condition, own = records.condition(process, settings.refinement)
            accounts.append(Account(condition, records.nodes.values))
            ruled_out |= own
        causes = _causes(records, ruled_out) | causes
    if not causes:
        return Today(histories, np.array(distinct), accounts, *_due(settings, records)), []
    usable = []
    unusable = []
    for history, number in zip(histories, distinct, strict=True):
        if number in causes:
            at, cause = causes[number]
            unusable.append(Unusable(history.asset, history.rows[at], cause))
        else:
            usable.append(history)
    today, more = assets_today(settings, usable, control) if usable else (None, [])
    return today, [*unusable, *more]


def _causes(records: ForwardFilter, ruled_out: Mapping[int, int]) -> dict[int, tuple[int, ImpossibleRecord]]:
    """For each history that is ruled out: at which observation, and why."""
    causes = {number: (at, ImpossibleRecord(Reason.FAR_IN_THE_TAIL)) for number, at in ruled_out.items()}
    for number, at in records.impossible().items() if ruled_out else ():
        causes[number] = at, why_impossible(records.process, records.histories[number], at)
    return causes


def _due(settings: PlanSettings, records: ForwardFilter) -> tuple[RecordArray, Integers]:
    due = np.empty(len(records.histories), DUE)
    responses = np.empty((len(due), len(settings.process.mode.states)), np.int64)
    schedules = schedule_table([settings.schedule])
    mission = float(settings.study.mission_time)
    find_due(schedules, mission, records.observations, records.starts, records.lengths, due, responses)
    return due, responses
