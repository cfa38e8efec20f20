"""Fitting one expert's values to the records: the posterior, or the maximum of the likelihood."""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import Z90
from effage.base.notes import Note
from effage.base.results import Row
from effage.component.model import Component
from effage.component.multipliers import Multiplier, every_multiplier
from effage.component.process import Process
from effage.records.engine.filter import ForwardFilter
from effage.records.engine.likelihood import Likelihood
from effage.records.engine.posterior import Draws, Maximum, Posterior
from effage.records.model import Fit, Prior
from effage.sampling.control import Control
from effage.studies.context import StudyContext
from effage.studies.learning.estimates import Estimate, Estimates, weighted_quantiles
from effage.studies.learning.notes import FewEffectiveDraws, NotConverged, NothingToLearn, TooManyMultipliers

MOST_MULTIPLIERS = 150
_KEPT_DRAWS = 60
_FEWEST_EFFECTIVE_DRAWS = 100
_FLAT = 30.0
"""Without a prior, a deviation so wide that it only keeps what the records cannot tell from wandering off."""
_WIDEST_SIMULATED = 1.5
"""A standard deviation of a logarithm. What the records leave wide open cannot be simulated."""
_LARGEST_KEPT_LOG = 20


class Fitted(NamedTuple):
    fit: Fit
    estimates: list[Estimate]
    log_likelihood: float
    expert_log_likelihood: float
    has_converged: bool
    log_evidence: float | None
    effective_draws: float | None
    notes: list[Note]

    def score(self, prior: Prior) -> float:
        """The logarithm of how well the expert predicted the records."""
        return self.expert_log_likelihood if prior == "none" or self.log_evidence is None else self.log_evidence

    def row(self) -> Row:
        row: Row = {"log_likelihood": self.log_likelihood, "expert_log_likelihood": self.expert_log_likelihood}
        if self.log_evidence is not None:
            row["log_evidence"] = self.log_evidence
        if self.effective_draws is not None:
            row["effective_draws"] = round(self.effective_draws)
        return row | {"converged": self.has_converged}


class Fitting:
    def __init__(self, context: StudyContext, model: Component, prior: Prior) -> None:
        """`model` is one expert's."""
        self._context = context
        self._prior = prior
        self._every = list(every_multiplier(model, context.parameters))
        error_factors = dict(model.error_factors)
        self._free = [one for one in self._every if error_factors[one.quantity] > 1]
        if prior == "none" and error_factors["rule"] > 1:  # free rules leave nothing for a stretch of them all to do
            self._free = [one for one in self._free if one.quantity != "transition_time"]
        if len(self._free) > MOST_MULTIPLIERS:
            place = (*context.place, "error_factors", "rule")
            raise context.refusal(place, TooManyMultipliers(len(self._free), MOST_MULTIPLIERS))
        deviations = np.log([error_factors[one.quantity] for one in self._free]) / Z90
        self._deviations = deviations if prior == "expert" else np.full(len(self._free), _FLAT)

    def fit(self, records: ForwardFilter, control: Control) -> Fitted:
        likelihood = Likelihood(records, self._free)
        estimates = Estimates(likelihood, self._every)
        told = np.zeros(len(self._free))
        as_told = likelihood.extrapolated(told)
        if not self._free:
            fixed = estimates.of_maximum(told, np.zeros((0, 0)))
            return Fitted(Fit(), fixed, as_told, as_told, True, as_told, None, [NothingToLearn()])
        posterior = Posterior(likelihood, self._deviations, self._context.threads, control)
        maximum = posterior.maximum([told, _with_wide_scatter(records.process, self._free)])
        notes: list[Note] = [] if maximum.has_converged else [NotConverged()]
        draws = posterior.draws(maximum) if self._prior == "expert" else None
        if draws is None:
            logs = maximum.logs
            kept = _around(maximum)
            found = estimates.of_maximum(maximum.logs, maximum.covariance)
        else:
            (logs,) = weighted_quantiles(draws.logs, draws.weights, [0.5])
            kept = _equally_likely(draws)
            found = estimates.of_posterior(draws, self._deviations)
            if draws.effective_size < _FEWEST_EFFECTIVE_DRAWS:
                notes.append(FewEffectiveDraws(draws.effective_size))
        estimate, *rounded = np.clip([logs, *kept], -_LARGEST_KEPT_LOG, _LARGEST_KEPT_LOG).round(5).tolist()
        return Fitted(
            fit=Fit(multipliers=tuple(self._free), estimate=estimate, draws=tuple(rounded)),
            estimates=found,
            log_likelihood=likelihood.extrapolated(logs),
            expert_log_likelihood=as_told,
            has_converged=maximum.has_converged,
            log_evidence=draws.log_evidence if draws else None,
            effective_draws=draws.effective_size if draws else None,
            notes=notes,
        )


def _with_wide_scatter(process: Process, free: list[Multiplier]) -> Floats:
    """A start with cvs of at least 1, for records that lie too far in the expert's tails to have a slope."""
    states = process.mode.states
    return np.array([max(-math.log(states[one.state].cv), 0) if one.quantity == "cv" else 0.0 for one in free])


def _around(maximum: Maximum) -> Floats:
    """Draws from the normal law that the curvature there implies, moved so that their mean is the maximum."""
    narrowing = np.minimum(1, _WIDEST_SIMULATED / np.sqrt(np.diag(maximum.covariance)))
    normal = np.random.default_rng(1).multivariate_normal(0 * maximum.logs, maximum.covariance, _KEPT_DRAWS, tol=1e-5)
    deviations = narrowing * normal
    return np.asarray(maximum.logs + deviations - deviations.mean(axis=0))


def _equally_likely(draws: Draws) -> Floats:
    """By systematic resampling, moved so that their mean is that of all the draws."""
    picked = draws.logs[np.searchsorted(np.cumsum(draws.weights), (np.arange(_KEPT_DRAWS) + 0.5) / _KEPT_DRAWS)]
    return np.asarray(picked + draws.weights @ draws.logs - picked.mean(axis=0))
