import random
import time
from functools import partial

import simpy

import effage
from tests.benchmarks.timing import per_history, seconds
from tests.system.systems import system, weibull


def two_circuits(count):
    """Large blocks that stop, and opportunistic limits: neither may cost a walk over all the parts."""
    names, third = [f"p{at}" for at in range(count)], count // 3
    circuits = {"parallel": [{"series": names[:third]}, {"series": names[third : 2 * third]}]}
    limits = {"age_limits": dict.fromkeys(names, 15)}
    return system(
        dict.fromkeys(names, weibull(2, 30)), {"series": [circuits, *names[2 * third :]]}, 30, opportunistic=limits
    )


def measure():
    def each(project, model, trials):
        return per_history(lambda count: effage.run(project, model, trials=count, threads=1), trials, 3)

    project = effage.example("air-conditioner")
    ours, parts, rng = each(project, "corrective", 1_000_000), project.models["corrective"].parts, random.Random(1)
    assert abs(sum(simpy_history(parts, rng) for _ in range(5000)) / 5000 - 17_160) < 300
    theirs = seconds(lambda: [simpy_history(parts, rng) for _ in range(2000)]) / 2000
    yield "a history of the air conditioner, on one thread", f"{ours * 1e6:.2f} µs, {theirs / ours:.0f} times SimPy"
    small, large = (each(two_circuits(count), None, 6_000_000 // count) for count in (30, 300))
    yield "ten times the parts, from 30 to 300", f"{large / small:.1f} times as long"
    solve = partial(effage.run, project, "preventive", method="finite-volume", step=1 / 12)
    yield "finite volumes, at a step of one month", f"{seconds(solve) * 1e3:.0f} ms"
    for name, policy in (
        ("one overhaul", {"overhaul": {"at": [10], "cost": 500}}),
        ("opportunistic", {"opportunistic": {}}),
    ):
        start, begun = project.set("models.corrective.policy", {"failure_cost": 2000, **policy}), time.perf_counter()
        found = effage.optimize(start, "corrective", trials=1_000_000).tables["candidates"][0]
        yield f"optimize, {name}", f"{time.perf_counter() - begun:.1f} s, to a cost of {found['cost']:.0f}"


def simpy_history(parts, rng):
    """The corrective policy: one process for each part, interrupted when its circuit stops."""
    env, waiting, processes, cost = simpy.Environment(), [], {}, [0.0]
    restored = [env.event()]

    def live(name, part):
        while True:
            left = rng.weibullvariate(part.life.scale, part.life.shape)
            while left:
                since = env.now
                try:
                    yield env.timeout(left)
                    left = 0
                except simpy.Interrupt:
                    left -= env.now - since
                    yield restored[0]
            if name[0] != "S" and not waiting:
                waiting.append(part)
                for other in (other for other in processes if other[0] == name[0] and other != name):
                    processes[other].interrupt()
                yield restored[0]
            else:
                cost[0] += 2000 + part.cost + sum(one.cost for one in waiting)
                waiting.clear()
                restored.pop().succeed()
                restored.append(env.event())

    processes.update({name: env.process(live(name, part)) for name, part in parts.items()})
    env.run(30)
    return cost[0]
