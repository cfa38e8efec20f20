"""Compiling every engine ahead of its first run."""

import importlib
from pathlib import Path

import pytest

import effage
from effage import Cancelled, Control
from effage.base.jit import selection
from effage.entry_points.engines import ENGINES, compile_engines, engines_need_compiling


def versions_by_kernel():
    root, versions = Path(effage.__file__).parent, {}
    for file in root.rglob("*kernel.py"):
        module = importlib.import_module(".".join(file.relative_to(root.parent).with_suffix("").parts))
        kernels = [one for one in vars(module).values() if hasattr(one, "overloads")]
        versions |= {(one.__module__, one.__name__): len(one.overloads) for one in kernels}
    return versions


def test_every_kernel_is_compiled_as_the_examples_need_it():
    seen = []
    compile_engines(Control(seen.append))
    assert [one.done for one in seen] == sorted({one.done for one in seen})
    assert (seen[0].done, seen[-1].done, len(seen)) == (0, seen[-1].total, len(ENGINES) + 1)
    assert not engines_need_compiling()
    compiled = versions_by_kernel()
    assert min(compiled.values()) > 0
    for project in (effage.new_project(), *map(effage.example, ["pump", "poles", "tank", "weld", "air-conditioner"])):
        effage.run(project, next(iter(project.models)), trials=2)
    assert versions_by_kernel() == compiled
    assert selection.uses_tuned()


def test_cancelling_leaves_the_later_engines_alone():
    seen = []

    def cancel(progress):
        seen.append(progress.message)
        control.cancel()

    control = Control(cancel)
    with pytest.raises(Cancelled):
        compile_engines(control)
    assert seen == ["Preparing the engine for components"]
