"""Whether a model's failures are too rare for plain simulation, and if so a proposal that makes them common.

The proposal is found by the cross-entropy method: each round's histograms are those of the draws that led to failures
in the round before.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import most_expected
from effage.component.engine.importance_sampling import (
    FIRST_OF_PILOT,
    TRUE_CHANCES,
    Proposal,
    Typical,
    Weighted,
    draw_weighted,
    random_streams,
)
from effage.component.engine.measures_kernel import FAILURES, MEASURE_ROWS
from effage.component.engine.simulator import Simulator
from effage.component.schedule import Schedule
from effage.component.stakes import stakes_of
from effage.sampling.control import Control

_USUAL_TRIALS = 5000
"""A study of fewer histories is rough because it is small, and is judged as one of this many."""
_BEARABLE_ERROR = 0.03
_WANTED_ERROR = 0.01
"""Standard errors from rare events, as shares of a measure: that plain simulation may have, and that is aimed at."""
_SCHEDULES_TRIED = 8
_PILOT_SIZES = (32, 256, 1024)
_EVENTS_IN_A_PILOT = 4e6
_SHARE_OF_THE_STUDY = 0.1
"""A pilot or a round may have that many events, or this share of the study's."""
_SMALLEST_ROUND = 100
_FIRST_ROUND = 1000
_MOST_ROUNDS = 10
_EVENTS_IN_A_STUDY = 1e8
"""A second or two. There are only as many branches as fit."""
_EVENTS_IN_A_DRAW = 10
_MOST_DRAWS = 256
_ENOUGH_EFFECTIVE = 60
"""Histories that a histogram is made from. With fewer, the next round is twice as large."""
_FEWEST_EFFECTIVE = 25
_SIGNIFICANT = 40.0
"""The G statistic beyond which a histogram is not the true law with noise."""
_DEFENSIVE_SHARE = 0.2
"""Of the true law in each histogram, which bounds the weights."""
_AS_THE_FIRST = 0.3
"""So many of a history's later draws are like its first. What fails a first unit may fail a later one."""
_SPILL = 0.2
"""The share of each bin that goes to the next wider one, which may matter and have been missed."""
_EXPLORING = 1 / np.arange(len(TRUE_CHANCES) + 3, 3, -1)
_EXPLORING /= _EXPLORING.sum()
"""It tries every degree of rarity, the slight ones most."""
_FIRST_EXPLORING_SHARE = 0.5
_LATER_EXPLORING_SHARE = 0.05


def find_proposal(
    simulator: Simulator, schedules: Sequence[Schedule], floors: Mapping[str, float], control: Control
) -> Proposal | None:
    """None if plain simulation will do, or nothing better can be afforded.

    `floors` names the measures that decide. An error is judged against a measure's mean, or its floor if that is more.
    """
    if not simulator.process.mode.fails_at_random:
        return None
    return _Search(simulator, schedules, floors, control).run()


class _Search:
    def __init__(
        self, simulator: Simulator, schedules: Sequence[Schedule], floors: Mapping[str, float], control: Control
    ) -> None:
        self._simulator = simulator
        self._control = control
        study = simulator.study
        self._trials = max(study.trials, _USUAL_TRIALS)
        self._study_events = simulator.events(schedules)
        tried = np.linspace(0, len(schedules) - 1, min(len(schedules), _SCHEDULES_TRIED)).round().astype(int)
        self._schedules = [schedules[at] for at in tried]
        stakes = stakes_of(simulator.process, study.mission_time, [one.interval for one in self._schedules])
        self._rows = [MEASURE_ROWS[measure] for measure in floors]
        self._stakes = np.array([getattr(stakes, measure) for measure in floors])
        """By measure that decides, and schedule."""
        self._floors = np.array([*floors.values()])[:, None]
        self._next_history = FIRST_OF_PILOT

    def run(self) -> Proposal | None:
        if self._affordable() < _SMALLEST_ROUND:
            return None
        for size in _PILOT_SIZES:
            plain = self._simulator.sample(self._schedules, self._fresh(min(size, self._affordable())), self._control)
            if self._is_common(plain):
                return None
        return self._tuned(plain)

    def _affordable(self) -> int:
        """Histories in one pilot or round."""
        events = max(_EVENTS_IN_A_PILOT, _SHARE_OF_THE_STUDY * self._simulator.study.trials * self._study_events)
        return int(events / self._simulator.events(self._schedules))

    def _fresh(self, count: int) -> range:
        self._next_history += count
        return range(self._next_history - count, self._next_history)

    def _scales(self, means: Floats) -> Floats:
        """What errors are judged against, by measure that decides and schedule."""
        return np.asarray(np.maximum(np.maximum(means, self._floors), 1e-100))

    def _is_bearable(self, relative_variances: Floats) -> bool:
        return bool(math.sqrt(relative_variances.max() / self._trials) <= _BEARABLE_ERROR)

    def _is_common(self, plain: Floats) -> bool:
        """Whether the study's error is bearable even if the pilot was lucky in how few failures it saw."""
        failures = most_expected(plain[:, FAILURES].sum(axis=0)) / len(plain)
        shares = self._stakes / self._scales(plain[:, self._rows].mean(axis=0))
        return self._is_bearable(failures * shares**2)

    def _tuned(self, plain: Floats) -> Proposal | None:
        everywhere = Typical.under(self._simulator, self._schedules, self._control)
        rare = everywhere.with_rare_failures()
        if not rare:
            return None
        self._schedules = [self._schedules[at] for at in rare]
        typical = everywhere.of(rare)
        of_uneventful = typical.uneventful(plain[:, :, rare])[:, self._rows].mean(axis=0)
        true_law, later_draws = self._true_law()
        proposal = self._exploring(true_law, later_draws, _FIRST_EXPLORING_SHARE)
        size = _FIRST_ROUND
        settled_rounds = 0
        for _ in range(_MOST_ROUNDS):
            histories = self._fresh(min(size, self._affordable()))
            weighted = draw_weighted(self._simulator, proposal, self._schedules, histories, self._control)
            excess = typical.eventful_excess(weighted.samples)[:, self._rows]
            means = of_uneventful + (weighted.weights[:, None] * excess).mean(axis=0)
            shares = (abs(excess) / self._scales(means)).max(axis=1)
            contributions = weighted.weights * shares
            if not contributions.any():
                return None
            if settled_rounds == 2:
                break
            if _effective_size(contributions.sum(axis=1)) < _ENOUGH_EFFECTIVE:
                size *= 2
            else:
                settled_rounds += 1
            proposal = self._exploring(
                _refitted(true_law, weighted, _tempered(contributions)), later_draws, _LATER_EXPLORING_SHARE
            )
        plain_variances = (contributions * shares).mean(axis=0)
        weighted_variances = contributions.var(axis=0)
        if self._is_bearable(plain_variances):
            return None
        if weighted_variances.max() > plain_variances.max():
            return self._branched(true_law._replace(draws=1), plain_variances)
        return self._branched(proposal, weighted_variances)

    def _true_law(self) -> tuple[Proposal, Floats]:
        """With enough draws for a history; and by stream, how many later ones it usually has."""
        chances = np.tile(TRUE_CHANCES, (len(self._simulator.process.mode.states), 1))
        proposal = Proposal(chances, chances, _MOST_DRAWS)
        used = draw_weighted(self._simulator, proposal, self._schedules, self._fresh(16), self._control).used
        later_draws = np.maximum(used.mean(axis=0).max(axis=0) - 1, 1)
        return proposal._replace(draws=min(int(used.max()) + 1, _MOST_DRAWS)), later_draws

    def _exploring(self, proposal: Proposal, later_draws: Floats, share: float) -> Proposal:
        """Only a few of a history's draws may explore, or the weights of all would be wild."""
        first_share = share * min(3 / len(random_streams(self._simulator)), 1)
        later_shares = (first_share / 2 / later_draws)[:, None]
        later = _blend(proposal.later, proposal.first, _AS_THE_FIRST / later_draws[:, None])
        return proposal._replace(
            first=_blend(proposal.first, _EXPLORING, first_share), later=_blend(later, _EXPLORING, later_shares)
        )

    def _branched(self, proposal: Proposal, relative_variances: Floats) -> Proposal:
        wanted = relative_variances.max() / (self._trials * _WANTED_ERROR**2)
        drawing = _EVENTS_IN_A_DRAW * proposal.draws * len(random_streams(self._simulator))
        affordable = _EVENTS_IN_A_STUDY / (self._trials * (self._study_events + drawing))
        return proposal._replace(branches=max(math.ceil(min(wanted, affordable)), 1))


def _blend(chances: Floats, other: Floats, share: Floats | float) -> Floats:
    return chances + share * (other - chances)


def _effective_size(weights: Floats) -> float:
    return float(weights.sum() ** 2 / (weights @ weights))


def _tempered(contributions: Floats) -> Floats:
    """By history and schedule, evened out until enough histories count."""
    power = 1.0
    tempered: Floats = contributions / contributions.max()
    while _effective_size(tempered.sum(axis=1)) < _FEWEST_EFFECTIVE and power > 0.01:
        power *= 0.8
        tempered = tempered**0.8
    return tempered


def _refitted(true_law: Proposal, weighted: Weighted, contributions: Floats) -> Proposal:
    """The histograms of the draws that were used, each by what its history contributes to the failures."""
    histories, streams, draws = weighted.bins.shape
    effective_size = _effective_size(contributions.sum(axis=1))
    first = true_law.first.copy()
    later = true_law.later.copy()
    for stream in range(streams):
        by_number_used = np.zeros((histories, draws + 1))
        np.add.at(by_number_used, (np.arange(histories)[:, None], weighted.used[:, :, stream]), contributions)
        by_draw = np.cumsum(by_number_used[:, :0:-1], axis=1)[:, ::-1] / contributions.sum()
        for chances, which in ((first, np.s_[:1]), (later, np.s_[1:])):
            bins = weighted.bins[:, stream, which].ravel()
            counts = effective_size * np.bincount(bins, by_draw[:, which].ravel(), len(TRUE_CHANCES)).astype(float)
            if _differs_from_true_law(counts):
                chances[stream] = _smoothed(counts)
    return true_law._replace(first=first, later=later)


def _smoothed(counts: Floats) -> Floats:
    """A histogram with no holes. A shorter draw is taken to lead to failure no less than a longer one."""
    shares = counts / counts.sum()
    excess = np.maximum(shares - TRUE_CHANCES, 0)
    shares[1:] += _SPILL * excess[:-1]
    ratios = np.maximum.accumulate((shares / TRUE_CHANCES)[::-1])[::-1]
    shares = ratios * TRUE_CHANCES
    return _blend(shares / shares.sum(), TRUE_CHANCES, _DEFENSIVE_SHARE)


def _differs_from_true_law(counts: Floats) -> bool:
    """By the G-test."""
    seen = counts > 0
    return bool(2 * counts[seen] @ np.log(counts[seen] / (counts.sum() * TRUE_CHANCES[seen])) > _SIGNIFICANT)
