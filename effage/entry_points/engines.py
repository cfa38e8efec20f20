"""Compiling the engines before they are needed.

Each is made to run a tiny study, so that it is compiled for exactly the types that real studies give it.
"""

import io
from collections.abc import Callable, Sequence
from typing import NamedTuple

from effage.entry_points.learning import learn, with_records
from effage.entry_points.planning import plan
from effage.entry_points.runs import explain, preview_factors, run
from effage.project.examples import example
from effage.sampling.control import Control, Progress


class Engine(NamedTuple):
    serves: str
    share: int
    """Of the time that compiling them all takes, in percent."""
    exercise: Callable[[Control], None]


def _components(control: Control) -> None:
    run(example("breaker"), trials=2, threads=1, control=control)


def _lives(control: Control) -> None:
    explain(example("breaker"), control=control)


def _factors_and_rules(control: Control) -> None:
    """What only some components need: previews, and inference that is not of the usual kind."""
    breaker = example("breaker")
    preview_factors(breaker, control=control)
    general = breaker.set("models.breaker.states.1.ageing_inference.defuzzifier", "bisector")
    run(general, trials=2, threads=1, control=control)


def _records(control: Control) -> None:
    project, _ = with_records(example("delay-time"), io.BytesIO(b"time,event\n31,1\n45,0"))
    learn(project, prior="none", threads=1, control=control)
    project, _ = with_records(project, io.BytesIO(b"id,age\nA,31"), for_planning=True)
    plan(project, threads=1, control=control)


def _nets(control: Control) -> None:
    run(example("heated-room"), trials=2, threads=1, control=control)
    run(example("weld"), "weld", method="solve", threads=1, control=control)


def _systems(control: Control) -> None:
    project = example("air-conditioner")
    run(project, "corrective", trials=2, threads=1, control=control)
    run(project, "corrective", method="finite-volume", threads=1, control=control)


ENGINES = (
    Engine("components", 33, _components),
    Engine("lives", 6, _lives),
    Engine("factors and rules", 9, _factors_and_rules),
    Engine("records and plans", 12, _records),
    Engine("nets and multi-state models", 27, _nets),
    Engine("systems", 13, _systems),
)


def compile_engines(control: Control | None = None, engines: Sequence[Engine] = ENGINES) -> None:
    """Compile the engines into the cache, or load them from there.

    Progress is in percent of all engines, and its message names the present one. Cancelling raises `Cancelled` as soon
    as the compiler can stop, which is within a second or, at the end of a large kernel, a few.
    """
    from effage.base.jit import cache_folder
    from effage.base.jit.helpers import interruptible

    control = control or Control()
    done = 0
    with interruptible(lambda: control.cancelled):
        for engine in engines:
            control.report(Progress(done, 100, f"Preparing the engine for {engine.serves}"))
            engine.exercise(control.silent())
            done += engine.share
    if engines == ENGINES:
        cache_folder.mark_complete()
        control.notify(Progress(done, 100, "The engines are ready"))


def engines_need_compiling() -> bool:
    """Whether `compile_engines` would spare a later process any waiting."""
    from effage.base.jit import cache_folder

    return cache_folder.can_be_completed()
