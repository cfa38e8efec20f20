"""The first thing in the window: a new interview, the examples and recent files."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

import effage
from effage.project.examples import example_heading
from effage_ui.session import settings
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.layout import Item, Stretched, boxed, column, row, scrolling
from effage_ui.window.help import TAGLINE
from effage_ui.window.kinds import OTHER_KINDS

_MOST_RECENT = 6


class StartPage(QWidget):
    def __init__(
        self, start: Callable[[str], None], open_file: Callable[..., None], open_example: Callable[[str], None]
    ) -> None:
        """`start` takes a kind of model. `open_file` takes a path, or asks for one."""
        super().__init__()
        self._start = start
        self._open_file = open_file
        self._open_example = open_example
        self._frame = column()
        self.setLayout(self._frame)

    def showEvent(self, event: QShowEvent) -> None:
        """It is built afresh, since the recent files change."""
        for widget in [child for child in self.children() if isinstance(child, QWidget)]:
            self._frame.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        new = button("New interview", partial(self._start, "component"), role="primary")
        buttons = [new, button("Open…", self._open_file, "folder-open-outline"), self._other_kinds()]
        for one in buttons:
            one.setMinimumSize(150, 38)
        lists = row(
            Stretched(column(label("Examples of interviews", "lead"), *self._examples(interviews=True), None), 9),
            Stretched(
                column(label("Examples with physics or data", "lead"), *self._examples(interviews=False), None), 9
            ),
            Stretched(column(label("Recent files", "lead"), *self._recent(), None), 5),
            spacing=22,
        )
        heading = column(label("effage", "huge"), label(TAGLINE, "lead"), spacing=2)
        body = boxed(column(heading, row(*buttons, None), lists, spacing=26))
        body.setContentsMargins(40, 32, 36, 16)
        body.setMaximumWidth(1320)
        self._frame.addWidget(scrolling(row(body)))
        new.setFocus()

    def _other_kinds(self) -> QPushButton:
        others = QPushButton("New model")
        others.setAccessibleName(others.text())
        menu = QMenu(others)
        for kind, title in OTHER_KINDS.items():
            menu.addAction(title, partial(self._start, kind))
        others.setMenu(menu)
        return others

    def _examples(self, *, interviews: bool) -> Iterator[Item]:
        for name, line in effage.examples().items():
            title, kind = example_heading(name)
            if (kind == "component") == interviews:
                yield _entry(title, line, partial(self._open_example, name))

    def _recent(self) -> list[Item]:
        entries: list[Item] = []
        for path in settings.recent_files()[:_MOST_RECENT]:
            folder = self.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideMiddle, 220)
            entries.append(_entry(path.name, folder, partial(self._open_file, path)))
        return entries or [label("Saved projects appear here.", "faint")]


def _entry(title: str, line: str, action: partial[None]) -> QPushButton:
    entry = button("", action, role="entry")
    entry.setAccessibleName(title)
    texts = [label(title, "heading"), label(line, "faint")]
    for text in texts:
        text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    layout = column(*texts, spacing=2, margins=(14, 9, 14, 9))
    entry.setLayout(layout)
    entry.setMinimumHeight(layout.sizeHint().height())
    return entry
