"""A stochastic Petri net, with continuous variables."""

from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from effage.base.annotations import IS_RATE, IS_TIME
from effage.base.problems import Place
from effage.base.spec import Count, Flag, Name, Number, Spec, Text, tag
from effage.expressions.formula import Formula, Scope
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import OBSERVING, TIME, fired_name
from effage.factors.model import Factors
from effage.laws.model import AnyQuantity, Exponential, Quantity

CLOCK = "u"
MOST_NODES = 10_000
MOST_OBSERVERS = 200
MOST_TIMES = 1000
MOST_TOKENS = 2**31 - 1
MOST_STEPS = 100_000_000
"""Events and steps of integration in one history."""

Method = Literal["simulate", "time-step", "space-step"]
Arcs = Annotated[dict[Name, Count], Field(max_length=MOST_NODES)]
Positions = dict[Name, tuple[Number, Number]]
TIMINGS = ("delay", "rate", "dates", "cycle")


class Variable(Spec):
    """A number that firings can set. Without a derivative it serves as a message."""

    initial: Quantity = 0.0
    derivative: Annotated[Formula | None, IS_RATE] = None
    step: Number | None = None
    """How far it moves at a time, in the method `space-step`."""
    unit: Text = ""


class Cycle(Spec):
    """Dates at equal distances."""

    every: Annotated[Number, IS_TIME]
    start: Annotated[Number | None, IS_TIME] = Field(default=None, alias="from")
    """The first date; by default, `every`."""


class Transition(Spec):
    """With none of `delay`, `rate`, `dates` and `cycle` it is immediate."""

    inputs: Arcs = Field(default_factory=dict, alias="from")
    to: Arcs = Field(default_factory=dict)
    inhibitors: Arcs = Field(default_factory=dict)
    guard: Formula | None = None
    delay: Annotated[Quantity | None, IS_TIME] = None
    rate: Annotated[Formula | None, IS_RATE] = None
    dates: Annotated[Annotated[tuple[Number, ...], Field(max_length=MOST_NODES)] | None, IS_TIME] = None
    """It fires at each of these times at which it is enabled."""
    cycle: Cycle | None = None
    memory: Flag = False
    """Its clock stops, rather than starts again, when it is disabled."""
    age: Annotated[Formula | None, IS_TIME] = None
    """An age already survived: the delay is what remains of a draw that is known to exceed it."""
    priority: Count = 0
    weight: Formula = 1.0
    assignments: dict[Name, Formula] = Field(default_factory=dict, alias="set")

    def timing(self) -> str:
        return next((key for key in TIMINGS if getattr(self, key) is not None), "immediate")


def arcs_in(transition: Transition) -> Iterator[tuple[str, str, int]]:
    """Each arc's key in the file, its place and its weight."""
    for key, arcs in (("from", transition.inputs), ("to", transition.to), ("inhibitors", transition.inhibitors)):
        yield from ((key, place, weight) for place, weight in arcs.items())


def constant_rate(transition: Transition, scope: Scope) -> float | None:
    """For a transition that has one, be it as a rate or as an exponential delay."""
    if isinstance(delay := transition.delay, Exponential):
        mean = scope.constant(delay.mean)
        return 1 / mean if mean else scope.constant(delay.rate)
    return scope.constant(transition.rate)


class Layout(Spec):
    """Where the diagram draws things. What is left out is placed automatically."""

    places: Positions = Field(default_factory=dict)
    transitions: Positions = Field(default_factory=dict)


class TimedStudy(Spec):
    """What to simulate, for a model that is observed at chosen times."""

    mission_time: Annotated[Number, IS_TIME]
    times: Annotated[tuple[Number, ...], IS_TIME] = Field(default=(), max_length=MOST_TIMES)
    """By default, the end of the mission."""
    trials: Count = 10_000
    seed: Count = 1
    step: Annotated[Number | None, IS_TIME] = None
    """For the methods that take one."""

    def time_values(self) -> list[float]:
        return sorted(set(self.times)) or [self.mission_time]

    def curve_times(self) -> list[float]:
        """The study's times, and enough between them to draw a curve."""
        between = (float(f"{self.mission_time * at / 100:.12g}") for at in range(100))
        return sorted({*self.time_values(), *between, self.mission_time})


class NetStudy(TimedStudy):
    """What to simulate, and how."""

    method: Method = "simulate"
    tolerance: Number = 1e-7
    """The relative error allowed in each step of adaptive integration."""


class Site(NamedTuple):
    """A place in a net that holds an expression or a law."""

    place: Place
    quantity: AnyQuantity
    functions: tuple[str, ...] = ()
    has_clock: bool = False


class Net(Spec):
    """A stochastic and hybrid Petri net."""

    kind: Literal["net"] = tag()
    places: dict[Name, Count] = Field(default_factory=dict, max_length=MOST_NODES)
    """The tokens that each holds at the start."""
    variables: dict[Name, Variable] = Field(default_factory=dict, max_length=MOST_NODES)
    definitions: dict[Name, Formula] = Field(default_factory=dict, max_length=MOST_NODES)
    transitions: dict[Name, Transition] = Field(default_factory=dict, max_length=MOST_NODES)
    observers: dict[Name, Formula] = Field(default_factory=dict, max_length=MOST_OBSERVERS)
    """By default, the tokens in each of the first places."""
    failed: Formula | None = None
    """When this first becomes true, the net has failed."""
    redraw_factors: Flag = False
    """Draw the factors afresh at each firing, rather than once a history."""
    layout: Layout = Layout()
    study: NetStudy

    def scope(self, factors: Factors, parameters: Parameters) -> Scope:
        """The net's own names hide factors and parameters."""
        names = [*(name for name in factors if name not in self.definitions), *self.places, *self.variables, TIME]
        return Scope(parameters, dict.fromkeys([*names, *map(fired_name, self.transitions)]), self.definitions)

    def sites(self) -> Iterator[Site]:
        for name, variable in self.variables.items():
            yield Site(("variables", name, "initial"), variable.initial)
            if variable.derivative is not None:
                yield Site(("variables", name, "derivative"), variable.derivative)
        for name, formula in self.definitions.items():
            yield Site(("definitions", name), formula, (*OBSERVING, "random"), True)
        for name, transition in self.transitions.items():
            for key in ("guard", "delay", "rate", "age", "weight"):
                if (quantity := getattr(transition, key)) is not None:
                    yield Site(("transitions", name, key), quantity, (), key in ("guard", "rate"))
            for target, formula in transition.assignments.items():
                yield Site(("transitions", name, "set", target), formula, ("random",), True)
        for name, formula in self.observers.items():
            yield Site(("observers", name), formula, OBSERVING)
        if self.failed is not None:
            yield Site(("failed",), self.failed)
