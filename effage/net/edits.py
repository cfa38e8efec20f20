"""The net that editing starts from, and a net in another time unit."""

from typing import Any, TypeVar

from effage.base.spec import changed
from effage.expressions.formula import times
from effage.laws.model import scaled
from effage.net.model import Net, NetStudy, TimedStudy, Transition

AnyStudy = TypeVar("AnyStudy", bound=TimedStudy)


def starting_net() -> Net:
    """In hours."""
    return Net(kind="net", study=NetStudy(mission_time=1000))


def study_in_other_unit(study: AnyStudy, factor: float, *, step_is_time: bool = True) -> AnyStudy:
    step = study.step * factor if study.step and step_is_time else study.step
    return changed(
        study, mission_time=study.mission_time * factor, times=tuple(x * factor for x in study.times), step=step
    )


def net_in_other_unit(net: Net, factor: float) -> Net:
    """Variables keep their own units, so their derivatives change."""
    variables = {
        name: one if one.derivative is None else changed(one, derivative=times(one.derivative, 1 / factor))
        for name, one in net.variables.items()
    }
    transitions = {name: _transition_in_other_unit(one, factor) for name, one in net.transitions.items()}
    study = study_in_other_unit(net.study, factor, step_is_time=net.study.method != "space-step")
    return changed(net, variables=variables, transitions=transitions, study=study)


def _transition_in_other_unit(transition: Transition, factor: float) -> Transition:
    new: dict[str, Any] = {}
    for key, scale in (("delay", factor), ("age", factor), ("rate", 1 / factor)):
        if (quantity := getattr(transition, key)) is not None:
            new[key] = scaled(quantity, scale)
    if transition.dates:
        new["dates"] = tuple(date * factor for date in transition.dates)
    if cycle := transition.cycle:
        new["cycle"] = changed(cycle, every=cycle.every * factor, start=cycle.start and cycle.start * factor)
    return changed(transition, **new)
