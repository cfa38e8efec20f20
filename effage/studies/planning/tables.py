"""A plan's findings as the rows of its tables."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from effage.base.result_columns import OWN_PREFIX
from effage.base.results import Row, Tables
from effage.base.units import HOURS
from effage.component.engine.life import FAILED
from effage.component.engine.measures_kernel import Activity
from effage.records.dates import date_of
from effage.records.histories import Unusable
from effage.records.model import Records
from effage.studies.context import StudyContext
from effage.studies.learning.notes import UnusableRecord
from effage.studies.planning.forecast import MEASURES, Bands
from effage.studies.planning.outlook import Outlook
from effage.studies.planning.visits import Choice, VisitList

UNDER_POLICY = "The policy"
DOING_NOTHING = "Doing nothing"
_WORTH = "By what a visit is worth"
_OLDEST = "Oldest first"
_UNVISITED = "Longest unvisited first"
_JOBS = {Activity.INSPECTION: "inspect", Activity.REPAIR: "repair", Activity.REPLACEMENT: "replace"}
_REASONS = ("age", "last_finding", "unvisited", "state", "failure_probability", "remaining_life", "visit_worth")
_RISK_POINTS = 100
_MOST_DAYS = 1e5
"""From the day of the plan to a date that is worth writing."""


class AssetTables:
    def __init__(self, context: StudyContext, records: Records) -> None:
        self._context = context
        self._records = records
        model = context.component
        self._states = model.state_names()
        self._working = len(model.working_states())
        self._is_hidden = model.policy.failures == "hidden"
        self._shown_states = self._states if model.states[-1].failed else [*self._states, FAILED]
        self._days = HOURS[context.units.time] / HOURS["d"]
        own = {**records.values, **records.other_columns}
        self._own_columns = {f"{OWN_PREFIX}{heading}": values for heading, values in own.items()}

    def tables(self, outlooks: Sequence[Outlook], unusable: Sequence[Unusable], choice: Choice) -> Tables:
        rows = {one.asset: self._row(one) for one in outlooks} | {one.asset: self._marked(one) for one in unusable}
        ranked = list(enumerate(choice.chosen.visits, 1))
        return {
            "visits": [{"rank": rank, **rows[one.asset]} for rank, one in ranked],
            "assets": [rows[asset] for asset in sorted(rows)],
            "condition": [row for one in outlooks for row in self._condition(one)],
            "work_list": [self._for_the_crew(rank, one, rows[one.asset]) for rank, one in ranked],
            "visit_lists": [
                _list_row(_WORTH, choice.chosen) | {"one_more": choice.one_more},
                _list_row(_OLDEST, choice.oldest_first),
                _list_row(_UNVISITED, choice.longest_unvisited_first),
            ],
            "risk": _risk(outlooks),
        }

    def _chances(self, one: Outlook) -> list[float]:
        """Of the states that are shown. Only a hidden failure can have happened already."""
        working = one.chances[: self._working]
        return [*working, max(1 - sum(working), 0.0)] if self._is_hidden else working

    def _condition(self, one: Outlook) -> Iterator[Row]:
        name = self._records.assets[one.asset]
        for state, chance in zip(self._shown_states, self._chances(one), strict=False):
            yield {"asset": name, "state": state, "probability": chance}

    def _row(self, one: Outlook) -> Row:
        chances = self._chances(one)
        row: Row = {
            "asset": self._records.assets[one.asset],
            "age": one.age,
            "failure_probability": one.failure_probability,
            "remaining_life": _unless_never(one.remaining_life),
            "shortest_life": _unless_never(one.shortest_life),
            "longest_life": _unless_never(one.longest_life),
            "unvisited": one.unvisited,
            "due_in": _unless_never(one.due_in),
            "visit_worth": one.visit_worth,
            "spending": one.spending,
            "to_do": _JOBS[one.next_job] if math.isfinite(one.due_in) else None,
            "last_finding": None if one.last_finding < 0 else self._states[one.last_finding],
            "state": self._shown_states[chances.index(max(chances))],
        }
        if self._records.until is not None and abs(one.due_in * self._days) < _MOST_DAYS:
            row["due"] = date_of(self._records.until + one.due_in * self._days).isoformat()
        return row | self._own(one.asset)

    def _marked(self, one: Unusable) -> Row:
        cause = self._context.words(UnusableRecord(one.row, None, one.cause))
        name = self._records.assets[one.asset]
        return {"asset": name, "failure_probability": None, "cause": cause} | self._own(one.asset)

    def _own(self, asset: int) -> Row:
        return {column: values[asset] for column, values in self._own_columns.items()}

    def _for_the_crew(self, rank: int, one: Outlook, row: Row) -> Row:
        """Where it is and what to do, then why, and room for what they find."""
        where = {"rank": rank, "asset": row["asset"], **self._own(one.asset)}
        why = {column: row[column] for column in _REASONS}
        return {**where, "to_do": _JOBS[one.visit], **why, "found": "", "work_done": ""}


def forecast_rows(by_policy: Mapping[str, Bands], period: float) -> Iterator[Row]:
    for policy, bands in by_policy.items():
        for number, (means, lows, highs) in enumerate(zip(*bands, strict=True), 1):
            row: Row = {"policy": policy, "end": number * period}
            for name, mean, low, high in zip(MEASURES, means.tolist(), lows.tolist(), highs.tolist(), strict=True):
                row |= {name: mean, f"{name}_low": low, f"{name}_high": high}
            yield row


def _unless_never(time: float) -> float | None:
    return time if math.isfinite(time) else None


def _list_row(name: str, listed: VisitList) -> Row:
    return {"policy": name, "visits": len(listed.visits), "visit_worth": listed.worth, "spending": listed.spending}


def _risk(outlooks: Sequence[Outlook]) -> list[Row]:
    """The failures that are expected among the riskiest so many assets."""
    riskiest_first = sorted((one.failure_probability for one in outlooks), reverse=True)
    totals = np.cumsum([0.0, *riskiest_first]).tolist()
    step = max(len(outlooks) // _RISK_POINTS, 1)
    counts = sorted({1, len(outlooks), *range(0, len(outlooks), step)})
    return [{"assets": count, "failures": totals[count]} for count in counts]
