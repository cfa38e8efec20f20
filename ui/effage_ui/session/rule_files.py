"""Moving one table of rules from or to a MATLAB .fis file."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

import effage
from effage import InputError, Project
from effage.formats.decoding import GuessedEncoding, WrongEncoding
from effage.formats.fis.fuzzy_system import SUFFIX
from effage.formats.fis.reader import SeveralOutputs
from effage.project.rule_tables import rule_tables
from effage_ui.session.document import Document
from effage_ui.widgets.dialogs import ask, ask_choice, ask_fields, ask_open, listed, show_refusal
from effage_ui.widgets.fields.editors import commit_typing
from effage_ui.widgets.tables.notation import encoding_choice

FIS = {SUFFIX: "MATLAB fuzzy system"}
Imported = tuple[Project, list[str]]


def table_names(document: Document) -> list[str]:
    return list(rule_tables(document.project, document.model_name))


def ask_table(window: QWidget, document: Document, question: str) -> str | None:
    names = table_names(document)
    return ask_choice(window, question, names) if len(names) > 1 else next(iter(names), None)


def read_asking(window: QWidget, read: Callable[..., Imported]) -> Imported | None:
    """Read a file, asking for its `output` if it has several, and for its `encoding` if that is in doubt.

    None if the user cancels.
    """
    answers: dict[str, str | None] = {}
    while True:
        try:
            project, notes = read(**answers)
        except SeveralOutputs as error:
            answers["output"] = ask_choice(window, "Which output of the file gives the answers?", error.names)
            if answers["output"] is None:
                return None
            continue
        except WrongEncoding as error:
            doubts = [str(problem) for problem in error.problems]
        else:
            doubts = [note for note in notes if isinstance(note, GuessedEncoding)]
            if "encoding" in answers or not doubts:
                return project, notes
        choice = encoding_choice()
        if not ask_fields(window, "How is the file encoded?", listed(doubts), [choice], "Read"):
            return None
        answers = {"encoding": choice.value()}  # the outputs' names may read differently now


def show_remarks(window: QWidget, notes: list[str]) -> None:
    if notes:
        ask(window, "Imported, with these remarks:", listed(notes), ["OK"], details="\n".join(notes))


def import_table(window: QWidget, document: Document) -> None:
    commit_typing()
    path = ask_open(window, "Import a rule table", document.folder(), FIS)
    table = ask_table(window, document, "Replace the rules of which table?") if path else None
    if path is None or table is None:
        return
    project = document.project
    model = document.model_name
    try:
        found = read_asking(window, partial(effage.import_rules, project, path, model, table=table))
        if found:
            document.edit(f"Import {path.name}", lambda _: found[0])
            show_remarks(window, found[1])
    except InputError as error:
        show_refusal(window, "The file cannot be imported.", error)
