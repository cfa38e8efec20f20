"""Mamdani inference with scikit-fuzzy alone, on a grid."""

import numpy as np
import skfuzzy


def membership(fuzzy_set, xs):
    if fuzzy_set.shape == "gaussian":
        return skfuzzy.gaussmf(xs, *fuzzy_set.params)
    return (skfuzzy.trimf if fuzzy_set.shape == "triangle" else skfuzzy.trapmf)(xs, list(fuzzy_set.params))


def aggregate(base, values, points):
    xs = np.linspace(*base.output.range, points)
    joined = np.zeros(points)
    for rule in base.rules:
        degrees = [
            membership(base.inputs[x].sets[word], np.array([float(values[x])]))[0]
            for x, word in rule.conditions.items()
        ]
        joined = np.fmax(
            joined, np.fmin(min(degrees, default=1) * rule.weight, membership(base.output.sets[rule.then], xs))
        )
    return xs, joined


def centroid(base, values, points=200_001):
    xs, joined = aggregate(base, values, points)
    return np.trapezoid(xs * joined, xs) / np.trapezoid(joined, xs) if joined.any() else np.nan
