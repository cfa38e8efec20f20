"""The study of a system."""

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage_ui.editors.page import Page
from effage_ui.editors.study_fields import sampling_row, time_field
from effage_ui.widgets.fields import Choice
from effage_ui.widgets.form import under
from effage_ui.widgets.layout import Rows, card, column, grid, row, scrolling

_METHODS = [("simulate", "simulate: by Monte Carlo"), ("finite-volume", "finite-volume: quick, and approximate")]
_OBJECTIVES = [
    ("cost", "the cost over the mission"),
    ("unavailability", "the unavailability"),
    ("cost_rate", "the long-run cost rate, for plain age replacement"),
]


class SystemStudyPage(Page):
    title = "Study"
    question = "For how long, and by which method?"

    def owns(self, place: Place) -> bool:
        return place[2:3] == ("study",) and place[3:4] != ("contributors",)

    def shape(self) -> object:
        return self.document.project.time_unit, self.value(under(self.place, "study", "method"))

    def build(self) -> QLayout:
        study = under(self.place, "study")
        rows: Rows = [
            ["Mission time", row(time_field(self, "Mission time", under(study, "mission_time")), None)],
            ["Method", row(self.bind(Choice("Method", _METHODS), under(study, "method")), None)],
        ]
        if self.value(under(study, "method")) != "simulate":
            rows.append(["Step", row(time_field(self, "Step", under(study, "step"), "automatic"), None)])
        objective = self.bind(Choice("Objective", _OBJECTIVES), under(study, "objective"))
        rows += [["Histories", sampling_row(self, study)], ["The best policy minimises", row(objective, None)]]
        return column(scrolling(card("", grid(rows, stretch=1))))
