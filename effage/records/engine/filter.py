"""Following assets through their records: how likely those are, and what condition they leave each asset in."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray
from effage.component.engine.condition import MOST_CELLS_IN_A_LIFE, Condition, blank_conditions
from effage.component.engine.condition_kernel import ConditionArrays
from effage.component.engine.nodes import Nodes
from effage.component.engine.quadrature import Values, nodes_of
from effage.component.engine.wear_model import CELLS_IN_A_LIFE, WearModel
from effage.component.process import Process
from effage.factors.model import Factors
from effage.records.engine.filter_kernel import FOUND, OBSERVATION, PASS, Predictions, follow_records
from effage.records.histories import History
from effage.records.observations_kernel import Observed

_MOST_CELLS_IN_LEARNING = 150
"""Of a unit, however old."""
_NO_PREDICTIONS = Predictions(np.empty((0, 0)), np.empty(0))


def known_values(histories: Sequence[History], columns: Sequence[str], factors: Factors) -> list[Values]:
    """`columns` are the factors that the histories have values of."""

    def number(name: str, value: float | str) -> float:
        return factors[name].number_of(value) if factors[name].levels else factors[name].clamp(float(value))

    numbered = {
        values: tuple((name, number(name, x)) for name, x in zip(columns, values, strict=True) if x is not None)
        for values in {history.values for history in histories}
    }
    return [numbered[history.values] for history in histories]


class ForwardFilter:
    """Its methods take the process that it was made for, as told or with any multipliers."""

    def __init__(
        self, process: Process, histories: Sequence[History], columns: Sequence[str], nodes: Nodes | None = None
    ) -> None:
        """`columns` are the factors that the histories have values of. `nodes` are theirs, if already known."""
        self.process = process
        self.histories = histories
        self.lengths: Integers = np.array([len(history.observations) for history in histories])
        self.starts: Integers = np.cumsum(self.lengths) - self.lengths
        self.observations = _observations_of(histories)
        self.owners: Integers = np.repeat(np.arange(len(histories)), self.lengths)
        """By observation: its history."""
        ages = self.observations["age"]
        kinds = self.observations["kind"]
        is_first = np.roll(kinds >= Observed.REPLACED, 1)
        is_first[self.starts[self.lengths > 0]] = True
        self._units = np.cumsum(is_first) - 1
        self.spans: Floats = np.maximum(ages - np.where(is_first, 0, np.roll(ages, 1)), 0)
        """By observation: the time since the last one of its unit."""
        self._most_repairs = int(np.bincount(self._units, kinds == Observed.REPAIRED).max(initial=0))
        # A plan may ask for one repair more than any unit has had.
        self.nodes = nodes or nodes_of(
            process, known_values(histories, columns, process.factors), self._most_repairs + 1
        )
        self._passes = self._passes_of()
        self._log_chances = np.log(self.nodes.mixture.chances)
        self.is_exact = WearModel.at(self.nodes, process).is_exact
        self.fit_cells_to(process)

    def _passes_of(self) -> RecordArray:
        assets = self.nodes.mixture.assets
        lengths = self.lengths[assets]
        passes = np.zeros(len(assets), PASS)
        passes["first"] = self.starts[assets]
        passes["end"] = passes["first"] + lengths
        passes["node"] = self.nodes.mixture.nodes
        passes["first_prediction"] = np.cumsum(lengths) - lengths
        return passes

    def fit_cells_to(self, process: Process, *, finely: bool = False) -> None:
        """Cut time into cells that suit the process. Learning asks thousands of times, and cannot afford `finely`."""
        wear = WearModel.at(self.nodes, process)
        mixture = self.nodes.mixture
        typical_times = 1 / mixture.mean(1 / wear.times[mixture.nodes])
        followed = np.bincount(self._units, self.spans)[self._units]
        most_in_a_life = MOST_CELLS_IN_A_LIFE if finely else CELLS_IN_A_LIFE
        most_in_all = MOST_CELLS_IN_A_LIFE if finely else _MOST_CELLS_IN_LEARNING
        widths = wear.cell_widths(typical_times[self.owners], followed, most_in_a_life)
        cells = np.ceil(self.spans / np.maximum(widths, followed / most_in_all))
        self.observations["cells"] = np.where(self.spans > 1e-12 * followed, np.maximum(cells, 1), 0)
        self._cells_by_unit = np.bincount(self._units, self.observations["cells"])
        self._most_cells = int(self._cells_by_unit.max(initial=0))

    @property
    def work(self) -> float:
        """Of following all the records once, in table lookups: a measure that does not depend on the machine."""
        cells = self._cells_by_unit
        states_with_cohorts = max(len(self.process.mode.states) - 2, 0)
        lookups = cells * (30 + cells * states_with_cohorts / 2)
        return float(lookups.sum() * len(self._passes) / len(self.histories))

    def log_likelihoods(self, process: Process, refinement: int = 1) -> Floats:
        """Of each history, with every cell cut into `refinement`."""
        found, _ = self._follow(WearModel.at(self.nodes, process), refinement)
        return self._mixed(found["log_chance"]) - self._mixed(found["log_chance_of_entry"])

    def condition(self, process: Process, refinement: int) -> tuple[Condition, dict[int, int]]:
        """That of each asset after its last observation; and, as `impossible`, those that this process cannot give."""
        self.fit_cells_to(process, finely=True)
        wear = WearModel.at(self.nodes, process)
        found, arrays = self._follow(wear, refinement, rows=len(self._passes))
        mixture = self.nodes.mixture
        posterior = np.exp(found["log_chance"] + self._log_chances - self._mixed(found["log_chance"])[mixture.assets])
        return Condition(wear, mixture._replace(chances=posterior), arrays, refinement), self._ruled_out(found)

    def predicted(self, process: Process, refinement: int = 2) -> Floats:
        """By observation and state: the probability of working in it, given the asset's earlier observations."""
        lengths = self._passes["end"] - self._passes["first"]
        count = int(lengths.sum())
        predictions = Predictions(np.zeros((count, len(process.mode.states))), np.full(count, -np.inf))
        self._follow(WearModel.at(self.nodes, process), refinement, predictions=predictions)
        if count == len(self.observations):  # no asset leaves a factor open, so there is nothing to mix
            return predictions.chances
        observations = np.arange(count) + np.repeat(self._passes["first"] - self._passes["first_prediction"], lengths)
        log_weights = predictions.log_chances + np.repeat(self._log_chances, lengths)
        largest = np.full(len(self.observations), -1e300)
        np.maximum.at(largest, observations, log_weights)
        weights = np.exp(log_weights - largest[observations])
        sums = np.column_stack([np.bincount(observations, weights * column) for column in predictions.chances.T])
        return np.asarray(sums / np.maximum(np.bincount(observations, weights), 1e-300)[:, None])

    def impossible(self) -> dict[int, int]:
        """The histories that no values of the multipliers could give, each with the first such observation."""
        found, _ = self._follow(self._loosest_wear(), 1)
        return self._ruled_out(found)

    def _ruled_out(self, found: RecordArray) -> dict[int, int]:
        first_passes = self.nodes.mixture.starts
        is_ruled_out = np.minimum.reduceat(found["impossible"], first_passes) >= 0
        latest = np.maximum.reduceat(found["impossible"], first_passes)
        return {at: int(latest[at]) for at in np.flatnonzero(is_ruled_out).tolist()}

    def _loosest_wear(self) -> WearModel:
        """Whatever is random at all is so on the scale of the records, and no chance is lost to underflow."""
        longest = float(self.observations["age"].max(initial=1e-300))
        mode = self.process.mode
        states = [
            state._replace(cv=1.0 if state.cv else 0.0, failure_rate=1 / longest if state.failure_rate else 0.0)
            for state in mode.states
        ]
        scatters = np.array([state.cv > 0 for state in mode.ageing_states], bool)
        times = np.where(scatters, longest, self.nodes.times(mode))
        return WearModel(
            self.process._replace(modes=(mode._replace(states=tuple(states)),)), times, self.nodes.outcomes
        )

    def _follow(
        self, wear: WearModel, refinement: int, rows: int = 1, predictions: Predictions = _NO_PREDICTIONS
    ) -> tuple[RecordArray, ConditionArrays]:
        states = len(wear.process.mode.states)
        arrays = blank_conditions(rows, states, self._most_cells * refinement, 1 + self._most_repairs * states)
        found = np.empty(len(self._passes), FOUND)
        follow_records(wear.arrays, arrays, self.observations, self._passes, refinement, found, predictions)
        return found, arrays

    def _mixed(self, by_pass: Floats) -> Floats:
        """Logarithms of chances, from each node's to each history's."""
        if len(by_pass) == len(self.histories):
            return by_pass
        return np.asarray(np.logaddexp.reduceat(by_pass + self._log_chances, self.nodes.mixture.starts))


def _observations_of(histories: Sequence[History]) -> RecordArray:
    numbers = chain.from_iterable(chain.from_iterable(history.observations for history in histories))
    ages, kinds, states = np.fromiter(numbers, float).reshape(-1, 3).T
    observations = np.zeros(len(ages), OBSERVATION)
    observations["age"] = ages
    observations["kind"] = kinds
    observations["state"] = states
    return observations
