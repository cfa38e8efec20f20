"""Two habits that ruff has no rule for."""

import ast

import pytest

from tests.support import ROOT

SOURCES = sorted(path for folder in ("effage", "ui", "resources") for path in (ROOT / folder).rglob("*.py"))


def is_parallel_assignment(node):
    return isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Tuple) and isinstance(node.value, ast.Tuple)


def is_text_times_a_condition(node):
    if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)):
        return False
    is_text = isinstance(node.left, ast.JoinedStr) or isinstance(getattr(node.left, "value", None), str)
    is_condition = isinstance(node.right, ast.Compare | ast.BoolOp | ast.UnaryOp)
    return is_text and (is_condition or ast.unparse(node.right).startswith("bool("))


@pytest.fixture(scope="module")
def nodes():
    return [(path, node) for path in SOURCES for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


@pytest.mark.parametrize(
    ("habit", "example"), [(is_parallel_assignment, "a, b = 1, 2"), (is_text_times_a_condition, "'s' * (n > 1)")]
)
def test_the_source_has_none(nodes, habit, example):
    assert any(map(habit, ast.walk(ast.parse(example))))
    assert [f"{path}:{node.lineno}" for path, node in nodes if habit(node)] == []
