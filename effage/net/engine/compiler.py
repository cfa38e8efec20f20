"""Turning a net's expressions into programs: giving out slots, and splitting what flows from what jumps."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from effage.base.problems import Place
from effage.expressions.formula import Scope
from effage.expressions.syntax import COMPARISONS, OBSERVING, TIME, Node, walk
from effage.laws.table import LawTableBuilder
from effage.net.model import CLOCK

_ZERO = Node("number")


def names_of(tree: Node) -> set[str]:
    return {node.name for node in walk(tree) if node.operation == "name"}


def as_test(tree: Node) -> Node:
    """1 or 0."""
    return tree if tree.operation in COMPARISONS else Node("!=", (tree, _ZERO))


class Slots(dict[str, int]):
    """Gives a name the next slot when it is first asked for."""

    def __missing__(self, name: str) -> int:
        self[name] = len(self)
        return self[name]


class Compiler:
    """Compiles a net's expressions, and records which of them read each variable."""

    def __init__(self, scope: Scope, leading: Iterable[str], flowing: Iterable[str], *, on_ticks: bool) -> None:
        """`flowing` variables move between events. With `on_ticks`, what reads them is tested only at each tick."""
        self.scope = replace(scope, variables={*scope.variables, CLOCK}, functions=(*OBSERVING, "random"))
        self.slots = Slots({name: slot for slot, name in enumerate(leading)})
        self.laws = LawTableBuilder(self.scope, self.slots)
        self.rows = {name: row for row, name in enumerate(flowing)}
        self.watches: list[dict[str, Any]] = []
        self.watch_inputs: list[int] = []
        self.watch_places: list[Place] = []
        self.readers: dict[int, set[int]] = defaultdict(set)
        self._on_ticks = on_ticks

    def flows(self, tree: Node) -> bool:
        return any(name in self.rows or name in (TIME, CLOCK) for name in names_of(tree))

    def code(self, tree: Node) -> int:
        return self.laws.program.add(tree)

    def read_by(self, item: int, tree: Node) -> None:
        for name in names_of(tree) - {TIME, CLOCK}:
            self.readers[self.slots[name]].add(item)

    def watched(self, tree: Node, item: int, needs: int, place: Place) -> Node:
        """The tree with each comparison of flowing things replaced by a test of its watch's sign."""
        if not self.flows(tree):
            return tree
        if tree.operation in COMPARISONS:
            sign = self._add_watch(Node("-", tree.operands), item, needs, place)
            return Node(tree.operation, (sign, _ZERO))
        operands = list(tree.operands)
        if tree.operation == "if" and operands[0].operation != "if":
            operands[0] = as_test(operands[0])
        return replace(tree, operands=tuple(self.watched(operand, item, needs, place) for operand in operands))

    def watched_test(self, tree: Node, item: int, needs: int, place: Place) -> Node:
        """As `watched`, for something that is true or false. Nothing in the result flows."""
        return self.watched(tree if self.is_stepwise(tree) else as_test(tree), item, needs, place)

    def is_stepwise(self, tree: Node) -> bool:
        """Whether all that flows in it stands inside comparisons."""
        if tree.operation in COMPARISONS or not self.flows(tree):
            return True
        operands = tree.operands[1:] if tree.operation == "if" and tree.operands[0].operation != "if" else tree.operands
        return bool(operands) and all(map(self.is_stepwise, operands))

    def _add_watch(self, difference: Node, item: int, needs: int, place: Place) -> Node:
        sign = f"sign({len(self.watches)})"
        names = names_of(difference)
        inputs = sorted(self.rows[name] for name in names if name in self.rows)
        watch = {"slot": self.slots[sign], "code": self.code(difference), "item": item, "needs": needs}
        watch |= {"first_input": len(self.watch_inputs), "end_input": len(self.watch_inputs) + len(inputs)}
        self.watches.append(watch | {"located": not (self._on_ticks and inputs), "timed": bool(names & {TIME, CLOCK})})
        self.watch_inputs += inputs
        self.watch_places.append(place)
        return Node("name", name=sign)
