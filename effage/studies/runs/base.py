"""What every kind of model can be asked for."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from effage.base.compiled import Floats
from effage.base.problems import refuse
from effage.base.results import Result
from effage.sampling.batches import run_batches
from effage.sampling.control import Progress
from effage.sampling.estimation import estimate
from effage.sampling.lives import Life
from effage.sampling.moments import Moments
from effage.studies.setting import Setting

MOST_DRAWS = 2_000_000


class Run(ABC):
    def __init__(self, setting: Setting) -> None:
        self._setting = setting

    @abstractmethod
    def run(self) -> Result:
        """The model's own study."""

    @abstractmethod
    def first_failure(self) -> Life:
        """Over the mission: solved where that applies, and else simulated."""

    def history(self, number: int, expert: int) -> Result:
        """One history, counted from 1."""
        name, kind = self._setting.name, self._setting.model.kind
        raise refuse(self._setting.place, f"this needs a component or a net, and '{name}' is a {kind}")

    def _estimate(
        self,
        batch: Callable[[range], list[Moments]],
        size: int,
        preview: Callable[[list[Moments]], Result],
        needed: Callable[[list[Moments]], int] | None = None,
    ) -> list[Moments]:
        setting = self._setting
        return estimate(batch, setting.model.study.trials, size, setting.threads, setting.control, preview, needed)

    def _draws(self, batch: Callable[[range], Floats], size: int) -> Floats:
        """A row for each history, where `_estimate` keeps only sums."""
        setting = self._setting
        trials = min(setting.model.study.trials, MOST_DRAWS)
        batches = []
        for drawn in run_batches(batch, trials, size, setting.threads, setting.control):
            batches.append(drawn)
            setting.control.report(Progress(min(len(batches) * size, trials), trials))
        return np.concatenate(batches)
