"""Which of a component's values can be learnt. `Process.with_multipliers` applies what was."""

from collections.abc import Iterator
from typing import Literal

from effage.base.spec import Count, Spec
from effage.component.model import Component
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters

Quantity = Literal["transition_time", "rule", "cv", "failure_rate", "reported"]


class Multiplier(Spec):
    """An unknown number that one of the expert's values is multiplied by."""

    quantity: Quantity
    state: Count
    """Its index."""
    item: Count = 0
    """The index of the rule, or of the state that is wrongly reported."""


def every_multiplier(model: Component, parameters: Parameters) -> Iterator[Multiplier]:
    """Including those that an error factor of 1 holds fixed."""
    names = model.state_names()
    for index, state in enumerate(model.working_states()):
        if index < len(names) - 1:
            yield Multiplier(quantity="transition_time", state=index)
            yield from (Multiplier(quantity="rule", state=index, item=at) for at in range(len(state.ageing)))
            if state.scatter and state.scatter.is_random():
                yield Multiplier(quantity="cv", state=index)
        if Scope(parameters).constant(state.failure_rate):
            yield Multiplier(quantity="failure_rate", state=index)
        for at, name in enumerate(names):
            if at != index and 0 < model.reports(state).get(name, 0) < 1:
                yield Multiplier(quantity="reported", state=index, item=at)
