"""Solving a multi-state model: by the matrix exponential if its rates are constant, else by enrichment."""

import math

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import InputError, Place, Problem, warning
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors
from effage.multistate.engine import markov
from effage.multistate.engine.enrichment import departures, enriched
from effage.multistate.engine.exits import Exit, find_exits
from effage.multistate.model import MultiState
from effage.sampling.control import Control
from effage.sampling.lives import Life

_FIRST_STEPS = 1000
_MOST_STEPS = 16_000
_AGREEMENT = 3e-3
_FAR = 1e6
"""In missions: how long a stay may be, for long-run figures."""


class Solver:
    """Raises NeedsSimulation."""

    def __init__(
        self, model: MultiState, factors: Factors, parameters: Parameters, place: Place, control: Control
    ) -> None:
        self._model = model
        self._inputs = (model, factors, parameters, place)
        self._control = control
        self._count = len(model.states)
        self._horizon = model.study.mission_time
        self._exits = find_exits(*self._inputs, self._horizon)
        self._failed = np.array([state.failed for state in model.states])
        self.is_markov = all(one.constant is not None for one in self._exits)
        self.warnings: list[Problem] = []
        self._steps = math.ceil(self._horizon / model.study.step - 1e-6) if model.study.step else 0
        self._entries: Floats | None = None
        self._absorbed: Floats | None = None

    @property
    def step(self) -> float | None:
        return None if self.is_markov else self._horizon / self._steps

    def _rates(self) -> markov.Rates:
        return markov.rate_matrix(self._count, [(one.source, one.target, one.constant or 0.0) for one in self._exits])

    def probabilities(self, times: list[float]) -> Floats:
        """By time and state."""
        # Where no failed state is left, the same work also gives the life.
        absorbs = self._failed.any() and not any(self._failed[one.source] for one in self._exits)
        if self.is_markov:
            found = markov.transient(
                self._rates(), np.append(times, self._life_times() if absorbs else []), self._control
            )
            self._absorbed = found[len(times) :] if absorbs else None
            return found[: len(times)]
        found, entries = self._enriched(self._exits)
        self._entries = entries if absorbs else None
        return self._at(found, times)

    def _life_times(self) -> Floats:
        cells = 2000 if self._count <= 200 else 200
        even = np.linspace(0, self._horizon, cells + 1)
        return np.concatenate([[0], np.geomspace(1e-12 * self._horizon, even[40], cells // 4), even[41:]])

    def _at(self, found: Floats, times: list[float]) -> Floats:
        grid = np.linspace(0, self._horizon, len(found))
        return np.array([np.interp(times, grid, column) for column in found.T]).T

    def _enriched(self, exits: list[Exit]) -> tuple[Floats, Floats]:
        """Without a step of the user's, it is halved until the study's probabilities settle."""
        if self._steps:
            return enriched(self._count, exits, self._horizon, self._steps, self._control)
        times = self._model.study.time_values()
        self._steps = _FIRST_STEPS // 2
        found = self._enriched(exits)
        while True:
            before = self._at(found[0], times)
            self._steps = 2 * self._steps
            found = self._enriched(exits)
            change = float(np.max(abs(self._at(found[0], times) - before) / np.maximum(before, 1e-9)))
            if change <= _AGREEMENT:
                return found
            if self._steps >= _MOST_STEPS:
                cause = f"halving the step still moves a probability by {change:.1%}; give a smaller one"
                self.warnings.append(warning((*self._inputs[3], "study", "step"), cause))
                return found

    def life(self) -> Life:
        names = self._model.state_names()
        failed = self._failed
        if self.is_markov:
            rates = markov.absorbing(self._rates(), failed)
            times = self._life_times()
            found = markov.transient(rates, times, self._control) if self._absorbed is None else self._absorbed
            alive = found[:, ~failed].sum(axis=1)
            dead = found[:, failed].sum(axis=1)
            flows = (found @ rates)[:, failed]
            masses = np.maximum(np.where(dead[1:] < 0.5, np.diff(dead), -np.diff(alive)), 0)
            shares = flows[1:] + flows[:-1]
            entries = masses[:, None] * shares / np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
            beyond = float(alive[-1])
        else:
            if self._entries is None:
                self._entries = self._enriched([one for one in self._exits if not failed[one.source]])[1]
            times = np.linspace(0, self._horizon, len(self._entries) + 1)
            entries = self._entries[:, failed]
            beyond = max(1 - float(entries.sum()), 1e-16)
        by_state = dict(zip((name for name, own in zip(names, failed, strict=True) if own), entries.T, strict=True))
        return Life(times, entries.sum(axis=1), beyond, by_state)

    def long_run(self) -> tuple[Floats, float] | tuple[None, None]:
        """The steady state and the mean time to failure, which is infinite if it may never fail; or None if unknown.

        A stay that depends on the time in the state alone acts, in the long run, like an exponential of its mean.
        """
        rates = self._rates() if self.is_markov else self._equivalent_rates()
        if rates is None:
            return None, None
        return markov.steady_state(rates), markov.mean_time_to_failure(rates, self._failed)

    def _equivalent_rates(self) -> markov.Rates | None:
        if any(one.by_time or one.by_both for one in self._exits):
            return None
        try:
            exits = find_exits(*self._inputs, _FAR * self._horizon)
        except InputError:
            return None
        grid = np.append(0, np.geomspace(1e-9, _FAR, 3000) * self._horizon)
        edges = []
        for source in {one.source for one in exits}:
            own = [one for one in exits if one.source == source]
            chances, when, never = departures(own, grid)
            if never > 1e-12:
                return None
            mean = max(float((chances * when).sum()), 1e-100)
            edges += [
                (source, one.target, float(chance) / mean) for one, chance in zip(own, chances.sum(axis=1), strict=True)
            ]
        return markov.rate_matrix(self._count, edges)
