"""What comes next among parts whose blocks have clocks of their own.

A tournament follows the structure, and each block adds the time for which it has stood still. So stopping a block of
any size replays only one path.
"""

import math
from typing import NamedTuple

import numpy as np

from effage.base.compiled import Floats, Integers, Records, inlined, record_type

NODE = record_type(parent=np.int64, sibling=np.int64, child=np.int64, block=np.int64, spare=np.int64)
"""A binary tree with the parts first and the root last. `block` is the node of the enclosing block, or -1.

A block's node has the number of its members that it can `spare`.
"""
EVENT, RIPE = 0, 1
"""The two tournaments: failing or reaching the age of replacement, and reaching the opportunistic limit."""


class Schedule(NamedTuple):
    nodes: Records
    due: Floats
    """By tournament and node, on the clock of the block around the node."""
    who: Integers
    lag: Floats
    """How far a block's clock is behind the one around it. Infinite while it is stopped."""


@inlined
def _if_earlier(time: float, other: float) -> int:
    """All ones, or else 0. A comparison would become a branch, which no processor can foresee here."""
    return int((np.float64(time).view(np.int64) - np.float64(other).view(np.int64)) >> 63)


@inlined
def play_all(schedule: Schedule, contest: int, parts: int) -> None:
    """Start all clocks, once the parts' times are in."""
    due, who = schedule.due, schedule.who
    for node in range(parts, len(schedule.nodes)):
        one = np.uint64(schedule.nodes[node]["child"])
        other = np.uint64(schedule.nodes[one]["sibling"])
        winner = one ^ ((one ^ other) & np.uint64(_if_earlier(due[contest, other], due[contest, one])))
        due[contest, node], who[contest, node], schedule.lag[node] = due[contest, winner], who[contest, winner], 0.0


@inlined
def replay(schedule: Schedule, contest: int, start: int) -> None:
    due, who, node = schedule.due, schedule.who, np.uint64(start)
    time, part = due[contest, node], who[contest, node]
    while node < np.uint64(len(schedule.nodes) - 1):
        rival, node = np.uint64(schedule.nodes[node]["sibling"]), np.uint64(schedule.nodes[node]["parent"])
        rival_time, rival_part = due[contest, rival], who[contest, rival]
        part ^= (part ^ rival_part) & _if_earlier(rival_time, time)
        time = min(rival_time, time) + schedule.lag[node]
        due[contest, node], who[contest, node] = time, part


@inlined
def first(schedule: Schedule, contest: int) -> tuple[int, float]:
    """The part, and when on the system's clock."""
    root = np.uint64(len(schedule.nodes) - 1)
    return int(schedule.who[contest, root]), float(schedule.due[contest, root])


@inlined
def clock_around(schedule: Schedule, node: int, now: float) -> float:
    """The clock of the block around a node, which must be running."""
    block = schedule.nodes[node]["block"]
    while block >= 0:
        now -= schedule.lag[block]
        block = schedule.nodes[block]["block"]
    return now


@inlined
def stop(schedule: Schedule, block: int, now: float) -> float:
    """Returns what its clock shows. The caller replays a path through it."""
    shown = clock_around(schedule, block, now) - float(schedule.lag[block])
    schedule.lag[block] = math.inf
    return shown


@inlined
def restart(schedule: Schedule, block: int, now: float, shown: float, contests: int) -> None:
    schedule.lag[block] = clock_around(schedule, block, now) - shown
    for contest in range(contests):
        replay(schedule, contest, schedule.nodes[block]["child"])
