"""Ranking what deserves a better model."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage_ui.editors.named_rows import NamedRows
from effage_ui.widgets.controls import Tabs
from effage_ui.widgets.fields import Choice, Tick
from effage_ui.widgets.form import Editing, Section, Where, under
from effage_ui.widgets.layout import Item, boxed, column, grid, in_rows, row, scrolling
from effage_ui.widgets.text import shorten
from effage_ui.window.pages.study_page import StudyPage

_ABOUT = "Each is another model, or some of this model's failed states."
_ABOUT_SYSTEMS = "Each is another model. With none, the parts are ranked."


class _Source(Section):
    def __init__(self, document: Editing, where: Where, name: str) -> None:
        super().__init__(document)
        self._where, self._name = where, name

    def _failed(self) -> list[str]:
        return list(getattr(self.value(lambda: self._where()[:2]), "failed_names", list)())

    def shape(self) -> object:
        return self.value(under(self._where, "model")) is None, self._failed(), list(self.document.project.models)

    def build(self) -> QLayout:
        models = [(name, name) for name in self.document.project.models if name != self.document.model_name]
        choice = Choice(f"{self._name}: model", [*[(None, "these failed states:")] * bool(self._failed()), *models])
        self.bind(
            choice,
            under(self._where, "model"),
            write=lambda name: self.put(self._where(), {"model": name}, "a contributor"),
        )
        ticks: list[Item] = [
            self.bind(
                Tick(shorten(state, 22), f"{self._name}: {state}"),
                under(self._where, "states"),
                read=partial(self._has, state),
                write=partial(self._set, state),
            )
            for state in (self._failed()[:60] if self.value(under(self._where, "model")) is None else ())
        ]
        return column(row(choice, None), grid(in_rows(ticks, 3)))

    def _has(self, state: str) -> bool:
        return state in self.value(under(self._where, "states"))

    def _set(self, state: str, on: bool) -> None:
        states = [name for name in self._failed() if (on if name == state else self._has(name))]
        self.put((*self._where(), "states"), states, "a contributor")


class RankingPage(StudyPage):
    title = "What matters most"
    question = "Which contributor deserves a better model?"
    symbol = "podium"
    study, start, about = (
        "rank",
        "Rank",
        "The nearer its failures are to the whole model's, the more a contributor matters.",
    )

    def owns(self, place: Place) -> bool:
        return place[2:4] == ("study", "contributors")

    def build(self) -> QLayout:
        def cells(section: Section, where: Where, name: str) -> list[Item]:
            return [section.part(_Source(self.document, where, name))]

        where = under(self.place, "study", "contributors")
        is_system = self.value(self.place).kind == "system"
        about = _ABOUT_SYSTEMS if is_system else _ABOUT
        rows = NamedRows(self.document, where, "contributor", about, ["Is"], cells, {"Add a contributor": {}})
        parts = [scrolling(self.part(rows)), boxed(super().build())]
        self._tabs = Tabs("Ranking")
        self._tabs.show_tabs(["Contributors", "Ranking"], int(is_system or bool(self.value(where))))

        def show(*_: Any) -> None:
            for index, part in enumerate(parts):
                part.setVisible(index == self._tabs.currentIndex())

        self._tabs.currentChanged.connect(show)
        self.keep(show)
        layout = column(row(self._tabs, None), *parts)
        for part in parts:
            layout.setStretchFactor(part, 1)
        return layout

    def reveal(self, place: Place) -> None:
        self._tabs.setCurrentIndex(0)
        super().reveal(place)
