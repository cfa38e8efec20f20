"""Moving one table of rules from or to a MATLAB .fis file."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QWidget

import effage
from effage import InputError
from effage.exchange.fis import SUFFIX
from effage.exchange.fis_reader import SeveralOutputs
from effage.project.rule_tables import rule_tables
from effage_ui.widgets.dialogs import ask, ask_choice, ask_open, listed, show_refusal
from effage_ui.widgets.fields import commit_typing
from effage_ui.window.document import Document

FIS = {SUFFIX: "MATLAB fuzzy system"}
T = TypeVar("T")


def table_names(document: Document) -> list[str]:
    return list(rule_tables(document.project, document.model_name))


def ask_table(window: QWidget, document: Document, question: str) -> str | None:
    names = table_names(document)
    return ask_choice(window, question, names) if len(names) > 1 else next(iter(names), None)


def with_output(window: QWidget, read: Callable[[str | None], T]) -> T | None:
    """Read a file, asking which output is meant if it has several. None if the user cancels."""
    try:
        return read(None)
    except SeveralOutputs as error:
        output = ask_choice(window, "Which output of the file gives the answers?", error.names)
        return None if output is None else read(output)


def show_remarks(window: QWidget, notes: list[str]) -> None:
    if notes:
        ask(window, "Imported, with these remarks:", listed(notes), ["OK"], details="\n".join(notes))


def import_table(window: QWidget, document: Document) -> None:
    commit_typing()
    path = ask_open(window, "Import a rule table", document.folder(), FIS)
    table = ask_table(window, document, "Replace the rules of which table?") if path else None
    if path is None or table is None:
        return
    project, model = document.project, document.model_name
    try:
        found = with_output(window, lambda name: effage.import_rules(project, path, model, table=table, output=name))
        if found:
            document.edit(f"Import {path.name}", lambda _: found[0])
            show_remarks(window, found[1])
    except InputError as error:
        show_refusal(window, "The file cannot be imported.", error)
