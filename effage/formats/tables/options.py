"""What the user says about how to read a table, and what a preview shows of how it was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from effage.formats.tables.cells import Line

IGNORE = "ignore"
Columns = Mapping[str, str] | Mapping[int, str] | Mapping[str | int, str]
"""What to use columns as, by heading or by number from 1."""


@dataclass
class Preview:
    """The reader fills it in as it goes, so it also shows how far a refused table got."""

    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    lines: Sequence[Line] = ()
    """The first rows."""
    header_row: int | None = None
    units_row: int | None = None
    offered: Sequence[str] = ()
    """What a column can be used as."""
    uses: dict[int, str] = field(default_factory=dict)
    left_out: set[int] = field(default_factory=set)
    """The numbers of rows."""


@dataclass(frozen=True)
class TableOptions:
    """What is left at its default, the reader works out."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    columns: Columns | None = None
    hidden_rows: bool = False
    preview: Preview = field(default_factory=Preview, compare=False)
