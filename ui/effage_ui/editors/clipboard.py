"""Rule tables and parts tables, to and from the clipboard."""

import re

from PySide6.QtWidgets import QApplication, QWidget

import effage
from effage import InputError
from effage.base.problems import Place
from effage_ui.widgets.dialogs import CANCEL, ask, listed, show_refusal
from effage_ui.widgets.form import Section
from effage_ui.widgets.table_view import copy_rows

_TWO_WAYS = re.compile(r"(?<=[\t;|])( *[+\-−]?[1-9]\d{0,2})([,.])(\d{3})(?= *([\t;|\r\n]|$))")
"""A cell such as 1,500, in any column but the first, which holds names."""


def copy_table(section: Section, place: Place) -> None:
    copy_rows(effage.sheet_rows(section.document.project, place))
    section.document.inform("Copied the table.")


def paste_table(section: Section, place: Place, text: str | None = None) -> None:
    """By default the clipboard's text."""
    window, text = section.window(), text or QApplication.clipboard().text()
    try:
        pasted, notes = effage.paste_sheet(section.document.project, place, text)
        section.document.edit("Paste a table", lambda project: project.set(place[:2], pasted.get(place[:2])))
    except InputError as error:
        doubts = [problem.message for problem in error.problems if "decimal mark" in problem.message]
        if not (doubts and _TWO_WAYS.search(text)):
            show_refusal(window, "The table was not pasted.", error)
        elif mark := _ask_mark(window, doubts):
            paste_table(section, place, _settled(text, mark))
        return
    if notes:
        ask(window, "The table was pasted.", listed(notes), ["OK"])


def _ask_mark(window: QWidget, doubts: list[str]) -> str | None:
    marks = {"Point": ".", "Comma": ","}
    return marks.get(ask(window, "Which is the table's decimal mark?", listed(doubts), [*marks, CANCEL]))


def _settled(text: str, mark: str) -> str:
    """With each number that could be read in two ways spelt so that it cannot."""
    return _TWO_WAYS.sub(lambda cell: f"{cell[1]}.{cell[3]}0" if cell[2] == mark else cell[1] + cell[3], text)
