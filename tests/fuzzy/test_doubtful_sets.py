from pathlib import Path

import pytest

import effage
from effage.fuzzy.sets import FuzzySet, Scale, check_scale


@pytest.mark.parametrize(
    ("shape", "params", "doubt"),
    [
        ("sigmoid_difference", (5, 7, 5, 2), "is 0 over its whole range, 0 to 10: its second sigmoid"),
        ("sigmoid_difference", (5, 2, 5, 2), "is 0 over its whole range"),
        ("sigmoid_difference", (5, 5, 1, 5), "is cut off"),
        ("sigmoid_product", (20, 8, -20, 2), "is 0 over its whole range"),
        ("triangle", (10, 12, 14), "is 0 over its whole range"),
        ("gaussian", (30, 1), "is 0 over its whole range"),
        ("z_curve", (-3, 0), "is 0 over its whole range"),
        ("sigmoid_difference", (5, 2, 5, 7), None),
        ("triangle", (10, 10, 14), None),
        ("trapezoid", (9, 11, 50, 60), None),
    ],
)
def test_a_set_with_nothing_in_the_range_gets_a_warning(shape, params, doubt):
    scale = Scale(range=(0, 10), sets={"middle": FuzzySet(shape=shape, params=params)})
    found = [(one.severity, one.message.startswith(f"'middle' {doubt}")) for one in check_scale(scale, ())]
    assert found == ([("warning", True)] if doubt else [])
    assert scale.is_sound()


def test_the_import_says_so_too():
    text = """[System]\nName='m'\nType='mamdani'
[Input1]\nName='a'\nRange=[0 10]\nMF1='middle':'dsigmf',[5 7 5 2]\nMF2='any':'trapmf',[0 0 10 10]
[Output1]\nName='life'\nRange=[0 30]\nMF1='short':'trimf',[0 0 15]\nMF2='long':'trimf',[15 30 30]
[Rules]\n1, 1 (1) : 1\n2, 2 (0.1) : 1\n"""
    Path("m.fis").write_text(text, encoding="utf-8")
    assert any("'middle' is 0 over its whole range" in note for note in effage.import_model("m.fis")[1])
