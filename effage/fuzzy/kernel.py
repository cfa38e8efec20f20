"""Mamdani inference, with a centroid that is integrated exactly rather than sampled.

The output's range is cut into cells in which no two sets cross and each only rises or only falls. The part of a set in
a cell is a *flank*: a line of points from its low end to its high end, with running sums of area and moment.
"""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray, record_type
from effage.base.jit.calls_kernel import by_reference, call_at, out_of_line, seldom_called
from effage.base.jit.compilation import helper, inlined, kernel
from effage.fuzzy.sets import GAUSSIAN_REACH

BASE = record_type(
    **dict.fromkeys(["first_input", "end_input", "first_term", "end_term", "first_rule", "end_rule"], np.int64),
    **dict.fromkeys(["first_flank", "end_flank", "words"], np.int64),
    **dict.fromkeys(["alpha", "position"], np.float64),
    **dict.fromkeys(["first_node", "end_node", "conjunction", "disjunction"], np.int64),
    **dict.fromkeys(["implication", "aggregation", "defuzzifier", "overlap"], np.int64),
    **dict.fromkeys(["is_unusual", "is_stretched", "multiplies"], np.bool_),
)
"""With an `alpha` of 0 the answer is defuzzified. A base with nodes in place of flanks goes to general_kernel.py.

For `_stretch`: AND `multiplies` or takes the least; OR takes the greatest, or the sum less `overlap` times the product.
"""
INPUT = record_type(slot=np.int64, low=np.float64, spread=np.float64)
"""`spread` scatters the input's values over the rows of the memo."""
TERM = record_type(slot=np.int64, gaussian=np.bool_, curve=np.int8, **dict.fromkeys("abcd", np.float64))
"""One input's set: its four corners, a gaussian's centre and sd, or a curve's parameters."""
RULE = record_type(
    first=np.int64, end=np.int64, weight=np.float64, log_stretch=np.float64, then=np.int64, either=np.bool_
)
CONDITION = record_type(term=np.int64, negated=np.bool_)
FLANK = record_type(word=np.int64, is_top=np.bool_, first=np.int64, last=np.int64)
"""A cell's flanks stand together, from the highest, which `is_top`, down."""
POINT = record_type(x=np.float64, y=np.float64, area=np.float64, moment=np.float64)
LAYER = record_type(word=np.int64, **dict.fromkeys(["height", "left", "right", "clip", "start", "end"], np.float64))
"""A fired answer: its set at the `left` and `right` of a cell, and what is implied at the ends of a piece of that."""
TALLY = record_type(
    **dict.fromkeys(["area", "moment", "top", "half", "half_from", "half_to"], np.float64),
    **dict.fromkeys(["level", "first", "last", "flat", "flat_moment", "peaks", "peak_sum"], np.float64),
)
MEMO_ROWS = 256


class RuleArrays(NamedTuple):
    bases: RecordArray
    inputs: RecordArray
    terms: RecordArray
    rules: RecordArray
    conditions: RecordArray
    flanks: RecordArray
    points: RecordArray
    outlines: Floats
    """The rows of each general base's outline, end to end."""


class RuleWork(NamedTuple):
    degrees: Floats
    """The membership in each term."""
    heights: Floats
    """Where each output set is clipped."""
    memo: Floats
    """By base and row: an answer, followed by the inputs that gave it."""
    layers: RecordArray
    tally: RecordArray
    general: Integers
    """The address of `infer_generally`, if any base needs it."""
    unusual: Integers
    """Likewise, that of `infer_unusually`."""


@inlined
def membership(term: RecordArray, x: float) -> float:
    if term["gaussian"]:
        z = (x - term["a"]) / term["b"]
        return math.exp(-z * z / 2) if abs(z) < GAUSSIAN_REACH else 0.0
    if x < term["b"]:
        return max(0.0, float((x - term["a"]) / (term["b"] - term["a"])))
    if x > term["c"]:
        return max(0.0, float((term["d"] - x) / (term["d"] - term["c"])))
    return 1.0


@inlined
def _fire(table: RuleArrays, index: int, values: Floats, work: RuleWork) -> None:
    base = table.bases[index]
    for at in range(base["first_term"], base["end_term"]):
        work.degrees[at] = membership(table.terms[at], values[table.terms[at]["slot"]])
    for word in range(base["words"]):
        work.heights[word] = 0.0
    for at in range(base["first_rule"], base["end_rule"]):
        rule = table.rules[at]
        strength = 1.0
        for condition in range(rule["first"], rule["end"]):
            strength = min(strength, work.degrees[table.conditions[condition]["term"]])
        work.heights[rule["then"]] = max(work.heights[rule["then"]], strength * rule["weight"])


@inlined
def _reaching(points: RecordArray, flank: RecordArray, height: float) -> tuple[int, float]:
    """The last point of a flank below `height`, and where the flank reaches it. The height must lie within its rise."""
    below = int(flank["first"])
    above = int(flank["last"])
    while above - below > 1:
        middle = (below + above) // 2
        if points[middle]["y"] < height:
            below = middle
        else:
            above = middle
    low = points[below]
    high = points[above]
    return below, low["x"] + (high["x"] - low["x"]) * (height - low["y"]) / (high["y"] - low["y"])


@inlined
def _clipped(points: RecordArray, flank: RecordArray, height: float) -> tuple[float, float]:
    """The area and moment under a flank that is clipped at `height`."""
    foot = points[flank["first"]]
    crest = points[flank["last"]]
    if height >= crest["y"]:
        return crest["area"], crest["moment"]
    area = 0.0
    moment = 0.0
    x = foot["x"]
    if height > foot["y"]:
        below, x = _reaching(points, flank, height)
        low = points[below]
        width = abs(x - low["x"])
        area = low["area"] + width * (low["y"] + height) / 2
        moment = low["moment"] + width * (low["x"] * (2 * low["y"] + height) + x * (low["y"] + 2 * height)) / 6
    plateau = height * abs(crest["x"] - x)
    return area + plateau, moment + plateau * (x + crest["x"]) / 2


@inlined
def _centroid(table: RuleArrays, index: int, heights: Floats) -> float:
    # Within a cell, a lower set shows only in the layer between the clips above it and its own.
    area = 0.0
    moment = 0.0
    floor = 0.0
    for at in range(table.bases[index]["first_flank"], table.bases[index]["end_flank"]):
        flank = table.flanks[at]
        if flank["is_top"]:
            floor = 0.0
        height = heights[flank["word"]]
        if height > floor:
            whole = _clipped(table.points, flank, height)
            hidden = _clipped(table.points, flank, floor) if floor > 0 else (0.0, 0.0)
            area += whole[0] - hidden[0]
            moment += whole[1] - hidden[1]
            floor = height
    return moment / area if area > 0 else math.nan


@inlined
def _within_cut(table: RuleArrays, index: int, heights: Floats) -> float:
    base = table.bases[index]
    points = table.points
    top = 0.0
    for at in range(base["first_flank"], base["end_flank"]):
        top = max(top, min(heights[table.flanks[at]["word"]], points[table.flanks[at]["last"]]["y"]))
    level = base["alpha"] * top * (1 - 1e-12)
    low = math.inf
    high = -math.inf
    for at in range(base["first_flank"], base["end_flank"]):
        flank = table.flanks[at]
        foot = points[flank["first"]]
        crest = points[flank["last"]]
        if min(heights[flank["word"]], crest["y"]) >= level > 0:
            x = foot["x"] if foot["y"] >= level else _reaching(points, flank, level)[1]
            low = min(low, x, crest["x"])
            high = max(high, x, crest["x"])
    # A cut can start at a time of 0, which has no speed.
    return max(float(low + base["position"] * (high - low)), 1e-6 * high) if top > 0 else math.nan


@helper
def _stretch(table: RuleArrays, index: int, work: RuleWork) -> float:
    """The geometric mean of the stretches of the rules that have just fired, weighted by their strengths."""
    seldom_called()
    base = table.bases[index]
    total = 0.0
    logs = 0.0
    for number in range(base["first_rule"], base["end_rule"]):
        rule = table.rules[number]
        strength = 0.0 if rule["either"] else 1.0
        for at in range(rule["first"], rule["end"]):
            degree = abs(table.conditions[at]["negated"] - work.degrees[table.conditions[at]["term"]])
            if not rule["either"]:
                strength = strength * degree if base["multiplies"] else min(strength, degree)
            elif base["overlap"] < 0:
                strength = max(strength, degree)
            else:
                strength += degree - base["overlap"] * strength * degree
        total += strength * rule["weight"]
        logs += strength * rule["weight"] * rule["log_stretch"]
    return math.exp(logs / total)


@kernel
def infer_unusually(table: RuleArrays, index: int, values: Floats, work: RuleWork) -> float:
    """For a base that is general, cut or stretched. It is a kernel, so that only a model with one waits for it."""
    if table.bases[index]["end_node"] > table.bases[index]["first_node"]:
        answer = call_at(work.general[0], table, index, values, work)
    else:
        _fire(table, index, values, work)
        is_cut = table.bases[index]["alpha"] > 0
        answer = _within_cut(table, index, work.heights) if is_cut else _centroid(table, index, work.heights)
    return answer * _stretch(table, index, work) if table.bases[index]["is_stretched"] else answer


@helper
def infer(table: RuleArrays, index: int, values: Floats, work: RuleWork) -> float:
    """The answer of rule base `index`, or NaN if no rule fires."""
    out_of_line()
    if table.bases[index]["is_unusual"]:
        return call_at(work.unusual[0], table, index, values, work)
    _fire(table, index, values, work)
    return _centroid(table, index, work.heights)


@inlined
def infer_cached(table: RuleArrays, index: int, values: Floats, work: RuleWork) -> float:
    """As `infer`, but quick for inputs that it has met before, as discrete factors keep giving."""
    first = table.bases[index]["first_input"]
    end = table.bases[index]["end_input"]
    scatter = 0.0
    for at in range(first, end):
        scatter += (values[table.inputs[at]["slot"]] - table.inputs[at]["low"]) * table.inputs[at]["spread"]
    row = int(scatter) & (MEMO_ROWS - 1)
    known = not math.isnan(work.memo[index, row, 0])
    for at in range(first, end):
        value = values[table.inputs[at]["slot"]]
        known &= work.memo[index, row, 1 + at - first] == value
        work.memo[index, row, 1 + at - first] = value
    if not known:
        work.memo[index, row, 0] = infer(table, index, values, work)
    return float(work.memo[index, row, 0])


@kernel
def infer_each(table: RuleArrays, index: int, rows: Floats, work: RuleWork, answers: Floats) -> None:
    table = by_reference(table)
    work = by_reference(work)
    for row in range(len(rows)):
        answers[row] = infer(table, index, rows[row], work)
