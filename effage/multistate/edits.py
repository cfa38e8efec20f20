"""The multi-state model that editing starts from, and one in another time unit."""

from typing import Any

from effage.base.spec import changed
from effage.laws.model import scaled
from effage.multistate.model import MultiState, MultiStateStudy
from effage.net.edits import study_in_other_unit


def starting_multistate() -> MultiState:
    """In hours."""
    return MultiState(kind="multistate", study=MultiStateStudy(mission_time=87600))


def multistate_in_other_unit(model: MultiState, factor: float) -> MultiState:
    transitions = []
    for transition in model.transitions:
        scales = {"rate": 1 / factor, "delay": factor}
        new: dict[str, Any] = {
            key: scaled(getattr(transition, key), scales[key]) for key in scales if getattr(transition, key) is not None
        }
        transitions.append(changed(transition, **new))
    study = study_in_other_unit(model.study, factor)
    return changed(
        model, transitions=tuple(transitions), transition_time=model.transition_time.stretched(factor), study=study
    )
