import math

import pytest

import effage
from tests.multistate.chains import chain
from tests.support import assert_near, component, holds, line_with, only_row
from tests.system.systems import exponential, system, weibull


def inside(outer, inner):
    return outer.set("models.inner", inner.models["m"])


def test_a_part_can_be_a_fuzzy_component():
    inner = component([{"name": "New", "lasts": 2}, {"name": "Worn", "failure_rate": 1e6}], trials=2000)
    project = inside(system({"a": {"law": "model", "model": "inner"}}, mission=9, trials=200), inner)
    assert only_row(project, "totals", model="m")["failures"] == pytest.approx(4, abs=0.01)


@pytest.mark.parametrize("policy", [{}, {"age_replacement": {"age_limits": {"a": 1}}}], ids=["exact", "simulated"])
def test_a_system_can_be_an_inner_model(policy):
    inner = system(dict.fromkeys("abc", exponential(0.2)), {"at_least": 2, "of": [*"abc"]}, **policy)
    outer = chain(5, [("up", "down", {"delay": {"law": "model", "model": "inner"}})], failed=["down"])
    row = effage.run(inside(outer, inner), "m", trials=20_000).tables["reliability"][-1]
    assert_near(row, "unreliability", 1 - 3 * math.exp(-2) + 2 * math.exp(-3))


def test_parts_are_ranked_by_their_own_lives():
    rows = effage.rank(system({"slow": exponential(1), "quick": exponential(3)}, mission=30)).tables["ranking"]
    assert [row["contributor"] for row in rows] == ["quick", "slow"]
    assert [row["hellinger"] for row in rows] == pytest.approx(
        [(1 - 2 * (4 * x) ** 0.5 / (4 + x)) ** 0.5 for x in (3, 1)], rel=1e-3
    )


def test_policies_share_a_plot():
    plain, tended = (
        effage.run(system({"a": weibull(3, 4)}, trials=200, age_replacement={"age_limits": x})) for x in ({}, {"a": 2})
    )
    for plot in ("spending", "periods", "hazard"):
        legend = effage.figure(plain, plot, overlays={"Tended": tended}).legends[0]
        assert "Tended" in [text.get_text() for text in legend.get_texts()]


def test_a_sampling_error_that_is_left_out_is_told():
    core = component(
        [{"name": "New", "lasts": 2}, {"name": "Worn", "failure_rate": 1, "action": "replace"}], trials=200
    )
    middle = inside(system({"a": {"law": "model", "model": "inner"}}), core)
    outer = system({"a": {"law": "model", "model": "m"}}, trials=100).models["m"]
    project = middle.set("models.outer", outer)
    assert effage.run(project, "m", trials=100).warnings == ()
    (caveat,) = effage.run(project, "outer").warnings
    assert effage.rank(project, "m").warnings == (caveat,)
    assert holds(caveat, "sampling", "inner")
    assert not holds(caveat, "m")
    renamed = effage.rename(project, "models.inner", "core")  # as "inner" is also a word of the message
    assert line_with(effage.run(renamed, "outer").warnings, "core")
