"""What a study is doing, for its reports of progress."""

from dataclasses import dataclass
from enum import Enum, auto

from effage.base.notes import Note


class Stage(Enum):
    COMPILING = auto()
    REFINING = auto()
    SEARCHING = auto()
    CONFIRMING = auto()
    RUNNING_ASSETS = auto()
    MEASURING_INNER_ERROR = auto()
    FOLLOWING_ASSETS = auto()
    TRYING_POSTERIOR = auto()


@dataclass(frozen=True)
class AtStage(Note):
    stage: Stage


@dataclass(frozen=True)
class RunningInnerModel(Note):
    model: str
