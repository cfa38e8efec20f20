"""Making the nodes of some assets: at their own factors, and spread over those that their records leave out."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import InputError, Place, refuse
from effage.component.effects import ToState
from effage.component.engine.nodes import Mixture, Nodes
from effage.component.model import REPAIRS
from effage.component.process import Mode, Process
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
"""Those of the factors that are known of an asset, with levels as numbers."""
_Point = tuple[float, ...]
_NodeValues = tuple[float | None, ...]
"""None stands for a factor that changes."""


def nodes_of(process: Process, known: Sequence[Values], repairs: int = 0) -> Nodes:
    """For assets with the `known` values, whose units may have so many `repairs`."""
    mode = process.mode
    used = {name for base in mode.rule_bases() for name in base.used_inputs()} - {REPAIRS}
    distinct = list(dict.fromkeys(known))
    points = _Points(process, used | {name for values in distinct for name, _ in values}, distinct)
    told_times = np.empty((points.node_count, len(mode.ageing_states)))
    rule_shares = []
    for index, state in enumerate(mode.ageing_states):
        speeds = 1 / points.answers(state.ageing, (*state.place, "ageing"))
        told_times[:, index] = 1 / points.mean(speeds)
        strengths = state.ageing.strengths_at(points.values)
        total = sum(strengths)
        shares = [points.mean(speeds * strength / total) * told_times[:, index] for strength in strengths]
        rule_shares.append(np.column_stack(shares))
    outcomes = _outcomes(mode, points, repairs)
    return Nodes(points.mixture(known), points.node_values(), told_times, rule_shares, outcomes)


def _outcomes(mode: Mode, points: "_Points", repairs: int) -> Floats:
    inputs = {name for state in mode.states for outcome in state.outcomes for name in outcome.likelihood.used_inputs()}
    nodes = points.node_count if inputs - {REPAIRS} else 1
    states = len(mode.states)
    chances = np.zeros((nodes, states, repairs, states + 1))
    for index, state in enumerate(mode.states):
        chances[:, index, :, -1] = not state.outcomes
        for count in range(repairs):
            likelihoods = [points.answers(outcome.likelihood, outcome.place, count) for outcome in state.outcomes]
            for outcome, likelihood in zip(state.outcomes, likelihoods, strict=True):
                landing = outcome.effect.state if isinstance(outcome.effect, ToState) else states
                chances[:, index, count, landing] += points.mean(likelihood / sum(likelihoods))[:nodes]
    return chances


class _Points:
    """Weighted values of the factors. Those of one node differ only in the factors that change."""

    def __init__(self, process: Process, wanted: set[str], known: Sequence[Values]) -> None:
        factors = process.factors
        self._order = draw_order(factors, wanted)
        self._network = _Network(factors, with_levels(process.parameters, factors), self._order)
        self._changing = changing(factors)
        self._numbers: dict[_NodeValues, int] = {}
        self._points: list[_Point] = []
        self._nodes: list[int] = []
        self._shares: list[float] = []
        self._chances = {values: self._add(dict(values)) for values in known}
        columns = np.array(self._points).reshape(len(self._points), len(self._order)).T
        self.values = dict(zip(self._order, columns, strict=True))
        self.node_count = len(self._numbers)

    def _add(self, given: Mapping[str, float]) -> dict[int, float]:
        """The chance of each node, for an asset with these values."""
        changes = [name in self._changing and name not in given for name in self._order]
        groups: dict[_NodeValues, list[tuple[_Point, float]]] = {}
        for point, chance in self._network.points(given):
            node = tuple(None if does else value for does, value in zip(changes, point, strict=True))
            groups.setdefault(node, []).append((point, chance))
        totals = {node: sum(chance for _, chance in group) for node, group in groups.items()}
        for node, group in groups.items():
            if node not in self._numbers:
                self._numbers[node] = len(self._numbers)
                self._points += [point for point, _ in group]
                self._shares += [chance / totals[node] for _, chance in group]
                self._nodes += [self._numbers[node] for _ in group]
        if len(self._points) > _MOST_POINTS:
            raise InputError("the records leave out too many factors of too many different assets to average over them")
        whole = sum(totals.values())
        return {self._numbers[node]: total / whole for node, total in totals.items()}

    def mixture(self, known: Sequence[Values]) -> Mixture:
        by_asset = [self._chances[values] for values in known]
        return Mixture(
            nodes=np.array([node for chances in by_asset for node in chances]),
            chances=np.array([chance for chances in by_asset for chance in chances.values()]),
            counts=np.array([len(chances) for chances in by_asset]),
        )

    def node_values(self) -> dict[str, Floats]:
        return {
            name: np.array([math.nan if node[at] is None else node[at] for node in self._numbers])
            for at, name in enumerate(self._order)
        }

    def mean(self, values: Floats) -> Floats:
        """By node."""
        return np.bincount(self._nodes, np.broadcast_to(values, len(self._nodes)) * self._shares).astype(float)

    def answers(self, base: RuleBase, place: Place, repairs: int = 0) -> Floats:
        """By point."""
        answers = np.broadcast_to(infer(base, {**self.values, REPAIRS: repairs}), len(self._nodes))
        for gap in np.flatnonzero(np.isnan(answers))[:1]:
            there = {name: values[gap] for name, values in self.values.items()}
            raise InputError([gap_at(place, base, {REPAIRS: repairs, **there})])
        return answers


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
