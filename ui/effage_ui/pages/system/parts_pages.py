"""A system's parts, and how long the work on them takes."""

from PySide6.QtWidgets import QLayout

from effage import Project
from effage.base.problems import Place, is_within
from effage.system.arrangement import Arrangement
from effage_ui.pages.clipboard import copy_table, paste_table
from effage_ui.pages.money_fields import cost_field
from effage_ui.pages.named_rows import Cells, NamedRows
from effage_ui.pages.page import Page
from effage_ui.widgets.controls import button, note
from effage_ui.widgets.fields.form import Section, Where, under
from effage_ui.widgets.laws.field import law_field
from effage_ui.widgets.layout import Item, Rows, card, column, form, row, scrolling

_OPTIONAL = "With every duration at 0, the system is never down, and only costs and failures are counted."


def part_rows(page: Page, cells: Cells, headings: list[str], about: str, title: str = "") -> NamedRows:
    """A row for each part, on a page where parts are not added or deleted."""
    rows = NamedRows(page.document, page.at("parts"), "part", cells, about=about, headings=headings, title=title)
    return page.part(rows)


class _Parts(NamedRows):
    def with_entry(self, project: Project, place: Place, start: object) -> Project:
        """A new part joins the outermost block."""
        model = project.get(place[:2])
        project = super().with_entry(project, place, start)
        if model.structure is None:
            return project
        arrangement = Arrangement(model)
        arrangement.move(str(place[-1]), 0)
        return project.set((*place[:2], "structure"), arrangement.structure())


class PartsPage(Page):
    title = "Parts"
    question = "Which parts wear out, and what does each cost?"
    owned_keys = ("parts",)

    def shape(self) -> object:
        return self._starting_scale()

    def _starting_scale(self) -> float:
        return abs(self.value(self.at("study", "mission_time"))) or 1.0

    def build(self) -> QLayout:
        def cells(section: Section, where: Where, name: str) -> list[Item]:
            cost = cost_field(section, f"{name}: cost", under(where, "cost"), width=9)
            return [cost, law_field(section, under(where, "life"), f"{name}: life")]

        start = {"life": {"law": "weibull", "shape": 2, "scale": self._starting_scale()}, "cost": 100}
        about = "A life can be any law, or another model of this project: choose Model."
        where = self.at("parts")
        parts = _Parts(
            self.document, where, "part", cells, about=about, headings=["Cost", "Life"], starts={"Add a part": start}
        )
        tip = "Columns such as Part, Law, Shape, Scale and Cost. A part of the same name is updated."
        paste = button("Paste from a spreadsheet", lambda: paste_table(self, where()), "content-paste", tip=tip)
        copy = button("Copy the table", self.attempt(lambda: copy_table(self, where())), "content-copy")
        return column(row(paste, copy, None), scrolling(self.part(parts)))


class DurationsPage(Page):
    title = "Durations"
    question = "Does the work stop the system for long?"

    def owns(self, place: Place) -> bool:
        return any(is_within(place, where()) for where in self._jobs().values()) or (
            self.holds(place, "parts") and place[4:5] == ("duration",)
        )

    def _jobs(self) -> dict[str, Where]:
        jobs = {"A failure": self.at("policy", "failure_duration")}
        if self.value(self.at("policy", "overhaul")) is not None:
            jobs["An overhaul"] = self.at("policy", "overhaul", "duration")
        return jobs

    def is_unused(self) -> bool:
        return not self.model.takes_time()

    def shape(self) -> object:
        return list(self._jobs())

    def build(self) -> QLayout:
        def cells(section: Section, where: Where, name: str) -> list[Item]:
            return [law_field(section, under(where, "duration"), f"{name}: duration")]

        rows: Rows = [
            [f"{name} takes", law_field(self, where, f"{name}: duration")] for name, where in self._jobs().items()
        ]
        stop = card("How long is each stop, before any part is replaced?", note(_OPTIONAL), form(rows))
        about = "Parts are replaced one after another, and nothing ages meanwhile."
        parts = part_rows(self, cells, ["Replacing it takes"], about, "How long does each part add?")
        return column(scrolling(stop, parts))
