"""A list of rules seen as a table with a cell for each combination of words, and edits made cell by cell."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product

from effage.base.problems import InputError
from effage.base.spec import changed
from effage.fuzzy.rules import Rule, format_conditions
from effage.fuzzy.sets import Scale

Cell = Mapping[str, str]
"""A word for each input of the table."""
Axes = Mapping[str, Sequence[str]]
"""The words of each input of the table."""


def axes_of(rules: Iterable[Rule], inputs: Mapping[str, Scale], asked: Sequence[str] | None) -> dict[str, list[str]]:
    """The inputs that the rules name or the table is `asked` to have."""
    named = {name for rule in rules for name in rule.conditions}.union(asked or ())
    return {name: scale.words() for name, scale in inputs.items() if name in named and scale.sets}


def cells_of(axes: Axes) -> list[dict[str, str]]:
    return [dict(zip(axes, words, strict=True)) for words in product(*axes.values())]


def covers(rule: Rule, cell: Cell) -> bool:
    holds = ((cell.get(name) == word) != (name in rule.negated) for name, word in rule.conditions.items())
    return any(holds) if rule.is_either else all(holds)


def _check_divisible(rule: Rule) -> None:
    if rule.is_compound:
        said = f"when {format_conditions(rule)}: {rule.answer}"
        raise InputError(f"a rule with OR or NOT cannot be split into cells; first delete the rule '{said}'")


class CellIndex:
    """Finds the rules that cover a cell without reading them all."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._groups: dict[tuple[str, ...], dict[tuple[str | None, ...], list[int]]] = {}
        self._compound = {index: rule for index, rule in enumerate(rules) if rule.is_compound}
        for index, rule in sorted(enumerate(rules), key=lambda item: -len(item[1].conditions)):
            if rule.is_compound:
                continue
            names = tuple(sorted(rule.conditions))
            words = tuple(rule.conditions[name] for name in names)
            self._groups.setdefault(names, {}).setdefault(words, []).append(index)

    def covering(self, cell: Cell) -> list[int]:
        """The most specific rule comes first."""
        plain = [at for names, group in self._groups.items() for at in group.get(tuple(map(cell.get, names)), ())]
        return plain + [index for index, rule in self._compound.items() if covers(rule, cell)]


def with_cell(rules: Sequence[Rule], axes: Axes, cell: Cell, answer: Rule | None) -> tuple[Rule, ...]:
    """Put `answer` in one cell, or empty it. A wider rule is split, so that the other cells keep their answers."""
    result: list[Rule] = []
    pending = [] if answer is None else [changed(answer, conditions=dict(cell))]
    for rule in rules:
        if covers(rule, cell):
            _check_divisible(rule)
            result += [*pending, *_outside(rule, cell, axes)]
            pending = []
        else:
            result.append(rule)
    return (*result, *pending)


def with_answer(
    rules: Sequence[Rule], axes: Axes, cell: Cell, word: str | None, date: str, comparison: str = ""
) -> tuple[Rule, ...]:
    """The expert's word in one cell, or with None no rule there. A reason and a weight stay with their cell."""
    if word is None:
        return with_cell(rules, axes, cell, None)
    old = next((rules[index] for index in CellIndex(rules).covering(cell)), Rule(then="?"))
    new = changed(old, then=word, then_not=False, assumed=False, date=date, comparison=comparison)
    return with_cell(rules, axes, cell, new)


def without_input(rules: Sequence[Rule], name: str, inputs: Mapping[str, Scale], usual: float) -> tuple[Rule, ...]:
    """Rules that do not depend on `name`. Of the answers along it, the one nearest to its `usual` value is kept."""
    if not any(name in rule.conditions for rule in rules):
        return tuple(rules)
    for rule in rules:
        if name in rule.conditions:
            _check_divisible(rule)

    def preference(rule: Rule) -> tuple[bool, float]:
        shape = inputs[name].sets.get(rule.conditions.get(name, ""))
        return rule.assumed, abs(shape.peak - usual) if shape and not shape.fault() else 0.0

    axes = {other: words for other, words in axes_of(rules, inputs, None).items() if other != name}
    kept: list[Rule] = []
    for rule in sorted((rule for rule in rules if not rule.is_compound), key=preference):
        pieces = [changed(rule, conditions={other: word for other, word in rule.conditions.items() if other != name})]
        for better in kept:
            pieces = [part for piece in pieces for part in _outside(piece, better.conditions, axes)]
        kept += pieces
    return *kept, *(rule for rule in rules if rule.is_compound)


def _outside(rule: Rule, region: Cell, axes: Axes) -> list[Rule]:
    """Rules that say the same as `rule` in all its cells but those of `region`."""
    if any(region.get(name, word) != word for name, word in rule.conditions.items()):
        return [rule]
    parts = []
    narrowed = dict(rule.conditions)
    for name in axes:
        if name in region and name not in rule.conditions:
            parts += [changed(rule, conditions={**narrowed, name: word}) for word in axes[name] if word != region[name]]
            narrowed[name] = region[name]
    return parts
