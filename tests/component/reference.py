"""A plain event-by-event simulation of a component, which shares no code with the kernel but the rule lookup."""

import math
from functools import cache

import numpy as np

from tests.fuzzy.reference import membership


def _draw(law, values, rng):
    if isinstance(law, float):
        return law
    if isinstance(law, str):
        return eval(law, dict(values))  # noqa: S307
    if law.law == "conditional":
        return _draw(
            next(case.then for case in law.cases if list(case.when) == [values[x] for x in law.given]), values, rng
        )
    if law.law == "discrete":
        return rng.choices(law.values, law.probabilities)[0]
    if law.law == "uniform":
        return rng.uniform(_draw(law.low, values, rng), _draw(law.high, values, rng))
    return rng.expovariate(1 / law.mean)


def _answerer(base):
    edges = np.linspace(*base.output.range, 901)
    xs = (edges[1:] + edges[:-1]) / 2
    shapes = {word: membership(one, xs) for word, one in base.output.sets.items()}
    names = base.used_inputs()
    grids = {name: np.linspace(*base.inputs[name].range, 2401) for name in names}
    curves = {
        (name, word): membership(one, grids[name]) for name in names for word, one in base.inputs[name].sets.items()
    }

    @cache
    def answer(point):
        degree = {key: np.interp(point[names.index(key[0])], grids[key[0]], curve) for key, curve in curves.items()}
        strengths = [
            rule.weight * min((degree[key] for key in rule.conditions.items()), default=1) for rule in base.rules
        ]
        joined = np.max(
            [np.minimum(one, shapes[rule.then]) for one, rule in zip(strengths, base.rules, strict=True)], axis=0
        )
        return joined @ xs / joined.sum()

    return lambda values: answer(tuple(values[name] for name in names))


class Reference:
    """`children` lists, for each factor, those to draw again with it, parents first."""

    def __init__(self, project, children):
        (self.model,) = project.models.values()
        self.factors, self.children = project.factors, children
        self.times = [_answerer(self.model.ageing_base(state, self.factors)) for state in self.model.states[:-1]]
        self.odds = [
            [_answerer(self.model.outcome_base(one, self.factors)) for one in state.outcomes]
            for state in self.model.states
        ]

    def advance(self, until):
        while (soonest := min(self.due, key=self.due.get, default=None)) and self.due[soonest] <= until:
            for name in (soonest, *self.children.get(soonest, ())):
                self.values[name] = self.factors[name].clamp(_draw(self.factors[name].value, self.values, self.rng))
            self.due[soonest] += _draw(self.factors[soonest].changes, self.values, self.rng)
        self.now = until

    def pay(self, price, down_until):
        """A price now, and the downtime from now on."""
        rate, costs = self.model.policy.discount_rate, self.model.policy.costs
        down = max(0, min(down_until, self.model.study.mission_time) - self.now)
        weighed = (1 - math.exp(-rate * down)) / rate if rate else down
        self.down += down
        self.cost += math.exp(-rate * self.now) * (price + costs.downtime * weighed)

    def work(self, job):
        end = self.now + _draw(getattr(self.model.policy.durations, job), self.values, self.rng)
        self.pay(0 if job == "failure" else getattr(self.model.policy.costs, job), end)
        self.counts[job] += job != "failure"
        self.advance(end)

    def enter(self, state):
        scatter = self.model.states[state].scatter
        self.state, self.done, self.width = state, 0.0, 1.0
        if scatter and scatter.family == "gamma":
            self.width = self.rng.gammavariate(scatter.cv**-2, scatter.cv**2)
        elif scatter:
            variance = math.log(1 + scatter.cv**2)
            self.width = self.rng.lognormvariate(-variance / 2, variance**0.5)

    def install(self):
        """Returns the wait until the first inspection, if that is not the interval."""
        self.enter(0)
        self.repairs, self.expiry = 0, self.now + (self.model.policy.replace_at_age or math.inf)
        return self.model.policy.first_inspection

    def fail(self, inspection):
        policy = self.model.policy
        found = min(inspection, max(self.expiry, self.now), self.model.study.mission_time)
        self.counts["failure"] += 1
        self.pay(policy.costs.failure, found if policy.failures == "hidden" else self.now)
        if policy.failures == "hidden":
            self.advance(found)
            if found == inspection:
                self.work("inspection")
        self.work("failure")
        return self.install()

    def inspect(self):
        model, names = self.model, self.model.state_names()
        self.work("inspection")
        reports = model.reports(model.states[self.state])
        reported = model.states[names.index(self.rng.choices(list(reports), list(reports.values()))[0])]
        if reported.action == "replace" or (reported.action == "repair" and self.repairs == model.policy.replace_after):
            self.work("replacement")
            return self.install()
        if reported.action == "repair":
            odds = [one({**self.values, "repairs": self.repairs}) for one in self.odds[self.state]]
            to = self.rng.choices(model.states[self.state].outcomes, odds)[0].to if odds else None
            self.work("repair")
            self.repairs += 1
            if to is not None:
                self.enter(names.index(to))
        return reported.next_inspection

    def history(self, interval, rng):
        model, mission = self.model, self.model.study.mission_time
        self.rng, self.values, self.now, self.down, self.cost = rng, {}, 0.0, 0.0, 0.0
        self.counts = dict.fromkeys(["inspection", "repair", "replacement", "failure"], 0)
        for name, factor in self.factors.items():
            self.values[name] = factor.clamp(_draw(factor.value, self.values, rng))
        self.due = {name: _draw(one.changes, self.values, rng) for name, one in self.factors.items() if one.changes}
        inspection = self.install() or interval
        while self.now < mission:
            state = model.states[self.state]
            whole = self.width * self.times[self.state](self.values) if self.state < len(self.times) else math.inf
            crossing = self.now + (1 - self.done) * whole
            failure = self.now + (0 if state.failed else rng.expovariate(state.failure_rate))
            expiry = max(self.expiry, self.now)
            then = min(crossing, failure, inspection, expiry, mission, *self.due.values())
            self.done += (then - self.now) / whole
            self.advance(then)
            if then == crossing:
                self.enter(self.state + 1)
            if then == mission or then not in (failure, inspection, expiry):
                continue
            if then == failure:
                wait = self.fail(inspection)
            elif then == expiry:
                self.work("replacement")
                wait = self.install()
            else:
                wait = self.inspect()
            operating = model.policy.clock == "operating"
            inspection = self.now + (wait or interval) if operating else (self.now // interval + 1) * interval
        counts = {f"{job}s": count for job, count in self.counts.items()}
        return {"unavailability": self.down / mission, "cost": self.cost, **counts}
