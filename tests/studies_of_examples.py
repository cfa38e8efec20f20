"""One small result of every study, on every kind of model. Between them they have every table."""

from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from tempfile import TemporaryDirectory

import effage


def _small(name, trials=40):
    project = effage.example(name)
    for model in project.models:
        project = project.set(("models", model, "study", "trials"), trials)
    return project


def _alone(kind, **keys):
    study = {"mission_time": 200, "trials": 40}
    return effage.new_project(kind).set("models", {"m": {"kind": kind, **keys, "study": study}})


@cache
def results():
    breaker, poles, experts = _small("breaker"), _small("poles"), _small("two-experts")
    capped = experts.set("models.bearing.study.max_unavailability", 0.02).set("models.bearing.study.alpha", 0.5)
    room, weld, train = _small("heated-room", 5), _small("weld"), _small("air-conditioner")
    protection = _small("protection-system")
    part = {"life": {"law": "weibull", "shape": 3, "scale": 100}, "cost": 10}
    policy = {"failure_cost": 500, "age_replacement": {"age_limits": {"a": 50, "b": 50}}}
    pair = _alone("system", parts={"a": part, "b": part}, structure={"series": ["a", "b"]}, policy=policy)
    transitions = [{"from": "up", "to": "down", "rate": 0.01}, {"from": "down", "to": "up", "rate": 0.1}]
    chain = _alone("multistate", states=[{"name": "up"}, {"name": "down", "failed": True}], transitions=transitions)
    with as_file(files("effage_resources") / "examples" / "register.csv") as register:
        fleet = effage.fleet(breaker, register, trials=4)
    visits = "asset,age,event,state\n" + "".join(f"a{at},{20 + at},inspected,Sound\n" for at in range(30))
    visits += "b,0,failed,\nc,40,failed,"
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "records.csv").write_text(visits, encoding="utf-8")
        told = poles.set("models.pole.states.0.failure_rate", 0)
        told = told.set("models.pole.error_factors", {"cv": 1, "failure_rate": 1, "reported": 1})
        recorded, _ = effage.with_records(told, path, leave_out_impossible=True)
    learnt = effage.learn(recorded, prior="none")
    assets = recorded.with_result(effage.run(recorded))
    return {
        "learn": learnt,
        "plan": effage.plan(assets),
        "plan of one asset": effage.plan(assets, asset="a3"),
        "component run as learnt": effage.run(effage.apply_learning(recorded, learnt)),
        "component run": effage.run(breaker),
        "component run with experts and caps": effage.run(capped),
        "component run with rare failures": effage.run(poles.set("models.pole.policy.costs.failure", 1e9)),
        "component history": effage.history(experts, interval=1000),
        "explain": effage.explain(_small("pump"), along=list(effage.example("pump").factors)[:2]),
        "sensitivity": effage.sensitivity(poles.set("models.pole.study.max_failures", 1), trials=20),
        "compare": effage.compare(capped),
        "component optimize": effage.optimize(breaker.set("models.breaker.study.max_failures", 50), trials=4),
        "fleet": fleet,
        "factors": effage.preview_factors(
            poles.set("factors.load", {"value": {"law": "lognormal", "mu": 5, "sigma": 2}})
        ),
        "net run": effage.run(room),
        "net history": effage.history(room),
        "methods": effage.methods(room),
        "multistate run": effage.run(weld, next(iter(weld.models)), method="simulate"),
        "multistate solve": effage.run(chain, method="solve"),
        "rank": effage.rank(protection, next(iter(protection.models))),
        "system run": effage.run(train, next(iter(train.models))),
        "system by finite volumes": effage.run(pair, method="finite-volume"),
        "system optimize": effage.optimize(pair),
        "system cost rate": effage.optimize(pair, objective="cost_rate"),
    }
