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

    def work(self, job):
        end = self.now + _draw(getattr(self.model.policy.durations, job), self.values, self.rng)
        self.down += max(0, min(end, self.model.study.mission_time) - self.now)
        self.counts[job] += 1
        self.advance(end)

    def history(self, interval, rng):
        model, mission, names = self.model, self.model.study.mission_time, self.model.state_names()
        self.rng, self.values, self.now, self.down = rng, {}, 0.0, 0.0
        self.counts = dict.fromkeys(["inspection", "repair", "replacement", "failure"], 0)
        for name, factor in self.factors.items():
            self.values[name] = factor.clamp(_draw(factor.value, self.values, rng))
        self.due = {name: _draw(one.changes, self.values, rng) for name, one in self.factors.items() if one.changes}
        state, done, repairs, inspection = 0, 0.0, 0, interval
        while self.now < mission:
            whole = self.times[state](self.values) if state < len(self.times) else math.inf
            crossing, failure = (
                self.now + (1 - done) * whole,
                self.now + rng.expovariate(model.states[state].failure_rate),
            )
            then = min(crossing, failure, inspection, mission, *self.due.values())
            done += (then - self.now) / whole
            self.advance(then)
            if then == crossing:
                state, done = state + 1, 0.0
            if then == mission or then not in (failure, inspection):
                continue
            if then == failure:
                if model.policy.failures == "hidden":
                    self.down += min(inspection, mission) - self.now
                    self.advance(min(inspection, mission))
                    if inspection < mission:
                        self.work("inspection")
                self.work("failure")
                state, done, repairs = 0, 0.0, 0
            else:
                self.work("inspection")
                reports = model.reports(model.states[state])
                action = model.states[names.index(rng.choices(list(reports), list(reports.values()))[0])].action
                if action == "replace" or (action == "repair" and repairs == model.policy.replace_after):
                    self.work("replacement")
                    state, done, repairs = 0, 0.0, 0
                elif action == "repair":
                    odds = [one({**self.values, "repairs": repairs}) for one in self.odds[state]]
                    to = rng.choices(model.states[state].outcomes, odds)[0].to if odds else None
                    self.work("repair")
                    state, done, repairs = (
                        (state, done, repairs + 1) if to is None else (names.index(to), 0.0, repairs + 1)
                    )
            operating = model.policy.clock == "operating"
            inspection = self.now + interval if operating else (self.now // interval + 1) * interval
        return {"unavailability": self.down / mission, **{f"{job}s": count for job, count in self.counts.items()}}
