"""Which of a component's values can be learnt, and the component with them multiplied."""

import math
from collections.abc import Iterator, Sequence

from effage.base.spec import changed
from effage.component.model import Component, State
from effage.expressions.formula import Scope, times
from effage.expressions.lookup import Parameters
from effage.laws.scatter import LARGEST_CV, SMALLEST_CV
from effage.records.model import Multiplier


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


def multiplied(model: Component, multipliers: Sequence[Multiplier], logs: Sequence[float]) -> Component:
    factors = {(one.quantity, one.state, one.item): math.exp(log) for one, log in zip(multipliers, logs, strict=True)}

    def state_of(index: int, state: State) -> State:
        def factor(quantity: str, item: int = 0) -> float:
            return factors.get((quantity, index, item), 1.0)  # type: ignore[arg-type]

        stretches = (factor("transition_time") * factor("rule", at) for at in range(len(state.ageing)))
        ageing = tuple(changed(rule, stretch=rule.stretch * x) for rule, x in zip(state.ageing, stretches, strict=True))
        state = changed(state, ageing=ageing, failure_rate=times(state.failure_rate, factor("failure_rate")))
        if state.scatter and state.scatter.is_random():
            cv = min(max(state.scatter.cv * factor("cv"), SMALLEST_CV), LARGEST_CV)
            state = changed(state, scatter=changed(state.scatter, cv=cv, first=None, ninth=None))
        if state.reported:
            odds = {name: x * factor("reported", model.state_names().index(name)) for name, x in state.reported.items()}
            state = changed(state, reported={name: x / sum(odds.values()) for name, x in odds.items()})
        return state

    return changed(model, states=tuple(state_of(index, state) for index, state in enumerate(model.states)))
