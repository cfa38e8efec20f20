"""The notes of a plan."""

from dataclasses import dataclass

from effage.base.notes import Note
from effage.studies.learning.notes import UnusableRecord


@dataclass(frozen=True)
class AssetsNotAssessed(Note):
    count: int
    first: UnusableRecord


@dataclass(frozen=True)
class NoAssetAssessed(Note):
    first: UnusableRecord


@dataclass(frozen=True)
class OwnCostsUnused(Note):
    """The assets have their own costs of failure, and the objective is unavailability."""


@dataclass(frozen=True)
class HorizonTooLong(Note):
    """So many assets would all but surely fail within it that it hardly ranks them."""


@dataclass(frozen=True)
class WorkStillToDo(Note):
    """So many jobs that a finding called for are not recorded."""

    count: int


@dataclass(frozen=True)
class TakenAsReplaced(Note):
    """So many assets' records end in a failure."""

    count: int


@dataclass(frozen=True)
class DowntimeNotPriced(Note):
    """These jobs have no usual duration, which the worth of a visit needs."""

    jobs: tuple[str, ...]


@dataclass(frozen=True)
class IntervalUndecided(Note):
    """The run that chose the policy's interval saw too few failures."""


@dataclass(frozen=True)
class ForecastSawFewFailures(Note):
    """So few of the units that were simulated under the policy failed that its spending is in doubt."""

    count: int
