import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from effage.expressions.formula import Scope
from effage.expressions.syntax import UNARY, rename
from tests.laws.drawing import draws
from tests.support import refused

NUMBERS = st.one_of(st.sampled_from(["x", "y", "0", "1", "2", "0.5"]), st.floats(0.01, 9).map(repr))


def bind(text, parameters, variables=()):
    return Scope(parameters, variables).bind(text)


def _grow(inner):
    tests = st.builds("({} {} {})".format, inner, st.sampled_from(["<", "<=", ">", ">=", "==", "!="]), inner)
    return st.one_of(
        st.builds("{} {} {}".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("({})**{}".format, inner, NUMBERS),
        st.builds("-({})".format, inner),
        st.builds("{}({})".format, st.sampled_from(sorted(UNARY)), inner),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), inner, inner),
        st.builds("({} if {} else {})".format, inner, inner, inner),
        st.builds("({} {} not {})".format, tests, st.sampled_from(["and", "or"]), tests),
        st.builds("({} < {} <= {})".format, inner, NUMBERS, inner),
    )


EXPRESSIONS = st.recursive(NUMBERS, _grow, max_leaves=10)


@given(EXPRESSIONS, st.floats(0.1, 3), st.floats(-3, 3))
def test_folding_and_interpreting_agree_with_python(text, x, y):
    try:
        expected = float(eval(text, {**vars(math), "x": x, "y": y}))  # noqa: S307
        interpreted = draws(text, 1, x=x, y=y)[0]
    except (ArithmeticError, ValueError, TypeError):
        assume(False)
    assume(abs(expected) < 1e12)
    assert interpreted == pytest.approx(expected, rel=1e-9, abs=1e-12)
    assert bind(text, {"x": x, "y": y}).number == pytest.approx(expected, rel=1e-9, abs=1e-12)


def test_the_branch_not_taken_is_not_evaluated():
    assert bind("1/p if p > 0 else 7", {"p": 0}).number == 7
    assert draws("log(x) if x > 0 else 7", 1, x=-1)[0] == 7
    assert draws("x > 0 and sqrt(x) > 1", 1, x=-1)[0] == 0


def test_an_undefined_step_is_not_hidden_by_a_comparison():
    assert np.isnan(draws("sqrt(x) > 1", 1, x=-1)[0])


@pytest.mark.parametrize(
    ("text", "column", "values"),
    [
        ("9**9**9", 1, ["large"]),
        ("x.real", 1, [("column 1", "'x.real'"), "allowed"]),
        ("__import__(x)", 1, ["'__import__'", "sqrt"]),
        ("import os", 1, []),
        ("[x for x in y]", 1, ["allowed"]),
        ("(" * 300 + "1" + ")" * 300, 201, ["nested"]),
        ("-" * 1500 + "1", 101, ["nested", 100]),
        ("1+" * 2000 + "1", 2001, [2000]),
        ("2 * lod", 5, ["'lod'", "'load'"]),
        ("é + 1/0", 5, ["zero"]),
        ("2^3", 1, ["**"]),
        ("sqrt(1, 2)", 1, [("column 1", "sqrt"), "one"]),
        ("1 # two", 3, ["'#'"]),
        ("", 1, []),
    ],
)
def test_refusals_name_the_column_and_cause(text, column, values):
    with refused(f"column {column}", *values):
        bind(text, {"load": 1, "é": 2}, ["x", "y"])


def test_renaming_changes_whole_names_only():
    assert rename("a * ab + exp(a)", "a", "load") == "load * ab + exp(load)"
    with refused("'a * 2'", "'two words'"):
        rename("a * 2", "a", "two words")


def test_too_many_terms_are_blamed_on_the_expression_that_was_asked_about():
    doubling = {f"d{at}": f"d{at + 1} + d{at + 1}" for at in range(20)} | {"d20": "x"}
    with refused("limit", "7 * d0"):
        Scope(variables=["x"], definitions=doubling).bind("7 * d0")
