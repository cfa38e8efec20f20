"""Warnings of input that can be run, but is probably a slip and would turn the advice."""

from collections.abc import Iterator

from effage.base.problems import Implausible, Place
from effage.base.units import format_exact
from effage.component.model import Component
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.laws.checks import extent


def find_implausible(model: Component, parameters: Parameters, place: Place) -> Iterator[Implausible]:
    """The model must have no errors."""
    policy = model.policy
    scope = Scope(parameters)
    prices = {job: scope.constant(price) or 0.0 for job, price in policy.costs}
    reaches = {job: extent(duration, scope) for job, duration in policy.durations}
    times = {job: reach.usual for job, reach in reaches.items() if reach}
    totals = {job: prices[job] + prices["downtime"] * times.get(job, 0.0) for job in reaches}
    is_priced_otherwise = prices["downtime"] > 0 and (policy.failures == "hidden" or "failure" not in times)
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
