"""The first thing in the window: a new interview, the examples and recent files."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

import effage
from effage.project.examples import example_heading
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.layout import Item, boxed, column, row, scrolling
from effage_ui.window import settings

_ABOUT = "From an expert's words about wear to the best inspection interval."
_MOST_RECENT = 6


class StartPage(QWidget):
    new_chosen = Signal()
    open_chosen = Signal()
    example_chosen = Signal(str)
    file_chosen = Signal(Path)

    def __init__(self) -> None:
        super().__init__()
        self._frame = column()
        self.setLayout(self._frame)

    def showEvent(self, event: QShowEvent) -> None:
        for widget in [child for child in self.children() if isinstance(child, QWidget)]:
            self._frame.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        new = button("New interview", self.new_chosen.emit, role="primary")
        browse = button("Open…", self.open_chosen.emit, "folder-open-outline")
        for one in (new, browse):
            one.setMinimumSize(150, 38)
        groups: dict[bool, list[Item]] = {True: [], False: []}
        for name, line in effage.examples().items():
            title, kind = example_heading(name)
            groups[kind == "component"].append(_entry(title, line, partial(self.example_chosen.emit, name)))
        recent: list[Item] = []
        for path in settings.recent_files()[:_MOST_RECENT]:
            folder = self.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideMiddle, 220)
            recent.append(_entry(path.name, folder, partial(self.file_chosen.emit, path)))
        lists = row(
            column(label("Examples of interviews", "lead"), *groups[True], None),
            column(label("Examples with physics or data", "lead"), *groups[False], None),
            column(label("Recent files", "lead"), *(recent or [label("Saved projects appear here.", "faint")]), None),
            spacing=22,
        )
        for index, stretch in enumerate((9, 9, 5)):
            lists.setStretch(index, stretch)
        heading = column(label("effage", "huge"), label(_ABOUT, "lead"), spacing=2)
        body = boxed(column(heading, row(new, browse, None), lists, spacing=26))
        body.setContentsMargins(40, 32, 36, 16)
        body.setMaximumWidth(1320)
        self._frame.addWidget(scrolling(row(body)))
        new.setFocus()


def _entry(title: str, line: str, action: partial[None]) -> QPushButton:
    entry = button("", action, role="entry")
    entry.setAccessibleName(title)
    texts = [label(title, "heading"), label(line, "faint")]
    for text in texts:
        text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    layout = column(*texts, spacing=2)
    layout.setContentsMargins(14, 9, 14, 9)
    entry.setLayout(layout)
    entry.setMinimumHeight(layout.sizeHint().height())
    return entry
