"""Warnings of input that can be run, but is probably a slip and would turn the advice."""

from collections.abc import Iterator

from effage.base.problems import Implausible
from effage.base.units import format_exact
from effage.component.model import Component
from effage.component.process import Process


def find_implausible(model: Component, process: Process) -> Iterator[Implausible]:
    """The model must have no errors."""
    policy = model.policy
    place = process.place
    times = {job.name: time for job in process.jobs if (time := process.usual_duration(job)) is not None}
    totals = {job.name: process.price(job) for job in process.jobs}
    is_priced_otherwise = process.downtime_cost > 0 and (policy.failures == "hidden" or "failure" not in times)
    where = (*place, "policy", "costs", "failure")
    if not totals["failure"] and any(totals.values()) and not is_priced_otherwise:
        yield Implausible(where, "a failure costs nothing, while other work has a price")
    elif totals["failure"] < totals["replacement"] and not is_priced_otherwise:
        both = " against ".join(format_exact(float(f"{totals[job]:.6g}")) for job in ("failure", "replacement"))
        yield Implausible(where, f"a failure costs less than a planned replacement, {both}")
    is_quicker = times.keys() >= {"failure", "replacement"} and times["failure"] < times["replacement"]
    if is_quicker and model.objective() == "unavailability" and policy.failures == "revealed":
        where = (*place, "policy", "durations", "failure")
        yield Implausible(where, "a failure takes less time than a planned replacement")
    *better, worst = model.working_states()
    if better and worst.action == "none":
        where = (*place, "states", len(better), "action")
        yield Implausible(where, f"nothing is done when an inspection finds the worst state, {worst.name}")
