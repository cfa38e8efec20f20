"""A system's block diagram."""

from itertools import pairwise
from typing import NamedTuple

from effage.base.problems import Place
from effage.reporting.diagrams.graph import Diagram, DiagramEdge, DiagramNode
from effage.system.model import Block, System

_ACROSS = 124
_DOWN = 66
_JUNCTION = 56
_WIDEST = 7 * _ACROSS


class _Size(NamedTuple):
    width: float
    height: float


def _size(node: str | Block) -> _Size:
    if isinstance(node, str) or not node.members:
        return _Size(_ACROSS, _DOWN)
    widths, heights = zip(*map(_size, node.members), strict=True)
    if node.key == "series":
        return _Size(sum(widths), max(heights))
    return _Size(max(widths) + 2 * _JUNCTION, sum(heights))


class _Drawing:
    """Collects the nodes and edges of a reliability block diagram."""

    def __init__(self) -> None:
        self.nodes: list[DiagramNode] = []
        self.edges: list[DiagramEdge] = []

    def join(self, ends: list[tuple[Place, Place]]) -> tuple[Place, Place]:
        for (_, source), (target, _) in pairwise(ends):
            self.edges.append(DiagramEdge(("line", len(self.edges)), source, target, head="none"))
        return ends[0][0], ends[-1][1]

    def add(self, node: str | Block, key: Place, x: float, y: float, way: int) -> tuple[Place, Place]:
        """From `x`, to the right if `way` is 1 and to the left if it is -1. Returns its entry and its exit."""
        if isinstance(node, str) or not node.members:
            name = node if isinstance(node, str) else "(empty)"
            self.nodes.append(DiagramNode(key, name, "block", (x + way * _ACROSS / 2, y), alarming=name is not node))
            return key, key
        ends = []
        whole = _size(node)
        if node.key == "series":
            for index, member in enumerate(node.members):
                ends.append(self.add(member, (*key, node.key, index), x, y, way))
                x += way * _size(member).width
            return self.join(ends)
        entry = (*key, "in")
        exit_ = (*key, "out")
        top = y - whole.height / 2
        vote = f"{node.needed}/{len(node.members)}"
        self.nodes.append(DiagramNode(entry, "", "bar", (x + way * 6, y)))
        self.nodes.append(DiagramNode(exit_, "", "circle", (x + way * (whole.width - 14), y), vote))
        for index, member in enumerate(node.members):
            size = _size(member)
            start = x + way * (whole.width - size.width) / 2
            inner = self.add(member, (*key, node.key, index), start, top + size.height / 2, way)
            self.join([(entry, entry), inner, (exit_, exit_)])
            top += size.height
        return entry, exit_


def system_diagram(model: System) -> Diagram:
    """A long series winds back and forth. A circle says how many of the branches into it must work."""
    whole = model.whole()
    drawing = _Drawing()
    members = whole.members if isinstance(whole, Block) and whole.key == "series" else (whole,)
    lines: list[list[tuple[int, _Size]]] = []
    for index, size in enumerate(map(_size, members)):
        if not lines or sum(one.width for _, one in lines[-1]) + size.width > _WIDEST:
            lines.append([])
        lines[-1].append((index, size))
    ends = []
    x = 0.0
    top = 0.0
    way = 1
    for line in lines:
        height = max(size.height for _, size in line)
        for index, size in line:
            ends.append(drawing.add(members[index], ("structure", index), x, top + height / 2, way))
            x += way * size.width
        top = top + height + 12
        way = -way
    if ends:
        drawing.join(ends)
    return Diagram(drawing.nodes, drawing.edges)
