"""Running the net's kernel on buffers of its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from effage.base.arrays import Floats, Index
from effage.base.problems import InputError, Place, Problem
from effage.base.results import Tables
from effage.factors.kernel import SamplePath
from effage.factors.path_buffers import SamplePathBuffers
from effage.fuzzy.table import rule_work
from effage.net.engine.arrays import NetArraysBuilder
from effage.net.engine.arrays_kernel import CLOCK, RUN, Flow, Work
from effage.net.engine.faults import explain_fault
from effage.net.engine.flow_kernel import STAGES
from effage.net.engine.kernel import simulate
from effage.sampling.control import Control
from effage.sampling.faults_kernel import FAULT
from effage.sampling.queue_kernel import empty_queue

_STEPS_IN_A_BATCH = 150_000
_SAMPLES_IN_A_BATCH = 400_000
_PILOT = 8
_TRACED_ROWS = 1500
_TRACED_VARIABLES = 12


class NetSimulator:
    """Simulates any range of a net's histories. Threads can share one.

    `relocate` maps a place in the net to the place in the project that it was made from.
    """

    def __init__(self, builder: NetArraysBuilder, relocate: Callable[[Place], Place] = tuple) -> None:
        self.builder = builder
        self.arrays = builder.build()
        self._relocate = relocate
        self._buffers = SamplePathBuffers(
            builder.factors, builder.parameters, builder.order, builder.net.study.mission_time
        )

    def batch_size(self, times: Sequence[float], control: Control) -> int:
        """From the steps that the first histories take, and so the same on every machine."""
        steps = sum(self._run(times, range(at, at + 1), control, 0)[2].run[0]["steps"] for at in range(_PILOT)) / _PILOT
        by_time = _STEPS_IN_A_BATCH / (steps + len(self.arrays.transitions) / 4 + 4)
        return max(2, int(min(by_time, _SAMPLES_IN_A_BATCH / (len(times) * len(self.arrays.observers)))))

    def warnings(self) -> list[Problem]:
        return self._buffers.warnings()

    def sample(self, times: Sequence[float], histories: range, control: Control) -> tuple[Floats, Floats]:
        """The observers by history, observer and time; and the times of first failure, infinite if there is none."""
        return self._run(times, histories, control, 0)[:2]

    def history_tables(self, times: Sequence[float], number: int, control: Control) -> Tables:
        """Histories are numbered from 1. A long one is cut short."""
        work = self._run(times, range(number - 1, number), control, _TRACED_ROWS)[2]
        trace = work.trace[: work.run[0]["traced"]].tolist()
        names = self._traced()
        events = [
            {"time": time, "transition": self.builder.transitions[int(fired)], "row": row}
            for row, (time, fired, *_) in enumerate(trace)
            if fired >= 0
        ]
        trajectory = [
            {"variable": name, "time": row[0], "value": row[2 + at]} for at, name in enumerate(names) for row in trace
        ]
        until = trace[-1][0] if len(trace) == _TRACED_ROWS else times[-1]
        return {"events": events, "trajectory": trajectory, "shown": [{"history": number, "until": until}]}

    def _traced(self) -> list[str]:
        variables = self.builder.net.variables
        return sorted(variables, key=lambda name: variables[name].derivative is None)[:_TRACED_VARIABLES]

    def _run(
        self, times: Sequence[float], histories: range, control: Control, rows: int
    ) -> tuple[Floats, Floats, Work]:
        samples = np.empty((len(histories), len(self.arrays.observers), len(times)))
        lives = np.empty(len(histories))
        seed = self.builder.net.study.seed

        def attempt(path: SamplePath) -> Work:
            work = self._work(path, rows, control)
            simulate(self.arrays, work, np.array(times, dtype=float), seed, histories.start, samples, lives)
            return work

        return samples, lives, self._buffers.run(len(self.arrays.initial), attempt, self._explain)

    def _work(self, path: SamplePath, rows: int, control: Control) -> Work:
        arrays = self.arrays
        slots = self.builder.compiler.slots
        scheduled = len(arrays.transitions) + len(arrays.steppers)
        flowing = len(arrays.flows) + len(arrays.flowing_rates)
        items = scheduled + len(arrays.tallies)
        traced = np.array([slots[name] for name in self._traced()], dtype=np.int64)
        flow = Flow(
            start=np.zeros(flowing),
            slopes=np.zeros((STAGES, flowing)),
            curve=np.zeros((flowing, 5)),
            peak=np.zeros(flowing),
            active=np.zeros(flowing, np.int64),
            widths=np.zeros(len(arrays.initial)),
        )
        return Work(
            path=path,
            run=np.zeros(1, RUN),
            clocks=np.zeros(items, CLOCK),
            queue=empty_queue(scheduled + 1),
            dirty=np.zeros(items, Index),
            immediate=np.zeros(items, np.int64),
            pinned=np.full(len(arrays.watches), np.nan),
            scratch=np.zeros(len(arrays.assignments)),
            flow=flow,
            inference=rule_work(arrays.rules),
            trace=np.zeros((rows, 2 + len(traced))),
            traced=traced,
            fault=np.zeros(1, FAULT),
            cancel=control.flag,
        )

    def _explain(self, work: Work) -> InputError:
        problem = explain_fault(self.builder, work)
        return InputError([replace(problem, place=self._relocate(problem.place))])
