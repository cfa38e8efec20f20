"""Fuzzy sets, shaped by mouse or keys."""

import math

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen

from effage.base.spec import changed
from effage.fuzzy.sets import FuzzySet
from effage_ui.widgets.canvases.sets_view import SetsView
from effage_ui.widgets.plots.axis import round_step
from effage_ui.widgets.style import shade

_REACH = 9
"""In pixels: how near the pointer must be to a handle, or a handle to another set's corner."""
_KEYS: dict[int, tuple[str, int]] = {
    Qt.Key.Key_PageUp: ("word", -1),
    Qt.Key.Key_PageDown: ("word", 1),
    Qt.Key.Key_Up: ("corner", -1),
    Qt.Key.Key_Down: ("corner", 1),
    Qt.Key.Key_Left: ("position", -1),
    Qt.Key.Key_Right: ("position", 1),
}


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


class SetsCanvas(SetsView):
    reshaped = Signal(str, object, object)
    """The word, its new set, and a token that is the same throughout one drag."""

    HELP = (
        "Drag a corner, or a whole shape. It snaps to round values and to other corners; hold Alt to move freely.\n"
        "Keys: Page Up and Page Down choose a word, Up and Down a corner, and Left and Right move it."
    )

    def __init__(self) -> None:
        super().__init__("Fuzzy sets")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.handle: int | None = None
        self._drag: tuple[FuzzySet, QPointF, object] | None = None

    def _step(self) -> float:
        return round_step((self.scale.bounds[1] - self.scale.bounds[0]) / 100)

    def _value_at(self, position: QPointF) -> float:
        frame = self.frame()
        low, high = self.scale.bounds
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
            if hit := self._hit(event.position()):
                self.setCursor(Qt.CursorShape.OpenHandCursor if hit[1] is None else Qt.CursorShape.SizeHorCursor)
            else:
                self.unsetCursor()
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
        sets = self.sound_sets() if self.is_drawable() else {}
        if not sets or event.key() not in _KEYS:
            super().keyPressEvent(event)
            return
        words = list(sets)
        what, forward = _KEYS[event.key()]
        if self.chosen not in sets:
            self.chosen = words[0]
            self.handle = None
        elif what == "word":
            self.chosen = words[(words.index(self.chosen) + forward) % len(words)]
            self.handle = None
        else:
            shape = sets[self.chosen]
            choices = [None, *range(len(handles(shape)))]
            self.handle = self.handle if self.handle in choices else None
            if what == "corner":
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
