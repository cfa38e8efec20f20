"""What each statement of a sensitivity study is about, and how it was varied."""

from dataclasses import dataclass

from effage.base.annotations import Meaning
from effage.base.notes import Note
from effage.base.project_units import Units
from effage.component.model import Component, ShareOfInterval, State
from effage.fuzzy.rules import Rule


@dataclass(frozen=True)
class SetMeaning:
    scale: str
    """A factor's name, or a key of the component's `scales`."""
    is_factor: bool
    word: str
    peak: float
    unit: str


@dataclass(frozen=True)
class AgeingRule:
    model: Component
    state: int
    rule: Rule


@dataclass(frozen=True)
class OutcomeRule:
    model: Component
    state: State
    to: str | None
    rule: Rule


@dataclass(frozen=True)
class Amount:
    meaning: Meaning
    state: str
    """Empty for a key of the policy."""
    value: float | ShareOfInterval | None
    """None for what is not one number."""
    units: Units


@dataclass(frozen=True)
class StateScatter:
    model: Component
    state: int


@dataclass(frozen=True)
class FactorWait:
    factor: str


@dataclass(frozen=True)
class FactorValue:
    factor: str


@dataclass(frozen=True)
class LevelShare:
    factor: str
    level: str
    share: float


@dataclass(frozen=True)
class WrongReport:
    state: str
    reported: str
    chance: float


Topic = (
    SetMeaning | AgeingRule | OutcomeRule | Amount | StateScatter | FactorWait | FactorValue | LevelShare | WrongReport
)


@dataclass(frozen=True)
class Label(Note):
    topic: Topic
    expert: str
    """Empty for what is no one expert's own."""


@dataclass(frozen=True)
class Question(Note):
    topic: Topic
    expert: str


@dataclass(frozen=True)
class Shifted(Note):
    distance: float
    unit: str
    is_higher: bool


@dataclass(frozen=True)
class Scaled(Note):
    ratio: float


@dataclass(frozen=True)
class OtherAnswer(Note):
    rule: Rule


@dataclass(frozen=True)
class OtherShare(Note):
    """Of the assets that have a level."""

    share: float


@dataclass(frozen=True)
class OtherChance(Note):
    """Of a wrong report."""

    chance: float
