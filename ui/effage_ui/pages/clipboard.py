"""Rule tables and parts tables, to and from the clipboard."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

import effage
from effage import InputError, Project
from effage.base.problems import Place
from effage.formats.tables.model_sheets import take_table
from effage.formats.tables.options import TableOptions
from effage.formats.tables.sources import opened_table
from effage_ui.widgets.dialogs import show_refusal
from effage_ui.widgets.fields.form import Section
from effage_ui.widgets.tables.table_preview import preview_table
from effage_ui.widgets.tables.table_view import copy_rows


def copy_table(section: Section, place: Place) -> None:
    copy_rows(effage.sheet_rows(section.document.project, place))
    section.document.inform("Copied the table.")


def paste_table(section: Section, place: Place) -> None:
    """The preview starts with the clipboard's text, and can open a file in its place."""
    document = section.document
    read = partial(_read, document.project, place)
    if found := preview_table(section.window(), QApplication.clipboard().text(), read, document.folder()):
        try:
            document.edit("Paste a table", lambda project: project.set(place[:2], found[0].get(place[:2])))
        except InputError as error:
            show_refusal(section.window(), "The table was not pasted.", error)


def _read(project: Project, place: Place, source: Path | str, options: TableOptions) -> tuple[Project, list[str]]:
    if isinstance(source, str):
        return take_table(project, place, source, options)
    with opened_table(source) as content:
        return take_table(project, place, content, options)
