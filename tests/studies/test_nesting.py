import math

import numpy as np
import pytest
from scipy import stats

import effage
from effage.base.margins import with_margin
from tests.multistate.chains import assert_states, chain, probabilities, wearing
from tests.support import assert_near, assert_problem, component, project_of

LIFE = {"law": "model", "model": "inner"}
USES = pytest.mark.parametrize("how", ["hazard(inner, t)", {"delay": LIFE}], ids=["hazard", "law"])
WEIBULL = {"law": "weibull", "shape": 2, "scale": 100}


def one_shot_net(delay, mission=1, trials=5000):
    return {
        "kind": "net",
        "places": {"up": 1, "down": 0},
        "transitions": {"fail": {"from": {"up": 1}, "to": {"down": 1}, "delay": delay}},
        "observers": {"down": "down"},
        "failed": "down",
        "study": {"mission_time": mission, "trials": trials},
    }


def ageing_component():
    """Never inspected, it cannot fail for 50 h, and then fails at 0.02 per hour."""
    states = [
        {"name": "New", "lasts": 50, "failure_rate": 0},
        {"name": "Worn", "failure_rate": 0.02, "action": "replace"},
    ]
    return component(states, mission=10, intervals=(5,), trials=5000)


def around(inner, outer):
    """`inner` is a model, or a project that holds one."""
    inner = inner.models["m"] if isinstance(inner, effage.Project) else inner
    return project_of(outer).set("models.inner", inner)


@USES
@pytest.mark.parametrize(
    ("inner", "law"),
    [
        (wearing(1, "2 * u / 100**2"), stats.weibull_min(2, scale=100)),
        (one_shot_net(WEIBULL), stats.weibull_min(2, scale=100)),
        (ageing_component(), stats.expon(50, 50)),
    ],
    ids=["multistate", "net", "component"],
)
def test_each_kind_runs_inside_a_chain_as_far_as_that_needs(inner, law, how):
    rows = effage.run(around(inner, wearing(150, how, times=[75, 150], trials=5000)), "m").tables["states"]
    for row in rows[1::2]:
        assert_near(row, "probability", law.cdf(row["time"]))


@USES
def test_a_solved_model_inside_a_solved_one_has_no_sampling_error(how):
    project = around(wearing(1, {"delay": WEIBULL}), wearing(100, how))
    assert_states(project, "solve", [[math.exp(-1), 1 - math.exp(-1)]], "m")
    assert "probability_se" not in effage.run(project, "m", method="solve").tables["states"][0]


def test_a_net_takes_a_chains_life_as_a_delay():
    result = effage.run(around(wearing(1, {"delay": WEIBULL}), one_shot_net(LIFE, 100)), "m")
    assert_near(result.tables["observers"][0], "mean", 1 - math.exp(-1))


def test_a_component_takes_a_chains_life_as_a_duration():
    outer = component([{"name": "Any", "failure_rate": 0.01}], mission=20_000, intervals=(5000,), trials=200)
    project = outer.set("models.inner", wearing(1, 0.04)).set("models.m.policy.durations.failure", LIFE)
    assert_near(effage.run(project, "m").tables["never"][0], "unavailability", 0.2 * (1 - 1 / (0.05 * 20_000)))


def test_an_inner_component_is_inspected_if_the_law_says_so():
    """Replaced at 60 h and at 120 h, it is worn for 10 h before each."""
    project = around(ageing_component(), wearing(150, {"delay": {**LIFE, "interval": 60}}))
    assert_near(effage.run(project, "m", method="solve").tables["states"][1], "probability", 1 - math.exp(-0.4))


def test_a_hazard_can_be_read_beyond_the_outer_mission():
    project = around(wearing(1, {"delay": WEIBULL}), wearing(50, "hazard(inner, t + 100)"))
    assert_states(project, "solve", [[math.exp(-1.25), 1 - math.exp(-1.25)]], "m")


def test_the_inner_models_sampling_error_reaches_the_outer_tables():
    project = around(one_shot_net(WEIBULL, trials=400), wearing(100, {"delay": LIFE}))
    runs = [effage.run(project.set("models.inner.study.seed", seed), "m", method="solve", step=2) for seed in range(6)]
    errors, chance = [probabilities(run, "probability_se")[0, 1] for run in runs], 1 - math.exp(-1)
    assert np.sqrt(np.mean(np.square(errors))) == pytest.approx((chance * (1 - chance) / 400) ** 0.5, rel=0.35)
    assert with_margin(runs[0].tables["reliability"][-1], "unreliability") in runs[0].summary[0]


def test_a_cycle_of_models_is_named():
    project = around(wearing(1, "hazard(m, t)"), wearing(1, {"delay": LIFE}))
    with pytest.raises(effage.InputError, match=r"m → inner → m|inner → m → inner"):
        effage.run(project, "m")


def test_an_inner_model_must_exist_and_be_able_to_fail():
    misspelt = around(wearing(1, 1), wearing(1, "hazard(iner, t)"))
    assert_problem(misspelt, "models.m.transitions[0].rate", "'iner'", "'inner'")
    safe = around(chain(1, [("a", "b", 1)]), wearing(1, {"delay": LIFE}))
    assert_problem(safe, "models.m.transitions[0].delay.model", "'inner'", "failure")


@USES
def test_renaming_the_inner_model_or_changing_the_time_unit_keeps_the_answer(how):
    project = around(wearing(1, "2 * u / 100**2"), wearing(100, how))
    project = effage.convert_time_unit(effage.rename(project, "models.inner", "core"), "d")
    assert project.models["m"].study.mission_time == pytest.approx(100 / 24)
    assert_states(project, "solve", [[math.exp(-1), 1 - math.exp(-1)]], "m")


@pytest.mark.parametrize("method", ["solve", "simulate"])
def test_a_table_is_read_along_straight_lines_and_is_level_beyond_its_ends(method):
    project = chain(4, [("up", "down", "wear(u)")], parameters={"wear": {"x": [1, 3], "y": [0.1, 0.5]}})
    alive = math.exp(-(0.1 + 0.6 + 0.5))
    assert_states(project, method, [[alive, 1 - alive]])
    assert_problem(project.set("parameters.wear.x", [3, 1]), "parameters.wear.x", "rise")
