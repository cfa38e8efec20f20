"""Searching for a policy's best times and age limits: simulated annealing, and then one value at a time."""

import json
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.spec import changed
from effage.system.model import LIMITED, Block, System, SystemPolicy

Score = Callable[[SystemPolicy], float]
POLISH_RATIOS = (1.2, 1.1, 1.05, 1.02)
_NO_GAIN = 1e-6


class DecisionVariable(NamedTuple):
    policy: str
    parts: tuple[str, ...]
    """Those that share this limit. With none, it is the time of an overhaul."""
    reach: float
    """The largest value that is worth trying at random."""


def twins(model: System) -> list[tuple[str, ...]]:
    """Groups of parts that are alike, and stand in blocks that are alike."""

    def form(node: str | Block) -> int:
        if isinstance(node, str):
            return forms.setdefault(model.parts[node].model_dump_json(), len(forms))
        return forms.setdefault(json.dumps([node.needed, sorted(map(form, node.members))]), len(forms))

    def gather(node: str | Block, around: tuple[int, ...]) -> None:
        around = (*around, form(node))
        if isinstance(node, str):
            groups.setdefault(around, []).append(node)
        for member in node.members if isinstance(node, Block) else ():
            gather(member, around)

    forms: dict[str, int] = {}
    groups: dict[tuple[int, ...], list[str]] = {}
    gather(model.whole(), ())
    return [tuple(group) for group in groups.values()]


class Space:
    """A policy as a vector of times, with infinity for never. No age of replacement goes below `youngest`."""

    def __init__(self, model: System, usual_life: Callable[[str], float], youngest: float) -> None:
        self._policy = model.policy
        self.mission = model.study.mission_time
        self._youngest = youngest
        times = (model.policy.overhaul_times() or [self.mission / 2]) if model.policy.overhaul else []
        self.variables = [DecisionVariable("overhaul", (), self.mission) for _ in times]
        values = [min(time, 0.99 * self.mission) for time in times]
        for group in twins(model):
            reach = min(1.5 * usual_life(group[0]), self.mission)
            for key in LIMITED:
                if getattr(model.policy, key):
                    self.variables.append(DecisionVariable(key, group, reach))
                    values.append(model.policy.limits(key).get(group[0], math.inf))
        self.start = np.array([self.tidy(at, x) for at, x in enumerate(values)])

    def tidy(self, at: int, value: float) -> float:
        least = self._youngest if self.variables[at].policy == "age_replacement" else 0
        value = float(f"{max(value, least):.3g}")
        return value if value < self.mission else math.inf

    def policy(self, values: Floats) -> SystemPolicy:
        chosen = [
            (variable, x) for variable, x in zip(self.variables, values.tolist(), strict=True) if math.isfinite(x)
        ]
        new: dict[str, Any] = {}
        for key in LIMITED:
            if getattr(self._policy, key):
                limits = {name: x for variable, x in chosen if variable.policy == key for name in variable.parts}
                new[key] = changed(getattr(self._policy, key), age_limits=limits)
        if "overhaul" in new:
            new["overhaul"] = changed(
                new["overhaul"], at=tuple(sorted({x for variable, x in chosen if not variable.parts}))
            )
        return changed(self._policy, **new)


def anneal(space: Space, score: Score, tests: int, seed: int) -> Floats:
    """Overhauls are kept throughout: without one, its limits would have no slope to follow."""
    rng = np.random.default_rng(seed)
    values = space.start
    best = values
    least = (present := score(space.policy(values)))
    for temperature in abs(present) * np.geomspace(3e-3, 1e-5, tests):
        at = int(rng.integers(len(values)))
        variate = rng.random()
        tried = values.copy()
        variable = space.variables[at]
        if variate < 0.3 or not 0 < values[at] < math.inf:
            value = rng.random() * variable.reach
        else:
            value = math.inf if variate < 0.4 else values[at] * math.exp(0.2 * rng.normal())
        tried[at] = space.tidy(at, value)
        if not variable.parts and tried[at] == math.inf:
            continue
        if (found := score(space.policy(tried))) <= present + temperature * rng.exponential():
            values = tried
            present = found
            best, least = (values, present) if present < least else (best, least)
    return best


def polish(space: Space, score: Score, values: Floats) -> Floats:
    """Never is preferred wherever it is no worse."""
    least = score(space.policy(values))
    for ratio in POLISH_RATIOS:
        for at in range(len(values)):
            for value in _neighbours(space, at, float(values[at]), ratio):
                tried = values.copy()
                tried[at] = value
                found = score(space.policy(tried))
                if found <= least + _NO_GAIN * abs(least) * (1 if value == math.inf else -1) and found != math.inf:
                    values = tried
                    least = found
    return values


def _neighbours(space: Space, at: int, value: float, ratio: float) -> Iterator[float]:
    if value < math.inf:
        yield from (space.tidy(at, value * ratio), space.tidy(at, value / ratio), math.inf)
    elif ratio == POLISH_RATIOS[0]:
        yield from (space.tidy(at, share * space.variables[at].reach) for share in (0.8, 0.5, 0.25))
