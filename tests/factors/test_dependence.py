import json
import math

import pytest

import effage
from tests.multistate.chains import assert_states, chain
from tests.support import assert_near, errors_of

SITE = {"value": {"law": "discrete", "values": [0, 1], "probabilities": [0.75, 0.25]}}
CASES = [{"when": [0], "then": 1}, {"when": [1], "then": {"law": "uniform", "low": 2, "high": 4}}]
LOAD = {"range": [0, 4], "value": {"law": "conditional", "given": ["site"], "cases": CASES}}
HEAT = {"value": {"law": "normal", "mean": "10 * load", "sd": 2}}


def network(**changes):
    return chain(1, [("up", "down", "load")], factors={"heat": HEAT, "load": LOAD, "site": SITE, **changes})


def test_a_conditional_table_mixes_its_cases():
    alive = 0.75 * math.exp(-1) + 0.25 * (math.exp(-2) - math.exp(-4)) / 2
    assert_states(network(), "simulate", [[alive, 1 - alive]])


def test_a_child_is_drawn_from_the_same_historys_parent():
    factors = {
        "a": {"value": {"law": "uniform", "low": 0, "high": 1}},
        "b": {"value": {"law": "uniform", "low": 0, "high": "a"}},
    }
    assert_states(chain(1, [("no", "yes", {"guard": "b > a / 4"})], factors=factors), "simulate", [[0.25, 0.75]])


def test_the_preview_follows_the_whole_network():
    tables = effage.preview_factors(network()).tables
    heat, load, site = tables["factors"]
    assert [row["depends_on"] for row in (heat, load, site)] == ["load", "site", ""]
    variance = 0.75 + 0.25 * (9 + 1 / 3) - 1.5**2
    assert_near(load, "mean", 1.5)
    assert_near(heat, "mean", 15)
    assert heat["sd"] == pytest.approx((100 * variance + 4) ** 0.5, rel=0.03)
    bars = [row for row in tables["histograms"] if row["factor"] == "load"]
    assert (sum(bar["share"] for bar in bars), sum(bar["share"] for bar in bars if bar["to"] > 2)) == pytest.approx(
        (1, 0.25), abs=0.013
    )


def test_the_command_previews_the_factors(cli):
    effage.save(network(), "p.effage")
    shown = json.loads(cli("factors", "p.effage", "--json").stdout)
    assert shown["tables"]["factors"] == effage.preview_factors(network()).tables["factors"]


def test_a_cycle_of_factors_is_named():
    (error,) = errors_of(network(site={"value": "heat > 0"}))
    assert all(word in error for word in ("cycle", "heat", "load", "site"))


@pytest.mark.parametrize("study", [effage.run, effage.preview_factors])
def test_parent_values_that_match_no_case_are_named(study):
    with pytest.raises(effage.InputError, match="site = 7"):
        study(network(site={"value": {"law": "discrete", "values": [0, 7], "probabilities": [0.5, 0.5]}}))
