"""Learning a component's values from its records, for each expert."""

from collections.abc import Sequence

from scipy import special

from effage.base.blas import one_blas_thread
from effage.base.notes import Note
from effage.base.problems import InputError, Problem, warning
from effage.base.results import Result, Row, Tables
from effage.base.spec import changed
from effage.component.model import Component
from effage.project.experts import views
from effage.records.engine.filter import ForwardFilter
from effage.records.histories import History, Unusable, check_values, histories_of
from effage.records.impossible import why_impossible
from effage.records.model import Prior
from effage.studies.context import StudyContext
from effage.studies.learning.agreement import agreement_tables
from effage.studies.learning.fitting import Fitted, Fitting
from effage.studies.learning.notes import (
    ImpossibleAssets,
    NoRecords,
    OnlyInstallations,
    RepairsChangeNothing,
    UnusableRecord,
)

_MOST_NAMED_IN_AN_ERROR = 20
_MOST_NAMED_IN_WARNINGS = 3


class Learning:
    def __init__(self, context: StudyContext, prior: Prior) -> None:
        if context.name not in context.project.records:
            raise context.refusal((), NoRecords(context.name))
        self._context = context
        self._prior = prior
        self._records = context.project.records[context.name]
        self._processes = context.processes_as_told()
        self._notes: list[Problem | Note] = [warning((), note) for note in self._records.notes]
        self._unusable: list[Unusable] = []
        check_values(self._records, context.project.factors, ("records", context.name))

    def run(self) -> Result:
        context = self._context
        models = [view.of_kind(Component, context.name) for view in views(context.project)]
        fittings = [Fitting(context, model, self._prior) for model in models]
        filters = self._filters_of_usable()
        if "repaired" in self._records.events and not any(state.outcomes for state in context.component.states):
            self._notes.append(RepairsChangeNothing())
        with one_blas_thread():
            agreement = agreement_tables(filters[0], self._records)
            found = [
                fitting.fit(records, context.control.part(at, len(filters)))
                for at, (fitting, records) in enumerate(zip(fittings, filters, strict=True))
            ]
        notes = dict.fromkeys([*self._notes, *(note for one in found for note in one.notes)])
        fingerprint = context.project.learning_fingerprint(context.name)
        result = context.result("learn", self._tables(found, agreement), notes, fingerprint=fingerprint)
        return changed(result, method="posterior" if self._prior == "expert" else "maximum likelihood")

    def _filters(self, histories: Sequence[History]) -> list[ForwardFilter]:
        columns = list(self._records.values)
        return [ForwardFilter(process, histories, columns) for process in self._processes] if histories else []

    def _filters_of_usable(self) -> list[ForwardFilter]:
        """By expert, on the histories that every expert's model can give. The others are refused, or named."""
        context = self._context
        histories, unusable = histories_of(self._records, context.component, context.units.time)
        filters = self._filters(histories)
        impossible: dict[int, Unusable] = {}
        for records in filters:
            for number, at in records.impossible().items():
                history = histories[number]
                cause = why_impossible(records.process, history, at)
                impossible.setdefault(number, Unusable(history.asset, history.rows[at], cause))
        count = len(unusable) + sum(histories[number].weight for number in impossible)
        usable = [history for number, history in enumerate(histories) if number not in impossible]
        self._unusable = sorted([*unusable, *impossible.values()], key=lambda one: one.row)
        if self._unusable:
            self._refuse_or_warn(count, leave_others=bool(usable))
        if not usable:
            raise context.refusal((), OnlyInstallations())
        return self._filters(usable) if impossible else filters

    def _refuse_or_warn(self, count: float, *, leave_others: bool) -> None:
        records = self._records
        named = [
            UnusableRecord(one.row, None if records.form == "lives" else records.assets[one.asset], one.cause)
            for one in self._unusable[:_MOST_NAMED_IN_AN_ERROR]
        ]
        all_told = ImpossibleAssets(count, records.leaves_out_impossible and leave_others, leave_others)
        if not all_told.are_left_out:
            lines = map(self._context.words, [*named, all_told])
            raise InputError([Problem((), line) for line in lines], records.file or None)
        self._notes += [all_told, *named[:_MOST_NAMED_IN_WARNINGS]]

    def _tables(self, found: Sequence[Fitted], agreement: Tables) -> Tables:
        experts: list[Row] = [{"said_by": expert.name} for expert in self._context.project.experts] or [{}]
        by_expert = list(zip(experts, found, strict=True))
        weights: list[Row] = [{}]
        if len(found) > 1:
            scores = [one.score(self._prior) for one in found]
            weights = [{"weight": round(float(weight), 4)} for weight in special.softmax(scores)]
        tables: Tables = {
            "estimates": [expert | estimate.row() for expert, one in by_expert for estimate in one.estimates],
            **agreement,
            "fit": [expert | one.row() | weight for (expert, one), weight in zip(by_expert, weights, strict=True)],
            "posterior": [expert | {"fit": one.fit.model_dump_json()} for expert, one in by_expert],
        }
        if self._unusable:
            tables["left_out"] = [self._left_out(one) for one in self._unusable]
        return tables

    def _left_out(self, one: Unusable) -> Row:
        cause = self._context.words(UnusableRecord(None, None, one.cause))
        return {"asset": self._records.assets[one.asset], "row": one.row, "cause": cause}
