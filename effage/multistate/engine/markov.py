"""Markov chains, by sums of positive terms alone, so that small probabilities keep their digits beside large rates."""

import math
from contextlib import nullcontext
from typing import Any

import numpy as np
from scipy import sparse, special
from scipy.sparse import csgraph

from effage.base.arrays import Floats
from effage.base.blas import one_blas_thread
from effage.sampling.control import Control, Progress

Rates = Any
"""A sparse matrix with the rate from each state to each other, and nothing on its diagonal."""
_TERMS = 24
_MOST_SMALL = 200
_JUMPS_AT_ONCE = 256
_NEGLIGIBLE = 1e-150
"""Products of smaller numbers are subnormal, and slow."""


def transient(rates: Rates, times: Floats, control: Control) -> Floats:
    """By time and state, from the first state: the first row of the matrix exponential.

    A short step's matrix comes from uniformisation, and is squared again and again. Each time takes the powers that
    its binary digits call for. A large chain that makes few jumps is quicker to follow through each of them.
    """
    count = rates.shape[0]
    exits = np.asarray(rates.sum(axis=1)).ravel()
    found = np.zeros((len(times), count))
    found[:, 0] = 1
    if not exits.any():
        return found
    pace = 2 * exits.max()
    jump = sparse.csr_array(rates / pace + sparse.diags_array(1 - exits / pace))
    if count > _MOST_SMALL and pace * times.max() * (jump.nnz + len(times) * count / 20) < count**3 / 2:
        return _jump_by_jump(jump, times * pace, control)
    steps, rest = np.divmod(times * pace, 1.0)
    term = found
    found = found.copy()
    power = matrix = sparse.eye_array(count, format="csr")
    for order in range(1, _TERMS):
        term = (term @ jump) * (rest / order)[:, None]
        power = power @ jump / order
        found = found + term
        matrix = matrix + power
        if count > _MOST_SMALL and sparse.issparse(power) and power.nnz > count * count / 8:
            power = power.toarray()
            matrix = matrix.toarray()
    found /= found.sum(axis=1, keepdims=True)
    digits = math.ceil(math.log2(steps.max() + 1))
    # Only the few squarings of a large matrix gain from threads.
    with one_blas_thread() if count <= _MOST_SMALL else nullcontext():
        for digit in range(digits):
            control.report(Progress(digit, digits))
            matrix = _stochastic(matrix @ matrix if digit else matrix)
            odd = steps % 2 == 1
            found[odd] = found[odd] @ matrix
            found[found < _NEGLIGIBLE] = 0
            steps //= 2
    return found


@one_blas_thread()
def _jump_by_jump(jump: Any, means: Floats, control: Control) -> Floats:
    """Uniformisation: the probabilities after each number of jumps, weighted by Poisson's laws of these means."""
    count = jump.shape[0]
    onward = sparse.csr_array(jump.T)
    means = means[:, None]
    most = math.ceil(means.max() + 30 * math.sqrt(means.max()) + 100)  # the rest weigh less than _NEGLIGIBLE
    found = np.zeros((len(means), count))
    after = np.empty((_JUMPS_AT_ONCE, count))
    present = np.eye(1, count)[0]
    for first in range(0, most, _JUMPS_AT_ONCE):
        control.report(Progress(first, most))
        for row in after:
            row[:] = present
            present = onward @ present
            present[present < _NEGLIGIBLE] = 0
        jumps = np.arange(first, first + _JUMPS_AT_ONCE)
        weights = np.exp(special.xlogy(jumps, means) - means - special.gammaln(jumps + 1))
        weights[weights < _NEGLIGIBLE] = 0
        used = weights.any(axis=1)
        found[used] += weights[used] @ after
    return np.asarray(found / found.sum(axis=1, keepdims=True))


def _stochastic(matrix: Any) -> Any:
    if sparse.issparse(matrix) and matrix.nnz < matrix.shape[0] ** 2 / 30:
        matrix.data[matrix.data < _NEGLIGIBLE] = 0
        matrix.eliminate_zeros()
        return sparse.csr_array(sparse.diags_array(1 / matrix.sum(axis=1)) @ matrix)
    matrix = matrix.toarray() if sparse.issparse(matrix) else matrix
    matrix[matrix < _NEGLIGIBLE] = 0
    return matrix / matrix.sum(axis=1, keepdims=True)


def _stationary(rates: Floats) -> Floats:
    """Of an irreducible chain, by Grassmann, Taksar and Heyman's elimination. It uses up `rates`."""
    for last in range(len(rates) - 1, 0, -1):
        rates[:last, last] /= rates[last, :last].sum()
        sources = np.flatnonzero(rates[:last, last])
        targets = np.flatnonzero(rates[last, :last])
        rates[np.ix_(sources, targets)] += np.outer(rates[sources, last], rates[last, targets])
    weights = np.ones(len(rates))
    for state in range(1, len(rates)):
        weights[state] = weights[:state] @ rates[:state, state]
        weights[: state + 1] /= weights[: state + 1].max()
    return np.asarray(weights / weights.sum())


def _absorption(rates: Rates) -> tuple[list[Any], Floats, float]:
    """The closed classes that the first state can reach, the chance of ending in each, and the mean time until then."""
    reached = np.sort(csgraph.breadth_first_order(rates, 0, return_predecessors=False))
    _, labels = csgraph.connected_components(rates, connection="strong")
    edges = rates.tocoo()
    leaky = np.isin(labels[reached], labels[edges.row[labels[edges.row] != labels[edges.col]]])
    passing = reached[leaky]
    classes = [reached[labels[reached] == label] for label in np.unique(labels[reached[~leaky]])]
    if not len(passing):
        return classes, np.ones(1), 0.0
    # Each class becomes one state that leads back to the start, at rate 1.
    dense = np.zeros((len(passing) + len(classes),) * 2)
    rows = rates[passing].toarray()
    dense[: len(passing)] = np.column_stack([rows[:, passing], *(rows[:, members].sum(axis=1) for members in classes)])
    dense[len(passing) :, 0] = 1
    shares = _stationary(dense)
    ends = shares[len(passing) :]
    with np.errstate(all="ignore"):
        return classes, ends / ends.sum(), float(shares[: len(passing)].sum() / ends.sum())


def steady_state(rates: Rates) -> Floats:
    """In the long run, from the first state."""
    classes, chances, _ = _absorption(rates)
    found = np.zeros(rates.shape[0])
    for members, chance in zip(classes, np.nan_to_num(chances, nan=1 / len(classes)), strict=True):
        found[members] = chance * _stationary(rates[members][:, members].toarray())
    return found


def absorbing(rates: Rates, failed: Any) -> Rates:
    """The chain in which no failed state is left."""
    kept = sparse.csr_array(sparse.diags_array(1.0 - failed) @ rates)
    kept.eliminate_zeros()
    return kept


def mean_time_to_failure(rates: Rates, failed: Any) -> float:
    """Infinite if it may never fail."""
    classes, _, time = _absorption(absorbing(rates, failed))
    return time if all(failed[members].all() for members in classes) else math.inf


def rate_matrix(count: int, edges: list[tuple[int, int, float]]) -> Rates:
    kept = [edge for edge in edges if edge[0] != edge[1] and edge[2] > 0]
    sources, targets, values = zip(*kept, strict=True) if kept else ((), (), ())
    return sparse.csr_array(
        (np.array(values, dtype=float), (np.array(sources, dtype=int), np.array(targets, dtype=int))), (count, count)
    )
