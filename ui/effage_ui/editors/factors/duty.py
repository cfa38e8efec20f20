"""Taking a factor's law from a log that the user picks."""

from pathlib import Path

from PySide6.QtWidgets import QInputDialog

import effage
from effage import InputError, Project
from effage.exchange.table_reader import NoHeader
from effage_ui.widgets.background import Job, lane
from effage_ui.widgets.dialogs import TABLES, ask, ask_open, listed, show_refusal
from effage_ui.widgets.form import Section


def choose_log(section: Section, factor: str) -> None:
    if log := ask_open(section.window(), "Choose a log of measurements", Path(), TABLES):
        _read(section, factor, log, None)


def _read(section: Section, factor: str, log: Path, column: str | None) -> None:
    project, document, window = section.document.project, section.document, section.window()

    def take(found: tuple[Project, list[str]]) -> None:
        place = ("factors", factor)
        if document.project.factors.get(factor) != project.factors[factor]:
            document.complain("the factor changed while its log was read; choose the log again")
            return
        document.edit(f"Take {factor} from a log", lambda old: old.set(place, found[0].get(place)))
        if found[1][1:]:
            ask(window, f"{found[1][0]}.", listed(found[1][1:]), ["OK"])

    def refuse(error: InputError) -> None:
        if not (isinstance(error, NoHeader) and error.columns and column is None):
            show_refusal(window, f"{log.name} was not taken.", error)
            return
        chosen, accepted = QInputDialog.getItem(window, "effage", "Which column holds the measurements?", error.columns)
        if accepted:
            _read(section, factor, log, chosen)

    lane("reading").submit(Job(window, lambda _: effage.with_duty(project, factor, log, column=column), take, refuse))
