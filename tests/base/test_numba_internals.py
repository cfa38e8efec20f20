"""The tuned compiler leans on parts of numba that are not public. These tests say which a new numba has broken."""

import gc
from contextlib import contextmanager
from typing import NamedTuple

import numba
import numpy as np
import pytest
from numba.core import event

from effage import Cancelled
from effage.base.jit import calls_kernel, selection
from effage.base.jit.choice_kernel import as_branch, either
from effage.base.jit.compilation import helper, inlined, kernel
from effage.base.jit.helpers import interruptible
from effage.base.jit.tuned import cache_files, internals, pipeline, probe


class Pair(NamedTuple):
    values: np.ndarray
    scale: float


def broken(file, what):
    return f"numba {numba.__version__} has changed {what}. Mend effage/base/jit/tuned/{file}, or hold numba back."


def test_the_tuned_compiler_passes_its_own_checks_and_is_in_use():
    internals.require_all()
    probe.compile_and_run()
    assert selection.uses_tuned()


def test_a_named_tuple_can_be_passed_by_pointer_to_a_helper_that_stays_out_of_line():
    @helper
    def scaled(pair):
        calls_kernel.out_of_line()
        return pair.values[1] * pair.scale

    try:
        answer = uncached(lambda pair: scaled(calls_kernel.by_reference(pair)))(Pair(np.array([2.0, 3.0]), 4.0))
    except Exception as error:
        pytest.fail(f"{broken('calls.py', 'its data models or intrinsics')}\n{error}")
    assert answer == 12, broken("calls.py", "how a named tuple is laid out")


def test_kernels_are_compiled_without_reference_counting():
    try:
        kernel(lambda: np.zeros(3))()
    except (numba.core.errors.NumbaError, RuntimeError):
        return
    pytest.fail(broken("helpers.py", "the option `_nrt`, without which every kernel is much slower"))


def test_the_cache_gets_its_checksums():
    files = kernel(broken)._make_tuned()._cache._cache_file
    assert isinstance(files, cache_files._CheckedFiles), broken("cache_files.py", "how its cache is stored")


def uncached(function):
    return numba.njit(pipeline_class=pipeline.KernelCompiler)(function)


@contextmanager
def passes_over(function):
    """The names of the compiler's passes over a function, in the block."""
    names = []
    with event.install_recorder("numba:run_pass") as recorder:
        yield names
    steps = (one.data for _, one in recorder.buffer if one.is_start)
    names.extend(step["name"].split()[0] for step in steps if step["qualname"] == function.__qualname__)


def test_helpers_are_linked_into_their_kernel_and_inlined_as_asked():
    @helper
    def apart(x):
        calls_kernel.out_of_line()
        return max(x, 1.0)

    @inlined
    def merged(x):
        return apart(x) + 1

    whole = uncached(lambda x: merged(x) * merged(-x))
    assert whole(3.0) == 8, broken("linking.py", "how libraries are linked")
    helpers = [line for line in whole.inspect_llvm((numba.float64,)).splitlines() if line.startswith("define internal")]
    assert ["5apart" in line for line in helpers] == [True], broken("linking.py", "how a module is optimised")


def test_a_helper_is_compiled_once_for_all_constants_and_widths_of_integer():
    @helper
    def doubled(x):
        return 2 * x

    with passes_over(doubled) as names:
        assert uncached(lambda x: doubled(1) + doubled(2) + doubled(x))(np.int32(3)) == 12
    assert names.count("native_lowering") == 1, broken("helpers.py", "how intrinsics are typed")


def test_an_operator_is_remembered_for_each_set_of_types():
    @helper
    def half(values, at):
        values[at] /= 2
        return values[at] + at

    both = uncached(lambda wholes, reals: (half(wholes, 0), half(reals, 1)))
    assert both(np.array([3]), np.array([0, 3.0])) == (1, 2.5), broken("signatures.py", "its typing context")


def test_the_passes_that_are_left_out_still_have_their_names():
    def same(x):
        return x

    with passes_over(same) as usual:
        numba.njit(same)(1)
    with passes_over(same) as ours:
        uncached(same)(1)
    left_out = pipeline._NEVER_NEEDED | pipeline._FOR_CLOSURES
    assert set(usual) - set(ours) == left_out, broken("pipeline.py", "its passes")


def test_an_error_in_a_helper_is_reported_and_collecting_garbage_is_as_before():
    @helper
    def wrong(x):
        return x.no_such_member

    usual = gc.get_threshold()
    with pytest.raises(numba.TypingError, match="no_such_member"):
        uncached(lambda x: wrong(x))(1)
    assert gc.get_threshold() == usual


def test_compiling_can_be_cancelled_and_carries_on_where_it_stopped():
    @helper
    def first(x):
        return x + 1

    @helper
    def second(x):
        return 10 * x

    whole, answers = uncached(lambda x: second(first(x))), iter([False, True])
    with pytest.raises(Cancelled), interruptible(lambda: next(answers)):
        whole(1)
    with passes_over(first) as names:
        assert whole(1) == 20, broken("helpers.py", "what an interrupted compiler leaves behind")
    assert not names


def test_only_a_constant_index_counts_from_the_end():
    rows = np.arange(9.0).reshape(3, 3)
    middle = rows.ravel()[4:]  # so that what lies before it can be read
    assert uncached(lambda rows, row: rows[row, -1] + rows[row][-2])(rows, 1) == 5 + 4
    read = uncached(lambda values, at: values[at])
    if numba.config.BOUNDSCHECK:
        with pytest.raises(IndexError):
            read(middle, -1)
    else:
        assert read(middle, -1) == 3, broken("indexing.py", "how indices are typed")


def test_choosing_with_and_without_a_branch():
    def choose(x):
        if x > 2:
            as_branch()
            return 1.0
        return either(x > 1, 2.0, 3.0)

    assert list(map(uncached(choose), [3, 2, 1])) == [1, 2, 3], broken("choices.py", "its intrinsics")


def test_a_kernels_own_copy_of_a_helper_is_not_taken_for_the_helper():
    @helper
    def scaled(x, factor):
        calls_kernel.out_of_line()
        return x * factor

    assert uncached(lambda x: scaled(x, 2.0))(3.0) == 6  # whose copy has the factor built in
    assert uncached(lambda x: scaled(x, 5.0))(3.0) == 15, broken("linking.py", "how symbols are resolved")
