"""Taking a factor's law from a log that the user picks."""

from collections.abc import Sequence
from pathlib import Path

import effage
from effage import InputError, Project
from effage.exchange.table_reader import NoHeader
from effage_ui.widgets.background import Job, lane
from effage_ui.widgets.dialogs import TABLES, ask, ask_fields, ask_open, listed
from effage_ui.widgets.fields import Choice
from effage_ui.widgets.form import Section
from effage_ui.widgets.notation import decimal_choice, encoding_choice


def choose_log(section: Section, factor: str) -> None:
    if log := ask_open(section.window(), "Choose a log of measurements", section.document.folder(), TABLES):
        _LogReader(section, factor, log).read()


class _LogReader:
    """It asks for the column, the decimal mark and the encoding only if the log cannot be read without."""

    def __init__(self, section: Section, factor: str, log: Path) -> None:
        self._document = section.document
        self._window = section.window()
        self._name, self._log = factor, log
        self._project = self._document.project
        self._columns: Sequence[str] = ()
        self._answers: dict[str, str | None] = {}

    def read(self) -> None:
        def work(_: effage.Control) -> tuple[Project, list[str]]:
            return effage.with_duty(self._project, self._name, self._log, **self._answers)

        lane("reading").submit(Job(self._window, work, self._take, self._ask))

    def _take(self, found: tuple[Project, list[str]]) -> None:
        project, (outcome, *remarks) = found
        place = ("factors", self._name)
        if self._document.project.factors.get(self._name) != self._project.factors[self._name]:
            self._document.complain("the factor changed while its log was read; choose the log again")
            return
        self._document.edit(f"Take {self._name} from a log", lambda old: old.set(place, project.get(place)))
        self._document.inform(f"{outcome}.")
        if remarks:
            ask(self._window, f"{outcome}.", listed(remarks), ["OK"])

    def _ask(self, error: InputError) -> None:
        headline = f"{self._log.name} was not taken."
        text = listed([problem.message for problem in error.problems])
        if isinstance(error, NoHeader) and error.columns:
            self._columns = error.columns
            headline = "Which column holds the measurements?"
            text = "If the columns' names look garbled, choose another encoding."
        choices = {"decimal": decimal_choice(), "encoding": encoding_choice()}
        if self._columns:
            choices = {"column": Choice("Column", [(name, name) for name in self._columns]), **choices}
        for key, choice in choices.items():
            choice.show_value(self._answers.get(key))
            choice.setCurrentIndex(max(choice.currentIndex(), 0))
        if ask_fields(self._window, headline, text, list(choices.values()), "Read"):
            answers = {key: choice.value() for key, choice in choices.items()}
            if isinstance(error, NoHeader) and answers["encoding"] != self._answers.get("encoding"):
                answers["column"] = None  # its name was misread
            self._answers = answers
            self.read()
