"""What the rules give for each asset: at its own factors, averaged over those that its records leave out."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.base.problems import InputError, Place, refuse
from effage.component.model import REPAIRS, Component, RuleLocation
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors, changing, draw_order, parents, with_levels
from effage.fuzzy.checks import gap_at
from effage.fuzzy.rules import RuleBase
from effage.fuzzy.table import infer
from effage.laws.model import Inner, Law
from effage.laws.survival import NotConstant, atoms, distribution, resolved

_POINTS = 48
"""For all the continuous factors that an asset leaves out together, though each gets at least 4."""
_MOST_POINTS = 2_000_000
Values = tuple[tuple[str, float], ...]


class Nodes(NamedTuple):
    """A node is one set of values of the factors that stay as they are."""

    of_asset: list[tuple[Integers, Floats]]
    """The nodes, and their probabilities."""
    times: Floats
    """By node and state that ages. Factors that change count at their mean age speed."""
    rule_shares: list[Floats]
    """By state that ages, node and rule: its share of the strength."""
    outcomes: Floats
    """As the kernel takes them."""


def nodes_of(
    model: Component, factors: Factors, parameters: Parameters, known: Sequence[Values], repairs: int, place: Place
) -> Nodes:
    """`known` has each asset's values, with levels as numbers. `repairs` is the most that a unit has had."""
    used = {name for _, base in model.rule_bases(factors) for name in base.used_inputs()} - {REPAIRS}
    order = draw_order(factors, used | {name for values in known for name, _ in values})
    network = _Network(factors, with_levels(parameters, factors), order)
    moving = changing(factors)
    numbers: dict[tuple[float | None, ...], int] = {}
    points: list[tuple[float, ...]] = []
    owners: list[int] = []
    shares: list[float] = []
    by_values = {}
    for values in dict.fromkeys(known):
        given = dict(values)
        groups: dict[tuple[float | None, ...], list[tuple[tuple[float, ...], float]]] = {}
        for point, chance in network.points(given):
            stay = (None if name in moving and name not in given else x for name, x in zip(order, point, strict=True))
            groups.setdefault(tuple(stay), []).append((point, chance))
        totals = {key: sum(chance for _, chance in group) for key, group in groups.items()}
        for key in (key for key in groups if key not in numbers):
            numbers[key] = len(numbers)
            points += [point for point, _ in groups[key]]
            shares += [chance / totals[key] for _, chance in groups[key]]
            owners += [numbers[key]] * len(groups[key])
        if len(points) > _MOST_POINTS:
            raise InputError("the records leave out too many factors of too many different assets to average over them")
        by_values[values] = (
            np.array([numbers[key] for key in groups]),
            np.array([*totals.values()]) / sum(totals.values()),
        )

    at = dict(zip(order, np.array(points).reshape(len(points), len(order)).T, strict=True))

    def mean(values: Floats) -> Floats:
        return np.bincount(owners, np.broadcast_to(values, len(owners)) * shares).astype(float)

    def answers(where: RuleLocation, base: RuleBase, count: int = 0) -> Floats:
        found = np.broadcast_to(infer(base, {**at, REPAIRS: count}), len(owners))
        for gap in np.flatnonzero(np.isnan(found))[:1]:
            raise InputError(
                [gap_at(where.within(place), base, {REPAIRS: count, **{k: x[gap] for k, x in at.items()}})]
            )
        return found

    states = len(model.states)
    times = []
    rule_shares = []
    for index, state in enumerate(model.states[:-1]):
        base = model.ageing_base(state, factors)
        speeds = 1 / answers(RuleLocation(index), base)
        strengths = base.strengths_at(at)
        times.append(1 / mean(speeds))
        rule_shares.append(np.column_stack([mean(speeds * x / sum(strengths)) * times[-1] for x in strengths]))
    outcomes = np.zeros((len(numbers) if repairs else 1, states, max(repairs, 1), states + 1))
    for index, state in enumerate(model.states):
        outcomes[:, index, :, -1] = not state.outcomes
        bases = [model.outcome_base(outcome, factors) for outcome in state.outcomes]
        for count in range(repairs):
            likelihoods = [answers(RuleLocation(index, number), base, count) for number, base in enumerate(bases)]
            for outcome, likelihood in zip(state.outcomes, likelihoods, strict=True):
                to = states if outcome.to is None else model.state_names().index(outcome.to)
                outcomes[:, index, count, to] += mean(likelihood / sum(likelihoods))
    by_node = np.ascontiguousarray(np.array(times).reshape(states - 1, len(numbers)).T)
    return Nodes([by_values[values] for values in known], by_node, rule_shares, outcomes)


class _Network:
    """The factors' joint law as weighted points: every value of a discrete law, and even quantiles of any other."""

    def __init__(self, factors: Factors, parameters: Parameters, order: Sequence[str]) -> None:
        self._factors = factors
        self._parameters = parameters
        self._order = order
        self._parents = {name: [order.index(parent) for parent in parents(name, factors)] for name in order}
        self._law = cache(self._tabulated)

    def points(self, given: Mapping[str, float]) -> list[tuple[tuple[float, ...], float]]:
        """A level that is given also tells of its parents. One that the law never gives counts as very rare."""
        free = sum(name not in given and self._factors[name].levels is None for name in self._order)
        count = max(round(_POINTS ** (1 / max(free, 1))), 4)
        found: list[tuple[tuple[float, ...], float]] = [((), 1.0)]
        for name in self._order:
            grown = []
            for point, chance in found:
                if name in given and not (self._factors[name].levels and self._parents[name]):
                    grown.append(((*point, given[name]), chance))
                    continue
                law = self._law(name, tuple(point[at] for at in self._parents[name]), count)
                own = {given[name]: law.get(given[name], 1e-9)} if name in given else law
                grown += [((*point, value), chance * share) for value, share in own.items()]
            found = grown
            if len(found) > _MOST_POINTS:
                raise InputError("the records leave out too many factors to average over them")
        return found

    def _tabulated(self, name: str, of_parents: tuple[float, ...], count: int) -> dict[float, float]:
        factor = self._factors[name]
        above = (self._order[at] for at in self._parents[name])
        scope = Scope({**self._parameters, **dict(zip(above, of_parents, strict=True))})
        try:
            if isinstance(quantity := resolved(factor.quantity, scope), Inner):
                raise NotConstant("another model's life")
        except NotConstant as error:
            raise refuse(("factors", name), f"it depends on {error}, so the records must give it") from None
        if (discrete := atoms(quantity, scope)) is None:
            assert isinstance(quantity, Law)
            discrete = distribution(quantity, scope).ppf((np.arange(count) + 0.5) / count), np.full(count, 1 / count)
        law: dict[float, float] = {}
        for value, share in zip(np.clip(discrete[0], *factor.bounds).tolist(), discrete[1].tolist(), strict=True):
            law[value] = law.get(value, 0.0) + share
        return {value: share for value, share in law.items() if share}
