import math

import numpy as np
import pytest
from scipy import integrate, special, stats

import effage
from effage.base.problems import NeedsSimulation
from tests.multistate.chains import assert_states, chain, probabilities
from tests.support import assert_problem, holds, refused, triangle

METHODS = pytest.mark.parametrize("method", ["solve", "simulate"])
TIMES = [0.1, 0.5, 1, 2]
UNIFORM = {"law": "uniform", "low": 0, "high": 2}


@METHODS
@pytest.mark.parametrize(
    ("how", "survival"),
    [
        ("0.5 * u**-0.5", stats.weibull_min(0.5).sf),
        ({"delay": {"law": "weibull", "shape": 0.3, "scale": 2}}, stats.weibull_min(0.3, scale=2).sf),
        ("3 if u > 0.377 else 0.2", lambda t: np.exp(-0.2 * t - 2.8 * np.maximum(t - 0.377, 0))),
        ({"rate": 2, "guard": "t > 0.7"}, stats.expon(0.7, 0.5).sf),
        ("t * u", lambda t: np.exp(-(t**3) / 3)),
    ],
    ids=["infinite at 0", "weibull delay", "jump", "guard", "both clocks"],
)
def test_one_transition_follows_its_law(method, how, survival):
    alive = survival(np.array(TIMES))
    assert_states(chain(2, [("up", "down", how)], times=TIMES), method, np.column_stack([alive, 1 - alive]))


def in_second_state(time, survival):
    """Of a chain whose first state is left at rate 1."""
    return integrate.quad(lambda entry: math.exp(-entry) * survival(entry, time), 0, time, limit=200)[0]


@METHODS
@pytest.mark.parametrize(
    ("rate", "survival"),
    [
        ("0.5 * u**-0.5", lambda entry, time: math.exp(-((time - entry) ** 0.5))),
        ("4 if u > 0.377 else 0", lambda entry, time: math.exp(-4 * max(time - entry - 0.377, 0))),
        ("2 * t", lambda entry, time: math.exp(entry**2 - time**2)),
    ],
    ids=["infinite at 0", "jump", "calendar time"],
)
def test_u_starts_on_entering_a_state_and_t_does_not(method, rate, survival):
    first, second = np.exp([-1, -2]), np.array([in_second_state(time, survival) for time in (1, 2)])
    project = chain(2, [("a", "b", 1), ("b", "c", rate)], times=[1, 2])
    assert_states(project, method, np.column_stack([first, second, 1 - first - second]))


def test_enrichment_converges_with_the_square_of_the_step():
    project = chain(2, [("a", "b", 1), ("b", "c", "2 * u")])
    exact = in_second_state(2, lambda entry, time: math.exp(-((time - entry) ** 2)))
    errors = np.array(
        [probabilities(effage.run(project, method="solve", step=step))[-1, 1] - exact for step in (0.2, 0.1, 0.05)]
    )
    assert errors[:-1] / errors[1:] == pytest.approx([4, 4], rel=0.1)


def test_many_ageing_states_in_a_row_add_their_stays():
    edges = [(f"s{at}", f"s{at + 1}", {"delay": {"law": "gamma", "shape": 2, "scale": 1}}) for at in range(60)]
    found = probabilities(effage.run(chain(120, edges), method="solve", step=0.25))
    assert found[-1, -1] == pytest.approx(stats.gamma.cdf(120, 120), rel=0.01)


def test_the_long_run_of_an_ageing_unit_follows_its_mean_stays():
    result = effage.run(
        chain(1, [("up", "down", "2 * u"), ("down", "up", {"delay": 0.25})], failed=["down"]), method="solve"
    )
    life = special.gamma(1.5)
    assert result.tables["lifetime"][0]["mean_time_to_failure"] == pytest.approx(life, rel=1e-4)
    assert result.tables["steady_state"][1]["probability"] == pytest.approx(0.25 / (life + 0.25), rel=1e-4)


@METHODS
def test_a_transition_to_the_same_state_restarts_its_clock(method):
    project = chain(2.5, [("up", "up", {"delay": 1}), ("up", "down", "u")])
    alive = math.exp(-(1 + 1 + 0.25) / 2)
    assert_states(project, method, [[alive, 1 - alive]])


@pytest.mark.parametrize(
    ("how", "cause"),
    [("load", "load"), ({"rate": UNIFORM}, "drawn"), ({"delay": 1, "guard": "t > 1"}, "guard")],
)
def test_solve_says_why_it_does_not_apply_and_what_does(how, cause):
    project = chain(2, [("up", "down", how)], factors={"load": {"value": UNIFORM}})
    with refused("solve", cause, "simulate", at="models.m.transitions[0]", kind=NeedsSimulation):
        effage.run(project, method="solve")


@METHODS
def test_a_negative_rate_stops_the_run_at_its_transition(method):
    with refused(at="models.m.transitions[0].rate") as refusal:
        effage.run(chain(3, [("up", "down", "1 - u")]), method=method)
    assert refusal.match(r"negative| -\d")


def test_every_fault_of_a_chain_is_listed():
    project = chain(1, [("up", "down", {}), ("down", "up", {"rate": 1, "delay": 1})], failed=["up"])
    problems = effage.check(project.set("models.m.transitions.0.to", "dwon"))
    assert_problem(problems, "models.m.states[0].failed", "first")
    assert_problem(problems, "models.m.transitions[0].to", "'dwon'", "'down'")
    assert_problem(problems, "models.m.transitions[0].guard", "rate")
    assert_problem(problems, "models.m.transitions[1].delay", "rate", "delay")


def by_rules(load):
    sets = {"Low": triangle(0, 0, 1), "High": triangle(0, 1, 1)}
    rules = [{"if": {"load": "Low"}, "then": "Long"}, {"if": {"load": "High"}, "then": "Short"}]
    return chain(
        4,
        [("up", "down", {"rules": rules})],
        factors={"load": {"range": [0, 1], "sets": sets, "value": load}},
        transition_time={"range": [0, 10], "sets": {"Short": triangle(1, 2, 3), "Long": triangle(7, 8, 9)}},
    )


@METHODS
def test_rules_give_a_rate_of_one_over_their_centroid(method):
    # A triangle of base 2, clipped at h, has the area h (2 - h).
    short, long = 0.25 * 1.75, 0.75 * 1.25
    alive = math.exp(-4 * (short + long) / (2 * short + 8 * long))
    assert_states(by_rules(0.25), method, [[alive, 1 - alive]])


def test_rules_follow_each_historys_factors():
    alive = 0.3 * math.exp(-4 / 8) + 0.7 * math.exp(-4 / 2)
    load = {"law": "discrete", "values": [0, 1], "probabilities": [0.3, 0.7]}
    assert_states(by_rules(load), "simulate", [[alive, 1 - alive]])


def test_an_uncertain_rate_is_drawn_once_a_history():
    alive = (1 - math.exp(-4)) / 4
    assert_states(chain(2, [("up", "down", {"rate": UNIFORM})]), "simulate", [[alive, 1 - alive]])


@pytest.mark.parametrize(("redraw", "expected"), [(False, [0.5, 0, 0.5]), (True, [0.5, 0.25, 0.25])])
def test_factors_are_drawn_once_or_at_each_transition(redraw, expected):
    coin = {"value": {"law": "discrete", "values": [0, 1], "probabilities": [0.5, 0.5]}}
    edges = [("a", "b", "100 * coin"), ("b", "c", "100 * coin")]
    assert_states(chain(1, edges, factors={"coin": coin}, redraw_factors=redraw), "simulate", [expected])


def test_a_state_that_no_history_reaches_gets_wilsons_interval():
    result = effage.run(chain(1, [("up", "down", 1e-12)], failed=["down"], trials=1000))
    rare, wilson = result.tables["states"][-1], stats.binomtest(0, 1000).proportion_ci(method="wilson")
    assert (rare["probability"], rare["probability_low"]) == (0, 0)
    assert rare["probability_high"] == pytest.approx(wilson.high, rel=1e-3)
    assert rare["probability_se"] > 0
    assert holds(result.summary[0], "below", 0.0038)
    (axes,) = effage.figure(result, "states", subject="All, on a logarithmic axis").axes
    assert axes.collections[1].get_paths()[0].vertices[:, 1].max() == rare["probability_high"]


def test_threads_do_not_change_the_numbers():
    one, three = (effage.run(effage.example("weld"), "uncertain_weld", trials=20_000, threads=n) for n in (1, 3))
    assert one.tables == three.tables
