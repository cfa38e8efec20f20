"""The result of any study of any kind of model: named tables, and what reproduces them."""

from html import escape
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from effage.base.spec import Count, Spec
from effage.base.units import TimeUnit


def _plain(value: Any) -> Any:
    is_number = isinstance(value, int | float) and abs(value) < 1e300
    if not (is_number or value is None or isinstance(value, str)):
        raise ValueError("expected a finite number, text or null")
    return value


Row = dict[str, Annotated[Any, AfterValidator(_plain)]]
Tables = dict[str, list[Row]]


class Result(Spec):
    """What a study found."""

    study: str = "run"
    """The verb that made it."""
    kind: str = "component"
    model: str = ""
    title: str = ""
    time_unit: TimeUnit = "h"
    currency: str = ""
    method: str = "simulate"
    seed: Count | None = None
    trials: Count = 0
    """The number of histories behind the estimates."""
    version: str = ""
    """The release of effage that made it."""
    fingerprint: str = ""
    """A hash of every input that the numbers depend on."""
    summary: tuple[str, ...] = ()
    """The findings in words, the main one first."""
    details: tuple[str, ...] = ()
    """Lesser findings, for those who ask."""
    warnings: tuple[str, ...] = ()
    tables: Tables = Field(default_factory=dict, repr=False)

    def __str__(self) -> str:
        return "\n".join(self.summary)

    def _repr_html_(self) -> str:
        return "".join(f"<p>{escape(line)}</p>" for line in (*self.summary, f"Tables: {', '.join(self.tables)}"))
