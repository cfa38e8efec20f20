"""The pieces that a report is made of."""

import base64
import io
from dataclasses import dataclass
from typing import TYPE_CHECKING

from effage.reporting.tables import Table

if TYPE_CHECKING:
    from effage.reporting.sheet import Sheet

PAGE_WIDTH = 6.6
"""In inches."""


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str
    strong: bool = False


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
        stream = io.BytesIO()
        sheet.figure.savefig(stream, format="png", dpi=200)
        source = f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode('ascii')}"
        return cls(source, caption, round(96 * sheet.look.size[0]), round(96 * sheet.look.size[1]))


Block = Heading | Paragraph | Bullets | Picture | Table
