"""Rules as a grid of coloured words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from effage.base.units import shorten
from effage.component.questions import input_name
from effage.fuzzy.grid import Axes, Cell, CellIndex, cells_of
from effage.fuzzy.rules import Rule, format_conditions
from effage.reporting.plots.theme import mix
from effage_ui.widgets.style import DARK_TEXT, shade, theme
from effage_ui.widgets.tables.table_view import ROOT, Index
from effage_ui.widgets.text import tooltip

_MOST_ROWS_SHOWN = 12
_COMMANDS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


@dataclass(frozen=True)
class GridContent:
    """Blocks of rules, one under the other, over the same inputs. The first input runs across, or two of four."""

    labels: Sequence[str] = ()
    blocks: Sequence[Sequence[Rule]] = ()
    axes: Axes = field(default_factory=dict)
    words: Sequence[str] = ()
    dissent: Callable[[int, Cell, str], list[str]] | None = None
    """Given a block, a cell and its word: what the experts who disagree say."""
    likelihoods: Mapping[str, float | None] = field(default_factory=dict)
    """What each word gives, if the blocks are the outcomes of a repair."""

    @cached_property
    def _split(self) -> int:
        sizes = [len(words) for words in self.axes.values()]
        return 2 if len(sizes) > 3 and sizes[0] * sizes[1] <= 12 else 1

    @cached_property
    def columns(self) -> list[dict[str, str]]:
        return cells_of(dict(list(self.axes.items())[: self._split]))

    @cached_property
    def rows(self) -> list[tuple[int, dict[str, str]]]:
        cells = cells_of(dict(list(self.axes.items())[self._split :]))
        return [(block, cell) for block in range(len(self.blocks)) for cell in cells]

    @cached_property
    def _indices(self) -> list[CellIndex]:
        return [CellIndex(rules) for rules in self.blocks]

    def cell(self, row: int, column: int) -> tuple[int, dict[str, str]]:
        block, conditions = self.rows[row]
        return block, {**self.columns[column], **conditions}

    def covering(self, row: int, column: int) -> list[int]:
        block, cell = self.cell(row, column)
        return self._indices[block].covering(cell)

    def rules(self, row: int, column: int) -> list[Rule]:
        return [self.blocks[self.rows[row][0]][index] for index in self.covering(row, column)]

    def objections(self, row: int, column: int) -> list[str]:
        if self.dissent is None or self.is_open(row, column):
            return []
        return self.dissent(*self.cell(row, column), self.rules(row, column)[0].then)

    def is_open(self, row: int, column: int) -> bool:
        """Whether the expert has yet to answer this cell."""
        return all(rule.assumed for rule in self.rules(row, column))

    def probability(self, row: int, column: int, word: str | None = None) -> float | None:
        """Of an outcome among all the blocks' in the same conditions; with `word`, if that were its answer."""
        if not self.likelihoods:
            return None
        own, cell = self.cell(row, column)
        answers = [
            next((rules[at].then for at in index.covering(cell)), "")
            for rules, index in zip(self.blocks, self._indices, strict=True)
        ]
        answers[own] = word or answers[own]
        values = [self.likelihoods.get(answer) or 0.0 for answer in answers]
        return values[own] / sum(values) if all(values) else None

    def positions(self) -> list[tuple[int, int]]:
        return [(row, column) for row in range(len(self.rows)) for column in range(len(self.columns))]


_LETTERS_ACROSS = 96


class _Model(QAbstractTableModel):
    content = GridContent()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.content.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.content.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            rules = self.content.rules(index.row(), index.column())
            return " / ".join(dict.fromkeys(f"{rule.answer}?" if rule.assumed else rule.answer for rule in rules))
        if role == Qt.ItemDataRole.ToolTipRole:
            rules = self.content.rules(index.row(), index.column())
            lines = [f"{rule.answer}: {rule.reason}" if rule.reason else rule.answer for rule in rules]
            return tooltip("\n".join([*lines, *self.content.objections(index.row(), index.column())]))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        content = self.content
        is_across = orientation == Qt.Orientation.Horizontal
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(format_conditions(content.columns[section] if is_across else content.rows[section][1]))
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if is_across:
            room = max(_LETTERS_ACROSS // len(content.columns), 12)
            longest = max((len(x) + len(w) + 2 for cell in content.columns for x, w in cell.items()), default=0)
            joint = "\n" if longest > room or len(content.columns) > 4 else " "
            parts = [
                f"{shorten(input_name(x), room)}:{joint}{shorten(w, room)}" for x, w in content.columns[section].items()
            ]
            return "\n".join(parts) or "Whatever the conditions"
        block, cell = content.rows[section]
        parts = [f"{shorten(input_name(name), 18)}: {shorten(word, 16)}" for name, word in cell.items()]
        lines = [
            shorten(content.labels[block], 40),
            *([", ".join(parts)] if len(parts) != 2 or content.labels[block] else parts),
        ]
        return "\n".join(filter(None, lines))


class _Chips(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model = index.model()
        assert isinstance(model, _Model)
        rules = model.content.rules(index.row(), index.column())
        words = model.content.words
        chip = QRectF(option.rect).adjusted(3, 3, -3, -3)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        answered = bool(rules) and not rules[0].assumed and rules[0].then in words
        if answered:
            painter.setBrush(QColor(mix(theme().word_colour(words.index(rules[0].then), len(words)), "#ffffff", 0.2)))
            painter.setPen(Qt.PenStyle.NoPen)
        else:
            painter.setPen(
                QPen(QColor(shade("faint" if rules and rules[0].assumed else "error")), 1.2, Qt.PenStyle.DashLine)
            )
        painter.drawRoundedRect(chip, 6, 6)
        painter.setPen(DARK_TEXT if answered else painter.pen().color())
        objections = model.content.objections(index.row(), index.column())
        chance = model.content.probability(index.row(), index.column())
        word = (index.data() or "empty") + ("" if chance is None else f"  ({chance:.0%})")
        lines = [word, *([f"≠ {'; '.join(objections)}"] if objections else [])]
        text = "\n".join(
            option.fontMetrics.elidedText(line, Qt.TextElideMode.ElideRight, int(chip.width()) - 4) for line in lines
        )
        painter.drawText(chip, Qt.AlignmentFlag.AlignCenter, text)
        if any(rule.reason for rule in rules):
            painter.drawText(chip.adjusted(0, 2, -6, 0), Qt.AlignmentFlag.AlignRight, "”")
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(shade("ink")), 2))
            painter.drawRoundedRect(chip.adjusted(-1.5, -1.5, 1.5, 1.5), 7, 7)
        painter.restore()


class RuleGrid(QTableView):
    answered = Signal(int)
    """The rank of the word whose number was pressed, or -1 for Delete."""
    typed = Signal(str)
    """The first character of an answer, where answers are typed. There a word's number needs Alt."""
    copied = Signal()
    pasted = Signal()

    def __init__(self, name: str, *, takes_text: bool = False) -> None:
        super().__init__(showGrid=False)
        self._takes_text = takes_text
        self.setTabKeyNavigation(False)
        self.setAccessibleName(name)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setItemDelegate(_Chips(self))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy the table").triggered.connect(self.copied)
        self.addAction("Paste from a spreadsheet").triggered.connect(self.pasted)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)

    @property
    def content(self) -> GridContent:
        return self._model.content

    def show_content(self, content: GridContent) -> None:
        old = self.content
        if (old.labels, list(old.axes.items())) == (content.labels, list(content.axes.items())):
            self._model.content = content
            self.viewport().update()
            return
        self._model.beginResetModel()
        self._model.content = content
        self._model.endResetModel()
        line = self.fontMetrics().height()
        self.horizontalHeader().setMinimumSectionSize(4 * line)
        self.verticalHeader().setDefaultSectionSize(2 * line + 8)
        self.verticalHeader().setVisible(any(content.labels) or any(cell for _, cell in content.rows[:1]))
        rows = min(len(content.rows), _MOST_ROWS_SHOWN)
        scroll_bar = 12 if len(content.columns) > 7 else 0
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows * (2 * line + 8) + scroll_bar)

    def selected(self) -> list[tuple[int, int]]:
        return sorted((index.row(), index.column()) for index in self.selectedIndexes())

    def choose(self, row: int, column: int) -> None:
        self.selectionModel().setCurrentIndex(
            self._model.index(row, column), self.selectionModel().SelectionFlag.ClearAndSelect
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_alt = bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.answered.emit(-1)
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copied.emit()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit()
        elif Qt.Key.Key_1 <= event.key() <= Qt.Key.Key_9 and (is_alt or not self._takes_text):
            self.answered.emit(event.key() - Qt.Key.Key_1)
        elif self._takes_text and event.text().isalnum() and not event.modifiers() & _COMMANDS:
            self.typed.emit(event.text())
        else:
            super().keyPressEvent(event)
