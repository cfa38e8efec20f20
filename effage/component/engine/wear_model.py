"""How units wear at each node of the factors, and how finely time must be cut to follow that."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from effage.base.arrays import Floats
from effage.component.engine.condition_kernel import WearArrays
from effage.component.engine.nodes import Nodes
from effage.component.engine.scatter_tables import scatter_tables
from effage.component.process import Process

CELLS_IN_A_LIFE = 40
"""Usually enough. A model that changes slowly gets fewer."""
_WITHOUT_SCATTER = 3
"""So many times the cells, since such a state passes on every sharp edge."""
_TAIL = 1e-4
"""The share of units that may outlast `longest_ageing`, in each state."""


@dataclass(frozen=True)
class WearModel:
    process: Process
    times: Floats
    """The mean transition times, by node and state that ages."""
    outcomes: Floats
    """As `Nodes` has them."""

    @classmethod
    def at(cls, nodes: Nodes, process: Process) -> "WearModel":
        return cls(process, nodes.times(process.mode), nodes.outcomes)

    @classmethod
    def left_alone(cls, process: Process, times: Floats) -> "WearModel":
        """For units that are never repaired."""
        return cls(process, times, np.zeros((0, 0, 0, 0)))

    @cached_property
    def rates(self) -> Floats:
        """By working state."""
        return np.array([state.failure_rate for state in self.process.mode.working_states])

    @cached_property
    def arrays(self) -> WearArrays:
        scatter = scatter_tables(self.process.mode.ageing_states)
        return WearArrays(self.times, self.rates, self.process.reports, self.outcomes, scatter)

    @property
    def is_exact(self) -> bool:
        """With one working state there are no cohorts, and so no error from their cells."""
        return len(self.rates) == 1

    def cell_widths(self, times: Floats, spans: Floats, most_in_a_life: int = CELLS_IN_A_LIFE) -> Floats:
        """For assets with these transition `times`, whose units are followed for `spans` from new.

        A cell is as wide as the model's quickest change. More than the usual number are spent only on narrow scatter
        whose outflow becomes cohorts, since a wider cell would blur that.
        """
        if self.is_exact:
            return np.full(len(times), math.inf)
        cvs = np.array([state.cv for state in self.process.mode.ageing_states])
        lives = times.sum(axis=1)
        quickest_failure = 0.5 / max(self.rates.max(), 1e-300)
        quickest_change = np.minimum((times * np.minimum(cvs, 0.5)).min(axis=1), quickest_failure)
        usual_cells = CELLS_IN_A_LIFE if cvs.all() else _WITHOUT_SCATTER * CELLS_IN_A_LIFE
        usual = np.maximum(quickest_change, np.minimum(lives, np.where(spans > 0, spans, lives)) / usual_cells)
        deviations = np.where(cvs > 0, times * cvs, math.inf)[:, :-1]
        narrowest = np.maximum(deviations.min(axis=1, initial=math.inf), lives / most_in_a_life)
        return np.asarray(np.minimum(usual, narrowest))

    def typical_stays(self, never: float) -> Floats:
        """By node and working state: about how long a unit stays. In one that is `never` left, that long."""
        speeds = np.column_stack([1 / self.times, np.zeros(len(self.times))])[:, : len(self.rates)]
        exits = speeds + self.rates
        return np.asarray(1 / np.where(exits > 0, exits, 1 / never))

    def longest_ageing(self) -> Floats:
        """By node: a time by which nearly every unit has failed, or come to the last state."""
        total = np.zeros(len(self.times))
        for index, state in enumerate(self.process.mode.ageing_states):
            scatter = state.scatter()
            crossed = self.times[:, index] * (scatter.quantile(1 - _TAIL) if scatter else 1.01)
            total += np.minimum(crossed, _nearly_all_fail(state.failure_rate))
        return total

    def longest_last_stay(self) -> float:
        """After that, a time by which nearly all have failed that ever will."""
        rate = self.process.mode.states[-1].failure_rate
        return _nearly_all_fail(rate) if rate else 0.0


def _nearly_all_fail(rate: float) -> float:
    return -math.log(_TAIL) / rate if rate else math.inf
