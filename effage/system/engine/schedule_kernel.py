"""What comes next among parts whose blocks have clocks of their own.

A tournament follows the structure, and each block adds the time for which it has stood still. So stopping a block of
any size replays only one path.
"""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Index, RecordArray, record_type
from effage.base.jit.choice_kernel import either
from effage.base.jit.compilation import inlined

NODE = record_type(
    parent=Index,
    sibling=Index,
    child=Index,
    block=Index,
    spare=np.int32,
    down=np.int32,
    lag=np.float64,
)
"""A binary tree with the parts first and the root last. `block` is the node of the enclosing block.

A block's node has the number of its members that it can `spare`, and how many are `down`. Its clock is `lag` behind the
one around it. The root is its own parent, and its sibling is a match that is never due.
"""
MATCH = record_type(due=np.float64, part=Index)
"""The earliest part below a node, on the clock of the block around the node."""


class EventCalendar(NamedTuple):
    nodes: RecordArray
    root: Index
    depth: int
    events: RecordArray
    """The tournament for failing, or reaching the age of replacement."""
    ripening: RecordArray
    """The one for reaching the opportunistic limit. It is empty if there is no such limit."""


@inlined
def _winner(due: float, part: Index, rival: RecordArray) -> Index:
    """Of parts that are due together, the first in the model."""
    rival_due = float(rival["due"])
    rival_part = Index(rival["part"])
    return either(rival_due < due, rival_part, either(rival_due == due, min(rival_part, part), part))


@inlined
def play_all(nodes: RecordArray, matches: RecordArray, parts: int) -> None:
    """Once the parts' times are in, and while no clock lags."""
    for node in range(np.uint64(parts), np.uint64(len(nodes))):
        child = nodes[node]["child"]
        one = matches[child]
        other = matches[nodes[child]["sibling"]]
        matches[node]["part"] = _winner(one["due"], one["part"], other)
        matches[node]["due"] = min(other["due"], one["due"])


@inlined
def _replay(schedule: EventCalendar, matches: RecordArray, node: Index, due: float) -> None:
    nodes = schedule.nodes
    part = matches[node]["part"]
    matches[node]["due"] = due
    for _ in range(schedule.depth):  # a short path idles at the root, so that the loop's end can be foreseen
        rival = matches[nodes[node]["sibling"]]
        node = nodes[node]["parent"]
        part = _winner(due, part, rival)
        due = min(rival["due"], due) + nodes[node]["lag"]
        matches[node]["due"] = due
        matches[node]["part"] = part


@inlined
def reschedule(schedule: EventCalendar, node: Index, event: float, ripe: float) -> None:
    _replay(schedule, schedule.events, node, event)
    if len(schedule.ripening):
        _replay(schedule, schedule.ripening, node, ripe)


@inlined
def first(schedule: EventCalendar, matches: RecordArray) -> tuple[Index, float]:
    """The part, and when on the system's clock."""
    winner = matches[schedule.root]
    return winner["part"], winner["due"]


@inlined
def clock_around(schedule: EventCalendar, node: Index, now: float) -> float:
    """The clock of the block around a node, which must be running."""
    block = schedule.nodes[node]["block"]
    while block != schedule.root:
        now -= schedule.nodes[block]["lag"]
        block = schedule.nodes[block]["block"]
    return now


@inlined
def stop(schedule: EventCalendar, node: Index, now: float) -> float:
    """Take a part or a block out of the tournaments, until a part in it is rescheduled. Returns its clock."""
    reschedule(schedule, node, math.inf, math.inf)
    return clock_around(schedule, node, now) - float(schedule.nodes[node]["lag"])


@inlined
def restart(schedule: EventCalendar, node: Index, now: float, shown: float) -> None:
    schedule.nodes[node]["lag"] = clock_around(schedule, node, now) - shown
