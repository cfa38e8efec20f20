"""The notes of runs, comparisons and rankings. They stand apart so that wording them imports no solver."""

from dataclasses import dataclass

from effage.base.notes import Note
from effage.base.problems import Problem
from effage.component.model import Component

# Runs


@dataclass(frozen=True)
class InnerErrorLeftOut(Note):
    """These inner models were simulated, and the margins do not hold their sampling error."""

    models: tuple[str, ...]


@dataclass(frozen=True)
class TooFewFailures(Note):
    """To decide. So many `failures` were seen under the choice."""

    histories: int
    failures: int


@dataclass(frozen=True)
class PrecisionNotReached(Note):
    most_histories: int


@dataclass(frozen=True)
class KindHasNoHistory(Note):
    model: str
    kind: str


@dataclass(frozen=True)
class WorkTakesTime(Note):
    """So finite volumes do not apply."""


# Comparing policies and methods


@dataclass(frozen=True)
class TooManyPolicies(Note):
    count: int
    limit: int


@dataclass(frozen=True)
class PolicyName(Note):
    model: Component


@dataclass(frozen=True)
class MethodLeftOut(Note):
    method: str
    cause: Problem


# Ranking


@dataclass(frozen=True)
class NothingToRank(Note):
    pass


@dataclass(frozen=True)
class ContributorUnclear(Note):
    """It names both a model and failed states, or neither."""


@dataclass(frozen=True)
class PartDependsOnRandomFactor(Note):
    pass
