"""Rule tables and parts tables, to and from the clipboard."""

from PySide6.QtWidgets import QApplication, QWidget

import effage
from effage import InputError
from effage.base.problems import Place
from effage_ui.widgets.dialogs import CANCEL, ask, listed, show_refusal
from effage_ui.widgets.form import Section
from effage_ui.widgets.table_view import copy_rows


def copy_table(section: Section, place: Place) -> None:
    copy_rows(effage.sheet_rows(section.document.project, place))
    section.document.inform("Copied the table.")


def paste_table(section: Section, place: Place, text: str | None = None, decimal: str | None = None) -> None:
    """By default the clipboard's text."""
    window = section.window()
    text = text or QApplication.clipboard().text()
    try:
        pasted, notes = effage.paste_sheet(section.document.project, place, text, decimal=decimal)
        section.document.edit("Paste a table", lambda project: project.set(place[:2], pasted.get(place[:2])))
    except InputError as error:
        doubts = [problem.message for problem in error.problems if "decimal mark" in problem.message]
        if decimal or not doubts:
            show_refusal(window, "The table was not pasted.", error)
        elif mark := _ask_mark(window, doubts):
            paste_table(section, place, text, mark)
        return
    if notes:
        ask(window, "The table was pasted.", listed(notes), ["OK"])


def _ask_mark(window: QWidget, doubts: list[str]) -> str | None:
    marks = {"Point": ".", "Comma": ","}
    return marks.get(ask(window, "Which is the table's decimal mark?", listed(doubts), [*marks, CANCEL]))
