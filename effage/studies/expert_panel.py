"""A component as all of a project's experts tell it, simulated on the same histories."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Self

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import InputError, Problem
from effage.component.engine.importance_sampling import ImportanceSampler
from effage.component.engine.measures_kernel import OBJECTIVES
from effage.component.engine.proposal_search import find_proposal
from effage.component.engine.simulator import Simulator
from effage.component.scatter_answers import with_modest_scatter
from effage.component.schedule import Schedule, schedule_of
from effage.component.stakes import stakes_of
from effage.fuzzy.rules import Cut
from effage.project import experts
from effage.project.checks import attributed
from effage.sampling.control import Control
from effage.sampling.estimation import estimate
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.sweep import Sweep

Options = Sequence[float | Schedule]
"""What histories are run under. A number is the model's own schedule at that interval, and infinity is never."""


class ExpertPanel:
    """It simulates plainly, until `allow_for_rare_failures` finds that it must not."""

    def __init__(self, context: StudyContext, cut: Cut | None = None, draw: int | None = None) -> None:
        """`draw` picks one from the posterior of what was learnt, in place of the estimates."""
        self._context = context
        self.weights = experts.weights(context.project)
        self.simulators = [Simulator(process, context.component.study, cut) for process in context.processes(draw)]
        self._samplers: list[Simulator | ImportanceSampler] = list(self.simulators)

    def allow_for_rare_failures(self) -> Self:
        """From now on, use importance sampling for each expert whose failures are too rare to count plainly."""
        model = self._context.component
        schedules = self.schedules([*model.study.interval_values(), math.inf])
        floors = Decision.of(model).floors
        for expert, simulator in enumerate(self.simulators):
            with self._attributing(expert):
                if proposal := find_proposal(simulator, schedules, floors, self._context.control):
                    self._samplers[expert] = ImportanceSampler(simulator, proposal)
        return self

    def sampling_as(self, other: "ExpertPanel") -> Self:
        """For a variation of the other's model, which must meet the same luck."""
        for expert, sampler in enumerate(other._samplers):
            if isinstance(sampler, ImportanceSampler):
                self._samplers[expert] = ImportanceSampler(self.simulators[expert], sampler.proposal)
        return self

    @property
    def branches(self) -> int:
        """The most weighted histories that go with a plain one. It is 0 without importance sampling."""
        return max(one.proposal.branches if isinstance(one, ImportanceSampler) else 0 for one in self._samplers)

    def schedules(self, options: Options) -> list[Schedule]:
        return [one if isinstance(one, Schedule) else schedule_of(self._context.component, one) for one in options]

    def events(self, options: Options) -> float:
        """About how many a history has, for all the experts."""
        return self.simulators[0].events(self.schedules(options)) * len(self.simulators) * (1 + self.branches)

    def batch_size(self, options: Options, panels: int = 1) -> int:
        runs = panels * len(self.simulators) * (1 + self.branches)
        return max(2, self.simulators[0].batch_size(self.schedules(options)) // runs)

    def warnings(self) -> list[Problem]:
        return list(dict.fromkeys(problem for simulator in self.simulators for problem in simulator.warnings()))

    def sample(self, options: Options, histories: range, control: Control) -> list[Floats]:
        """The pooled samples and then, if there are several experts, each one's."""
        schedules = self.schedules(options)
        samples = []
        for expert, sampler in enumerate(self._samplers):
            with self._attributing(expert):
                samples.append(sampler.sample(schedules, histories, control))
        if len(samples) == 1:
            return samples
        return [np.sum([weight * one for weight, one in zip(self.weights, samples, strict=True)], axis=0), *samples]

    def sweep(self, intervals: Sequence[float], moments: Moments) -> Sweep:
        return Sweep(intervals, moments, stakes_of(self.simulators[0].process, self._context.mission, intervals))

    def curve(self, intervals: Sequence[float], control: Control, trials: int | None = None) -> Sweep:
        """The pooled curve, by default on all the study's histories."""
        histories = range(trials or self._context.model.study.trials)
        return self.sweep(intervals, self.moments(intervals, histories, self._context.threads, control))

    def moments(self, options: Options, histories: range, threads: int | None, control: Control) -> Moments:
        """Those of the pooled samples."""
        schedules = self.schedules(options)

        def batch(numbers: range) -> list[Moments]:
            pooled, *_ = self.sample(schedules, histories[numbers.start : numbers.stop], control)
            return [Moments.of(pooled, len(OBJECTIVES))]

        return estimate(batch, len(histories), self.batch_size(options), threads, control)[0]

    @contextmanager
    def _attributing(self, expert: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(attributed(self._context.project, expert, one) for one in error.problems) from None


def panel_with_modest_scatter(context: StudyContext) -> ExpertPanel:
    scattered = context.with_model(context.name, with_modest_scatter(context.component))
    return ExpertPanel(scattered).allow_for_rare_failures()
