"""The manual's own window: the contents, a search, and the page."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem, QWidget

from effage_ui.widgets.controls import configured, icon_button, label
from effage_ui.widgets.layout import Stretched, column, row
from effage_ui.window.manual.browser import PageBrowser
from effage_ui.window.manual.contents import HOME, contents, text_of

_PATH = Qt.ItemDataRole.UserRole
_SIZE = QSize(1120, 700)


class ManualWindow(QWidget):
    """It is not modal, so the step that it explains can be filled in beside it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Manual – effage")
        self.browser = PageBrowser()
        self._search = configured(QLineEdit(placeholderText="Search", clearButtonEnabled=True), accessibleName="Search")
        self._list = configured(QListWidget(), accessibleName="Contents", wordWrap=True)
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._nothing = label("No page has all these words.", "faint", wrap=True)
        back = icon_button("arrow-left", "Back", self.browser.backward)
        forward = icon_button("arrow-right", "Forward", self.browser.forward)
        for button, signal in ((back, self.browser.backwardAvailable), (forward, self.browser.forwardAvailable)):
            button.setEnabled(False)
            signal.connect(button.setEnabled)
        side = configured(QFrame(), role="navigator")
        side.setFixedWidth(250)
        top = row(back, forward, self._search, spacing=2)
        side.setLayout(column(top, self._nothing, Stretched(self._list), margins=(8, 8, 6, 8)))
        self.setLayout(row(side, Stretched(self.browser), spacing=0))
        self._list_pages()
        self._search.textChanged.connect(self._list_pages)
        self._search.returnPressed.connect(self._open_first)
        self._list.currentItemChanged.connect(self._open)
        self.browser.sourceChanged.connect(self._mark_page)
        QShortcut(QKeySequence.StandardKey.Find, self, self._search.setFocus)
        QShortcut(QKeySequence.StandardKey.FindNext, self, self._find_next)
        QShortcut(QKeySequence(Qt.Key.Key_Escape), self, self.close)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() * 0.9))

    def show_topic(self, topic: str) -> None:
        self._search.clear()
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()  # first, since a heading's place depends on the width
        self.browser.show_topic(topic)
        self.raise_()
        self.activateWindow()
        self.browser.setFocus()

    def _words(self) -> list[str]:
        return self._search.text().casefold().split()

    def _list_pages(self) -> None:
        """Those that hold every word that is searched for."""
        words = self._words()
        with QSignalBlocker(self._list):
            self._list.clear()
            for chapter, pages in {"": {"Contents": HOME}, **contents()}.items():
                found = {x: path for x, path in pages.items() if all(w in text_of(path).casefold() for w in words)}
                if chapter and found:
                    self._add_heading(chapter)
                for title, path in found.items():
                    QListWidgetItem(title, self._list).setData(_PATH, path)
        self._nothing.setVisible(not self._list.count())
        if not words and not self.browser.source().isEmpty():
            self._mark_page()

    def _add_heading(self, text: str) -> None:
        heading = QListWidgetItem(text.upper(), self._list)
        heading.setFlags(Qt.ItemFlag.NoItemFlags)
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)

    def _pages(self) -> list[QListWidgetItem]:
        return [item for item in map(self._list.item, range(self._list.count())) if item.data(_PATH)]

    def _open_first(self) -> None:
        if pages := self._pages():
            self._open(pages[0])
            self.browser.setFocus()

    def _open(self, item: QListWidgetItem | None) -> None:
        if item and item.data(_PATH):
            self.browser.show_topic(item.data(_PATH))
            self._find_next()

    def _find_next(self) -> None:
        """The whole phrase if the page has it, and else its first word. After the last comes the first."""
        for text in [" ".join(words), words[0]] if (words := self._words()) else []:
            if text in self.browser.toPlainText().casefold():
                if not self.browser.find(text):
                    self.browser.moveCursor(QTextCursor.MoveOperation.Start)
                    self.browser.find(text)
                return

    def _mark_page(self) -> None:
        with QSignalBlocker(self._list):
            shown = (self._list.row(item) for item in self._pages() if item.data(_PATH) == self.browser.page)
            self._list.setCurrentRow(next(shown, -1))
