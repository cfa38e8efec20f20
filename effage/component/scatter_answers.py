"""Scatter in the expert's terms: when the first and the ninth of ten like units have left a state."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import get_args

from effage.base.problems import InputError, Place, Problem, warning
from effage.base.spec import changed
from effage.base.units import TimeUnit, format_time, parse_count, round_time
from effage.component.model import Component
from effage.fuzzy.spoken_times import is_spoken
from effage.laws.scatter import DECILES, LARGEST_CV, SMALLEST_CV, Family, Scatter

DEGREES = {"Not at all": 0.0, "A little": 0.15, "Somewhat": 0.3, "A lot": 0.5}
"""The cv for how much units are said to differ."""
MODEST = Scatter(family="gamma", cv=0.2)
"""What the advice of a model with no scatter is tried under."""
_WIDEST_FOR_NINTH = 1.0
"""Past this cv the ninth unit comes earlier again, so its time alone does not tell."""
_TOLERANCE = 1.15


def with_modest_scatter(model: Component) -> Component:
    ageing = (changed(state, scatter=MODEST) for state in model.states[:-1])
    return changed(model, states=(*ageing, model.states[-1]))


def deciles(scatter: Scatter | None, mean: float) -> tuple[float, float]:
    """When the first and the ninth of ten have left."""
    if scatter is None or not scatter.is_random():
        return mean, mean
    return mean * scatter.quantile(DECILES[0]), mean * scatter.quantile(DECILES[1])


def parse_share_of_mean(text: str) -> float | None:
    """Read `half the usual time` or `a third of the mean`. None if the text is nothing of the kind."""
    match = re.fullmatch(
        r"(?:at )?(.+?)(?: of| times)? the (?:usual|mean|average)(?: time)?", text.strip(), re.IGNORECASE
    )
    return parse_count(match[1]) if match else None


def scatter_from(old: Scatter | None, first: float | None, ninth: float | None, mean: float | None) -> Scatter:
    """The rules give the `mean`. Two times give the cv by their ratio, and the family that then fits the mean best.

    One time alone is taken against the mean; if that cannot be done, it waits for the other.
    """
    said = changed(old or Scatter(family="weibull", cv=0), first=first, ninth=ninth)
    if any(time is not None and time <= 0 for time in (first, ninth)):
        raise InputError("a time must be above 0")
    if first and ninth:
        if first > ninth:
            raise InputError("the first of ten cannot come after the ninth")
        fits = [
            _solved(said, family, lambda early, late: late / early - ninth / first, LARGEST_CV)
            for family in get_args(Family)
        ]
        if not (found := [fit for fit in fits if fit]):
            if ninth / first > 1.01:
                raise InputError("these times are further apart than scatter can make them")
            return changed(said, cv=0.0, assumed=False)
        return min(found, key=lambda fit: abs(math.log(deciles(fit, mean)[0] / first)) if mean else 0)
    if mean and first:
        return _solved(said, said.family, lambda early, _: first / mean - early, LARGEST_CV) or said
    if mean and ninth:
        return _solved(said, said.family, lambda _, late: late - ninth / mean, _WIDEST_FOR_NINTH) or said
    return said


def _solved(said: Scatter, family: Family, excess: Callable[[float, float], float], widest: float) -> Scatter | None:
    """With the cv at which `excess` of the two deciles, which rises with it, is 0."""
    from scipy.optimize import brentq  # slow to import

    def at(cv: float) -> float:
        return excess(*deciles(changed(said, family=family, cv=cv), 1))

    if not at(SMALLEST_CV) < 0 < at(widest):
        return None
    return changed(said, family=family, cv=float(f"{brentq(at, SMALLEST_CV, widest):.4g}"), assumed=False)


def spans_said(model: Component, unit: TimeUnit) -> dict[str, str]:
    """By state: its one answer, where that is a span such as `3 to 7 months` and nothing was said of its deciles."""
    words = model.scales.transition_time.sets
    found = {}
    for state in model.states[:-1]:
        if len(state.ageing) == 1 and not (state.scatter and (state.scatter.first or state.scatter.ninth)):
            word = state.ageing[0].then
            if word in words and " to " in word and is_spoken(word, words[word], unit) and words[word].span[0] > 0:
                found[state.name] = word
    return found


def with_spans_as_scatter(model: Component, unit: TimeUnit) -> Component:
    """The ends of each such span become the times of the first and the ninth of ten."""
    shapes = {state: model.scales.transition_time.sets[word] for state, word in spans_said(model, unit).items()}
    states = (
        changed(x, scatter=scatter_from(x.scatter, *shape.span, shape.peak)) if (shape := shapes.get(x.name)) else x
        for x in model.states
    )
    return changed(model, states=tuple(states))


def read_back(model: Component, index: int, mean: float, unit: TimeUnit) -> str:
    state = model.states[index]
    first, ninth = deciles(state.scatter, mean)
    if first == ninth:
        return f"Every one leaves {state.name} after the same time, {round_time(mean, unit)}."
    times = f"after {round_time(first, unit)} and the ninth after {round_time(ninth, unit)}"
    return f"The first of ten has left {state.name} {times}; on average it lasts {round_time(mean, unit)}."


def conflict(scatter: Scatter | None, mean: float, unit: TimeUnit) -> str | None:
    """How the times that were said differ from those that are simulated, if they do."""
    if scatter is None or not mean > 0:
        return None
    simulated = deciles(scatter, mean)
    pairs = [(said, time) for said, time in zip((scatter.first, scatter.ninth), simulated, strict=True) if said]
    if all(1 / _TOLERANCE <= time / said <= _TOLERANCE for said, time in pairs):
        return None
    said = " and ".join(format_time(time, unit) for time, _ in pairs)
    used = " and ".join(round_time(time, unit) for _, time in pairs)
    return f"the rules give a mean of {round_time(mean, unit)}, so the model has {used} in place of {said}"


def conflicts(model: Component, means: Sequence[float], unit: TimeUnit, place: Place) -> Iterator[Problem]:
    """`means` are the transition times at the nominal factors."""
    for index, (state, mean) in enumerate(zip(model.states, means, strict=False)):
        if cause := conflict(state.scatter, mean, unit):
            yield warning((*place, "states", index, "scatter"), cause)
