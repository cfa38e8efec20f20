"""Nodes: the sets of values of the factors over which each asset is averaged, and what the rules give at each."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.component.process import Mode


class Mixture(NamedTuple):
    """Each asset's nodes, one after another."""

    nodes: Integers
    chances: Floats
    counts: Integers
    """By asset."""

    @property
    def starts(self) -> Integers:
        return np.cumsum(self.counts) - self.counts

    @property
    def assets(self) -> Integers:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def mean(self, values: Floats) -> Floats:
        """By asset, of `values` that go along the first axis as `nodes` does."""
        weighted = (values.T * self.chances).T
        return weighted if len(self.nodes) == len(self.counts) else np.add.reduceat(weighted, self.starts)


class Nodes(NamedTuple):
    """A node is one set of values of the factors that stay as they are."""

    mixture: Mixture
    values: Mapping[str, Floats]
    """By factor and node. It is NaN where the factor changes."""
    told_times: Floats
    """By node and state that ages, before anything is learnt. Factors that change count at their mean age speed."""
    rule_shares: list[Floats]
    """By state that ages, node and rule: its share of the strength."""
    outcomes: Floats
    """By node, state, number of repairs and the state that a repair leads to, with no change last.

    If they depend on no factor, one node stands for all.
    """

    def times(self, mode: Mode) -> Floats:
        """The mean transition times by node, with the stretches that `mode` has learnt."""
        times = self.told_times.copy()
        for index, state in enumerate(mode.ageing_states):
            times[:, index] *= np.exp(self.rule_shares[index] @ state.log_stretches)
        return times
