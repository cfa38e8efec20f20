"""Running a net: its observers over time, and one history."""

from effage.base.arrays import Floats
from effage.base.results import Result, Tables
from effage.net.engine.arrays import NetArraysBuilder
from effage.net.engine.simulator import NetSimulator
from effage.net.model import Net
from effage.sampling.lives import Life
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.runs.base import Run


class NetRun(Run):
    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self._net = context.of_kind(Net)
        self._simulator = NetSimulator(NetArraysBuilder(self._net, *context.solver_inputs))
        self._times = self._net.study.curve_times()

    def run(self) -> Result:
        context = self._context

        def batch(histories: range) -> list[Moments]:
            return [Moments.of(self._simulator.sample(self._times, histories, context.control)[0], 0)]

        size = self._simulator.batch_size(self._times, context.control)
        sums = self._estimate(batch, size, self._result)
        return self._result(sums, self._simulator.history_tables(self._times, 1, context.control))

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

    def _result(self, sums: list[Moments], history: Tables | None = None) -> Result:
        curves = [
            {"time": time, "observer": name, **sums[0].cells("mean", number, at)}
            for at, time in enumerate(self._times)
            for number, name in enumerate(self._simulator.builder.observers)
        ]
        asked = self._net.study.time_values()
        tables = {"observers": [row for row in curves if row["time"] in asked], "curves": curves, **(history or {})}
        return self._context.result("run", tables, self._simulator.warnings(), sums[0].count)
