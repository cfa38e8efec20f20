"""Drawing from laws. A draw is NaN if the law's parameters are invalid or no case of a conditional law matches."""

import math
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, RecordArray, record_type
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined
from effage.expressions.kernel import evaluate
from effage.sampling.random_kernel import Key, branch, exponential, exponential_in_step, uniform


class Family(IntEnum):
    FIXED = auto()
    UNIFORM = auto()
    EXPONENTIAL = auto()
    TRIANGULAR = auto()
    NORMAL = auto()
    LOGNORMAL = auto()
    WEIBULL = auto()
    GAMMA = auto()
    BETA = auto()
    GUMBEL = auto()
    FRECHET = auto()
    PARETO = auto()
    DISCRETE = auto()
    CONDITIONAL = auto()
    TABLE = auto()


LAW = record_type(kind=np.int64, plain=np.bool_, first=np.int64, end=np.int64, given=np.int64)
"""A law owns the terms from `first` to `end`. It is `plain` if they are the constants of a single formula.

A table's terms are pairs of time and cumulative hazard.
A discrete law's terms are pairs of value and probability. Each case of a conditional law has one term for each of the
`given` factors, with its slot in `link`, and then one whose `link` is the law to use.
"""
TERM = record_type(number=np.float64, code=np.int64, link=np.int64)
"""A constant `number`, or, if `code` is not negative, the expression that starts there."""


class LawTable(NamedTuple):
    laws: RecordArray
    terms: RecordArray
    program: RecordArray


@helper
def _normal_quantile(chance: float) -> float:
    """Abramowitz and Stegun 26.2.23, polished by Halley's method."""
    out_of_line()
    tail = min(chance, 1 - chance)
    root = math.sqrt(-2 * math.log(tail))
    top = 2.515517 + root * (0.802853 + root * 0.010328)
    x = top / (1 + root * (1.432788 + root * (0.189269 + root * 0.001308))) - root
    for _ in range(2):
        step = (0.5 * math.erfc(-x / math.sqrt(2)) - tail) * math.sqrt(2 * math.pi) * math.exp(x * x / 2)
        x -= step / (1 + x * step / 2)
    return x if chance < 0.5 else -x


@helper
def _normal(mean: float, sd: float, low: float, high: float, key: Key) -> float:
    if not (sd > 0 and low <= high):
        return math.nan
    # Work in the lower tail, where small probabilities keep their digits.
    side, near, far = (-1.0, high, low) if low > mean else (1.0, low, high)
    start = 0.5 * math.erfc(side * (mean - near) / (sd * math.sqrt(2)))
    end = 0.5 * math.erfc(side * (mean - far) / (sd * math.sqrt(2)))
    if end < 1e-280:
        return far
    chance = min(start + uniform(key) * (end - start), 1 - 2.0**-53)
    return min(max(mean + side * sd * _normal_quantile(chance), low), high)


@helper
def _log_gamma(shape: float, key: Key) -> float:
    """The logarithm of a gamma draw of scale 1, by Marsaglia and Tsang's method. Small shapes would underflow."""
    out_of_line()
    boost = -exponential(key) / shape if shape < 1 else 0.0
    middle = (shape + 1 if shape < 1 else shape) - 1 / 3
    attempt = 0
    while True:
        x = _normal_quantile(uniform(branch(key, attempt)))
        cube = (1 + x / math.sqrt(9 * middle)) ** 3
        if cube > 0 and -exponential(branch(key, attempt + 1)) < x * x / 2 + middle * (1 - cube + math.log(cube)):
            return math.log(middle * cube) + boost
        attempt += 2


@helper
def _triangular(low: float, mode: float, high: float, key: Key) -> float:
    if not low <= mode <= high:
        return math.nan
    share = uniform(key) * (high - low)
    if share < mode - low:
        return low + math.sqrt(share * (mode - low))
    return high - math.sqrt((high - low - share) * (high - mode))


@helper
def _shaped(kind: int, a: float, b: float, c: float, d: float, key: Key) -> float:
    out_of_line()
    if kind == Family.TRIANGULAR:
        return _triangular(a, b, c, key)
    if kind == Family.NORMAL:
        return _normal(a, b, c, d, key)
    if not 0 < b < math.inf:
        return math.nan
    if kind == Family.LOGNORMAL:
        return math.exp(a + b * _normal_quantile(uniform(key)))
    if kind == Family.GUMBEL:
        return a - b * math.log(exponential(key))
    if not 0 < a < math.inf:
        return math.nan
    if kind == Family.WEIBULL:
        return b * math.pow(exponential(key), 1 / a)
    if kind == Family.GAMMA:
        return b * math.exp(_log_gamma(a, key))
    if kind == Family.FRECHET:
        return c + b * math.pow(exponential(key), -1 / a)
    if kind == Family.PARETO:
        return b * math.exp(exponential(key) / a)
    odds = math.exp(_log_gamma(b, branch(key, 1)) - _log_gamma(a, branch(key, 0)))
    return c + (d - c) / (1 + odds) if c <= d else math.nan


@inlined
def _variate(kind: int, a: float, b: float, c: float, d: float, key: Key) -> float:
    """`a` to `d` are the law's parameters in the order of `PARAMETERS` in table.py."""
    if kind == Family.FIXED:
        return a
    if kind == Family.UNIFORM:
        return a + (b - a) * uniform(key) if a <= b else math.nan
    if kind == Family.EXPONENTIAL:
        return a * exponential(key) if a > 0 else math.nan
    return _shaped(kind, a, b, c, d, key)


@helper
def _term(table: LawTable, index: int, values: Floats, stack: Floats) -> float:
    term = table.terms[index]
    return float(term["number"]) if term["code"] < 0 else evaluate(table.program, term["code"], values, stack)


@helper
def _matching_case(table: LawTable, index: int, values: Floats) -> int:
    law = table.laws[index]
    for case in range(law["first"], law["end"], law["given"] + 1):
        matches = True
        for at in range(case, case + law["given"]):
            term = table.terms[at]
            matches &= abs(values[term["link"]] - term["number"]) <= 1e-12 * abs(term["number"])
        if matches:
            return int(table.terms[case + law["given"]]["link"])
    return -1


@helper
def _discrete(table: LawTable, index: int, values: Floats, stack: Floats, key: Key) -> float:
    law = table.laws[index]
    target = uniform(key)
    total = 0.0
    chosen = law["first"]
    for at in range(law["first"], law["end"], 2):
        chance = _term(table, at + 1, values, stack)
        if not chance >= 0:
            return math.nan
        if chance > 0 and total < target:
            chosen = at
        total += chance
    return _term(table, chosen, values, stack) if abs(total - 1) <= 2e-6 else math.nan


@helper
def _along_table(table: LawTable, index: int, known: int, value: float) -> float:
    """From a time (`known` is 0) to its cumulative hazard, or back (1). Infinite beyond the table."""
    terms = table.terms
    low = int(table.laws[index]["first"])
    high = int(table.laws[index]["end"]) - 2
    if value > terms[high + known]["number"]:
        return math.inf
    while high - low > 2:
        middle = low + (high - low) // 4 * 2
        low, high = (middle, high) if terms[middle + known]["number"] < value else (low, middle)
    share = (value - terms[low + known]["number"]) / (terms[high + known]["number"] - terms[low + known]["number"])
    return float(
        terms[low + 1 - known]["number"]
        + share * (terms[high + 1 - known]["number"] - terms[low + 1 - known]["number"])
    )


@helper
def _resolved(table: LawTable, index: int, values: Floats) -> int:
    while index >= 0 and table.laws[index]["kind"] == Family.CONDITIONAL:
        index = _matching_case(table, index, values)
    return index


@helper
def _composed(table: LawTable, index: int, values: Floats, stack: Floats, key: Key) -> float:
    out_of_line()
    index = _resolved(table, index, values)
    if index < 0:
        return math.nan
    law = table.laws[index]
    if law["kind"] == Family.TABLE:
        return _along_table(table, index, 1, exponential(key))
    if law["kind"] == Family.DISCRETE:
        return _discrete(table, index, values, stack, key)
    at = law["first"]
    a = _term(table, at, values, stack)
    b = _term(table, at + 1, values, stack)
    c = _term(table, at + 2, values, stack)
    d = _term(table, at + 3, values, stack)
    return _variate(law["kind"], a, b, c, d, key)


@inlined
def draw(table: LawTable, index: int, values: Floats, stack: Floats, key: Key) -> float:
    """One draw from law `index`, whose expressions read `values`."""
    law = table.laws[index]
    if not law["plain"]:
        return _composed(table, index, values, stack, key)
    at = law["first"]
    terms = table.terms
    a = terms[at]["number"]
    b = terms[at + 1]["number"]
    c = terms[at + 2]["number"]
    d = terms[at + 3]["number"]
    return _variate(law["kind"], a, b, c, d, key)


@inlined
def is_quick_wait(table: LawTable, index: int) -> bool:
    """Whether its draws are never negative, and cost `draw_each` so little that some may go to waste."""
    law = table.laws[index]
    return bool(law["plain"] and law["kind"] <= Family.EXPONENTIAL and table.terms[law["first"]]["number"] >= 0)


@helper
def draw_each(table: LawTable, index: int, stream: Key, first: int, draws: Floats, count: int) -> None:
    """`count` draws from a plain law whose parameters are valid, with the keys of a stream from the `first` on."""
    out_of_line()
    kind = table.laws[index]["kind"]
    at = table.laws[index]["first"]
    terms = table.terms
    a = terms[at]["number"]
    b = terms[at + 1]["number"]
    c = terms[at + 2]["number"]
    d = terms[at + 3]["number"]
    # The commonest laws have loops of their own, which become vector instructions.
    if kind == Family.UNIFORM:
        for number in range(count):
            draws[number] = a + (b - a) * uniform(branch(stream, first + number))
    elif kind == Family.EXPONENTIAL:
        for number in range(count):
            draws[number] = a * exponential_in_step(branch(stream, first + number))
    else:
        for number in range(count):
            draws[number] = _variate(kind, a, b, c, d, branch(stream, first + number))


@helper
def draw_beyond(table: LawTable, index: int, values: Floats, stack: Floats, key: Key, age: float) -> float:
    """A draw that is known to be at least `age`, or NaN if there is hardly such a thing."""
    out_of_line()
    index = _resolved(table, index, values)
    if index < 0:
        return math.nan
    kind = table.laws[index]["kind"]
    at = table.laws[index]["first"]
    if kind == Family.TABLE:
        return max(age, _along_table(table, index, 1, _along_table(table, index, 0, age) + exponential(key)))
    if kind < Family.DISCRETE and age > 0:
        a = _term(table, at, values, stack)
        b = _term(table, at + 1, values, stack)
        if kind == Family.EXPONENTIAL and a > 0:
            return age + a * exponential(key)
        if kind == Family.WEIBULL and a > 0 and b > 0:
            return max(age, b * math.pow(math.pow(age / b, a) + exponential(key), 1 / a))
        if kind == Family.LOGNORMAL:
            return max(age, math.exp(_normal(a, b, math.log(age), math.inf, key))) if b > 0 else math.nan
        if kind == Family.NORMAL:
            low = max(_term(table, at + 2, values, stack), age)
            return _normal(a, b, low, _term(table, at + 3, values, stack), key)
    for attempt in range(1_000_000):
        drawn = _composed(table, index, values, stack, branch(key, attempt))
        if not drawn < age:
            return drawn
    return math.nan
