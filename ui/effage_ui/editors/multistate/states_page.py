"""Drawing the states and transitions, with each state's probability on it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QSlider

from effage import Project, Result
from effage.base.problems import Place
from effage.base.spec import children
from effage.base.units import format_time, parse_number
from effage.component.edits import assumed_rules
from effage.fuzzy.sets import Scale, graded_words, partition
from effage.laws.model import Law
from effage.multistate.model import MultiState, Passage
from effage.net.placement import Point
from effage.reporting.chain_diagram import chain_diagram, fixed_states, state_positions
from effage.reporting.diagram import Diagram
from effage_ui.editors.diagram_page import DiagramPage, Tool
from effage_ui.editors.page import fresh_name
from effage_ui.widgets.controls import button, configured, label
from effage_ui.widgets.fields import Choice, LineField, Tick
from effage_ui.widgets.form import Editing, Section, under
from effage_ui.widgets.law_field import LawField
from effage_ui.widgets.layout import Item, Rows, card, column, grid, row
from effage_ui.widgets.parsers import amount, optional, or_expression

_TIMINGS = [
    ("rate", "at a rate"),
    ("drawn", "at an uncertain rate"),
    ("delay", "after a delay"),
    ("rules", "by rules"),
    ("guard", "as soon as its guard holds"),
]
_RATE = "A number, or an expression of t, u (the time in this state), factors, and hazard(MODEL, t)."


class ChainPage(DiagramPage):
    title = "States"
    question = "Through which states does it degrade, and how fast?"
    tools = (
        Tool("State", "rectangle-outline", "place", "Click on the diagram to add a state."),
        Tool("Transition", "arrow-right-thin", "join", "Drag from one state to another."),
    )
    invitation = "Choose State above, and click here. The first state is where it starts."
    inspector_lines = 11

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self._result: Result | None = None

    @property
    def model(self) -> MultiState:
        return self.document.project.of_kind(MultiState, self.document.model_name)

    def owns(self, place: Place) -> bool:
        return place[0] == "models" and place[2:3] in ((), ("states",), ("transitions",))

    def is_untouched(self) -> bool:
        return not self.model.transitions

    def show_result(self, result: Result | None) -> None:
        self._result = result
        if self.isVisible():
            self.redraw()

    def extra_tools(self) -> list[Item]:
        self._slider = configured(QSlider(Qt.Orientation.Horizontal), maximum=100, value=100, minimumWidth=130)
        self._slider.setAccessibleName("Time of the probabilities")
        self._slider.valueChanged.connect(lambda _: self.redraw())
        self._when = label(role="faint")
        return [self._slider, self._when]

    def current_positions(self) -> dict[Place, Point] | None:
        nodes: list[Place] = [("states", index) for index in range(len(self.model.states))]
        return self.positions.of(nodes, fixed_states(self.model), partial(state_positions, self.model))

    def diagram(self, positions: dict[Place, Point]) -> Diagram:
        rows = self._result.tables["state_curves"] if self._result else []
        wanted = self.model.study.mission_time * self._slider.value() / 100
        time = min((entry["time"] for entry in rows), key=lambda time: abs(time - wanted), default=wanted)
        self._when.setText(f"at {format_time(time, self.document.project.time_unit, 4)}")
        return chain_diagram(
            self.model, positions, {entry["state"]: entry["probability"] for entry in rows if entry["time"] == time}
        )

    def with_positions(self, project: Project, positions: dict[Place, Point]) -> Project:
        names = project.get(self.place()).state_names()
        return project.set((*self.place(), "layout"), {names[int(key[1])]: at for key, at in positions.items()})

    def inspector(self) -> Section:
        return _Inspector(self.document, lambda: self.selected, self._start_here)

    def add(self, point: Point) -> None:
        key, name = ("states", len(self.model.states)), fresh_name("State", self.model.state_names())
        self.change(f"Add {name}", lambda project: project.set((*self.place(), *key), {"name": name}), {key: point})
        self.select(key)

    def join(self, source: Place, target: Place) -> None:
        model, key = self.model, ("transitions", len(self.model.transitions))
        ends = {end: model.states[int(node[1])].name for end, node in (("from", source), ("to", target))}
        rate = float(f"{2 / (abs(model.study.mission_time) or 1):.2g}")
        self.change("Add a transition", lambda project: project.set((*self.place(), *key), {**ends, "rate": rate}))
        self.select(key)

    def _start_here(self) -> None:
        states, positions = list(self.model.states), self.current_positions() or {}
        states.insert(0, states.pop(int((self.selected or ("", 0))[1])))
        self.document.edit(
            "Change the first state",
            lambda old: self.with_positions(old, positions).set((*self.place(), "states"), states),
        )
        self.select(("states", 0))


class _Inspector(Section):
    def __init__(self, document: Editing, selected: Callable[[], Place | None], start_here: Callable[[], None]) -> None:
        super().__init__(document)
        self._selected, self._start_here = selected, start_here

    def _place(self) -> Place:
        return "models", self.document.model_name, *(self._selected() or ("nothing",))

    def _timing(self) -> str:
        passage = self.value(self._place)
        return "drawn" if isinstance(passage.rate, Law) else str(passage.timing())

    def shape(self) -> object:
        chosen, model = self.value(self._place), self.document.project.get(self._place()[:2])
        return (
            (self._timing(), model.state_names(), self.document.project.time_unit)
            if isinstance(chosen, Passage)
            else type(chosen)
        )

    def build(self) -> QLayout:
        chosen, unit = self.value(self._place), self.document.project.time_unit
        if chosen is None:
            return column(card("", label("Select a state or a transition to edit it.", "faint")))
        if not isinstance(chosen, Passage):
            name = self.bind(
                LineField("Name", width=26),
                under(self._place, "name"),
                write=lambda text: self.document.rename(self._place(), text),
            )
            failed = self.bind(Tick("It has failed in this state", "Failed"), under(self._place, "failed"))
            return column(
                card(
                    "State",
                    row("Name", name, failed, None, button("Start here", self.attempt(self._start_here))),
                )
            )
        states = [(name, name[:24]) for name in self.document.project.get(self._place()[:2]).state_names()]
        source, target = (
            self.bind(Choice(key.capitalize(), states), under(self._place, key)) for key in ("from", "to")
        )
        timing = self.bind(
            Choice("Taken", _TIMINGS), under(self._place, "timing"), read=self._timing, write=self._set_timing
        )
        rows: Rows = [["From", row(source, "to", target, timing, None)]]
        if self._timing() == "rate":
            rows.append(
                [
                    "Rate",
                    self.bind(
                        LineField("Rate", or_expression(amount(unit, -1)), unit=f"per {unit}"),
                        under(self._place, "rate"),
                        tip=_RATE,
                    ),
                ]
            )
        elif self._timing() == "drawn":
            rows.append(
                [
                    "Rate",
                    self.part(LawField(self.document, under(self._place, "rate"), "Rate", unit=lambda: f"/{unit}")),
                ]
            )
        elif self._timing() == "delay":
            rows.append(
                ["Delay", self.part(LawField(self.document, under(self._place, "delay"), "Delay", is_time=True))]
            )
        elif self._timing() == "rules":
            rows.append([None, label("The questions are in the step Expert rules.", "faint")])
        guard = LineField("Guard", optional(or_expression(parse_number)), hint="always")
        rows.append(
            ["Guard", self.bind(guard, under(self._place, "guard"), tip="It can be taken only while this is true.")]
        )
        return column(card("", grid(rows, stretch=1)))

    def _set_timing(self, timing: str) -> None:
        place, passage = self._place(), self.value(self._place)
        model = self.document.project.get(place[:2])
        time, scale = abs(model.study.mission_time) / 2 or 1.0, model.transition_time
        if timing == "rules" and not scale.sets:
            scale = Scale(
                range=(0, 2 * time), sets=partition(0, 2 * time, graded_words(3, "Short", "Long"), inner=True)
            )
        starts: dict[str, dict[str, Any]] = {
            "rate": {"rate": 1 / time},
            "drawn": {"rate": {"law": "uniform", "low": 0.5 / time, "high": 1.5 / time}},
            "delay": {"delay": {"law": "weibull", "shape": 2, "scale": time}},
            "rules": {"rules": assumed_rules(scale)},
            "guard": {"guard": passage.guard or f"u >= {time:g}"},
        }
        new = {**children(passage), "rate": None, "delay": None, "rules": None, "rule_inputs": None, **starts[timing]}
        if timing != self._timing():
            self.document.edit(
                "Change a transition",
                lambda project: project.set(place, new).set((*place[:2], "transition_time"), scale),
            )
