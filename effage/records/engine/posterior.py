"""The maximum of a likelihood times a normal prior, and weighted draws from that posterior."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from effage.base.arrays import Floats
from effage.records.engine.likelihood import Likelihood
from effage.sampling.batches import run_batches
from effage.sampling.control import Control, Progress

_STEP = 1e-6
_WORK = 9e9
"""Of all the draws, in table lookups."""
_FEWEST_DRAWS = 1024
_MOST_DRAWS = 8192
_ROUNDS = (4, 4, 2)
"""Each round of draws is one in so many of them all."""
_FREEDOM = 8
"""That of Student's t, which is proposed for its heavy tails."""
_NEAR_THE_TOP = 0.015
_LONGEST_STEP = 0.5
_WORTH_A_THREAD = 50_000


class Maximum(NamedTuple):
    logs: Floats
    covariance: Floats
    """The inverse of the curvature there."""
    has_converged: bool


class Draws(NamedTuple):
    logs: Floats
    weights: Floats
    """They sum to 1."""
    log_evidence: float
    """The logarithm of the probability of the records, averaged over the prior."""

    @property
    def effective_size(self) -> float:
        return float(1 / (self.weights @ self.weights))


class Posterior:
    """It works on whole cells. Their error is small and smooth, so it is taken out as a plane through the maximum."""

    def __init__(self, likelihood: Likelihood, deviations: Floats, threads: int | None, control: Control) -> None:
        """`deviations` are the prior's standard deviations."""
        self._likelihood = likelihood
        self._deviations = deviations
        self._control = control
        self._threads = threads if likelihood.filter.work > _WORTH_A_THREAD else 1
        self._tilt = np.zeros(len(deviations))
        self._level = 0.0

    def _each(self, function: Callable[[Floats], Floats | float], points: Sequence[Floats] | Floats) -> Floats:
        def batch(numbers: range) -> list[Floats | float]:
            return [function(points[at]) for at in numbers]

        if self._threads == 1 and len(points) < 8:
            self._control.raise_if_cancelled()
            return np.array(batch(range(len(points))))
        batches = run_batches(batch, len(points), 1 + len(points) // 64, self._threads, self._control.silent())
        return np.array([value for values in batches for value in values])

    def _log_prior(self, logs: Floats) -> float:
        return float((self._tilt - logs / self._deviations**2 / 2) @ logs + self._level)

    def _log_density(self, logs: Floats) -> float:
        return float(self._likelihood.weights @ self._likelihood.by_history(logs)) + self._log_prior(logs)

    @staticmethod
    def _neighbours(logs: Floats, step: float = _STEP) -> Floats:
        return np.vstack([logs, logs + step * np.eye(len(logs))])

    def _descent(self, logs: Floats) -> tuple[float, Floats]:
        here, *near = self._each(self._log_density, self._neighbours(logs))
        return -here, (here - np.array(near)) / _STEP

    def _scores(self, logs: Floats) -> tuple[float, Floats, Floats]:
        """The log density, its slope, and the curvature that the scatter of the assets' own slopes implies."""
        here, *near = self._each(self._likelihood.by_history, self._neighbours(logs))
        weights = self._likelihood.weights
        slopes = np.clip((np.array(near) - here) / _STEP, -100, 100)
        slope = slopes @ weights
        information = (slopes * weights) @ slopes.T - np.outer(slope, slope) / (weights.sum() + 1)
        information += np.diag(np.maximum(self._deviations**-2, 0.1))
        density = float(weights @ here) + self._log_prior(logs)
        return density, slope + self._tilt - logs / self._deviations**2, information

    def _climb(self, start: Floats) -> Floats:
        """Berndt, Hall, Hall and Hausman's steps while they close in quickly, and then BFGS from their curvature."""
        density, slope, information = self._scores(start)
        remaining = math.inf
        while (rise := float(slope @ (step := np.linalg.solve(information, slope)))) < remaining:
            if rise < _NEAR_THE_TOP:
                return np.asarray(start + step)
            step /= max(np.abs(step).max() / _LONGEST_STEP, 1)
            if (ahead := self._scores(start + step))[0] < density:
                break
            start = start + step
            remaining = rise / 2
            density, slope, information = ahead
        root = np.linalg.cholesky(np.linalg.inv(information))

        def whitened(z: Floats) -> tuple[float, Floats]:
            value, slope = self._descent(start + root @ z)
            return value, slope @ root

        options = {"gtol": 3e-3, "maxiter": 100 + 5 * len(start)}
        return np.asarray(start + root @ optimize.minimize(whitened, 0 * start, jac=True, options=options).x)

    def _correct_at(self, logs: Floats) -> None:
        def error(point: Floats) -> float:
            coarse = self._likelihood.weights @ self._likelihood.by_history(point)
            return self._likelihood.extrapolated(point, 1) - float(coarse)

        here, *near = self._each(error, self._neighbours(logs, 1e-3))
        self._tilt = (np.array(near) - here) / 1e-3
        self._level = here - self._tilt @ logs

    def maximum(self, starts: Sequence[Floats]) -> Maximum:
        self._control.report(Progress(0, 0, "Finding the best fit…"))
        logs = self._climb(max(starts, key=self._log_density))
        if not self._likelihood.filter.is_exact:
            self._likelihood.filter.fit_cells_to(self._likelihood.process_at(logs))
            self._correct_at(logs)
            logs = self._climb(logs)
        curvature, slope = self._curvature(logs)
        if slope @ np.linalg.solve(curvature, slope) > 0.01:
            curvature, slope = self._curvature(logs := self._climb(logs))
        covariance = np.asarray(np.linalg.inv(curvature), dtype=float)
        covariance = (covariance + covariance.T) / 2  # rounding leaves it skew where the scales lie far apart
        step = covariance @ slope  # Newton's, which is trusted only as a last small one
        return Maximum(logs + step * (np.abs(step).max() < 0.05), covariance, bool(slope @ step < 0.1))

    def _curvature(self, logs: Floats) -> tuple[Floats, Floats]:
        """With the slope. No direction is flatter than the prior."""
        count = len(logs)
        step = 1e-3
        steps = step * np.eye(count)
        pairs = np.triu_indices(count, 1)
        points = np.vstack([logs, logs + steps, logs - steps, logs + steps[pairs[0]] + steps[pairs[1]]])
        here, above, below, both = np.split(self._each(self._log_density, points), [1, 1 + count, 1 + 2 * count])
        curvature = np.diag(2 * here - above - below)
        curvature[pairs] = curvature[pairs[::-1]] = above[pairs[0]] + above[pairs[1]] - here - both
        scales = np.outer(self._deviations, self._deviations)
        sizes, directions = np.linalg.eigh(curvature / step**2 * scales)
        return (directions * np.maximum(sizes, 1)) @ directions.T / scales, (above - below) / (2 * step)

    def draws(self, start: Maximum) -> Draws:
        """Adaptive multiple importance sampling, on Sobol's points."""
        from scipy import stats  # slow to import

        count = len(start.logs)
        total = 2 ** round(
            math.log2(min(max(_WORK / self._likelihood.filter.work, _FEWEST_DRAWS), _MOST_DRAWS, 2048 * count))
        )
        sobol = stats.qmc.Sobol(count + 1, seed=1)
        mean, covariance = start[:2]
        logs = np.zeros((0, count))
        densities = np.zeros(0)
        proposals = []
        for size in (total // share for share in _ROUNDS):
            uniform = np.clip(sobol.random(size), 1e-12, 1 - 1e-12)
            radii = np.sqrt(_FREEDOM / special.chdtri(_FREEDOM, uniform[:, -1:]))
            new = mean + radii * special.ndtri(uniform[:, :-1]) @ np.linalg.cholesky(covariance).T
            proposals.append((size, stats.multivariate_t(mean, covariance, _FREEDOM)))
            for chunk in np.array_split(new, max(size // 128, 1)):
                densities = np.append(densities, self._each(self._log_density, chunk))
                self._control.report(Progress(len(densities), total, "Weighing the records against the expert…"))
            logs = np.vstack([logs, new])
            mixture = special.logsumexp([math.log(n / len(logs)) + t.logpdf(logs) for n, t in proposals], axis=0)
            ratios = densities - mixture
            evidence = (
                special.logsumexp(ratios) - math.log(len(logs)) - np.log(self._deviations * (2 * np.pi) ** 0.5).sum()
            )
            found = Draws(logs, special.softmax(ratios), float(evidence))
            # Few effective draws say little about many directions, so the proposal moves only so far.
            trust = found.effective_size / (found.effective_size + 4 * count)
            centred = logs - found.weights @ logs
            mean = mean + (found.weights @ logs - mean) * found.effective_size / (found.effective_size + 4)
            covariance = (1 - trust) * covariance + trust * (centred.T * found.weights) @ centred
        return found
