"""Rules, and a rule base: the rules together with the scales that give their words a meaning."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from pydantic import Field

from effage.base.spec import Flag, Name, Number, Spec, Text
from effage.base.units import join_words
from effage.fuzzy.sets import Scale

MOST_RULES = 5000


class Rule(Spec):
    """If each factor named is its word, then the answer is the word in `then`."""

    conditions: dict[Name, Name] = Field(default_factory=dict, alias="if")
    then: Name
    weight: Number = 1.0
    """From 0 to 1; it multiplies the rule's strength."""
    reason: Text = ""
    """Why the expert says so."""
    date: Text = ""
    """When the expert said so, if not on the interview's date."""
    assumed: Flag = False
    """A starting value that the expert has not confirmed."""


Rules = Annotated[tuple[Rule, ...], Field(max_length=MOST_RULES)]


class Cut(NamedTuple):
    """In place of the centroid: a `position` from 0 to 1 in the hull of the α-cut of the answer, scaled to height 1."""

    alpha: float
    position: float


@dataclass(frozen=True)
class RuleBase:
    rules: Sequence[Rule]
    inputs: Mapping[str, Scale]
    """Every input that a rule may name."""
    output: Scale
    counts: frozenset[str] = frozenset()
    """The inputs that take whole values only."""
    cut: Cut | None = None

    def used_inputs(self) -> list[str]:
        named = {name for rule in self.rules for name in rule.conditions}
        return [name for name in self.inputs if name in named]

    def firing_rules(self) -> list[Rule]:
        return [rule for rule in self.rules if rule.weight > 0]

    def strengths(self, values: Mapping[str, float]) -> list[float]:
        """How strongly each rule fires: the least membership of its conditions, times its weight."""
        degrees = {
            (name, word): float(shape.membership(self.inputs[name].clamp(values[name]))[0])
            for name in self.used_inputs()
            for word, shape in self.inputs[name].sets.items()
        }
        return [rule.weight * min(map(degrees.__getitem__, rule.conditions.items()), default=1) for rule in self.rules]


def format_conditions(conditions: Mapping[str, str]) -> str:
    return join_words([f"{name} is {word}" for name, word in conditions.items()])
