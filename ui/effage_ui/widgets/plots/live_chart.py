"""A small chart painted by Qt itself, quickly enough to follow a drag."""

import math
from itertools import product
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetrics, QMouseEvent, QPainter, QPen, QPolygonF

from effage.base.units import format_number, shorten
from effage.reporting.plots.line_chart import Chart, Series
from effage_ui.widgets.painted import PaintedWidget
from effage_ui.widgets.plots.axis import round_ticks
from effage_ui.widgets.style import shade, theme

_CENTRE = Qt.AlignmentFlag.AlignCenter
_PENS = {
    "line": Qt.PenStyle.SolidLine,
    "faint": Qt.PenStyle.SolidLine,
    "dashed": Qt.PenStyle.DashLine,
    "level": Qt.PenStyle.DotLine,
}
_HOVER_REACH = 30
_LEGEND_LINES = 4
_SYMBOL_WIDTH = 16


class LegendEntry(NamedTuple):
    series: Series | None
    """None for the count of those that found no room."""
    text: str
    left: int


def _legend_text(series: Series) -> str:
    """A dashed curve is one of several, such as an expert's, and always needs its name."""
    if series.brief is None or (series.style == "dashed" and not series.brief):
        return shorten(series.label, 22)
    return series.brief


def _padded(values: list[float]) -> tuple[float, float]:
    low = min(values, default=0)
    high = max(values, default=1)
    margin = 0.05 * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1
    return low - margin, high + margin


class LiveChart(PaintedWidget):
    """A line chart that Qt paints itself, quickly enough to follow a drag."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.chart: Chart | None = None
        self.painted: Chart | None = None
        self._message = ""
        self._faded = False
        self._frame = QRectF()
        self._xs = (0.0, 1.0)
        self._ys = (0.0, 1.0)

    def show_chart(self, chart: Chart | None, message: str = "") -> None:
        self.chart = chart
        self._message = message
        self.update()

    def set_faded(self, faded: bool) -> None:
        if faded != self._faded:
            self._faded = faded
            self.update()

    def _small_font(self) -> QFont:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.9)
        return font

    def legend(self) -> list[list[LegendEntry]]:
        """Line by line."""
        metrics = QFontMetrics(self._small_font())
        left = self.width()
        named = [series for series in self.chart.series if _legend_text(series)] if self.chart else []
        lines: list[list[LegendEntry]] = []
        for series in named:
            text = _legend_text(series)
            width = _SYMBOL_WIDTH + metrics.horizontalAdvance(text)
            if left + width > self.width():
                lines.append([])
                left = 2
            lines[-1].append(LegendEntry(series, text, left))
            left += width + 10
        if len(lines) > _LEGEND_LINES:
            del lines[_LEGEND_LINES:]
            last = lines[-1].pop()
            lines[-1].append(LegendEntry(None, f"+{len(named) - sum(map(len, lines))} more", last.left))
        return lines

    def _point(self, x: float, y: float) -> QPointF:
        left, right = self._xs
        bottom, top = self._ys
        frame = self._frame
        return QPointF(
            frame.left() + (x - left) / (right - left) * frame.width(),
            frame.bottom() - (y - bottom) / (top - bottom) * frame.height(),
        )

    def paint(self, painter: QPainter) -> None:
        if self.chart is None:
            self.paint_message(painter, self._message, margin=16)
            return
        painter.setFont(self._small_font())
        painter.setOpacity(0.35 if self._faded else 1)
        legend = self.legend()
        self._paint_axes(painter, self.chart, len(legend))
        for series in self.chart.series:
            self._paint_band(painter, series)
        for series in self.chart.series:
            points = [self._point(x, y) for x, y in zip(series.xs, series.ys, strict=False)]
            if series.style == "level" and points:
                points = [QPointF(x, points[0].y()) for x in (self._frame.left(), self._frame.right())]
            painter.setClipRect(self._frame if series.style == "faint" else QRectF(self.rect()))
            self._paint_points(painter, series, points)
        painter.setClipping(False)
        self._paint_legend(painter, legend)
        self.painted = self.chart

    def _paint_axes(self, painter: QPainter, chart: Chart, legend_lines: int) -> None:
        metrics = painter.fontMetrics()
        line = metrics.height()
        # The run before may have spanned far more, and must not squeeze this one.
        self._xs = _padded([x for series in chart.series if series.style != "faint" for x in series.xs])
        values = [y for series in chart.series for ys in (series.ys, *(series.band or ())) for y in ys]
        self._ys = (0.0, _padded([0, *values])[1]) if chart.from_zero else _padded(values)
        levels = {y: format_number(y, 8) for y in round_ticks(*self._ys, 5)}
        left = max(map(metrics.horizontalAdvance, levels.values()), default=0) + 6
        frame = self._frame = QRectF(self.rect()).adjusted(left, line + 6, -8, -(2 + legend_lines) * line - 12)
        painter.drawText(QRectF(0, 0, self.width(), line), Qt.AlignmentFlag.AlignLeft, chart.y_label)
        painter.drawText(QRectF(left, frame.bottom() + line + 4, frame.width(), line), _CENTRE, chart.x_label)
        marks = [(self._point(self._xs[0], y), text) for y, text in levels.items()]
        for at, text in marks:
            painter.drawText(QRectF(0, at.y() - line / 2, left - 5, line), Qt.AlignmentFlag.AlignRight, text)
        feet = [
            (self._point(x, self._ys[0]), format_number(x, 8))
            for x in round_ticks(*self._xs, max(5, self.width() // 70))
        ]
        for at, text in feet:
            width = metrics.horizontalAdvance(text)
            painter.drawText(QPointF(min(at.x() - width / 2, self.width() - width), at.y() + line), text)
        painter.drawPolyline([frame.topLeft(), frame.bottomLeft(), frame.bottomRight()])
        painter.setPen(QColor(shade("grid")))
        for at, _ in marks:
            painter.drawLine(at, QPointF(frame.right(), at.y()))
        for at, _ in feet:
            painter.drawLine(at, QPointF(at.x(), frame.top()))

    def _colour(self, series: Series, opacity: float = 1.0) -> QColor:
        colour = QColor(shade("ink") if series.hue is None else theme().hue(series.hue))
        colour.setAlphaF(opacity)
        return colour

    def _paint_band(self, painter: QPainter, series: Series) -> None:
        if series.band:
            lower, upper = (list(map(self._point, series.xs, edge)) for edge in series.band)
            hatched = series.style == "envelope"
            # The band of a single point has no area, so only its outline can show it.
            painter.setPen(QPen(Qt.PenStyle.NoPen) if len(series.xs) > 1 else QPen(self._colour(series), 1.3))
            painter.setBrush(
                QBrush(self._colour(series, 0.3), Qt.BrushStyle.BDiagPattern if hatched else Qt.BrushStyle.SolidPattern)
            )
            painter.drawPolygon(QPolygonF([*lower, *reversed(upper)]))

    def _paint_points(self, painter: QPainter, series: Series, points: list[QPointF]) -> None:
        colour = self._colour(series, 0.3 if series.style == "faint" else 1)
        painter.setPen(
            QPen(colour, 2 if series.style == "line" else 1.3, _PENS.get(series.style, Qt.PenStyle.SolidLine))
        )
        painter.setBrush(QBrush() if series.style in ("ring", "square") else QBrush(colour))
        if series.style in _PENS and len(points) > 1:
            painter.drawPolyline(points)
        elif series.style == "diamond":
            for point in points:
                painter.drawPolygon([point + QPointF(*step) for step in ((4, 0), (0, 4), (-4, 0), (0, -4))])
        elif series.style == "cross":
            for point, step in product(points, (QPointF(3, 3), QPointF(3, -3))):
                painter.drawLine(point - step, point + step)
        elif series.style == "square":
            painter.drawRects([QRectF(point.x() - 5, point.y() - 5, 10, 10) for point in points])
        elif series.style != "envelope":
            radius = 5 if series.style == "ring" else 2
            for point in points:
                painter.drawEllipse(point, radius, radius)

    def _paint_legend(self, painter: QPainter, lines: list[list[LegendEntry]]) -> None:
        height = painter.fontMetrics().height()
        for number, entries in enumerate(lines):
            middle = self.height() - (len(lines) - number - 0.5) * height - 1
            for series, text, left in entries:
                if series:
                    offsets = (0, 12) if series.style in _PENS else (6,)
                    self._paint_points(painter, series, [QPointF(left + x, middle) for x in offsets])
                painter.setPen(QColor(shade("ink" if series else "faint")))
                area = QRectF(left + (_SYMBOL_WIDTH if series else 0), middle - height, self.width(), 2 * height)
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, text)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        near = [
            (math.hypot(*(self._point(x, y) - event.position()).toTuple()), tip)
            for series in (self.painted.series if self.painted and self.chart else ())
            for x, y, tip in zip(series.xs, series.ys, series.tips, strict=False)
        ]
        distance, tip = min(near, default=(math.inf, ""))
        self.show_tip(event, tip if distance <= _HOVER_REACH else "")
