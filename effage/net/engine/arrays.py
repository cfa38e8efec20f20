"""Flattening a checked net into the arrays that the kernel follows."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from effage.base.arrays import Index, records
from effage.base.problems import Place
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import OBSERVING, TIME, Node, fired_name
from effage.factors.model import Factors, draw_order
from effage.factors.table import factor_table
from effage.fuzzy.rules import RuleBase
from effage.fuzzy.table import RuleArraysBuilder
from effage.net.engine import arrays_kernel as layout
from effage.net.engine.arrays_kernel import Level, NetArrays, Settings, Timing
from effage.net.engine.compiler import Compiler, as_test, names_of
from effage.net.engine.hazards import tabulate_hazard
from effage.net.model import CLOCK, Net, Transition, constant_rate
from effage.net.references import factors_used

FAILED = "has failed"
_DEFAULT_OBSERVERS = 12
_DEFAULT_TICKS = 1000
Rows = list[dict[str, Any]]


def time_step(net: Net) -> float:
    return net.study.step or net.study.mission_time / _DEFAULT_TICKS


class NetArraysBuilder:
    """Makes the arrays, and keeps what is needed to trace a kernel's fault back to the net.

    `inferred` gives variables that hold the answer of a rule base. With `clocks_from_arcs`, `u` runs from when a
    transition's places allow it, whatever its guard says.
    """

    def __init__(
        self,
        net: Net,
        factors: Factors,
        parameters: Parameters,
        place: Place,
        inferred: Mapping[str, RuleBase] | None = None,
        *,
        clocks_from_arcs: bool = False,
    ) -> None:
        self.net = net
        self.factors = factors
        self.place = place
        self.inferred = inferred or {}
        self.parameters = parameters
        self._clocks_from_arcs = clocks_from_arcs
        asked = [name for base in self.inferred.values() for name in base.used_inputs()]
        self.order = draw_order(factors, [*factors_used(net, factors), *asked])
        # Of timed transitions that are due together, the first in this order fires first.
        self.transitions = sorted(net.transitions, key=lambda name: -net.transitions[name].priority)
        moving = [name for name, variable in net.variables.items() if variable.derivative is not None]
        self.steppers, flowing = (moving, []) if net.study.method == "space-step" else ([], moving)
        hidden = {*net.places, *net.variables}
        factor_slots = (f"factor({name})" if name in hidden else name for name in self.order)
        leading = [*factor_slots, TIME, CLOCK, *net.places, *net.variables]
        self.compiler = Compiler(
            net.scope(factors, parameters), leading, flowing, on_ticks=net.study.method == "time-step"
        )
        self.assigned: list[Place] = []
        self.sources: dict[int, Place] = {}
        """Where the slots that are integrated or tallied come from."""
        self._rows: dict[str, Rows] = defaultdict(list)
        self._numbers: list[float] = []
        self._derivatives = [
            (name, self._bind(net.variables[name].derivative), self._at("variables", name, "derivative"))
            for name in flowing
        ]
        self._tallies: list[tuple[str, Node, dict[str, bool], Place]] = []
        self.observers = self._observers()

    def _at(self, *keys: str) -> Place:
        return *self.place, *keys

    def _bind(self, formula: float | str | None) -> Node:
        return self.compiler.scope.bind(formula or 0.0)

    @contextmanager
    def _range(self, row: dict[str, Any], name: str, items: Collection[Any]) -> Iterator[None]:
        """Note in `row` what the block adds to `items`."""
        row[f"first_{name}"] = len(items)
        yield
        row[f"end_{name}"] = len(items)

    def build(self) -> NetArrays:
        compiler = self.compiler
        net = self.net
        rows = self._rows
        for name, tree, place in self._derivatives:
            self.sources[compiler.slots[name]] = place
            rows["flows"].append(
                {"slot": compiler.slots[name], "code": compiler.code(compiler.watched(tree, -1, 0, place))}
            )
        flow_watches = len(compiler.watches)
        transitions = [self._transition(index, name) for index, name in enumerate(self.transitions)]
        steppers = [self._stepper(len(transitions) + number, name) for number, name in enumerate(self.steppers)]
        tallies = [
            self._tally(len(transitions) + len(steppers) + number, *one) for number, one in enumerate(self._tallies)
        ]
        observers = [{"code": compiler.code(tree)} for tree in self.observers.values()]
        drawn = self._drawn()
        rules = RuleArraysBuilder({name: slot for slot, name in enumerate(self.order)})
        inferred = [{"slot": compiler.slots[name], "code": rules.add(base)} for name, base in self.inferred.items()]
        factors = factor_table(
            self.factors, self.order, compiler.laws.with_variables(self.parameters, [*self.order, TIME])
        )
        first_random = self._assignments(transitions)
        for row, name in zip(transitions, self.transitions, strict=True):
            row["fired"] = compiler.slots.get(fired_name(name), -1)
        initial = np.zeros(len(compiler.slots))
        initial[[compiler.slots[name] for name in net.places]] = list(net.places.values())
        readers = [sorted(compiler.readers.get(slot, ())) for slot in range(len(initial))]
        flowing = [index for index, row in enumerate(transitions) if row["timing"] == Timing.FLOWING_RATE]
        return NetArrays(
            settings=self._settings(bool(flowing), flow_watches, first_random),
            transitions=records(layout.TRANSITION, transitions),
            tests=records(layout.TEST, rows["tests"]),
            moves=records(layout.MOVE, rows["moves"]),
            assignments=records(layout.CODED, rows["assignments"]),
            numbers=np.array(self._numbers, dtype=float),
            watches=records(layout.WATCH, compiler.watches),
            watch_inputs=np.array(compiler.watch_inputs, dtype=np.int64),
            flows=records(layout.CODED, rows["flows"]),
            flowing_rates=np.array(flowing, dtype=np.int64),
            steppers=records(layout.STEPPER, steppers),
            tallies=records(layout.TALLY, tallies),
            observers=records(layout.CODED, observers),
            first_reader=np.cumsum([0, *map(len, readers)], dtype=Index),
            readers=np.array([item for items in readers for item in items], dtype=Index),
            initial=initial,
            drawn=records(layout.CODED, drawn),
            inferred=records(layout.CODED, inferred),
            factors=factors,
            laws=compiler.laws.build(),
            rules=rules.build(),
        )

    def _settings(self, flowing_rates: bool, flow_watches: int, first_random: int) -> Settings:
        net = self.net
        compiler = self.compiler
        derivatives = [tree for _, tree, _ in self._derivatives]
        derivatives += [self._bind(net.variables[x].derivative) for x in self.steppers]
        flows = bool(flowing_rates or self._derivatives or compiler.watches)
        summed = any(not kinds["ever"] for _, _, kinds, _ in self._tallies)
        return Settings(
            mission=float(net.study.mission_time),
            euler_step=float(time_step(net)) if net.study.method == "time-step" else 0.0,
            tolerance=float(net.study.tolerance),
            flows=flows,
            flows_read_time=any(TIME in names_of(tree) for tree in derivatives),
            steady_observers=not (
                flows or summed or self.steppers or any(map(compiler.flows, self.observers.values()))
            ),
            redraws_factors=net.redraw_factors and bool(self.order),
            flow_watches=flow_watches,
            first_random=first_random,
        )

    def _observers(self) -> dict[str, Node]:
        net = self.net
        found = {
            name: self._tallied(self._bind(formula), self._at("observers", name))
            for name, formula in net.observers.items()
        }
        found = found or {name: Node("name", name=name) for name in list(net.places)[:_DEFAULT_OBSERVERS]}
        if net.failed is not None:
            self._tallies.append(
                (FAILED, self._bind(net.failed), {"ever": True, "test": True, "is_failure": True}, self._at("failed"))
            )
            found.setdefault(FAILED, Node("name", name=FAILED))
        return found

    def _tallied(self, tree: Node, place: Place) -> Node:
        """The tree with each observing function replaced by the slot that keeps its value."""
        if tree.operation not in OBSERVING:
            return replace(tree, operands=tuple(self._tallied(operand, place) for operand in tree.operands))
        name = f"tally({len(self._tallies) + len(self._derivatives)})"
        inner = tree.operands[0]
        if tree.operation == "integral" and not self.compiler.is_stepwise(inner):
            self._derivatives.append((name, inner, place))
        else:
            self._tallies.append(
                (name, inner, {"ever": tree.operation == "has_been_true", "test": tree.operation != "integral"}, place)
            )
        return Node("name", name=name)

    def _tally(self, item: int, name: str, tree: Node, kinds: dict[str, bool], place: Place) -> dict[str, Any]:
        compiler = self.compiler
        row: dict[str, Any] = {"slot": compiler.slots[name], **kinds}
        self.sources[row["slot"]] = place
        compiler.read_by(item, tree)
        with self._range(row, "watch", compiler.watches):
            watch = compiler.watched_test if kinds["test"] else compiler.watched
            tree = watch(tree, item, Level.ENABLED, place)
        return row | {"code": compiler.code(as_test(tree) if kinds["test"] else tree)}

    def _stepper(self, item: int, name: str) -> dict[str, Any]:
        compiler = self.compiler
        variable = self.net.variables[name]
        tree = self._bind(variable.derivative)
        step = variable.step or self.net.study.step or 1.0
        self.sources[compiler.slots[name]] = self._at("variables", name, "derivative")
        for read in (tree, Node("name", name=name)):
            compiler.read_by(item, read)
        rounding = 10.0 ** (7 - math.floor(math.log10(step)))
        return {"slot": compiler.slots[name], "code": compiler.code(tree), "step": step, "rounding": rounding}

    def _drawn(self) -> Rows:
        variables = ((name, one) for name, one in self.net.variables.items() if name not in self.inferred)
        add = self.compiler.laws.add
        return [
            {"slot": self.compiler.slots[name], "code": add(one.initial, self._at("variables", name, "initial"))}
            for name, one in variables
        ]

    def _transition(self, index: int, name: str) -> dict[str, Any]:
        compiler = self.compiler
        transition = self.net.transitions[name]
        place = self._at("transitions", name)
        priority = max(min(transition.priority, 2**31 - 1), -(2**31))
        row: dict[str, Any] = {"priority": priority, "memory": transition.memory, "guard": -1, "code": -1, "age": -1}
        self._arcs(row, index, transition)
        guard = None if transition.guard is None else self._bind(transition.guard)
        row["clock_from_arcs"] = self._clocks_from_arcs or (guard is not None and CLOCK in names_of(guard))
        with self._range(row, "watch", compiler.watches), self._range(row, "number", self._numbers):
            if guard is not None:
                compiler.read_by(index, guard)
                row["guard"] = compiler.code(compiler.watched_test(guard, index, Level.SUPPLIED, (*place, "guard")))
            row |= self._timing(index, transition, place)
        return row

    def _arcs(self, row: dict[str, Any], index: int, transition: Transition) -> None:
        slots = self.compiler.slots
        inputs = transition.inputs
        tests = self._rows["tests"]
        moves = self._rows["moves"]
        tokens = self.net.places
        row["starts_idle"] = any(tokens[name] < weight for name, weight in inputs.items())
        with self._range(row, "test", tests), self._range(row, "move", moves):
            for name in {**inputs, **transition.inhibitors}:
                least = inputs.get(name, 0)
                below = transition.inhibitors.get(name, math.inf)
                tests.append({"slot": slots[name], "least": least, "below": below})
                self.compiler.readers[slots[name]].add(index)
            for name in {**inputs, **transition.to}:
                if change := transition.to.get(name, 0) - inputs.get(name, 0):
                    moves.append({"slot": slots[name], "change": change})

    def _timing(self, index: int, transition: Transition, place: Place) -> dict[str, Any]:
        compiler = self.compiler
        if (rate := constant_rate(transition, compiler.scope)) is not None and transition.age is None:
            return {"timing": Timing.RATE, "constant": rate}
        if transition.delay is not None:
            age = -1 if transition.age is None else compiler.code(self._bind(transition.age))
            return {"timing": Timing.DELAY, "code": compiler.laws.add(transition.delay, (*place, "delay")), "age": age}
        if transition.dates is not None:
            self._numbers += sorted(transition.dates)
            return {"timing": Timing.DATES}
        if cycle := transition.cycle:
            self._numbers += [cycle.every if cycle.start is None else cycle.start, cycle.every]
            return {"timing": Timing.CYCLE}
        tree = self._bind(transition.weight if transition.rate is None else transition.rate)
        timing = Timing.IMMEDIATE if transition.rate is None else Timing.RATE
        if tree.operation == "number":
            return {"timing": timing, "constant": tree.number}
        if timing == Timing.RATE and (names := names_of(tree)) in ({TIME}, {CLOCK}):
            table = tabulate_hazard(tree, min(names), self.net.study.mission_time)
            self._numbers += [*table.times, *table.sums]
            timing = Timing.RATE_OF_TIME if TIME in names else Timing.RATE_OF_CLOCK
            return {"timing": timing, "cut_short": table.fault is not None, "constant": table.fault or 0.0}
        if timing == Timing.RATE:
            compiler.read_by(index, tree)
            tree = compiler.watched(tree, index, Level.ENABLED, (*place, "rate"))
            timing = Timing.FLOWING_RATE if compiler.flows(tree) else Timing.RATE
        return {"timing": timing, "code": compiler.code(tree)}

    def _assignments(self, transitions: Rows) -> int:
        """These come last, so that the slots of `random()` do. Returns the first of those."""
        compiler = self.compiler
        rows = self._rows["assignments"]
        trees = [
            {x: self._bind(formula) for x, formula in self.net.transitions[name].assignments.items()}
            for name in self.transitions
        ]
        for name in sorted({name for own in trees for tree in own.values() for name in names_of(tree)}):
            compiler.slots.setdefault(name, len(compiler.slots))
        first_random = len(compiler.slots)
        for row, name, own in zip(transitions, self.transitions, trees, strict=True):
            with self._range(row, "assignment", rows):
                for target, tree in own.items():
                    rows.append({"slot": compiler.slots[target], "code": compiler.code(_with_draws(tree, count()))})
                    self.assigned.append(self._at("transitions", name, "set", target))
        return first_random


def _with_draws(tree: Node, numbers: Iterator[int]) -> Node:
    if tree.operation == "random":
        return Node("name", name=f"random({next(numbers)})")
    return replace(tree, operands=tuple(_with_draws(operand, numbers) for operand in tree.operands))
