"""Fields for one value each. All have `show_value`, and emit `edited` only for what the user does."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QLineEdit, QPlainTextEdit

from effage import InputError
from effage.base.units import UNIT_NAMES, AmbiguousNumber, TimeUnit, shorten, spell_rate, spell_share, spell_time
from effage.expressions.formula import format_formula
from effage_ui.widgets.fields.parsers import Parser
from effage_ui.widgets.style import set_role, shade
from effage_ui.widgets.text import no_mnemonic

_NOTHING = object()
_NAMES_A_UNIT = re.compile(r"[\d.]\s*(?![eE][-+\d])[^\d\s.,;*+()<>=-]|^\s*(?:never|half|[^\w\s.,(+−-])")
"""Then the field's own unit, which holds for a bare number, is not shown."""


def _is_undo_key(event: QEvent) -> bool:
    keys = QKeySequence.StandardKey
    if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
        return False
    return event.matches(keys.Undo) or event.matches(keys.Redo)


class LineField(QLineEdit):
    """Commits on Enter or on leaving. What cannot be read stays as typed, and marked, until mended or escaped."""

    edited = Signal(object)
    refused = Signal(str)

    def __init__(
        self,
        name: str,
        parse: Parser = str.strip,
        *,
        unit: str = "",
        width: int = 0,
        hint: str = "",
        show: Callable[[Any], str] | None = None,
    ) -> None:
        super().__init__(placeholderText=hint)
        self.setAccessibleName(name)
        self._parse = parse
        self._show = show or _as_text
        self._unit = ""
        self._value: Any = _NOTHING
        self.fault = ""
        self.readings: dict[str, str] = {}
        """While the text could mean two things: each of them, and the text that says it plainly."""
        self.set_unit(unit)
        self.textChanged.connect(self._fit_unit)
        if width:
            self.setFixedWidth(width * self.fontMetrics().horizontalAdvance("0") + 16)
        self.editingFinished.connect(self.commit)

    def set_unit(self, unit: str) -> None:
        self._unit = shorten(unit, 14)
        self._fit_unit()

    def set_time_unit(self, unit: TimeUnit, power: int = 1) -> "LineField":
        """Show times, or with `power` -1 rates, as they were meant."""
        self._show = partial(show_time if power > 0 else show_rate, unit=unit)
        self.set_unit(f"per {unit}" if power < 0 else unit if len(unit) == 1 else f"{unit}s")
        return self

    def shown_unit(self) -> str:
        return "" if _NAMES_A_UNIT.search(self.text() or self.placeholderText()) else self._unit

    def _fit_unit(self) -> None:
        unit = self.shown_unit()
        self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(unit) + 6 if unit else 0, 0)

    def show_value(self, value: Any) -> None:
        if value != self._value:
            self._value = value
            self.discard()

    def value(self) -> Any:
        """What the text says. Raises InputError."""
        return self._parse(self.text())

    def commit(self) -> None:
        if not self.isModified():
            return
        try:
            value = self.value()
        except InputError as error:
            self.refuse(error)
            return
        self.setModified(False)
        self._clear_fault()
        self.edited.emit([value])
        if not self.fault and self._value is not _NOTHING:
            self.discard()

    @property
    def is_text(self) -> bool:
        return self._parse is str.strip

    def show_refused(self, text: str, cause: str) -> None:
        """As it was left in an earlier field for the same value."""
        self.setText(text)
        try:
            self.value()
        except InputError as error:
            self.refuse(error)
        else:
            self.refuse(InputError(cause))

    def take(self, text: str) -> None:
        """As if it had been typed."""
        self.setText(text)
        self.setModified(True)
        self.commit()

    def refuse(self, error: InputError) -> None:
        cause = self.fault = error.problems[0].message
        self.readings = {}
        if isinstance(error, AmbiguousNumber) and error.typed in self.text():
            self.readings = {one: self.text().replace(error.typed, one, 1) for one in error.readings}
        self.setModified(True)
        set_role(self, "error", "state")
        self.refused.emit(f"{self.accessibleName()}: {cause}")

    def discard(self) -> None:
        """Drop what is being typed, and show the value."""
        is_blank = self._value is None or self._value is _NOTHING
        self.setText("" if is_blank else self._show(self._value))
        self.setCursorPosition(0)
        self._clear_fault()

    def _clear_fault(self) -> None:
        if self.fault:
            self.fault = ""
            self.readings = {}
            set_role(self, "", "state")
            self.refused.emit("")

    def event(self, event: QEvent) -> bool:
        # With nothing being typed, Undo belongs to the project.
        return False if _is_undo_key(event) and not self.isModified() else super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self.discard()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if unit := self.shown_unit():
            with QPainter(self) as painter:
                painter.setPen(QColor(shade("faint")))
                alignment = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                painter.drawText(self.rect().adjusted(0, 0, -7, 0), alignment, unit)


def _as_text(value: Any) -> str:
    return str(value) if isinstance(value, int) else format_formula(value)


def show_time(time: object, unit: TimeUnit) -> str:
    """A bare number if it is in the field's own unit."""
    if not isinstance(time, int | float):
        return str(time)
    amount, named = spell_time(time, unit).split()
    return amount if named.removesuffix("s") == UNIT_NAMES[unit] else f"{amount} {named}"


def show_rate(rate: float | str, unit: TimeUnit) -> str:
    return rate if isinstance(rate, str) else spell_rate(rate, unit)


def show_share(share: float | str) -> str:
    return share if isinstance(share, str) else spell_share(share)


class NotesField(QPlainTextEdit):
    edited = Signal(object)

    def __init__(self, name: str, hint: str) -> None:
        super().__init__(placeholderText=hint, tabChangesFocus=True)
        self.setAccessibleName(name)
        self.setFixedHeight(6 * self.fontMetrics().lineSpacing() + 20)
        self._value = ""

    def show_value(self, value: str) -> None:
        if value != self._value:
            self._value = value
            self.setPlainText(value)

    def value(self) -> str:
        return self.toPlainText()

    def isModified(self) -> bool:
        """As a `LineField` has it."""
        return self.document().isModified()

    def commit(self) -> None:
        if self.isModified():
            self.document().setModified(False)
            self.edited.emit([self.toPlainText()])

    def event(self, event: QEvent) -> bool:
        return False if _is_undo_key(event) and not self.isModified() else super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.commit()
        super().focusOutEvent(event)


class Choice(QComboBox):
    """A combo box whose options each have a value and a text."""

    edited = Signal(object)

    def __init__(self, name: str, options: Sequence[tuple[Any, str]] = ()) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._options: list[tuple[Any, str]] = []
        self.set_options(options)
        self.activated.connect(lambda index: self.edited.emit([self._options[index][0]]))

    def set_options(self, options: Sequence[tuple[Any, str]]) -> None:
        """Keeps the present choice if it is still there."""
        if list(options) != self._options:
            chosen = self.value()
            self._options = list(options)
            self.clear()
            self.addItems([shorten(text, 64) for _, text in options])
            self.show_value(chosen)
            self.setCurrentIndex(max(self.currentIndex(), 0))

    def value(self) -> Any:
        return self._options[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(next((at for at, (option, _) in enumerate(self._options) if option == value), -1))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the page must not change an answer


class CheckBox(QCheckBox):
    edited = Signal(object)

    def __init__(self, text: str, name: str = "") -> None:
        super().__init__(no_mnemonic(text))
        self.setAccessibleName(name or text)
        self.clicked.connect(lambda checked: self.edited.emit([checked]))

    def show_value(self, value: Any) -> None:
        self.setChecked(bool(value))


Field = LineField | NotesField | Choice | CheckBox
"""`edited` wraps its value in a list, since Qt would turn a tuple or a dictionary into something else."""


def commit_typing() -> None:
    """Take what is being typed, before a command that does not move the focus."""
    if isinstance(focused := QApplication.focusWidget(), LineField | NotesField):
        focused.commit()
