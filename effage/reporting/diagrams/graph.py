"""A model as nodes and arrows. matplotlib draws it for files and reports, and the window for editing."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from effage.base.problems import Place
from effage.base.units import shorten
from effage.net.placement import Point

Shape = Literal["circle", "box", "bar", "block"]
_HALF_SIZES: dict[Shape, Point] = {"circle": (17, 17), "box": (9, 18), "bar": (4, 18), "block": (56, 25)}
_LINE = 15
_BEND = 16


@dataclass(frozen=True)
class DiagramNode:
    key: Place
    """Its place within the model."""
    label: str
    shape: Shape
    at: Point
    inside: str = ""
    note: str = ""
    alarming: bool = False
    fill: float = 0.0
    """From 0 to 1, for a probability or a highlight."""

    @property
    def half(self) -> Point:
        return _HALF_SIZES[self.shape]

    def texts(self, *, above: bool = False) -> list[tuple[float, str, bool]]:
        """Each line to write: how far below the centre, its text, and whether it is faint."""
        if self.shape != "block":
            top = -self.half[1] - (22 if self.note else 9) if above else self.half[1] + 9
            return [(0, self.inside, False), (top, self.label, False), (top + 13, self.note, True)]
        first, *rest = textwrap.wrap(self.label, _LINE) or [""]
        lines = [line for line in (first, shorten(" ".join(rest), _LINE), self.inside) if line]
        return [
            *((14 * at - 7 * (len(lines) - 1), line, False) for at, line in enumerate(lines)),
            ((self.half[1] + 9) * (-1 if above else 1), self.note, True),
        ]

    def border(self, towards: Point) -> Point:
        dx = towards[0] - self.at[0]
        dy = towards[1] - self.at[1]
        reach = (
            math.hypot(dx, dy) / self.half[0]
            if self.shape == "circle"
            else max(abs(dx) / self.half[0], abs(dy) / self.half[1])
        )
        return (self.at[0] + dx / reach, self.at[1] + dy / reach) if reach else self.at


@dataclass(frozen=True)
class DiagramEdge:
    key: Place
    source: Place
    target: Place
    label: str = ""
    head: Literal["arrow", "circle", "none"] = "arrow"


@dataclass(frozen=True)
class Diagram:
    nodes: Sequence[DiagramNode] = ()
    edges: Sequence[DiagramEdge] = ()

    @cached_property
    def by_key(self) -> dict[Place, DiagramNode]:
        return {node.key: node for node in self.nodes}

    @cached_property
    def _neighbours(self) -> dict[frozenset[Place], list[Place]]:
        found: dict[frozenset[Place], list[Place]] = {}
        for edge in self.edges:
            found.setdefault(frozenset((edge.source, edge.target)), []).append(edge.key)
        return found

    @cached_property
    def labelled_above(self) -> set[Place]:
        """The nodes whose edges leave more room above than below."""
        pull = dict.fromkeys(self.by_key, 0.0)
        for edge in self.edges:
            x, y = self.by_key[edge.source].at
            far_x, far_y = self.by_key[edge.target].at
            slope = (far_y - y) / (math.hypot(far_x - x, far_y - y) or 1)
            pull[edge.source] += slope**3
            pull[edge.target] -= slope**3
        return {key for key, downwards in pull.items() if downwards > 0.05}

    def route(self, edge: DiagramEdge) -> tuple[Point, Point, Point]:
        """The start, control point and end of a quadratic curve. Edges between the same two nodes bend apart."""
        source = self.by_key[edge.source]
        target = self.by_key[edge.target]
        (x, y), (far_x, far_y) = sorted((source.at, target.at))
        if source is target:
            return source.border((x - 20, y - 40)), (x, y - 80), source.border((x + 20, y - 40))
        twins = self._neighbours[frozenset((edge.source, edge.target))]
        bend = _BEND * (2 * twins.index(edge.key) + 1 - len(twins)) / (math.hypot(far_x - x, far_y - y) or 1)
        control = ((x + far_x) / 2 - bend * (far_y - y), (y + far_y) / 2 + bend * (far_x - x))
        return source.border(control), control, target.border(control)


def midpoint(route: tuple[Point, Point, Point]) -> Point:
    start, control, end = route
    return (start[0] + 2 * control[0] + end[0]) / 4, (start[1] + 2 * control[1] + end[1]) / 4
