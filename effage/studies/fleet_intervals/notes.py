"""A fleet's warnings and refusals."""

from dataclasses import dataclass

from effage.base.notes import Note
from effage.base.problems import Problem
from effage.studies.fleet_intervals.journal import Duty


@dataclass(frozen=True)
class AssetCannotRun(Note):
    duty: Duty
    cause: Problem


@dataclass(frozen=True)
class FleetInnerErrorLeftOut(Note):
    """Each asset runs these inner models for itself, so whether they were simulated is not known."""

    models: tuple[str, ...]


@dataclass(frozen=True)
class AssetsBreakCaps(Note):
    """At every interval."""

    count: int


@dataclass(frozen=True)
class AssetsSawTooFewFailures(Note):
    """To decide their intervals."""

    count: int
