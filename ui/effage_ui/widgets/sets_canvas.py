"""Fuzzy sets drawn, and shaped by mouse or keys."""

import math
from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from effage.base.spec import changed
from effage.base.units import format_number
from effage.factors.model import Factor
from effage.fuzzy.sets import FuzzySet, Scale
from effage_ui.widgets.axis import round_step, round_ticks
from effage_ui.widgets.style import shade, shorten, theme

_REACH = 9
"""In pixels: how near the pointer must be to a handle, or a handle to another set's corner."""
_CENTRE = Qt.AlignmentFlag.AlignCenter


def handles(shape: FuzzySet) -> list[tuple[float, float]]:
    if shape.is_curve:  # it moves as a whole, and is shaped by its numbers
        return [(shape.peak, float(shape.membership(shape.peak)[0]))]
    if shape.shape == "gaussian":
        return [(shape.params[0], 1.0), (sum(shape.params), math.exp(-0.5))]
    return [(x, 0.0 if at in (0, len(shape.params) - 1) else 1.0) for at, x in enumerate(shape.params)]


def moved(shape: FuzzySet, handle: int | None, x: float) -> FuzzySet:
    """The set with a handle at `x`, pushing its neighbours along; or with None, the whole set with its first there."""
    if handle is None or shape.is_curve or (shape.shape == "gaussian" and handle == 0):
        params = shape.stretched(1, x - handles(shape)[0][0]).params
    elif shape.shape == "gaussian":
        params = (shape.params[0], abs(x - shape.params[0]) or shape.params[1])
    else:
        params = tuple(
            min(old, x) if at < handle else max(old, x) if at > handle else x for at, old in enumerate(shape.params)
        )
    return changed(shape, params=tuple(float(f"{number:.12g}") for number in params))


class SetsView(QWidget):
    """Shows a scale's sets; and, given `heights`, what is left of them when clipped, with a line at `marker`."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(150)
        self.scale, self.axis_title = Scale(), ""
        self.heights: Mapping[str, float] | None = None
        self.marker: float | None = None
        self.chosen: str | None = None
        self.histogram: list[tuple[float, float, float]] = []
        """Each bar's ends and share, drawn faintly behind the sets."""

    def show_scale(self, scale: Scale, axis_title: str) -> None:
        self.scale, self.axis_title = scale, axis_title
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
        frame, (low, high) = self.frame(), self._span()
        share = min(max((x - low) / (high - low), -10), 10)
        return QPointF(frame.left() + share * frame.width(), frame.bottom() - y * frame.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not (self.is_drawable() or (self.scale.range is None and self.histogram)):
                painter.setPen(QColor(shade("faint")))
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
        frame, (low, high), line = self.frame(), self._span(), self.fontMetrics().height()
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
        colour, tallest = QColor(shade("faint")), max((share for _, _, share in self.histogram), default=0) or 1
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

    def _paint_sets(self, painter: QPainter) -> None:
        words, metrics, free_from = self.scale.words(), self.fontMetrics(), 0.0
        sets = self.sound_sets()
        room = self.width() / max(len(sets), 1) * 1.5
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
            text = metrics.elidedText(shorten(word), Qt.TextElideMode.ElideRight, int(room))
            width = metrics.horizontalAdvance(text)
            left = max(
                free_from, min(self.point(self.scale.clamp(shape.peak), 1).x() - width / 2, self.width() - width - 1)
            )
            painter.setPen(QColor(shade("ink")))
            painter.drawText(QPointF(left, metrics.ascent() + 1), text)
            free_from = left + width + 8


class SetsCanvas(SetsView):
    reshaped = Signal(str, object, object)
    """The word, its new set, and a token that is the same throughout one drag."""

    HELP = (
        "Drag a corner, or a whole shape. It snaps to round values and to other corners; hold Alt to move freely.\n"
        "Keys: Page Up and Page Down choose a word, Up and Down a corner, and Left and Right move it."
    )

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.handle: int | None = None
        self._drag: tuple[FuzzySet, QPointF, object] | None = None

    def _step(self) -> float:
        return round_step((self.scale.bounds[1] - self.scale.bounds[0]) / 100)

    def _value_at(self, position: QPointF) -> float:
        frame, (low, high) = self.frame(), self.scale.bounds
        return low + (position.x() - frame.left()) / frame.width() * (high - low)

    def _handle_point(self, x: float, y: float) -> QPointF:
        return self.point(self.scale.clamp(x), y)

    def _hit(self, position: QPointF) -> tuple[str, int | None] | None:
        sets = self.sound_sets() if self.is_drawable() else {}
        near = [
            (word != self.chosen, distance, word, at)
            for word, shape in sets.items()
            for at, corner in enumerate(handles(shape))
            if (distance := math.hypot(*(self._handle_point(*corner) - position).toTuple())) <= _REACH
        ]
        if near:
            return min(near)[2:]
        degrees = {word: shape.membership(self._value_at(position))[0] for word, shape in sets.items()}
        word = max(degrees, key=degrees.__getitem__, default=None)
        return (word, None) if word and degrees[word] > 0.01 and self.frame().contains(position) else None

    def _snapped(self, x: float) -> float:
        others = [one for word, shape in self.sound_sets().items() if word != self.chosen for one, _ in handles(shape)]
        nearest = min([*others, *self.scale.bounds], key=lambda other: abs(other - x))
        if abs(self.point(nearest, 0).x() - self.point(x, 0).x()) <= _REACH / 2:
            return nearest
        return round(x / self._step()) * self._step()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (hit := self._hit(event.position())):
            self.chosen, self.handle = hit
            self._drag = (self.scale.sets[hit[0]], event.position(), object())
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is None or self.chosen not in self.scale.sets:
            hit = self._hit(event.position())
            shapes = Qt.CursorShape
            self.setCursor(
                shapes.ArrowCursor if not hit else shapes.OpenHandCursor if hit[1] is None else shapes.SizeHorCursor
            )
            return
        start, pressed, gesture = self._drag
        if abs(event.position().x() - pressed.x()) < 3 and self.scale.sets[self.chosen] == start:
            return  # a click with an unsteady hand
        x = self.scale.clamp(self._value_at(event.position()))
        if self.handle is None:
            x += handles(start)[0][0] - self._value_at(pressed)
        fine = self._step() / 100
        x = round(x / fine) * fine if event.modifiers() & Qt.KeyboardModifier.AltModifier else self._snapped(x)
        self.reshaped.emit(self.chosen, moved(start, self.handle, x), gesture)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        sets, keys = self.sound_sets() if self.is_drawable() else {}, Qt.Key
        forward = 1 if event.key() in (keys.Key_Right, keys.Key_Down, keys.Key_PageDown) else -1
        if not sets or event.key() not in (
            keys.Key_Left,
            keys.Key_Right,
            keys.Key_Up,
            keys.Key_Down,
            keys.Key_PageUp,
            keys.Key_PageDown,
        ):
            super().keyPressEvent(event)
            return
        words = list(sets)
        if self.chosen not in sets:
            self.chosen, self.handle = words[0], None
        elif event.key() in (keys.Key_PageUp, keys.Key_PageDown):
            self.chosen, self.handle = words[(words.index(self.chosen) + forward) % len(words)], None
        else:
            shape = sets[self.chosen]
            choices = [None, *range(len(handles(shape)))]
            self.handle = self.handle if self.handle in choices else None
            if event.key() in (keys.Key_Up, keys.Key_Down):
                self.handle = choices[(choices.index(self.handle) + forward) % len(choices)]
            else:
                x = handles(shape)[self.handle or 0][0] + forward * self._step()
                self.reshaped.emit(self.chosen, moved(shape, self.handle, x), None)
        self.update()

    def paint_over(self, painter: QPainter) -> None:
        for word, shape in sorted(self.sound_sets().items(), key=lambda item: item[0] == self.chosen):
            for at, corner in enumerate(handles(shape)):
                active = word == self.chosen and self.handle in (at, None) and self.hasFocus()
                painter.setPen(QPen(QColor(shade("ink" if word == self.chosen else "faint")), 1.3))
                painter.setBrush(QColor(shade("accent" if active else "paper")))
                radius = 5.5 if word == self.chosen else 3.5
                painter.drawEllipse(self._handle_point(*corner), radius, radius)
