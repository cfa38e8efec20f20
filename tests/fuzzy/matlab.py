"""Inference by brute force on a fine grid, from the formulas of MATLAB's manual. It shares no code with effage."""

from functools import reduce

import numpy as np


def gaussmf(x, sd, c):
    return np.exp(-((x - c) ** 2) / (2 * sd**2))


def sigmf(x, a, c):
    return 1 / (1 + np.exp(-a * (x - c)))


def smf(x, a, b):
    low, high = 2 * ((x - a) / (b - a)) ** 2, 1 - 2 * ((x - b) / (b - a)) ** 2
    return np.select([x <= a, x <= (a + b) / 2, x <= b], [0, low, high], 1)


FUNCTIONS = {
    "trimf": lambda x, *corners: np.interp(x, corners, [0, 1, 0]),
    "trapmf": lambda x, *corners: np.interp(x, corners, [0, 1, 1, 0], left=0, right=0),
    "linsmf": lambda x, *corners: np.interp(x, corners, [0, 1]),
    "linzmf": lambda x, *corners: np.interp(x, corners, [1, 0]),
    "gaussmf": gaussmf,
    "gauss2mf": lambda x, s, c, t, d: np.where(x < c, gaussmf(x, s, c), 1) * np.where(x > d, gaussmf(x, t, d), 1),
    "gbellmf": lambda x, a, b, c: 1 / (1 + abs((x - c) / a) ** (2 * b)),
    "sigmf": sigmf,
    "dsigmf": lambda x, a, c, b, d: np.maximum(sigmf(x, a, c) - sigmf(x, b, d), 0),
    "psigmf": lambda x, a, c, b, d: sigmf(x, a, c) * sigmf(x, b, d),
    "smf": smf,
    "zmf": lambda x, a, b: 1 - smf(x, a, b),
    "pimf": lambda x, a, b, c, d: smf(x, a, b) * (1 - smf(x, c, d)),
}
OPERATORS = {"min": np.minimum, "max": np.maximum, "prod": np.multiply, "sum": np.add}
OPERATORS["probor"] = lambda a, b: a + b - a * b
KEYS = ("AndMethod", "OrMethod", "ImpMethod", "AggMethod", "DefuzzMethod")
USUAL = ("min", "max", "min", "max", "centroid")
GRID = np.linspace(0, 10, 200_001)


def fis_text(inputs, output, rules, methods=USUAL):
    """Ranges are 0 to 10. A variable is a list of (function, parameters); a rule is (indices, then, weight, 1|2)."""
    lines = ["[System]", "Name='made'", "Type='mamdani'", "Version=2.0", f"NumInputs={len(inputs)}", "NumOutputs=1"]
    lines += [f"NumRules={len(rules)}", *(f"{key}='{name}'" for key, name in zip(KEYS, methods, strict=True))]
    variables = [(f"Input{at + 1}", "xyz"[at], sets) for at, sets in enumerate(inputs)]
    for heading, name, sets in [*variables, ("Output1", "life", output)]:
        lines += [f"[{heading}]", f"Name='{name}'", "Range=[0 10]", f"NumMFs={len(sets)}"]
        for at, (function, params) in enumerate(sets, 1):
            lines.append(f"MF{at}='{name}{at}':'{function}',[{' '.join(map(str, params))}]")
    lines.append("[Rules]")
    lines += [f"{' '.join(map(str, asked))}, {then} ({weight}) : {join}" for asked, then, weight, join in rules]
    return "\n".join([*lines, ""])


def degree(sets, index, x):
    function, params = sets[abs(index) - 1]
    found = FUNCTIONS[function](np.asarray(x, float), *params)
    return found if index > 0 else 1 - found


def joined(inputs, output, rules, methods, point):
    conjunction, disjunction, implication, aggregation = (OPERATORS[name] for name in methods[:4])
    layers = []
    for asked, then, weight, join in rules:
        degrees = [degree(sets, index, x) for sets, index, x in zip(inputs, asked, point, strict=True) if index]
        strength = weight * reduce(conjunction if join == 1 else disjunction, degrees or [1])
        layers.append(implication(strength, degree(output, then, GRID)))
    return reduce(aggregation, layers)


def defuzzified(heights, method):
    if method == "centroid":
        return np.average(GRID, weights=heights)
    if method == "bisector":
        return GRID[np.searchsorted(np.cumsum(heights), heights.sum() / 2)]
    return {"mom": np.mean, "som": np.min, "lom": np.max}[method](GRID[heights >= heights.max() * (1 - 1e-13)])
