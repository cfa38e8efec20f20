"""Importance sampling: making rare failures common, and weighting them back.

The simulation and its policy stay as they are. They are only handed other draws: shorter passages through the states,
and lower hazards to stand. Each draw is the quantile of a uniform variate, which is taken from a histogram in place of
the even law. A history's weight is the product, over the draws that it used, of their true over their proposed density.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from effage.base.arrays import Floats, Integers
from effage.component.engine.measures_kernel import FAILURES, MEASURE_ROWS
from effage.component.engine.simulator import Simulator
from effage.component.schedule import Schedule
from effage.sampling.control import Control

EDGES = np.append(0.0, 2.0 ** np.arange(-44, 1))
"""Of the histograms' bins. Each is half as wide as the next, so they serve any degree of rarity."""
TRUE_CHANCES = np.diff(EDGES)
FIRST_OF_PILOT = 2**40
"""The number of a history that no study reaches."""
_FIRST_OF_BRANCHES = 2**41
_TYPICAL_OF = 99
_RARE_BELOW = {"failures": 0.5, "repairs": 0.1, "replacements": 0.1}
"""The share of histories that have such an event."""
_EVENTS = [MEASURE_ROWS[count] for count in _RARE_BELOW]
_VARIATES_IN_A_BLOCK = 4
"""Those that Philox gives for each step of its counter."""
_LARGEST_VARIATE = 1 - 2.0**-53


class Proposal(NamedTuple):
    """A stream is the widths of one state, or in the last state's place the hazards."""

    first: Floats
    """By stream and bin: the chance for its first draw in a history."""
    later: Floats
    """The same for each later one."""
    draws: int
    """So many of each stream are proposed. Any further ones follow their true law."""
    branches: int = 1
    """So many weighted histories go with each plain one."""


class Weighted(NamedTuple):
    """Histories that were drawn from a proposal."""

    samples: Floats
    """By history, measure and schedule."""
    weights: Floats
    """By history and schedule."""
    bins: Integers
    """By history, stream and draw."""
    used: Integers
    """By history, schedule and stream: how many of those draws."""


def random_streams(simulator: Simulator) -> list[int]:
    states = simulator.process.mode.states
    with_scatter = [index for index, state in enumerate(states) if state.cv]
    return [*with_scatter, len(states) - 1] if any(state.failure_rate for state in states) else with_scatter


def draw_weighted(
    simulator: Simulator, proposal: Proposal, schedules: Sequence[Schedule], histories: range, control: Control
) -> Weighted:
    states = simulator.process.mode.states
    streams = random_streams(simulator)
    variates = _variates(simulator.study.seed, histories, len(streams) * proposal.draws)
    variates = variates.reshape(len(histories), len(streams), proposal.draws)
    shape = len(histories), len(states), proposal.draws
    bins = np.zeros(shape, np.int64)
    draws = np.ones(shape)
    ratios = np.ones(shape)
    for number, stream in enumerate(streams):
        shares = np.empty((len(histories), proposal.draws))
        for which, chances in ((np.s_[:1], proposal.first[stream]), (np.s_[1:], proposal.later[stream])):
            own_bins, shares[:, which] = _from_histogram(chances, variates[:, number, which])
            bins[:, stream, which] = own_bins
            ratios[:, stream, which] = (TRUE_CHANCES / chances)[own_bins]
        scatter = states[stream].scatter()
        draws[:, stream] = scatter.quantiles(shares) if scatter else -np.log1p(-shares)
    samples, sojourns = simulator.sample_with(draws, schedules, histories, control)
    sojourns[:, :, -1] = samples[:, FAILURES] + 1  # a hazard is drawn at the start, and after each failure
    used = np.minimum(sojourns, proposal.draws)
    products = np.concatenate([np.ones((*shape[:2], 1)), np.cumprod(ratios, axis=2)], axis=2)
    weights = np.take_along_axis(products, used.transpose(0, 2, 1), axis=2).prod(axis=1)
    return Weighted(samples, weights, bins, used)


def _variates(seed: int, histories: range, count: int) -> Floats:
    """So many for each history. They depend on its number alone, and not on its batch."""
    blocks = -(-count // _VARIATES_IN_A_BLOCK)
    generator = np.random.Generator(np.random.Philox(key=seed % 2**64, counter=histories.start * blocks))
    return generator.random((len(histories), blocks * _VARIATES_IN_A_BLOCK))[:, :count]


def _from_histogram(chances: Floats, variates: Floats) -> tuple[Integers, Floats]:
    """The bins that even variates fall in, and their places from 0 to 1."""
    below = np.cumsum(chances) - chances
    bins = np.searchsorted(below, variates, side="right") - 1
    within = (variates - below[bins]) / chances[bins]
    return bins, np.minimum(EDGES[bins] + within * TRUE_CHANCES[bins], _LARGEST_VARIATE)


class Typical(NamedTuple):
    """What a history is usually like under each of some schedules."""

    median: Floats
    """By measure and schedule."""
    is_rare: NDArray[np.bool_]
    """By kind of event and schedule. A history with such an event is eventful."""

    @classmethod
    def under(cls, simulator: Simulator, schedules: Sequence[Schedule], control: Control) -> "Typical":
        samples = simulator.sample(schedules, range(FIRST_OF_PILOT, FIRST_OF_PILOT + _TYPICAL_OF), control)
        shares = (samples[:, _EVENTS] > 0).mean(axis=0)
        return cls(np.median(samples, axis=0), shares < np.array([*_RARE_BELOW.values()])[:, None])

    def with_rare_failures(self) -> list[int]:
        """The schedules."""
        return [int(at) for at in np.flatnonzero(self.is_rare[0])]

    def of(self, schedules: Sequence[int]) -> "Typical":
        return Typical(self.median[:, schedules], self.is_rare[:, schedules])

    def uneventful(self, samples: Floats) -> Floats:
        """With the median in place of each eventful history."""
        return np.where(self._is_eventful(samples), self.median, samples)

    def eventful_excess(self, samples: Floats) -> Floats:
        """What that leaves out."""
        return np.where(self._is_eventful(samples), samples - self.median, 0.0)

    def _is_eventful(self, samples: Floats) -> NDArray[np.bool_]:
        return np.asarray(((samples[:, _EVENTS] > 0) & self.is_rare).any(axis=1, keepdims=True))


class ImportanceSampler:
    """Its samples have the same means as the simulator's, and far less noise from rare failures.

    Plain histories stand for the uneventful missions, and weighted ones for the others. Both are measured from the
    median, so what hardly varies, such as the number of inspections, gets no noise from the weights.
    """

    def __init__(self, simulator: Simulator, proposal: Proposal) -> None:
        self._simulator = simulator
        self.proposal = proposal
        self._last: tuple[Sequence[Schedule], Typical] | None = None

    def sample(self, schedules: Sequence[Schedule], histories: range, control: Control) -> Floats:
        samples = self._simulator.sample(schedules, histories, control)
        everywhere = self._typical(schedules, control)
        rare = everywhere.with_rare_failures()
        if not rare:
            return samples
        typical = everywhere.of(rare)
        each = self.proposal.branches
        branches = range(_FIRST_OF_BRANCHES + histories.start * each, _FIRST_OF_BRANCHES + histories.stop * each)
        weighted = draw_weighted(self._simulator, self.proposal, [schedules[at] for at in rare], branches, control)
        excess = typical.eventful_excess(weighted.samples) * weighted.weights[:, None]
        of_eventful = excess.reshape(len(histories), each, *typical.median.shape).mean(axis=1)
        samples[:, :, rare] = typical.uneventful(samples[:, :, rare]) + of_eventful
        return samples

    def _typical(self, schedules: Sequence[Schedule], control: Control) -> Typical:
        """Batch after batch asks for the same one."""
        last = self._last
        if last is None or last[0] != schedules:
            last = self._last = list(schedules), Typical.under(self._simulator, schedules, control)
        return last[1]
