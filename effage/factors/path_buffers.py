"""Buffers for the factors' sample path, which grow until a history fits."""

from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np

from effage.base.problems import InputError, Problem, warning
from effage.expressions.lookup import Parameters
from effage.expressions.program import STACK_SIZE
from effage.factors.checks import too_many_changes
from effage.factors.kernel import CLOCK, SamplePath
from effage.factors.model import MOST_CHANGES, Factors, scope_of
from effage.laws.checks import extent
from effage.sampling.kernel_driver import W, first_that_fits
from effage.sampling.search_kernel import END_MARKS


class SamplePathBuffers:
    """They are as large as the factors' changes turn out to need."""

    def __init__(self, factors: Factors, parameters: Parameters, order: Sequence[str], mission: float) -> None:
        self._order = order
        self._waiting = [factors[name].changes is not None for name in order]
        waits = (factors[name].changes for name in order)
        reaches = [extent(wait, scope_of(parameters, factors)) for wait in waits if wait is not None]
        self.changes = int(min(sum(mission / one.usual for one in reaches if one and one.usual > 0), MOST_CHANGES))
        """About how many to expect in a history."""
        self._outside: set[str] = set()

    def path(self, slots: int, changes: int = 0) -> SamplePath:
        rows = changes + 2 + END_MARKS
        factors = len(self._order)
        return SamplePath(
            times=np.empty(rows),
            values=np.empty((rows, factors)),
            clocks=np.zeros(factors, CLOCK),
            now=np.zeros(slots),
            stack=np.empty(STACK_SIZE),
            draws=np.empty(rows),
        )

    def run(self, slots: int, attempt: Callable[[SamplePath], W], explain: Callable[[W], InputError]) -> W:
        """Call `attempt` with ever larger buffers, until they hold the path. `explain` words any other fault."""
        sizes = [min(self.changes * 3 // 2 + 64, MOST_CHANGES)]
        while sizes[-1] < MOST_CHANGES:
            sizes.append(min(4 * sizes[-1], MOST_CHANGES))
        work = first_that_fits((attempt(path := self.path(slots, size)) for size in sizes), explain)
        if work is None:
            raise InputError([too_many_changes(self._order[int(np.argmax(path.clocks["drawn"] * self._waiting))])])
        self._outside.update(compress(self._order, path.clocks["outside"]))
        return work

    def warnings(self) -> list[Problem]:
        message = "some values fell outside the range, and counted as its nearest end"
        return [warning(("factors", name, "value"), message) for name in self._order if name in self._outside]
