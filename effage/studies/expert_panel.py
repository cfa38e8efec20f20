"""A component as all of a project's experts tell it, simulated on the same histories."""

from collections.abc import Sequence

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import InputError, Problem
from effage.component.engine.measures_kernel import OBJECTIVES
from effage.component.engine.simulator import Simulator
from effage.component.scatter_answers import with_modest_scatter
from effage.component.schedule import Schedule, schedule_of
from effage.fuzzy.rules import Cut
from effage.project import experts
from effage.project.checks import attributed
from effage.sampling.control import Control
from effage.sampling.estimation import estimate
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.sweep import Sweep

Options = Sequence[float | Schedule]
"""What histories are run under. A number is the model's own schedule at that interval, and infinity is never."""


class ExpertPanel:
    def __init__(self, context: StudyContext, cut: Cut | None = None, draw: int | None = None) -> None:
        """`draw` picks one from the posterior of what was learnt, in place of the estimates."""
        self._context = context
        project = context.project
        self.weights = experts.weights(project)
        self.simulators = [Simulator(process, context.component.study, cut) for process in context.processes(draw)]

    def schedules(self, options: Options) -> list[Schedule]:
        return [one if isinstance(one, Schedule) else schedule_of(self._context.component, one) for one in options]

    def events(self, options: Options) -> float:
        """About how many a history has, for all the experts."""
        return self.simulators[0].events(self.schedules(options)) * len(self.simulators)

    def batch_size(self, options: Options, panels: int = 1) -> int:
        return max(2, self.simulators[0].batch_size(self.schedules(options)) // (panels * len(self.simulators)))

    def warnings(self) -> list[Problem]:
        return list(dict.fromkeys(problem for simulator in self.simulators for problem in simulator.warnings()))

    def sample(self, options: Options, histories: range, control: Control) -> list[Floats]:
        """The pooled samples and then, if there are several experts, each one's."""
        samples = []
        for index, simulator in enumerate(self.simulators):
            try:
                samples.append(simulator.sample(self.schedules(options), histories, control))
            except InputError as error:
                raise InputError(attributed(self._context.project, index, one) for one in error.problems) from None
        if len(samples) == 1:
            return samples
        return [np.sum([weight * one for weight, one in zip(self.weights, samples, strict=True)], axis=0), *samples]

    def curve(self, intervals: Sequence[float], control: Control, trials: int | None = None) -> Sweep:
        """The pooled curve, by default on all the study's histories."""
        histories = range(trials or self._context.model.study.trials)
        return Sweep(intervals, self.moments(intervals, histories, self._context.threads, control))

    def moments(self, options: Options, histories: range, threads: int | None, control: Control) -> Moments:
        """Those of the pooled samples."""

        def batch(numbers: range) -> list[Moments]:
            pooled, *_ = self.sample(options, histories[numbers.start : numbers.stop], control)
            return [Moments.of(pooled, len(OBJECTIVES))]

        return estimate(batch, len(histories), self.batch_size(options), threads, control)[0]


def panel_with_modest_scatter(context: StudyContext) -> ExpertPanel:
    return ExpertPanel(context.with_model(context.name, with_modest_scatter(context.component)))
