"""The long-run cost rate of plain age replacement, by the renewal-reward theorem."""

import math
from typing import NamedTuple

import numpy as np

from effage.base.problems import refuse
from effage.laws.model import Inner
from effage.system.engine.lives import Lives


class CostRates(NamedTuple):
    age: float
    """The best, and infinite for never."""
    best: float
    present: float
    never: float


def check_applies(lives: Lives) -> None:
    model = lives.model
    policy = lives.model.policy
    obstacles = {
        "parts in series": not lives.tree.is_series(),
        "age replacement and no other policy": bool(policy.overhaul or policy.opportunistic),
        "no discount": bool(policy.discount_rate),
        "work that takes no time": model.takes_time(),
    }
    for need in (need for need, unmet in obstacles.items() if unmet):
        raise refuse((*lives.place, "study", "objective"), f"the long-run cost rate needs {need}; choose 'cost'")


def part_rates(lives: Lives, name: str) -> CostRates:
    model = lives.model
    marks = lives.landmarks(name)
    present = model.policy.limits("age_replacement").get(name, math.inf)
    ages = np.geomspace(1e-9 * marks.min(), marks.max() * (1 if isinstance(lives.laws[name], Inner) else 1e6), 600_000)
    ages = np.unique([0, *marks, *ages, min(present, ages[-1])])
    survival = np.exp(-lives.hazard(name, ages))
    if isinstance(lives.laws[name], Inner) and survival[-1] > 1e-4:
        cause = "the long-run cost rate needs the whole life of this inner model: lengthen the mission"
        raise refuse((*lives.place, "parts", name, "life"), cause)
    cycles = np.cumsum((survival[1:] + survival[:-1]) / 2 * np.diff(ages))
    rates = (model.parts[name].cost + model.policy.failure_cost * (1 - survival[1:])) / cycles
    best = int(np.argmin(rates))
    now = float(np.interp(present, ages[1:], rates))
    if rates[best] >= rates[-1] * (1 - 1e-6):
        return CostRates(math.inf, float(rates[-1]), now, float(rates[-1]))
    if best == 0:
        raise refuse((*lives.place, "parts", name, "cost"), "a part that costs nothing has no best age: give its cost")
    age = float(f"{ages[best + 1]:.5g}")
    # Rounding up must not pass an age at which it is sure to fail.
    safe = np.interp(age, ages[1:], rates) <= rates[best] * (1 + 1e-4)
    return CostRates(age if safe else float(ages[best + 1]), float(rates[best]), now, float(rates[-1]))
