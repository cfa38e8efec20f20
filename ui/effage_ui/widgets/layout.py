"""Putting widgets in rows, columns, grids and cards."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from effage_ui.widgets.controls import configured, label

T = TypeVar("T")
Box = TypeVar("Box", bound=QBoxLayout)
Margins = tuple[int, int, int, int]
"""Left, top, right and bottom."""
Item = QWidget | QLayout | str | None
"""A text becomes a label. None is an empty cell in a grid, and elsewhere takes the spare room."""
Rows = list[list[Item]]


class Stretched(NamedTuple):
    """In a row or a column, it takes a share of the spare room."""

    item: QWidget | QLayout
    share: int = 1


def _filled(layout: Box, items: Sequence[Item | Stretched], spacing: int, margins: Margins) -> Box:
    layout.setSpacing(spacing)
    layout.setContentsMargins(*margins)
    for entry in items:
        item, share = entry if isinstance(entry, Stretched) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, share)
        elif isinstance(item, str):
            if item[:1].isupper() and layout.count():
                layout.addSpacing(6)  # a caption belongs to the field after it
            layout.addWidget(label(item))
        else:
            layout.addWidget(item, share)
    return layout


def row(*items: Item | Stretched, spacing: int = 8, margins: Margins = (0, 0, 0, 0)) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, spacing, margins)


def column(*items: Item | Stretched, spacing: int = 8, margins: Margins = (0, 0, 0, 0)) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, spacing, margins)


def grid(
    rows: Sequence[Sequence[Item]], *, headed: bool = False, ruled: bool = False, stretch: int | None = None
) -> QGridLayout:
    """The spare width goes to column `stretch`, by default an empty last one. `ruled` suits rows of several lines."""
    layout = QGridLayout()
    width = max(map(len, rows), default=0)
    layout.setHorizontalSpacing(10)
    layout.setVerticalSpacing(6)
    layout.setContentsMargins(0, 0, 0, 0)
    alignment = Qt.AlignmentFlag.AlignTop if ruled else Qt.AlignmentFlag(0)
    for number, cells in enumerate(rows):
        down = 2 * number if ruled else number
        if ruled and number:
            layout.addWidget(configured(QFrame(), role="rule"), down - 1, 0, 1, -1)
        for across, cell in enumerate(cells):
            item = label(cell, "faint" if headed and not number else "") if isinstance(cell, str) else cell
            if isinstance(item, QLayout):
                layout.addLayout(item, down, across, alignment)
            elif item is not None:
                layout.addWidget(item, down, across, alignment)
    layout.setColumnStretch(width if stretch is None else stretch, 1)
    return layout


def in_rows(items: Sequence[T], length: int) -> list[list[T]]:
    return [list(items[at : at + length]) for at in range(0, len(items), length)]


def at_top(item: Item) -> QVBoxLayout:
    """For a cell beside a taller one."""
    layout = column(item)
    layout.setAlignment(Qt.AlignmentFlag.AlignTop)
    return layout


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def card(title: str, *items: Item | Stretched) -> QFrame:
    frame = configured(QFrame(), role="card")
    heading = [label(title, "heading", wrap=True)] if title else []
    frame.setLayout(column(*heading, *items, margins=(14, 10, 14, 12)))
    return frame


def scrolling(*items: Item, fill: bool = False) -> QScrollArea:
    """With `fill`, the items take all the height."""
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    layout = column(*items, spacing=10)
    if not fill:
        layout.addStretch(1)
    area.setWidget(boxed(layout))
    return area


def form(rows: Rows) -> QGridLayout:
    """Captions, each beside its field. A field of a fixed size stays at the left."""

    def placed(field: Item) -> Item:
        is_narrow = isinstance(field, QWidget) and (
            isinstance(field, QComboBox) or field.maximumWidth() == field.minimumWidth()
        )
        return row(field, None) if is_narrow else field

    return grid([[caption, placed(field)] for caption, field in rows], stretch=1)
