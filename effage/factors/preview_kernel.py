"""Drawing the factors alone, as they are at the start of each history."""

from effage.base.arrays import Floats, RecordArray
from effage.base.jit.calls_kernel import by_reference
from effage.base.jit.compilation import kernel
from effage.factors.kernel import SamplePath, draw_path
from effage.laws.kernel import LawTable
from effage.sampling.random_kernel import history_key


@kernel
def draw_starts(factors: RecordArray, laws: LawTable, path: SamplePath, fault: RecordArray, values: Floats) -> None:
    laws = by_reference(laws)
    path = by_reference(path)
    for history in range(len(values)):
        if not draw_path(factors, laws, 0.0, history_key(1, history), path, fault):
            return
        for index in range(len(factors)):
            values[history, index] = path.now[index]
