"""Stepping through one history of a net."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLayout, QListWidget

import effage
from effage import InputError, Result
from effage.base.results import Row
from effage.base.units import format_time
from effage.net.model import Net
from effage.project.place_names import describe_problem
from effage.reporting.diagrams.graph import Diagram
from effage.reporting.diagrams.net import net_diagram
from effage.reporting.plots.catalogue import chart, subjects
from effage.reporting.plots.options import PlotOptions
from effage_ui.pages.net.net_page import positions_in
from effage_ui.pages.page import Page
from effage_ui.pages.positions import Positions
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.canvases.diagram_view import DiagramView
from effage_ui.widgets.controls import button, configured, icon_button
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.fields.form import Editing
from effage_ui.widgets.fields.parsers import whole
from effage_ui.widgets.layout import Stretched, card, column, row
from effage_ui.widgets.plots.live_chart import LiveChart
from effage_ui.widgets.style import icon


class ReplayPage(Page):
    title = "Step through"
    question = "What happens in one history?"
    symbol = "play-circle-outline"
    model: Net

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self.result: Result | None = None
        self._number = 1
        self._asked = ("", 0)
        self._positions = Positions(self, self.refresh)
        self._player = QTimer(self, interval=700)
        self._player.timeout.connect(lambda: self._step(1))

    def build(self) -> QLayout:
        self.view = DiagramView("Marking")
        self._chart = LiveChart("Variable")
        self._variable = Choice("Variable shown")
        self._log = configured(QListWidget(), uniformItemSizes=True)
        self._log.setAccessibleName("Event log")
        self._log.currentRowChanged.connect(lambda _: self._draw(moving=True))
        self._variable.edited.connect(lambda _: self._draw())
        number = LineField("Number of the history", whole, width=8)
        number.show_value(self._number)
        number.edited.connect(lambda wrapped: self._choose(number, wrapped[0]))
        number.refused.connect(self.document.complain)
        self._play = button("Play", lambda: self._set_playing(not self._player.isActive()), "play-outline")
        rewind = icon_button("skip-backward", "To the start", lambda: self._log.setCurrentRow(0))
        back = icon_button("step-backward", "Step back", lambda: self._step(-1))
        forward = button("Step", lambda: self._step(1), "step-forward")
        controls = row(
            rewind, back, forward, self._play, "History", number, None, row(*self.view.zoom_buttons(), spacing=0)
        )
        self._plot_card = card("", row(self._variable, None), self._chart)
        self._chart.setMinimumHeight(150)
        lower = row(Stretched(card("Firings", self._log), 2), Stretched(self._plot_card, 3))
        self.keep(self._ask)
        return column(controls, Stretched(card("", self.view), 2), Stretched(lower))

    def marking(self) -> dict[str, int]:
        """After the firing that the log is at."""
        tokens = dict(self.model.places)
        for event in self.result.tables["events"][: self._log.currentRow()] if self.result else ():
            transition = self.model.transitions[event["transition"]]
            for name, weight in transition.inputs.items():
                tokens[name] -= weight
            for name, weight in transition.to.items():
                tokens[name] += weight
        return tokens

    def _choose(self, field: LineField, number: int) -> None:
        self._number = number
        field.show_value(number)
        self._ask()

    def _ask(self) -> None:
        project = self.document.project
        name = self.document.model_name
        number = self._number
        if self._asked != (asked := (project.fingerprint(name), number)):
            self._asked = asked
            self._take(None, "Simulating…")

            def work(control: effage.Control) -> Result:
                return effage.history(project, name, number=number, control=control)

            worker_thread("questions").submit(BackgroundTask(self, work, self._take, self._refuse))
        self._draw()

    def _refuse(self, error: InputError) -> None:
        self._take(None, describe_problem(self.document.project, error.problems[0]))

    def _take(self, result: Result | None, instead: str = "") -> None:
        if result and not self.document.project.is_current(result):
            self._asked = ("", 0)  # edited on another page meanwhile
            return
        self.result = result
        self._log.clear()
        events = result.tables["events"] if result else []
        unit = self.time_unit
        self._log.addItems(
            [instead or "The start", *(f"{format_time(one['time'], unit, 5)}   {one['transition']}" for one in events)]
        )
        self._variable.set_options([(name, name) for name in (subjects(result, "variables") if result else ())])
        self._plot_card.setVisible(self._variable.count() > 0)
        self._log.setCurrentRow(0)

    def _draw(self, *, moving: bool = False) -> None:
        at = self._log.currentRow()
        event: Row = self.result.tables["events"][at - 1] if self.result and at > 0 else {"transition": "", "row": 0}
        positions = positions_in(self._positions, self.model)
        self.view.show_diagram(
            Diagram() if positions is None else net_diagram(self.model, positions, self.marking(), event["transition"])
        )
        if moving:
            self.view.animate(("transitions", event["transition"]))
        if self.result and self._variable.value() in subjects(self.result, "variables"):
            self._chart.show_chart(
                chart(self.result, "variables", PlotOptions(subject=self._variable.value(), moment=event["row"]))
            )

    def _step(self, by: int) -> None:
        self._log.setCurrentRow(min(max(self._log.currentRow() + by, 0), self._log.count() - 1))
        if self._log.currentRow() == self._log.count() - 1:
            self._set_playing(False)

    def _set_playing(self, playing: bool) -> None:
        if playing:
            self._player.start()
        else:
            self._player.stop()
        self._play.setText("Pause" if playing else "Play")
        self._play.setIcon(icon("pause" if playing else "play-outline"))

    def hideEvent(self, event: QHideEvent) -> None:
        if self._player.isActive():
            self._set_playing(False)
