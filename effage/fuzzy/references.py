"""What rules name."""

from collections.abc import Callable, Iterator, Sequence

from effage.base.problems import Place
from effage.base.references import Reference
from effage.fuzzy.rules import Rule


def rule_references(
    rules: Sequence[Rule], place: Place, output: Place, home_of: Callable[[str], Place]
) -> Iterator[Reference]:
    """`output` is the place of the scale that they answer in, and `home_of` gives that of an input's."""
    for index, rule in enumerate(rules):
        own = (*place, index)
        yield Reference((*output, "sets", rule.then), (*own, "then"), owner=own)
        for name, word in rule.conditions.items():
            yield Reference((*home_of(name), "sets", word), (*own, "if", name), owner=own)
            yield Reference(home_of(name), (*own, "if", name), "key", own)
        for at, name in enumerate(rule.negated):
            yield Reference(home_of(name), (*own, "not", at), owner=own)
