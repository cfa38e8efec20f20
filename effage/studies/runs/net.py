"""Running a net: its observers over time, and one history."""

from collections.abc import Iterable
from typing import NamedTuple

from effage.base.arrays import Floats
from effage.base.results import Result, Row, Tables
from effage.net.engine.arrays import NetArraysBuilder
from effage.net.engine.simulator import NetSimulator
from effage.net.model import Net
from effage.sampling.lives import Life
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.runs.base import Run


class ObserverMeans(NamedTuple):
    observers: list[str]
    times: list[float]
    moments: Moments
    """By observer and time."""

    def indices(self, times: Iterable[float]) -> list[int]:
        wanted = set(times)
        return [at for at, time in enumerate(self.times) if time in wanted]

    def rows(self, times: Iterable[float]) -> list[Row]:
        return [
            {"time": self.times[at], "observer": name, **self.moments.cells("mean", number, at)}
            for at in self.indices(times)
            for number, name in enumerate(self.observers)
        ]


class NetRun(Run):
    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self._net = context.of_kind(Net)
        self._simulator = NetSimulator(NetArraysBuilder(self._net, *context.solver_inputs))
        self._times = self._net.study.curve_times()

    def run(self) -> Result:
        return self._result(self.observe(), self._simulator.history_tables(self._times, 1, self._context.control))

    def observe(self) -> ObserverMeans:
        context = self._context

        def batch(histories: range) -> list[Moments]:
            return [Moments.of(self._simulator.sample(self._times, histories, context.control)[0], 0)]

        size = self._simulator.batch_size(self._times, context.control)
        return self._means(self._estimate(batch, size, lambda sums: self._result(self._means(sums))))

    def first_failure(self) -> Life:
        simulator = self._simulator
        control = self._context.control

        def batch(histories: range) -> Floats:
            return simulator.sample(self._times, histories, control)[1]

        lives = self._draws(batch, simulator.batch_size(self._times, control))
        return Life.of_draws(lives, self._net.study.mission_time)

    def history(self, number: int, expert: int) -> Result:
        tables = self._simulator.history_tables(self._times, number, self._context.control)
        return self._context.result("history", tables, trials=1)

    def _means(self, sums: list[Moments]) -> ObserverMeans:
        return ObserverMeans(list(self._simulator.builder.observers), self._times, sums[0])

    def _result(self, means: ObserverMeans, history: Tables | None = None) -> Result:
        tables = {"observers": means.rows(self._net.study.time_values()), "curves": means.rows(self._times)}
        return self._context.result("run", tables | (history or {}), self._simulator.warnings(), means.moments.count)
