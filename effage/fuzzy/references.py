"""What rules name."""

from collections.abc import Callable, Iterator, Sequence

from effage.base.problems import Place
from effage.base.references import Reference
from effage.fuzzy.rules import Rule


def rule_references(
    rules: Sequence[Rule], place: Place, output: Place, word_place: Callable[[str, str], Place]
) -> Iterator[Reference]:
    """`output` is the place of the scale that they answer in, and `word_place` gives that of an input's word."""
    for index, rule in enumerate(rules):
        own = (*place, index)
        yield Reference((*output, "sets", rule.then), (*own, "then"), owner=own)
        for name, word in rule.conditions.items():
            yield Reference(word_place(name, word), (*own, "if", name), owner=own)
            yield Reference(word_place(name, word)[:-2], (*own, "if", name), "key", own)
        for at, name in enumerate(rule.negated):
            yield Reference(word_place(name, "")[:-2], (*own, "not", at), owner=own)
