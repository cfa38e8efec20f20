"""States of degradation, and the rates between them."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from effage.base.annotations import IS_RATE, IS_TIME
from effage.base.spec import Flag, Name, Spec, tag
from effage.expressions.formula import Formula
from effage.factors.model import Factors, scales_of
from effage.fuzzy.rules import USUAL, Inference, RuleBase, Rules
from effage.fuzzy.sets import Scale
from effage.laws.model import Law, Quantity
from effage.net.model import Positions, Site, TimedStudy

MOST_STATES = 3000
MOST_TRANSITIONS = 10_000


class DegradationState(Spec):
    """A state of a multi-state model."""

    name: Name
    failed: Flag = False


class StateTransition(Spec):
    """A transition. It has a `rate`, a `delay` or `rules`; or only a `guard`, and is taken as soon as that is true."""

    source: Name = Field(alias="from")
    to: Name
    rate: Annotated[Quantity | None, IS_RATE] = None
    """It may use `u`, the time since the state was entered. A law is drawn once for each history."""
    delay: Annotated[Quantity | None, IS_TIME] = None
    rules: Rules | None = None
    """An expert's rules for the transition time T, in the words of `transition_time`. The rate is 1 / T."""
    rule_inputs: tuple[Name, ...] | None = None
    inference: Inference = USUAL
    guard: Formula | None = None

    def timing(self) -> str:
        return next((key for key in ("rate", "delay", "rules") if getattr(self, key) is not None), "guard")


class Contributor(Spec):
    """Another model's first failure, or the flow into some of this model's failed states."""

    model: Name | None = None
    states: tuple[Name, ...] = ()


class MultiStateStudy(TimedStudy):
    """What to compute, and how."""

    method: Literal["simulate", "solve"] = "simulate"
    contributors: dict[Name, Contributor] = Field(default_factory=dict, max_length=100)
    """What `rank` compares with."""


class MultiState(Spec):
    """A multi-state physics model. It starts in the first state."""

    kind: Literal["multistate"] = tag()
    states: tuple[DegradationState, ...] = Field(default=(), max_length=MOST_STATES)
    transitions: tuple[StateTransition, ...] = Field(default=(), max_length=MOST_TRANSITIONS)
    transition_time: Annotated[Scale, IS_TIME] = Scale()
    redraw_factors: Flag = False
    """Draw the factors afresh at each transition, rather than once a history."""
    layout: Positions = Field(default_factory=dict)
    study: MultiStateStudy

    def state_names(self) -> list[str]:
        return [state.name for state in self.states]

    def failed_names(self) -> list[str]:
        return [state.name for state in self.states if state.failed]

    def rule_base(self, transition: StateTransition, factors: Factors) -> RuleBase:
        return RuleBase(
            transition.rules or (), scales_of(factors), self.transition_time, inference=transition.inference
        )

    def sites(self) -> Iterator[Site]:
        for index, transition in enumerate(self.transitions):
            for key in ("rate", "delay", "guard"):
                if (quantity := getattr(transition, key)) is not None:
                    has_clock = key != "delay" and not isinstance(quantity, Law)
                    yield Site(("transitions", index, key), quantity, has_clock=has_clock)
