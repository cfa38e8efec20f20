"""The pieces that a report is made of."""

import base64
from dataclasses import dataclass
from typing import TYPE_CHECKING

from effage.reporting.tables.table import Table

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas

PAGE_WIDTH = 6.9
"""In inches."""


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 3
    """2 for a chapter."""
    starts_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""
    """`decision`, `lead`, `faint` or `warning`."""


@dataclass(frozen=True)
class Bullets:
    items: list[str]


@dataclass(frozen=True)
class Contents:
    """The list of chapters, which ends page one."""


@dataclass(frozen=True)
class Picture:
    svg: str
    caption: str

    @classmethod
    def of(cls, canvas: "PlotCanvas", caption: str) -> "Picture":
        return cls(canvas.svg_with_text(), caption)

    def data_address(self) -> str:
        """Keeps an HTML report in one file."""
        return f"data:image/svg+xml;base64,{base64.b64encode(self.svg.encode('utf-8')).decode('ascii')}"


Block = Heading | Paragraph | Bullets | Contents | Picture | Table


@dataclass(frozen=True)
class Report:
    title: str
    blocks: list[Block]
