"""The event engine beside SimPy and scipy."""

import random

import simpy
from scipy.integrate import solve_ivp

import effage
from effage.net.engine.arrays import NetArraysBuilder
from effage.net.engine.simulator import NetSimulator
from tests.benchmarks.timing import per_history, seconds
from tests.net.nets import net

_FAIL, _MEND = 0.05, 0.5


def workshop(machines, mission):
    """Each machine fails and is mended on its own: two transitions, and about mission / 11 events."""
    places = {f"{state}{at}": int(state == "up") for at in range(machines) for state in ("up", "down")}
    transitions = {
        f"{name}{at}": {
            "from": {f"{source}{at}": 1},
            "to": {f"{target}{at}": 1},
            "delay": {"law": "exponential", "rate": rate},
        }
        for at in range(machines)
        for name, source, target, rate in (("fail", "up", "down", _FAIL), ("mend", "down", "up", _MEND))
    }
    return net(mission, places=places, transitions=transitions, observers={"up": "up0"})


def simpy_workshop(machines, mission):
    environment, up = simpy.Environment(), [1] * machines

    def machine(at):
        while True:
            for state, rate in ((0, _FAIL), (1, _MEND)):
                yield environment.timeout(random.expovariate(rate))
                up[at] = state

    for at in range(machines):
        environment.process(machine(at))
    environment.run(mission)


def scipy_room():
    time, temperature, on, working = 0, 17, 1, 1
    change = random.expovariate(0.01)
    while time < 100:

        def switch(_, y, on=on):
            return y[0] - (20 if on else 15)

        switch.terminal, switch.direction = True, 1 if on else -1
        heat, end = 5 * on * working, min(change, 100)
        part = solve_ivp(
            lambda _, y, heat=heat: heat - 0.1 * (y - 13),
            (time, end),
            [temperature],
            events=[switch, lambda _, y: y[0] - 14],
            rtol=1e-7,
            atol=1e-9,
        )
        time, temperature = part.t[-1], part.y[0, -1]
        if part.status == 1:
            on = 1 - on
        elif time == change:
            working = 1 - working
            change += random.expovariate(0.01 if working else 0.1)


def ours(project, trials):
    return per_history(lambda n: effage.run(project, trials=n, threads=1), trials, 15)


def event_timer(machines):
    """Times one history of about 90,000 events. Tries this short can alternate, and so meet the same machine."""
    mission = 1_000_000 / machines
    simulator = NetSimulator(NetArraysBuilder(workshop(machines, mission).models["m"], {}, {}, ()))
    events = 2 * machines * mission / (1 / _FAIL + 1 / _MEND)
    return lambda: seconds(lambda: simulator.sample([mission], range(1), effage.Control()), 1) / events


def measure():
    random.seed(1)
    rival = seconds(lambda: simpy_workshop(10, 10_000), 100)
    yield "a discrete net against SimPy", f"{rival / ours(workshop(10, 10_000), 100):.0f} times"
    few, many = map(event_timer, (10, 1000))
    costs = zip(*[(few(), many()) for _ in range(200)], strict=True)
    yield "an event with 20 transitions, and with 2000", ", ".join(f"{min(one) * 1e9:.0f} ns" for one in costs)
    room = seconds(lambda: [scipy_room() for _ in range(50)], 5) / 50
    yield "the heated room against solve_ivp", f"{room / ours(effage.example('heated-room'), 2000):.0f} times"
