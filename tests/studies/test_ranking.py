import json
import math

import pytest
from scipy import integrate, stats

import effage
from tests.multistate.chains import chain_model, wearing
from tests.support import assert_near, project_of, refused


def by_quadrature(p, q, mission):
    squares = integrate.quad(lambda t: (p(t) ** 0.5 - q(t) ** 0.5) ** 2, 0, mission)[0]
    divergence = integrate.quad(lambda t: (p(t) - q(t)) * math.log(p(t) / q(t)), 0, mission)[0]
    return (squares / 2) ** 0.5, divergence / 2


def ranked(whole, **parts):
    whole["study"]["contributors"] = {name: {"model": name} for name in parts}
    return project_of(models={"whole": whole, **parts})


def distances_in(result):
    return {row["contributor"]: (row["hellinger"], row["kullback_leibler"]) for row in result.tables["ranking"]}


def test_solved_densities_give_the_integrals_nearest_first():
    result = effage.rank(ranked(wearing(3, 1), far=wearing(1, 0.01), ageing=wearing(9, "0.5 + u")), "whole")
    found, whole = distances_in(result), stats.expon.pdf
    assert list(found) == ["ageing", "far"]
    assert found["far"] == pytest.approx(by_quadrature(whole, stats.expon(scale=100).pdf, 3), rel=1e-4)
    ageing = by_quadrature(whole, lambda t: (0.5 + t) * math.exp(-(t + t * t) / 2), 3)
    assert found["ageing"] == pytest.approx(ageing, rel=1e-3)
    ends = {row["contributor"]: row["unreliability"] for row in result.tables["unreliabilities"]}
    assert list(ends.values()) == pytest.approx([1 - math.exp(-x) for x in (3, 0.03, 6)], rel=1e-6)


@pytest.mark.parametrize(
    "rate", [3, {"rate": {"law": "uniform", "low": 2.999, "high": 3.001}}], ids=["solved", "drawn"]
)
def test_a_contributor_can_be_the_flow_into_some_states(rate):
    study = {"contributors": {"b": {"states": ["b"]}}}
    model = chain_model(1, [("up", "a", rate), ("up", "b", 1)], failed=["a", "b"], study=study)
    (row,) = effage.rank(project_of(model)).tables["ranking"]
    hellinger, divergence = by_quadrature(lambda t: 4 * math.exp(-4 * t), lambda t: math.exp(-4 * t), 1)
    assert ("hellinger_se" in row) == (rate != 3)
    assert row["hellinger"] == pytest.approx(hellinger, abs=4 * row.get("hellinger_se", 1e-6))
    assert row["kullback_leibler"] == pytest.approx(divergence, abs=4 * row.get("kullback_leibler_se", 1e-6))


def test_a_simulated_density_is_ranked_with_its_error():
    mixed = wearing(2, {"rate": {"law": "gamma", "shape": 2, "scale": 0.2}})
    result = effage.rank(ranked(wearing(2, 1), mixed=mixed), "whole")
    (row,) = result.tables["ranking"]
    hellinger, divergence = by_quadrature(stats.expon.pdf, stats.lomax(2, scale=5).pdf, 2)
    assert_near(row, "hellinger", hellinger)
    assert_near(row, "kullback_leibler", divergence)
    assert "simulation" in str(result)


def test_an_infinite_divergence_is_null_with_a_note(cli):
    effage.save(ranked(wearing(2, 1), late=wearing(2, "1 if u > 1 else 0")), "p.effage")
    done = cli("rank", "p.effage", "--model", "whole", "--json", "--out", "rank.svg")
    (row,) = json.loads(done.stdout)["tables"]["ranking"]
    squares = (1 - math.exp(-1)) * (1 + (1 - math.exp(-0.5)) ** 2)
    assert (row["hellinger"], row["kullback_leibler"]) == (pytest.approx((squares / 2) ** 0.5, rel=1e-3), None)
    assert "infinite" in done.stdout


def test_the_protection_system_is_ranked_from_system_to_component():
    project = effage.example("protection-system")
    modules, parts = (distances_in(effage.rank(project, name)) for name in ("rps", "bpl_module"))
    assert (next(iter(modules)), list(parts)) == ("BPL module", ["Sensor", "BPL"])
    module, sensor = (stats.expon(scale=1 / rate).pdf for rate in (2 * 0.876 + 2 * 0.007884 + 0.000876, 0.876))
    assert parts["Sensor"] == pytest.approx(by_quadrature(module, sensor, 6), rel=1e-4)


def test_what_cannot_be_ranked_is_refused():
    with refused(at="models.m.study.contributors"):
        effage.rank(project_of(wearing(1, 1)))
    with refused("'safe'", "failure", at="models.whole.study.contributors.safe"):
        effage.rank(ranked(wearing(1, 1), safe=chain_model(1, [("a", "b", 1)])), "whole")
