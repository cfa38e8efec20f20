"""How a plot is to be drawn."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from effage.base.results import Result
from effage.reporting.plots.theme import LIGHT, Theme


@dataclass(frozen=True)
class PlotOptions:
    theme: Theme = LIGHT
    size: tuple[float, float] = (7.5, 4.4)
    """In inches."""
    dpi: float = 100
    tallest: float | None = None
    """If given, the height may change: a plot of rows takes what they need up to this, and a long legend adds."""
    titled: bool = True
    source: str = ""
    """A faint line under the title."""
    overlays: Mapping[str, Result] = field(default_factory=dict)
    previous: Result | None = None
    """Left faintly behind."""
    subject: str | None = None
    """For plots that show one state, observer or variable of several."""
    moment: int | None = None
    """The row of a history to point at."""
    axes: Any = None
    """The caller's own, to draw in. Their figure's size and heading are left alone."""
