import pytest
from scipy import stats

from effage.factors.model import Factor
from effage.factors.preview import preview_tables


def preview(value, **more):
    tables = preview_tables({"load": Factor.model_validate({"value": value, **more})}, {})
    return tables["factors"][0], tables["histograms"]


@pytest.mark.parametrize("more", [{}, {"range": (0, 1e6)}])
def test_a_long_tail_does_not_crowd_the_rest_into_one_bar(more):
    row, bars = preview({"law": "lognormal", "mu": 5, "sigma": 1.7}, **more)
    law, shares = stats.lognorm(1.7, scale=148.41), [bar["share"] for bar in bars]
    assert bars[0]["from"] >= 0
    assert max(shares) < 0.3
    assert shares == pytest.approx([law.cdf(bar["to"]) - law.cdf(bar["from"]) for bar in bars], abs=0.01)
    assert sum(shares) + row["share_beyond_histogram"] == pytest.approx(1)


def test_a_narrow_law_far_from_zero_has_a_shape():
    _, bars = preview({"law": "normal", "mean": 1000, "sd": 0.1})
    assert max(bar["share"] for bar in bars) < 0.1


@pytest.mark.parametrize(
    "value", [0, 7, {"law": "discrete", "values": [0, 1, 900], "probabilities": [0.6, 0.39, 0.01]}]
)
def test_a_few_values_are_all_drawn(value):
    _, bars = preview(value)
    assert bars[0]["from"] >= 0
    assert sum(bar["share"] for bar in bars) == pytest.approx(1)
