"""The base of the widgets that paint themselves: diagrams, fuzzy sets and plots."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from effage_ui.widgets.style import shade
from effage_ui.widgets.text import tooltip


class PaintedWidget(QWidget):
    def __init__(self, name: str, least: tuple[int, int] | None = None) -> None:
        """With a `least` width and height, it takes the spare room."""
        super().__init__()
        self.setAccessibleName(name)
        self.setMouseTracking(True)
        if least:
            self.setMinimumSize(*least)
            self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def paint(self, painter: QPainter) -> None:
        """The painter starts antialiased, with a faint pen."""
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(shade("faint")))
            self.paint(painter)

    def paint_message(self, painter: QPainter, message: str, margin: int = 0) -> None:
        area = self.rect().adjusted(margin, 0, -margin, 0)
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, message)

    def show_tip(self, event: QMouseEvent, text: str) -> None:
        QToolTip.showText(event.globalPosition().toPoint(), tooltip(text, wrap=False), self)
