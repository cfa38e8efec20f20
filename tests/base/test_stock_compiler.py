"""When numba changes a private name, its stock compiler takes over. tests/both_compilers.py tries the real engines."""

import ast
import importlib
import os
import subprocess
import sys
import threading
import tomllib
from pathlib import Path
from pkgutil import resolve_name

import numba
import numpy as np
import pytest
from packaging.requirements import Requirement

from effage import Cancelled
from effage.base import jit
from effage.base.jit import cache_folder, selection
from effage.base.jit.choice_kernel import either
from effage.base.jit.compilation import helper, kernel, noticing_compilation
from effage.base.jit.helpers import interruptible
from effage.base.jit.tuned import cache_files, helpers, internals, linking, pipeline
from tests.base import small_kernels

ROOT = Path(__file__).parents[2]


def in_new_process(script, **variables):
    command = [sys.executable, "-W", "error", "-c", script]
    environment = {**os.environ, **variables}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done


def doubled(x):
    return 2 * x


@kernel
def inverse(x):
    return 1 / x


def test_without_a_module_every_marker_works_and_the_user_is_told_once(own_cache):
    done = in_new_process(
        "from tests.base.renaming import rename; rename('numba.core.registry');"
        "from tests.base.small_kernels import *; print(answers(address()))"
    )
    assert done.stdout.strip() == str(small_kernels.EXPECTED)
    (line,) = done.stderr.splitlines()
    assert "slower compiler" in line


@pytest.mark.parametrize(("setting", "is_tuned"), [("1", False), ("0", True), ("", True)])
def test_the_stock_compiler_can_be_asked_for_and_then_nothing_is_said(monkeypatch, caplog, setting, is_tuned):
    monkeypatch.setenv("EFFAGE_STOCK_COMPILER", setting)
    assert selection._can_load_tuned.__wrapped__() is is_tuned
    assert not caplog.records


@pytest.mark.parametrize(("place", "name"), [(key, name) for key, names in internals.NAMES.items() for name in names])
def test_the_loss_of_each_listed_name_is_seen_before_compiling(own_cache, monkeypatch, place, name):
    owner = resolve_name(place)
    with monkeypatch.context() as patch:
        for holder in getattr(owner, "__mro__", [owner]):
            if name in vars(holder):
                patch.delattr(holder, name)
        assert not selection._can_load_tuned.__wrapped__()


@pytest.mark.parametrize(
    "ours", [cache_files._CheckedFiles, linking.HelperLibrary, linking.KernelLibrary, pipeline.KernelCompiler]
)
def test_each_overridden_method_is_listed(ours):
    own = [one for one in ours.__mro__ if one.__module__.startswith("effage")]
    theirs = own[-1].__base__
    overridden = {name for one in own for name in vars(one) if hasattr(theirs, name) and "__" not in name}
    listed = internals.NAMES[f"{theirs.__module__}:{theirs.__name__}"]
    assert overridden - {"_abc_impl"} <= set(listed)


def test_a_failure_while_compiling_keeps_the_addresses_taken_before_it(own_cache, monkeypatch, caplog):
    kernels = importlib.reload(small_kernels)
    address = kernels.address()
    assert selection.uses_tuned()
    monkeypatch.setitem(helpers.OPTIONS, "_no_such_option", True)
    assert kernels.answers(address) == kernels.EXPECTED
    assert not selection.uses_tuned()
    assert len(caplog.records) == 1


def test_a_failure_while_taking_an_address(own_cache, monkeypatch):
    kernels = importlib.reload(small_kernels)
    monkeypatch.setattr(pipeline, "NopythonTypeInference", object)
    assert kernels.address()
    assert not selection.uses_tuned()


def test_a_failure_to_write_the_cache(own_cache, monkeypatch):
    monkeypatch.setattr(cache_files, "BytesIO", None)
    assert kernel(doubled)(4) == 8
    assert not selection.uses_tuned()


@pytest.mark.parametrize("wrong", [lambda x: x.no_such_member, lambda x: np.zeros(x)], ids=["typing", "allocating"])
def test_a_wrong_kernel_is_not_blamed_on_the_compiler(own_cache, caplog, wrong):
    with pytest.raises((numba.NumbaError, RuntimeError)):
        kernel(wrong)(1)
    assert selection.uses_tuned()
    assert not caplog.records


def test_a_wrong_helper_is_reported_when_the_compiler_is_broken_too(own_cache, monkeypatch):
    wrong = helper(lambda x: x.no_such_member)
    monkeypatch.setitem(helpers.OPTIONS, "_no_such_option", True)
    with pytest.raises(numba.TypingError, match="no_such_member"):
        kernel(lambda x: wrong(x))(1)


def test_a_kernel_that_raises_is_not_run_again(own_cache, monkeypatch):
    @kernel
    def count_and_raise(count):
        count[0] += 1
        raise IndexError

    monkeypatch.setattr(selection, "give_up_if_broken", lambda: pytest.fail("the compiler was suspected"))
    count = np.zeros(1)
    with pytest.raises(IndexError):
        count_and_raise(count)
    assert count[0] == 1


@pytest.mark.parametrize("compiler", ["own_cache", "stock"])
def test_both_compilers_give_numbers_the_same_types(request, compiler):
    request.getfixturevalue(compiler)
    less_two = helper(lambda x, two: x - two)
    answers = kernel(lambda x, two: (less_two(x, two), either(x > 1, 7, 2.5), inverse(0.0)))
    assert answers(np.uint8(1), two=np.uint8(2)) == (-1, 2, np.inf)


def test_a_stock_kernel_lets_other_threads_run(stock):
    @kernel
    def wait_for_answer(asked, answered):
        for turn in range(1, 10**10):
            asked[0] = turn  # for all LLVM knows this changes the answer, so it reads that each time
            if answered[0]:
                return True
        return False

    def answer():
        while not flags[0]:
            pass
        flags[1] = 1

    flags = np.zeros(2, np.int64)
    other = threading.Thread(target=answer, daemon=True)
    other.start()
    assert wait_for_answer(flags[:1], flags[1:])
    other.join()


def test_the_stock_compiler_can_be_cancelled_and_carries_on(stock):
    first = helper(lambda x: x + 1)
    second = helper(lambda x: 10 * x)
    whole = kernel(lambda x: second(first(x)))
    answers = iter([False, True])
    with pytest.raises(Cancelled), interruptible(lambda: next(answers)):
        whole(1)
    assert whole(1) == 20


def compiles(function):
    notices = []
    with noticing_compilation(lambda: notices.append("compiling")):
        assert function(21) == 42
    return len(notices)


def test_each_compiler_keeps_its_own_machine_code(own_cache):
    assert [compiles(kernel(doubled)) for _ in range(2)] == [1, 0]
    tuned_folder = cache_folder.path()
    selection._given_up.set()
    assert [compiles(kernel(doubled)) for _ in range(2)] == [1, 0]
    files = {folder: [file.name for file in folder.rglob("*.nbc")] for folder in own_cache.iterdir()}
    (tuned_file,) = files[tuned_folder]
    (stock_file,) = files[cache_folder.path()]
    assert tuned_file != stock_file


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_garbled_file_of_the_stock_compiler_is_compiled_again(stock, own_cache, suffix):
    kernel(doubled)(1)
    (file,) = own_cache.rglob(f"*.{suffix}")
    file.write_bytes(b"\xff" * 8 + file.read_bytes()[8:])
    for hits in (0, 1):
        function = kernel(doubled)
        assert compiles(function) == 1 - hits
        (dispatcher,) = function.overloads.values()
        assert dispatcher.stats.cache_hits.total() == hits


def test_the_stock_compiler_works_where_no_folder_can_be_made(stock, own_cache):
    own_cache.touch()
    assert [compiles(kernel(doubled)) for _ in range(2)] == [1, 1]


def test_only_the_tuned_compiler_imports_the_internals():
    imported = set()
    for file in Path(jit.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                imported |= {f"{node.module}.{one.name}" for one in node.names}
            elif isinstance(node, ast.Import):
                imported |= {one.name for one in node.names}
    public = {"numba", "numba.types", "numba.extending.intrinsic", "numba.extending.overload"}
    assert {name for name in imported if name.startswith("numba")} == public


def test_no_untried_release_of_numba_is_allowed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (wanted,) = [one for one in map(Requirement, project["dependencies"]) if one.name == "numba" and not one.marker]
    assert numba.__version__ in wanted.specifier
    assert any(one.operator == "<" for one in wanted.specifier)
