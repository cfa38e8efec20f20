"""What can be observed of a unit. It needs no compiler."""

from enum import IntEnum, auto


class Observed(IntEnum):
    """From `REPLACED` on, a new unit follows."""

    NOTHING = 0
    """Only time has passed: with hidden failures, nothing is known of a unit since its last visit."""
    ENTERED = auto()
    """It was working, and all that follows is conditional on that."""
    WORKING = auto()
    INSPECTED = auto()
    REPAIRED = auto()
    REPLACED = auto()
    FAILED = auto()
    """At that very age."""
    FOUND_FAILED = auto()
    """It has failed since it was last seen."""
    RENEWED = auto()
    """A new unit was installed, and nothing is known of the old one's end."""
