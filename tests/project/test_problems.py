"""Bad input is named by place and cause, and doubtful input gets a warning."""

import json

import pytest

import effage
from effage.base.problems import StartingValue
from effage.project.examples import example_bytes
from effage.project.file import from_bytes
from tests.support import component, errors_of, triangle, warnings_of

B = "models.breaker"
TIMES = f"{B}.scales.transition_time.sets"


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (f"{B}.states.1.ageing.0.then", "Hihg", "states[1].ageing[0].then: unknown set 'Hihg'; did you mean 'High'?"),
        (f"{B}.states.1.ageing.0.if", {"curent": "Low"}, "if.curent: unknown factor 'curent'; did you mean 'current'?"),
        (f"{B}.states.0.failure_rate", -1, "states[0].failure_rate: a failure rate cannot be negative, got -1"),
        (f"{B}.states.0.failure_rate", "2 * rate", "column 5: unknown name 'rate'"),
        (f"{TIMES}.Small.params", [3, 2, 1], "sets.Small.params: the corners are out of order"),
        (f"{TIMES}.Small.params", [1, 2], "a triangle takes 3 numbers, got 2"),
        (f"{TIMES}.Small.params", [0, 0, 0], "sets.Small.params: this gives a transition time of zero"),
        (f"{TIMES}.Small.params", [9000, 9100, 9200], "lies outside the range 0 to 8000"),
        (f"{B}.states.1.ageing.1.weight", 0, "states[1].ageing: the rules have a gap: no rule fires at current = 30"),
        (
            f"{B}.states.1.outcomes.0.rules",
            [{"if": {"repairs": "Low"}, "then": "Low"}],
            "no rule fires at repairs = 10",
        ),
        (f"{B}.states.1.outcomes.1.to", "Wron", "outcomes[1].to: unknown state 'Wron'"),
        (f"{B}.states.1.outcomes", [], "'Worn' is repaired, so say what a repair can do"),
        (f"{B}.states.1.reported", {"Worn": 0.5}, "reported: the probabilities must sum to 1, but they sum to 0.5"),
        (f"{B}.states.2.name", "Worn", "two states are named 'Worn'"),
        (f"{B}.study.intervals", [100, 0], "intervals[1]: an interval must be above 0, got 0"),
        (f"{B}.study.intervals.step", 1e-9, "intervals are past the limit of 500"),
        (f"{B}.study.intervals.from", 1e-9, "limit of 1,000,000 inspections"),
        (f"{B}.study.trials", 0, "study.trials: the number of trials must be from 2"),
        (f"{B}.policy.durations.repair", {"law": "normal", "mean": 8, "sd": 4}, "a duration cannot be negative"),
        ("factors.current.changes", 0, "changes: the wait between changes must be above 0"),
        ("factors.current.changes", 1e-6, "the factors change too often"),
        ("factors.current.range", [50, 10], "range: the range must go from low to high"),
        ("factors.current.value", "current + 1", "cycle: current → current"),
    ],
)
def test_errors(breaker, path, value, message):
    project = breaker.set(path, value)
    assert message in "\n".join(errors_of(project))
    with pytest.raises(effage.InputError) as refusal:
        effage.run(project)
    assert message in str(refusal.value)
    effage.save(project, "faulty.effage")
    assert effage.load("faulty.effage") == project


def test_parent_values_that_match_no_case_are_named(pump):
    assert errors_of(effage.remove(pump, "factors.load.value.cases.1")) == [
        "factors.load.value.cases: no case matches temperature = 27"
    ]
    with pytest.raises(effage.InputError, match="no case matches temperature = 13"):
        effage.run(pump.set("factors.temperature.value", "13 + 0 * t"))


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (
            f"{B}.states.1.ageing.3",
            {"if": {"current": "Low"}, "then": "Small"},
            "contradict each other: when current is Low",
        ),
        (f"{B}.states.1.ageing.2.then", "High", "not monotone: as current rises it says High, Medium then High"),
        (f"{TIMES}.Endless", triangle(1, 2, 3), "no rule uses 'Endless'"),
        (f"{B}.states.2.failure_rate", 1e-7, "the failure rate falls with wear"),
        (f"{B}.states.2.reported", {"Worn": 1}, "the replacement in Worn out can never happen: no inspection reports"),
        (f"{B}.study.mission_time", 3000, "the replacement in Worn out can never happen: the mission ends"),
        (f"{B}.states.1.action", "none", "Worn is never repaired"),
    ],
)
def test_warnings_do_not_block_a_run(breaker, path, value, message):
    project = breaker.set(path, value)
    assert message in "\n".join(warnings_of(project))
    assert message not in "\n".join(warnings_of(breaker))
    assert effage.run(project, trials=2).trials == 2


def test_a_state_that_is_always_replaced_hides_the_next():
    states = [{"name": "A", "lasts": 500, "action": "replace"}, {"name": "B", "action": "replace"}]
    assert "every interval finds and replaces it in A first" in warnings_of(component(states))[0]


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
    assert [str(one) for one in refusal.value.problems if one.severity == "error"] == [
        "factors.current.changes.maen: unknown key 'maen'; did you mean 'mean'?",
        "models.breaker.states[0].failure_rate: expected a finite number, got NaN",
        "models.breaker.study.mision_time: unknown key 'mision_time'; did you mean 'mission_time'?",
        "models.breaker.states[1].failure_rate: a failure rate cannot be negative, got -2",
    ]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("factors.current.value", {"law": "unifrom"}, "unknown law 'unifrom'; did you mean 'uniform'"),
        (f"{B}.study.trials", True, "expected a whole number, got true"),
        (f"{B}.policy.clock", "lunar", "expected 'calendar' or 'operating'"),
        (f"{B}.policy.costs.failure", 1e200, "past the limit"),
        (f"{B}.polcy.clock", "calendar", "did you mean 'policy'"),
    ],
)
def test_setting_a_value_checks_its_type(breaker, path, value, message):
    with pytest.raises(effage.InputError, match=message):
        breaker.set(path, value)


def test_a_new_interview_is_warned_only_of_the_answers_that_it_lacks():
    assert {type(problem) for problem in effage.check(effage.new_project())} == {StartingValue}
