"""Finding an input that fires no rule.

The ends of the sets cut each input's range into points and stretches, within which the same rules can fire. So one
probe for each settles the matter exactly, even for a gap that is a single point.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from effage.base.spec import changed
from effage.fuzzy.rules import Rule, RuleBase
from effage.fuzzy.sets import CategoricalScale

MOST_STEPS = 300_000


class GapSearchLimit(Exception):
    """The search gave up. Covering a space with rules is as hard as satisfiability."""


def find_gap(base: RuleBase) -> dict[str, float] | None:
    """An input in range at which no rule fires, or None. The rule base must have no other fault."""
    rules = [part for rule in base.firing_rules() for part in _alternatives(rule)]
    names = base.used_inputs()
    axes = [_probes(base, name, rules) for name in names]
    # Bit i of a mask stands for rule i. settled[depth]: the rules that ask nothing of the inputs from there on.
    last_asked = [max(map(names.index, rule.conditions), default=-1) for rule in rules]
    settled = [sum(1 << i for i, last in enumerate(last_asked) if last < depth) for depth in range(len(names) + 1)]
    covered: set[tuple[int, int]] = set()

    def search(depth: int, alive: int) -> list[float] | None:
        if alive & settled[depth] or (depth, alive) in covered:
            return None
        if depth == len(names):
            return []
        if len(covered) > MOST_STEPS:
            raise GapSearchLimit
        for mask, value in axes[depth].items():
            if (rest := search(depth + 1, alive & mask)) is not None:
                return [value, *rest]
        covered.add((depth, alive))
        return None

    gap = search(0, (1 << len(rules)) - 1)
    return None if gap is None else dict(zip(names, gap, strict=True))


def _alternatives(rule: Rule) -> list[Rule]:
    """Rules without OR, of which one fires wherever `rule` does."""
    if not rule.is_either:
        return [rule]
    return [changed(rule, conditions={name: word}) for name, word in rule.conditions.items()]


def _probes(base: RuleBase, name: str, rules: list[Rule]) -> dict[int, float]:
    """For one input, a value for each smallest group of rules that it leaves able to fire."""
    scale = base.inputs[name]
    by_word: dict[tuple[str, bool], int] = defaultdict(int)
    for index, rule in enumerate(rules):
        if name in rule.conditions:
            by_word[rule.conditions[name], name in rule.negated] |= 1 << index
    indifferent = (1 << len(rules)) - 1 - sum(by_word.values())
    probes: dict[int, float] = {}
    for value in _values_to_try(base, name):
        mask = indifferent + sum(
            own for (word, negated), own in by_word.items() if scale.sets[word].covers(value, negated=negated)
        )
        probes.setdefault(mask, value)
    return {
        mask: x for mask, x in probes.items() if not any(other != mask and other & mask == other for other in probes)
    }


def _values_to_try(base: RuleBase, name: str) -> Iterator[float]:
    scale = base.inputs[name]
    cuts = sorted({*scale.bounds, *(scale.clamp(x) for shape in scale.sets.values() for x in shape.landmarks())})
    if isinstance(scale, CategoricalScale):
        yield from (shape.peak for shape in scale.sets.values())
    elif name in base.counts:
        yield from sorted({scale.clamp(max(0, math.floor(cut) + step)) for cut in cuts for step in (-1, 0, 1)})
    else:
        yield from ((left + right) / 2 for left, right in pairwise(cuts))
        yield from cuts
