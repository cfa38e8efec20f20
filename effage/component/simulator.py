"""Running the kernel: its buffers, and its faults put into words."""

from collections.abc import Sequence

import numpy as np

from effage.base.compiled import Floats
from effage.base.problems import InputError, Place, Problem, refuse
from effage.component.kernel import simulate
from effage.component.model import MOST_EVENTS, Component
from effage.component.plan import Planner
from effage.component.plan_kernel import MEASURES, TRACE, Work
from effage.component.wear_kernel import Wear
from effage.expressions.lookup import Parameters
from effage.factors.kernel import Course
from effage.factors.model import Factors
from effage.factors.room import CourseRoom
from effage.fuzzy.checks import gap_at
from effage.fuzzy.rules import Cut
from effage.fuzzy.table import rule_work
from effage.sampling.control import Control
from effage.sampling.faults_kernel import FAULT, Cause
from effage.sampling.search_kernel import empty_index

_EVENTS_IN_A_BATCH = 400_000
"""About 10 ms: long enough to hide Python's share, short enough for a curve to fill in smoothly."""
_SAMPLES_IN_A_BATCH = 200_000


class Simulator:
    """Simulates any range of a component's histories. Threads can share one."""

    def __init__(
        self, model: Component, factors: Factors, parameters: Parameters, place: Place, cut: Cut | None = None
    ) -> None:
        self.model = model
        self._planner = Planner(model, factors, parameters, place, cut)
        self.plan = self._planner.plan()
        self._room = CourseRoom(factors, parameters, self._planner.order, model.study.mission_time)

    def batch_size(self, intervals: Sequence[float]) -> int:
        """Set by the model alone, so that results never depend on the machine."""
        inspections = sum(self.model.study.mission_time / interval + 10 for interval in intervals)
        by_time = _EVENTS_IN_A_BATCH / (inspections + self._room.changes * len(self._planner.order))
        return max(2, int(min(by_time, _SAMPLES_IN_A_BATCH / (MEASURES * len(intervals)))))

    def warnings(self) -> list[Problem]:
        return self._room.warnings()

    def sample(self, intervals: Sequence[float], histories: range, control: Control) -> Floats:
        """The measures by history, measure and interval."""
        return self._run(intervals, histories, control, traced=0)[0]

    def trace(self, interval: float, history: int, events: int, control: Control) -> Work:
        """The buffers after one history, with up to `events` of it in the trace."""
        return self._run([interval], range(history, history + 1), control, events)[1]

    def _run(self, intervals: Sequence[float], histories: range, control: Control, traced: int) -> tuple[Floats, Work]:
        samples = np.empty((len(histories), MEASURES, len(intervals)))

        def attempt(course: Course) -> Work:
            work = self._work(course, traced, control)
            simulate(self.plan, work, np.array(intervals, dtype=float), self.model.study.seed, histories.start, samples)
            return work

        return samples, self._room.run(len(self._planner.slots), attempt, self._explain)

    def _work(self, course: Course, traced: int, control: Control) -> Work:
        states, stretches = len(self.plan.states), len(course.times)
        speeds, sums = np.empty((2, states, stretches))
        return Work(
            course=course,
            wear=Wear(speeds, sums, empty_index(states, stretches), empty_index(1, stretches)),
            inference=rule_work(self.plan.rules),
            likelihoods=np.empty(len(self.plan.outcomes)),
            tally=np.empty(MEASURES),
            trace=np.zeros(traced, TRACE),
            noted=np.zeros(1, np.int64),
            fault=np.zeros(1, FAULT),
            cancel=control.flag,
        )

    def _explain(self, work: Work) -> InputError:
        fault, planner = work.fault[0], self._planner
        values = {name: float(work.course.now[slot]) for name, slot in planner.slots.items()}
        match fault["cause"]:
            case Cause.BAD_DRAW:
                return InputError([planner.laws.explain_fault(fault["index"], float(fault["value"]), values)])
            case Cause.RULE_GAP:
                place, base = planner.bases[fault["index"]]
                return InputError([gap_at(place, {name: values[name] for name in base.used_inputs()})])
        cause = "a failure rate is far too high, or a transition time far too short, for the mission"
        return refuse((*planner.place, "states"), f"one history passed the limit of {MOST_EVENTS:,} events: {cause}")
