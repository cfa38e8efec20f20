"""Ranking what deserves a better model."""

from functools import partial

from PySide6.QtWidgets import QLayout, QStackedWidget

import effage
from effage.base.problems import Place
from effage.base.units import shorten
from effage_ui.pages.named_rows import NamedRows
from effage_ui.pages.results.study_view import StudyCommand, StudyPage
from effage_ui.widgets.fields.editors import CheckBox, Choice
from effage_ui.widgets.fields.form import Editing, PlacedSection, Section, Where
from effage_ui.widgets.layout import Item, boxed, column, grid, in_rows, row, scrolling

_ABOUT = "Each is another model, or some of this model's failed states."
_ABOUT_SYSTEMS = "Each is another model. With none, the parts are ranked."


class _Source(PlacedSection):
    def __init__(self, document: Editing, where: Where, name: str) -> None:
        super().__init__(document, where)
        self._name = name

    def _failed(self) -> list[str]:
        return list(getattr(self.model, "failed_names", list)())

    def shape(self) -> object:
        return self.value(self.at("model")) is None, self._failed(), list(self.document.project.models)

    def build(self) -> QLayout:
        models = [(name, name) for name in self.document.project.models if name != self.document.model_name]
        choice = Choice(f"{self._name}: model", [(None, "these failed states:"), *models] if self._failed() else models)
        self.bind(choice, self.at("model"), write=lambda name: self.put(self.where(), {"model": name}, "a contributor"))
        ticks: list[Item] = [
            self.bind(
                CheckBox(shorten(state, 22), f"{self._name}: {state}"),
                self.at("states"),
                read=partial(self._has, state),
                write=partial(self._set, state),
            )
            for state in (self._failed()[:60] if self.value(self.at("model")) is None else ())
        ]
        return column(row(choice, None), grid(in_rows(ticks, 3)))

    def _has(self, state: str) -> bool:
        return state in self.value(self.at("states"))

    def _set(self, state: str, on: bool) -> None:
        states = [name for name in self._failed() if (on if name == state else self._has(name))]
        self.put((*self.where(), "states"), states, "a contributor")


class RankingPage(StudyPage):
    title = "What matters most"
    question = "Which contributor deserves a better model?"
    symbol = "podium"
    study = StudyCommand(
        effage.rank,
        "Rank",
        "The nearer its failures are to the whole model's, the more a contributor matters.",
        "Press Rank to see whose failures shape the whole most, and so where better data or a finer model would pay.",
    )

    def owns(self, place: Place) -> bool:
        return self.holds(place, "study", "contributors")

    def build(self) -> QLayout:
        def cells(section: Section, where: Where, name: str) -> list[Item]:
            return [section.part(_Source(self.document, where, name))]

        where = self.at("study", "contributors")
        is_system = self.model.kind == "system"
        rows = NamedRows(
            self.document,
            where,
            "contributor",
            cells,
            about=_ABOUT_SYSTEMS if is_system else _ABOUT,
            headings=["Is"],
            starts={"Add a contributor": {}},
            ruled=True,
        )
        # Both tabs are built once, so that a ranking goes on while the other is in view.
        bodies = QStackedWidget()
        bodies.addWidget(scrolling(self.part(rows)))
        bodies.addWidget(boxed(super().build()))
        self.keep(lambda: bodies.setCurrentIndex(self.tab))
        self.tab = 1 if is_system or self.value(where) else 0
        if is_system and len(self.document.project.models) == 1 and not self.value(where):
            return column(bodies)  # only its parts can be ranked
        return column(row(self.tab_bar("Ranking", lambda: ["Contributors", "Ranking"]), None), bodies)

    def reveal(self, place: Place) -> None:
        self.show_tab(0)
        super().reveal(place)
