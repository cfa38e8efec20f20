"""An expert's answers, as they are said."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import effage
from effage.component.scatter_answers import deciles, scatter_from
from effage.laws.scatter import Scatter
from tests.support import errors_of, holds, refused

MODEL = "models.component"
WORDS = f"{MODEL}.scales.transition_time.sets"


@pytest.fixture
def start():
    return effage.with_rough_life(effage.new_project(), "40 years")


def times(project, **values):
    return [row["transition_time"] for row in effage.explain(project, values=values).tables["ageing"]]


@pytest.mark.parametrize(
    ("life", "unit", "mission"),
    [("40 years", "year", 120), ("2 years", "month", 72), ("20 000 h", "h", 60_000), ("3 weeks", "d", 63)],
)
def test_a_rough_life_sets_the_unit_words_mission_and_sweep(life, unit, mission):
    project = effage.with_rough_life(effage.with_rough_life(effage.new_project(), "7 months"), life)
    assert (project.time_unit, errors_of(project)) == (unit, [])
    assert (project.get(f"{MODEL}.study.mission_time"), sum(times(project))) == pytest.approx((mission, mission / 3))
    result = effage.run(project, trials=1000)
    intervals = [row["interval"] for row in result.tables["sweep"]]
    assert intervals[0] < result.tables["best"][0]["interval"] <= intervals[-1] < mission / 4


def test_a_rough_life_leaves_answers_alone(start):
    said = start.set(f"{MODEL}.study.mission_time", 50).set(f"{MODEL}.states.2.failure_rate", 0.3)
    again = effage.with_rough_life(effage.with_transition_time(said, "Worn", "Long"), "10 years")
    assert (again.get(f"{MODEL}.study.mission_time"), again.get(f"{MODEL}.states.2.failure_rate")) == (50, 0.3)
    assert times(again) == pytest.approx([20, 30])


def test_a_new_interview_has_scatter_and_no_sawtooth():
    project = effage.new_project()
    assert project.get(f"{MODEL}.states.0.scatter").assumed
    assert project.factors["load"].changes is None
    values = [row["failures"] for row in effage.run(project, trials=20_000).tables["sweep"]]
    assert values == sorted(values)


def test_the_sweep_follows_the_model_until_it_is_fixed(start):
    def last(project):
        return project.models["component"].study.interval_values()[-1]

    quick = effage.with_transition_time(start.set(f"{MODEL}.states.2.failure_rate", 10), "Worn", "6 months")
    assert last(quick) < 1 < 10 < last(start)
    fixed = quick.set(f"{MODEL}.study.intervals.to", 2)
    assert last(effage.with_transition_time(fixed, "Worn", "30 years")) == pytest.approx(2, abs=0.02)
    assert last(fixed.set(f"{MODEL}.study.intervals.automatic", True)) == last(quick)


@pytest.mark.parametrize(
    ("said", "word", "corners"),
    [
        ("35 years", "35 years", (28, 35, 42)),
        ("about 35", "35 years", (28, 35, 42)),
        ("5 to 15 years", "5 to 15 years", (5, 10, 15)),
        ("between 5 and 15 y", "5 to 15 years", (5, 10, 15)),
        ("5-15", "5 to 15 years", (5, 10, 15)),
        ("6 months to 2 years", "6 months to 2 years", (0.5, 1.25, 2)),
        ("half a year", "6 months", (0.4, 0.5, 0.6)),
        ("100 years", "100 years", (80, 100, 120)),
        ("lo", "Long", (20, 30, 40)),
    ],
)
def test_a_time_becomes_a_word_whose_centroid_it_is(start, said, word, corners):
    project = effage.with_transition_time(start, "Worn", said)
    assert [rule.then for rule in project.get(f"{MODEL}.states.Worn.ageing")] == [word]
    assert project.get(WORDS)[word].params == pytest.approx(corners)
    assert times(project) == pytest.approx([20, corners[1]])


def test_words_are_reused_and_go_when_replaced(start, poles):
    project = effage.with_transition_time(effage.with_transition_time(start, "Worn", "35"), "As new", "420 months")
    assert list(project.get(WORDS)) == ["35 years"]
    project = effage.with_transition_time(effage.with_transition_time(project, "Worn", "9"), "Worn", "8")
    assert list(project.get(WORDS)) == ["35 years", "8 years"]
    for said, word in {"36 years": "Long", "2 to 6 years": "A few years"}.items():
        assert (
            effage.with_transition_time(poles, "Surface decay", said).get("models.pole.states.1.ageing.0.then") == word
        )


@pytest.mark.parametrize(
    ("said", "factor"),
    [
        ("a third longer than Salt", 4 / 3),
        ("25% shorter than treatment: salt", 0.75),
        ("twice as long as salt-treated ones", 2),
        ("half as long as Salt", 0.5),
        ("1.5 times Salt", 1.5),
        ("the same as Salt", 1),
    ],
)
def test_a_row_is_filled_from_another(poles, said, factor):
    project = effage.with_transition_time(poles, "Sound", said, when={"treatment": "Creosote"})
    for site, salt in {"Inland": 36, "Coastal": 26, "Wet clay": 16}.items():
        both = [times(project, site=site, treatment=treatment)[0] for treatment in ("Salt", "Creosote")]
        assert both == pytest.approx([salt, salt * factor])


@pytest.mark.parametrize(
    ("said", "values"),
    [
        ("15 to 5 years", ["'15 to 5 years'", "shorter"]),
        ("0", ["'0'", "above"]),
        ("Lung", ["'Lung'", "'Long'"]),
        ("35 yrz", ["'35 yrz'", "time"]),
        ("100% shorter than Salt", ["'100% shorter than Salt'", "no"]),
        ("a third longer than Pine", ["'Pine'", "Creosote", "Salt"]),
        ("a third longer than Creosote", ["'Creosote'", "itself"]),
    ],
)
def test_what_is_no_time_is_refused(poles, said, values):
    with refused(*values):
        effage.with_transition_time(poles, "Sound", said, when={"treatment": "Creosote"})


def test_a_wider_range_never_changes_a_word(start):
    cut = start.set(f"{WORDS}.Long.params", [20, 40, 60])
    with refused("'Long'", "range"):
        effage.with_transition_time(cut, "Worn", "50 years")


def test_a_time_is_one_experts_own(poles):
    project = effage.with_transition_time(
        effage.add_expert(poles, "B", copy_of="Expert 1"), "Surface decay", "7", expert="B"
    )
    said = [effage.explain(project, expert=name).tables["ageing"][1]["transition_time"] for name in ("Expert 1", "B")]
    assert said == pytest.approx([10, 7])


@given(st.sampled_from(["weibull", "gamma", "lognormal"]), st.floats(0.1, 0.8), st.floats(0.1, 1e4))
def test_the_first_and_the_ninth_give_back_their_scatter(family, cv, mean):
    scatter = Scatter(family=family, cv=cv)
    first, ninth = deciles(scatter, mean)
    for found in (
        scatter_from(None, first, ninth, mean),
        scatter_from(Scatter(family=family, cv=0.3), first, None, mean),
        scatter_from(Scatter(family=family, cv=0.3), None, ninth, mean),
    ):
        assert (found.family, found.cv) == (family, pytest.approx(cv, rel=1e-3))


def test_scatter_that_disagrees_with_the_rules_is_warned_of(start):
    def warnings(first, ninth):
        return effage.run(effage.with_scatter(start, "As new", first, ninth), trials=2).warnings

    assert warnings("12 years", "28 years") == ()
    assert holds(warnings("3 years", "7 years")[0], "states[0].scatter:", "20 years", ("3 years", "7 years"))
    with refused("first", "ninth"):
        effage.with_scatter(start, "As new", 9, 8)


def test_a_cell_given_by_comparison_follows_the_other_until_it_is_answered(poles):
    def sound(project, treatment):
        return effage.explain(project, values={"treatment": treatment}).tables["ageing"][0]["transition_time"]

    def said(project, treatment, time):
        return effage.with_transition_time(project, "Sound", time, when={"treatment": treatment})

    salt, creosote = poles.factors["treatment"].levels
    project = said(said(poles, salt, "30 years"), creosote, f"half as long as {salt}")
    assert sound(said(project, salt, "50 years"), creosote) == pytest.approx(25)
    assert sound(said(said(project, creosote, "15 years"), salt, "50 years"), creosote) == pytest.approx(15)
    with pytest.raises(effage.InputError, match="itself"):
        said(project, salt, f"twice as long as {creosote}")
