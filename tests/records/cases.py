"""Small models whose likelihoods can be worked out another way."""

import math
from pathlib import Path

import numpy as np

import effage
from effage import Component, ErrorFactors, Outcome, Policy, Rule, Scatter, State, Study
from effage.expressions.formula import Scope
from effage.laws.survival import distribution
from tests.support import triangle

FAILED = State(name="Failed", failed=True)


def law(years, family="weibull", cv=0.4):
    """scipy's, with this mean."""
    own = distribution(Scatter(family=family, cv=cv).law(), Scope({}))
    return own.dist(*own.args, scale=own.kwds["scale"] * years)


def ageing(name, years, family="weibull", cv=0.4, **keys):
    return State(name=name, ageing=[Rule.given(f"{years} years")], scatter=Scatter(family=family, cv=cv), **keys)


def project_with(*states, failures="revealed", factors=None, **error_factors):
    study = Study(mission_time=100, intervals=range(1, 9), trials=400)
    policy = Policy(failures=failures, costs={"inspection": 10, "replacement": 300, "failure": 3000})
    model = Component(
        states=states, policy=policy, study=study, error_factors=ErrorFactors(**{"rule": 1, **error_factors})
    )
    return effage.Project(time_unit="year").with_factors(**factors or {}).with_models(m=model)


def life_law(years=50, family="weibull", cv=0.4, **keys):
    return project_with(ageing("Working", years, family, cv), State(name="Failed", failed=True), **keys)


def three_states(**keys):
    worn = ageing("Worn", 5, "lognormal", 0.5, failure_rate=0.02, action="replace")
    return project_with(ageing("New", 20, failure_rate=0.005), worn, State(name="Failed", failed=True), **keys)


def markov_with_repairs(**keys):
    """Exponential states with wrong reports, and its generator. Repairing Worn helps with 9/10, 5/6 and then 1/2."""
    words = {"Likely": 0.9, "Even": 0.5, "Unlikely": 0.1}
    counts = {"None": triangle(0, 0, 1), "One": triangle(0, 1, 2), "Two": triangle(1, 2, 2)}
    helps = [Rule.given(word, repairs=count) for word, count in zip(words, counts, strict=True)]
    outcomes = [Outcome(to="New", rules=helps), Outcome(to=None, rules=[Rule.given("Unlikely")])]
    reports = {"New": 0.3, "Worn": 0.6, "Bad": 0.1}
    project = project_with(
        ageing("New", 20, "gamma", 1, failure_rate=0.01, reported={"New": 0.9, "Worn": 0.1}),
        ageing("Worn", 5, "gamma", 1, failure_rate=0.05, reported=reports, action="repair", outcomes=outcomes),
        State(name="Bad", failure_rate=0.4, reported={"Worn": 0.25, "Bad": 0.75}, action="replace"),
        **keys,
    )
    likelihoods = {word: triangle(x - 0.1, x, x + 0.1) for word, x in words.items()}
    project = project.set("models.m.scales.likelihood", {"range": [0, 1], "sets": likelihoods})
    project = project.set("models.m.scales.repairs", {"range": [0, 2], "sets": counts})
    generator = np.array([[-1 / 20, 1 / 20, 0], [0, -1 / 5, 1 / 5], [0, 0, 0]]) - np.diag([0.01, 0.05, 0.4])
    return project.set("models.m.policy.costs.repair", 70), generator


def multiplied(project, multipliers, logs):
    """The project with its answers changed as FIELD.md defines each multiplier, in place of learning."""
    for one, log in zip(multipliers, logs, strict=True):
        place, factor = f"models.m.states.{one.state}", math.exp(log)
        state = project[place]
        if one.quantity == "reported":
            name = project.models["m"].states[one.item].name
            odds = state.reported | {name: state.reported[name] * factor}
            project = project.set(f"{place}.reported", {key: x / sum(odds.values()) for key, x in odds.items()})
            continue
        keys = {
            "transition_time": [f"ageing.{at}.stretch" for at in range(len(state.ageing))],
            "rule": [f"ageing.{one.item}.stretch"],
            "cv": ["scatter.cv"],
            "failure_rate": ["failure_rate"],
        }
        for key in keys[one.quantity]:
            project = project.set(f"{place}.{key}", project[f"{place}.{key}"] * factor)
    return project


def recorded(project, text, **options):
    Path("records.csv").write_text(text, encoding="utf-8")
    return effage.with_records(project, "records.csv", **options)[0]


def log_likelihood(project, text, **options):
    """At the expert's values."""
    fixed = project.set("models.m.error_factors", dict.fromkeys(ErrorFactors.model_fields, 1))
    return effage.learn(recorded(fixed, text, **options)).tables["fit"][0]["expert_log_likelihood"]


def estimate(result, state, quantity):
    (row,) = (row for row in result.tables["estimates"] if (row["state"], row["quantity"]) == (state, quantity))
    return row
