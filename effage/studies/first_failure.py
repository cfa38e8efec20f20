"""The first failure of a model of any kind, over its mission."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from effage.base.compiled import Floats
from effage.component.kernel import FIRST_FAILURE
from effage.multistate.exits import NotSolvable
from effage.multistate.lowering import chain_simulator
from effage.multistate.model import MultiState
from effage.multistate.solver import Solver
from effage.net.model import Net
from effage.net.plan import Planner
from effage.net.simulator import NetSimulator
from effage.sampling.batches import run_batches
from effage.sampling.control import Progress
from effage.sampling.lives import Life
from effage.studies.panel import Panel
from effage.studies.setting import Setting
from effage.system import plan_kernel as system_plan
from effage.system.lives import Lives, NeedsSimulation
from effage.system.model import System
from effage.system.simulator import SystemSimulator

MOST_DRAWS = 2_000_000


def first_failure(setting: Setting, interval: float | None) -> Life:
    """Solved where that applies, and else simulated. A component is inspected at `interval`, or never."""
    model, control = setting.model, setting.control
    inputs, mission = (setting.project.factors, setting.parameters, setting.place), model.study.mission_time
    if isinstance(model, MultiState):
        with suppress(NotSolvable):
            return Solver(model, *inputs, control).life()
        chain = chain_simulator(model, *inputs, causes=True)

        def with_causes(histories: range) -> Floats:
            samples, lives = chain.sample([mission], histories, control)
            return np.column_stack([lives, samples[:, 0, 0]])

        lives, entered = _collect(setting, with_causes, chain.batch_size([mission], control)).T
        names = model.state_names()
        return Life.of_draws(
            lives,
            mission,
            {name: np.where(entered == names.index(name), lives, np.inf) for name in model.failed_names()},
        )
    if isinstance(model, System):
        return _of_system(setting, model)
    if isinstance(model, Net):
        net, times = NetSimulator(Planner(model, *inputs)), model.study.curve_times()
        return Life.of_draws(
            _collect(
                setting, lambda histories: net.sample(times, histories, control)[1], net.batch_size(times, control)
            ),
            mission,
        )
    panel, intervals = Panel(setting), [interval or math.inf]

    def component_lives(histories: range) -> Floats:
        # Each history is one expert's, in proportion to their weights.
        by_expert = np.array(
            [one[:, FIRST_FAILURE, 0] for one in panel.sample(intervals, histories, control)[-len(panel.weights) :]]
        )
        expert = np.searchsorted(
            np.cumsum(panel.weights)[:-1], (np.array(histories) * 0.6180339887498949) % 1, side="right"
        )
        times = by_expert[expert, np.arange(len(histories))]
        return np.where(times > 0, times, np.inf)

    return Life.of_draws(_collect(setting, component_lives, panel.batch_size(intervals)), mission)


def _of_system(setting: Setting, model: System) -> Life:
    inputs = (model, setting.project.factors, setting.parameters, setting.place)
    if not (model.policy.overhaul_times() or model.policy.limits("age_replacement")):
        with suppress(NeedsSimulation):
            return Lives(*inputs).first_failure()
    simulator = SystemSimulator(*inputs)

    def lives(histories: range) -> Floats:
        return simulator.sample(histories, setting.control, until_failure=True).samples[:, system_plan.FIRST_FAILURE]

    return Life.of_draws(_collect(setting, lives, simulator.batch_size(setting.control)), model.study.mission_time)


def _collect(setting: Setting, draw: Callable[[range], Floats], size: int) -> Floats:
    trials, batches = min(setting.model.study.trials, MOST_DRAWS), []
    for batch in run_batches(draw, trials, size, setting.threads, setting.control):
        batches.append(batch)
        setting.control.report(Progress(min(len(batches) * size, trials), trials))
    return np.concatenate(batches)
