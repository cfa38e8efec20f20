"""A line chart as plain data. matplotlib draws it for pages and files, and the window draws it live."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from effage.base.results import Result

Style = Literal["line", "dashed", "faint", "envelope", "level", "diamond", "ring", "square"]
"""An envelope has only its band, hatched. A level is a horizontal line at its one value."""


@dataclass(frozen=True)
class Series:
    label: str
    xs: Sequence[float] = ()
    ys: Sequence[float] = ()
    style: Style = "line"
    hue: int | None = None
    """None for the colour of text."""
    band: tuple[Sequence[float], Sequence[float]] | None = None
    tips: Sequence[str] = ()
    """What hovering over each point says."""
    brief: str | None = None
    """The label where room is short, if it differs."""


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    logarithmic: bool = False


def titled(result: Result, what: str) -> str:
    return f"{result.title}: {what[:1].lower()}{what[1:]}" if result.title else what


def band(means: Sequence[float], errors: Sequence[float]) -> tuple[list[float], list[float]]:
    """The 95% band."""
    pairs = list(zip(means, errors, strict=True))
    return [mean - 1.96 * error for mean, error in pairs], [mean + 1.96 * error for mean, error in pairs]
