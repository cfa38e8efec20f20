"""The faults of the net's kernel, put into words."""

import math
from dataclasses import replace

from effage.base.problems import Problem
from effage.base.units import format_exact, format_number
from effage.fuzzy.checks import gap_at
from effage.net.engine.arrays import NetArraysBuilder
from effage.net.engine.arrays_kernel import Work
from effage.net.engine.event_kernel import MOST_AT_ONCE
from effage.net.model import MOST_STEPS, MOST_TOKENS
from effage.sampling.faults_kernel import Cause

_CHATTERS = "a threshold chatters: it is crossed back and forth without time passing; give it a dead band"


def explain_fault(builder: NetArraysBuilder, work: Work) -> Problem:
    fault = work.fault[0]
    values = {name: float(work.path.now[slot]) for name, slot in builder.compiler.slots.items()}
    problem = _problem(builder, Cause(fault["cause"]), int(fault["index"]), float(fault["value"]), values)
    when = f"at t = {format_number(fault['time'], 8)} in history {fault['history'] + 1}"
    return replace(problem, message=f"{when}, {problem.message}")


def _problem(builder: NetArraysBuilder, cause: Cause, index: int, value: float, values: dict[str, float]) -> Problem:
    transition = (*builder.place, "transitions", *builder.transitions[index : index + 1])
    shown = "undefined" if math.isnan(value) else format_exact(value)
    match cause:
        case Cause.BAD_DRAW:
            return builder.compiler.laws.explain_fault(index, value, values)
        case Cause.RULE_GAP:
            name, base = list(builder.inferred.items())[index]
            return gap_at((*builder.place, "variables", name), base, values)
        case Cause.BAD_RATE | Cause.BAD_GUARD | Cause.BAD_WEIGHT:
            key = cause.name.removeprefix("BAD_").lower()
            return Problem((*transition, key), f"the {key} is {shown}")
        case Cause.TOO_OLD:
            return Problem((*transition, "age"), f"the age is {shown}, which the delay does not reach")
        case Cause.BAD_ASSIGNMENT:
            return Problem(builder.assigned[index], f"the new value is {shown}")
        case Cause.BAD_OBSERVER:
            return Problem((*builder.place, "observers", list(builder.observers)[index]), f"the observer is {shown}")
        case Cause.BAD_VALUE:
            return Problem(builder.sources[index], f"the value is {shown}")
        case Cause.BLOW_UP if math.isnan(value):
            return Problem(builder.sources[index], "the derivative is undefined")
        case Cause.BLOW_UP:
            return Problem(builder.sources[index], f"the variable blows up: it has reached {value:.3g}")
        case Cause.CHATTER:
            return Problem(builder.compiler.watch_places[index], _CHATTERS)
        case Cause.ENDLESS_LOOP:
            return Problem(transition, f"this transition is in an endless loop: {MOST_AT_ONCE:,} firings took no time")
        case Cause.OVERFLOW:
            place = list(values)[int(value)]
            return Problem(transition, f"the tokens in '{place}' overflow the limit of {MOST_TOKENS:,}")
    where = transition if index >= 0 else builder.place
    return Problem(where, f"the history passed the limit of {MOST_STEPS:,} events and steps")
