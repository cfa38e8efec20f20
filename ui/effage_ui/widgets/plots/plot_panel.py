"""A plot on screen. matplotlib draws it on another thread, and the window only shows the picture."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication

from effage import Control, InputError, Result
from effage.reporting.plots.catalogue import draw
from effage.reporting.plots.options import PlotOptions
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.painted import PaintedWidget
from effage_ui.widgets.style import is_theme_change, shade, theme

_DPI = 96
_HOVER_REACH = 40
_MESSAGE_WIDTH = 480


@dataclass(frozen=True)
class RenderedPlot:
    result: Result
    image: QImage
    points: NDArray[np.float64]
    """Where the tips are, as shares of the width and height."""
    tips: list[str]


def render(result: Result, plot: str, options: PlotOptions, _: Control) -> RenderedPlot:
    canvas = draw(result, plot, options)
    pixels, (width, height) = canvas.rasterise()
    places = canvas.axes.transData.transform(np.array([tip[:2] for tip in canvas.tips], dtype=float).reshape(-1, 2))
    image = QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy()
    return RenderedPlot(result, image, places / [width, -height] + [0, 1], [tip.text for tip in canvas.tips])


class PlotPanel(PaintedWidget):
    def __init__(self, name: str) -> None:
        super().__init__(name, least=(240, 180))
        self.picture: RenderedPlot | None = None
        self._wanted: tuple[Result, str, PlotOptions] | None = None
        self._asked: tuple[Result, str, PlotOptions] | None = None
        self._message = ""
        self._hovered: QPointF | None = None

    def show_plot(self, result: Result, plot: str, options: PlotOptions) -> None:
        self._wanted = (result, plot, options)
        self._redraw()

    def show_message(self, message: str) -> None:
        """In place of a plot."""
        worker_thread("drawing").cancel(self)
        self._wanted = None
        self._asked = None
        self.picture = None
        self._message = message
        self.update()

    def copy(self) -> None:
        if self._wanted:
            result, plot, options = self._wanted
            work = partial(
                render, result, plot, PlotOptions(dpi=200, overlays=options.overlays, subject=options.subject)
            )
            job = BackgroundTask(self.window(), work, lambda one: QApplication.clipboard().setImage(one.image))
            # The picture takes a moment, and must not replace something that was copied meanwhile.
            QApplication.clipboard().dataChanged.connect(
                lambda: job.control.cancel(), Qt.ConnectionType.SingleShotConnection
            )
            worker_thread("drawing").submit(job)

    def _redraw(self) -> None:
        if self._wanted is None or not self.isVisible():
            return
        result, plot, options = self._wanted
        size = ((self.width() + 0.01) / _DPI, (self.height() + 0.01) / _DPI)  # matplotlib rounds pixels down
        options = replace(options, theme=theme(), size=size, dpi=_DPI * self.devicePixelRatioF(), titled=False)
        if self._asked is None or self._asked[0] is not result or self._asked[1:] != (plot, options):
            self._asked = (result, plot, options)
            # Pictures arrive in the order asked for, so one under way may finish: else a stream of edits shows none.
            worker_thread("drawing").submit(
                BackgroundTask(self, partial(render, result, plot, options), self._take, self._refuse), interrupt=False
            )

    def _take(self, picture: RenderedPlot) -> None:
        self.picture = picture
        self._hovered = None
        self.update()

    def _refuse(self, error: InputError) -> None:
        self.show_message(str(error))

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._redraw()

    def event(self, event: QEvent) -> bool:
        if is_theme_change(event) or event.type() == QEvent.Type.DevicePixelRatioChange:
            self._redraw()
        elif event.type() == QEvent.Type.Leave:
            self._hovered = None
            self.update()
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hovered = None
        text = ""
        if self.picture and self.picture.tips:
            points = self.picture.points * [self.width(), self.height()]
            distances = np.hypot(*(points - [event.position().x(), event.position().y()]).T)
            if distances[nearest := int(np.argmin(distances))] <= _HOVER_REACH:
                self._hovered = QPointF(*points[nearest])
                text = self.picture.tips[nearest]
        self.show_tip(event, text)
        self.update()

    def paint(self, painter: QPainter) -> None:
        if self.picture is None:
            margin = max(16, (self.width() - _MESSAGE_WIDTH) // 2)
            self.paint_message(painter, "Drawing…" if self._wanted else self._message, margin)
            return
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(self.rect()), self.picture.image)
        if self._hovered is not None:
            painter.setPen(QPen(QColor(shade("ink")), 1.5))
            painter.drawEllipse(self._hovered, 6, 6)
