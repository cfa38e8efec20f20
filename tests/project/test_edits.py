import numpy as np
import pytest

import effage
from effage.project.editing.scales import divide, move_range_end
from tests.support import errors_of, warnings_of

P = "models.pump"


def numbers(project):
    return effage.run(project, trials=200).tables["sweep"]


def test_an_edit_leaves_the_original_alone(breaker):
    edited = breaker.set("models.breaker.study.intervals", np.arange(1, 4) * 1000)
    assert edited.get("models.breaker.study.intervals") == (1000, 2000, 3000)
    assert breaker == effage.example("breaker")


@pytest.mark.parametrize(
    "path",
    [
        "factors.load.sets.Heavy",
        f"{P}.scales.repairs.sets.Low",
        f"{P}.scales.likelihood.sets.Low",
        f"{P}.states.Fair",
        P,
        "parameters.k",
    ],
)
def test_renaming_carries_through_and_changes_no_number(pump, path):
    project = (
        pump.set("parameters.k", 2)
        .set(f"{P}.policy.costs.repair", "450 * k")
        .set(f"{P}.states.Good.reported", {"Good": 0.9, "Fair": 0.1})
    )
    renamed = effage.rename(project, path, "other")
    assert renamed != project
    assert numbers(renamed) == numbers(project)


def test_renaming_a_factor_reaches_rules_conditions_and_expressions(pump):
    renamed = effage.rename(pump.set("factors.skill.value", "temperature / 6"), "factors.temperature", "heat")
    assert not errors_of(renamed)
    assert (renamed.factors["load"].value.given, renamed.factors["skill"].value) == (("heat",), "heat / 6")
    assert list(renamed.factors) == ["heat", "load", "skill"]


@pytest.mark.parametrize(
    ("path", "name"),
    [("factors.load", "skill"), ("factors.load", "repairs"), (f"{P}.states.Fair", "Poor"), (f"{P}.states.Fair", " ")],
)
def test_a_name_that_is_taken_or_empty_is_refused(pump, path, name):
    with pytest.raises(effage.InputError, match=r"taken|empty"):
        effage.rename(pump, path, name)


def test_deleting_says_what_depends_on_it_and_takes_that_along(pump):
    assert effage.dependants(pump, f"{P}.states.Critical") == [("models", "pump", "states", 2, "outcomes", 2)]
    assert len(effage.remove(pump, f"{P}.states.Critical").get(f"{P}.states.Poor.outcomes")) == 2
    assert len(effage.dependants(pump, "factors.temperature.sets.Hot")) == 3
    assert len(effage.remove(pump, "factors.temperature.sets.Hot").get(f"{P}.states.Fair.ageing")) == 4


def test_a_table_that_loses_a_factor_keeps_its_nominal_answers(pump):
    project = effage.remove(pump, "factors.load")
    assert not errors_of(project)
    assert {rule.conditions["temperature"]: rule.then for rule in project.get(f"{P}.states.Fair.ageing")} == {
        "Cool": "Medium",
        "Warm": "Short",
        "Hot": "Short",
    }


def test_converting_the_time_unit_reaches_expressions_of_time(pump):
    project = pump.set("factors.skill", {**dict(pump.factors["skill"]), "value": "10 * t / 7300", "changes": 365})
    converted = effage.convert_time_unit(project, "h")
    assert [row["cost"] for row in numbers(converted)] == pytest.approx(
        [row["cost"] for row in numbers(project)], rel=1e-9
    )


def test_a_new_interview_runs_and_says_what_is_assumed():
    project = effage.new_project()
    assert effage.run(project, trials=10).trials == 10
    assert len(warnings_of(project)) == 1 + 3 + 4 + 2 + 4  # the factor, rates, tables, scatters and durations


def test_an_even_partition_and_its_law_follow_the_range():
    place = ("factors", "load")
    project = move_range_end(move_range_end(divide(effage.new_project(), place, 5), place, 0, 200), place, 1, 400)
    factor = project.factors["load"]
    assert [one.peak for one in factor.sets.values()] == [200, 250, 300, 350, 400]
    assert (factor.value.low, factor.value.high) == (200, 400)
