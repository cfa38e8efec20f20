"""The ways out of a state, as hazards that the solvers can use."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import NeedsSimulation, Place, refuse
from effage.base.units import format_number
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.expressions.program import as_function
from effage.expressions.syntax import TIME, Node
from effage.factors.model import Factors, with_fixed_factors
from effage.fuzzy.table import infer
from effage.laws.model import AnyQuantity, Exponential, Law
from effage.laws.survival import NotConstant, cumulative_hazard, landmarks, resolved
from effage.multistate.model import MultiState, StateTransition
from effage.net.engine.compiler import names_of
from effage.net.engine.hazards import tabulate_hazard
from effage.net.model import CLOCK


@dataclass(frozen=True)
class Exit:
    """Exactly one of the last four is given."""

    source: int
    target: int
    marks: Floats
    """Times that a grid should hold."""
    constant: float | None = None
    by_clock: Callable[[Floats], Floats] | None = None
    """The cumulative hazard against the time in the state."""
    by_time: Callable[[Floats], Floats] | None = None
    """The cumulative hazard against time."""
    by_both: Callable[[Floats, Floats], Floats] | None = None
    """The rate against time, and the time in the state."""

    def sojourn_hazard(self, ages: Floats) -> Floats:
        return self.by_clock(ages) if self.by_clock else (self.constant or 0.0) * ages


def find_exits(model: MultiState, factors: Factors, parameters: Parameters, place: Place, horizon: float) -> list[Exit]:
    """Raises NeedsSimulation."""
    known = with_fixed_factors(factors, parameters)
    scope = Scope(known, [TIME, CLOCK, *(name for name in factors if name not in known)])
    numbers = {name: number for number, name in enumerate(model.state_names())}
    exits = []
    for index, transition in enumerate(model.transitions):
        where = (*place, "transitions", index)
        make = partial(Exit, numbers[transition.source], numbers[transition.to])
        try:
            if transition.delay is not None and not _is_fixed_exponential(transition.delay, scope):
                if transition.guard is not None:
                    raise NeedsSimulation(where, "solve does not apply, since a guard can interrupt this delay")
                law = resolved(transition.delay, scope)
                exits.append(make(landmarks(law, scope), by_clock=partial(cumulative_hazard, law, scope)))
            else:
                rate = _rate(model, transition, factors, scope, horizon)
                exits.append(_from_rate(make, rate, horizon, (*where, transition.timing())))
        except NotConstant as random:
            cause = f"solve does not apply, since this transition depends on something that is not fixed ({random})"
            raise NeedsSimulation(where, cause) from None
    return exits


def _is_fixed_exponential(delay: AnyQuantity, scope: Scope) -> bool:
    return isinstance(delay, Exponential) and all(scope.constant(x) is not None for x in delay.parameters().values())


def _rate(model: MultiState, transition: StateTransition, factors: Factors, scope: Scope, horizon: float) -> Node:
    if transition.rules is not None:
        base = model.rule_base(transition, factors)
        values = {name: value for name in base.used_inputs() if isinstance(value := scope.parameters.get(name), float)}
        if missing := [name for name in base.used_inputs() if name not in values]:
            raise NotConstant(", ".join(missing))
        tree = Node("number", number=1 / float(infer(base, values)))
    elif isinstance(delay := transition.delay, Exponential):
        tree = Node("number", number=scope.constant(delay.rate) or 1 / (scope.constant(delay.mean) or 1))
    else:
        rate = resolved(transition.rate, scope) if isinstance(transition.rate, Law) else transition.rate
        if isinstance(rate, Law):
            raise NotConstant("its rate is drawn")
        tree = scope.bind(1e30 / horizon if rate is None else rate)
    if transition.guard is not None:
        tree = Node("if", (scope.bind(transition.guard), tree, Node("number")))
    if random := names_of(tree) - {TIME, CLOCK}:
        raise NotConstant(", ".join(sorted(random)))
    return tree


def _from_rate(make: Callable[..., Exit], tree: Node, horizon: float, place: Place) -> Exit:
    names = names_of(tree)
    if tree.operation == "number":
        return make(np.zeros(0), constant=tree.number)
    if len(names) == 2:
        return make(np.zeros(0), by_both=partial(_checked, as_function(tree, TIME, CLOCK), place))
    variable = next(iter(names), CLOCK)
    table = tabulate_hazard(tree, variable, horizon)
    if table.fault is not None and table.sums[-1] < 20:
        raise refuse(place, f"from {variable} = {format_number(table.times[-1])} on, the rate is negative or undefined")
    hazard = partial(np.interp, xp=table.times, fp=table.sums)
    return make(table.times, by_clock=hazard) if variable == CLOCK else make(table.times, by_time=hazard)


def _checked(rate: Callable[..., Floats], place: Place, times: Floats, ages: Floats) -> Floats:
    rates = rate(times, ages)
    if not (rates >= 0).all():
        at = int(np.argmin(rates >= 0))
        time = format_number(np.broadcast_to(times, rates.shape)[at])
        raise refuse(place, f"at t = {time} and u = {format_number(ages[at])}, the rate is negative or undefined")
    return rates
