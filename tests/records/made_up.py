"""Records of made-up fleets, from a plain simulation that shares nothing with the likelihood.

`python -m tests.records.made_up` writes those that ship with the poles.
"""

import math
from datetime import date, timedelta

import numpy as np

import effage
from tests.support import ROOT


def scatter_draw(scatter, rng):
    if scatter is None:
        return 1.0
    law = scatter.law()
    if scatter.family == "lognormal":
        return rng.lognormal(law.mu, law.sigma)
    return law.scale * (rng.gamma(law.shape) if scatter.family == "gamma" else rng.weibull(law.shape))


class Unit:
    """Its future is drawn whenever it comes to the start of a state."""

    def __init__(self, model, times, rng, now):
        self.model, self.times, self.rng, self.repairs = model, times, rng, 0
        self.start(0, now)

    def start(self, index, now):
        self.entered = []
        for at, state in list(enumerate(self.model.states))[index:]:
            if state.failed:
                break
            self.entered.append((now, at))
            stay = self.times[at] * scatter_draw(state.scatter, self.rng) if at < len(self.times) else math.inf
            life = self.rng.exponential(1 / state.failure_rate) if state.failure_rate else math.inf
            now += min(stay, life)
            if life <= stay:
                break
        self.fails = now

    def state_at(self, time):
        return self.model.states[[at for start, at in self.entered if start <= time][-1]]


def pick(rng, chances):
    return list(chances)[rng.choice(len(chances), p=np.array(list(chances.values())) / sum(chances.values()))]


def asset_records(model, times, outcomes, rng, installed, until, wait, in_place=None):
    """Yields the time, the event and the reported state. `outcomes` go by state and number of repairs.

    The last unit, whose true states are known, is added to the list `in_place`.
    """
    unit, visit = Unit(model, times, rng, installed), installed + wait()
    is_hidden = model.policy.failures == "hidden"
    yield installed, "installed", ""
    while (now := visit if is_hidden else min(visit, unit.fails)) < until:
        if unit.fails <= now:
            yield now, "failed", ""
            unit = Unit(model, times, rng, now)
        else:
            true = unit.state_at(now)
            reported = model.states[model.state_names().index(pick(rng, model.reports(true)))]
            yield (
                now,
                {"none": "inspected", "repair": "repaired", "replace": "replaced"}[reported.action],
                reported.name,
            )
            if reported.action == "replace":
                unit = Unit(model, times, rng, now)
            elif reported.action == "repair":
                if true.outcomes and (to := pick(rng, outcomes(true.name, unit.repairs))):
                    unit.start(model.state_names().index(to), now)
                unit.repairs += 1
        visit = now + wait()
    if in_place is not None:
        in_place.append(unit)


def pole_records(count, seed, stretch=lambda site, state: 1, units=None):
    """As CSV. Poles that failed before the records began in 1995 are not in them. `units` gets each one's last."""
    poles, rng = effage.example("poles"), np.random.default_rng(seed)
    model, lines, explained = poles.models["pole"], ["asset,date,event,state,site,treatment"], {}
    by_repairs = effage.explain(poles).tables["by_repairs"]

    def outcomes(state, repairs):
        return {x["to"]: x["probability"] for x in by_repairs if (x["state"], x["repairs"]) == (state, min(repairs, 4))}

    number = 0
    while number < count:
        site, treatment = (
            pick(rng, dict(zip(x.value.values, x.value.probabilities, strict=True))) for x in poles.factors.values()
        )
        if (site, treatment) not in explained:
            explained[site, treatment] = effage.explain(poles, values={"site": site, "treatment": treatment})
        times = [x["transition_time"] * stretch(site, x["state"]) for x in explained[site, treatment].tables["ageing"]]
        installed = rng.uniform(-30, 22)
        waits = iter([max(-installed, 0) + rng.uniform(1, 10)])
        wait, in_place = lambda waits=waits: next(waits, rng.uniform(5, 12)), []
        records = list(asset_records(model, times, outcomes, rng, installed, 31, wait, in_place))
        if all(time >= 0 for time, _, _ in records[1:]):
            number += 1
            if units is not None:
                units[f"P{number:04}"] = in_place[0]
            for time, event, state in records:
                lines.append(
                    f"P{number:04},{date(1995, 1, 1) + timedelta(365 * time)},{event},{state},{site},{treatment}"
                )
    return "\n".join(lines) + "\n"


def planted(site, state):
    return 0.7 if state == "Surface decay" or (state, site) == ("Sound", "Coastal") else 1


if __name__ == "__main__":
    (ROOT / "resources/effage_resources/examples/pole-records.csv").write_text(
        pole_records(800, 1, planted), encoding="utf-8"
    )
