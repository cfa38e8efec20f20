"""The study of a model that is observed at chosen times."""

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage.base.units import parse_number
from effage.studies.verbs import METHODS
from effage_ui.editors.page import Page
from effage_ui.editors.study_fields import sampling_row, time_field, times_field
from effage_ui.widgets.fields import Choice, LineField, Tick
from effage_ui.widgets.form import under
from effage_ui.widgets.layout import Rows, card, column, grid, row, scrolling
from effage_ui.widgets.parsers import optional

_METHODS = {
    "simulate": "simulate: by Monte Carlo, with each crossing located",
    "time-step": "time-step: by Monte Carlo, with a fixed step in time",
    "space-step": "space-step: by Monte Carlo, each variable by its own step",
    "solve": "solve: by equations, without sampling",
}
_REDRAW = "Otherwise they are drawn once for each history, and change only after their own waits."


class TimedStudyPage(Page):
    title = "Study"
    question = "For how long, and by which method?"

    def owns(self, place: Place) -> bool:
        return place[2:3] in (("study",), ("redraw_factors",))

    def shape(self) -> object:
        return self.document.project.time_unit, self.value(under(self.place, "study", "method"))

    def build(self) -> QLayout:
        study, kind = under(self.place, "study"), self.value(self.place).kind
        method = self.value(under(study, "method"))
        choice = Choice("Method", [(name, _METHODS[name]) for name in METHODS[kind]])
        rows: Rows = [
            ["Mission time", row(time_field(self, "Mission time", under(study, "mission_time")), None)],
            ["Tabulate at", times_field(self, "Times", under(study, "times"), "the end of the mission")],
            ["Method", row(self.bind(choice, under(study, "method")), None)],
        ]
        if method in ("time-step", "solve"):
            rows.append(["Step", row(time_field(self, "Step", under(study, "step"), "automatic"), None)])
        elif method == "space-step":
            step = LineField("Step", optional(parse_number), width=12)
            rows.append(
                [
                    "Step",
                    row(self.bind(step, under(study, "step"), tip="For variables without one of their own."), None),
                ]
            )
        elif kind == "net":
            tolerance, tip = LineField("Tolerance", parse_number, width=12), "The relative error allowed in each step."
            rows.append(["Tolerance", row(self.bind(tolerance, under(study, "tolerance"), tip=tip), None)])
        if method != "solve":
            rows.append(["Histories", sampling_row(self, study)])
        redraw = self.bind(
            Tick("Draw the factors afresh at each transition", "Redraw factors"),
            under(self.place, "redraw_factors"),
            tip=_REDRAW,
        )
        return column(scrolling(card("", grid(rows, stretch=1), redraw)))
