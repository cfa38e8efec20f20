"""Changing the text of an expression, and leaving the rest of it as it was typed."""

from itertools import accumulate

from effage.base.problems import InputError
from effage.expressions.syntax import mentions, names_in, parse, walk


def rename(text: str, old: str, new: str, role: str = "name") -> str:
    if (role, old) not in mentions(text):
        return text
    if names_in(new) != {new}:
        raise InputError(f"'{old}' stands in the expression '{text}', so its name must be one word; got '{new}'")
    return substitute(text, old, new, role)


def _columns(text: str, role: str, name: str) -> list[int]:
    """From the right, so that a change leaves the rest where they are."""
    found = {node.column for node in walk(parse(text)) if (node.operation, node.name) == (role, name)}
    return sorted(found, reverse=True)


def substitute(text: str, name: str, replacement: str, role: str = "name") -> str:
    for column in _columns(text, role, name):
        text = text[:column] + replacement + text[column + len(name) :]
    return text


def rescale_hazards(text: str, model: str, factor: float) -> str:
    """Keep the meaning of each hazard(`model`, …) when that model's times are multiplied by `factor`."""
    for column in _columns(text, "hazard", model):
        start = text.rindex("hazard", 0, column)
        comma = text.index(",", column)
        depths = accumulate({"(": 1, ")": -1}.get(char, 0) for char in text[comma:])
        end = comma + next(at for at, depth in enumerate(depths) if depth < 0)
        time = text[comma + 1 : end].strip()
        text = f"{text[:start]}({factor!r} * hazard({model}, ({time}) * {factor!r})){text[end + 1 :]}"
    return text
