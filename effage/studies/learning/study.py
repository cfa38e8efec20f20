"""Learning a component's values from its records, for each expert."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from effage.base.arrays import Floats
from effage.base.blas import one_blas_thread
from effage.base.problems import InputError, Problem, refuse, warning
from effage.base.results import Result, Row
from effage.base.spec import changed
from effage.component.model import Component
from effage.project import experts
from effage.project.model import Project
from effage.records.engine.factor_nodes import Nodes
from effage.records.engine.likelihood import Likelihood
from effage.records.engine.posterior import Draws, Posterior
from effage.records.histories import History, Unusable, check_values, histories_of
from effage.records.model import Fit, Multiplier, Prior
from effage.records.multipliers import every_multiplier
from effage.sampling.control import Control
from effage.studies.context import StudyContext
from effage.studies.learning.agreement import agreement_tables
from effage.studies.learning.estimates import Z90, Estimates, weighted_quantiles
from effage.studies.learning.impossible import why_impossible

MOST_MULTIPLIERS = 150
_KEPT_DRAWS = 60
_FEWEST_EFFECTIVE_DRAWS = 100
_FLAT = 30.0
"""Without a prior, a deviation so wide that it only keeps what the records cannot tell from wandering off."""
_MOST_NAMED = 20


class _Learnt(NamedTuple):
    fit: Fit
    row: Row
    estimates: list[Row]


class Learning:
    def __init__(self, context: StudyContext, prior: Prior) -> None:
        if context.name not in context.project.records:
            raise InputError(f"the project holds no records of '{context.name}'; name the file of some")
        self._context = context
        self._prior = prior
        self._records = context.project.records[context.name]
        self._warnings = [warning((), note) for note in self._records.notes]
        self._views = experts.views(context.project)
        self._left_out: list[Row] = []
        self._likelihoods: list[Likelihood] = []
        check_values(self._records, context.project.factors, ("records", context.name))

    def run(self) -> Result:
        context = self._context
        histories = self._usable()
        with one_blas_thread():
            as_told = partial(self._likelihood, self._views[0], nodes=self._likelihoods[0].nodes)
            tables = agreement_tables(as_told, histories, context, self._records)
            found = [
                self._learn(view, self._likelihoods[at], context.control.part(at, len(self._views)))
                for at, view in enumerate(self._views)
            ]
        names = [{"said_by": expert.name} for expert in context.project.experts] or [{}]
        tables["fit"] = [name | one.row for name, one in zip(names, found, strict=True)]
        tables["estimates"] = [name | row for name, one in zip(names, found, strict=True) for row in one.estimates]
        tables["posterior"] = [
            name | {"fit": one.fit.model_dump_json()} for name, one in zip(names, found, strict=True)
        ]
        tables |= {"left_out": self._left_out} if self._left_out else {}
        if len(found) > 1:
            key = "log_evidence" if self._prior == "expert" else "expert_log_likelihood"
            for row, weight in zip(tables["fit"], special.softmax([row[key] for row in tables["fit"]]), strict=True):
                row["weight"] = round(float(weight), 4)
        tables = {"estimates": tables.pop("estimates")} | tables
        inputs = context.project.learning_fingerprint(context.name)
        result = context.result("learn", tables, dict.fromkeys(self._warnings), fingerprint=inputs)
        method = "posterior" if self._prior == "expert" else "maximum likelihood"
        return changed(result, method=method)

    def _likelihood(
        self, view: Project, histories: Sequence[History], free: Sequence[Multiplier] = (), nodes: Nodes | None = None
    ) -> Likelihood:
        model = view.of_kind(Component, self._context.name)
        columns = list(self._records.values)
        return Likelihood(model, view.factors, view.parameters, self._context.place, histories, columns, free, nodes)

    def _usable(self) -> list[History]:
        """Those that every expert's model can give. The others are refused, or named in a warning."""
        model = self._context.component
        records = self._records
        histories, unusable = histories_of(records, model, self._context.units.time)
        left_out = float(len(unusable))
        for view in self._views:
            own = view.of_kind(Component, self._context.name)
            self._likelihoods += [self._likelihood(view, histories, self._free(own, view))] if histories else []
            found = self._likelihoods[-1].impossible() if histories else []
            unusable += [Unusable(one.asset, one.rows[at], why_impossible(own, one, at)) for one, at in found]
            ruled_out = {one.asset for one, _ in found}
            left_out += sum(one.weight for one, _ in found)
            histories = [one for one in histories if one.asset not in ruled_out]
        unusable.sort(key=lambda one: one.row)
        whose = "" if records.form == "lives" else ", asset '{}'"
        named = [f"row {x.row}{whose.format(records.assets[x.asset][:40])}: {x.cause}" for x in unusable[:_MOST_NAMED]]
        count = f"{left_out:,.0f} asset{'s have' if left_out > 1 else ' has'} records that the model calls impossible"
        if unusable and not (records.leaves_out_impossible and histories):
            cure = "; to learn from the others, use the argument `leave_out_impossible`" * bool(histories)
            raise InputError([Problem((), line) for line in (*named, count + cure)], records.file or None)
        if not histories:
            raise InputError("the records tell nothing yet: they hold only installations")
        if unusable:
            kept = zip(self._views, self._likelihoods, strict=True)
            self._likelihoods = [self._likelihood(view, histories, old.multipliers) for view, old in kept]
            self._warnings += [warning((), f"{count}, and are left out"), *(warning((), line) for line in named[:3])]
        self._left_out = [{"asset": records.assets[x.asset], "row": x.row, "cause": x.cause} for x in unusable]
        if "repaired" in records.events and not any(state.outcomes for state in model.states):
            self._warnings.append(
                warning((), "the model has no repair outcomes, so repairs were taken to change nothing")
            )
        return histories

    def _free(self, model: Component, view: Project) -> list[Multiplier]:
        """Without a prior, a state's free rules leave nothing for a stretch of them all to do."""
        factors = model.error_factors
        free = [one for one in every_multiplier(model, view.parameters) if getattr(factors, one.quantity) > 1]
        if self._prior == "none" and factors.rule > 1:
            free = [one for one in free if one.quantity != "transition_time"]
        if len(free) > MOST_MULTIPLIERS:
            cause = (
                f"{len(free)} values are past the limit of {MOST_MULTIPLIERS} that can be learnt; hold the rules fixed"
            )
            raise refuse((*self._context.place, "error_factors", "rule"), cause)
        return free

    def _learn(self, view: Project, likelihood: Likelihood, control: Control) -> _Learnt:
        model = likelihood.model
        free = likelihood.multipliers
        told = np.zeros(len(free))
        deviations = np.log([getattr(model.error_factors, one.quantity) for one in free]) / Z90
        deviations = deviations if self._prior == "expert" else np.full(len(free), _FLAT)
        row: Row = {"expert_log_likelihood": likelihood.extrapolated(told)}
        estimates = Estimates(view, self._context.name, likelihood)
        posterior = Posterior(likelihood, deviations, self._context.threads, control)
        if not free:
            self._warnings.append(warning((), "every error factor is 1, so nothing can be learnt"))
            row = {"log_likelihood": row["expert_log_likelihood"], **row, "converged": True}
            return _Learnt(
                Fit(), row | {"log_evidence": row["log_likelihood"]}, estimates.of_maximum(told, np.zeros((0, 0)))
            )
        maximum = posterior.maximum([told, self._widened(model, free)])
        if not maximum.has_converged:
            self._warnings.append(
                warning((), "the search for the best fit did not converge, so the estimates are rough")
            )
        if self._prior == "none":
            logs = maximum.logs
            rows = estimates.of_maximum(maximum.logs, maximum.covariance)
            spread = np.minimum(1, 1.5 / np.sqrt(np.diag(maximum.covariance)))  # what is unknown cannot be simulated
            kept = logs + spread * np.random.default_rng(1).multivariate_normal(
                told, maximum.covariance, _KEPT_DRAWS, tol=1e-5
            )
            kept += logs - kept.mean(axis=0)
        else:
            draws = posterior.draws(maximum)
            logs = weighted_quantiles(draws.logs, draws.weights, [0.5])[0]
            kept = _equally_likely(draws)
            rows = estimates.of_posterior(draws, deviations)
            row |= {"log_evidence": draws.log_evidence, "effective_draws": round(draws.effective_size)}
            if draws.effective_size < _FEWEST_EFFECTIVE_DRAWS:
                cause = f"only {draws.effective_size:.0f} draws from the posterior count, so its intervals are rough"
                self._warnings.append(warning((), f"{cause}; hold more values fixed"))
        row = {"log_likelihood": likelihood.extrapolated(logs), **row, "converged": maximum.has_converged}
        rounded = np.clip([logs, *kept], -20, 20).round(5).tolist()
        return _Learnt(Fit(multipliers=tuple(free), estimate=rounded[0], draws=rounded[1:]), row, rows)

    @staticmethod
    def _widened(model: Component, free: Sequence[Multiplier]) -> Floats:
        """A start with wide scatter, for records that lie too far in the expert's tails to have a slope."""
        cvs = [state.scatter.cv if state.scatter else 1 for state in model.states]
        return np.array([max(-math.log(cvs[one.state]), 0) if one.quantity == "cv" else 0.0 for one in free])


def _equally_likely(draws: Draws) -> Floats:
    """By systematic resampling, moved so that their mean is that of all the draws."""
    picked = np.searchsorted(np.cumsum(draws.weights), (np.arange(_KEPT_DRAWS) + 0.5) / _KEPT_DRAWS)
    return np.asarray(draws.logs[picked] + draws.weights @ draws.logs - draws.logs[picked].mean(axis=0))
