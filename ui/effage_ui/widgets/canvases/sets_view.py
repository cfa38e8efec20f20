"""Fuzzy sets, drawn."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from effage.base.units import format_number, shorten
from effage.factors.model import Factor
from effage.fuzzy.sets import FuzzySet, Scale
from effage_ui.widgets.painted import PaintedWidget
from effage_ui.widgets.plots.axis import round_ticks
from effage_ui.widgets.style import shade, theme

_CENTRE = Qt.AlignmentFlag.AlignCenter


class SetsView(PaintedWidget):
    """Shows a scale's sets; and, given `heights`, what is left of them when clipped, with a line at `marker`."""

    def __init__(self, name: str = "") -> None:
        super().__init__(name, least=(0, 150))
        self.scale = Scale()
        self.axis_title = ""
        self.heights: Mapping[str, float] | None = None
        self.marker: float | None = None
        self.chosen: str | None = None
        self.histogram: list[tuple[float, float, float]] = []
        """Each bar's ends and share, drawn faintly behind the sets."""

    def show_scale(self, scale: Scale, axis_title: str) -> None:
        self.scale = scale
        self.axis_title = axis_title
        self.update()

    def is_drawable(self) -> bool:
        return self.scale.range is not None and self.scale.range[0] < self.scale.range[1]

    def sound_sets(self) -> dict[str, FuzzySet]:
        return {word: self.scale.sets[word] for word in self.scale.words() if not self.scale.sets[word].fault()}

    def frame(self) -> QRectF:
        line = self.fontMetrics().height()
        return QRectF(self.rect()).adjusted(26, line + 10, -26, -2 * line - 10)

    def _span(self) -> tuple[float, float]:
        """Without a range, the axis follows the histogram."""
        if self.scale.range is None and self.histogram:
            return self.histogram[0][0], self.histogram[-1][1]
        return self.scale.bounds

    def point(self, x: float, y: float) -> QPointF:
        frame = self.frame()
        low, high = self._span()
        share = min(max((x - low) / (high - low), -10), 10)
        return QPointF(frame.left() + share * frame.width(), frame.bottom() - y * frame.height())

    def paint(self, painter: QPainter) -> None:
        if not (self.is_drawable() or (self.scale.range is None and self.histogram)):
            painter.drawText(self.rect(), _CENTRE, "Give a range, from low to high, to see the words.")
            return
        self._paint_axis(painter)
        self._paint_histogram(painter)
        if self.is_drawable():
            self._paint_sets(painter)
            self.paint_over(painter)

    def paint_over(self, painter: QPainter) -> None:
        if self.marker is not None:
            foot = self.point(self.marker, 0)
            painter.setPen(QPen(QColor(shade("ink")), 1.6, Qt.PenStyle.DashLine))
            painter.drawLine(foot, self.point(self.marker, 1))
            painter.setBrush(QColor(shade("ink")))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.drawEllipse(foot, 4.5, 4.5)

    def _paint_axis(self, painter: QPainter) -> None:
        frame = self.frame()
        low, high = self._span()
        line = self.fontMetrics().height()
        for tick in round_ticks(low, high, frame.width() // 52):
            foot = self.point(tick, 0)
            painter.setPen(QColor(shade("grid")))
            painter.drawLine(foot, self.point(tick, 1))
            painter.setPen(QColor(shade("faint")))
            painter.drawText(QRectF(foot.x() - 45, foot.y() + 6, 90, line), _CENTRE, format_number(tick, 8))
        painter.setPen(QColor(shade("faint")))
        painter.drawLine(frame.bottomLeft(), frame.bottomRight())
        painter.drawText(QRectF(0, frame.bottom() + line + 8, self.width(), line), _CENTRE, self.axis_title)
        for degree in (0, 1) if self.scale.sets or not self.histogram else ():
            painter.drawText(QRectF(0, self.point(low, degree).y() - line / 2, 16, line), _CENTRE, str(degree))

    def _paint_histogram(self, painter: QPainter) -> None:
        colour = QColor(shade("faint"))
        tallest = max((share for _, _, share in self.histogram), default=0) or 1
        alpha, top = (0.22, 0.6) if self.scale.sets else (0.55, 1.0)
        colour.setAlphaF(alpha)
        for start, end, share in (bar for bar in self.histogram if bar[2]):
            height = max(top * share / tallest, 0.03)  # what is rare must still show
            painter.fillRect(QRectF(self.point(start, height), self.point(end, 0)).adjusted(1, 0, -1, 0), colour)
        if self.histogram and not self.scale.sets:
            painter.drawText(QPointF(self.frame().left(), self.frame().top() - 8), "How often each value is drawn")

    def _outline(self, shape: FuzzySet, height: float = 1.0) -> QPolygonF:
        low, high = self.scale.bounds
        start, top_start, top_end, end = shape.corners
        if shape.is_curve:
            xs = np.concatenate([shape.nodes(), np.linspace(low, high, 121)])
        elif shape.shape == "gaussian":
            xs = shape.peak + shape.params[1] * np.linspace(-4.5, 4.5, 121)
        else:
            xs = np.array([*shape.corners, start + height * (top_start - start), end - height * (end - top_end)])
        xs = np.unique(np.clip(xs, low, high))
        tops = [self.point(x, y) for x, y in zip(xs, np.minimum(shape.membership(xs), height), strict=True)]
        return QPolygonF([self.point(xs[0], 0), *tops, self.point(xs[-1], 0)])

    def _named(self, sets: Mapping[str, FuzzySet], room: float) -> list[str]:
        """All the words if their names fit near their peaks; else those in use first, and the others where they fit."""
        widths = {word: min(self.fontMetrics().horizontalAdvance(shorten(word)), room) + 8 for word in sets}
        if sum(widths.values()) <= 0.75 * self.width():
            return list(sets)
        middles = {word: self.point(self.scale.clamp(shape.peak), 1).x() for word, shape in sets.items()}
        named = [word for word in sets if word == self.chosen or (self.heights or {}).get(word)]
        for word in sets:
            if all(abs(middles[word] - middles[other]) >= (widths[word] + widths[other]) / 2 for other in named):
                named.append(word)
        return named

    def _paint_sets(self, painter: QPainter) -> None:
        words = self.scale.words()
        metrics = self.fontMetrics()
        free_from = 0.0
        sets = self.sound_sets()
        room = max(self.width() / max(len(sets), 1) * 1.5, 110)
        named = self._named(sets, room)
        for word, shape in sets.items():
            colour = QColor(theme().word_colour(words.index(word), len(words), stress=isinstance(self.scale, Factor)))
            fill = QColor(colour)
            fill.setAlphaF(0 if self.heights is not None else 0.55 if word == self.chosen else 0.25)
            painter.setPen(QPen(colour, 2.4 if word == self.chosen else 1.5))
            painter.setBrush(fill)
            painter.drawPolygon(self._outline(shape))
            if height := (self.heights or {}).get(word):
                fill.setAlphaF(0.7)
                painter.setBrush(fill)
                painter.drawPolygon(self._outline(shape, height))
            if word not in named:
                continue
            text = metrics.elidedText(shorten(word), Qt.TextElideMode.ElideRight, int(room))
            width = metrics.horizontalAdvance(text)
            left = max(
                free_from, min(self.point(self.scale.clamp(shape.peak), 1).x() - width / 2, self.width() - width - 1)
            )
            painter.setPen(QColor(shade("ink")))
            painter.drawText(QPointF(left, metrics.ascent() + 1), text)
            free_from = left + width + 8
