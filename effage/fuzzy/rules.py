"""Rules, and a rule base: the rules together with the scales that give their words a meaning."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from effage.base.spec import Flag, Name, Number, Spec, Text
from effage.base.units import join_words
from effage.fuzzy.sets import Scale

MOST_RULES = 5000
DEFUZZIFIERS = {
    "centroid": "centroid",
    "bisector": "bisector",
    "mom": "mean of the maximum",
    "som": "smallest of the maximum",
    "lom": "largest of the maximum",
}
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "min": np.minimum,
    "prod": mul,
    "max": np.maximum,
    "probor": lambda one, other: one + other - one * other,
    "sum": add,
}


class Inference(Spec):
    """The operators of one table of rules, by MATLAB's names."""

    conjunction: Literal["min", "prod"] = Field(default="min", alias="and")
    disjunction: Literal["max", "probor", "sum"] = Field(default="max", alias="or")
    implication: Literal["min", "prod"] = "min"
    """Whether a rule's strength clips its set or scales it."""
    aggregation: Literal["max", "probor", "sum"] = "max"
    """How the sets of all rules are joined."""
    defuzzifier: Literal["centroid", "bisector", "mom", "som", "lom"] = "centroid"

    @property
    def seeks_maximum(self) -> bool:
        return self.defuzzifier in ("mom", "som", "lom")

    def describe(self) -> str:
        """What is not as usual, or "" if all is."""
        names = {"conjunction": "AND", "disjunction": "OR"}
        phrases = [
            f"the {DEFUZZIFIERS[name]} as the answer" if key == "defuzzifier" else f"{name} for {names.get(key, key)}"
            for key, name in self
            if name != getattr(USUAL, key)
        ]
        return join_words(phrases)


USUAL = Inference()


class Rule(Spec):
    """If each factor named is its word, then the answer is the word in `then`."""

    conditions: dict[Name, Name] = Field(default_factory=dict, alias="if")
    negated: tuple[Name, ...] = Field(default=(), alias="not")
    """The factors in `if` that must not be their word."""
    join: Literal["and", "or"] = "and"
    """Whether all of the conditions must hold, or any."""
    then: Name
    then_not: Flag = False
    """The answer is anything but the word in `then`."""
    weight: Number = 1.0
    """From 0 to 1; it multiplies the rule's strength."""
    stretch: Annotated[Number, Field(gt=0)] = 1.0
    """A factor on the answer; where several rules fire, their geometric mean by strength. Learning works through it."""
    reason: Text = ""
    """Why the expert says so."""
    date: Text = ""
    """When the expert said so, if not on the interview's date."""
    comparison: Text = ""
    """How the answer was given, if by others: "a third longer than Salt", "P-F 3 to 6 months". It then follows them."""
    assumed: Flag = False
    """A starting value that the expert has not confirmed."""

    @classmethod
    def given(cls, then: str, /, **conditions: str) -> Self:
        """An answer, given a word for each of some factors: `Rule.given("35 years", site="Inland")`."""
        return cls.model_validate({"if": conditions, "then": then})

    @property
    def is_either(self) -> bool:
        return self.join == "or" and len(self.conditions) > 1

    @property
    def is_compound(self) -> bool:
        """Whether its conditions use OR or NOT."""
        return self.is_either or bool(self.negated)

    @property
    def answer(self) -> str:
        return f"not {self.then}" if self.then_not else self.then

    def worded(self) -> dict[str, str]:
        """The conditions, with "not" before the words that are negated."""
        return {name: f"not {word}" if name in self.negated else word for name, word in self.conditions.items()}


Premise = Rule | Mapping[str, str]
"""A rule's conditions, or a word for each of some inputs."""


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
    inference: Inference = USUAL
    is_time: bool = True

    def is_plain(self) -> bool:
        """Whether it has only the usual shapes and operators, and no OR or NOT."""
        shapes = [shape for name in self.used_inputs() for shape in self.inputs[name].sets.values()]
        shapes += [self.output.sets[word] for word in {rule.then for rule in self.rules}]
        unusual = any(rule.is_compound or rule.then_not for rule in self.rules)
        return self.inference == USUAL and not unusual and not any(shape.is_curve for shape in shapes)

    def used_inputs(self) -> list[str]:
        named = {name for rule in self.rules for name in rule.conditions}
        return [name for name in self.inputs if name in named]

    def firing_rules(self) -> list[Rule]:
        return [rule for rule in self.rules if rule.weight > 0]

    def strengths(self, values: Mapping[str, float]) -> list[float]:
        """How strongly each rule fires: the memberships of its conditions, joined, times its weight."""
        return [float(np.ravel(strength)[0]) for strength in self.strengths_at(values)]

    def strengths_at(self, values: Mapping[str, ArrayLike]) -> list[Any]:
        """As `strengths`, at many points at once."""
        degrees = {
            (name, word): shape.membership(np.clip(values[name], *self.inputs[name].bounds))
            for name in self.used_inputs()
            for word, shape in self.inputs[name].sets.items()
        }

        def strength(rule: Rule) -> Any:
            own = [abs((name in rule.negated) - degrees[name, word]) for name, word in rule.conditions.items()]
            operator = self.inference.disjunction if rule.is_either else self.inference.conjunction
            return rule.weight * reduce(_OPERATORS[operator], own or [np.ones(1)])

        return list(map(strength, self.rules))


def format_conditions(premise: Premise, naming: Callable[[str], str] = str) -> str:
    words, join = (premise.worded(), premise.join) if isinstance(premise, Rule) else (premise, "and")
    return join_words([f"{naming(name)} is {word}" for name, word in words.items()], join)
