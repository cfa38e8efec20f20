"""The system that editing starts from, and one in another time unit."""

from typing import Any

from effage.base.spec import changed
from effage.laws.model import scaled
from effage.system.model import LIMITED, System, SystemStudy


def starting_system() -> System:
    """In hours."""
    return System(kind="system", study=SystemStudy(mission_time=87600))


def system_in_other_unit(model: System, factor: float) -> System:
    parts = {
        name: changed(part, life=scaled(part.life, factor), duration=scaled(part.duration, factor))
        for name, part in model.parts.items()
    }
    policy, study = model.policy, model.study
    new: dict[str, Any] = {
        key: changed(getattr(policy, key), age_limits={name: x * factor for name, x in policy.limits(key).items()})
        for key in LIMITED
        if getattr(policy, key)
    }
    if overhaul := new.get("overhaul"):
        times = tuple(time * factor for time in overhaul.at)
        new["overhaul"] = changed(overhaul, at=times, duration=scaled(overhaul.duration, factor))
    new |= {"failure_duration": scaled(policy.failure_duration, factor), "discount_rate": policy.discount_rate / factor}
    study = changed(study, mission_time=study.mission_time * factor, step=study.step and study.step * factor)
    return changed(model, parts=parts, policy=changed(policy, **new), study=study)
