"""A table of very many rows, which are only worded when they come into view."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal

from effage.base.result_columns import column_named
from effage.base.results import Result, Row
from effage.reporting.tables.cells import format_cell, heading
from effage_ui.widgets.tables.table_view import HeadedModel, Index, SortableView
from effage_ui.widgets.text import tooltip

_WIDEST = 260


class _Rows(HeadedModel):
    columns: Sequence[str] = ()

    def is_numeric(self, column: int) -> bool:
        return column_named(self.columns[column]).kind != "text"

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        row = self.rows[index.row()]
        column = self.columns[index.column()]
        if role == Qt.ItemDataRole.DisplayRole:
            return "cannot be assessed" if column == "state" and "cause" in row else format_cell(row, column)
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(row.get("cause") or format_cell(row, column))
        return self.alignment(index.column()) if role == Qt.ItemDataRole.TextAlignmentRole else None


class AssetTable(SortableView):
    chosen = Signal(str)
    """An asset's name."""

    def __init__(self, name: str) -> None:
        self._model = _Rows()
        self._all = list[Row]()
        self._filter = ""
        super().__init__(name, self._model)
        self._texts: list[str] | None = None
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setStyleSheet("QTableView::item { padding: 0 5px; }")  # a number ends beside the next text
        self.horizontalHeader().setHighlightSections(False)  # bold would not fit
        self.horizontalHeader().sortIndicatorChanged.connect(self._show)
        for signal in (self.clicked, self.activated):
            signal.connect(lambda index: self.chosen.emit(self._model.rows[index.row()]["asset"]))

    @property
    def rows(self) -> Sequence[Row]:
        """Those that are shown, in their order."""
        return self._model.rows

    def show_rows(self, result: Result, rows: list[Row], columns: Sequence[str]) -> None:
        self._all = rows
        self._texts = None
        headings = [_on_two_lines("Likeliest state" if x == "state" else heading(x, result)) for x in columns]
        self._model.columns = columns
        self._model.refill(headings, ())
        self._show()
        for at, (column, title) in enumerate(zip(columns, self._model.headings, strict=True)):
            texts = [*title.splitlines(), *(format_cell(row, column) for row in rows[:200])]
            self.setColumnWidth(at, min(max(map(self.fontMetrics().horizontalAdvance, texts)) + 22, _WIDEST))

    def set_filter(self, text: str) -> None:
        """Show the rows whose text holds every word."""
        self._filter = text.casefold()
        self._show()

    def _show(self, *_: object) -> None:
        found: Sequence[int] = range(len(self._all))
        for word in self._filter.split():
            if self._texts is None:
                self._texts = [" ".join([x for x in row.values() if type(x) is str]).casefold() for row in self._all]
            found = [at for at in found if word in self._texts[at]]
        rows = [self._all[at] for at in found]
        header = self.horizontalHeader()
        if 0 <= header.sortIndicatorSection() < len(self._model.columns):
            column = self._model.columns[header.sortIndicatorSection()]
            rows = _sorted(rows, column, falls=header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder)
        self._model.refill(self._model.headings, rows)


def _sorted(rows: list[Row], column: str, *, falls: bool) -> list[Row]:
    """Numbers, then texts, then empty cells."""
    numbers = [row for row in rows if not isinstance(row.get(column), str | None)]
    texts = [row for row in rows if isinstance(row.get(column), str)]
    numbers.sort(key=lambda row: row[column], reverse=falls)
    texts.sort(key=lambda row: row[column].casefold(), reverse=falls)
    return [*numbers, *texts, *(row for row in rows if row.get(column) is None)]


def _on_two_lines(title: str) -> str:
    spaces = [at for at, letter in enumerate(title) if letter == " "]
    middle = min(spaces, key=lambda at: abs(at - len(title) / 2), default=None)
    return title if middle is None else f"{title[:middle]}\n{title[middle + 1 :]}"
