import math

import numpy as np
import pytest
from scipy import integrate, linalg, stats

import effage
from effage import Factor, Outcome, Rule, Scatter, State
from tests.records.cases import ageing, law, life_law, log_likelihood, project_with, three_states


@pytest.mark.parametrize("family", ["weibull", "gamma", "lognormal"])
@pytest.mark.parametrize("cv", [0.1, 0.6, 2.5])
def test_a_life_table_has_scipys_likelihood(family, cv):
    life = law(50, family, cv)
    expected = life.logpdf(44) + 3 * (life.logsf(58) - life.logsf(30)) + life.logpdf(61) - life.logsf(55)
    text = "time,event,entry,count\n44,1,0,1\n58,0,30,3\n61,1,55,1"
    assert log_likelihood(life_law(50, family, cv), text) == pytest.approx(expected, abs=1e-5)


def test_exponential_states_with_wrong_reports_have_the_matrix_exponentials_likelihood():
    reports = np.array([[0.9, 0.1, 0], [0.2, 0.7, 0.1], [0, 0.3, 0.7]])
    rates, said = [0.02, 0.05, 0.3], [dict(zip("ABC", row.tolist(), strict=True)) for row in reports]
    states = [
        ageing(x, years, "gamma", 1, failure_rate=rates[at], reported=said[at])
        for at, (x, years) in enumerate([("A", 8), ("B", 4)])
    ]
    project = project_with(*states, State(name="C", failure_rate=0.3, reported=said[2]))
    generator = np.array([[-1 / 8, 1 / 8, 0], [0, -1 / 4, 1 / 4], [0, 0, 0]]) - np.diag(rates)
    chances, before, visits = np.array([1.0, 0, 0]), 0, [(2, 0), (5.5, 1), (6, 0), (11, 2)]
    for age, state in visits:
        chances, before = chances @ linalg.expm(generator * (age - before)) * reports[:, state], age
    expected = math.log(chances @ linalg.expm(generator * 1.5) @ rates)
    text = (
        "asset,age,event,state\n"
        + "".join(f"x,{age},inspected,{'ABC'[state]}\n" for age, state in visits)
        + "x,12.5,failed,"
    )
    assert log_likelihood(project, text) == pytest.approx(expected, abs=1e-4)


NEW, WORN = law(20), law(5, "lognormal", 0.5)


def worn_at(age, after=0.0, then=WORN.sf):
    """It leaves New between `after` and `age`, and has not failed at random."""
    return integrate.quad(lambda u: NEW.pdf(u) * math.exp(-0.005 * u - 0.02 * (age - u)) * then(age - u), after, age)[0]


def working_at(age, after=0.0):
    return NEW.sf(age) * math.exp(-0.005 * age) + worn_at(age, after)


@pytest.mark.parametrize(
    ("rows", "failures", "expected"),
    [
        ("x,10,inspected,New\nx,18,inspected,Worn", "revealed", lambda: worn_at(18, 10)),
        (
            "x,10,inspected,New\nx,18,failed,\nx,25,working,",
            "revealed",
            lambda: (
                (0.005 * NEW.sf(18) * math.exp(-0.09) + 0.02 * worn_at(18, 10) + worn_at(18, 10, WORN.pdf))
                * working_at(7)
            ),
        ),
        ("x,10,inspected,New\nx,18,failed,", "hidden", lambda: NEW.sf(10) * math.exp(-0.05) - working_at(18, 10)),
    ],
    ids=["a finding", "a failure and a new unit", "a hidden failure"],
)
def test_the_delay_time_model_has_its_integrals(rows, failures, expected):
    found = log_likelihood(three_states(failures=failures), f"asset,age,event,state\n{rows}")
    assert found == pytest.approx(math.log(expected()), abs=2e-4)


def test_an_older_unit_is_conditional_on_working_when_the_records_began():
    text = "asset,date,event,state\nx,1980-01-01,installed,\nx,2004-12-25,replaced,Worn"
    expected = worn_at(25) / working_at(20) * working_at(3)
    found = log_likelihood(three_states(), text, since="1999-12-27", until="2007-12-25")
    assert found == pytest.approx(math.log(expected), abs=2e-4)


def test_a_repair_mixes_its_outcomes():
    outcomes = [Outcome(to="New", rules=[Rule.given("High")]), Outcome(to=None, rules=[Rule.given("High")])]
    project = three_states().set("models.m.states.Worn.action", "repair").set("models.m.states.Worn.outcomes", outcomes)
    project = project.with_models(m=project.models["m"])
    unchanged = integrate.quad(lambda u: NEW.pdf(u) * math.exp(-0.005 * u - 0.02 * (19 - u)) * WORN.sf(19 - u), 0, 15)[
        0
    ]
    expected = 0.5 * unchanged + 0.5 * worn_at(15) * worn_at(4)
    text = "asset,age,event,state\nx,15,repaired,Worn\nx,19,inspected,Worn"
    assert log_likelihood(project, text) == pytest.approx(math.log(expected), abs=5e-4)


def by_site(**site):
    rules = [Rule.given("50 years", site="Dry"), Rule.given("20 years", site="Wet")]
    working = State(name="Working", ageing=rules, scatter=Scatter(family="weibull", cv=0.4))
    factor = Factor.categorical(["Dry", "Wet"], [0.7, 0.3]).model_copy(update=site)
    return project_with(working, State(name="Failed", failed=True), factors={"site": factor})


def test_a_factor_that_is_left_out_is_averaged_among_the_survivors():
    def mixed(of, age):
        return 0.7 * getattr(law(50), of)(age) + 0.3 * getattr(law(20), of)(age)

    expected = math.log(mixed("pdf", 30) / mixed("sf", 25)) + law(20).logpdf(12)
    assert log_likelihood(by_site(), "time,event,entry,site\n30,1,25,\n12,1,0,Wet") == pytest.approx(expected, abs=1e-6)


def test_a_factor_that_changes_counts_at_its_mean_age_speed():
    expected = law(1 / (0.7 / 50 + 0.3 / 20)).logpdf(30)
    assert log_likelihood(by_site(changes=0.1), "time,event\n30,1") == pytest.approx(expected, abs=1e-6)


def test_a_model_without_scatter_has_a_stepped_hazard():
    new = State(name="New", ageing=[Rule.given("10 years")], failure_rate=0.01)
    project = project_with(new, State(name="Worn", failure_rate=0.1))
    expected = math.log(0.1) - 0.01 * 10 - 0.1 * 7
    assert log_likelihood(project, "time,event\n17,1") == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("inference", [{}, {"and": "prod", "or": "probor"}])
def test_stretches_join_as_their_geometric_mean_by_strength(pump, inference):
    place = "models.pump.states.0"
    pump = pump.set(f"{place}.ageing_inference", inference)
    values = {name: 0.37 * one.range[0] + 0.63 * one.range[1] for name, one in pump.factors.items()}
    rules, stretched = pump[f"{place}.ageing"], pump
    stretches = np.random.default_rng(1).uniform(0.5, 2, len(rules))
    for at, stretch in enumerate(stretches):
        stretched = stretched.set(f"{place}.ageing.{at}.stretch", stretch)
    strengths = pump.models["pump"].ageing_base(pump[place], pump.factors).strengths(values)
    before, after = (
        effage.explain(one, values=values).tables["ageing"][0]["transition_time"] for one in (pump, stretched)
    )
    assert sum(map(bool, strengths)) > 1
    assert after / before == pytest.approx(stats.gmean(stretches, weights=strengths))
