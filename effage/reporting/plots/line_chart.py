"""A line chart as plain data. matplotlib draws it for pages and files, and the window draws it live."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from effage.base.margins import Z95

Style = Literal["line", "dashed", "faint", "envelope", "level", "diamond", "ring", "square", "cross"]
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
    from_zero: bool = False
    """Whether the vertical axis starts at 0, so that a small change looks small."""
    remark: str = ""
    """What the chart leaves out."""
    levels: Sequence[str] = ()
    """The categories at 0, 1, 2 and on, if those are what runs across."""


def band(means: Sequence[float], errors: Sequence[float], *, signed: bool = False) -> tuple[list[float], list[float]]:
    """The 95% band. It stops at 0, unless the quantity is `signed`."""
    pairs = list(zip(means, errors, strict=True))
    lows = [mean - Z95 * error for mean, error in pairs]
    return lows if signed else [max(low, 0) for low in lows], [mean + Z95 * error for mean, error in pairs]
