"""MATLAB's shapes, connectives, operators and defuzzifiers, against brute force (tests/fuzzy/matlab.py)."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from effage.formats.fis.reader import read_fis
from effage.fuzzy.gaps import find_gap
from effage.fuzzy.rules import Cut, RuleBase
from effage.fuzzy.table import infer
from tests.fuzzy import matlab

SHAPES = [
    ("trimf", (1, 4, 12)),
    ("trapmf", (2, 2, 5, 7)),
    ("linsmf", (3, 8)),
    ("linzmf", (3, 8)),
    ("gaussmf", (1.2, 6)),
    ("gauss2mf", (1, 3, 2, 5)),
    ("gauss2mf", (1, 6, 2, 5)),
    ("gbellmf", (2, 3, 4)),
    ("sigmf", (-2, 6)),
    ("dsigmf", (4, 3, 1.5, 7)),
    ("psigmf", (2, 3, -5, 8)),
    ("smf", (2, 7)),
    ("zmf", (2, 7)),
    ("pimf", (1, 4, 5, 9)),
]
DEFUZZIFIERS = ["centroid", "bisector", "mom", "som", "lom"]
INPUTS = [[("zmf", (1, 9)), ("gbellmf", (3, 2, 8))], [("trimf", (-5, 2, 9)), ("sigmf", (1, 5))]]
RULES = [((1, 1), 1, 1, 1), ((2, -1), 2, 0.7, 2), ((0, 2), 3, 0.9, 1), ((-2, 2), -3, 0.2, 1), ((1, 2), 1, 0.4, 2)]
STRAIGHT = [("trimf", (1, 3, 6)), ("trapmf", (2, 5, 6, 8.5)), ("trimf", (5, 8, 11))]
CURVED = [("gaussmf", (1, 3)), ("pimf", (2, 5, 6, 8.5)), ("gbellmf", (1, 1.5, 8))]


def base_of(*system):
    found, _ = read_fis(matlab.fis_text(*system).encode())
    return RuleBase(found.rules, found.inputs, found.output, inference=found.inference)


def assert_agrees(inputs, output, rules, operators, point):
    heights = matlab.joined(inputs, output, rules, operators, point)
    for method in DEFUZZIFIERS:
        found = infer(base_of(inputs, output, rules, (*operators, method)), dict(zip("xy", point, strict=False)))
        assert found == pytest.approx(matlab.defuzzified(heights, method), rel=1e-4, abs=6e-5), method


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_each_shape_as_a_condition_and_as_an_answer(shape):
    rules = [((1,), 1, 0.9, 1), ((-1,), 2, 0.05, 1)]
    for x in (2.5, 6.4):
        assert_agrees([[shape]], [shape, ("trimf", (7, 9, 10))], rules, matlab.USUAL[:4], (x,))


@pytest.mark.parametrize("output", [STRAIGHT, CURVED], ids=["straight", "curved"])
@pytest.mark.parametrize(("implication", "aggregation"), list(product(["min", "prod"], ["max", "sum", "probor"])))
def test_each_operator_with_each_defuzzifier(output, implication, aggregation):
    assert_agrees(INPUTS, output, RULES, ("min", "max", implication, aggregation), (3.1, 4.2))
    assert_agrees(INPUTS, output, RULES, ("prod", "probor", implication, aggregation), (6.3, 7.7))


def test_a_faint_rule_keeps_its_digits():
    # Clipped this low, the triangle is a strip over its whole base.
    system = [[("gaussmf", (0.3, 0))]], [("trimf", (1, 2, 9))], [((1,), 1, 1, 1)]
    for method, expected in zip(DEFUZZIFIERS, (5, 5, 5, 1, 9), strict=True):
        base = base_of(*system, ("prod", "max", "min", "max", method))
        assert infer(base, {"x": 9}) == pytest.approx(expected)


def test_equal_peaks_apart_share_the_mean_and_the_bisector():
    system = [[("linsmf", (0, 1))]], [("trimf", (1, 2, 3)), ("trimf", (6, 7, 8))], [((1,), 1, 1, 1), ((1,), 2, 1, 1)]
    for method, expected in zip(DEFUZZIFIERS, (4.5, 4.5, 4.5, 2, 7), strict=True):
        assert infer(base_of(*system, (*matlab.USUAL[:4], method)), {"x": 5}) == pytest.approx(expected)


def test_an_alpha_cut_is_taken_of_the_joined_answer():
    methods = ("prod", "probor", "prod", "sum", "bisector")
    heights = matlab.joined(INPUTS, CURVED, RULES, methods, (3, 4))
    inside = matlab.GRID[heights >= 0.6 * heights.max()]
    base = base_of(INPUTS, CURVED, RULES, methods)
    found = [infer(replace(base, cut=Cut(0.6, position)), {"x": 3, "y": 4}) for position in (0, 1)]
    assert found == pytest.approx(inside[[0, -1]], rel=1e-4)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_a_set_keeps_its_form_in_another_unit(shape):
    own, xs = base_of([[shape]], STRAIGHT, []).inputs["x"].sets["x1"], np.linspace(0.01, 9.99, 101)
    assert own.stretched(24, 5).membership(24 * xs + 5) == pytest.approx(matlab.degree([shape], 1, xs), abs=1e-12)


def test_the_gap_finder_agrees_with_trying_every_input():
    random, grid = np.random.default_rng(1), dict(zip("xy", np.meshgrid(*[np.arange(0, 10.1, 0.25)] * 2), strict=True))
    verdicts = set()
    for _ in range(120):
        inputs = [[SHAPES[at] for at in random.integers(len(SHAPES), size=2)] for _ in "xy"]
        rules = [(random.choice([-2, -1, 1, 2], 2), 1, 1, random.integers(1, 3)) for _ in range(2)]
        base = base_of(inputs, STRAIGHT, rules, ("prod", *matlab.USUAL[1:]))
        gap = find_gap(base)
        assert np.isnan(infer(base, gap or grid)).any() == (gap is not None), (inputs, rules)
        verdicts.add(gap is None)
    assert verdicts == {True, False}
