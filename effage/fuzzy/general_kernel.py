"""Mamdani inference with any shape, connective, operator and defuzzifier.

`infer` reaches it by address, so it is compiled only for a model that needs it. The joined answer is walked from left
to right in straight pieces, which end at every clip and crossing: nothing is sampled on a fixed grid.
"""

import math
from typing import Any

from effage.base.arrays import Floats, RecordArray
from effage.base.jit.compilation import helper, inlined, kernel
from effage.fuzzy.curve_kernel import FAINTEST, curve_at
from effage.fuzzy.kernel import RuleArrays, RuleWork, membership

MIN, PROD, MAX, PROBOR, SUM = range(5)
CENTROID, BISECTOR, MOM, SOM, LOM = range(5)
_SAME = 1e-12
"""Heights that differ by a smaller share than this are equal."""

_curve_at = helper(curve_at)


@inlined
def _apply(operator: Any, one: float, other: float) -> float:
    if operator == MIN:
        return min(one, other)
    if operator == MAX:
        return max(one, other)
    if operator == PROD:
        return max(one * other, FAINTEST) if one > 0 and other > 0 else 0.0
    return one + other - (one * other if operator == PROBOR else 0.0)


@helper
def _fire(table: RuleArrays, base: RecordArray, values: Floats, work: RuleWork) -> int:
    """Fill `work.layers` with the rules that fire, and count them. Under max, each answer needs only its strongest."""
    for at in range(base["first_term"], base["end_term"]):
        term = table.terms[at]
        x = values[term["slot"]]
        if term["curve"]:
            work.degrees[at] = _curve_at(term["curve"], term["a"], term["b"], term["c"], term["d"], x)
        else:
            work.degrees[at] = membership(term, x)
    count = 0
    for at in range(base["first_rule"], base["end_rule"]):
        rule = table.rules[at]
        operator, strength = (base["disjunction"], 0.0) if rule["either"] else (base["conjunction"], 1.0)
        for number in range(rule["first"], rule["end"]):
            degree = work.degrees[table.conditions[number]["term"]]
            strength = _apply(operator, strength, 1 - degree if table.conditions[number]["negated"] else degree)
        strength *= rule["weight"]
        if strength > 0:
            own = 0 if base["aggregation"] == MAX else count
            while own < count and work.layers[own]["word"] != rule["then"]:
                own += 1
            layer = work.layers[own]
            layer["word"] = rule["then"]
            layer["height"] = max(strength, layer["height"]) if own < count else strength
            count = max(count, own + 1)
    return count


@helper
def _add_piece(tally: RecordArray, x0: float, y0: float, x1: float, y1: float) -> None:
    width = x1 - x0
    level = tally["level"]
    area = width * (y0 + y1) / 2
    lacking = tally["half"] - tally["area"]
    # Half of the area can be reached at the edge of an empty stretch; the bisector is then the middle of that stretch.
    slack = _SAME * tally["half"]
    if area > 0 and -slack <= lacking <= area + slack:
        top = max(y0, y1)
        start = y0 / top
        rise = (y1 - y0) / top
        wanted = max(lacking, 0.0) / (top * width)
        share = 2 * wanted / (start + math.sqrt(max(start * start + 2 * rise * wanted, 0.0))) if wanted > 0 else 0.0
        x = x1 if lacking >= area - slack else x0 if lacking <= slack else x0 + width * min(share, 1.0)
        tally["half_from"] = min(tally["half_from"], x)
        tally["half_to"] = x
    tally["area"] += area
    tally["moment"] += width * (x0 * (2 * y0 + y1) + x1 * (y0 + 2 * y1)) / 6
    tally["top"] = max(tally["top"], y0, y1)
    if max(y0, y1) >= level:
        left = x0 if y0 >= level else x0 + width * (level - y0) / (y1 - y0)
        right = x1 if y1 >= level else x0 + width * (level - y0) / (y1 - y0)
        if left > tally["last"] + 1e-9 * abs(left):
            tally["peaks"] += 1
            tally["peak_sum"] += x0 if y0 >= level else x1
        tally["first"] = min(tally["first"], left)
        tally["last"] = right
        if min(y0, y1) >= level and width > 1e-9 * abs(x0):
            tally["flat"] += width
            tally["flat_moment"] += width * (x0 + x1) / 2


@helper
def _add_highest(layers: RecordArray, count: int, tally: RecordArray, x0: float, x1: float) -> None:
    """Follow the highest of the layers, each of which is straight from `x0` to `x1`."""
    best = 0
    for at in range(1, count):
        if layers[at]["start"] > layers[best]["start"]:
            best = at
    x = x0
    y = layers[best]["start"]
    done = 0.0
    while best >= 0:
        top = layers[best]
        until = 1.0
        best = -1
        for at in range(count):
            behind = top["start"] - layers[at]["start"]
            ahead = layers[at]["end"] - top["end"]
            if ahead > 0:
                crossing = max(behind / (behind + ahead), done) if behind > 0 else done
                if crossing <= until:
                    until = crossing
                    best = at
        next_x = x0 + until * (x1 - x0)
        next_y = top["start"] * (1 - until) + top["end"] * until
        _add_piece(tally, x, y, next_x, next_y)
        x = next_x
        y = next_y
        done = until


@inlined
def _implied(base: RecordArray, layer: RecordArray, x0: float, x1: float, x: float) -> float:
    if base["implication"] == MIN and x == layer["clip"]:
        return float(layer["height"])
    share = (x - x0) / (x1 - x0)
    degree = layer["left"] * (1 - share) + layer["right"] * share
    return float(min(degree, layer["height"]) if base["implication"] == MIN else degree * layer["height"])


@helper
def _add_cell(base: RecordArray, layers: RecordArray, count: int, tally: RecordArray, x0: float, x1: float) -> None:
    for at in range(count):
        layer = layers[at]
        left = layer["left"]
        right = layer["right"]
        height = layer["height"]
        layer["clip"] = math.inf
        if base["implication"] == MIN and min(left, right) < height < max(left, right):
            layer["clip"] = x0 + (x1 - x0) * (height - left) / (right - left)
    x = x0
    while x < x1:
        until = x1
        start = 0.0
        end = 0.0
        for at in range(count):
            if x < layers[at]["clip"] < until:
                until = layers[at]["clip"]
        for at in range(count):
            layer = layers[at]
            layer["start"] = _implied(base, layer, x0, x1, x)
            layer["end"] = _implied(base, layer, x0, x1, until)
            start = _apply(base["aggregation"], start, layer["start"])
            end = _apply(base["aggregation"], end, layer["end"])
        if base["aggregation"] == MAX:
            _add_highest(layers, count, tally, x, until)
        else:
            _add_piece(tally, x, start, until, end)
        x = until


@helper
def _walk(table: RuleArrays, base: RecordArray, work: RuleWork, count: int, half: float, level: float) -> None:
    """Tally the joined answer: its area and top, where the area reaches `half`, and where it stands at `level`."""
    tally = work.tally[0]
    stride = 1 + base["words"]
    tally["half"] = half
    tally["level"] = level
    tally["area"] = tally["moment"] = tally["top"] = tally["flat"] = tally["flat_moment"] = 0.0
    tally["peaks"] = tally["peak_sum"] = 0.0
    tally["first"] = tally["half_from"] = math.inf
    tally["last"] = tally["half_to"] = -math.inf
    for row in range(base["first_node"], base["end_node"] - stride, stride):
        for at in range(count):
            layer = work.layers[at]
            column = row + 1 + layer["word"]
            layer["left"] = table.outlines[column]
            layer["right"] = table.outlines[column + stride]
        _add_cell(base, work.layers, count, tally, table.outlines[row], table.outlines[row + stride])


@kernel
def infer_generally(table: RuleArrays, index: int, values: Floats, work: RuleWork) -> float:
    base = table.bases[index]
    tally = work.tally[0]
    count = _fire(table, base, values, work)
    method = base["defuzzifier"]
    if count == 0:
        return math.nan
    _walk(table, base, work, count, math.nan, math.inf)
    if not tally["area"] > 0:
        return math.nan
    if method == CENTROID and base["alpha"] == 0:
        return float(tally["moment"] / tally["area"])
    level = tally["top"] * (1 - _SAME) * (base["alpha"] if base["alpha"] > 0 else 1.0)
    _walk(table, base, work, count, tally["area"] / 2, level)
    if base["alpha"] > 0:
        answer = max(tally["first"] + base["position"] * (tally["last"] - tally["first"]), 1e-6 * tally["last"])
    elif method == BISECTOR:
        answer = (tally["half_from"] + tally["half_to"]) / 2
    elif method == MOM:
        answer = tally["flat_moment"] / tally["flat"] if tally["flat"] > 0 else tally["peak_sum"] / tally["peaks"]
    else:
        answer = tally["first"] if method == SOM else tally["last"]
    # A faint rule can put the maximum at a time of 0, which has no speed.
    low = table.outlines[base["first_node"]]
    high = table.outlines[base["end_node"] - 1 - base["words"]]
    return float(max(answer, 1e-9 * high) if low == 0 else answer)
