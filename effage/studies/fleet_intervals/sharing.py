"""Assets that lie between others in their factors take their figures from those, unless that may turn a choice."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.studies.decision import Decision
from effage.studies.fleet_intervals.journal import Duty

_FEWEST = 100
"""Distinct assets of one kind, below which each is simulated."""
_MOST_FACTORS = 3
_FIRST_ROUND = 24
"""For each factor."""
_BEARABLE = 0.006
"""The most that an asset's choice may lose at any of the simulated assets around it, as a share of the objective."""


def kinds_of(duties: Sequence[Duty]) -> list[list[Duty]]:
    """Those that have the same levels, and numbers for the same factors."""
    kinds: dict[object, list[Duty]] = {}
    for duty in duties:
        kinds.setdefault(tuple((name, x if isinstance(x, str) else None) for name, x in duty), []).append(duty)
    return list(kinds.values())


class Neighbourhood:
    """The assets of one kind, as points. Their figures start with so many `measures`, and then the errors of those."""

    def __init__(self, duties: Sequence[Duty], decision: Decision, measures: int) -> None:
        self._duties = duties
        self._decision = decision
        self._measures = measures
        points = np.array([[x for _, x in duty if not isinstance(x, str)] for duty in duties], dtype=float)
        points = points[:, np.ptp(points, axis=0) > 0]
        self._points = (points - points.min(axis=0, initial=np.inf)) / np.ptp(points, axis=0)
        self._is_shared = len(duties) >= _FEWEST and 1 <= points.shape[1] <= _MOST_FACTORS

    def wanted(self, found: Mapping[Duty, Floats]) -> list[Duty]:
        """The next ones to simulate. With none, `shared` has all the others."""
        is_known = np.array([duty in found for duty in self._duties])
        if not self._is_shared:
            return [duty for duty in self._duties if duty not in found]
        if first := [self._duties[at] for at in self._spread_out() if not is_known[at]]:
            return first
        chosen: dict[object, tuple[float, int]] = {}
        for at, corners, weights in self._cells(is_known):
            if corners is None:
                chosen[at] = 0, at
            elif not self._is_settled([found[self._duties[corner]] for corner in corners], weights):
                chosen[tuple(corners)] = min(
                    chosen.get(tuple(corners), (2, at)), (weights.max(), at)
                )  # the most central
        return [self._duties[at] for _, at in chosen.values()]

    def shared(self, found: Mapping[Duty, Floats]) -> Iterator[tuple[Duty, Floats]]:
        """Each error also holds how far the simulated assets around it differ from its figure."""
        is_known = np.array([duty in found for duty in self._duties])
        count = self._measures
        for at, corners, weights in self._cells(is_known) if self._is_shared else ():
            assert corners is not None
            around = np.array([found[self._duties[corner]] for corner in corners])
            figures = np.tensordot(weights, around, 1)
            apart = np.sqrt(np.tensordot(weights, (around[:, :count] - figures[:count]) ** 2, 1))
            figures[count : 2 * count] = np.hypot(figures[count : 2 * count], apart)
            figures[-1] = np.hypot(figures[-1], self._decision.values(apart))
            yield self._duties[at], figures

    def _spread_out(self) -> list[int]:
        """The outermost, and then each time the one that is furthest from those so far."""
        from scipy.spatial import ConvexHull, QhullError

        chosen = [int(self._points[:, 0].argmin()), int(self._points[:, 0].argmax())]
        if self._points.shape[1] > 1:
            try:
                chosen = ConvexHull(self._points).vertices.tolist()
            except QhullError:  # the factors move together
                return list(range(len(self._points)))
        distances = np.min([np.linalg.norm(self._points - self._points[at], axis=1) for at in chosen], axis=0)
        for _ in range(_FIRST_ROUND * self._points.shape[1]):
            chosen.append(at := int(distances.argmax()))
            distances = np.minimum(distances, np.linalg.norm(self._points - self._points[at], axis=1))
        return list(dict.fromkeys(chosen))

    def _cells(self, is_known: np.ndarray) -> Iterator[tuple[int, Integers | None, Floats]]:
        """For each other asset: the simulated ones at the corners of its simplex, if it has one, and their weights."""
        known = np.flatnonzero(is_known)
        others = np.flatnonzero(~is_known)
        if not len(others):
            return
        if self._points.shape[1] == 1:
            known = known[np.argsort(self._points[known, 0])]
            xs = self._points[known, 0]
            own = self._points[others, 0]
            after = np.clip(np.searchsorted(xs, own), 1, len(xs) - 1)
            shares = (own - xs[after - 1]) / (xs[after] - xs[after - 1])
            corners = np.column_stack([known[after - 1], known[after]])
            weights = np.column_stack([1 - shares, shares])
            yield from zip(others.tolist(), corners, weights, strict=True)
            return
        from scipy.spatial import Delaunay

        mesh = Delaunay(self._points[known])
        for at, cell in zip(others.tolist(), mesh.find_simplex(self._points[others], tol=1e-9), strict=True):
            shares = mesh.transform[cell, :-1] @ (self._points[at] - mesh.transform[cell, -1])
            yield at, known[mesh.simplices[cell]] if cell >= 0 else None, np.clip([*shares, 1 - shares.sum()], 0, 1)

    def _is_settled(self, around: Sequence[Floats], weights: Floats) -> bool:
        decision = self._decision
        choice = decision.choose(np.tensordot(weights, around, 1))
        for figures in around:
            best = decision.choose(figures)
            values = decision.values(figures)
            overshoot = decision.overshoot(figures)
            if values[choice] > (1 + _BEARABLE) * values[best] or overshoot[choice] > overshoot[best]:
                return False
        return True
