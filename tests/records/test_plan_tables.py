"""What a plan averages over, its bands, its lesser tables and its warnings."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import linalg, stats

import effage
from effage import Factor, Rule, State, Study
from effage.component.multipliers import Multiplier
from effage.records.model import Fit
from effage.studies.planning.forecast import Forecast, Totals
from effage.studies.planning.scenarios import few_draws
from tests.records.cases import FAILED, ageing, law, life_law, markov_with_repairs, project_with, recorded
from tests.records.test_forecast import NOTHING, alike, at_interval, years
from tests.records.test_plan import by_asset, planned
from tests.support import line_with

Z90 = stats.norm.ppf(0.95)


def test_ten_draws_keep_the_posteriors_means_spreads_and_correlation():
    draws = np.random.default_rng(1).multivariate_normal([1, -2], [[0.04, -0.08], [-0.08, 0.25]], 60)
    multipliers = [Multiplier(quantity="cv", state=at) for at in range(2)]
    fit = Fit(multipliers=multipliers, estimate=(0.9, -2.1), draws=draws.tolist())
    few = few_draws(fit)
    assert (few.shape, few.mean(axis=0)) == ((10, 2), pytest.approx(draws.mean(axis=0)))
    assert few.std(axis=0) == pytest.approx(draws.std(axis=0))
    assert np.corrcoef(few.T)[0, 1] == pytest.approx(np.corrcoef(draws.T)[0, 1], abs=0.01)
    assert few_draws(fit.model_copy(update={"draws": fit.draws[:19]})).tolist() == [[0.9, -2.1]]
    assert few_draws(fit.model_copy(update={"draws": fit.draws[:20]})).shape == (10, 2)


def two_experts():
    """Exponential lives of 10 and 5 years, with weights of 3 and 1; and a third who has no say."""
    project = life_law(10, "gamma", 1).set("models.m.error_factors.cv", 1)
    for name, life, weight in (("Second", "5 years", 1 / 3), ("Unheard", "1 year", 0)):
        project = effage.add_expert(project, name, copy_of="Expert 1", weight=weight)
        project = effage.with_transition_time(project, "Working", life, expert=name)
    return project


def test_experts_are_averaged_by_their_weights_and_their_disagreement_widens_the_band():
    result = planned(two_experts(), alike(500, 4))
    rates, weights, row = np.array([0.1, 0.2]), np.array([0.75, 0.25]), result.tables["assets"][0]
    assert row["failure_probability"] == pytest.approx(weights @ -np.expm1(-rates))
    assert weights @ np.exp(-rates * row["remaining_life"]) == pytest.approx(0.5, abs=1e-3)
    assert (row["spending"], row["visit_worth"]) == pytest.approx((10, -10))
    mean = 500 * weights @ rates
    half_width = Z90 * np.sqrt(mean + weights @ (500 * rates - mean) ** 2)
    found = [np.mean(years(result, NOTHING, f"failures{end}")) for end in ("_low", "", "_high")]
    assert found == pytest.approx([mean - half_width, mean, mean + half_width], abs=0.8)


def test_the_noise_of_a_few_copies_is_not_taken_for_doubt(monkeypatch):
    monkeypatch.setattr("effage.studies.planning.forecast._UNITS", 1)
    project = life_law(10, "gamma", 1)
    for name in "ABCDEFG":
        project = effage.add_expert(project, name, copy_of="Expert 1")
    result = planned(project.set("models.m.study.trials", 20), alike(1000, 4))
    half_widths = np.subtract(years(result, NOTHING, "failures_high"), years(result, NOTHING, "failures"))
    assert half_widths.mean() == pytest.approx(Z90 * 10, rel=0.07)
    assert min(years(planned(life_law(), alike(2, 4)), NOTHING, "failures_low")) == 0


def test_a_band_holds_chance_and_the_doubt_that_is_left_once_the_noise_is_taken_out():
    settings = SimpleNamespace(study=Study(mission_time=10, intervals=[1]), weights=[0.5, 0.5])
    settings.schedule = SimpleNamespace(shortest_wait=lambda: 1)
    forecast = Forecast(settings, assets=5000, period=1)
    totals = Totals(means=np.array([[20.0, 20], [26, 20]]), variances=np.full((2, 2), 40.0))
    noise = 40 / forecast.copies / 2
    assert forecast.bands([totals]).highs == pytest.approx([23 + Z90 * np.sqrt(40 + 9 - noise), 20 + Z90 * np.sqrt(40)])


def test_a_factor_that_the_records_leave_out_is_weighed_by_its_share_and_by_them():
    rules = [Rule.given("10 years", site="Dry"), Rule.given("2 years", site="Wet")]
    working = ageing("Working", 1, "gamma", 1).model_copy(update={"ageing": tuple(rules)})
    site = Factor.categorical(["Dry", "Wet"], [0.2, 0.8])
    project = project_with(working, FAILED, factors={"site": site}, failures="hidden")
    result = planned(project, "id,date,event\nA,2001-01-01,installed\nA,2003-01-01,inspected", on="2004-01-01")
    rates = np.array([0.1, 0.5])
    weights = [0.2, 0.8] * np.exp(-2 * rates)
    weights /= weights.sum()
    assert result.tables["assets"][0]["failure_probability"] == pytest.approx(1 - weights @ np.exp(-2 * rates))
    assert [row["state"] for row in result.tables["condition"]] == ["Working", "Failed"]
    working = [row for row in result.tables["timeline"] if row["state"] == "Working" and row["age"] > 2]
    expected = [weights @ np.exp(-rates * (row["age"] - 2)) for row in working]
    assert [row["share"] for row in working] == pytest.approx(expected)


def test_the_timeline_goes_on_without_a_level_that_the_records_rule_out():
    working = State(name="Working", ageing=[Rule.given("10 years", site="Dry"), Rule.given("2 years", site="Wet")])
    project = project_with(working, FAILED, factors={"site": Factor.categorical(["Dry", "Wet"])})
    timeline = planned(project, "id,age\nA,5", horizon=2).tables["timeline"]
    shares = {row["age"]: row["share"] for row in timeline if row["state"] == "Working"}
    assert shares == {age: pytest.approx(float(age < 10)) for age in shares}


def test_a_hidden_failure_is_shown_as_a_state_where_the_model_has_none():
    project = project_with(State(name="Working", failure_rate=0.5), failures="hidden")
    rows = planned(project, "id,installed\nA,2001-01-01", on="2003-01-01").tables["condition"]
    expected = {"Working": np.exp(-1), "Has failed": 1 - np.exp(-1)}
    assert {row["state"]: row["probability"] for row in rows} == pytest.approx(expected)


def figures(rows):
    return np.array([[value for value in row.values() if isinstance(value, float)] for row in rows])


def test_batches_and_twins_change_no_assets_figures_and_share_no_luck(monkeypatch):
    project = at_interval(markov_with_repairs()[0], 3)
    text = "id,age,event,state,cost of failure\n" + "".join(
        f"a{at},{5 + at % 7},inspected,{'Bad' if at == 9 else 'New'},{1000 * at}\n" for at in range(1, 40)
    )
    whole, seen = planned(project, text), []
    monkeypatch.setattr("effage.studies.planning.study._BATCH", 8)
    parts = planned(project, text, control=effage.Control(seen.append))
    assert figures(parts.tables["assets"]) == pytest.approx(figures(whole.tables["assets"]), rel=1e-3)
    assert [(one.done, one.total) for one in seen if one.total] == [(done, 39) for done in (8, 16, 24, 32, 39)]
    for column in ("failures", "spending", "failures_high"):
        assert years(parts, NOTHING, column) == pytest.approx(years(whole, NOTHING, column), rel=1e-9)
    alone = planned(project, text, asset="a30").tables["assets"]
    assert figures(alone) == pytest.approx(figures([by_asset(whole)["a30"]]), rel=1e-3)


def test_the_risk_adds_up_from_the_riskiest_and_the_lists_from_their_visits():
    ages = np.arange(250) / 5
    project = life_law().set("models.m.policy.replace_at_age", 30).set("models.m.policy.costs.failure", 30_000)
    result = planned(project, "id,age\n" + "\n".join(f"a{age},{age}" for age in ages), visits=3)
    totals = np.cumsum([0, *(1 - law(50).sf(ages + 1) / law(50).sf(ages))[::-1]])
    counts = [0, 1, *range(2, 251, 2)]
    assert result.tables["risk"] == [pytest.approx({"assets": at, "failures": totals[at]}) for at in counts]
    visits = result.tables["visits"]
    assert [(row["rank"], row["asset"]) for row in visits] == [(1, "a49.8"), (2, "a49.6"), (3, "a49.4")]
    assert [row["rank"] for row in result.tables["work_list"]] == [1, 2, 3]
    sums = {"visits": 3, "visit_worth": sum(row["visit_worth"] for row in visits), "spending": 900}
    assert result.tables["visit_lists"] == [
        {"policy": "By what a visit is worth", **sums, "one_more": by_asset(result)["a49.2"]["visit_worth"]},
        {"policy": "Oldest first", **sums},
        {"policy": "Longest unvisited first", **sums},
    ]
    assert result.tables["plan"] == [
        {"date": None, "horizon": 1, "interval": None, "objective": "cost", "assets": 250, "not_assessed": 0}
    ]
    assert line_with(result.summary, "beyond the limit", "replace a49.2", "94 more")


@pytest.mark.parametrize("failures", ["revealed", "hidden"])
def test_the_timeline_is_what_was_known_at_each_age_of_the_present_unit(failures):
    project, generator = markov_with_repairs(failures=failures)
    rows = [
        "A,2000-01-02,installed,",
        "A,2001-01-01,replaced,Bad",
        "A,2004-12-31,repaired,Worn",
        "A,2005-12-31,inspected,",
    ]
    result = planned(project, "id,date,event,state\n" + "\n".join(rows), on="2006-12-31", horizon=0.5)
    assert result.tables["asset_records"] == [
        {"age": 4, "event": "repaired", "state": "Worn"},
        {"age": 5, "event": "inspected", "state": None},
    ]

    def scaled(chances):
        return chances / chances.sum()

    def moves(time):
        return linalg.expm(generator * time)

    repaired = scaled(moves(4)[0] * [0.1, 0.6, 0.25]) @ [[1, 0, 0], [0.9, 0.1, 0], [0, 0, 1]]
    inspected, known = scaled(repaired @ moves(1)), scaled if failures == "revealed" else lambda chances: chances
    timeline = result.tables["timeline"]
    ages = [row["age"] for row in timeline if row["state"] == "New"]
    expected = []
    for at, age in enumerate(ages):
        start, chances = (0, moves(0)[0]) if at <= ages.index(4) else (4, repaired)
        start, chances = (start, chances) if at <= ages.index(5) else (5, inspected)
        chances = known(chances @ moves(min(age, 6) - start)) @ moves(max(age - 6, 0))
        expected.append([*chances, 1 - chances.sum()])
    assert pytest.approx(np.array(expected), abs=2e-3) == np.reshape([row["share"] for row in timeline], (4, -1)).T
    assert (ages[0], ages[-1]) == pytest.approx((0, 6 + result.tables["assets"][0]["remaining_life"]))
    assert list(dict.fromkeys(row["state"] for row in timeline)) == ["New", "Worn", "Bad", "Has failed"]


@pytest.mark.parametrize("earlier", ["", "A,2,failed,\n", "A,1,inspected,New\nA,2,replaced,\n"])
def test_the_timeline_has_every_finding_of_the_present_unit(earlier):
    text = f"id,age,event,state\n{earlier}A,3,inspected,New\nA,9,inspected,Worn"
    records = planned(markov_with_repairs()[0], text).tables["asset_records"]
    start = 2 if earlier else 0
    assert [(row["age"], row["state"]) for row in records] == [(3 - start, "New"), (9 - start, "Worn")]


def test_the_timeline_of_a_narrow_scatter_is_sharp():
    project = project_with(ageing("Good", 30, "gamma", 0.02), ageing("Defect", 6, "gamma", 0.02 * 5**0.5), FAILED)
    failed = [row for row in planned(project, "id,age\nA,28").tables["timeline"] if row["state"] == "Has failed"]
    life = law(36, "gamma", 0.02 * (30 / 36) ** 0.5)
    assert [row["share"] for row in failed] == pytest.approx(life.cdf([row["age"] for row in failed]), abs=0.005)


@pytest.mark.parametrize(("objective", "price"), [("cost", 3000), ("unavailability", 1e-4)])
def test_the_forecast_is_in_the_objectives_prices_and_is_not_discounted(objective, price):
    project = project_with(State(name="Working", failure_rate=0.5)).set("models.m.study.objective", objective)
    project = project.set("models.m.policy.durations.failure", 1e-4).set("models.m.policy.discount_rate", 0.1)
    result = planned(project, alike(100, 4))
    failures = np.array(years(result, NOTHING, "failures"))
    assert years(result, NOTHING, "spending") == pytest.approx(price * failures, rel=1e-3)


@pytest.mark.parametrize(("age", "horizon", "end"), [(1, 2, 7), (20, 2, 30)])
def test_the_timeline_reaches_past_the_horizon(age, horizon, end):
    result = planned(project_with(State(name="Working", failure_rate=1)), f"id,age\nA,{age}", horizon=horizon)
    assert result.tables["timeline"][-1]["age"] == pytest.approx(end)


def test_due_dates_and_the_forecasts_periods_follow_the_time_unit():
    project = effage.convert_time_unit(at_interval(markov_with_repairs()[0], 3), "month")
    project = at_interval(project.set("models.m.study.mission_time", 60), 36)
    result = planned(project, "id,installed\nA,2001-01-01\nB,1995-01-01", on="2002-01-01")
    assert [(row["due"], row["due_in"]) for row in result.tables["assets"]] == [
        ("2004-01-01", pytest.approx(24)),
        ("1997-12-31", pytest.approx(-48, abs=0.1)),
    ]
    assert (years(result, NOTHING, "end")[:2], result.tables["plan"][0]["date"]) == ([6, 12], "2002-01-01")
    assert result.tables["plan"][0]["horizon"] == 12


@pytest.mark.parametrize(("doomed", "others", "warns"), [(2, 7, True), (2, 8, False), (1, 1, True), (1, 0, False)])
def test_a_horizon_that_dooms_over_a_fifth_of_the_assets_is_too_long(doomed, others, warns):
    ages = [60] * doomed + [40] * others
    result = planned(life_law(cv=0.1), "id,age\n" + "\n".join(f"a{at},{age}" for at, age in enumerate(ages)), horizon=3)
    assert bool(line_with(result.warnings, "shorter one")) == warns


def test_a_few_assets_each_have_a_point_of_the_risk_and_a_date_unless_it_is_centuries_away():
    project = life_law(900).set("models.m.policy.replace_at_age", 400)
    text = "id,installed\nA,2001-01-01\nB,1901-01-01\nC,1801-01-01\nD,1701-01-01"
    result = planned(project, text, on="2002-01-01")
    assert [row["assets"] for row in result.tables["risk"]] == [0, 1, 2, 3, 4]
    assert [(row.get("due") or "")[:4] for row in result.tables["assets"]] == ["", "", "2200", "2100"]


def test_a_plan_with_no_asset_that_can_be_assessed_names_its_file():
    with pytest.raises(effage.InputError, match=r"^records\.csv.*row 2"):
        planned(life_law(cv=0.1), "id,age\nB,100")


def test_large_conditions_go_in_smaller_batches(monkeypatch):
    def batch_size(limit):
        monkeypatch.setattr("effage.studies.planning.study._BYTES_IN_A_BATCH", limit)
        seen = []
        text = "id,age\n" + "\n".join(f"a{at},{at / 10}" for at in range(60))
        planned(markov_with_repairs()[0], text, control=effage.Control(seen.append))
        return next(one.done for one in seen if one.total == 60)

    assert 1 < batch_size(3e5) < batch_size(6e5) < batch_size(1e8) == 60


def test_only_a_failure_with_no_word_of_a_replacement_is_taken_as_replaced():
    rows = ["A,3,failed,", "A,5,working,", "B,3,failed,", "B,3,replaced,", "C,3,failed,", "C,4,inspected,Working"]
    rows += ["D,2,replaced,", "D,4,inspected,Failed", "E,2,replaced,"]
    assert line_with(planned(life_law(), "id,age,event,state\n" + "\n".join(rows)).warnings, "taken to be replaced", 2)


def test_the_first_three_assets_that_cannot_be_assessed_are_named_once():
    rows = [f"{name},5,inspected,Worn\n{name},6,inspected,New" for name in "ABCD"]
    project = markov_with_repairs()[0].set("models.m.states.Worn.reported", None)
    project = recorded(project, "id,age,event,state\n" + "\n".join([*rows, "E,3,working,"]), for_planning=True)
    project = project.set("models.m.states.New.reported", None).set("models.m.states.Bad.reported", None)
    result = effage.plan(project)
    assert [line.split(": it is")[0] for line in result.warnings] == [
        "assets that cannot be assessed: 4; row 3, asset 'A'",
        "row 5, asset 'B'",
        "row 7, asset 'C'",
    ]
    assert [row["failure_probability"] is None for row in result.tables["assets"]] == [True] * 4 + [False]
    assert by_asset(result)["D"]["cause"].startswith("row 9: it is found New after Worn")
