"""The notes of learning."""

from dataclasses import dataclass

from effage.base.notes import Note


@dataclass(frozen=True)
class NoRecords(Note):
    model: str


@dataclass(frozen=True)
class OnlyInstallations(Note):
    pass


@dataclass(frozen=True)
class UnusableRecord(Note):
    """Its `cause` is text if it comes from reading the records. An `asset` of None is not named."""

    row: int | None
    asset: str | None
    cause: str | Note


@dataclass(frozen=True)
class ImpossibleAssets(Note):
    count: float
    are_left_out: bool
    leave_others: bool
    """Whether there are others to learn from."""


@dataclass(frozen=True)
class RepairsChangeNothing(Note):
    """The records hold repairs, and the model has no outcomes for them."""


@dataclass(frozen=True)
class TooManyMultipliers(Note):
    count: int
    limit: int


@dataclass(frozen=True)
class NothingToLearn(Note):
    """Every value is held fixed."""


@dataclass(frozen=True)
class NotConverged(Note):
    pass


@dataclass(frozen=True)
class FewEffectiveDraws(Note):
    count: float
