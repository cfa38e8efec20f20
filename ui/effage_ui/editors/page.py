"""A page of the guided path."""

from collections.abc import Iterable
from itertools import count
from typing import ClassVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QScrollArea, QTabBar, QWidget

from effage import Result
from effage.base.problems import Place
from effage_ui.widgets.form import Section
from effage_ui.widgets.style import Item, boxed, column, no_mnemonic, shorten


class Page(Section):
    title: ClassVar[str]
    """In the navigator."""
    question: str
    """At the top of the page, in plain words."""
    symbol: ClassVar[str] = ""
    """An icon, for a page that is not a step to complete."""

    def place(self) -> Place:
        return "models", self.document.model_name

    def owns(self, place: Place) -> bool:
        """Whether a problem at `place` is mended here."""
        return False

    def is_untouched(self) -> bool:
        """Whether starting values still stand in for the expert's answers."""
        return False

    def show_result(self, result: Result | None) -> None:
        """The run's result, while it is current, for a page that draws it on the model."""

    def reveal(self, place: Place) -> None:
        if widget := self.widget_for(place):
            focus(widget)


def focus(widget: QWidget) -> None:
    """Put the cursor in a widget, and scroll it into view."""
    for _ in range(3):  # a page that has just been built is laid out level by level
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    widget.setFocus(Qt.FocusReason.TabFocusReason)
    parent = widget.parentWidget()
    while parent and not isinstance(parent, QScrollArea):
        parent = parent.parentWidget()
    if isinstance(parent, QScrollArea):
        parent.ensureWidgetVisible(widget, 0, 40)


def scrolling(*items: Item) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    layout = column(*items, None, spacing=10)
    layout.setContentsMargins(0, 0, 4, 0)
    area.setWidget(boxed(layout))
    return area


class Tabs(QTabBar):
    """Emits `currentChanged` only for what the user does."""

    def __init__(self, name: str) -> None:
        super().__init__(expanding=False)
        self.setAccessibleName(name)

    def show_tabs(self, texts: Iterable[str], current: int | None = None) -> None:
        texts = [no_mnemonic(shorten(text, 40)) for text in texts]
        self.blockSignals(True)
        while self.count() > len(texts):
            self.removeTab(self.count() - 1)
        for index, text in enumerate(texts):
            if index == self.count():
                self.addTab(text)
            elif self.tabText(index) != text:
                self.setTabText(index, text)
        if current is not None:
            self.setCurrentIndex(current)
        self.blockSignals(False)


def fresh_name(stem: str, taken: Iterable[str], separator: str = " ") -> str:
    names = set(taken)
    return next(name for number in count(len(names) + 1) if (name := f"{stem}{separator}{number}") not in names)
