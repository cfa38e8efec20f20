"""Components drawn at random, and a plain simulation of their policy that shares no code with the engine."""

import math
from collections import Counter

import effage
from effage import Factor, Outcome, Rule, Scatter, State
from tests.records.cases import project_with
from tests.records.made_up import Unit, pick
from tests.support import trapezoid, triangle

SITES = {"Dry": 0.6, "Wet": 0.4}
SCALES = {
    "repairs": {"range": [0, 2], "sets": {"Few": trapezoid(0, 0, 0, 2), "Many": trapezoid(0, 2, 2, 2)}},
    "likelihood": {"range": [0, 1], "sets": {"Low": triangle(0, 0.1, 0.2), "High": triangle(0.8, 0.9, 1)}},
}


def drawn_model(rng):
    """Its mission is ten years, so the forecast's periods are years."""
    count = int(rng.integers(2, 5))
    wears_out = rng.random() < 0.5
    is_operating = rng.random() < 0.5
    names = [f"S{at}" for at in range(count)]
    working = names[:-1] if wears_out else names
    states = []
    for at, name in enumerate(working):
        keys = {"failure_rate": float(rng.choice([0, 0.05, 0.15]) * (1 + at))}
        if at < count - 1:
            years = round(rng.uniform(1, 3), 2)
            keys["ageing"] = [
                Rule.given(f"{years} years", site="Dry"),
                Rule.given(f"{0.6 * years:.2f} years", site="Wet"),
            ]
            # With no scatter just before wearing out, a failure's time has no density.
            if rng.random() < 0.75 or (wears_out and name == working[-1]):
                family = str(rng.choice(["weibull", "gamma", "lognormal"]))
                keys["scatter"] = Scatter(family=family, cv=float(rng.choice([0.2, 0.5, 1])))
        elif not keys["failure_rate"]:
            keys["failure_rate"] = 0.4
        if len(working) > 1 and rng.random() < 0.5:
            keys["reported"] = {name: 0.8, working[at - 1]: 0.2}
        keys["action"] = str(rng.choice(["none", "repair", "replace"], p=[0.2, 0.55, 0.25])) if at else "none"
        if is_operating and keys["action"] != "replace" and rng.random() < 0.5:
            keys["next_inspection"] = rng.uniform(0.3, 1.5)
        helps = [Rule.given("High", repairs="Few"), Rule.given("Low", repairs="Many")]
        outcomes = [Outcome(to=names[max(at - 1, 0)], rules=helps), Outcome(to=None, rules=[Rule.given("Low")])]
        states.append(State(name=name, outcomes=outcomes, **keys))
    states += [State(name=names[-1], failed=True)] if wears_out else []
    project = project_with(*states, factors={"site": Factor.categorical(list(SITES), list(SITES.values()))})
    policy = {
        "clock": "operating" if is_operating else "calendar",
        "failures": str(rng.choice(["revealed", "hidden"])),
        "replace_after": [None, 0, 1, 2][rng.integers(4)],
        "replace_at_age": rng.uniform(2, 6) if rng.random() < 0.5 else None,
        "first_inspection": rng.uniform(0.5, 2) if is_operating and rng.random() < 0.5 else None,
        "costs": {"inspection": 10, "repair": 70, "replacement": 300, "failure": 1000, "downtime": 2000},
    }
    study = {"mission_time": 10, "intervals": [rng.uniform(0.5, 2)], "trials": 10_000}
    for key, scale in SCALES.items():
        project = project.set(f"models.m.scales.{key}", scale)
    return project.set("models.m.policy", policy).set("models.m.study", study)


class Truth:
    """Follows assets under the model's policy, as MODELS.md and FIELD.md define it. Work takes no time."""

    def __init__(self, project, rng):
        self.model, self.rng = project.models["m"], rng
        (self.interval,) = self.model.study.intervals
        explained = {site: effage.explain(project, values={"site": site}).tables for site in SITES}
        self.times = {site: [row["transition_time"] for row in one["ageing"]] for site, one in explained.items()}
        self.outcomes = {}
        for row in explained["Dry"]["by_repairs"]:
            self.outcomes.setdefault((row["state"], row["repairs"]), {})[row["to"]] = row["probability"]

    def follow(self, site, today, end):
        """The records until `today`, the true state then, and what happens from then until the `end`."""
        policy, records, counts, state_today = self.model.policy, [(0.0, "installed", None)], Counter(), None
        now = installed = 0.0
        unit, wait = Unit(self.model, self.times[site], self.rng, now), policy.first_inspection or self.interval
        while now < end:
            is_calendar = policy.clock == "calendar"
            inspection = (math.floor(now / self.interval + 1e-9) + 1) * self.interval if is_calendar else now + wait
            visit = min(inspection, installed + (policy.replace_at_age or math.inf))
            then = min(visit, unit.fails) if policy.failures == "revealed" else visit
            if now <= today < then:
                state_today = unit.state_at(today).name if unit.fails > today else "failed"
            counts["failures"] += today < unit.fails <= min(then, end)
            counts["downtime"] += max(min(then, end) - max(unit.fails, today), 0)
            now, jobs, reported = then, ["inspections"] if then == inspection else [], None
            if unit.fails <= now:
                event = "failed"
            elif jobs:
                event, reported, wait = self._inspect(unit, now)
            else:
                event = "replaced"
            jobs += {"repaired": ["repairs"], "replaced": ["replacements"]}.get(event, [])
            counts.update(jobs if today < now < end else [])
            records += [(now, event, reported)] if now <= today else []
            if event in ("failed", "replaced"):
                unit, installed = Unit(self.model, self.times[site], self.rng, now), now
                wait = policy.first_inspection or self.interval
        costs = dict(policy.costs)
        counts["spending"] = sum(costs[name.removesuffix("s")] * count for name, count in counts.items())
        return records, state_today, counts

    def _inspect(self, unit, now):
        true, limit = unit.state_at(now), self.model.policy.replace_after
        found = self.model.states[self.model.state_names().index(pick(self.rng, self.model.reports(true)))]
        wait = found.next_inspection or self.interval
        if found.action == "none":
            return "inspected", found.name, wait
        if found.action == "replace" or (limit is not None and unit.repairs >= limit):
            return "replaced", found.name, wait
        if to := pick(self.rng, self.outcomes[true.name, min(unit.repairs, 2)]):
            unit.start(self.model.state_names().index(to), now)
        unit.repairs += 1
        return "repaired", found.name, wait
