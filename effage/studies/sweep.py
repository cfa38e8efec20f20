"""A component's sweep over inspection intervals, and one history."""

import math

import numpy as np

from effage.base.problems import warning
from effage.base.results import Result, Tables
from effage.component.curve import OBJECTIVES, Curve
from effage.component.explanation import Explanation
from effage.component.findings import Findings
from effage.component.goal import Goal
from effage.component.history import history_tables
from effage.component.model import Component
from effage.component.robustness import across_experts, across_positions
from effage.component.wording import format_interval
from effage.fuzzy.rules import Cut
from effage.project.experts import view
from effage.sampling.estimation import estimate
from effage.sampling.moments import Z95, Moments
from effage.studies.panel import Panel
from effage.studies.refinement import refined_intervals
from effage.studies.setting import Setting

MOST_TRIALS_FOR_PRECISION = 100_000_000


class Sweep:
    """Its sums are those of the pooled curve, then of each expert's if there are several, then of each position's."""

    def __init__(self, setting: Setting) -> None:
        self._setting, self._study, self._goal = setting, setting.component.study, Goal.of(setting.component)
        self._panel = Panel(setting)
        alpha, grid = self._study.alpha, self._study.interval_values()
        cuts = [] if alpha is None else [Cut(alpha, float(x)) for x in np.linspace(0, 1, self._study.positions)]
        self._cut_panels = [Panel(setting, cut) for cut in cuts]
        finite = refined_intervals(setting, self._panel, self._goal, grid) if self._study.refine else grid
        self._intervals = [*finite, math.inf]

    def run(self) -> Result:
        setting, study = self._setting, self._study
        size = self._panel.batch_size(self._intervals, 1 + len(self._cut_panels))
        needed = None if study.precision is None else lambda sums: min(self._needed(sums), MOST_TRIALS_FOR_PRECISION)
        sums = estimate(self._batch, study.trials, size, setting.threads, setting.control, self._result, needed)
        interval = Curve(self._intervals, sums[0]).interval(self._goal.choose(sums[0].mean))
        return self._result(sums, _history(setting, self._panel, int(np.argmax(self._panel.weights)), interval, 1))

    def _batch(self, histories: range) -> list[Moments]:
        control = self._setting.control
        samples = self._panel.sample(self._intervals, histories, control)
        samples += [panel.sample(self._intervals, histories, control)[0] for panel in self._cut_panels]
        return [Moments.of(one, len(OBJECTIVES)) for one in samples]

    def _needed(self, sums: list[Moments]) -> int:
        """How many histories bring the recommendation's 95% margin down to the precision asked for."""
        curve, choice = Curve(self._intervals, sums[0]), self._goal.choose(sums[0].mean)
        margin = Z95 * curve.error(self._goal.objective, choice)
        allowed = (self._study.precision or 0) * curve.value(self._goal.objective, choice)
        return math.ceil(sums[0].count * (margin / allowed) ** 2) if allowed else 0

    def _result(self, sums: list[Moments], history: Tables | None = None) -> Result:
        project, goal, unit = self._setting.project, self._goal, self._setting.project.time_unit
        pooled, *others = (Curve(self._intervals, one) for one in sums)
        choice = goal.choose(pooled.moments.mean)
        tables, summary = (
            pooled.tables(goal.objective, choice),
            Findings(self._setting.component, pooled, unit).sentences(),
        )
        if self._study.alpha is not None:
            more, lines = across_positions(goal, others[-len(self._cut_panels) :], self._study.alpha, choice, unit)
            tables, summary = tables | more, [*summary[:2], *lines, *summary[2:]]
        if len(project.experts) > 1:
            curves = dict(zip((expert.name for expert in project.experts), others, strict=False))
            more, lines = across_experts(goal, curves, self._panel.weights, choice, unit)
            tables, summary = tables | more, [*summary[:2], *lines, *summary[2:]]
        warnings = self._panel.warnings()
        if history and self._needed(sums) > sums[0].count:
            cause = f"it was not reached within the limit of {MOST_TRIALS_FOR_PRECISION:,} histories"
            warnings.append(warning((*self._setting.place, "study", "precision"), cause))
        return self._setting.result("run", tables | (history or {}), summary, warnings, sums[0].count)


def one_history(setting: Setting, expert: int, interval: float | None, number: int) -> Result:
    panel = Panel(setting)
    tables = _history(setting, panel, expert, interval, number)
    events = [row["event"] for row in tables["history"]]
    counts = ", ".join(f"{one}s {events.count(one)}" for one in ("inspection", "repair", "replacement", "failure"))
    summary = f"History {number} at {format_interval(interval, setting.project.time_unit)}: {counts}."
    return setting.result("history", tables, [summary], panel.warnings(), 1)


def _history(setting: Setting, panel: Panel, expert: int, interval: float | None, number: int) -> Tables:
    told = view(setting.project, expert)
    widths = Explanation(
        told.of_kind(Component, setting.name), told.factors, setting.parameters, {}, setting.place
    ).widths()
    tables = history_tables(panel.simulators[expert], widths, interval, number, setting.control)
    if setting.project.experts:
        tables["shown"][0]["expert"] = told.interview.expert
    return tables
