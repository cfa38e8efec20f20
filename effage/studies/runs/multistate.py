"""Running a multi-state model, by simulation or by solving."""

from collections.abc import Callable, Container, Iterable
from contextlib import suppress

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import NeedsSimulation
from effage.base.results import Result, Row, Tables
from effage.multistate.engine.as_net import count_states, multistate_simulator
from effage.multistate.engine.solver import Solver
from effage.multistate.model import MultiState
from effage.sampling.lives import Life, proportion, sampled_reliability
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.runs.base import Run

_MOST_CURVES = 24


class MultiStateRun(Run):
    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self._model = context.of_kind(MultiState)
        self._times = self._model.study.curve_times()

    def run(self) -> Result:
        return self._solve() if self._model.study.method == "solve" else self._simulate()

    def first_failure(self) -> Life:
        model = self._model
        control = self._context.control
        with suppress(NeedsSimulation):
            return Solver(model, *self._context.solver_inputs, control).life()
        simulator = multistate_simulator(model, *self._context.solver_inputs, causes=True)
        mission = model.study.mission_time

        def batch(histories: range) -> Floats:
            samples, lives = simulator.sample([mission], histories, control)
            return np.column_stack([lives, samples[:, 0, 0]])

        lives, entered = self._draws(batch, simulator.batch_size([mission], control)).T
        names = model.state_names()
        causes = {name: np.where(entered == names.index(name), lives, np.inf) for name in model.failed_names()}
        return Life.of_draws(lives, mission, causes)

    def _simulate(self) -> Result:
        context = self._context
        simulator = multistate_simulator(self._model, *self._context.solver_inputs)
        times = np.array(self._times)

        def batch(histories: range) -> list[Moments]:
            samples, lives = simulator.sample(self._times, histories, context.control)
            counts = np.vstack(
                [count_states(samples, len(self._model.states)), np.searchsorted(np.sort(lives), times, side="right")]
            )
            return [
                Moments.of_counts(counts, len(histories)),
                Moments.of(np.minimum(lives, times[-1]).reshape(-1, 1, 1), 0),
            ]

        def result(sums: list[Moments]) -> Result:
            trials = sums[0].count
            counts = np.rint(sums[0].mean * sums[0].count)
            tables = self._state_tables(counts[:-1].T, lambda hits: proportion("probability", hits, trials))
            if self._model.failed_names():
                lived = sums[1].cells("mean_life_in_mission", 0, 0)
                tables |= {"reliability": sampled_reliability(self._times, counts[-1], trials), "lifetime": [lived]}
            return context.result("run", tables, simulator.warnings(), trials)

        size = simulator.batch_size(self._times, context.control)
        return result(self._estimate(batch, size, result))

    def _solve(self) -> Result:
        context = self._context
        solver = Solver(self._model, *context.solver_inputs, context.control)
        tables = self._state_tables(solver.probabilities(self._times), lambda chance: {"probability": chance})
        steady_state, mean_time_to_failure = solver.long_run()
        if self._model.failed_names():
            life = solver.life()
            tables |= {"reliability": life.rows(self._times), "lifetime": [_lifetime(life, mean_time_to_failure)]}
        if steady_state is not None:
            pairs = zip(self._model.state_names(), steady_state.tolist(), strict=True)
            tables["steady_state"] = [{"state": name, "probability": chance} for name, chance in pairs]
        method = "state-space enrichment" if solver.step else "matrix exponential"
        return context.result("run", tables | {"solution": [{"method": method, "step": solver.step}]}, solver.warnings)

    def _state_tables(self, values: Floats, columns: Callable[[float], Row]) -> Tables:
        """`values` are by time and state. Of very many states, only the likeliest get a curve."""
        names = self._model.state_names()
        drawn = sorted(np.argsort(-values.max(axis=0), kind="stable")[:_MOST_CURVES])

        def rows(times: Container[float], states: Iterable[int]) -> list[Row]:
            return [
                {"time": time, "state": names[state], **columns(float(values[at, state]))}
                for at, time in enumerate(self._times)
                if time in times
                for state in states
            ]

        asked = set(self._model.study.time_values())
        return {"states": rows(asked, range(len(names))), "state_curves": rows(set(self._times), drawn)}


def _lifetime(life: Life, mean: float | None) -> Row:
    lived = float(np.trapezoid(life.survival(), life.times))
    if mean is None and life.beyond < 1e-9:
        mean = lived
    known = mean if mean is not None and mean < 1e200 else None
    return {"mean_time_to_failure": known, "mean_life_in_mission": lived, "may_never_fail": bool(mean and not known)}
