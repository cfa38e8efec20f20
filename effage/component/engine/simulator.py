"""Running the kernel: its buffers, and its faults put into words."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray
from effage.base.problems import InputError, Problem, refuse
from effage.component.engine.arrays import ProcessArraysBuilder
from effage.component.engine.arrays_kernel import (
    KEPT,
    KEPT_DRAWS,
    LEDGER,
    SOJOURNS,
    START,
    TRACE,
    Given,
    ProcessArrays,
    Results,
    Work,
)
from effage.component.engine.kernel import simulate
from effage.component.engine.measures_kernel import MEASURES
from effage.component.engine.policy_kernel import Schedules, schedule_table
from effage.component.engine.wear_kernel import Wear
from effage.component.model import MOST_EVENTS, Study
from effage.component.process import Process
from effage.component.schedule import Schedule
from effage.factors.kernel import SamplePath
from effage.factors.path_buffers import SamplePathBuffers
from effage.fuzzy.checks import gap_at
from effage.fuzzy.rules import Cut
from effage.fuzzy.table import rule_work
from effage.sampling.control import Control
from effage.sampling.faults_kernel import FAULT, Cause
from effage.sampling.search_kernel import empty_index

_EVENTS_IN_A_BATCH = 400_000
"""About 10 ms: long enough to hide Python's share, short enough for a curve to fill in smoothly."""
_STEPS_OF_PROGRESS = 32
_LONGEST_BATCH = 4
"""A long run shows enough progress with batches of up to four times that, and loses less to Python."""
_SAMPLES_IN_A_BATCH = 200_000
_NOTHING_GIVEN = Given(starts=np.zeros(0, START), factors=np.zeros((0, 0)), draws=np.zeros((0, 0, 0)))


class UnitsInService(NamedTuple):
    """One for each history."""

    starts: RecordArray
    factors: Mapping[str, Floats]
    """The values that they keep. NaN is drawn from the factor's law."""


class Simulator:
    """Simulates any range of a process's histories. Threads can share one."""

    def __init__(self, process: Process, study: Study, cut: Cut | None = None, given: Collection[str] = ()) -> None:
        """Of the `study` it takes the mission, the seed and the trials. Units in service bring the `given` factors."""
        self.process = process
        self.study = study
        self._builder = ProcessArraysBuilder(process, study.mission_time, cut, given)
        self.arrays = self._builder.build()
        self._buffers = SamplePathBuffers(process.factors, process.parameters, self._builder.order, study.mission_time)
        self._last_table: tuple[Sequence[Schedule], Schedules] | None = None

    def events(self, schedules: Sequence[Schedule]) -> float:
        """About how many a history has: a measure of work that does not depend on the machine."""
        visits = sum(self.study.mission_time / one.shortest_wait() + 10 for one in schedules)
        return visits + self._buffers.changes * len(self._builder.order)

    def batch_size(self, schedules: Sequence[Schedule]) -> int:
        """Set by the model alone, so that results never depend on the machine."""
        usual = _EVENTS_IN_A_BATCH / self.events(schedules)
        by_time = min(max(self.study.trials / _STEPS_OF_PROGRESS, usual), _LONGEST_BATCH * usual)
        return max(2, int(min(by_time, _SAMPLES_IN_A_BATCH / (MEASURES * len(schedules)))))

    def warnings(self) -> list[Problem]:
        return self._buffers.warnings()

    def sample(self, schedules: Sequence[Schedule], histories: range, control: Control) -> Floats:
        """The measures by history, measure and schedule."""
        return self._run(schedules, histories, control)[0].samples

    def sample_with(
        self, draws: Floats, schedules: Sequence[Schedule], histories: range, control: Control
    ) -> tuple[Floats, Integers]:
        """As `sample`, on the given first `draws`. Also gives the sojourns begun, by history, schedule and state."""
        results, _ = self._run(schedules, histories, control, _NOTHING_GIVEN._replace(draws=draws))
        return results.samples, results.sojourns

    def ledger(
        self, units: UnitsInService, schedule: Schedule, histories: range, periods: int, control: Control
    ) -> RecordArray:
        """What happens to units in service, by history and by equal period of the mission."""
        factors = np.full((len(histories), len(self._builder.order)), math.nan)
        for name, values in units.factors.items():
            factors[:, self._builder.slots[name]] = values
        given = _NOTHING_GIVEN._replace(starts=units.starts, factors=factors)
        results, _ = self._run([schedule], histories, control, given, periods=periods)
        return results.ledger[:, 0]

    def trace(self, schedule: Schedule, history: int, events: int, control: Control) -> Work:
        """The buffers after one history, with up to `events` of it in the trace."""
        return self._run([schedule], range(history, history + 1), control, traced=events)[1]

    def _table(self, schedules: Sequence[Schedule]) -> Schedules:
        """Batch after batch asks for the same one, and making it holds the GIL."""
        last = self._last_table
        if last is None or last[0] != schedules:
            last = self._last_table = list(schedules), schedule_table(schedules)
        return last[1]

    def _run(
        self,
        schedules: Sequence[Schedule],
        histories: range,
        control: Control,
        given: Given = _NOTHING_GIVEN,
        *,
        periods: int = 0,
        traced: int = 0,
    ) -> tuple[Results, Work]:
        arrays = self._with_periods(periods) if periods else self.arrays
        results = Results(
            samples=np.empty((len(histories), MEASURES, len(schedules))),
            sojourns=np.empty((len(histories), len(schedules), given.draws.shape[1]), np.int64),
            ledger=np.empty((len(histories), len(schedules), periods), LEDGER),
        )

        def attempt(path: SamplePath) -> Work:
            work = self._work(path, periods, traced, control)
            simulate(arrays, work, self._table(schedules), given, self.study.seed, histories.start, results)
            return work

        return results, self._buffers.run(len(self._builder.slots), attempt, self._explain)

    def _with_periods(self, periods: int) -> ProcessArrays:
        constants = self.arrays.constants._replace(period=self.study.mission_time / periods)
        return self.arrays._replace(constants=constants)

    def _work(self, path: SamplePath, periods: int, traced: int, control: Control) -> Work:
        states = len(self.arrays.states)
        stretches = len(path.times)
        speeds, sums = np.empty((2, states, stretches))
        return Work(
            path=path,
            wear=Wear(speeds, sums, empty_index(states, stretches), empty_index(1, stretches)),
            inference=rule_work(self.arrays.rules),
            likelihoods=np.empty(len(self.arrays.outcomes)),
            sojourns=np.zeros(states, SOJOURNS),
            widths=np.empty((states, KEPT_DRAWS)),
            width=np.ones(1),
            kept=np.zeros(2, KEPT),
            tally=np.empty(MEASURES),
            ledger=np.zeros(periods, LEDGER),
            trace=np.zeros(traced, TRACE),
            noted=np.zeros(1, np.int64),
            fault=np.zeros(1, FAULT),
            cancel=control.flag,
        )

    def _explain(self, work: Work) -> InputError:
        fault = work.fault[0]
        builder = self._builder
        values = {name: float(work.path.now[slot]) for name, slot in builder.slots.items()}
        match fault["cause"]:
            case Cause.BAD_DRAW:
                return InputError([builder.laws.explain_fault(fault["index"], float(fault["value"]), values)])
            case Cause.RULE_GAP:
                place, base = builder.bases[fault["index"]]
                return InputError([gap_at(place, base, values)])
        cause = "a failure rate is far too high, or a transition time far too short, for the mission"
        place = (*self.process.place, "states")
        return refuse(place, f"one history passed the limit of {MOST_EVENTS:,} events: {cause}")
