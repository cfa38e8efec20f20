"""The distribution of a model's first failure, however it was found."""

from dataclasses import dataclass, field

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import Z95
from effage.base.results import Row
from effage.expressions.lookup import Lookup

_MOST_HAZARD = 700.0
_QUANTILES = 2000


def proportion(column: str, hits: float, trials: int) -> Row:
    """With Wilson's interval. With no hits, or no misses, the standard error is what that interval implies."""
    share = hits / trials
    z = Z95**2 / trials
    centre = (share + z / 2) / (1 + z)
    half = float(np.sqrt(z * share * (1 - share) + z * z / 4)) / (1 + z)
    error = float(np.sqrt(share * (1 - share) / trials)) if 0 < share < 1 else 2 * half / Z95
    return {
        column: share,
        f"{column}_se": error,
        f"{column}_low": max(centre - half, 0.0) * (share > 0),
        f"{column}_high": min(centre + half, 1.0),
    }


@dataclass(frozen=True)
class Life:
    """The distribution of the time to first failure, on a grid of times."""

    times: Floats
    """From 0 to the horizon."""
    masses: Floats
    """The chance of the first failure between each time and the next."""
    beyond: float
    """The chance of none."""
    by_state: dict[str, Floats] = field(default_factory=dict)
    """The masses split by the failed state that is entered."""
    draws: Floats | None = None
    """If it was simulated: each history's time, infinite for none."""
    causes: dict[str, Floats] = field(default_factory=dict)
    """If it was simulated: for each failed state, `draws` with the others' set to infinity."""
    rests_on: tuple[str, ...] = ()
    """The simulated models inside this one."""

    @classmethod
    def of_draws(cls, draws: Floats, horizon: float, causes: dict[str, Floats] | None = None) -> "Life":
        """The times follow the draws' quantiles, so that dates on which many fail stay sharp."""
        failed = np.sort(draws[draws <= horizon])
        marks = failed[np.unique(np.linspace(0, len(failed) - 1, _QUANTILES).astype(int))] if len(failed) else failed
        repeated = marks[1:][marks[1:] == marks[:-1]]
        times = np.unique([0, 1e-15 * horizon, *marks, *(repeated * (1 - 1e-12)), horizon])
        masses = np.diff(np.searchsorted(failed, times[1:], side="right"), prepend=0) / len(draws)
        return cls(times, masses, 1 - len(failed) / len(draws), draws=draws, causes=causes or {})

    def survival(self) -> Floats:
        return np.asarray(np.append(np.cumsum(self.masses[::-1])[::-1], 0) + self.beyond)

    def cumulative_hazard(self) -> Floats:
        with np.errstate(all="ignore"):
            steps = np.log1p(self.masses / self.survival()[1:])
        sums = np.append(0, np.cumsum(np.nan_to_num(steps, nan=0, posinf=1e-9 + _MOST_HAZARD)))
        return np.asarray(np.minimum(sums, _MOST_HAZARD))

    def as_law(self) -> Lookup:
        """The cumulative hazard against time."""
        times = self.times
        sums = self.cumulative_hazard()
        if self.beyond == 0 and self.draws is not None:
            # The last draw would otherwise drag the whole last cell forward.
            last = int(np.argmax(sums >= _MOST_HAZARD))
            times = np.insert(times, last, times[last] - 1e-9 * (times[last] - times[last - 1]))
            sums = np.insert(sums, last, sums[last - 1] + 3)
        return Lookup.model_construct(x=tuple(times.tolist()), y=tuple(sums.tolist()))

    def as_rate(self) -> Lookup:
        """The hazard, level within each cell so that its integral is right. Draws are pooled into wider cells."""
        times = self.times
        sums = self.cumulative_hazard()
        if self.draws is not None:
            horizon = times[-1]
            times = np.union1d(np.linspace(0, horizon, 41), times[:: max(len(times) // 40, 10)])
            sums = np.interp(times, self.as_law().x, self.as_law().y)
        rates = np.where(sums[:-1] < _MOST_HAZARD, np.diff(sums) / np.diff(times), 1e9 / times[-1])
        xs = np.column_stack([times[:-1], times[1:] - 1e-6 * np.diff(times)]).ravel()
        return Lookup.model_construct(x=tuple(xs.tolist()), y=tuple(np.repeat(rates, 2).tolist()))

    def masses_between(self, edges: Floats, states: tuple[str, ...] = ()) -> Floats:
        """Of all first failures, or of those into some states."""
        if self.draws is not None:
            draws = np.min([self.causes[state] for state in states], axis=0) if states else self.draws
            return np.asarray(np.histogram(draws[np.isfinite(draws)], edges)[0] / len(draws))
        masses = np.sum([self.by_state[state] for state in states], axis=0) if states else self.masses
        # Summed piece by piece: differences of a distribution function would lose thin tails.
        cuts = np.union1d(edges, self.times)
        cuts = cuts[(cuts >= edges[0]) & (cuts <= min(edges[-1], self.times[-1]))]
        own, theirs = (np.searchsorted(grid, cuts[:-1], side="right") - 1 for grid in (self.times, edges))
        return np.bincount(theirs, masses[own] * np.diff(cuts) / np.diff(self.times)[own], len(edges) - 1).astype(float)

    def rows(self, times: list[float]) -> list[Row]:
        """Unreliability at each time, and the density and hazard around it."""
        at = np.array(times)
        if self.draws is not None:
            counts = np.searchsorted(np.sort(self.draws), at, side="right")
            return sampled_reliability(times, counts.astype(float), len(self.draws))
        middles = (self.times[1:] + self.times[:-1]) / 2
        failed = np.interp(at, self.times, np.append(0, np.cumsum(self.masses)))
        density, hazard = (
            np.interp(at, middles, part / np.diff(self.times))
            for part in (self.masses, np.diff(self.cumulative_hazard()))
        )
        columns = zip(times, failed.tolist(), density.tolist(), hazard.tolist(), strict=True)
        return [dict(zip(("time", "unreliability", "density", "hazard"), values, strict=True)) for values in columns]


def sampled_reliability(times: list[float], failed: Floats, trials: int) -> list[Row]:
    """`failed` counts the histories that have failed by each time. Rates are taken between a time's two neighbours."""
    rows = []
    for at, time in enumerate(times):
        before = max(at - 1, 0)
        after = min(at + 1, len(times) - 1)
        row = {"time": time, **proportion("unreliability", float(failed[at]), trials)}
        width = times[after] - times[before]
        count = float(failed[after] - failed[before])
        for column, exposed in (("density", trials), ("hazard", trials - float(failed[before] + failed[after]) / 2)):
            known = width > 0 and exposed > 0
            row |= {
                column: count / exposed / width if known else None,
                f"{column}_se": max(count, 1) ** 0.5 / exposed / width if known else None,
            }
        rows.append(row)
    return rows
