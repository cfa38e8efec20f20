"""`Condition`, against scipy's laws, integrals and matrix exponentials."""

import numpy as np
import pytest
from scipy import integrate, linalg, stats

from effage import Factor, Outcome, Rule, Scatter, State
from effage.component.effects import Renewal, Repair, ToState, Unchanged
from effage.component.engine.condition import Condition
from effage.component.engine.quadrature import nodes_of
from effage.component.engine.wear_model import WearModel
from effage.entry_points.preparation import checked
from tests.records.cases import FAILED, ageing, law, markov_with_repairs, project_with
from tests.support import triangle


def new(project, assets=1, repairs=0):
    (process,) = checked(project, None, None, 1).processes()
    nodes = nodes_of(process, [()] * assets, repairs)
    return Condition.new(WearModel.at(nodes, process), nodes.mixture, refinement=8)


@pytest.fixture(scope="module")
def markov():
    """The condition at the age of 9, its chances, and the moves in a time."""
    project, generator = markov_with_repairs()
    return new(project, repairs=3).advance(9), linalg.expm(9 * generator)[0], lambda t: linalg.expm(t * generator)


def test_advancing_follows_the_generator_and_leaves_the_old_condition_alone(markov):
    condition, chances, moves = markov
    assert condition.advance(4).chances[0] == pytest.approx(chances @ moves(4), abs=1e-4)
    assert condition.course(np.linspace(0, 4, 41)[None])[0, -1] == pytest.approx(chances @ moves(4), abs=1e-4)
    assert condition.chances[0] == pytest.approx(chances, abs=1e-4)
    assert condition.ages.tolist() == [9]


def test_each_asset_may_advance_by_its_own_time():
    times = np.array([0, 3.0, 40])
    assert new(project_with(ageing("A", 20), FAILED), 3).advance(times).working == pytest.approx(law(20).sf(times))


def test_observing_is_bayes_rule(markov):
    condition, chances, _ = markov
    for report, likelihoods in ((1, [0.1, 0.6, 0.25]), (2, [0, 0.1, 0.75])):
        chance, seen = condition.observe(report)
        assert chance[0] == pytest.approx(chances @ likelihoods, abs=1e-4)
        assert seen.chances[0] == pytest.approx(chances * likelihoods / (chances @ likelihoods), abs=3e-4)
    chance, working = condition.observe()
    assert (chance[0], working.working[0]) == pytest.approx((chances.sum(), 1), abs=1e-4)


def test_each_effect(markov):
    condition, chances, moves = markov
    assert condition.apply(Unchanged()).chances[0] == pytest.approx(chances, abs=1e-4)
    assert condition.apply(Renewal()).advance(2).chances[0] == pytest.approx(moves(2)[0], abs=1e-4)
    assert condition.apply(ToState(1)).advance(2).chances[0] == pytest.approx(chances.sum() * moves(2)[1], abs=1e-4)
    for helps in (0.9, 5 / 6, 0.5):  # by the number of repairs so far
        outcomes = np.array([[1, 0, 0], [helps, 1 - helps, 0], [0, 0, 1]])
        condition, chances = condition.apply(Repair()).advance(1), chances @ outcomes @ moves(1)
        assert condition.chances[0] == pytest.approx(chances, abs=2e-4)
    with pytest.raises(ValueError, match="not tabulated"):
        condition.apply(Repair())


def test_a_state_without_scatter_is_crossed_at_one_exact_age():
    first = State(name="A", ageing=[Rule.given("7 years")], failure_rate=0.01)
    second = State(name="B", ageing=[Rule.given("3 years")], failure_rate=0.1)
    condition = new(project_with(first, second, ageing("C", 4), FAILED), 4).advance(np.array([6.999, 7, 9.999, 12]))
    expected = [
        [np.exp(-0.06999), 0, 0, 0],
        [0, np.exp(-0.07), 0, 0],
        [0, np.exp(-0.07 - 0.2999), 0, 0],
        [0, 0, np.exp(-0.37) * law(4).sf(2), 0],
    ]
    assert condition.chances == pytest.approx(np.array(expected), abs=1e-7)


@pytest.mark.parametrize("cv", [0, 0.15, 1.5])
def test_a_sample_has_the_time_in_the_state_that_the_condition_implies(cv):
    """Of those found in the second state at 25, the share that leave it within each time."""
    first = law(20)
    staying = law(5, "lognormal", cv).sf if cv else lambda time: float(time < 5)
    second = State(name="B", ageing=[Rule.given("5 years")], scatter=Scatter(family="lognormal", cv=cv))
    condition = new(project_with(ageing("A", 20), second, FAILED)).advance(25)
    units = condition.sample(np.zeros(40_000, int), 1, 0)

    def still_there(time):
        return integrate.quad(lambda entry: first.pdf(entry) * staying(25 + time - entry), 0, 25, points=[20 + time])[0]

    shares = [np.mean(~units["has_failed"] & (units["state"] == state)) for state in (0, 1)]
    assert shares == pytest.approx([first.sf(25), still_there(0)], abs=0.008)
    in_second = units[~units["has_failed"] & (units["state"] == 1)]
    for time in (0.5, 2, 4):
        assert np.mean(5 * in_second["left"] > time) == pytest.approx(still_there(time) / still_there(0), abs=0.02)
    in_first = units[~units["has_failed"] & (units["state"] == 0)]
    assert stats.kstest(25 + 20 * in_first["left"], lambda age: 1 - first.sf(age) / first.sf(25)).pvalue > 0.001
    assert set(units["age"]) == {25}


def test_what_is_observed_tells_of_a_factor_that_is_not_known():
    rules = [Rule.given("50 years", site="Dry"), Rule.given("20 years", site="Wet")]
    working = State(name="Working", ageing=rules, scatter=Scatter(family="weibull", cv=0.4))
    project = project_with(working, FAILED, factors={"site": Factor.categorical(["Dry", "Wet"], [0.3, 0.7])})
    _, condition = new(project).advance(25).observe()
    odds = np.array([0.3 * law(50).sf(25), 0.7 * law(20).sf(25)])
    later = np.array([0.3 * law(50).sf(30), 0.7 * law(20).sf(30)])
    assert condition.advance(5).working[0] == pytest.approx(later.sum() / odds.sum(), rel=1e-6)
    assert np.mean(condition.sample(np.zeros(20_000, int), 1, 0)["node"]) == pytest.approx(
        odds[1] / odds.sum(), abs=0.012
    )


def test_a_sample_tells_units_that_a_repair_renewed_from_those_that_it_left():
    """Half of those in the first state start it anew at 20. Ten years on, more of them are still there."""
    even = [Rule.given("Likely")]
    outcomes = [Outcome(to="A", rules=even), Outcome(to=None, rules=even)]
    project = project_with(ageing("A", 20, action="repair", outcomes=outcomes), FAILED)
    project = project.set("models.m.scales.likelihood", {"range": [0, 1], "sets": {"Likely": triangle(0, 0.5, 1)}})
    _, working = new(project, repairs=1).advance(20).observe()
    units = working.apply(Repair()).advance(10).sample(np.zeros(40_000, int), 1, 0)

    def still_there(time):
        return law(20).sf(10 + time) + law(20).sf(30 + time) / law(20).sf(20)

    left = 20 * units[~units["has_failed"]]["left"]
    assert stats.kstest(left, lambda time: 1 - still_there(time) / still_there(0)).pvalue > 0.001


def test_the_last_state_fails_only_from_the_exact_age_at_which_it_is_entered():
    project = project_with(State(name="A", ageing=[Rule.given("10 years")]), State(name="B", failure_rate=0.8))
    assert new(project).advance(10.77).working == pytest.approx([np.exp(-0.8 * 0.77)])
