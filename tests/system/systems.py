"""Small systems, and a plain simulator that shares nothing with the engine."""

import math

from tests.support import project_of


def weibull(shape, scale):
    return {"law": "weibull", "shape": shape, "scale": scale}


def exponential(rate):
    return {"law": "exponential", "rate": rate}


def system(parts, structure=None, mission=10, trials=20_000, top=None, **policy):
    parts = {name: one if isinstance(one, dict) and "life" in one else {"life": one} for name, one in parts.items()}
    study = {"mission_time": mission, "trials": trials}
    model = {"kind": "system", "parts": parts, "structure": structure, "policy": policy, "study": study}
    return project_of(model, **(top or {}))


def _members(block):
    members = block.get("series") or block.get("parallel") or block["of"]
    return members, len(members) if "series" in block else block.get("at_least", 1)


def running(node, failed):
    """The parts that age: none, if the node is down."""
    if isinstance(node, str):
        return [] if node in failed else [node]
    members, needed = _members(node)
    up = [own for member in members if (own := running(member, failed))]
    return [name for own in up for name in own] if len(up) >= needed else []


def one_history(parts, structure, policy, mission):
    """The cost, failures and downtime, when every life and duration is a number."""
    ages, failed, time, cost, failures, down = dict.fromkeys(parts, 0.0), set(), 0.0, 0.0, 0, 0.0
    overhaul, overhauls = policy.get("overhaul", {}), sorted(policy.get("overhaul", {}).get("at", []))

    def limit(key, name):
        return policy.get(key, {}).get("age_limits", {}).get(name, math.inf)

    while True:
        up = running(structure, failed)
        wait, name = min((min(parts[x]["life"], limit("age_replacement", x)) - ages[x], x) for x in up)
        if overhauls and overhauls[0] < time + wait:
            wait, name = max(overhauls.pop(0) - time, 0), None
        time += wait
        if time >= mission:
            return cost, failures, down
        for x in up:
            ages[x] += wait
        if name and limit("age_replacement", name) < parts[name]["life"]:
            replaced, bill, work = {name}, 0, 0
        elif name and running(structure, failed := failed | {name}):
            continue
        else:
            replaced = failed | {x for x in parts if ages[x] >= limit("opportunistic" if name else "overhaul", x)}
            bill = policy["failure_cost"] if name else overhaul["cost"]
            work = policy["failure_duration"] if name else overhaul["duration"]
            failures, failed = failures + bool(name), set()
        ages |= dict.fromkeys(replaced, 0.0)
        cost += (bill + sum(parts[x]["cost"] for x in replaced)) * math.exp(-policy["discount_rate"] * time)
        work += sum(parts[x]["duration"] for x in replaced)
        time, down = time + work, down + min(work, mission - time)


def random_structure(rng, names):
    if len(names) == 1:
        return names[0]
    cuts = sorted(rng.sample(range(1, len(names)), rng.randint(1, min(3, len(names) - 1))))
    members = [random_structure(rng, names[a:b]) for a, b in zip([0, *cuts], [*cuts, len(names)], strict=True)]
    kind = rng.choice(["series", "series", "parallel", "of"])
    return {kind: members} | ({"at_least": rng.randint(1, len(members))} if kind == "of" else {})


def random_limits(rng, names, low, high):
    return {"age_limits": {name: rng.uniform(low, high) for name in names if rng.random() < 0.5}}
