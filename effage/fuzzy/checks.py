"""What is wrong with a rule base, and what looks like a slip."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations, islice, pairwise

import numpy as np

from effage.base.problems import Place, Problem, StartingValue, check_known, unknown, warning
from effage.base.units import format_exact, join_words
from effage.fuzzy.gaps import GapSearchLimit, find_gap
from effage.fuzzy.rules import DEFUZZIFIERS, Rule, RuleBase, format_conditions
from effage.fuzzy.sets import CategoricalScale, Scale

_MOST_OF_A_KIND = 3


@dataclass(frozen=True)
class Gap(Problem):
    """No rule fires at `point`. Unlike other errors, it leaves the rules usable elsewhere."""

    point: dict[str, float] = field(default_factory=dict, compare=False)


def gap_at(place: Place, base: RuleBase, values: Mapping[str, float]) -> Gap:
    point = {name: values[name] for name in base.used_inputs()}
    where = ", ".join(f"{name} = {base.inputs[name].format(value)}" for name, value in point.items())
    return Gap(place, f"the rules have a gap: no rule fires{f' at {where}' if where else ''}", point=point)


def check_rules(base: RuleBase, place: Place, unordered: frozenset[str] = frozenset()) -> Iterator[Problem]:
    """The scales' own faults are not repeated here. Inputs in `unordered` need no steady trend."""
    faults = list(check_words(base, place))
    yield from faults
    if assumed := [index for index, rule in enumerate(base.rules) if rule.assumed]:
        yield StartingValue((*place, assumed[0]))
    if not base.rules:
        yield Problem(place, "there are no rules yet")
    elif not faults and base.output.is_sound() and all(base.inputs[name].is_sound() for name in base.used_inputs()):
        yield from islice(_empty_answers(base, place), _MOST_OF_A_KIND)
        try:
            if (point := find_gap(base)) is not None:
                yield gap_at(place, base, point)
        except GapSearchLimit:
            yield warning(place, "these rules are too intricate to search for gaps; a run stops if it meets one")
        yield from islice(_contradictions(base, place), _MOST_OF_A_KIND)
        for name in base.used_inputs():
            if name not in unordered:
                yield from islice(_reversals(base, name, place), _MOST_OF_A_KIND)


def check_answers(scale: Scale, answers: Collection[str], place: Place) -> Iterator[Problem]:
    """A scale of something that cannot be negative, whose `answers` must each have a centroid."""
    low, high = scale.bounds
    if scale.range and low < 0:
        yield Problem((*place, "range"), f"the range cannot start below 0, got {low:g}")
    for word, shape in scale.sets.items():
        if word in answers and low < high and not shape.fault() and not shape.has_area_in(low, high):
            if shape.corners[3] <= 0:
                cause = f"this gives a {str(place[-1]).replace('_', ' ')} of zero; it must be above 0"
            elif shape.corners[0] == shape.corners[3]:
                cause = "this set has no width, and so no centroid; move its ends apart"
            else:
                cause = f"this set lies outside the range {format_exact(low)} to {format_exact(high)}"
            yield Problem((*place, "sets", word, "params"), cause)


def _empty_answers(base: RuleBase, place: Place) -> Iterator[Problem]:
    """Negated answers with nothing left of them, and answers whose maximum is a time of 0."""
    low, high = base.output.bounds
    can_be_zero = base.is_time and low == 0 and base.inference.seeks_maximum
    answers = {(rule.then, rule.then_not): at for at, rule in enumerate(base.rules) if rule.then_not or can_be_zero}
    for (word, negated), index in answers.items():
        shape = base.output.sets[word]
        degrees = abs(negated - shape.membership(np.unique(np.clip([low, high, *shape.nodes()], low, high))))
        highest = degrees == degrees.max()
        if not degrees.any():
            if negated:
                yield Problem((*place, index), f"'{word}' fills the whole range, so nothing is 'not {word}'")
        elif can_be_zero and highest[0] and (base.inference.defuzzifier == "som" or highest.sum() == 1):
            method = DEFUZZIFIERS[base.inference.defuzzifier]
            answer = base.rules[index].answer
            yield Problem((*place, index), f"the {method} of '{answer}' is a time of zero; it must be above 0")


def check_words(base: RuleBase, place: Place) -> Iterator[Problem]:
    for index, rule in enumerate(base.rules):
        for name, word in rule.conditions.items():
            if name not in base.inputs:
                yield Problem((*place, index, "if", name), unknown("factor", name, base.inputs))
            elif word not in base.inputs[name].sets:
                noun = "level" if isinstance(base.inputs[name], CategoricalScale) else "set"
                yield Problem((*place, index, "if", name), unknown(noun, word, base.inputs[name].sets))
        for name in rule.negated:
            if name not in rule.conditions:
                yield Problem((*place, index, "not"), f"'{name}' is negated, but is not among this rule's conditions")
        yield from check_known("set", rule.then, base.output.sets, (*place, index, "then"))
        if not 0 <= rule.weight <= 1:
            yield Problem((*place, index, "weight"), f"a weight must be from 0 to 1, got {rule.weight:g}")


def _is_comparable(rule: Rule) -> bool:
    """Rules with OR or NOT overlap others by design."""
    return rule.weight > 0 and not rule.is_compound and not rule.then_not


def _contradictions(base: RuleBase, place: Place) -> Iterator[Problem]:
    """Pairs of rules with different answers, of which one covers every case of the other."""
    groups: dict[frozenset[str], dict[frozenset[tuple[str, str]], int]] = defaultdict(dict)
    firing = [(index, rule) for index, rule in enumerate(base.rules) if _is_comparable(rule)]
    for index, rule in firing:
        groups[frozenset(rule.conditions)].setdefault(frozenset(rule.conditions.items()), index)
    for index, rule in firing:
        for names in (names for names in groups if names <= rule.conditions.keys()):
            other = groups[names].get(frozenset((name, rule.conditions[name]) for name in names))
            if other is not None and base.rules[other].then != rule.then:
                when = f"when {format_conditions(rule.conditions)}, " if rule.conditions else ""
                answers = f"one says {base.rules[other].then} and another {rule.then}"
                yield warning((*place, index), f"two rules contradict each other: {when}{answers}")


def _reversals(base: RuleBase, name: str, place: Place) -> Iterator[Problem]:
    """Lines of the table along `name` in which the answer both rises and falls, or that run against each other."""
    order = base.inputs[name].words()
    lines: dict[frozenset[tuple[str, str]], dict[str, int]] = defaultdict(dict)
    for index, rule in enumerate(base.rules):
        if name in rule.conditions and _is_comparable(rule):
            others = frozenset(item for item in rule.conditions.items() if item[0] != name)
            lines[others][rule.conditions[name]] = index
    trends: dict[bool, tuple[int, str]] = {}
    for others, line in lines.items():
        indices = [line[word] for word in order if word in line]
        answers = [base.rules[index].then for index in indices]
        peaks = [base.output.sets[answer].peak for answer in answers]
        steps = [(b > a, at) for at, (a, b) in enumerate(pairwise(peaks), 1) if a != b]
        run = join_words(answers, "then") + (f" when {format_conditions(dict(sorted(others)))}" if others else "")
        if turns := [at for (rising, _), (still, at) in pairwise(steps) if rising != still]:
            yield warning((*place, indices[turns[0]]), f"the table is not monotone: as {name} rises it says {run}")
        elif steps:
            trends.setdefault(steps[0][0], (indices[steps[0][1]], run))
    for (_, one), (index, other) in combinations(trends.values(), 2):
        yield warning((*place, index), f"the table is not monotone: as {name} rises it says {one}, but {other}")
