"""The preview that every table goes through: how it was read, and the choices that change that."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from effage import InputError, Project
from effage.base.units import shorten
from effage.formats.tables.cells import Cell, Formatted, as_text
from effage.formats.tables.options import IGNORE, Preview, TableOptions
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.dialogs import TABLES, ask_open, fill_dialog
from effage_ui.widgets.fields.editors import Choice
from effage_ui.widgets.layout import Stretched, row
from effage_ui.widgets.tables.notation import DECIMALS, encoding_choice
from effage_ui.widgets.text import naming_controls

Found = tuple[Project, list[str]]
Read = Callable[[Any, TableOptions], Found]
"""Given a file or pasted text. It runs off the window's thread."""
More = Callable[[Callable[[], None]], QLayout]
"""Makes further choices, given what to call when one changes."""
_MOST_COLUMNS = 200
_USES = {
    "event": "event, or failed or not",
    "date": "date of the record",
    "work": "work that was done",
    "state": "state that was found",
    "entry": "entry age",
    "time": "time: its life so far",
}


def preview_table(
    parent: QWidget, source: Path | str, read: Read, folder: Path, more: More | None = None
) -> Found | None:
    """What `read` gave for the choices that the user accepted."""
    dialog = TablePreview(parent, source, read, folder, more)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    worker_thread("reading").cancel(dialog)
    dialog.deleteLater()
    return dialog.found if accepted else None


class TablePreview(QDialog):
    def __init__(self, parent: QWidget, source: Path | str, read: Read, folder: Path, more: More | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("How the table is read")
        self.found: Found | None = None
        self._source = source
        self._reader = read
        self._folder = folder
        self._preview = Preview()
        self._columns = dict[int, str]()
        self._sheet = Choice("Sheet")
        self._header = Choice("Header row")
        self._hidden = Choice("Hidden rows", [(False, "left out"), (True, "read")])
        self._decimal = Choice("Decimal mark", DECIMALS)
        self._encoding = encoding_choice()
        self._headline = label(role="heading")
        self._table = QTableWidget()
        self._table.setAccessibleName("Preview")
        self._table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self._table.setTabKeyNavigation(False)
        self._notes = QPlainTextEdit(readOnly=True)
        self._notes.setAccessibleName("Notes on the table")
        self._notes.setFixedHeight(110)
        other = button("Open a file", self._open, "folder-open-outline")
        other.setAutoDefault(False)
        self._accept = fill_dialog(
            self,
            "Use the table",
            row(self._headline, None, other),
            row("Sheet", self._sheet, "Header row", self._header, "Hidden rows", self._hidden, None),
            row("Decimal mark", self._decimal, "Encoding", self._encoding, None),
            *([more(lambda: self._read(self._columns))] if more else []),
            Stretched(self._table),
            self._notes,
        )
        self.resize(min(max(parent.width() - 120, 860), 1400) if more else 860, 680 if more else 580)
        self._sheet.edited.connect(lambda _: self._read_anew())
        self._header.edited.connect(lambda _: self._read({}))
        for choice in (self._hidden, self._decimal, self._encoding):
            choice.edited.connect(lambda _: self._read(self._columns))
        self._read({})

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field takes its text, and does not close the dialog too."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not isinstance(self.focusWidget(), QLineEdit):
            super().keyPressEvent(event)

    def _open(self) -> None:
        if path := ask_open(self, "Choose a table", self._folder, TABLES):
            self._source = path
            self._sheet.set_options([(None, "automatic")])
            self._read_anew()

    def _read_anew(self) -> None:
        self._header.show_value(None)
        self._read({})

    def _use(self, number: int, choice: Choice, *_: object) -> None:
        """Columns go by number, so the sheet and the header stay where they are from now on."""
        self._sheet.show_value(self._preview.sheet or None)
        self._header.show_value(self._preview.header_row)
        use = choice.value()
        self._read({at: old for at, old in self._columns.items() if old != use or use == IGNORE} | {number: use})

    def _read(self, columns: dict[int, str]) -> None:
        self._columns = columns
        self.found = None
        choices = (self._encoding, self._decimal, self._sheet, self._header)
        encoding, decimal, sheet, header = (choice.value() for choice in choices)
        options = TableOptions(encoding, decimal, sheet, header, columns, self._hidden.value())
        work = partial(self._reader, self._source, options)
        self._accept.setEnabled(False)
        self._headline.setText(f"Reading {self._name()}…")
        done = partial(self._take, options.preview)
        refused = partial(self._refuse, options.preview)
        worker_thread("reading").submit(BackgroundTask(self, lambda _: work(), done, refused, on_failed=self.reject))

    def _name(self) -> str:
        return shorten(self._source.name, 40) if isinstance(self._source, Path) else "the pasted table"

    def _take(self, preview: Preview, found: Found) -> None:
        self.found = found
        self._show(preview, f"This is how {self._name()} is read", found[1] or ["Nothing was assumed or left out."])
        self._accept.setEnabled(True)
        if not isinstance(self.focusWidget(), Choice | QLineEdit):
            self._accept.setFocus()

    def _refuse(self, preview: Preview, error: InputError) -> None:
        self._show(
            preview,
            f"Cannot use {self._name()} as it is read now",
            [naming_controls(str(one)) for one in error.problems],
        )

    def _show(self, preview: Preview, headline: str, notes: list[str]) -> None:
        self._preview = preview
        self._headline.setText(headline)
        self._notes.setPlainText("\n".join(f"• {note}" for note in notes))
        automatic = f"automatic: {shorten(preview.sheet, 20)}" if preview.sheet and not self._sheet.value() else ""
        self._sheet.set_options([(None, automatic or "automatic"), *((name, name) for name in preview.sheets)])
        self._header.set_options([(None, "automatic"), *((x.number, str(x.number)) for x in preview.lines)])
        self._sheet.setEnabled(bool(preview.sheets))
        self._hidden.setEnabled(bool(preview.sheets))
        self._encoding.setEnabled(isinstance(self._source, Path) and not preview.sheets)
        self._show_rows(preview)

    def _show_rows(self, preview: Preview) -> None:
        table = self._table
        header = preview.header_row or 0
        table.setRowCount(0)
        table.setRowCount(len(preview.lines) + 1)
        table.setColumnCount(min(max((len(line.cells) for line in preview.lines), default=0), _MOST_COLUMNS))
        captions = ["Use as"]
        headed = 0
        for down, line in enumerate(preview.lines, 1):
            is_out = line.number < header or line.number in preview.left_out
            role = {header: "header", preview.units_row: "units"}.get(line.number, "left out" if is_out else "")
            captions.append(f"{line.number}  {role}")
            headed = len(line.cells) if line.number == header else headed
            font = QFont(table.font())
            font.setBold(line.number == header)
            font.setItalic(is_out)
            for across, cell in enumerate(line.cells[:_MOST_COLUMNS]):
                table.setItem(down, across, item := QTableWidgetItem(shorten(_shown(cell), 40)))
                item.setFont(font)
        table.setVerticalHeaderLabels(captions)
        table.resizeColumnsToContents()
        for across in range(min(headed, _MOST_COLUMNS)):
            use = preview.uses.get(across) or self._columns.get(across + 1, IGNORE)
            uses = dict.fromkeys([IGNORE, *preview.offered, use])
            choice = Choice(f"Use of column {across + 1}", [(one, shorten(_USES.get(one, one), 24)) for one in uses])
            choice.show_value(use)
            choice.setEnabled(bool(preview.offered))
            choice.edited.connect(partial(self._use, across + 1, choice))
            table.setCellWidget(0, across, choice)
            table.setColumnWidth(across, max(table.columnWidth(across), choice.sizeHint().width() + 16))
            table.setRowHeight(0, choice.sizeHint().height() + 8)


def _shown(cell: Cell) -> str:
    if isinstance(cell, Formatted):
        return f"{100 * cell:.15g}%" if cell.is_percentage else f"{as_text(cell)} {cell.unit}".strip()
    return as_text(cell)
