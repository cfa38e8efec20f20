"""A net as flat arrays, and what a thread writes to while it runs one.

Everything that an expression can read has a *slot* in one array of values. Whatever must be looked at again when a slot
changes is an *item*: the transitions, then the steppers, then the tallies.
"""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from effage.base.arrays import Floats, Index, Integers, RecordArray, record_type
from effage.factors.kernel import SamplePath
from effage.fuzzy.kernel import RuleArrays, RuleWork
from effage.laws.kernel import LawTable
from effage.sampling.queue_kernel import Queue

Whole = np.int32
Real = np.float64
Bool = np.bool_
Indices = NDArray[Index]


class Timing(IntEnum):
    IMMEDIATE = auto()
    DELAY = auto()
    DATES = auto()
    CYCLE = auto()
    RATE = auto()
    """Constant between events."""
    RATE_OF_CLOCK = auto()
    """Tabulated."""
    RATE_OF_TIME = auto()
    """Tabulated."""
    FLOWING_RATE = auto()
    """Integrated along with the variables."""


class Level(IntEnum):
    IDLE = 0
    SUPPLIED = auto()
    """Its arcs allow it, but its guard may not."""
    ENABLED = auto()


def _ranges(*names: str) -> dict[str, type]:
    return {f"{end}_{name}": Index for name in names for end in ("first", "end")}


TRANSITION = record_type(
    **dict.fromkeys(["timing", "priority", "guard", "code", "age", "fired"], Whole),
    **_ranges("test", "move", "assignment", "watch", "number"),
    **dict.fromkeys(["memory", "clock_from_arcs", "cut_short", "starts_idle"], Bool),
    constant=Real,
)
"""`code` is its delay's law, or the program of its rate or weight; if that is -1, it is `constant`.

Its `number`s are its dates, its cycle's first date and period, or its table's times and then sums. A table is
`cut_short` where the rate becomes invalid.
"""
TEST = record_type(slot=Index, least=Real, below=Real)
MOVE = record_type(slot=Index, change=Real)
CODED = record_type(slot=Index, code=Whole)
"""A slot, and the program, law or rule base that gives its value or its derivative."""
WATCH = record_type(slot=Index, code=Whole, item=Whole, needs=Whole, **_ranges("input"), located=Bool, timed=Bool)
"""A comparison of things that flow. Its slot holds the sign of the difference, which is frozen during a step.

It matters while its `item` has the level that it `needs`. Its inputs are flows, and it is `timed` if it reads a time.
"""
STEPPER = record_type(slot=Index, code=Whole, step=Real, rounding=Real)
"""A variable that moves by events."""
TALLY = record_type(slot=Index, code=Whole, **_ranges("watch"), ever=Bool, is_failure=Bool)
"""The integral of something that is constant between events, or whether it has `ever` been true."""
CLOCK = record_type(
    **dict.fromkeys(["level", "position"], Whole),
    **dict.fromkeys(["dirty", "rate_turns_invalid"], Bool),
    **dict.fromkeys(["since", "hazard_left", "moved", "rate", "updated", "kept", "last_date"], Real),
)
"""An item's state: its `hazard_left` until it fires, at `rate`, as of `updated`; and what memory has `kept`."""
RUN = record_type(
    key=np.uint64,
    **dict.fromkeys(["draws", "steps", "dirty", "immediate", "traced", "stretch", "burst", "crossings"], np.int64),
    **dict.fromkeys(["time", "step", "life", "burst_since", "crossings_since"], Real),
)


class Settings(NamedTuple):
    mission: float
    euler_step: float
    """0 for adaptive integration."""
    tolerance: float
    flows: bool
    """Whether anything at all changes between events."""
    flows_read_time: bool
    steady_observers: bool
    redraws_factors: bool
    flow_watches: int
    """The first watches belong to derivatives."""
    first_random: int
    """The slots from here on are drawn before each `set`."""


class NetArrays(NamedTuple):
    """The first slots are the factors, the time, and the clock of whichever transition is being looked at."""

    settings: Settings
    transitions: RecordArray
    tests: RecordArray
    moves: RecordArray
    assignments: RecordArray
    numbers: Floats
    watches: RecordArray
    watch_inputs: Integers
    flows: RecordArray
    flowing_rates: Integers
    steppers: RecordArray
    tallies: RecordArray
    observers: RecordArray
    first_reader: Indices
    readers: Indices
    """The items that read slot s are those from `first_reader[s]` to `first_reader[s + 1]`."""
    initial: Floats
    drawn: RecordArray
    inferred: RecordArray
    factors: RecordArray
    laws: LawTable
    rules: RuleArrays


class Flow(NamedTuple):
    """The flows come first, and then the hazards of the `active` flowing rates."""

    start: Floats
    slopes: Floats
    """By stage."""
    curve: Floats
    """Each one through the step, as the coefficients of a quartic in the share of the step."""
    peak: Floats
    active: Integers
    widths: Floats
    """By slot, for bounds on a watch."""


class Work(NamedTuple):
    path: SamplePath
    """Its `now` is the array of values."""
    run: RecordArray
    clocks: RecordArray
    queue: Queue
    """The transitions, the steppers, and last the next change of the factors."""
    dirty: Indices
    immediate: Integers
    pinned: Floats
    """For a watch that is crossing at this instant, the difference that counts as 0."""
    scratch: Floats
    flow: Flow
    inference: RuleWork
    trace: Floats
    """Rows of time, transition or -1, and the values of the `traced` slots."""
    traced: Integers
    fault: RecordArray
    cancel: NDArray[np.uint8]
