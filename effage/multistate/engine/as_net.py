"""A multi-state model as a net with one token, which the net's engine simulates."""

from typing import Any

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.base.problems import Place
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors
from effage.laws.model import Law
from effage.multistate.model import MultiState
from effage.net.engine.arrays import NetArraysBuilder
from effage.net.engine.simulator import NetSimulator
from effage.net.model import Net, NetStudy, Transition, Variable

_STATE = "_state"
_FIRST_FAILED = "_first_failed"


def multistate_simulator(
    model: MultiState, factors: Factors, parameters: Parameters, place: Place, *, causes: bool = False
) -> NetSimulator:
    """Its one observer is the number of the present state; or with `causes`, of the first failed one."""
    numbers = {name: number for number, name in enumerate(model.state_names())}
    places = {f"state({number})": int(number == 0) for number in numbers.values()}
    variables = {_STATE: Variable(), _FIRST_FAILED: Variable()}
    transitions = {}
    inferred = {}
    for index, transition in enumerate(model.transitions):
        target = numbers[transition.to]
        own = f"_rate_{index}"
        timing: dict[str, Any] = {"rate": transition.rate, "delay": transition.delay, "guard": transition.guard}
        if transition.rules is not None:
            variables[own] = Variable()
            timing["rate"] = f"1 / {own}"
            inferred[own] = model.rule_base(transition, factors)
        elif isinstance(transition.rate, Law):
            variables[own] = Variable(initial=transition.rate)
            timing["rate"] = own
        sets: dict[str, float | str] = {_STATE: float(target)}
        if model.states[target].failed:
            sets[_FIRST_FAILED] = f"{_FIRST_FAILED} if {_FIRST_FAILED} else {target}"
        arrival = f"state({target})"
        if transition.source == transition.to:  # the token must leave, for the other clocks to start again
            places[arrival := f"return({index})"] = 0
            transitions[f"{index} back"] = Transition.model_construct(inputs={arrival: 1}, to={f"state({target})": 1})
        transitions[str(index)] = Transition.model_construct(
            inputs={f"state({numbers[transition.source]})": 1}, to={arrival: 1}, assignments=sets, **timing
        )
    net = Net.model_construct(
        kind="net",
        places=places,
        variables=variables,
        transitions=transitions,
        observers={"state": _FIRST_FAILED if causes else _STATE},
        failed=_FIRST_FAILED,
        redraw_factors=model.redraw_factors,
        study=NetStudy(mission_time=model.study.mission_time, seed=model.study.seed),
    )

    def relocate(where: Place) -> Place:
        if where[:2] != place or len(where) < 4:
            return where
        index = int(str(where[3]).removeprefix("_rate_").split()[0])
        keys = where[4:] if where[2] == "transitions" else (model.transitions[index].timing(),)
        return *place, "transitions", index, *keys

    builder = NetArraysBuilder(net, factors, parameters, place, inferred, clocks_from_arcs=True)
    builder.observers = {"state": builder.observers["state"]}
    return NetSimulator(builder, relocate)


def count_states(samples: Floats, states: int) -> Floats:
    """From the simulator's samples: how many histories are in each state at each time."""
    times = samples.shape[2]
    flat = samples[:, 0].ravel()
    # Most samples repeat the one before, so only the moves are counted, and then summed over time.
    moved = flat[1:] != flat[:-1]
    moved[times - 1 :: times] = False
    before = np.flatnonzero(moved)
    when = before % times + 1

    def tally(state: Floats, at: Integers | int) -> Integers:
        return np.bincount(state.astype(np.intp) * times + at, minlength=states * times)

    changes = tally(flat[::times], 0) + tally(flat[before + 1], when) - tally(flat[before], when)
    return changes.reshape(states, times).cumsum(axis=1, dtype=float)
