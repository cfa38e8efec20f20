"""A system's parts, and how long the work on them takes."""

from PySide6.QtWidgets import QLayout

from effage import Project
from effage.base.problems import Place
from effage.base.units import parse_number
from effage.system.arrangement import Arrangement
from effage_ui.editors.clipboard import copy_table, paste_table
from effage_ui.editors.named_rows import NamedRows
from effage_ui.editors.page import Page, scrolling
from effage_ui.widgets.fields import LineField
from effage_ui.widgets.form import Section, Where, grid, under
from effage_ui.widgets.law_field import LawField
from effage_ui.widgets.style import Item, button, card, column, row


class _Parts(NamedRows):
    def with_entry(self, project: Project, place: Place, start: object) -> Project:
        """A new part joins the outermost block."""
        model, project = project.get(place[:2]), super().with_entry(project, place, start)
        if model.structure is None:
            return project
        arrangement = Arrangement(model)
        arrangement.move(str(place[-1]), 0)
        return project.set((*place[:2], "structure"), arrangement.structure())


class PartsPage(Page):
    title = "Parts"
    question = "Which parts wear out, and what does each cost?"

    def owns(self, place: Place) -> bool:
        return place[2:3] == ("parts",) and "duration" not in place[4:]

    def shape(self) -> object:
        return self._starting_scale()

    def _starting_scale(self) -> float:
        return abs(self.value(under(self.place, "study", "mission_time"))) or 1.0

    def build(self) -> QLayout:
        def cells(section: Section, where: Where, name: str) -> list[Item | str]:
            cost = section.bind(LineField(f"{name}: cost", parse_number, width=8), under(where, "cost"))
            return [cost, section.part(LawField(self.document, under(where, "life"), f"{name}: life", is_time=True))]

        start = {"life": {"law": "weibull", "shape": 2, "scale": self._starting_scale()}, "cost": 100}
        about = "A life can be any law, or another model of this project: choose Model."
        where = under(self.place, "parts")
        self._rows = _Parts(self.document, where, "part", about, ["Cost", "Life"], cells, {"Add a part": start})
        tip = "Columns such as Part, Law, Shape, Scale and Cost. A part of the same name is updated."
        paste = button("Paste from a spreadsheet", lambda: paste_table(self, where()), "content-paste", tip=tip)
        copy = button("Copy the table", lambda: copy_table(self, where()), "content-copy")
        return column(row(paste, copy, None), scrolling(self.part(self._rows)))

    def reveal(self, place: Place) -> None:
        self._rows.show_place(place)
        super().reveal(place)


class DurationsPage(Page):
    title = "Durations"
    question = "Does the work stop the system for long?"

    def owns(self, place: Place) -> bool:
        return place[3:4] == ("failure_duration",) or (place[2:3] != ("structure",) and place[4:5] == ("duration",))

    def shape(self) -> object:
        return self.value(under(self.place, "policy", "overhaul")) is None

    def _law(self, where: Where, name: str) -> LawField:
        return LawField(self.document, where, name, is_time=True)

    def build(self) -> QLayout:
        def cells(section: Section, where: Where, name: str) -> list[Item | str]:
            return [section.part(self._law(under(where, "duration"), f"{name}: duration"))]

        jobs = {
            "A failure": ("failure_duration",),
            **({} if self.shape() else {"An overhaul": ("overhaul", "duration")}),
        }
        rows: list[list[Item | str]] = [
            [name, self.part(self._law(under(self.place, "policy", *keys), f"{name}: duration"))]
            for name, keys in jobs.items()
        ]
        about = "Optional. Parts are replaced one after another, and nothing ages meanwhile."
        self._rows = NamedRows(
            self.document, under(self.place, "parts"), "part", about, ["Replacing it takes"], cells, {}
        )
        return column(scrolling(card("Besides the replacements", grid(rows, stretch=1)), self.part(self._rows)))

    def reveal(self, place: Place) -> None:
        self._rows.show_place(place)
        super().reveal(place)
