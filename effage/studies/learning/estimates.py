"""Each of the expert's values beside what the records make of it, and a verdict."""

import json
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import Z90
from effage.base.problems import Place
from effage.base.results import Row
from effage.component.engine.quadrature import nodes_of
from effage.component.multipliers import Multiplier, Quantity
from effage.component.process import Process
from effage.fuzzy.centroids import word_centroid
from effage.fuzzy.rules import format_conditions
from effage.records.engine.likelihood import Likelihood
from effage.records.engine.posterior import Draws
from effage.records.model import AGREES, CONFLICTS, DIFFERS, FIXED, MAY_DIFFER, SILENT, UNKNOWN

_SURE = 0.005
"""A value differs if less of the posterior than this lies on the expert's side. There are many values to test."""
_Z_SURE = 2.58
"""The same, in standard errors."""
_MATERIAL = math.log(1.1)
_UNMOVED = 0.8
"""A posterior that is this wide, as a share of the prior, has learnt nothing."""
_BEYOND_THE_PRIOR = 2.33
_UNBOUNDED = 4.0
"""A standard error of a logarithm that only a likelihood with no maximum has."""
_NUDGE = 1e-4


class Estimate(NamedTuple):
    """A figure that is not known is NaN."""

    state: str
    quantity: Quantity
    detail: str
    expert: float
    estimate: float
    low: float
    high: float
    verdict: str
    place: Place

    def row(self) -> Row:
        figures = {"expert": self.expert, "estimate": self.estimate, "low": self.low, "high": self.high}
        return {
            "state": self.state,
            "quantity": self.quantity,
            "detail": self.detail,
            **{column: figure if math.isfinite(figure) else None for column, figure in figures.items()},
            "verdict": self.verdict,
            "path": json.dumps(self.place),
        }


def weighted_quantiles(values: Floats, weights: Floats, chances: Sequence[float]) -> Floats:
    """By chance and column."""
    found = []
    for column in values.T:
        order = np.argsort(column)
        found.append(np.interp(chances, np.cumsum(weights[order]) - weights[order] / 2, column[order]))
    return np.array(found).T


class Estimates:
    def __init__(self, likelihood: Likelihood, every: Sequence[Multiplier]) -> None:
        """`every` has the values that are held fixed too."""
        self._likelihood = likelihood
        self._process = likelihood.filter.process
        states = self._process.mode.states
        self._shown = [one for one in every if one.quantity != "rule" or len(states[one.state].ageing.rules) > 1]
        """A state's only rule has no row beside the state's transition time."""
        self._nominal = nodes_of(self._process, [tuple(self._process.nominal_values().items())])
        self._word_times = {one: self._word_time(one) for one in self._shown if one.quantity == "rule"}

    def of_maximum(self, logs: Floats, covariance: Floats) -> list[Estimate]:
        """With Wald's interval for the logarithm, or for the log odds of a report."""
        told = self._values(0 * logs)
        found = self._values(logs)
        slopes = self._slopes(logs)
        errors = np.sqrt(np.einsum("iq,ij,jq->q", slopes, covariance, slopes))
        is_chance = np.array([one.quantity == "reported" for one in self._shown], bool)
        complement = np.where(is_chance, np.maximum(1 - found, 1e-12), 1)
        odds = found / complement
        error_factors = np.exp(Z90 * np.minimum(errors / complement, 50))
        ends = np.array([odds / error_factors, odds * error_factors])
        low, high = np.where(errors > _UNBOUNDED, np.nan, np.where(is_chance, ends / (1 + ends), ends))
        verdicts = {
            FIXED: errors == 0,
            UNKNOWN: errors > _UNBOUNDED,
            DIFFERS: abs(np.log(found / told)) > np.maximum(_Z_SURE * errors, _MATERIAL),
            MAY_DIFFER: (told < low) | (told > high),
        }
        return self._estimates(told, found, low, high, verdicts)

    def of_posterior(self, draws: Draws, deviations: Floats) -> list[Estimate]:
        """`deviations` are the prior's."""
        told = self._values(0 * deviations)
        values = np.array([self._values(logs) for logs in draws.logs])
        found, low, high, least, most = weighted_quantiles(values, draws.weights, [0.5, 0.05, 0.95, _SURE, 1 - _SURE])
        prior_spread = np.sqrt(deviations**2 @ self._slopes(0 * deviations) ** 2)
        posterior_spread = np.log(high / low) / (2 * Z90)
        moved = abs(np.log(found / told))
        differs = ((told < least) | (told > most)) & (moved > _MATERIAL)
        verdicts = {
            FIXED: prior_spread < 1e-9,
            CONFLICTS: differs & (moved > _BEYOND_THE_PRIOR * prior_spread),
            DIFFERS: differs,
            MAY_DIFFER: (told < low) | (told > high),
            SILENT: posterior_spread > _UNMOVED * prior_spread,
        }
        return self._estimates(told, found, low, high, verdicts)

    def _word_time(self, one: Multiplier) -> float:
        base = self._process.mode.states[one.state].ageing
        rule = base.rules[one.item]
        return (word_centroid(base.output, rule.then) or math.nan) * rule.stretch

    def _values(self, logs: Floats) -> Floats:
        """Those that are shown, read off the process with these multipliers."""
        process = self._likelihood.process_at(logs)
        (nominal_times,) = self._nominal.times(process.mode)
        return np.array([self._value(one, process, nominal_times) for one in self._shown])

    def _value(self, one: Multiplier, process: Process, nominal_times: Floats) -> float:
        """A transition time is that at the nominal factors, and a rule's is that of its word."""
        state = process.mode.states[one.state]
        match one.quantity:
            case "transition_time":
                return float(nominal_times[one.state])
            case "rule":
                return self._word_times[one] * math.exp(state.log_stretches[one.item])
            case "cv":
                return state.cv
            case "failure_rate":
                return state.failure_rate
            case "reported":
                return float(process.reports[one.state, one.item])

    def _slopes(self, logs: Floats) -> Floats:
        """Of the logarithm of each value, by free multiplier."""
        here = self._values(logs)
        near = [self._values(nudged) for nudged in logs + _NUDGE * np.eye(len(logs))]
        return np.asarray(np.log(np.reshape(near, (len(logs), len(here))) / here) / _NUDGE)

    def _estimates(
        self, told: Floats, found: Floats, low: Floats, high: Floats, verdicts: dict[str, np.ndarray]
    ) -> list[Estimate]:
        """Each value gets the first of the `verdicts` that holds for it."""
        chosen = np.select(list(verdicts.values()), list(verdicts), AGREES).tolist()
        states = self._process.mode.states
        return [
            Estimate(
                state=states[one.state].name,
                quantity=one.quantity,
                detail=self._detail(one),
                expert=float(told[at]),
                estimate=float(found[at]),
                low=float(low[at]),
                high=float(high[at]),
                verdict=chosen[at],
                place=self._place(one),
            )
            for at, one in enumerate(self._shown)
        ]

    def _detail(self, one: Multiplier) -> str:
        states = self._process.mode.states
        if one.quantity == "rule":
            return format_conditions(states[one.state].ageing.rules[one.item])
        return states[one.item].name if one.quantity == "reported" else ""

    def _place(self, one: Multiplier) -> Place:
        state = self._process.mode.states[one.state]
        if one.quantity not in ("rule", "transition_time"):
            return *state.place, one.quantity
        is_one_rule = one.quantity == "rule" or len(state.ageing.rules) == 1
        return (*state.place, "ageing", one.item) if is_one_rule else (*state.place, "ageing")
