"""Labels, buttons and tabs."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from PySide6.QtCore import QObject, QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QLabel, QProgressBar, QPushButton, QTabBar, QToolButton

from effage import Progress
from effage.base.units import shorten
from effage_ui.widgets.style import icon, set_role
from effage_ui.widgets.text import no_mnemonic, tooltip

Q = TypeVar("Q", bound=QObject)


def configured(made: Q, **properties: object) -> Q:
    """Set Qt properties, as a constructor would if its type stubs knew the inherited ones."""
    for name, value in properties.items():
        made.setProperty(name, value)
    return made


def label(text: str = "", role: str = "", *, wrap: bool = False, tip: str = "") -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    made.setToolTip(tooltip(tip))
    if wrap:
        made.setMinimumWidth(1)  # or one very long word would push the window off the screen
    return made


def button(text: str, action: Callable[[], object], symbol: str = "", *, role: str = "", tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAccessibleName(text.replace("&&", "&"))
    made.setProperty("role", role)
    made.setToolTip(tooltip(tip))
    if symbol:
        made.setIcon(icon(symbol))
    made.clicked.connect(lambda: action())
    return made


def icon_button(symbol: str, name: str, action: Callable[[], object]) -> QToolButton:
    made = configured(QToolButton(autoRaise=True), iconSize=QSize(18, 18))
    made.setIcon(icon(symbol))
    made.setAccessibleName(name)
    made.setToolTip(tooltip(name))
    made.clicked.connect(lambda: action())
    return made


class Tabs(QTabBar):
    """Emits `currentChanged` only for what the user does."""

    def __init__(self, name: str) -> None:
        super().__init__(expanding=False)
        self.setAccessibleName(name)

    def show_tabs(self, texts: Iterable[str], current: int | None = None) -> None:
        texts = [no_mnemonic(shorten(text, 40)) for text in texts]
        # A few long titles are cut to fit. Many would be cut to nothing, so they scroll.
        self.setElideMode(Qt.TextElideMode.ElideRight if len(texts) <= 6 else Qt.TextElideMode.ElideNone)
        with QSignalBlocker(self):
            while self.count() > len(texts):
                self.removeTab(self.count() - 1)
            for index, text in enumerate(texts):
                if index == self.count():
                    self.addTab(text)
                elif self.tabText(index) != text:
                    self.setTabText(index, text)
            if current is not None:
                self.setCurrentIndex(current)


def note(text: str) -> QLabel:
    """A few words of guidance."""
    return label(text, "faint", wrap=True)


class StartButton(QPushButton):
    """It starts some work, and cancels it while it runs. As one button, it keeps the focus throughout."""

    def __init__(
        self, text: str, start: Callable[[], object], cancel: Callable[[], object], *, cancel_name: str, role: str = ""
    ) -> None:
        super().__init__()
        self._text = text
        self._cancel_name = cancel_name
        self._role = role
        self._is_running = True
        self.set_running(False)
        # The press may end an edit that starts the work by itself, and the release must not then cancel it.
        self._cancels = False
        self.pressed.connect(lambda: setattr(self, "_cancels", self._is_running))
        self.clicked.connect(lambda: cancel() if self._cancels else start())

    def set_running(self, running: bool) -> None:
        if running != self._is_running:
            self._is_running = running
            self.setText("Cancel" if running else self._text)
            self.setAccessibleName(self._cancel_name if running else self._text)
            self.setIcon(icon("stop") if running else icon("play-outline", "paper" if self._role else "ink"))
            set_role(self, "" if running else self._role)


def show_progress(bar: QProgressBar, progress: Progress) -> None:
    """With no total, the bar only shows that something is going on."""
    bar.setMaximum(1000 if progress.total else 0)
    bar.setValue(1000 * progress.done // max(progress.total, 1))
