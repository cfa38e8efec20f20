"""Many histories of a component side by side, one event a turn.

It knows what the breaker, the poles and the pump need: revealed failures, fixed durations, and factors that all change
together at a constant rate, or never.
"""

import math

import numpy as np
from scipy import optimize, special

from tests.reference_figures.common import averages, example
from tests.reference_figures.inference import infer

POINTS = 4001
SLICES = 200  # Of a uniform factor. The midpoint rule's error is then far below any margin.
TIE = 1e-9  # Sums of waits that should meet the replacement age miss it by rounding.


def _choices(law, known):
    if not isinstance(law, dict):
        return [(law, 1)]
    if law["law"] == "conditional":
        parents = [known[name] for name in law["given"]]
        return _choices(next(case["then"] for case in law["cases"] if case["when"] == parents), known)
    if law["law"] == "uniform":
        return [(law["low"] + (at + 0.5) / SLICES * (law["high"] - law["low"]), 1 / SLICES) for at in range(SLICES)]
    return list(zip(law["values"], law["probabilities"], strict=True))


def _conditions(factors):
    """Each combination of the factors' values, with its probability."""
    found = [({}, 1)]
    for name, factor in factors.items():
        found = [(known | {name: x}, p * q) for known, p in found for x, q in _choices(factor["value"], known)]
    return zip(*found, strict=True)


def _scatter(family=None, cv=0):
    """Draws numbers of mean 1."""
    if family == "weibull":
        power = optimize.brentq(lambda x: special.gamma(1 + 2 * x) / special.gamma(1 + x) ** 2 - 1 - cv**2, 0.01, 5)
        return lambda rng, count: rng.weibull(1 / power, count) / special.gamma(1 + power)
    if family == "gamma":
        return lambda rng, count: rng.gamma(cv**-2, cv**2, count)
    variance = math.log(1 + cv**2)
    return lambda rng, count: rng.lognormal(-variance / 2, math.sqrt(variance), count)


def _pick(odds, rng):
    """A column of each row, by its odds."""
    running = odds.cumsum(axis=1)
    return (running < rng.random((len(odds), 1)) * running[:, -1:]).sum(axis=1)


class Component:
    def __init__(self, name):
        project = example(name)
        (model,) = project["models"].values()
        factors, scales, states = project["factors"], model["scales"], model["states"]
        names = [state["name"] for state in states]
        self.policy, self.mission = model["policy"], model["study"]["mission_time"]
        conditions, shares = _conditions(factors)
        self.shares = np.cumsum(shares)[:-1]
        self.change_rate = sum(1 / one["changes"]["mean"] for one in factors.values() if "changes" in one)
        self.times = np.full((len(states), len(conditions)), 1e100)  # The last state has no end.
        for at, state in enumerate(states[:-1]):
            self.times[at] = [infer(state["ageing"], factors, scales["transition_time"], x, POINTS) for x in conditions]
        self.rates = np.array([state["failure_rate"] for state in states])
        self.scatters = [_scatter(**state.get("scatter", {})) for state in states]
        self.reports = np.array([[one.get("reported", {one["name"]: 1}).get(x, 0) for x in names] for one in states])
        self.actions = np.array([state.get("action", "none") for state in states])
        self.next_waits = np.array([state.get("next_inspection", np.nan) for state in states])

        # By state, number of repairs and landing state; the last column is for staying as it is.
        self.odds = np.zeros((len(states), scales["repairs"]["range"][1] + 1, len(states) + 1))
        inputs = factors | {"repairs": scales["repairs"]}
        fixed = {name: one["value"] for name, one in factors.items() if not isinstance(one["value"], dict)}
        for at, repairs in np.ndindex(self.odds.shape[:2]):
            self.odds[at, repairs, -1] = "outcomes" not in states[at]
            for one in states[at].get("outcomes", []):
                odds = infer(one["rules"], inputs, scales["likelihood"], fixed | {"repairs": repairs}, POINTS)
                self.odds[at, repairs, [*names, None].index(one["to"])] = odds


class Histories:
    """One history for each of `intervals`. A method's `who` holds the indices of those that it acts on."""

    def __init__(self, component, intervals, rng):
        self.model, self.policy, self.intervals, self.rng = component, component.policy, intervals, rng
        self.now, self.down, self.cost, self.failures, self.left, self.due, self.expiry = np.zeros((7, len(intervals)))
        self.state, self.repairs, self.condition = np.zeros((3, len(intervals)), int)
        everyone = np.arange(len(intervals))
        self.redraw(everyone)
        self.install(everyone)

    def redraw(self, who):
        self.condition[who] = np.searchsorted(self.model.shares, self.rng.random(len(who)))

    def enter(self, who, states):
        self.state[who] = states
        for state in np.unique(states):
            these = who[self.state[who] == state]
            self.left[these] = self.model.scatters[state](self.rng, len(these))

    def schedule(self, who, waits):
        now, intervals = self.now[who], self.intervals[who]
        if self.policy["clock"] == "calendar":
            self.due[who] = (now // intervals + 1) * intervals
        else:
            self.due[who] = now + np.where(np.isnan(waits) | np.isinf(intervals), intervals, waits)

    def install(self, who):
        self.enter(who, 0)
        self.repairs[who] = 0
        self.expiry[who] = self.now[who] + self.policy.get("replace_at_age", np.inf)
        self.schedule(who, self.policy.get("first_inspection", np.nan))

    def work(self, who, job):
        costs, rate = self.policy["costs"], self.policy.get("discount_rate", 0)
        duration = self.policy["durations"].get(job, 0)
        down = np.clip(self.model.mission - self.now[who], 0, duration)
        priced = -np.expm1(-rate * down) / rate if rate else down
        self.cost[who] += np.exp(-rate * self.now[who]) * (costs[job] + costs["downtime"] * priced)
        self.down[who] += down
        self.now[who] += duration
        # Only the last change of the factors during the work matters.
        self.redraw(who[self.rng.random(len(who)) > math.exp(-self.model.change_rate * duration)])

    def replace(self, who, job):
        if len(who):
            self.work(who, job)
            self.install(who)

    def inspect(self, who):
        model = self.model
        self.work(who, "inspection")
        reported = _pick(model.reports[self.state[who]], self.rng)
        action = model.actions[reported]
        mended = who[action == "repair"]
        lands = _pick(model.odds[self.state[mended], self.repairs[mended].clip(max=model.odds.shape[1] - 1)], self.rng)
        self.work(mended, "repair")
        self.repairs[mended] += 1
        moved = lands < len(model.rates)
        self.enter(mended[moved], lands[moved])
        self.schedule(who, model.next_waits[reported])
        self.replace(who[action == "replace"], "replacement")

    def run(self):
        model = self.model
        while len(who := np.flatnonzero(self.now < model.mission)):
            now, state, expiry = self.now[who], self.state[who], self.expiry[who]
            whole, rate = model.times[state, self.condition[who]], model.rates[state]
            crossing = now + self.left[who] * whole
            # Failures and changes have no memory, so one wait serves both and is drawn afresh each turn.
            chance = now + self.rng.standard_exponential(len(who)) / (rate + model.change_rate)
            planned = np.maximum(now, np.minimum(self.due[who], expiry))
            then = np.minimum(np.minimum(crossing, chance), np.minimum(planned, model.mission))
            self.left[who] -= (then - now) / whole
            self.now[who] = then
            crossed, going = then == crossing, then < model.mission
            self.enter(who[crossed], state[crossed] + 1)
            struck, visited = going & (then == chance), going & (then == planned)
            failed = struck & (self.rng.random(len(who)) * (rate + model.change_rate) < rate)
            expired = visited & (expiry <= then + TIE)
            self.redraw(who[struck & ~failed])
            self.failures[who[failed]] += 1
            self.replace(who[failed], "failure")
            self.replace(who[expired], "replacement")
            if len(inspected := who[visited & ~expired]):
                self.inspect(inspected)
        return {"unavailability (%)": 100 * self.down / model.mission, "cost": self.cost, "failures": self.failures}


def sweep(name, intervals, measures, histories):
    """Each interval, and never inspecting, on random numbers of its own."""
    component = Component(name)

    def simulate(count, rng):
        found = Histories(component, np.repeat([*intervals, np.inf], count), rng).run()
        return {
            (interval, measure): found[measure][at * count : (at + 1) * count]
            for at, interval in enumerate([*intervals, "never"])
            for measure in measures
        }

    return averages(simulate, histories)
