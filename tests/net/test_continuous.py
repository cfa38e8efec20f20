import math

import numba
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import effage
from effage.expressions.formula import Scope
from effage.expressions.interval_kernel import enclose
from effage.expressions.program import STACK_SIZE, ProgramBuilder, as_function
from tests.expressions.test_expressions import EXPRESSIONS
from tests.net.nets import firings, means, net, observed, once
from tests.support import assert_near, refused

_enclose = numba.njit(lambda program, values, widths, stack: enclose(program, 0, values, widths, stack))
SPRING = {"x": {"derivative": "v"}, "v": {"initial": 1, "derivative": "-x"}}


def test_the_integrator_follows_a_sine():
    found = means(net(20, variables=SPRING, observers={"x": "x", "area": "integral(x)", "up": "time_true(x > 0.5)"}))
    assert found == pytest.approx(
        {"x": math.sin(20), "area": 1 - math.cos(20), "up": 2 * math.pi + 20 - 37 * math.pi / 6}, abs=2e-6
    )


@pytest.mark.parametrize(
    ("guard", "time"),
    [
        ("x >= 0.5", math.pi / 6),
        ("x == 0.5", math.pi / 6),
        ("x > 0.99999", math.asin(0.99999)),
        ("abs(x - 0.5) < 1e-9", math.pi / 6),
        ("3 <= t <= 3.000001", 3),
        ("sin(t) < -0.999999999", math.pi + math.asin(0.999999999)),
        ("u > 2.5", 2.5),
    ],
)
def test_brief_guards_are_not_stepped_over(guard, time):
    assert firings(once({"guard": guard}, mission=1000, variables=SPRING, study={"tolerance": 1e-10})) == [
        ("go", pytest.approx(time, abs=1e-6))
    ]


def test_a_crossing_is_located_late_in_a_long_mission():
    transitions = {
        "start": {"from": {"a": 1}, "to": {"b": 1}, "delay": 1e6},
        "hit": {"from": {"b": 1}, "guard": "x >= 2"},
    }
    project = net(
        1e6 + 1,
        places={"a": 1, "b": 0},
        transitions=transitions,
        variables={"x": {"initial": 1, "derivative": "100 * b * x"}},
    )
    assert firings(project)[1][1] - 1e6 == pytest.approx(math.log(2) / 100, abs=1e-8)


def test_a_derivative_may_be_undefined_beyond_its_threshold():
    project = once(
        {"guard": "level <= 0"}, variables={"level": {"initial": 4, "derivative": "-sqrt(level) if level > 0 else 0"}}
    )
    assert firings(project) == [("go", pytest.approx(4, abs=1e-3))]


@pytest.mark.parametrize(
    ("rate", "hazard"),
    [
        ("x", 2),
        ("0.25 * u**-0.75", 2**0.25),
        ("a * 0.25 * u**-0.75", 2**0.25),
        ("a * 0.1 * t**-0.9", 2**0.1),
        ("1000 if 1 < t < 1.001 else 0", 1),
        ("1000 * a if 1 < u < 1.001 else 0", 1),
        ("u * x / 2", 4 / 3),
    ],
)
def test_hazards_that_flow_jump_or_start_infinite(rate, hazard):
    assert_near(
        observed(once({"rate": rate}, mission=2, trials=10_000, variables={"x": {"derivative": 1}}))["a"],
        "mean",
        math.exp(-hazard),
    )


@pytest.mark.parametrize("method", ["time-step", "space-step"])
def test_the_discretisations_converge_at_first_order(method):
    def error(step):
        project = once(
            {"guard": "x >= 3"},
            variables={"x": {"initial": 1, "derivative": "x / 5"}},
            study={"method": method, "step": step},
        )
        return firings(project)[0][1] - 5 * math.log(3)

    assert 0 < error(0.001) < error(0.1) / 50


def test_time_steps_leave_other_delays_on_their_own_dates():
    assert firings(once({"delay": 1.234}, variables=SPRING, study={"method": "time-step", "step": 0.5})) == [
        ("go", 1.234)
    ]


def test_the_pressure_vessel_bursts_as_its_closed_form_says():
    rows = effage.run(effage.example("pressure-vessel"), trials=20_000).tables["observers"]
    for row, expected in zip(rows, (0.00346613, 0.02392804, 0.03499406, 0.04323802), strict=True):
        assert_near(row, "mean", expected)


def test_the_methods_are_compared():
    rows = effage.methods(effage.example("heated-room"), trials=200, step=0.01).tables["methods"]
    assert [(row["method"], row["difference"] > 0) for row in rows] == [
        ("simulate", False),
        ("time-step", True),
        ("space-step", True),
    ]


@given(EXPRESSIONS, st.floats(-3, 3), st.floats(0, 2))
def test_bounds_hold_every_value(text, low, width):
    try:
        tree = Scope({"y": 1.5}, ["x"]).bind(text)
    except effage.InputError:
        assume(False)
    builder = ProgramBuilder({"x": 0})
    builder.add(tree)
    least, most = _enclose(builder.build(), np.array([low]), np.array([width]), np.empty(STACK_SIZE))
    values = as_function(tree, "x")(np.linspace(low, low + width, 50))
    slack = 1e-9 * (1 + abs(values))
    assert not ((values < least - slack) | (values > most + slack)).any()


@pytest.mark.parametrize(
    ("project", "place", "pattern"),
    [
        (
            once({"to": {"a": 1}, "guard": "t >= 2"}),
            "transitions.go",
            r"t = 2(?![.\d]).*history 1\b.*loop",
        ),
        (
            once({}, variables={"x": {"initial": 3, "derivative": "-1 if x > 0 else 1"}}),
            "variables.x.derivative",
            r"t = 3(?![.\d]).*chatters",
        ),
        (once({"rate": "1e-9 * (3 - t)"}), "transitions.go.rate", r"t = 3(?![.\d]).* -\d"),
        (
            once({"rate": "1e-9 * x"}, variables={"x": {"initial": 3, "derivative": -1}}),
            "transitions.go.rate",
            r"t = \d.* -\d",
        ),
        (once({"rate": "log(b - 1)"}), "transitions.go.rate", r"t = 0(?![.\d]).*undefined"),
        (
            once({}, variables={"x": {"initial": 0.5, "derivative": "x**2"}}),
            "variables.x.derivative",
            r"t = (2|1\.9).*blows",
        ),
        (once({"to": {"a": 1, "b": 10**9}, "delay": 1}), "transitions.go", r"t = 3(?![.\d]).*'b'.*2,147,483,647"),
        (
            once({"delay": 1, "set": {"x": "1 / b"}}, variables={"x": {}}),
            "transitions.go.set.x",
            r"t = 1(?![.\d]).*\binf\b",
        ),
        (once({"delay": 1, "age": 2}), "transitions.go.age", r"\b2\b.*delay"),
    ],
)
def test_faults_name_the_place_and_the_time(project, place, pattern):
    with refused(at=f"models.m.{place}") as refusal:
        effage.run(project)
    assert refusal.match(pattern)
