"""Mamdani's centroid on a grid. tests/fuzzy/reference.py will not do: it shares scikit-fuzzy's sets with effage."""

import numpy as np

from tests.reference_figures.common import Figure, example


def _membership(scale, word, x):
    if "levels" in scale:
        return float(x == word)
    shape, params = scale["sets"][word]["shape"], scale["sets"][word]["params"]
    if shape == "gaussian":
        return np.exp(-(((x - params[0]) / params[1]) ** 2) / 2)
    a, b, c, d = *params[:2], *params[-2:]
    rising = (x - a) / (b - a) if b > a else x >= a
    falling = (d - x) / (d - c) if d > c else x <= d
    return np.clip(np.minimum(rising, falling), 0, 1)


def infer(rules, inputs, output, values, points):
    """The rules' answer, with the rules and scales spelt as in the file."""
    xs, joined = np.linspace(*output["range"], points), np.zeros(points)
    for rule in rules:
        degrees = [_membership(inputs[name], word, values[name]) for name, word in rule.get("if", {}).items()]
        strength = min(degrees, default=1) * rule.get("weight", 1)
        joined = np.maximum(joined, np.minimum(strength, _membership(output, rule["then"], xs)))
    return np.trapezoid(xs * joined) / np.trapezoid(joined)


def figures():
    project = example("breaker")
    factors, model = project["factors"], project["models"]["breaker"]
    worn, scale = model["states"][1], model["scales"]["transition_time"]
    time, nominal = (
        infer(worn["ageing"], factors, scale, {"current": current}, 200_001)
        for current in (17.3, factors["current"]["nominal"])
    )
    return {
        ("Worn", "transition_time"): Figure(time, digits=7),
        ("Worn", "age_speed"): Figure(nominal / time, digits=7),
    }
