"""Flattening checked factors into the arrays that kernels draw from."""

import zlib
from collections.abc import Iterator, Sequence

import numpy as np

from effage.base.compiled import Records, records
from effage.base.problems import InputError, Problem, warning
from effage.expressions.lookup import Parameters
from effage.expressions.program import STACK_SIZE
from effage.factors.checks import too_many_changes
from effage.factors.kernel import CLOCK, FACTOR, Course
from effage.factors.model import MOST_CHANGES, Factors, parents, scope_of
from effage.laws.checks import extent
from effage.laws.table import LawTableBuilder

_FIRST_STREAM = 1 << 16
"""Lower streams of a history are left to the model."""


def factor_table(factors: Factors, order: Sequence[str], laws: LawTableBuilder) -> Records:
    redraws = {name: 1 << index for index, name in enumerate(order)}
    for name in reversed(order):
        for parent in parents(name, factors):
            redraws[parent] |= redraws[name]
    rows = []
    for name in order:
        factor = factors[name]
        low, high = np.clip(factor.bounds, -1e300, 1e300)
        row = {
            "value": laws.add(factor.value, ("factors", name, "value")),
            "changes": -1 if factor.changes is None else laws.add(factor.changes, ("factors", name, "changes")),
            "low": low,
            "high": high,
            "redraws": redraws[name],
            # By name, so that adding or fixing one factor leaves the draws of the others alone.
            "stream": _FIRST_STREAM + zlib.crc32(name.encode("utf-8")),
        }
        rows.append(row)
    return records(FACTOR, rows)


class CourseRoom:
    """Buffers for the course of some factors, as large as their changes turn out to need."""

    def __init__(self, factors: Factors, parameters: Parameters, order: Sequence[str], mission: float) -> None:
        self._order, self._waiting = order, [factors[name].changes is not None for name in order]
        waits = (factors[name].changes for name in order)
        reaches = [extent(wait, scope_of(parameters, factors)) for wait in waits if wait is not None]
        self.changes = int(min(sum(mission / one.usual for one in reaches if one and one.usual > 0), MOST_CHANGES))
        """About how many to expect in a history."""
        self._outside: set[str] = set()

    def courses(self, slots: int) -> Iterator[Course]:
        """Ever larger ones, up to the limit."""
        room = self.changes * 3 // 2 + 64
        while True:
            rows, factors = min(room, MOST_CHANGES) + 3, len(self._order)
            yield Course(
                np.empty(rows),
                np.empty((rows, factors)),
                np.zeros(factors, CLOCK),
                np.zeros(slots),
                np.empty(STACK_SIZE),
            )
            if room >= MOST_CHANGES:
                return
            room *= 4

    def note(self, course: Course) -> None:
        self._outside.update(name for name, count in zip(self._order, course.clocks["outside"], strict=True) if count)

    def exhausted(self, course: Course) -> InputError:
        return InputError([too_many_changes(self._order[int(np.argmax(course.clocks["drawn"] * self._waiting))])])

    def warnings(self) -> list[Problem]:
        message = "some values fell outside the range, and counted as its nearest end"
        return [warning(("factors", name, "value"), message) for name in self._order if name in self._outside]
