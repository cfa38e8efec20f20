"""Drawing the states and transitions, with each state's probability on it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from effage import Project, Result
from effage.base.problems import Place
from effage.base.units import format_time
from effage.multistate.model import MultiState
from effage.net.placement import Point
from effage.reporting.diagrams.graph import Diagram
from effage.reporting.diagrams.multistate import fixed_states, multistate_diagram, state_nodes, state_positions
from effage_ui.pages.diagram_page import DiagramPage, Tool
from effage_ui.pages.multistate.inspector import MultiStateInspector
from effage_ui.pages.page import fresh_name
from effage_ui.widgets.controls import configured, label
from effage_ui.widgets.layout import Item
from effage_ui.widgets.text import tooltip


class MultiStatePage(DiagramPage):
    title = "States"
    question = "Through which states does it degrade, and how fast?"
    tools = (
        Tool("State", "rectangle-outline", "place", "Click on the diagram to add a state."),
        Tool("Transition", "arrow-right-thin", "join", "Drag from one state to another."),
    )
    invitation = "Choose State above, and click here. The first state is where it starts."
    owned_keys = ("states", "transitions")
    inspector = MultiStateInspector
    model: MultiState
    _result: Result | None = None

    def show_result(self, result: Result | None) -> None:
        self._result = result
        if self.isVisible():
            self.redraw()

    def extra_tools(self) -> list[Item]:
        self._slider = configured(QSlider(Qt.Orientation.Horizontal), maximum=100, value=100, minimumWidth=130)
        self._slider.setAccessibleName("Time of the probabilities")
        self._slider.setToolTip(tooltip("The time whose probabilities stand on the states."))
        self._slider.valueChanged.connect(lambda _: self.redraw())
        self._when = label(role="faint")
        return [self._slider, self._when]

    def current_positions(self) -> dict[Place, Point] | None:
        return self.positions.of(
            state_nodes(self.model), fixed_states(self.model), partial(state_positions, self.model)
        )

    def diagram(self, positions: dict[Place, Point]) -> Diagram:
        rows = self._result.tables["state_curves"] if self._result else []
        wanted = self.model.study.mission_time * self._slider.value() / 100
        time = min((entry["time"] for entry in rows), key=lambda time: abs(time - wanted), default=wanted)
        self._when.setText(f"at {format_time(time, self.time_unit, 4)}")
        for widget in (self._slider, self._when):
            widget.setVisible(bool(self.model.states))
        return multistate_diagram(
            self.model, positions, {entry["state"]: entry["probability"] for entry in rows if entry["time"] == time}
        )

    def with_positions(self, project: Project, positions: dict[Place, Point]) -> Project:
        names = project.get(self.place()).state_names()
        return project.set((*self.place(), "layout"), {names[int(key[1])]: at for key, at in positions.items()})

    def add(self, point: Point) -> None:
        name = fresh_name("State", self.model.state_names())
        self.insert(f"Add {name}", ("states", len(self.model.states)), {"name": name}, point)

    def join(self, source: Place, target: Place) -> None:
        model = self.model
        key = ("transitions", len(self.model.transitions))
        ends = {end: model.states[int(node[1])].name for end, node in (("from", source), ("to", target))}
        rate = float(f"{2 / (abs(model.study.mission_time) or 1):.2g}")
        self.insert("Add a transition", key, {**ends, "rate": rate})
