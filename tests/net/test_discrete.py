import math

import pytest
from scipy import stats

import effage
from tests.net.nets import firings, means, net, observed, once
from tests.support import assert_near, assert_problem, errors_of


def test_a_queue_with_an_inhibitor_reaches_its_closed_form():
    transitions = {
        "come": {"to": {"queue": 1}, "inhibitors": {"queue": 4}, "rate": 1},
        "serve": {"from": {"queue": 1}, "delay": {"law": "exponential", "rate": 2}},
    }
    row = observed(net(40, 20_000, places={"queue": 0}, transitions=transitions))["queue"]
    assert_near(row, "mean", sum(n * 0.5**n for n in range(5)) / sum(0.5**n for n in range(5)))


def test_a_rate_follows_the_marking():
    project = net(1, 20_000, places={"alive": 50}, transitions={"die": {"from": {"alive": 1}, "rate": "0.7 * alive"}})
    assert_near(observed(project)["alive"], "mean", 50 * math.exp(-0.7))


def test_priority_comes_before_weight_and_arcs_carry_weights():
    choice = {"from": {"a": 2}, "priority": 1}
    transitions = {"x": {**choice, "to": {"b": 3}, "weight": 3}, "y": choice, "z": {"from": {"a": 1}, "weight": 1000}}
    found = observed(
        net(trials=20_000, places={"a": 2, "b": 0}, transitions=transitions, observers={"b": "b", "z": "fired(z)"})
    )
    assert_near(found["b"], "mean", 3 * 0.75)
    assert found["z"]["mean"] == 0


@pytest.mark.parametrize(("memory", "time"), [(False, 10), (True, 7)])
def test_a_delay_is_forgotten_unless_it_has_memory(memory, time):
    assert firings(once({"delay": 5, "guard": "t < 3 or t >= 5", "memory": memory}, mission=20)) == [
        ("go", pytest.approx(time))
    ]


def test_firing_restarts_only_its_own_clock():
    loop = {"from": {"a": 1}, "to": {"a": 1}}
    project = net(6, places={"a": 1}, transitions={"quick": {**loop, "delay": 2}, "slow": {**loop, "delay": 5}})
    assert firings(project) == [("quick", 2), ("quick", 4), ("slow", 5), ("quick", 6)]


def test_dates_and_cycles_pass_by_while_disabled():
    transitions = {
        "listed": {"dates": [7, 0, 3], "guard": "not 2 < t < 4"},
        "cyclic": {"cycle": {"every": 4, "from": 1}},
    }
    assert firings(net(places={"a": 0}, transitions=transitions)) == [
        ("listed", 0),
        ("cyclic", 1),
        ("cyclic", 5),
        ("listed", 7),
        ("cyclic", 9),
    ]


@pytest.mark.parametrize(
    ("law", "reference", "age"),
    [
        ({"law": "weibull", "shape": 3, "scale": 2}, stats.weibull_min(3, scale=2), 7),
        ({"law": "lognormal", "mu": 0, "sigma": 0.5}, stats.lognorm(0.5), 20),
        ({"law": "gamma", "shape": 2, "scale": 1}, stats.gamma(2), 3),
    ],
)
def test_a_law_conditioned_on_an_age(law, reference, age):
    row = observed(once({"delay": law, "age": age}, mission=0.1, trials=20_000))["a"]
    assert_near(row, "mean", reference.sf(age + 0.1) / reference.sf(age))


def test_set_reads_the_state_before_and_draws_independently():
    variables = {
        "x": {"initial": 1},
        "y": {"initial": 2},
        "z": {},
        "w": {"initial": {"law": "uniform", "low": 0, "high": 6}},
    }
    transition = {"set": {"x": "y + a", "y": "x", "z": "random() * random()"}}
    found = observed(once(transition, trials=20_000, variables=variables, observers={name: name for name in variables}))
    assert (found["x"]["mean"], found["y"]["mean"]) == (3, 1)
    assert_near(found["z"], "mean", 0.25)
    assert_near(found["w"], "mean", 3)


def test_the_observing_functions():
    observers = {
        "ever": "has_been_true(b)",
        "never": "has_been_true(b > 1)",
        "long": "time_true(a)",
        "area": "integral(3 * b + t)",
        "count": "fired(go)",
    }
    assert means(once({"delay": 4}, observers=observers, failed="b")) == pytest.approx(
        {"ever": 1, "never": 0, "long": 4, "area": 68, "count": 1, "has failed": 1}
    )


def test_a_changing_factor_moves_a_rate_and_an_own_name_hides_a_factor():
    factors = {"load": {"value": "1 + (t >= 1)", "changes": 1}, "a": {"value": 5}}
    row = observed(once({"rate": "0.3 * load * a"}, mission=2, trials=20_000, top={"factors": factors}))["a"]
    assert_near(row, "mean", math.exp(-0.9))


def test_threads_change_nothing_and_neither_does_the_time_unit():
    room = effage.example("heated-room")
    assert effage.run(room, trials=3000, threads=1) == effage.run(room, trials=3000, threads=3)
    hours, days = means(room, trials=300), means(effage.convert_time_unit(room, "d"), trials=300)
    assert days == pytest.approx({**hours, "hours_broken": hours["hours_broken"] / 24}, rel=1e-5)


def test_renaming_reaches_arcs_and_expressions():
    tank = effage.example("tank").set("models.tank.observers.count", "fired(boil)")
    renamed = tank
    for path, name in {
        "places.running": "on",
        "variables.heat": "warmth",
        "definitions.wear": "boil",
        "transitions.boil": "seethe",
    }.items():
        renamed = effage.rename(renamed, f"models.tank.{path}", name)
    assert means(renamed, trials=30) == means(tank, trials=30)
    assert len(errors_of(effage.remove(tank, "models.tank.places.dry"))) == 1


@pytest.mark.parametrize(
    ("project", "place", "values"),
    [
        (once({"to": {"c": 1}}), "transitions.go.to.c", ["'c'", "a, b"]),
        (once({"delay": 1, "rate": 1}), "transitions.go.rate", ["delay", "rate"]),
        (once({"guard": "has_been_true(a)"}), "transitions.go.guard", ["has_been_true", "observers"]),
        (once({"guard": "fired(og)"}), "transitions.go.guard", ["'og'", "go"]),
        (once({"guard": "x"}, definitions={"x": "y", "y": "x + 1"}), "transitions.go.guard", ["x → y → x"]),
        (
            once({}, definitions={"d0": "t", **{f"d{n + 1}": f"d{n} + d{n}" for n in range(14)}}),
            "definitions.d14",
            [5000],
        ),
        (once({}, variables={"a": {}}), "variables.a", ["'a'", "places"]),
        (
            once({}, variables={"x": {"derivative": 1}}, study={"method": "space-step"}),
            "variables.x.step",
            ["space-step", "'x'"],
        ),
        (once({}, study={"times": [11]}), "study.times[0]", [11, (0, 10)]),
    ],
)
def test_errors(project, place, values):
    assert_problem(project, f"models.m.{place}", *values)
