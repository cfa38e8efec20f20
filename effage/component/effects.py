"""What work does to a unit."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unchanged:
    """It stays as it is."""


@dataclass(frozen=True)
class ToState:
    """Its effective age moves to the start of a state."""

    state: int


@dataclass(frozen=True)
class Repair:
    """One of the outcomes of its true state follows, and it has had one more repair."""


@dataclass(frozen=True)
class Renewal:
    """A new unit takes its place."""


Effect = Unchanged | ToState | Repair | Renewal
