"""A checked structure as numbered nodes: for the schedule, for the modes, and for the chance that it works."""

import math
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np

from effage.base.arrays import Floats, Index, records
from effage.system.engine.schedule_kernel import MATCH, NODE, EventCalendar
from effage.system.engine.volumes_kernel import FAILS, STOPPED
from effage.system.model import Block, System


class Tree:
    """A reliability block diagram as a binary tree of numbered nodes."""

    def __init__(self, model: System) -> None:
        self._numbers = {name: number for number, name in enumerate(model.parts)}
        self._rows: list[dict[str, int]] = [{} for _ in model.parts]
        self._depths = [0] * len(self._rows)
        self._members: dict[int, list[int]] = {}
        self._root = root = self._add(model.whole())
        self._rows[root] |= {"parent": root, "sibling": root + 1, "block": root}
        self._nodes = records(NODE, self._rows)

    def _add(self, node: str | Block) -> int:
        if isinstance(node, str):
            return self._numbers[node]
        members = [self._add(member) for member in node.members]
        top = self._join(members)
        if len(members) > 1:
            self._members[top] = members
            self._rows[top]["spare"] = len(members) - node.needed
            for member in members:
                self._rows[member]["block"] = top
        return top

    def _join(self, members: Sequence[int]) -> int:
        """Pairing the shallowest first gives the least depth."""
        heap = sorted((self._depths[member], member) for member in members)
        while len(heap) > 1:
            _, one = heappop(heap)
            depth, other = heappop(heap)
            parent = len(self._rows)
            self._rows[one] |= {"parent": parent, "sibling": other}
            self._rows[other] |= {"parent": parent, "sibling": one}
            self._rows.append({"child": one})
            self._depths.append(depth + 1)
            heappush(heap, (depth + 1, parent))
        return heap[0][1]

    def schedule(self, *, ripening: bool) -> EventCalendar:
        """For one thread."""
        events = np.zeros(len(self._nodes) + 1, MATCH)
        events["due"] = math.inf
        events["part"] = np.arange(len(events))
        other = events.copy() if ripening else np.zeros(0, MATCH)
        return EventCalendar(self._nodes.copy(), Index(self._root), self._depths[self._root], events, other)

    def is_series(self) -> bool:
        return not self._nodes["spare"].any()

    def _path(self, node: int) -> list[int]:
        path = [node]
        while path[-1] != self._root:
            path.append(self._rows[path[-1]]["block"])
        return path

    def modes(self, most: int) -> list[list[int]] | None:
        """By mode and part, the mode that its failure leads to, or FAILS, or STOPPED. None if they are too many.

        A mode says which of the outermost blocks and parts are down while the system works. In mode 0, none is.
        """
        paths = [self._path(part) for part in self._numbers.values()]
        modes = [frozenset[int]()]
        numbers = {modes[0]: 0}
        table = []
        for mode in modes:
            row = []
            for path in paths:
                after = None if mode.intersection(path) else self._after(mode, path)
                if after and after not in numbers:
                    if len(modes) == most:
                        return None
                    numbers[after] = len(modes)
                    modes.append(after)
                row.append(STOPPED if after is None else numbers[after] if after else FAILS)
            table.append(row)
        return table

    def _after(self, mode: frozenset[int], path: list[int]) -> frozenset[int]:
        """Empty if the system fails."""
        for node, block in pairwise(path):
            if sum(self._rows[one]["block"] == block for one in mode) < self._rows[block]["spare"]:
                return frozenset({node, *(one for one in mode if node not in self._path(one))})
        return frozenset()

    def chances(self, hazards: Sequence[Floats]) -> tuple[Floats, Floats]:
        """That it still works and that it has failed, from the parts' cumulative hazards, with nothing replaced.

        Both are sums of products, so that neither loses its digits when it is small.
        """
        found = {part: (np.exp(-hazard), -np.expm1(-hazard)) for part, hazard in enumerate(hazards)}
        for block, members in self._members.items():
            by_failed = np.zeros((self._rows[block]["spare"] + 2, len(hazards[0])))
            by_failed[0] = 1
            for works, failed in map(found.pop, members):
                moved = by_failed[:-1] * failed
                by_failed[:-1] *= works
                by_failed[1:] += moved
            found[block] = by_failed[:-1].sum(axis=0), by_failed[-1]
        return found[self._root]
