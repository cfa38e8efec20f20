"""Every term of a visit's worth, from matrix exponentials, and which visits are then chosen."""

import numpy as np
import pytest
from scipy import linalg

from effage import Rule, State
from effage.studies.planning.outlook import Outlook
from effage.studies.planning.visits import Limits, choose_visits
from tests.records.cases import FAILED, ageing, law, life_law, markov_with_repairs, project_with
from tests.records.test_plan import by_asset, planned
from tests.support import line_with

REPORTS = np.array([[0.9, 0.1, 0], [0.3, 0.6, 0.1], [0, 0.25, 0.75]])
NEW = np.array([1.0, 0, 0])
HORIZON = 2
DURATIONS = {"inspection": 0.001, "repair": 0.002, "replacement": 0.005, "failure": 0.02}


class Reference:
    """The formula of the manual's page on plans. Chances that sum to less than 1 have failed in the rest."""

    def __init__(self, generator, prices, hidden):
        self.moves, self.prices, self.hidden = lambda t: linalg.expm(generator * t), prices, hidden
        stays = -1 / np.diag(generator)
        self.used = np.array([0, stays[0] + stays[1] / 2, stays[0] + stays[1] + stays[2] / 2]) / stays.sum()

    def loss(self, chances):
        later = chances @ self.moves(HORIZON)
        fails = chances.sum() - later.sum()
        down = HORIZON * (1 - chances.sum() + fails / 2) if self.hidden else 0
        return (
            self.prices["failure"] * fails + self.prices["replacement"] * later @ self.used + self.prices["down"] * down
        )

    def doing(self, job, chances, helps):
        """The price, and the loss after it."""
        after = {"repair": chances @ [[1, 0, 0], [helps, 1 - helps, 0], [0, 0, 1]], "replacement": NEW}.get(
            job, chances
        )
        return np.array([self.prices.get(job, 0), self.loss(after)])

    def inspecting(self, chances, jobs, helps):
        """What is spent, and what it is worth."""
        total = np.array([self.prices["inspection"], (1 - chances.sum()) * self.loss(NEW)])
        for likelihoods, job in zip(REPORTS.T, jobs, strict=True):
            chance = chances @ likelihoods
            total += chance * self.doing(job, chances * likelihoods / chance, helps)
        return total[0], self.loss(chances) - total.sum()


def priced(failures="revealed", objective="cost", **policy):
    project, generator = markov_with_repairs(failures=failures)
    for key, value in {"durations": DURATIONS, "costs.downtime": 4000, **policy}.items():
        project = project.set(f"models.m.policy.{key}", value)
    costs = {"inspection": 10, "repair": 70, "replacement": 300, "failure": 3000}
    prices = {job: costs[job] + 4000 * time for job, time in DURATIONS.items()} | {"down": 4000}
    reference = Reference(generator, prices if objective == "cost" else DURATIONS | {"down": 1}, failures == "hidden")
    return project.set("models.m.study.objective", objective), reference


def figures(row):
    return pytest.approx((row["spending"], row["visit_worth"]), rel=4e-3)


@pytest.mark.parametrize("objective", ["cost", "unavailability"])
@pytest.mark.parametrize("failures", ["revealed", "hidden"])
def test_an_inspection_pays_for_each_finding_and_gains_what_its_work_avoids(failures, objective):
    project, reference = priced(failures, objective)
    result = planned(project, "id,installed\nA,2001-01-01", on="2012-12-29", horizon=HORIZON)
    chances = NEW @ reference.moves(12)
    chances /= 1 if failures == "hidden" else chances.sum()
    (row,) = result.tables["assets"]
    assert reference.inspecting(chances, [None, "repair", "replacement"], 0.9) == figures(row)
    assert row["failure_probability"] == pytest.approx(1 - (chances @ reference.moves(HORIZON)).sum(), rel=2e-3)


@pytest.mark.parametrize(("limit", "job"), [(None, "repair"), (2, "repair"), (1, "replacement")])
def test_an_earlier_repair_changes_what_the_next_does_or_rules_it_out(limit, job):
    project, reference = priced(replace_after=limit)
    text = "id,age,event,state,cost of failure\nA,8,repaired,Worn,9000\nA,12,working,,9000"
    reference.prices["failure"] += 6000
    chances = (NEW @ reference.moves(8) * REPORTS[:, 1]) @ [[1, 0, 0], [0.9, 0.1, 0], [0, 0, 1]] @ reference.moves(4)
    (row,) = planned(project, text, horizon=HORIZON).tables["assets"]
    assert reference.inspecting(chances / chances.sum(), [None, job, "replacement"], 5 / 6) == figures(row)


def test_an_assets_figures_do_not_depend_on_what_another_would_get():
    project, _ = priced(replace_after=1)
    own = "id,age,event,state\nA,8,repaired,Worn\nA,12,working,"
    alone, beside = (by_asset(planned(project, text))["A"] for text in (own, own + "\nB,12,working,"))
    assert (alone["spending"], alone["visit_worth"]) == figures(beside)


def test_work_that_takes_no_time_costs_no_downtime():
    (row,) = planned(life_law().set("models.m.policy.costs.downtime", 500), "id,age\nA,3").tables["assets"]
    assert figures(row) == (10, -10)


@pytest.mark.parametrize("failures", ["revealed", "hidden"])
@pytest.mark.parametrize(("found", "job", "word"), [(1, "repair", "repair"), (2, "replacement", "replace")])
def test_work_that_is_owed_is_priced_and_valued_as_that_work(found, job, word, failures):
    project, reference = priced(failures)
    text = f"id,installed,last inspection,state\nA,2001-01-01,2008-12-30,{['New', 'Worn', 'Bad'][found]}"
    result = planned(project, text, on="2009-12-30", horizon=HORIZON)
    seen = NEW @ reference.moves(8) * REPORTS[:, found]
    chances = seen / seen.sum() @ reference.moves(1)
    chances /= 1 if failures == "hidden" else chances.sum()
    price, after = reference.doing(job, chances / chances.sum(), 0.9)
    worth = reference.loss(chances) - price - chances.sum() * after - (1 - chances.sum()) * reference.loss(NEW)
    (row,) = result.tables["visits"]
    assert (price, worth) == figures(row)
    assert (row["to_do"], row["due_in"], result.tables["work_list"][0]["to_do"]) == (word, pytest.approx(-1), word)
    assert line_with(result.summary, job, "still to do", round(price))


def test_a_replacement_that_is_owed_does_not_fit_a_smaller_budget():
    project, _ = markov_with_repairs()
    text = "id,age,event,state\nA,8,inspected,Bad\nB,20,working,"
    assert [row["asset"] for row in planned(project, text, budget=400).tables["visits"]] == ["A", "B"]
    result = planned(project, text, budget=299)
    assert [row["asset"] for row in result.tables["work_list"]] == ["B"]
    assert line_with(result.summary, "overdue", "beyond the limit", "replace A", 300)


def test_an_overdue_replacement_by_age_is_listed_if_it_pays_and_named_if_not():
    project = life_law(40, cv=0.3).set("models.m.policy.replace_at_age", 20)
    result = planned(project, "id,age\nA,10\nB,45\nC,60")
    life, rows = law(40, cv=0.3), by_asset(result)
    for asset, age in (("B", 45), ("C", 60)):
        avoided = 1 - life.sf(age + 1) / life.sf(age) - life.cdf(1)
        assert (300, 3000 * avoided - 300) == figures(rows[asset])
        assert (rows[asset]["to_do"], rows[asset]["due_in"]) == ("replace", 20 - age)
    assert (rows["A"]["to_do"], rows["A"]["due_in"], rows["A"]["spending"]) == ("replace", 10, 10)
    assert [(row["asset"], row["to_do"]) for row in result.tables["work_list"]] == [("C", "replace")]
    assert line_with(result.summary, "overdue", "not worth", "replace B", 300)
    assert result.tables["forecast"][0]["replacements"] == pytest.approx(2)


@pytest.mark.parametrize(("cv", "within"), [(0, 1e-6), (0.002, 0.007), (0.01, 0.03)])
def test_the_remaining_life_is_sharp_where_the_scatter_is(cv, within):
    states = [ageing("Good", 30, "gamma", cv), ageing("Defect", 6, "gamma", cv * 5**0.5)]
    rows = by_asset(planned(project_with(*states, FAILED), "id,age\nA,2\nB,31\nC,35.5"))
    for asset, age in (("A", 2), ("B", 31), ("C", 35.5)):
        expected = np.full(3, 36.0)
        if cv:  # two gamma laws of one scale add up to a third
            life = law(36, "gamma", cv * (30 / 36) ** 0.5)
            expected = life.isf(life.sf(age) * np.array([0.9, 0.5, 0.1]))
        found = [rows[asset][key] for key in ("shortest_life", "remaining_life", "longest_life")]
        assert found == pytest.approx(expected - age, abs=within)


def test_the_remaining_life_may_be_short_long_or_endless():
    rare = project_with(ageing("Good", 50_000, "gamma", 1), ageing("Defect", 3, "gamma", 1), FAILED)
    rows = by_asset(planned(rare, "id,age,event,state\nA,30,inspected,Defect\nB,30,inspected,Good"))
    for asset, mean in (("A", 3), ("B", 50_003)):
        found = [rows[asset][key] for key in ("shortest_life", "remaining_life", "longest_life")]
        assert found == pytest.approx(-mean * np.log([0.9, 0.5, 0.1]), rel=5e-3)
    first = State(name="Young", ageing=[Rule.given("10 years")], failure_rate=0.1)
    (row,) = planned(project_with(first, State(name="Settled")), "id,age\nA,1").tables["assets"]
    assert (row["remaining_life"], row["longest_life"]) == (pytest.approx(10 * np.log(2)), None)


def test_an_asset_far_beyond_the_models_lives_is_named_and_not_given_empty_figures():
    result = planned(life_law(cv=0.1), "id,age\nA,40\nB,100")
    assert line_with([by_asset(result)["B"]["cause"]], "row 3", "next to no chance")
    assert result.tables["plan"][0]["not_assessed"] == 1


def visits(*figures):
    blank = Outlook(*[0] * len(Outlook._fields))
    return [
        blank._replace(asset=at, visit_worth=worth, spending=spending, age=at, unvisited=-at)
        for at, (worth, spending) in enumerate(figures)
    ]


@pytest.mark.parametrize(
    ("limits", "chosen", "one_more", "oldest", "unvisited"),
    [
        (Limits(), [0, 1, 2, 3, 5], None, [5, 4, 3, 2, 1], [0, 1, 2, 3, 4]),
        (Limits(visits=2), [0, 1], 500, [5, 4], [0, 1]),
        (Limits(budget=1000), [2, 3, 5], 4000, [5, 4, 3], [1, 4, 5]),  # the most for the money, not the most
        (Limits(budget=2500), [0, 5], 600, [5, 4], [0, 5]),  # the most, where that leaves no room
        (Limits(budget=450), [2, 5], 4000, [5, 4], [2, 4]),  # what does not fit is passed over
        (Limits(visits=1, budget=9999), [0], 600, [5], [0]),
        (Limits(visits=0), [], 4000, [], []),
    ],
)
def test_the_visits_that_are_chosen_within_the_limits(limits, chosen, one_more, oldest, unvisited):
    assets = visits((4000, 2500), (600, 900), (500, 300), (400, 400), (0, 10), (1, 0))
    choice = choose_visits(assets, limits)
    lists = choice.chosen, choice.oldest_first, choice.longest_unvisited_first
    assert [[one.asset for one in listed.visits] for listed in lists] == [chosen, oldest, unvisited]
    assert choice.one_more == one_more
    assert choice.chosen.worth == sum(assets[at].visit_worth for at in chosen)
    assert choice.chosen.spending == sum(assets[at].spending for at in chosen)
