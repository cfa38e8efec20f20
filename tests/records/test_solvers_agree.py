"""The simulation, the filter and the forecast are held to each other, and to a plain simulation, on random models.

A made-up fleet is maintained until today, and leaves its records. Each solver then speaks of the next ten years.
"""

import math
from typing import NamedTuple

import numpy as np
import pytest

import effage
from effage.entry_points.preparation import checked
from effage.records.model import Records
from effage.studies.planning.study import PlanStudy
from effage.studies.planning.visits import Limits
from tests.records.drawn_models import SITES, Truth, drawn_model
from tests.records.made_up import pick

ASSETS, TODAY, YEARS = 400, 7.3, 10
SEEDS = [*range(12), 139]
"""In the last, the records rule out one of the sites for many assets."""
MEASURES = {"spending": "cost", **{x: x for x in ("failures", "inspections", "repairs", "replacements")}}


class Fleet(NamedTuple):
    project: effage.Project
    states: list
    futures: list
    plan: dict


def made_up_fleet(seed):
    rng = np.random.default_rng(seed)
    project = drawn_model(rng)
    truth, sites = Truth(project, rng), [pick(rng, SITES) for _ in range(ASSETS)]
    pasts, states, futures = zip(*(truth.follow(site, TODAY, TODAY + YEARS) for site in sites), strict=True)
    asset, times, events, reports = zip(*((at, *row) for at, past in enumerate(pasts) for row in past), strict=True)
    records = Records(
        form="by date",
        time_unit="d",
        assets=tuple(map(str, range(ASSETS))),
        values={"site": [site if at % 2 else None for at, site in enumerate(sites)]},  # half must be inferred
        asset=asset,
        rows=tuple(range(len(asset))),
        times=[365 * time for time in times],
        events=events,
        states=reports,
        until=365 * TODAY,
    )
    plan = PlanStudy(checked(project, None, None, 1), records, truth.interval, 1.0).run(Limits())
    return Fleet(project, states, futures, plan.tables)


def assert_sums_agree(predicted, happened):
    """Within four standard errors of what happened, and a little for a count that is seldom above 0."""
    assert predicted == pytest.approx(sum(happened), abs=4 * math.sqrt(len(happened)) * np.std(happened) + 4)


def forecast(fleet, policy, measure):
    return [row[measure] for row in fleet.plan["forecast"] if row["policy"] == policy]


def check_the_filter_knows_the_true_states(fleet):
    assert fleet.plan["plan"][0]["not_assessed"] == 0
    working = [state.name for state in fleet.project.models["m"].working_states()]
    rows = fleet.plan["condition"]
    chances = np.array([row["probability"] for row in rows])
    truths = np.array(
        [fleet.states[int(row["asset"])] == (row["state"] if row["state"] in working else "failed") for row in rows]
    )
    surprises, states = truths - chances, np.array([row["state"] for row in rows])
    for weights in [chances, *(states == state for state in set(states))]:
        assert abs(surprises @ weights) < 4 * math.sqrt((chances * (1 - chances)) @ weights**2) + 2


def check_the_forecast_is_what_happens(fleet):
    for measure in MEASURES:
        assert_sums_agree(sum(forecast(fleet, "The policy", measure)), [one[measure] for one in fleet.futures])


def check_the_forecast_is_the_rest_of_a_run(fleet):
    longer, shorter = (
        effage.run(fleet.project.set("models.m.study.mission_time", end)).tables["sweep"][0]
        for end in (TODAY + YEARS, TODAY)
    )
    for measure, column in MEASURES.items():
        of_the_fleet = np.std([one[measure] for one in fleet.futures]) / math.sqrt(ASSETS)
        error = math.hypot(of_the_fleet, longer[f"{column}_se"])
        expected = longer[column] - shorter[column]
        assert sum(forecast(fleet, "The policy", measure)) / ASSETS == pytest.approx(expected, abs=4 * error + 0.005)


def check_the_forecast_fails_as_the_filter_says(fleet):
    """A hidden failure is never mended with nothing done, so the forecast then counts first failures alone."""
    model, first_year = fleet.project.models["m"], forecast(fleet, "Doing nothing", "failures")[0]
    working = [state.name for state in model.working_states()]
    failed_already = sum(row["probability"] for row in fleet.plan["condition"] if row["state"] not in working)
    expected = sum(row["failure_probability"] for row in fleet.plan["assets"]) - failed_already
    noise = 4 * math.sqrt(expected / 250) + 0.003 * expected
    if model.policy.failures == "hidden":
        assert first_year == pytest.approx(expected, abs=noise)
    else:
        assert expected - noise <= first_year <= 2 * expected + noise


@pytest.mark.parametrize("seed", SEEDS)
def test_the_solvers_agree(seed):
    fleet = made_up_fleet(seed)
    check_the_filter_knows_the_true_states(fleet)
    check_the_forecast_is_what_happens(fleet)
    check_the_forecast_is_the_rest_of_a_run(fleet)
    check_the_forecast_fails_as_the_filter_says(fleet)


def test_the_models_drawn_have_every_feature_on_both_clocks_and_with_both_kinds_of_failure():
    models = [drawn_model(np.random.default_rng(seed)).models["m"] for seed in SEEDS]
    features = {
        "a repair limit": lambda x: x.policy.replace_after is not None and any(s.action == "repair" for s in x.states),
        "a replacement age": lambda x: x.policy.replace_at_age,
        "wrong reports": lambda x: any(state.reported for state in x.states),
        "a state without scatter": lambda x: not all(state.scatter for state in x.states[:-1]),
        "wearing out": lambda x: x.states[-1].failed,
    }
    for name, has in features.items():
        kinds = {kind for x in models if has(x) for kind in (x.policy.clock, x.policy.failures)}
        assert kinds == {"calendar", "operating", "revealed", "hidden"}, name
