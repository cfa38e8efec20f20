"""What the model implies that an expert can judge: the life, the states by age, and a fleet's failures."""

from PySide6.QtWidgets import QLayout

from effage import Result
from effage.reporting.plots.options import PlotOptions
from effage.reporting.text.read_back import cost_shares, fleet_failures, read_back_life
from effage_ui.pages.interview.base import ComponentPage
from effage_ui.widgets.controls import icon_button, label
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Editing
from effage_ui.widgets.fields.parsers import optional, whole
from effage_ui.widgets.layout import Stretched, at_top, card, column, row
from effage_ui.widgets.plots.plot_panel import PlotPanel

_USUAL_FLEET = 100


class LifeView(ComponentPage):
    """A part of "Why this number?"."""

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self.plot = PlotPanel("States by age")
        self._spread = label(role="heading", wrap=True)
        self._fleet = label(wrap=True)

    def build(self) -> QLayout:
        size = LineField("Fleet size", optional(whole), width=9, hint=str(_USUAL_FLEET))
        self.bind(size, self.at("study", "fleet_size"), tip="How many such units do they have?")
        top = row(Stretched(self._spread), icon_button("content-copy", "Copy the plot", self.plot.copy))
        fleet = row(at_top(row("Their fleet has", size)), Stretched(self._fleet), spacing=14)
        return column(card("", top, Stretched(self.plot), fleet))

    def show_explanation(self, explained: Result) -> None:
        if "life" not in explained.tables:
            self._spread.clear()
            self.plot.show_message("The life needs a time and a failure rate for each state, and some way to fail.")
            return
        self._spread.setText(next(read_back_life(self.model, explained.tables["life"][0], self.time_unit)))
        self.plot.show_plot(explained, "by_age", PlotOptions())

    def show_result(self, result: Result | None) -> None:
        if result is None:
            self._fleet.setText("Its failures a year appear when the model has run.")
            return
        (chosen,) = result.tables["recommendation"]
        (never,) = result.tables["never"]
        size = self.model.study.fleet_size or _USUAL_FLEET
        lines = fleet_failures(self.model, size, chosen, never, self.time_unit), cost_shares(self.model, chosen)
        self._fleet.setText(" ".join(lines).strip())
