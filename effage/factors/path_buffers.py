"""Room for the course of the factors, and calling a kernel until that is large enough."""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import Protocol, TypeVar

import numpy as np

from effage.base.arrays import Records
from effage.base.problems import Cancelled, InputError, Problem, warning
from effage.expressions.lookup import Parameters
from effage.expressions.program import STACK_SIZE
from effage.factors.checks import too_many_changes
from effage.factors.kernel import CLOCK, SamplePath
from effage.factors.model import MOST_CHANGES, Factors, scope_of
from effage.laws.checks import extent
from effage.sampling.faults_kernel import Cause


class _Work(Protocol):
    @property
    def fault(self) -> Records: ...


W = TypeVar("W", bound=_Work)


class SamplePathBuffers:
    """Buffers for the course of some factors, as large as their changes turn out to need."""

    def __init__(self, factors: Factors, parameters: Parameters, order: Sequence[str], mission: float) -> None:
        self._order = order
        self._waiting = [factors[name].changes is not None for name in order]
        waits = (factors[name].changes for name in order)
        reaches = [extent(wait, scope_of(parameters, factors)) for wait in waits if wait is not None]
        self.changes = int(min(sum(mission / one.usual for one in reaches if one and one.usual > 0), MOST_CHANGES))
        """About how many to expect in a history."""
        self._outside: set[str] = set()

    def path(self, slots: int, changes: int = 0) -> SamplePath:
        rows, factors = changes + 3, len(self._order)
        return SamplePath(
            times=np.empty(rows),
            values=np.empty((rows, factors)),
            clocks=np.zeros(factors, CLOCK),
            now=np.zeros(slots),
            stack=np.empty(STACK_SIZE),
        )

    def run(self, slots: int, attempt: Callable[[SamplePath], W], explain: Callable[[W], InputError]) -> W:
        """Call `attempt` with ever larger courses, until its kernel has room. `explain` words any other fault."""
        changes = min(self.changes * 3 // 2 + 64, MOST_CHANGES)
        while True:
            path = self.path(slots, changes)
            work = attempt(path)
            cause = work.fault[0]["cause"]
            if cause == Cause.NONE:
                self._outside.update(compress(self._order, path.clocks["outside"]))
                return work
            if cause == Cause.CANCELLED:
                raise Cancelled("the run was cancelled")
            if cause != Cause.BUFFER_FULL:
                raise explain(work)
            if changes == MOST_CHANGES:
                busiest = self._order[int(np.argmax(path.clocks["drawn"] * self._waiting))]
                raise InputError([too_many_changes(busiest)])
            changes = min(4 * changes, MOST_CHANGES)

    def warnings(self) -> list[Problem]:
        message = "some values fell outside the range, and counted as its nearest end"
        return [warning(("factors", name, "value"), message) for name in self._order if name in self._outside]
