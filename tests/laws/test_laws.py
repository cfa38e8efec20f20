"""Every law against scipy.stats."""

import numpy as np
import pytest
from scipy import stats

from effage.expressions.formula import Scope
from effage.laws.checks import check_quantity, extent
from effage.laws.model import LAWS, scaled
from effage.laws.starting import starting_law
from tests.laws.drawing import as_quantity, draws
from tests.support import assert_problem

CASES = [
    ({"law": "exponential", "rate": 4}, stats.expon(scale=0.25)),
    ({"law": "exponential", "mean": 4}, stats.expon(scale=4)),
    ({"law": "uniform", "low": -1, "high": 3}, stats.uniform(-1, 4)),
    ({"law": "triangular", "low": 1, "mode": 2, "high": 5}, stats.triang(0.25, 1, 4)),
    ({"law": "normal", "mean": 3, "sd": 2}, stats.norm(3, 2)),
    ({"law": "normal", "mean": 3, "sd": 2, "low": 2, "high": 9}, stats.truncnorm(-0.5, 3, 3, 2)),
    ({"law": "normal", "mean": 0, "sd": 1, "low": 9}, stats.truncnorm(9, np.inf)),
    ({"law": "normal", "mean": 0, "sd": 1, "high": -9}, stats.truncnorm(-np.inf, -9)),
    ({"law": "lognormal", "mu": 1, "sigma": 0.5}, stats.lognorm(0.5, scale=np.e)),
    ({"law": "weibull", "shape": 0.7, "scale": 3}, stats.weibull_min(0.7, scale=3)),
    ({"law": "gamma", "shape": 0.3, "scale": 2}, stats.gamma(0.3, scale=2)),
    ({"law": "gamma", "shape": 7.5, "rate": 2}, stats.gamma(7.5, scale=0.5)),
    ({"law": "erlang", "shape": 3, "rate": 2}, stats.erlang(3, scale=0.5)),
    ({"law": "beta", "alpha": 0.5, "beta": 3, "low": 2, "high": 6}, stats.beta(0.5, 3, 2, 4)),
    ({"law": "gumbel", "location": 5, "scale": 2}, stats.gumbel_r(5, 2)),
    ({"law": "frechet", "shape": 3, "scale": 2, "location": 1}, stats.invweibull(3, 1, 2)),
    ({"law": "pareto", "shape": 2.5, "scale": 3}, stats.pareto(2.5, scale=3)),
]


@pytest.mark.parametrize(("law", "reference"), CASES)
def test_draws_follow_the_law(law, reference):
    sample = draws(law, 40_000)
    assert stats.kstest(sample, reference.cdf).pvalue > 1e-3
    reach = extent(as_quantity(law), Scope())
    assert reach.low <= sample.min()
    assert sample.max() <= reach.high


@pytest.mark.parametrize("law", [law for law, _ in CASES])
def test_scaling_a_law_scales_its_draws(law):
    assert draws(scaled(as_quantity(law), 24), 50) == pytest.approx(24 * draws(law, 50), rel=1e-9)


def test_a_discrete_law_never_gives_an_impossible_value():
    sample = draws({"law": "discrete", "values": [1, 2, 3, 4], "probabilities": [0.2, 0, 0.8, 0]}, 40_000)
    assert set(sample) == {1, 3}
    assert stats.binomtest(int((sample == 1).sum()), len(sample), 0.2).pvalue > 1e-3


def test_parameters_can_be_expressions_of_factors():
    sample = draws({"law": "weibull", "shape": "x", "scale": "10 / x"}, 20_000, x=2)
    assert stats.kstest(sample, stats.weibull_min(2, scale=5).cdf).pvalue > 1e-3
    assert np.isnan(draws({"law": "weibull", "shape": "x", "scale": 1}, 1, x=-2)[0])


@pytest.mark.parametrize(
    ("law", "place", "values"),
    [
        ({"law": "exponential"}, "", ["mean", "rate"]),
        ({"law": "exponential", "rate": -1}, "rate", [0, -1]),
        ({"law": "uniform", "low": 2, "high": 1}, "high", [("high", 1), ("low", 2)]),
        ({"law": "erlang", "shape": 1.5, "rate": 1}, "shape", [1.5, "whole"]),
        ({"law": "discrete", "values": [1, 2], "probabilities": [0.5, 0.4]}, "probabilities", [0.9]),
        ({"law": "discrete", "values": [1, 2], "probabilities": [1.5, -0.5]}, "probabilities", [-0.5]),
        ({"law": "discrete", "values": [1], "probabilities": [0.5, 0.5]}, "probabilities", [(1, 2)]),
    ],
)
def test_faults(law, place, values):
    (problem,) = check_quantity(as_quantity(law), Scope(), ())
    assert_problem([problem], place, *values)


@pytest.mark.parametrize("kind", sorted(set(LAWS) - {"conditional", "model"}))
@pytest.mark.parametrize("old", [0.0, 8.0])
def test_the_law_that_editing_starts_from_is_valid(kind, old):
    assert not list(check_quantity(as_quantity(starting_law(kind, extent(old, Scope()), old)), Scope(), ()))
