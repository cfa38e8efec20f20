"""Drawing the factors alone, as they are at the start of each history."""

from effage.base.calls_kernel import by_reference
from effage.base.compiled import Floats, Records, kernel
from effage.factors.kernel import Course, draw_course
from effage.laws.kernel import LawTable
from effage.sampling.random_kernel import history_key


@kernel
def draw_starts(factors: Records, laws: LawTable, course: Course, fault: Records, values: Floats) -> None:
    laws, course = by_reference(laws), by_reference(course)
    for history in range(len(values)):
        if not draw_course(factors, laws, 0.0, history_key(1, history), course, fault):
            return
        for index in range(len(factors)):
            values[history, index] = course.now[index]
