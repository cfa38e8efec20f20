"""The pieces that a report is made of."""

import base64
from dataclasses import dataclass
from typing import TYPE_CHECKING

from effage.reporting.tables import Table

if TYPE_CHECKING:
    from effage.reporting.sheet import Sheet

PAGE_WIDTH = 6.9
"""In inches."""
_PIXELS_AN_INCH = 96


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 3
    """2 for a chapter."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""
    """`lead`, `faint` or `warning`."""


@dataclass(frozen=True)
class Bullets:
    items: list[str]


@dataclass(frozen=True)
class Picture:
    source: str
    """A data address, so that the report stays one file."""
    caption: str
    width: int
    height: int
    """In pixels of a page."""

    @classmethod
    def of(cls, sheet: "Sheet", caption: str) -> "Picture":
        source = f"data:image/png;base64,{base64.b64encode(sheet.saved('png')).decode('ascii')}"
        width, height = (round(_PIXELS_AN_INCH * side) for side in sheet.figure.get_size_inches())
        return cls(source, caption, width, height)


Block = Heading | Paragraph | Bullets | Picture | Table
