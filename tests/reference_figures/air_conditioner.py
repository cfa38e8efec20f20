"""The air conditioner's three policies. Arrays have a row for each part and a column for each history."""

from functools import partial

import numpy as np

from tests.reference_figures.common import averages, example

HISTORIES = 4_000_000


def running(node, sound):
    """Whether the block is up, and for each of its parts whether it ages."""
    if isinstance(node, str):
        return sound[node], {node: sound[node]}
    ((kind, members),) = node.items()
    ups, parts = zip(*(running(member, sound) for member in members), strict=True)
    up = {"series": np.all, "parallel": np.any}[kind](ups, axis=0)
    return up, {name: ages & up for own in parts for name, ages in own.items()}


def simulate(label, model, count, rng):
    parts, policy, mission = model["parts"], model["policy"], model["study"]["mission_time"]
    shapes, scales = (np.array([part["life"][key] for part in parts.values()]) for key in ("shape", "scale"))
    prices = np.array([part["cost"] for part in parts.values()])
    overhaul = policy.get("overhaul", {})
    dates = np.array([*overhaul.get("at", []), mission], float)
    at_failure, at_overhaul = (
        np.array([[policy.get(key, {}).get("age_limits", {}).get(name, np.inf)] for name in parts])
        for key in ("opportunistic", "overhaul")
    )

    def status():
        return running(model["structure"], dict(zip(parts, sound, strict=True)))

    who, (now, cost, failures) = np.arange(count), np.zeros((3, count))
    life = scales[:, None] * rng.standard_exponential((len(parts), count)) ** (1 / shapes[:, None])
    age, sound = np.zeros(life.shape), np.ones(life.shape, bool)
    while len(who):
        _, by_name = status()
        ageing = np.array([by_name[name] for name in parts])
        left = np.where(ageing, life - age, np.inf)
        date = dates[np.searchsorted(dates, now, side="right")]
        wait = np.minimum(left.min(axis=0), date - now)
        age += ageing * wait
        sound &= left > wait
        now = np.where(wait == date - now, date, now + wait)
        failed, overhauled = ~status()[0], (now == date) & (now < mission)
        part, at = np.nonzero(
            (failed & (~sound | (age >= at_failure))) | (overhauled & (~sound | (age >= at_overhaul)))
        )
        life[part, at] = scales[part] * rng.weibull(shapes[part])
        age[part, at], sound[part, at] = 0, True
        visits = failed * policy["failure_cost"] + overhauled * overhaul.get("cost", 0)
        cost[who] += visits + np.bincount(at, prices[part], len(who))
        failures[who] += failed
        going = np.flatnonzero(now < mission)
        who, now, life, age, sound = (one.take(going, axis=-1) for one in (who, now, life, age, sound))
    return {(label, "cost"): cost, (label, "failures"): failures}


def figures(histories=HISTORIES):
    found = {}
    for name, model in example("air-conditioner")["models"].items():
        found |= averages(partial(simulate, name, model), histories)
    return found
