"""Compiling the engines before they are needed.

Each is made to run a tiny study, so that it is compiled for exactly the types that real studies give it.
"""

import io
from collections.abc import Callable
from typing import NamedTuple

from effage.entry_points.learning import learn, with_records
from effage.entry_points.runs import preview_factors, run
from effage.project.examples import example
from effage.sampling.control import Control, Progress


class Engine(NamedTuple):
    serves: str
    share: int
    """Of the time that compiling them all takes, in percent."""
    exercise: Callable[[Control], None]


def _components(control: Control) -> None:
    run(example("breaker"), trials=2, threads=1, control=control)


def _factors_and_rules(control: Control) -> None:
    """What only some components need: previews, and inference that is not the plain kind."""
    breaker = example("breaker")
    preview_factors(breaker, control=control)
    general = breaker.set("models.breaker.states.1.ageing_inference.defuzzifier", "bisector")
    run(general, trials=2, threads=1, control=control)


def _records(control: Control) -> None:
    project, _ = with_records(example("delay-time"), io.BytesIO(b"time,event\n31,1\n45,0"))
    learn(project, prior="none", threads=1, control=control)


def _nets(control: Control) -> None:
    run(example("heated-room"), trials=2, threads=1, control=control)
    run(example("weld"), "weld", method="solve", threads=1, control=control)


def _systems(control: Control) -> None:
    project = example("air-conditioner")
    run(project, "corrective", trials=2, threads=1, control=control)
    run(project, "corrective", method="finite-volume", threads=1, control=control)


ENGINES = (
    Engine("components", 20, _components),
    Engine("factors and rules", 15, _factors_and_rules),
    Engine("records", 10, _records),
    Engine("nets and multi-state models", 40, _nets),
    Engine("systems", 15, _systems),
)


def compile_engines(control: Control | None = None) -> None:
    """Compile every engine into the cache, or load it from there.

    Progress counts to 100, and its message names the engine. Cancelling raises `Cancelled` when the compiler, which
    cannot be interrupted, next returns.
    """
    control, done = control or Control(), 0
    for engine in ENGINES:
        control.report(Progress(done, 100, f"Preparing the engine for {engine.serves}"))
        engine.exercise(control.silent())
        done += engine.share
    control.report(Progress(done, 100, "The engines are ready"))
