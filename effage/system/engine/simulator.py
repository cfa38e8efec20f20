"""Running the system's kernel: its arrays, its buffers, and its faults put into words."""

import hashlib
import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, records
from effage.base.problems import InputError, Place, Problem, refuse
from effage.base.units import format_number
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import TIME
from effage.factors.kernel import SamplePath
from effage.factors.model import Factors, draw_order, factors_among
from effage.factors.path_buffers import SamplePathBuffers
from effage.factors.table import factor_table
from effage.laws.model import Quantity, Weibull
from effage.laws.table import LawTableBuilder
from effage.laws.weibull_kernel import SMALLEST_SHAPE, TABLE_SIZE, weibull_tables
from effage.sampling.control import Control
from effage.sampling.faults_kernel import FAULT, Cause
from effage.system.engine.arrays_kernel import (
    CURVE_STEPS,
    FIRST_FAILURE,
    FITTED,
    PART,
    PART_MEASURES,
    POLICY,
    REPLACEMENTS,
    RUN,
    SUM,
    WAITING,
    Sums,
    SystemArrays,
    Work,
)
from effage.system.engine.kernel import simulate
from effage.system.engine.tree import Tree
from effage.system.model import LIMITED, MOST_EVENTS, System, SystemPolicy

_EVENTS_IN_A_BATCH = 600_000
_PILOT = 16
_MOST_TABLES = 64
_YOUNGEST = 1e-9
"""In missions. A limit of 0 must not catch a part that has only just been fitted."""


class Batch(NamedTuple):
    """What a range of histories gave."""

    samples: Floats
    """By history and measure."""
    by_part: Floats
    """By part and measure. Here and below, the last axis holds a sum over the histories, and a sum of squares."""
    by_period: Floats
    """Of the failures."""
    over_time: Floats
    """Of the cumulative cost."""


def _batch(samples: Floats, sums: Sums) -> Batch:
    by_part = np.stack([sums.by_part, sums.by_part_squares], axis=-1).reshape(-1, PART_MEASURES, 2)
    by_period, steps = (one.view(np.float64).reshape(-1, 2) for one in (sums.by_period, sums.over_time))
    return Batch(samples, by_part, by_period, np.cumsum(steps, axis=0))


class SystemSimulator:
    """Simulates any range of a system's histories. Threads can share one. Failures are counted by `period`."""

    def __init__(
        self, model: System, factors: Factors, parameters: Parameters, place: Place, period: float = math.inf
    ) -> None:
        self._model = model
        self._place = place
        self._mission = model.study.mission_time
        self._period = min(period, self._mission)
        self._tree = Tree(model)
        order = draw_order(factors, factors_among(model.quantities().values(), factors))
        self._slots = {name: slot for slot, name in enumerate([*order, TIME])}
        scope = Scope(parameters, self._slots)
        self._builder = LawTableBuilder(scope, self._slots)
        self._factors = factor_table(factors, order, self._builder)
        self._numbers = {
            where: -1 if quantity == 0 and where[-1] != "life" else self._builder.add(quantity, (*place, *where))
            for where, quantity in model.quantities().items()
        }
        self._shapes: dict[float, int] = {}
        self._parts = records(PART, [self._part(name, scope) for name in model.parts])
        self._laws = self._builder.build()
        self._buffers = SamplePathBuffers(factors, parameters, order, self._mission)
        self._weibulls = weibull_tables(list(self._shapes))
        self._own_arrays = self._arrays(model.policy)

    def _part(self, name: str, scope: Scope) -> dict[str, float]:
        part = self._model.parts[name]
        # By name, so that adding a part leaves the draws of the others alone.
        stream = int.from_bytes(hashlib.sha256(name.encode("utf-8", "replace")).digest()[:7]) + 2**56
        laws = {key: self._numbers["parts", name, key] for key in ("life", "duration")}
        return {**laws, "stream": stream, "cost": part.cost, **self._tabulated(part.life, scope)}

    def _tabulated(self, life: Quantity, scope: Scope) -> dict[str, float]:
        if isinstance(life, Weibull):
            shape = scope.constant(life.shape)
            scale = scope.constant(life.scale)
            fits = shape in self._shapes or len(self._shapes) < _MOST_TABLES
            if shape and scale and shape >= SMALLEST_SHAPE and fits:
                return {"scale": scale, "table": TABLE_SIZE * self._shapes.setdefault(shape, len(self._shapes))}
        return {"table": -1}

    def _arrays(self, policy: SystemPolicy) -> SystemArrays:
        parts = self._parts.copy()
        for key in LIMITED:
            limits = policy.limits(key)
            parts[key] = [max(limits.get(name, math.inf), _YOUNGEST * self._mission) for name in self._model.parts]
        row = {
            "mission": self._mission,
            "failure_cost": policy.failure_cost,
            "overhaul_cost": policy.overhaul.cost if policy.overhaul else 0,
            "discount": policy.discount_rate,
            "period": self._period,
            "failure_duration": self._numbers["policy", "failure_duration"],
            "overhaul_duration": self._numbers.get(("policy", "overhaul", "duration"), -1),
            "most_events": MOST_EVENTS,
        }
        overhauls = np.array([*policy.overhaul_times(), math.inf])
        return SystemArrays(records(POLICY, [row]), parts, overhauls, self._factors, self._laws, self._weibulls)

    def batch_size(self, control: Control) -> int:
        """From the events in the first histories, and so the same on every machine."""
        replacements = self.sample(range(_PILOT), control).samples[:, REPLACEMENTS].mean()
        walks = len(self._parts) * len(self._own_arrays.overhauls)
        return max(2, int(_EVENTS_IN_A_BATCH / (2 * replacements + walks + self._buffers.changes + 4)))

    def warnings(self) -> list[Problem]:
        return self._buffers.warnings()

    def sample(
        self,
        histories: range,
        control: Control,
        *,
        policy: SystemPolicy | None = None,
        seed: int | None = None,
        until_failure: bool = False,
    ) -> Batch:
        """Another `policy` may differ in its times and limits. It meets the same random numbers."""
        arrays = self._arrays(policy) if policy else self._own_arrays
        samples = np.empty((len(histories), FIRST_FAILURE + 1))
        seed = self._model.study.seed if seed is None else seed

        def attempt(path: SamplePath) -> Work:
            work = self._work(arrays, path, control)
            simulate(arrays, work, seed, histories.start, until_failure, samples)
            return work

        return _batch(samples, self._buffers.run(len(self._slots), attempt, self._explain).sums)

    def _work(self, arrays: SystemArrays, path: SamplePath, control: Control) -> Work:
        parts = len(self._parts)
        periods = math.ceil(self._mission / self._period - 1e-9)
        own, by_part, squares = np.zeros((3, parts * PART_MEASURES))
        return Work(
            schedule=self._tree.schedule(ripening=bool(np.isfinite(arrays.parts["opportunistic"]).any())),
            path=path,
            run=np.zeros(1, RUN),
            fitted=np.zeros(parts, FITTED),
            waiting=np.zeros(parts, WAITING),
            own=own,
            totals=np.zeros(FIRST_FAILURE + 1),
            sums=Sums(by_part, squares, np.zeros(periods, SUM), np.zeros(CURVE_STEPS + 1, SUM)),
            fault=np.zeros(1, FAULT),
            cancel=control.flag,
        )

    def _explain(self, work: Work) -> InputError:
        fault = work.fault[0]
        if fault["cause"] == Cause.BAD_DRAW:
            values = dict(zip(self._slots, work.path.now.tolist(), strict=True))
            return InputError([self._builder.explain_fault(int(fault["index"]), float(fault["value"]), values)])
        name = list(self._model.parts)[int(np.argmax(work.fitted["count"]))]
        when = f"at t = {format_number(fault['time'], 8)} in history {fault['history'] + 1}"
        return refuse((*self._place, "parts", name), f"{when}, the replacements passed the limit of {MOST_EVENTS:,}")
