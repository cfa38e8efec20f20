"""Rule tables and parts tables, to and from the clipboard."""

from PySide6.QtWidgets import QApplication

import effage
from effage import InputError
from effage.base.problems import Place
from effage_ui.widgets.dialogs import ask, listed, show_refusal
from effage_ui.widgets.form import Section
from effage_ui.widgets.table_view import copy_rows


def copy_table(section: Section, place: Place) -> None:
    copy_rows(effage.sheet_rows(section.document.project, place))


def paste_table(section: Section, place: Place) -> None:
    window = section.window()
    try:
        pasted, notes = effage.paste_sheet(section.document.project, place, QApplication.clipboard().text())
        section.document.edit("Paste a table", lambda project: project.set(place[:2], pasted.get(place[:2])))
    except InputError as error:
        show_refusal(window, "The table was not pasted.", error)
        return
    if notes:
        ask(window, "The table was pasted.", listed(notes), ["OK"])
