"""Why a search is refused."""

from dataclasses import dataclass

from effage.base.notes import Note
from effage.component.model import Objective


@dataclass(frozen=True)
class UnknownSchedulePart(Note):
    part: str
    known: tuple[str, ...]


@dataclass(frozen=True)
class SchedulesAlike(Note):
    """The objective is always 0."""

    objective: Objective


@dataclass(frozen=True)
class NothingToTune(Note):
    pass


@dataclass(frozen=True)
class NoWorkTakesTime(Note):
    """So the unavailability cannot be minimised."""
