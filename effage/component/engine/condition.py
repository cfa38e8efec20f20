"""What is known of the condition of each of some assets, and how time, findings and work change that."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray
from effage.component.effects import Effect, Renewal, Repair, Unchanged
from effage.component.engine.condition_kernel import (
    LEAST_CHANCE,
    NO_REPORT,
    POINT,
    UNIT,
    ConditionArrays,
    advance_each,
    apply_each,
    observe_each,
)
from effage.component.engine.effects_kernel import code_of
from effage.component.engine.nodes import Mixture
from effage.component.engine.sampling_kernel import SAMPLED, sample_each
from effage.component.engine.wear_model import WearModel

MOST_CELLS_IN_A_LIFE = 1000
_CELLS_IN_A_STEP = (3, 2000)
"""The fewest and the most. In one cell, too many units would pass through a whole state."""


def blank_conditions(rows: int, states: int, cells: int, points: int) -> ConditionArrays:
    """With room for so many cells and points. A row means nothing until it is renewed."""
    with_cohorts = max(states - 2, 0)
    return ConditionArrays(
        units=np.zeros(rows, UNIT),
        chances=np.zeros((rows, states)),
        points=np.zeros((rows, points), POINT),
        edges=np.empty((rows, cells + 1)),
        first=np.zeros((rows, states), np.int64),
        masses=np.empty((rows, with_cohorts, cells)),
        staying=np.empty((rows, with_cohorts, cells)),
    )


@dataclass(frozen=True)
class Condition:
    """For each asset, the probability of each state, of the time spent in it, and of the factors that are not known.

    It never changes: `advance`, `observe` and `apply` give a new one.
    """

    wear: WearModel
    mixture: Mixture
    """Each of an asset's nodes is a row of the arrays. Its chance is that given all that has been observed."""
    arrays: ConditionArrays
    refinement: int = 1
    """Into how many each cell is cut."""

    @classmethod
    def new(cls, wear: WearModel, mixture: Mixture, refinement: int = 1) -> "Condition":
        arrays = blank_conditions(len(mixture.nodes), len(wear.process.mode.states), 0, 0)
        arrays.units["node"] = mixture.nodes
        return cls(wear, mixture, arrays, refinement).apply(Renewal())

    @cached_property
    def chances(self) -> Floats:
        """By asset and state: that of working in it."""
        return self.mixture.mean(self.arrays.chances)

    @property
    def working(self) -> Floats:
        return np.asarray(self.chances.sum(axis=1))

    @property
    def ages(self) -> Floats:
        """Of each asset's unit. The row of a node that the records rule out has stopped at an earlier one."""
        return self.mixture.mean(self.arrays.units["age"])

    @cached_property
    def typical_times(self) -> Floats:
        """By asset and state that ages: the transition time at its mean age speed."""
        return 1 / self.mixture.mean(1 / self.wear.times[self.mixture.nodes])

    def cell_widths(self, ahead: Floats | float) -> Floats:
        """By asset, for following it so far ahead."""
        return self.wear.cell_widths(self.typical_times, self.ages + ahead, MOST_CELLS_IN_A_LIFE) / self.refinement

    def advance(self, time: Floats | float) -> "Condition":
        """After so long with no work. The time may differ by asset."""
        cells = np.ceil(time / self.cell_widths(time)).clip(*_CELLS_IN_A_STEP).astype(np.int64)
        arrays, _ = self._advanced(np.broadcast_to(time, len(cells))[:, None], cells, negligible=0.0)
        return replace(self, arrays=arrays)

    def course(self, times: Floats, negligible: float = 0.0) -> Floats:
        """The `chances` at each of an asset's rising `times` from now, by asset, time and state.

        Each step is one cell, so the times must be about as close as `cell_widths`. A chance of working that has
        become `negligible` is 0 from then on.
        """
        _, course = self._advanced(times, np.ones(len(times), np.int64), negligible)
        return self.mixture.mean(course)

    def observe(self, report: int = NO_REPORT) -> tuple[Floats, "Condition"]:
        """Each asset's chance of being seen working, with this report if any; and the condition once it has been."""
        arrays = self._copied()
        by_row = np.empty(len(arrays.units))
        observe_each(self.wear.arrays, arrays, report, by_row)
        by_asset = self.mixture.mean(by_row)
        of_owner = by_asset[self.mixture.assets]
        ratios = np.divide(by_row, of_owner, out=np.ones(len(by_row)), where=of_owner > LEAST_CHANCE)
        mixture = self.mixture._replace(chances=self.mixture.chances * ratios)
        return by_asset, replace(self, mixture=mixture, arrays=arrays)

    def apply(self, effect: Effect) -> "Condition":
        """After work with this effect on every asset."""
        if effect == Unchanged():
            return self
        if effect == Repair() and self.arrays.units["repairs"].max() >= self.wear.outcomes.shape[2]:
            raise ValueError("the outcomes of so many repairs are not tabulated")
        arrays = self._copied(more_points=self.arrays.chances.shape[1])
        apply_each(self.wear.arrays, arrays, code_of(effect))
        return replace(self, arrays=arrays)

    def sample(self, assets: Integers, seed: int, first: int) -> RecordArray:
        """One unit of each of `assets`, which may repeat, on the random numbers of the histories from `first` on."""
        sampled = np.empty(len(assets), SAMPLED)
        sample_each(
            self.wear.arrays, self.arrays, self.mixture.starts[assets], self.mixture.chances, seed, first, sampled
        )
        return sampled

    def of(self, assets: Integers) -> "Condition":
        """Only these, which are in rising order."""
        rows = np.isin(self.mixture.assets, assets)
        mixture = Mixture(self.mixture.nodes[rows], self.mixture.chances[rows], self.mixture.counts[assets])
        return replace(self, mixture=mixture, arrays=ConditionArrays._make(array[rows] for array in self.arrays))

    def _advanced(self, times: Floats, cells: Integers, negligible: float) -> tuple[ConditionArrays, Floats]:
        arrays = self._copied(more_cells=times.shape[1] * int(cells.max()))
        rows, states = arrays.chances.shape
        course = np.zeros((rows, times.shape[1], states))
        advance_each(
            self.wear.arrays, arrays, self.mixture.assets, np.array(times, float, order="C"), cells, negligible, course
        )
        return arrays, course

    def _copied(self, more_cells: int = 0, more_points: int = 0) -> ConditionArrays:
        old = self.arrays
        cells = int(old.units["cells"].max())
        points = int(old.units["points"].max())
        rows, states = old.chances.shape
        new = blank_conditions(rows, states, cells + more_cells, points + more_points)
        new.units[:] = old.units
        new.chances[:] = old.chances
        new.first[:] = old.first
        new.points[:, :points] = old.points[:, :points]
        new.edges[:, : cells + 1] = old.edges[:, : cells + 1]
        new.masses[:, :, :cells] = old.masses[:, :, :cells]
        new.staying[:, :, :cells] = old.staying[:, :, :cells]
        return new
