"""What can be known about a law without drawing from it: its faults, its reach and its usual size."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from effage.base.limits import above_zero
from effage.base.problems import Place, Problem, check_known, unknown
from effage.base.units import format_count, format_exact
from effage.expressions.formula import Scope
from effage.expressions.lookup import hazard_key, models_among
from effage.expressions.syntax import TIME
from effage.laws.model import AnyQuantity, Conditional, Discrete, Inner, Law, formulas_in

SUM_TOLERANCE = 1e-6


def check_quantity(quantity: AnyQuantity, scope: Scope, place: Place) -> Iterator[Problem]:
    if isinstance(quantity, Conditional):
        yield from _check_conditional(quantity, scope, place)
        return
    for where, formula in formulas_in(quantity, place):
        yield from scope.check(formula, where)
    if isinstance(quantity, Discrete):
        values = len(quantity.values)
        chances = len(quantity.probabilities)
        if values != chances:
            yield Problem((*place, "probabilities"), f"there are {values} values but {chances} probabilities")
        else:
            constants = [scope.constant(chance) for chance in quantity.probabilities]
            yield from check_probabilities(constants, (*place, "probabilities"))
    elif isinstance(quantity, Law):
        yield from _check_parameters(quantity, scope, place)


def check_probabilities(chances: Sequence[float | None], place: Place) -> Iterator[Problem]:
    """None stands for a chance that is known only while simulating."""
    known = [chance for chance in chances if chance is not None]
    if known and min(known) < 0:
        yield Problem(place, f"a probability cannot be negative, got {format_exact(min(known))}")
    elif len(known) == len(chances) and abs(sum(known) - 1) > SUM_TOLERANCE:
        yield Problem(place, f"the probabilities must sum to 1, but they sum to {format_exact(sum(known))}")


def check_time(quantity: AnyQuantity, scope: Scope, place: Place, noun: str) -> Iterator[Problem]:
    """Check a quantity that must never be negative."""
    problems = list(check_quantity(quantity, scope, place))
    yield from problems
    reach = None if problems else extent(quantity, scope)
    if reach and reach.low < 0:
        cause = "but this law reaches below 0" if isinstance(quantity, Law) else f"got {format_exact(reach.low)}"
        yield Problem(place, f"{noun} cannot be negative, {cause}")


def _check_parameters(law: Law, scope: Scope, place: Place) -> Iterator[Problem]:
    given = law.parameters()
    known = {key: value for key, formula in given.items() if (value := scope.constant(formula)) is not None}
    if law.either and sum(key in given for key in law.either) != 1:
        yield Problem(place, f"the {law.law} law needs either {' or '.join(law.either)}, and not both")
    for key in law.positive:
        yield from above_zero(known.get(key), (*place, key), f"the {key}")
    for lower, upper in pairwise(key for key in law.ordered if key in known):
        if known[lower] > known[upper]:
            yield Problem((*place, upper), f"{upper} ({known[upper]:g}) cannot be below {lower} ({known[lower]:g})")
    if isinstance(law, Inner) and hazard_key(law.model) not in scope.parameters:
        yield Problem((*place, "model"), unknown("model", law.model, models_among(scope.parameters)))
    if law.law == "erlang" and known.get("shape", 1) % 1:
        yield Problem((*place, "shape"), f"the shape counts stages and must be whole, got {known['shape']:g}")


def _check_conditional(law: Conditional, scope: Scope, place: Place) -> Iterator[Problem]:
    factors = [name for name in scope.variables if name != TIME and "(" not in name]
    if not law.given:
        yield Problem((*place, "given"), "name at least one factor that the law depends on")
    if not law.cases:
        yield Problem((*place, "cases"), "give at least one case")
    for index, name in enumerate(law.given):
        yield from check_known("factor", name, factors, (*place, "given", index))
    seen: set[tuple[float | str, ...]] = set()
    for index, case in enumerate(law.cases):
        where = (*place, "cases", index)
        if len(case.when) != len(law.given):
            yield Problem(
                (*where, "when"),
                f"expected {format_count(len(law.given), 'value')}, one a factor, got {len(case.when)}",
            )
        elif case.when in seen:
            yield Problem((*where, "when"), "an earlier case has the same values")
        seen.add(case.when)
        yield from check_quantity(case.then, scope, (*where, "then"))


class Extent(NamedTuple):
    """The bounds that draws stay within in practice, and their usual size."""

    low: float
    usual: float
    high: float


def extent(quantity: AnyQuantity, scope: Scope) -> Extent | None:
    """For a quantity without faults. None if it depends on values known only while simulating."""
    if isinstance(quantity, Conditional):
        parts = [part for case in quantity.cases if (part := extent(case.then, scope))]
        if len(parts) < len(quantity.cases):
            return None
        lows, usuals, highs = zip(*parts, strict=True)
        return Extent(min(lows), max(usuals), max(highs))
    if isinstance(quantity, Inner):
        return None
    constants = {place: scope.constant(formula) for place, formula in formulas_in(quantity)}
    known = {place: value for place, value in constants.items() if value is not None}
    if len(known) < len(constants):
        return None
    if isinstance(quantity, Discrete):
        values, chances = (
            [known[key, at] if isinstance(x, str) else x for at, x in enumerate(getattr(quantity, key))]
            for key in ("values", "probabilities")
        )
        pairs: list[tuple[float, float]] = list(zip(values, chances, strict=True))
        possible = [value for value, chance in pairs if chance > 0]
        return Extent(min(possible), sum(value * chance for value, chance in pairs), max(possible))
    if isinstance(quantity, Law):
        return _law_extent(quantity.law, {str(place[0]): value for place, value in known.items()})
    return Extent(known[()], known[()], known[()])


def _law_extent(name: str, given: dict[str, float]) -> Extent:
    scale = 1 / given["rate"] if "rate" in given else given.get("scale", given.get("mean", 1))
    match name:
        case "uniform" | "triangular" | "beta":
            return Extent(given["low"], (given["low"] + given["high"]) / 2, given["high"])
        case "normal":
            low = given.get("low", -math.inf)
            high = given.get("high", math.inf)
            centre = min(max(given["mean"], low), high)
            low = max(low, centre - 6 * given["sd"])
            high = min(high, centre + 6 * given["sd"])
            return Extent(low, max(centre, low + (high - low) / 8), high)
        case "lognormal":
            return Extent(0, math.exp(min(given["mu"], 700)), math.inf)
        case "gumbel":
            return Extent(given["location"] - 3 * scale, given["location"] + scale / 2, math.inf)
        case "frechet":
            return Extent(given["location"], given["location"] + scale, math.inf)
        case "pareto":
            return Extent(scale, scale, math.inf)
        case "gamma" | "erlang":
            return Extent(0, given["shape"] * scale, math.inf)
    return Extent(0, scale, math.inf)
