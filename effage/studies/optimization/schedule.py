"""A component's best schedule, confirmed on fresh histories beside the present policy and one plain interval."""

import math
from collections.abc import Collection, Sequence
from typing import get_args

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import Z95
from effage.base.results import Result, Row
from effage.base.spec import children
from effage.component.engine.measures_kernel import MEASURE_ROWS
from effage.component.model import Component
from effage.component.schedule import Schedule, schedule_of, with_schedule
from effage.project.experts import views
from effage.sampling.control import Control
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.expert_panel import ExpertPanel, panel_with_modest_scatter
from effage.studies.optimization.notes import SchedulesAlike, UnknownSchedulePart
from effage.studies.optimization.policy_tables import FOUND, PLAIN, PRESENT
from effage.studies.optimization.schedule_search import (
    GENERATIONS,
    Part,
    ScheduleSpace,
    Score,
    evolve,
    polish,
    rules_in,
)
from effage.studies.optimization.schedule_tables import schedule_tables
from effage.studies.stages import Stage
from effage.studies.sweep import Sweep
from effage.studies.uncertainty import scatter_check

_FOUND, _PRESENT, _PLAIN = range(3)
_NAMES = (FOUND, PRESENT, PLAIN)
_EVENTS = 6e6
"""Of one schedule, over the histories that the last steps of the search compare on."""
_MOST_TIMES_THE_STUDY = 30
_FEWEST_HISTORIES = 50
_COARSE_SHARE = 8
_FINALISTS = 8
_PRICE_OF_A_RULE = 0.001
"""A first inspection, next inspection or replacement age must save this share of the objective to be kept."""
_CAP_MARGIN = 2.5
"""In standard errors. The search keeps this far inside a cap, so that fresh histories seldom break it."""


class BestSchedule:
    def __init__(self, context: StudyContext, kept: Collection[str], histories: int | None) -> None:
        """By default the `histories` are as many as a fixed amount of work allows."""
        self._context = context
        self._model = context.component
        self._decision = Decision.of(self._model)
        self._panel = ExpertPanel(context).allow_for_rare_failures()
        self._searched = self._parts(kept)
        states = [expert_view.of_kind(Component, context.name).states for expert_view in views(context.project)]
        repairable = [all(state.outcomes for state in same) for same in zip(*states, strict=True)]
        self._space = ScheduleSpace(self._model, context.units.time, self._searched, repairable)
        self._sweep = [*self._model.study.interval_values(), math.inf]
        self._histories = histories or self._affordable()
        self._calls = 0

    def _parts(self, kept: Collection[str]) -> list[Part]:
        for part in kept:
            if part not in get_args(Part):
                raise self._context.refusal((), UnknownSchedulePart(part, get_args(Part)))
        fixed = {*kept, *(("first_inspection", "next_inspections") if self._model.policy.clock == "calendar" else ())}
        return [part for part in get_args(Part) if part not in fixed]

    def _affordable(self) -> int:
        events = self._panel.events(self._sweep) / len(self._sweep)
        return max(min(int(_EVENTS / events), _MOST_TIMES_THE_STUDY * self._model.study.trials), _FEWEST_HISTORIES)

    def run(self) -> Result:
        model = self._model
        context = self._context
        prices = children(model.policy.costs if self._decision.objective == "cost" else model.policy.durations).values()
        if not any(prices) and (self._decision.objective == "cost" or model.policy.failures == "revealed"):
            raise context.refusal((*context.place, "policy"), SchedulesAlike(self._decision.objective))
        coarse = self._score(max(self._histories // _COARSE_SHARE, 2))
        fine = self._score(self._histories)
        present = self._best_of([schedule_of(model, interval) for interval in self._sweep], coarse, fine)
        plain = self._best_of([self._plain(interval) for interval in self._space.times], coarse, fine)
        starts = [present, plain, schedule_of(model, math.inf)]
        finalists = evolve(self._space, coarse, starts, model.study.seed)[:_FINALISTS]
        found = polish(self._space, fine, [self._space.decode(self._space.encode(present)), *finalists])
        return self._confirm([found, present, plain])

    def _plain(self, interval: float) -> Schedule:
        waits = (interval,) * len(self._model.states)
        own = schedule_of(self._model, interval)
        return own._replace(first_inspection=interval, next_inspections=waits, replace_at_age=math.inf)

    @staticmethod
    def _best_of(schedules: Sequence[Schedule], coarse: Score, fine: Score) -> Schedule:
        """Of equals the last, which is the least work."""
        finalists = [schedules[-1 - int(at)] for at in np.argsort(coarse(schedules[::-1]), kind="stable")[:5]]
        return finalists[int(np.argmin(fine(finalists)))]

    def _next_part(self, stage: Stage) -> Control:
        self._calls += 1
        message = self._context.message(stage)
        return self._context.control.part(self._calls - 1, max(GENERATIONS + 18, self._calls + 1), message)

    def _score(self, histories: int) -> Score:
        """The logarithm of the objective. Any schedule within the caps scores less than any beyond them."""
        known: dict[Schedule, float] = {}

        def score(schedules: Sequence[Schedule]) -> Floats:
            control = self._next_part(Stage.SEARCHING)
            if new := [schedule for schedule in dict.fromkeys(schedules) if schedule not in known]:
                moments = self._panel.moments(new, range(histories), self._context.threads, control)
                errors = moments.errors * (histories / self._histories) ** 0.5
                overshoot = self._decision.overshoot(moments.mean + _CAP_MARGIN * errors)
                values = np.log(self._decision.values(moments.mean) + 1e-300)
                values += [_PRICE_OF_A_RULE * rules_in(schedule) for schedule in new]
                known.update(zip(new, np.where(overshoot > 0, 1000 + overshoot, values).tolist(), strict=True))
            return np.array([known[schedule] for schedule in schedules])

        return score

    def _confirm(self, schedules: list[Schedule]) -> Result:
        context = self._context
        fresh = range(self._histories, 3 * self._histories)
        curve = self._confirming(self._panel, schedules, fresh)
        winner = _PRESENT
        for rival in (_PLAIN, _FOUND):
            is_allowed = rival == _FOUND or self._keeps(schedules[rival], schedules[_PRESENT])
            winner = rival if is_allowed and self._beats(curve, rival, winner) else winner
        chosen = schedules[winner]
        tables = schedule_tables(self._model, chosen, schedules[_PRESENT])
        tables["candidates"] = [self._candidate(curve, option, winner) for option in range(len(schedules))]
        tables |= self._decision.recommendation(curve.row(winner))
        tables["savings"] = [
            {"against": _NAMES[at], **self._saving_cells(curve, winner, at)}
            for at in (_PRESENT, _PLAIN)
            if schedules[at] != chosen
        ]
        if self._model.lacks_scatter():
            tables["scatter_check"] = [self._under_scatter(chosen)]
        doubts = curve.doubts(self._decision, winner)
        return context.result("optimize", tables, [*doubts, *self._panel.warnings()], len(fresh))

    def _confirming(self, panel: ExpertPanel, schedules: Sequence[Schedule], histories: range) -> Sweep:
        moments = panel.moments(schedules, histories, self._context.threads, self._next_part(Stage.CONFIRMING))
        return panel.sweep([one.interval for one in schedules], moments)

    def _keeps(self, schedule: Schedule, present: Schedule) -> bool:
        """Whether it leaves alone all that is not searched."""
        own = with_schedule(self._model, schedule)
        model = self._model
        same = {
            "first_inspection": own.policy.first_inspection == model.policy.first_inspection,
            "next_inspections": all(state.next_inspection is None for state in model.states),
            "replace_at_age": schedule.replace_at_age == present.replace_at_age,
        }
        return all(is_same for part, is_same in same.items() if part not in self._searched)

    def _saving(self, curve: Sweep, option: int, other: int) -> tuple[float, float]:
        """With its standard error."""
        return curve.excess(self._decision.objective, other, option)

    def _beats(self, curve: Sweep, option: int, other: int) -> bool:
        own, theirs = self._decision.overshoot(curve.moments.mean)[[option, other]]
        saving, error = self._saving(curve, option, other)
        is_clear = saving > Z95 * error and not curve.evidence.could_be_better(self._decision, option)[other]
        return bool(own < theirs or (own == theirs and is_clear))

    def _saving_cells(self, curve: Sweep, option: int, other: int) -> Row:
        column = f"{self._decision.objective}_saved"
        saving, error = self._saving(curve, option, other)
        return {column: saving, f"{column}_se": error}

    def _candidate(self, curve: Sweep, option: int, winner: int) -> Row:
        """The objective comes first, for the plot."""
        row: Row = {"policy": _NAMES[option]}
        for column in (self._decision.objective, "unavailability", "cost", "failures"):
            row |= curve.moments.cells(column, MEASURE_ROWS[column], option)
        return {
            **row,
            **self._saving_cells(curve, option, _PRESENT),
            "interval": curve.interval(option),
            **self._decision.cap_column(self._decision.overshoot(curve.moments.mean)[option]),
            "advised": option == winner,
        }

    def _under_scatter(self, schedule: Schedule) -> Row:
        """Beside the present policy: a search would fit its times to the exact ones of a model with no scatter."""
        options = [schedule, *(schedule_of(self._model, interval) for interval in self._sweep)]
        histories = range(max(self._histories // _COARSE_SHARE, 2))
        curve = self._confirming(panel_with_modest_scatter(self._context), options, histories)
        return scatter_check(self._decision, curve, 0)
