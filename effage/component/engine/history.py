"""One history as effective age against time."""

import math
from itertools import pairwise

import numpy as np

from effage.base.arrays import Floats
from effage.base.results import Row, Tables
from effage.component.engine.arrays_kernel import Event, Work
from effage.component.engine.measures_kernel import COUNTS, Activity
from effage.component.engine.simulator import Simulator
from effage.component.process import Process
from effage.component.schedule import Schedule
from effage.fuzzy.table import infer
from effage.sampling.control import Control

MOST_EVENTS = 1500
"""A longer history is drawn only this far."""
_BENDS = 400
"""How many of the changes of speed are drawn."""
_MARKS = {
    Activity.INSPECTION: "inspection",
    Activity.REPAIR: "repair",
    Activity.REPLACEMENT: "replacement",
    Event.FAILED: "failure",
}
_RUNNING = (Event.START, Event.RESUMED, Event.CROSSED)


def nominal_times(process: Process) -> list[float]:
    """The transition times at the nominal factors, which are the widths of the states' bands."""
    values = process.nominal_values()
    return [float(infer(state.stretched_ageing(), values)) for state in process.mode.ageing_states]


def history_tables(simulator: Simulator, schedule: Schedule, number: int, control: Control) -> Tables:
    """Histories are numbered from 1."""
    work = simulator.trace(schedule, number - 1, MOST_EVENTS, control)
    trace = work.trace[: work.noted[0]]
    names = [state.name for state in simulator.process.mode.states]
    widths = nominal_times(simulator.process)
    starts = np.concatenate([[0.0], np.cumsum(widths)])
    # The last state's width is whatever makes its age speed 1.
    widths = [*widths, 1 / simulator.arrays.ageing[-1]["fixed_speed"]]
    changes = work.path.times[: int(np.argmax(np.isinf(work.path.times[1:]))) + 1]
    bends = changes[changes < trace[-1]["time"]]
    bends = bends[:: 1 + len(bends) // _BENDS]
    rows: list[Row] = []

    def add(time: float, age: float, state: int, event: str | None = None) -> None:
        row = {"time": float(f"{time:.10g}"), "age": float(f"{age:.8g}"), "state": names[state], "event": event}
        if not rows or row != rows[-1]:
            rows.append(row)

    age = 0.0
    for entry, following in pairwise(trace):
        state = entry["state"]
        start = entry["time"]
        stop = following["time"]
        if entry["event"] in _RUNNING:
            # With scatter the band keeps its width, and the unit crosses it faster or slower.
            times = np.concatenate([[start], bends[(bends > start) & (bends < stop)], [stop]])
            varies = simulator.arrays.ageing[state]["varies"]
            times = times if varies else times[[0, -1]]
            wear = _wear(work, changes if varies else changes[:1], state, times)
            ages = starts[state] + widths[state] * (1 - (entry["left"] - wear + wear[0]) / entry["width"])
            for time, age in zip(times[:-1], ages, strict=False):
                add(time, age, state)
            age = ages[-1]
        add(
            stop,
            age,
            following["state"] if following["event"] == Event.CROSSED else state,
            _MARKS.get(following["event"]),
        )
    ends = [*map(float, starts[1:]), None]
    interval = schedule.interval if math.isfinite(schedule.interval) else None
    shown: Row = {"interval": interval, "history": number, "until": float(trace[-1]["time"])}
    shown |= {f"{job.name.lower()}s": int(work.tally[COUNTS + job]) for job in Activity}
    return {
        "history": rows,
        "bands": [{"state": name, "start": float(starts[at]), "end": ends[at]} for at, name in enumerate(names)],
        "shown": [shown | {"cut_short": bool(trace[-1]["event"] != Event.END)}],
    }


def _wear(work: Work, changes: Floats, state: int, times: Floats) -> Floats:
    stretch = np.searchsorted(changes, times, side="right") - 1
    wear: Floats = work.wear.sums[state, stretch] + work.wear.speeds[state, stretch] * (times - changes[stretch])
    return wear
