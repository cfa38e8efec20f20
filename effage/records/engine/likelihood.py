"""The likelihood of some histories under a component's model, as a function of the logarithms of its multipliers."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.base.problems import Place
from effage.component.model import Component
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors
from effage.laws.scatter import LARGEST_CV, SMALLEST_CV
from effage.records.engine import filter_kernel as kernel
from effage.records.engine.factor_nodes import Nodes, Values, nodes_of
from effage.records.engine.scatter_tables import PIECES, excess_table, log_hazard_table
from effage.records.histories import History
from effage.records.model import Multiplier
from effage.records.observations_kernel import Observed

_CELLS_IN_A_LIFE = 40
"""At most, unless a state has no scatter."""
_MOST_CELLS = 150
"""Of a unit, however old."""


def _known(histories: Sequence[History], columns: Sequence[str], factors: Factors) -> list[Values]:
    def number(name: str, x: float | str) -> float:
        return factors[name].number_of(x) if factors[name].levels else factors[name].clamp(float(x))

    numbered = {
        values: tuple((name, number(name, x)) for name, x in zip(columns, values, strict=True) if x is not None)
        for values in {history.values for history in histories}
    }
    return [numbered[history.values] for history in histories]


class Likelihood:
    def __init__(
        self,
        model: Component,
        factors: Factors,
        parameters: Parameters,
        place: Place,
        histories: Sequence[History],
        columns: Sequence[str],
        multipliers: Sequence[Multiplier],
        nodes: Nodes | None = None,
    ) -> None:
        """`columns` are the factors that the histories have values of. `nodes` are theirs, if already known."""
        self.model = model
        self.histories = histories
        self.multipliers = multipliers
        self.weights = np.array([history.weight for history in histories])
        seen = np.fromiter(chain.from_iterable(chain.from_iterable(x.observations for x in histories)), float).reshape(
            -1, 3
        )
        lengths = np.array([len(history.observations) for history in histories])
        self.starts: Integers = np.cumsum(lengths) - lengths
        self.observations = np.zeros(len(seen), kernel.OBSERVATION)
        self.observations["age"], self.observations["kind"], self.observations["state"] = seen.T
        is_first = np.append(True, seen[:-1, 1] >= Observed.REPLACED)
        is_first[self.starts] = True
        self._units = np.cumsum(is_first) - 1
        self.spans: Floats = np.maximum(seen[:, 0] - np.where(is_first, 0, np.roll(seen[:, 0], 1)), 0)
        """By observation: the time since the last one of its unit."""
        self._repairs = int(np.bincount(self._units, seen[:, 1] == Observed.REPAIRED).max())

        self.nodes = nodes or nodes_of(
            model, factors, parameters, _known(histories, columns, factors), self._repairs, place
        )
        counts = np.array([len(nodes) for nodes, _ in self.nodes.of_asset])
        self._owners = np.repeat(np.arange(len(histories)), counts)
        self._first_passes = np.cumsum(counts) - counts
        self._log_chances = np.log(np.concatenate([chances for _, chances in self.nodes.of_asset]))
        self._passes = np.zeros(len(self._owners), kernel.PASS)
        self._passes["first"] = self.starts[self._owners]
        self._passes["end"] = (self.starts + lengths)[self._owners]
        self._passes["node"] = np.concatenate([nodes for nodes, _ in self.nodes.of_asset])
        self._passes["traced"] = np.cumsum(lengths[self._owners]) - lengths[self._owners]

        rates = [math.nan if one.failed else Scope(parameters).constant(one.failure_rate) for one in model.states]
        self._rates = np.array(rates, dtype=float)
        self._reports = np.array(
            [[model.reports(one).get(x, 0.0) for x in model.state_names()] for one in model.states]
        )
        self._cvs = np.array([one.scatter.cv if one.scatter else 0.0 for one in model.states[:-1]])
        self.is_exact = len(model.working_states()) == 1
        """With one working state there are no cohorts, and so no error from their cells."""
        self.fit_cells_to(np.zeros(len(multipliers)))

    def fit_cells_to(self, logs: Floats) -> None:
        """Make the cells as wide as the quickest change of the model at `logs` allows."""
        times, rates, _, cvs = self.values(logs)
        width = math.inf
        if not self.is_exact:
            typical = np.quantile(times, 0.2, axis=0)
            changes = [*(typical * np.minimum(cvs, 0.5)), 0.5 / max(np.nanmax(rates), 1e-300)]
            width = max(min(changes), typical.sum() / _CELLS_IN_A_LIFE / (1 if cvs.all() else 3))
        lives = np.bincount(self._units, self.spans)[self._units]
        cells = np.ceil(self.spans / np.maximum(width, lives / _MOST_CELLS))
        self.observations["cells"] = np.where(self.spans > 1e-12 * lives, np.maximum(cells, 1), 0)
        by_unit = np.bincount(self._units, self.observations["cells"])
        self._most_cells = int(by_unit.max())
        pairs = by_unit * (30 + by_unit * max(len(self._cvs) - 1, 0) / 2)
        self.work = float(pairs.sum() * len(self._passes) / len(self.histories))
        """Of one evaluation, in table lookups: a measure that does not depend on the machine."""

    def values(self, logs: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The transition times by node, and the failure rates, chances of each report and cvs."""
        times, rates, reports, cvs = map(np.ndarray.copy, (self.nodes.times, self._rates, self._reports, self._cvs))
        for one, log in zip(self.multipliers, logs.tolist(), strict=True):
            log = min(max(log, -30), 30)
            match one.quantity:
                case "transition_time":
                    times[:, one.state] *= math.exp(log)
                case "rule":
                    times[:, one.state] *= np.exp(log * self.nodes.rule_shares[one.state][:, one.item])
                case "cv":
                    cvs[one.state] = min(max(cvs[one.state] * math.exp(log), SMALLEST_CV), LARGEST_CV)
                case "failure_rate":
                    rates[one.state] *= math.exp(log)
                case "reported":
                    reports[one.state, one.item] *= math.exp(log)
        return times, rates, reports / reports.sum(axis=1, keepdims=True), cvs

    def _filtered(self, logs: Floats, refinement: int, trace: Floats | None = None, *, loose: bool = False) -> Floats:
        times, rates, reports, cvs = self.values(logs)
        if loose:
            longest = max(float(self.observations["age"].max()), 1e-300)
            cvs, times, rates = np.sign(cvs), np.where(cvs > 0, longest, times), np.sign(rates) / longest
        scatters = np.zeros(len(cvs), kernel.SCATTER)
        log_hazards, excesses = np.zeros((2, len(cvs), PIECES, 4))
        scatters["is_fixed"] = cvs == 0
        for at, (state, cv) in enumerate(zip(self.model.states, cvs.tolist(), strict=False)):
            if state.scatter and cv:
                family = state.scatter.family
                scatters["first_log"][at], scatters["by_log"][at], log_hazards[at] = log_hazard_table(family, cv)
                if at:
                    scatters["by_root"][at], excesses[at] = excess_table(family, cv)
        states = len(rates)
        cells = max(self._most_cells * refinement + 1, len(rates))
        work = kernel.Work(
            edges=np.empty(cells),
            masses=np.empty((states, cells)),
            staying=np.empty((states, cells)),
            first=np.zeros(states, np.int64),
            points=np.zeros(1 + self._repairs * states, kernel.POINT),
            counts=np.zeros(3, np.int64),
            chances=np.empty(states),
        )
        model = kernel.Model(times, rates, reports, self.nodes.outcomes, scatters, log_hazards, excesses)
        found = np.empty((len(self._passes), 3))
        trace = np.empty((0, 0)) if trace is None else trace
        kernel.filter_assets(model, work, self.observations, self._passes, refinement, found, trace)
        return found

    def _mixed(self, by_pass: Floats) -> Floats:
        if len(by_pass) == len(self.histories):
            return by_pass
        return np.asarray(np.logaddexp.reduceat(by_pass + self._log_chances, self._first_passes))

    def by_history(self, logs: Floats, refinement: int = 1) -> Floats:
        """The log-likelihood of one asset of each, with every cell cut into `refinement`."""
        found = self._filtered(logs, refinement)
        return self._mixed(found[:, 0]) - self._mixed(found[:, 1])

    def extrapolated(self, logs: Floats, refinement: int = 2) -> float:
        """The whole log-likelihood, with the cells' error taken out by Richardson's extrapolation."""
        coarse = self.by_history(logs, refinement)
        fine = coarse if self.is_exact else self.by_history(logs, 2 * refinement)
        return float(self.weights @ np.where(abs(fine - coarse) < 1, fine + (fine - coarse) / 3, fine))

    def impossible(self) -> list[tuple[History, int]]:
        """The histories that no values of the multipliers could give, each with the first such observation."""
        found = self._filtered(np.zeros(len(self.multipliers)), 1, loose=True)[:, 2]
        is_ruled_out = np.minimum.reduceat(found, self._first_passes) >= 0
        latest = np.maximum.reduceat(found, self._first_passes)
        return [(self.histories[at], int(latest[at])) for at in np.flatnonzero(is_ruled_out).tolist()]

    def predicted(self, logs: Floats) -> Floats:
        """By observation and state: the probability of working in it, given the asset's earlier observations."""
        return self.traced(logs, 2)[0]

    def traced(self, logs: Floats, refinement: int) -> tuple[Floats, Floats]:
        """As `predicted`, and the mean time that a unit in each state has spent there."""
        lengths = self._passes["end"] - self._passes["first"]
        trace = np.zeros((lengths.sum(), 2 * len(self._rates) + 1))
        trace[:, -1] = -np.inf
        self._filtered(logs, refinement, trace)
        if len(trace) == len(self.observations):  # no asset leaves a factor open, so there is nothing to mix
            chances, stays = np.hsplit(trace[:, :-1], 2)
            return chances, stays / np.maximum(chances, 1e-300)
        seen = np.arange(len(trace)) + np.repeat(self._passes["first"] - self._passes["traced"], lengths)
        weights = trace[:, -1] + np.repeat(self._log_chances, lengths)
        tops = np.full(len(self.observations), -1e300)
        np.maximum.at(tops, seen, weights)
        weights = np.exp(weights - tops[seen])
        sums = np.column_stack([np.bincount(seen, weights * column) for column in trace[:, :-1].T])
        chances, stays = np.hsplit(sums / np.maximum(np.bincount(seen, weights), 1e-300)[:, None], 2)
        return chances, stays / np.maximum(chances, 1e-300)
