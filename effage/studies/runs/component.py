"""Running a component: its sweep over inspection intervals, and one history."""

import math

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import Z95
from effage.base.problems import Problem, warning
from effage.base.results import Result, Tables
from effage.component.engine.history import history_tables, nominal_times
from effage.component.engine.measures_kernel import FIRST_FAILURE, OBJECTIVES
from effage.component.scatter_answers import conflicts
from effage.component.schedule import Schedule, schedule_of
from effage.fuzzy.rules import Cut
from effage.sampling.lives import Life
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.expert_panel import ExpertPanel, panel_with_modest_scatter
from effage.studies.learning.decision import over_the_posterior
from effage.studies.notes import PrecisionNotReached
from effage.studies.refinement import intervals_to_try
from effage.studies.runs.base import Run
from effage.studies.uncertainty import across_experts, across_positions, under_scatter

MOST_TRIALS_FOR_PRECISION = 100_000_000
_TRIALS_UNDER_SCATTER = 500
_GOLDEN = (5**0.5 - 1) / 2
"""Its multiples spread evenly, whatever their number."""


class ComponentRun(Run):
    """Its sums are those of the pooled curve, then of each expert's if there are several, then of each position's."""

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self._study = context.component.study
        self._decision = Decision.of(context.component)
        self._panel = ExpertPanel(context)
        self._cut_panels: list[ExpertPanel] = []
        self._intervals: list[float] = []
        self._schedules: list[Schedule] = []
        self._scatter_conflicts: list[Problem] = []

    def run(self) -> Result:
        context = self._context
        study = self._study
        self._panel.allow_for_rare_failures()
        if study.alpha is not None:
            cuts = [Cut(study.alpha, position) for position in np.linspace(0, 1, study.positions).tolist()]
            self._cut_panels = [ExpertPanel(context, cut).allow_for_rare_failures() for cut in cuts]
        if context.name not in context.project.learnt:  # what was learnt need not agree with what was said
            widths = nominal_times(self._panel.simulators[0].process)
            self._scatter_conflicts += conflicts(context.component, widths, context.units.time, context.place)
        self._intervals = intervals_to_try(context, self._panel, self._decision)
        self._schedules = self._panel.schedules(self._intervals)
        size = self._panel.batch_size(self._intervals, 1 + len(self._cut_panels))
        needed = None if study.precision is None else lambda sums: min(self._needed(sums), MOST_TRIALS_FOR_PRECISION)
        sums = self._estimate(self._batch, size, self._result, needed)
        tables: Tables = {}
        if (learnt := context.project.learnt.get(context.name)) and learnt.fits and learnt.fits[0].draws:
            sums[0], tables = over_the_posterior(context, self._panel, self._intervals, sums[0])
        choice = self._decision.choose(sums[0].mean)
        interval = self._panel.sweep(self._intervals, sums[0]).interval(choice)
        tables |= self._history_tables(int(np.argmax(self._panel.weights)), interval, 1)
        if context.component.lacks_scatter():
            trials = min(study.trials, _TRIALS_UNDER_SCATTER)
            control = context.control.silent()
            curve = panel_with_modest_scatter(context).curve(self._intervals, control, trials)
            tables |= under_scatter(self._decision, curve, choice)
        return self._result(sums, tables)

    def first_failure(self) -> Life:
        intervals = [self._context.interval or math.inf]
        weights = self._panel.weights

        def batch(histories: range) -> Floats:
            # Each history is one expert's, in proportion to their weights.
            samples = self._panel.sample(intervals, histories, self._context.control)[-len(weights) :]
            expert = np.searchsorted(np.cumsum(weights)[:-1], np.array(histories) * _GOLDEN % 1, side="right")
            times = np.array([one[:, FIRST_FAILURE, 0] for one in samples])[expert, np.arange(len(histories))]
            return np.where(times > 0, times, np.inf)

        return Life.of_draws(self._draws(batch, self._panel.batch_size(intervals)), self._study.mission_time)

    def history(self, number: int, expert: int) -> Result:
        context = self._context
        tables = self._history_tables(expert, context.interval, number)
        return context.result("history", tables, self._panel.warnings(), 1)

    def _history_tables(self, expert: int, interval: float | None, number: int) -> Tables:
        context = self._context
        schedule = schedule_of(context.component, interval or math.inf)
        tables = history_tables(self._panel.simulators[expert], schedule, number, context.control)
        if context.project.experts:
            tables["shown"][0]["expert"] = context.project.experts[expert].name
        return tables

    def _batch(self, histories: range) -> list[Moments]:
        control = self._context.control
        samples = self._panel.sample(self._schedules, histories, control)
        samples += [panel.sample(self._schedules, histories, control)[0] for panel in self._cut_panels]
        return [Moments.of(one, len(OBJECTIVES)) for one in samples]

    def _needed(self, sums: list[Moments]) -> int:
        """How many histories bring the recommendation's 95% margin down to the precision asked for."""
        curve = self._panel.sweep(self._intervals, sums[0])
        choice = self._decision.choose(sums[0].mean)
        margin = Z95 * curve.error(self._decision.objective, choice)
        allowed = (self._study.precision or 0) * curve.value(self._decision.objective, choice)
        return math.ceil(sums[0].count * (margin / allowed) ** 2) if allowed else 0

    def _result(self, sums: list[Moments], at_end: Tables | None = None) -> Result:
        """`at_end` are the tables that only a finished run has."""
        project = self._context.project
        decision = self._decision
        pooled, *others = (self._panel.sweep(self._intervals, one) for one in sums)
        tables = pooled.tables(decision)
        if self._study.alpha is not None:
            tables |= across_positions(decision, others[-len(self._cut_panels) :], self._study.alpha)
        if len(project.experts) > 1:
            curves = dict(zip((expert.name for expert in project.experts), others, strict=False))
            tables |= across_experts(decision, curves, self._panel.weights)
        if self._panel.branches:
            tables["importance_sampling"] = [{"branches": self._panel.branches}]
        warnings = [*self._panel.warnings(), *self._scatter_conflicts]
        if at_end and self._needed(sums) > sums[0].count:
            cause = self._context.words(PrecisionNotReached(MOST_TRIALS_FOR_PRECISION))
            warnings.append(warning((*self._context.place, "study", "precision"), cause))
        return self._context.result("run", tables | (at_end or {}), warnings, sums[0].count)
