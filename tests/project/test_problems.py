"""Bad input is named by place and cause, and doubtful input gets a warning."""

import json

import pytest

import effage
from effage.base.problems import StartingValue, errors_among
from effage.project.examples import example_bytes
from effage.project.file import from_bytes
from tests.support import assert_problem, component, problems_at, refused, triangle, warnings_of

B = "models.breaker"
TIMES = f"{B}.scales.transition_time.sets"


@pytest.mark.parametrize(
    ("path", "value", "place", "values"),
    [
        (f"{B}.states.1.ageing.0.then", "Hihg", f"{B}.states[1].ageing[0].then", ["'Hihg'", "'High'"]),
        (
            f"{B}.states.1.ageing.0.if",
            {"curent": "Low"},
            f"{B}.states[1].ageing[0].if.curent",
            ["'curent'", "'current'"],
        ),
        (f"{B}.states.0.failure_rate", -1, f"{B}.states[0].failure_rate", [-1, "negative"]),
        (f"{B}.states.0.failure_rate", "2 * rate", f"{B}.states[0].failure_rate", ["column 5", "'rate'"]),
        (f"{TIMES}.Small.params", [3, 2, 1], f"{TIMES}.Small.params", ["3, 2, 1", "order"]),
        (f"{TIMES}.Small.params", [1, 2], f"{TIMES}.Small.params", ["triangle", (3, 2)]),
        (f"{TIMES}.Small.params", [0, 0, 0], f"{TIMES}.Small.params", ["zero"]),
        (f"{TIMES}.Small.params", [9000, 9100, 9200], f"{TIMES}.Small.params", [(0, 8000)]),
        (f"{B}.states.1.ageing.1.weight", 0, f"{B}.states[1].ageing", ["current = 30"]),
        (
            f"{B}.states.1.outcomes.0.rules",
            [{"if": {"repairs": "Low"}, "then": "Low"}],
            f"{B}.states[1].outcomes[0].rules",
            ["repairs = 10"],
        ),
        (f"{B}.states.1.outcomes.1.to", "Wron", f"{B}.states[1].outcomes[1].to", ["'Wron'", "'Worn'"]),
        (f"{B}.states.1.outcomes", [], f"{B}.states[1].outcomes", ["'Worn'", "repair"]),
        (f"{B}.states.1.reported", {"Worn": 0.5}, f"{B}.states[1].reported", [1, 0.5]),
        (f"{B}.states.2.name", "Worn", f"{B}.states[2].name", ["'Worn'"]),
        (f"{B}.study.intervals", [100, 0], f"{B}.study.intervals[1]", [0, "above"]),
        (f"{B}.study.intervals.step", 1e-9, f"{B}.study.intervals", [500]),
        (f"{B}.study.intervals.from", 1e-9, f"{B}.study.intervals.from", ["1e-9", "1,000,000"]),
        (f"{B}.study.trials", 0, f"{B}.study.trials", [2, 0]),
        (
            f"{B}.policy.durations.repair",
            {"law": "normal", "mean": 8, "sd": 4},
            f"{B}.policy.durations.repair",
            ["negative"],
        ),
        ("factors.current.changes", 0, "factors.current.changes", [0, "above"]),
        ("factors.current.changes", 1e-6, "factors.current.changes", ["1,000,000"]),
        ("factors.current.range", [50, 10], "factors.current.range", [(50, 10)]),
        ("factors.current.value", "current + 1", "factors.current.value", ["current → current"]),
    ],
)
def test_errors(breaker, path, value, place, values):
    project = breaker.set(path, value)
    problem = assert_problem(project, place, *values)
    with refused(*values, at=place) as refusal:
        effage.run(project)
    assert f"{place}: {problem.message}" in str(refusal.value)
    effage.save(project, "faulty.effage")
    assert effage.load("faulty.effage") == project


def test_parent_values_that_match_no_case_are_named(pump):
    (error,) = errors_among(effage.check(effage.remove(pump, "factors.load.value.cases.1")))
    assert_problem([error], "factors.load.value.cases", "temperature = 27")
    with refused("temperature = 13", at="factors.load.value"):
        effage.run(pump.set("factors.temperature.value", "13 + 0 * t"))


@pytest.mark.parametrize(
    ("path", "value", "place", "values"),
    [
        (
            f"{B}.states.1.ageing.3",
            {"if": {"current": "Low"}, "then": "Small"},
            f"{B}.states[1].ageing[3]",
            [("current", "Low"), "High", "Small", "contradict"],
        ),
        (
            f"{B}.states.1.ageing.2.then",
            "High",
            f"{B}.states[1].ageing[2]",
            ["current", ("High", "Medium", "High"), "monotone"],
        ),
        (f"{TIMES}.Endless", triangle(1, 2, 3), f"{TIMES}.Endless", ["'Endless'", "rule"]),
        (f"{B}.states.2.failure_rate", 1e-7, f"{B}.states[2].failure_rate", [("2.1e-5", "1e-7")]),
        (f"{B}.states.2.reported", {"Worn": 1}, f"{B}.states[2].action", ["Worn out", "inspection"]),
        (f"{B}.study.mission_time", 3000, f"{B}.states[2].action", ["Worn out", "mission"]),
        (f"{B}.states.1.action", "none", f"{B}.states[1].outcomes", ["Worn", "never"]),
    ],
)
def test_warnings_do_not_block_a_run(breaker, path, value, place, values):
    project = breaker.set(path, value)
    assert_problem(project, place, *values, severity="warning")
    assert not problems_at(breaker, place, "warning")
    assert effage.run(project, trials=2).trials == 2


def test_a_state_that_is_always_replaced_hides_the_next():
    states = [{"name": "A", "lasts": 500, "action": "replace"}, {"name": "B", "action": "replace"}]
    assert_problem(component(states), "models.m.states[1].action", "A", "B", "interval", severity="warning")


def test_an_unordered_factor_may_rise_and_fall(breaker):
    humped = breaker.set(f"{B}.states.1.ageing.2.then", "High").set("factors.current.ordered", False)
    assert "monotone" not in "\n".join(warnings_of(humped))


def test_all_problems_come_at_once():
    data = json.loads(example_bytes("breaker"))
    model = data["models"]["breaker"]
    model["study"]["mision_time"] = model["study"].pop("mission_time")
    model["states"][0]["failure_rate"] = float("nan")
    model["states"][1]["failure_rate"] = -2
    data["factors"]["current"]["changes"]["maen"] = data["factors"]["current"]["changes"].pop("mean")
    with pytest.raises(effage.InputError) as refusal:
        from_bytes(json.dumps(data).encode())
    expected = {
        "factors.current.changes.maen": ["'maen'", "'mean'"],
        f"{B}.states[0].failure_rate": ["NaN"],
        f"{B}.study.mision_time": ["'mision_time'", "'mission_time'"],
        f"{B}.states[1].failure_rate": [-2, "negative"],
    }
    for error, (place, values) in zip(errors_among(refusal.value.problems), expected.items(), strict=True):
        assert_problem([error], place, *values)


@pytest.mark.parametrize(
    ("path", "value", "place", "values"),
    [
        ("factors.current.value", {"law": "unifrom"}, "factors.current.value", ["'unifrom'", "'uniform'"]),
        (f"{B}.study.trials", True, f"{B}.study.trials", ["true", "whole"]),
        (f"{B}.policy.clock", "lunar", f"{B}.policy.clock", ["lunar", "'calendar'", "'operating'"]),
        (f"{B}.policy.costs.failure", 1e200, f"{B}.policy.costs.failure", ["1e+200", "1e+50"]),
        (f"{B}.polcy.clock", "calendar", B, ["'polcy'", "'policy'"]),
    ],
)
def test_setting_a_value_checks_its_type(breaker, path, value, place, values):
    with refused(*values, at=place):
        breaker.set(path, value)


def test_a_new_interview_is_warned_only_of_the_answers_that_it_lacks():
    assert {type(problem) for problem in effage.check(effage.new_project())} == {StartingValue}
