"""What every kind of model can be asked for."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from effage.base.arrays import Floats
from effage.base.results import Result
from effage.sampling.batches import run_batches
from effage.sampling.control import Progress
from effage.sampling.estimation import estimate
from effage.sampling.lives import Life
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.notes import KindHasNoHistory

MOST_DRAWS = 2_000_000


class Run(ABC):
    def __init__(self, context: StudyContext) -> None:
        self._context = context

    @abstractmethod
    def run(self) -> Result:
        """The model's own study."""

    @abstractmethod
    def first_failure(self) -> Life:
        """Over the mission: solved where that applies, and else simulated."""

    def history(self, number: int, expert: int) -> Result:
        """One history, counted from 1."""
        context = self._context
        raise context.refusal(context.place, KindHasNoHistory(context.name, context.model.kind))

    def _estimate(
        self,
        batch: Callable[[range], list[Moments]],
        size: int,
        preview: Callable[[list[Moments]], Result],
        needed: Callable[[list[Moments]], int] | None = None,
    ) -> list[Moments]:
        context = self._context
        return estimate(batch, context.model.study.trials, size, context.threads, context.control, preview, needed)

    def _draws(self, batch: Callable[[range], Floats], size: int) -> Floats:
        """A row for each history, where `_estimate` keeps only sums."""
        context = self._context
        trials = min(context.model.study.trials, MOST_DRAWS)
        batches = []
        for drawn in run_batches(batch, trials, size, context.threads, context.control):
            batches.append(drawn)
            context.control.report(Progress(min(len(batches) * size, trials), trials))
        return np.concatenate(batches)
