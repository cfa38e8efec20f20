import numpy as np
import pytest
import skfuzzy
from hypothesis import given
from hypothesis import strategies as st

from effage.fuzzy.gaps import find_gap
from effage.fuzzy.rules import Rule, RuleBase
from effage.fuzzy.sets import FuzzySet, Scale
from effage.fuzzy.table import infer
from tests.fuzzy import reference
from tests.support import trapezoid, triangle


def scale(*sets, ends=(0, 10)):
    return Scale(range=ends, sets={str(at): FuzzySet.model_validate(one) for at, one in enumerate(sets)})


@pytest.mark.parametrize(
    ("sets", "weights", "expected"),
    [
        ([triangle(0, 0, 4), triangle(0, 4, 10)], [1, 1], 4.0),
        ([triangle(0, 0, 10)], [0.5], 35 / 9),
        ([triangle(2, 2.5, 3)], [1], 2.5),
        ([triangle(5, 10, 20)], [1], 25 / 3),
        ([trapezoid(1, 1, 3, 3), trapezoid(6, 6, 8, 8)], [1, 0.5], 11 / 3),
        ([triangle(1, 2, 6)], [1e-40], 3.5),
    ],
)
def test_centroids_in_closed_form(sets, weights, expected):
    rules = [Rule(then=str(at), weight=weight) for at, weight in enumerate(weights)]
    assert infer(RuleBase(rules, {}, scale(*sets)), {}) == pytest.approx(expected, rel=1e-12)


MARKS = st.integers(-4, 24).map(lambda half: half / 2)
SETS = st.one_of(
    st.lists(MARKS, min_size=3, max_size=3).map(lambda xs: triangle(*sorted(xs))),
    st.lists(MARKS, min_size=4, max_size=4).map(lambda xs: trapezoid(*sorted(xs))),
    st.tuples(MARKS, st.floats(0.4, 4)).map(lambda params: {"shape": "gaussian", "params": params}),
)
ANSWERS = SETS.filter(lambda one: FuzzySet.model_validate(one).has_area_in(0, 10))
WORDS = st.sampled_from("012")
RULES = st.builds(
    Rule,
    conditions=st.dictionaries(st.sampled_from("abc"), WORDS, min_size=1),
    then=WORDS,
    weight=st.sampled_from([1.0, 0.35]),
)
BASES = st.builds(
    RuleBase,
    st.lists(RULES, min_size=1, max_size=8),
    st.fixed_dictionaries(dict.fromkeys("abc", st.builds(scale, SETS, SETS, SETS))),
    st.builds(scale, ANSWERS, ANSWERS, ANSWERS),
)


@given(BASES, st.fixed_dictionaries(dict.fromkeys("abc", st.integers(0, 40).map(lambda quarter: quarter / 4))))
def test_any_rule_base_agrees_with_scikit_fuzzy(base, values):
    assert infer(base, values) == pytest.approx(reference.centroid(base, values), rel=1e-4, nan_ok=True)


def test_the_pump_agrees_with_scikit_fuzzys_own_centroid(pump):
    model, values = pump.models["pump"], {"temperature": 33, "load": 72}
    base = model.ageing_base(model.states[1], pump.factors)
    assert infer(base, values) == pytest.approx(
        skfuzzy.defuzz(*reference.aggregate(base, values, 45_001), "centroid"), rel=1e-7
    )


@given(BASES)
def test_the_gap_finder_agrees_with_trying_every_input(base):
    # Corners lie on halves, so quarters meet every point and every stretch between them.
    grid = dict(zip("abc", np.meshgrid(*[np.arange(0, 10.1, 0.25)] * 3), strict=True))
    gap = find_gap(base)
    if gap is None:
        assert not np.isnan(infer(base, grid)).any()
    else:
        assert np.isnan(infer(base, gap))


def test_a_gap_of_a_single_point_is_found():
    rules = [Rule(conditions={"x": word}, then="0") for word in "01"]
    sets = scale(triangle(0, 0, 3.7), triangle(3.7, 10, 10))
    assert find_gap(RuleBase(rules, {"x": sets}, sets)) == {"x": 3.7}
    assert find_gap(RuleBase(rules, {"x": sets}, sets, counts=frozenset("x"))) is None
