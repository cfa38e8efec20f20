"""The last step before the results of a net, a multi-state model or a system: its study, and what the project is."""

from PySide6.QtWidgets import QLayout

from effage.base.units import parse_number
from effage.entry_points.runs import METHODS
from effage_ui.pages.page import Page
from effage_ui.pages.project_fields import notes_field, time_unit_field, title_field
from effage_ui.pages.study_fields import number_field, sampling_row, time_field, times_field
from effage_ui.widgets.fields.editors import CheckBox, Choice, LineField
from effage_ui.widgets.layout import Rows, card, column, form, row, scrolling

_METHODS = {
    "simulate": "simulate: by Monte Carlo",
    "time-step": "time-step: by Monte Carlo, with a fixed step in time",
    "space-step": "space-step: by Monte Carlo, each variable by its own step",
    "solve": "solve: by equations, without sampling",
    "finite-volume": "finite-volume: quick, and approximate",
}
_OBJECTIVES = [
    ("cost", "the cost over the mission"),
    ("unavailability", "the unavailability"),
    ("cost_rate", "the long-run cost rate, for plain age replacement"),
]
_REDRAW = "Otherwise they are drawn once for each history, and change only after their own waits."


class _StudyPage(Page):
    title = "Study"
    question = "For how long, and by which method?"
    owned_keys = ("study", "redraw_factors")

    def rows(self) -> Rows:
        """Those after the mission time."""
        raise NotImplementedError

    def method(self) -> str:
        return str(self.value(self.at("study", "method")))

    def shape(self) -> object:
        return self.time_unit, self.method()

    def build(self) -> QLayout:
        mission = time_field(self, "Mission time", self.at("study", "mission_time"))
        study = form([["Mission time", mission], *self.rows()])
        project = form(
            [["Title", row(title_field(self), "Times are in", time_unit_field(self))], ["Notes", notes_field(self)]]
        )
        return column(scrolling(card("", study), card("The project", project)))

    def method_rows(self) -> Rows:
        """The method, and what it takes."""
        options = [(name, _METHODS[name]) for name in METHODS[self.model.kind]]
        rows: Rows = [["Method", self.bind(Choice("Method", options), self.at("study", "method"))]]
        step = self.at("study", "step")
        if self.method() in ("time-step", "solve", "finite-volume"):
            rows.append(["Step", time_field(self, "Step", step, "automatic")])
        elif self.method() == "space-step":
            rows.append(["Step", number_field(self, "Step", step, 14, tip="For variables without one of their own.")])
        elif self.model.kind == "net":
            tolerance = LineField("Tolerance", parse_number, width=14)
            tip = "The relative error allowed in each step."
            rows.append(["Tolerance", self.bind(tolerance, self.at("study", "tolerance"), tip=tip)])
        if self.method() != "solve":
            rows.append(["Histories", sampling_row(self, self.at("study"))])
        return rows


class TimedStudyPage(_StudyPage):
    """For a model that is observed at chosen times."""

    def rows(self) -> Rows:
        times = times_field(self, "Times", self.at("study", "times"), "the end of the mission")
        rows: Rows = [["Tabulate at", times], *self.method_rows()]
        redraw = CheckBox("Draw the factors afresh at each transition", "Redraw factors")
        return [*rows, [None, self.bind(redraw, self.at("redraw_factors"), tip=_REDRAW)]]


class SystemStudyPage(_StudyPage):
    def rows(self) -> Rows:
        objective = self.bind(Choice("Objective", _OBJECTIVES), self.at("study", "objective"))
        return [*self.method_rows(), ["The best policy minimises", objective]]
