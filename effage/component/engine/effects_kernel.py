"""An effect as kernels take it: the index of the state that it leads to, or one of these."""

from effage.component.effects import Effect, Renewal, Repair, ToState, Unchanged

UNCHANGED = -1
REPAIR = -2
RENEWAL = -3


def code_of(effect: Effect) -> int:
    match effect:
        case ToState(state):
            return state
        case Unchanged():
            return UNCHANGED
        case Repair():
            return REPAIR
        case Renewal():
            return RENEWAL
