from pathlib import Path

import pytest

import effage
from effage.fuzzy.sets import DoubtfulSet, FuzzySet, Scale, check_scale
from tests.support import assert_problem, line_with

EMPTY = (0, 0, 10)
"""The set's height, and the range over which it has it."""


@pytest.mark.parametrize(
    ("shape", "params", "doubt"),
    [
        ("sigmoid_difference", (5, 7, 5, 2), [EMPTY, "sigmoid"]),
        ("sigmoid_difference", (5, 2, 5, 2), [EMPTY]),
        ("sigmoid_difference", (5, 5, 1, 5), ["cut"]),
        ("sigmoid_product", (20, 8, -20, 2), [EMPTY]),
        ("triangle", (10, 12, 14), [EMPTY]),
        ("gaussian", (30, 1), [EMPTY]),
        ("z_curve", (-3, 0), [EMPTY]),
        ("sigmoid_difference", (5, 2, 5, 7), None),
        ("triangle", (10, 10, 14), None),
        ("trapezoid", (9, 11, 50, 60), None),
    ],
)
def test_a_set_with_nothing_in_the_range_gets_a_warning(shape, params, doubt):
    scale = Scale(range=(0, 10), sets={"middle": FuzzySet(shape=shape, params=params)})
    found = list(check_scale(scale, ()))
    assert len(found) == (1 if doubt else 0)
    if doubt:
        assert_problem(found, "sets.middle.params", "'middle'", *doubt, severity="warning", kind=DoubtfulSet)
    assert scale.is_sound()


def test_the_import_says_so_too():
    text = """[System]\nName='m'\nType='mamdani'
[Input1]\nName='a'\nRange=[0 10]\nMF1='middle':'dsigmf',[5 7 5 2]\nMF2='any':'trapmf',[0 0 10 10]
[Output1]\nName='life'\nRange=[0 30]\nMF1='short':'trimf',[0 0 15]\nMF2='long':'trimf',[15 30 30]
[Rules]\n1, 1 (1) : 1\n2, 2 (0.1) : 1\n"""
    Path("m.fis").write_text(text, encoding="utf-8")
    assert line_with(effage.import_model("m.fis")[1], "factors.a.sets.middle.params", "'middle'", EMPTY)
