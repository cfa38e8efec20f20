"""Running the kernel: its buffers, and its faults put into words."""

from collections.abc import Sequence

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import InputError, Place, Problem, refuse
from effage.component.engine.kernel import simulate
from effage.component.engine.measures_kernel import MEASURES
from effage.component.engine.plan import Planner, schedule_table
from effage.component.engine.plan_kernel import KEPT, KEPT_WIDTHS, SOJOURNS, TRACE, Schedules, Work
from effage.component.engine.wear_kernel import Wear
from effage.component.model import MOST_EVENTS, Component
from effage.component.schedule import Schedule, schedule_of
from effage.expressions.lookup import Parameters
from effage.factors.kernel import SamplePath
from effage.factors.model import Factors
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

Options = Sequence[float | Schedule]
"""What histories are run under. A number is the model's own schedule at that interval, and infinity is never."""


class Simulator:
    """Simulates any range of a component's histories. Threads can share one."""

    def __init__(
        self, model: Component, factors: Factors, parameters: Parameters, place: Place, cut: Cut | None = None
    ) -> None:
        self.model = model
        self._planner = Planner(model, factors, parameters, place, cut)
        self.plan = self._planner.plan()
        self._buffers = SamplePathBuffers(factors, parameters, self._planner.order, model.study.mission_time)
        self._last_table: tuple[Options, Schedules] | None = None

    def events(self, options: Options) -> float:
        """About how many a history has: a measure of work that does not depend on the machine."""
        visits = sum(self.model.study.mission_time / one.shortest_wait() + 10 for one in self._schedules(options))
        return visits + self._buffers.changes * len(self._planner.order)

    def batch_size(self, options: Options) -> int:
        """Set by the model alone, so that results never depend on the machine."""
        usual = _EVENTS_IN_A_BATCH / self.events(options)
        by_time = min(max(self.model.study.trials / _STEPS_OF_PROGRESS, usual), _LONGEST_BATCH * usual)
        return max(2, int(min(by_time, _SAMPLES_IN_A_BATCH / (MEASURES * len(options)))))

    def warnings(self) -> list[Problem]:
        return self._buffers.warnings()

    def sample(self, options: Options, histories: range, control: Control) -> Floats:
        """The measures by history, measure and option."""
        return self._run(options, histories, control, traced=0)[0]

    def trace(self, interval: float, history: int, events: int, control: Control) -> Work:
        """The buffers after one history, with up to `events` of it in the trace."""
        return self._run([interval], range(history, history + 1), control, events)[1]

    def _schedules(self, options: Options) -> list[Schedule]:
        return [one if isinstance(one, Schedule) else schedule_of(self.model, one) for one in options]

    def _table(self, options: Options) -> Schedules:
        """Batch after batch asks for the same one, and making it holds the GIL."""
        last = self._last_table
        if last is None or last[0] != options:
            last = self._last_table = list(options), schedule_table(self._schedules(options))
        return last[1]

    def _run(self, options: Options, histories: range, control: Control, traced: int) -> tuple[Floats, Work]:
        samples = np.empty((len(histories), MEASURES, len(options)))

        def attempt(path: SamplePath) -> Work:
            work = self._work(path, traced, control)
            simulate(self.plan, work, self._table(options), self.model.study.seed, histories.start, samples)
            return work

        return samples, self._buffers.run(len(self._planner.slots), attempt, self._explain)

    def _work(self, path: SamplePath, traced: int, control: Control) -> Work:
        states = len(self.plan.states)
        stretches = len(path.times)
        speeds, sums = np.empty((2, states, stretches))
        return Work(
            path=path,
            wear=Wear(speeds, sums, empty_index(states, stretches), empty_index(1, stretches)),
            inference=rule_work(self.plan.rules),
            likelihoods=np.empty(len(self.plan.outcomes)),
            sojourns=np.zeros(states, SOJOURNS),
            widths=np.empty((states, KEPT_WIDTHS)),
            width=np.ones(1),
            kept=np.zeros(2, KEPT),
            tally=np.empty(MEASURES),
            trace=np.zeros(traced, TRACE),
            noted=np.zeros(1, np.int64),
            fault=np.zeros(1, FAULT),
            cancel=control.flag,
        )

    def _explain(self, work: Work) -> InputError:
        fault = work.fault[0]
        planner = self._planner
        values = {name: float(work.path.now[slot]) for name, slot in planner.slots.items()}
        match fault["cause"]:
            case Cause.BAD_DRAW:
                return InputError([planner.laws.explain_fault(fault["index"], float(fault["value"]), values)])
            case Cause.RULE_GAP:
                place, base = planner.bases[fault["index"]]
                return InputError([gap_at(place, base, values)])
        cause = "a failure rate is far too high, or a transition time far too short, for the mission"
        return refuse((*planner.place, "states"), f"one history passed the limit of {MOST_EVENTS:,} events: {cause}")
