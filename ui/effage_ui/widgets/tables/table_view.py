"""A result's table on screen, and on the clipboard."""

from collections.abc import Sequence
from dataclasses import replace
from heapq import nlargest
from html import escape
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QMimeData, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

from effage.formats.tables.writer import delimited
from effage.reporting.tables.table import Table
from effage_ui.widgets.style import shade
from effage_ui.widgets.text import tooltip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()


def copy_rows(rows: list[list[Any]]) -> None:
    """As tab-separated text, and as HTML in which spreadsheets take text for text."""

    def cell(value: Any) -> str:
        style = r' style="mso-number-format:\@" sdnum="1033;0;@"' if isinstance(value, str) else ""
        return f"<td{style}>{escape('' if value is None else str(value))}</td>"

    data = QMimeData()
    data.setText(delimited(rows, "\t"))
    lines = "".join(f"<tr>{' '.join(map(cell, row))}</tr>" for row in rows)
    data.setHtml(f"<table>{lines}</table>")
    QApplication.clipboard().setMimeData(data)


def _sorted(table: Table, column: int, descending: bool) -> Table:
    """Numbers come before text, such as never."""
    if not 0 <= column < len(table.headings):
        return table
    keys = [row[column] for row in table.values or table.cells]
    ranks = [(0, key, "") if isinstance(key, int | float) else (1, 0, str(key).casefold()) for key in keys]
    order = sorted(range(len(keys)), key=ranks.__getitem__, reverse=descending)
    cells, values = ([rows[at] for at in order] if rows else [] for rows in (table.cells, table.values))
    return replace(
        table, cells=cells, values=values, marked=None if table.marked is None else order.index(table.marked)
    )


class HeadedModel(QAbstractTableModel):
    """Columns under headings, with numbers at the right."""

    headings: Sequence[str] = ()
    rows: Sequence[Any] = ()

    def refill(self, headings: Sequence[str], rows: Sequence[Any]) -> None:
        self.beginResetModel()
        self.headings = headings
        self.rows = rows
        self.endResetModel()

    def is_numeric(self, column: int) -> bool:
        raise NotImplementedError

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self.alignment(section)
        return self.headings[section] if role == Qt.ItemDataRole.DisplayRole else None

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.is_numeric(column) else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


class SortableView(QTableView):
    """Rows of one line each. A click on a heading asks for another order, which a subclass makes."""

    def __init__(self, name: str, model: HeadedModel) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(name)
        model.setParent(self)
        self.setModel(model)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setSortIndicatorShown(True)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)


class _Model(HeadedModel):
    table = Table("", [], [])

    def is_numeric(self, column: int) -> bool:
        return self.table.is_numeric(column)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.table.cells[index.row()][index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(self.table.cells[index.row()][index.column()])
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self.alignment(index.column())
        if role == Qt.ItemDataRole.BackgroundRole and index.row() == self.table.marked:
            return QColor(shade("soft"))
        return None


class TableView(SortableView):
    def __init__(self, name: str) -> None:
        self._model = _Model()
        super().__init__(name, self._model)
        self._unsorted = self._model.table
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.horizontalHeader().sortIndicatorChanged.connect(self._show)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table) -> None:
        if table != self._unsorted:
            if table.headings != self._unsorted.headings:
                self._unsorted = Table("", [], [])
                self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self._unsorted = table
            self._show()

    def _show(self, *_: object) -> None:
        header = self.horizontalHeader()
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        table = _sorted(self._unsorted, header.sortIndicatorSection(), descending)
        scrolled = self.verticalScrollBar().value()
        self._model.table = table
        self._model.refill(table.headings, table.cells)
        self.verticalScrollBar().setValue(scrolled)
        for column, heading in enumerate(table.headings):
            longest = nlargest(8, {heading, *(row[column] for row in table.cells[:500])}, key=len)
            self.setColumnWidth(column, min(max(map(self.fontMetrics().horizontalAdvance, longest)) + 16, 460))

    def copy(self) -> None:
        """The selected block, or with fewer than two cells selected the whole table. Numbers go unrounded."""
        table = self.table
        chosen = self.selectedIndexes()
        rows = sorted({index.row() for index in chosen}) if len(chosen) > 1 else range(len(table.cells))
        columns = sorted({index.column() for index in chosen}) if len(chosen) > 1 else range(len(table.headings))
        lines = [table.headings, *((table.values or table.cells)[row] for row in rows)]
        copy_rows([[line[column] for column in columns] for line in lines])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
