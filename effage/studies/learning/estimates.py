"""Each of the expert's values beside what the records make of it, and a verdict."""

import json
import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import Place
from effage.base.results import Row
from effage.component.model import RuleLocation
from effage.expressions.formula import Scope
from effage.factors.model import nominal_value
from effage.fuzzy.centroids import word_centroid
from effage.fuzzy.rules import format_conditions
from effage.fuzzy.table import infer
from effage.laws.scatter import LARGEST_CV
from effage.project.model import Project
from effage.records.engine.likelihood import Likelihood
from effage.records.engine.posterior import Draws
from effage.records.model import AGREES, CONFLICTS, DIFFERS, FIXED, MAY_DIFFER, SILENT, UNKNOWN, Multiplier
from effage.records.multipliers import every_multiplier

Z90 = 1.6448536269514722
_SURE = 0.005
"""A value differs if less of the posterior than this lies on the expert's side. There are many values to test."""
_MATERIAL = math.log(1.1)
_UNMOVED = 0.8
"""A posterior that is this wide, as a share of the prior, has learnt nothing."""
_BEYOND_THE_PRIOR = 2.33
_UNBOUNDED = 4.0
"""A standard error of a logarithm that only a likelihood with no maximum has."""


def weighted_quantiles(values: Floats, weights: Floats, chances: Sequence[float]) -> Floats:
    """By chance and column."""
    found = []
    for column in values.T:
        order = np.argsort(column)
        found.append(np.interp(chances, np.cumsum(weights[order]) - weights[order] / 2, column[order]))
    return np.array(found).T


class Estimates:
    def __init__(self, project: Project, name: str, likelihood: Likelihood) -> None:
        self._project = project
        self._name = name
        self._model = likelihood.model
        self._columns = {one: at for at, one in enumerate(likelihood.multipliers)}
        every = every_multiplier(self._model, project.parameters)
        self._all = [one for one in every if one.quantity != "rule" or self._model.states[one.state].ageing[1:]]
        """A state's only rule has no row beside the state's transition time."""
        self._nominal_time = cache(self._infer_nominal_time)
        self._nominal = {key: nominal_value(factor, project.parameters) for key, factor in project.factors.items()}

    def _log(self, logs: Floats, quantity: Any, state: int, item: int = 0) -> Floats:
        at = self._columns.get(Multiplier(quantity=quantity, state=state, item=item))
        return np.zeros(len(logs)) if at is None else np.clip(logs[:, at], -30, 30)

    def _infer_nominal_time(self, state: int) -> float:
        return float(infer(self._model.ageing_base(self._model.states[state], self._project.factors), self._nominal))

    def _values(self, one: Multiplier, logs: Floats) -> Floats:
        """By row of `logs`. A transition time is that at the nominal factors, and a rule's is that of its word."""
        model = self._model
        state = self._model.states[one.state]
        own = self._log(logs, one.quantity, one.state, one.item)
        match one.quantity:
            case "transition_time":
                base = model.ageing_base(state, self._project.factors)
                strengths = base.strengths(self._nominal)
                own = own + sum(
                    x / sum(strengths) * self._log(logs, "rule", one.state, at) for at, x in enumerate(strengths) if x
                )
                return np.exp(own) * self._nominal_time(one.state)
            case "rule":
                rule = state.ageing[one.item]
                time = (word_centroid(model.scales.transition_time, rule.then) or math.nan) * rule.stretch
                return np.exp(own + self._log(logs, "transition_time", one.state)) * time
            case "cv":
                return np.minimum(np.exp(own) * (state.scatter.cv if state.scatter else 0), LARGEST_CV)
            case "failure_rate":
                return np.exp(own) * (Scope(self._project.parameters).constant(state.failure_rate) or 0)
        odds = [
            model.reports(state).get(name, 0) * np.exp(self._log(logs, "reported", one.state, at))
            for at, name in enumerate(model.state_names())
        ]
        return np.asarray(odds[one.item] / sum(odds))

    def _rows(self, figures: Floats, verdicts: Sequence[str]) -> list[Row]:
        """`figures` are the expert's value, the estimate and its ends, by multiplier."""
        rows = []
        for one, numbers, verdict in zip(self._all, figures.T.tolist(), verdicts, strict=True):
            state = self._model.states[one.state]
            detail = ""
            place: Place = ("models", self._name, "states", one.state, one.quantity)
            if one.quantity in ("rule", "transition_time"):
                place = RuleLocation(one.state).within(place[:2])
                place += (one.item,) if one.quantity == "rule" or not state.ageing[1:] else ()
                detail = format_conditions(state.ageing[one.item]) if one.quantity == "rule" else ""
            elif one.quantity == "reported":
                detail = self._model.states[one.item].name
            row: Row = {"state": state.name, "quantity": one.quantity, "detail": detail}
            row |= zip(
                ("expert", "estimate", "low", "high"), (x if math.isfinite(x) else None for x in numbers), strict=True
            )
            rows.append(row | {"verdict": verdict, "path": json.dumps(place)})
        return rows

    def _table(self, logs: Floats) -> Floats:
        return np.column_stack([self._values(one, logs) for one in self._all] or [np.zeros((len(logs), 0))])

    def _slopes(self, logs: Floats) -> Floats:
        """Of the logarithm of each value, by free multiplier."""
        here, *near = np.log(self._table(np.vstack([logs, logs + 1e-4 * np.eye(len(logs))])))
        return np.asarray((np.array(near).reshape(len(logs), len(here)) - here) / 1e-4)

    def of_maximum(self, logs: Floats, covariance: Floats) -> list[Row]:
        """With Wald's interval for the logarithm, or for the log odds of a report."""
        told, found = self._table(np.vstack([0 * logs, logs]))
        slopes = self._slopes(logs)
        is_chance = np.array([one.quantity == "reported" for one in self._all], bool)
        errors = np.sqrt(np.einsum("iq,ij,jq->q", slopes, covariance, slopes))
        rest = np.where(is_chance, np.maximum(1 - found, 1e-12), 1)
        ends = [found / rest * np.exp(side * Z90 * np.minimum(errors / rest, 50)) for side in (-1, 1)]
        low, high = (np.where(errors > _UNBOUNDED, np.nan, np.where(is_chance, x / (1 + x), x)) for x in ends)
        is_far = abs(np.log(found / told)) > np.maximum(2.58 * errors, _MATERIAL)
        cases = [errors == 0, errors > _UNBOUNDED, is_far, (told < low) | (told > high)]
        verdicts = np.select(cases, [FIXED, UNKNOWN, DIFFERS, MAY_DIFFER], AGREES)
        return self._rows(np.array([told, found, low, high]), verdicts.tolist())

    def of_posterior(self, draws: Draws, deviations: Floats) -> list[Row]:
        (told,) = self._table(np.zeros((1, len(deviations))))
        values = self._table(draws.logs)
        found, low, high, least, most = weighted_quantiles(values, draws.weights, [0.5, 0.05, 0.95, _SURE, 1 - _SURE])
        before = np.sqrt(deviations**2 @ self._slopes(0 * deviations) ** 2)
        after = np.log(high / low) / (2 * Z90)
        moved = abs(np.log(found / told))
        differs = ((told < least) | (told > most)) & (moved > _MATERIAL)
        cases = [before < 1e-9, differs & (moved > _BEYOND_THE_PRIOR * before), differs]
        cases += [(told < low) | (told > high), after > _UNMOVED * before]
        verdicts = np.select(cases, [FIXED, CONFLICTS, DIFFERS, MAY_DIFFER, SILENT], AGREES)
        return self._rows(np.array([told, found, low, high]), verdicts.tolist())
