"""The fields of the selected state or transition."""

from typing import Any

from effage.base.spec import children
from effage.base.units import shorten
from effage.component.starting import assumed_rules
from effage.fuzzy.sets import Scale, graded_words, partition
from effage.laws.model import Law
from effage.multistate.model import MultiState, StateTransition
from effage_ui.pages.diagram_page import Inspector
from effage_ui.widgets.controls import button, note
from effage_ui.widgets.fields.editors import CheckBox, Choice, LineField
from effage_ui.widgets.laws.field import law_field
from effage_ui.widgets.layout import Rows, row

_TIMINGS = [
    ("rate", "at a rate"),
    ("drawn", "at an uncertain rate"),
    ("delay", "after a delay"),
    ("rules", "by rules"),
    ("guard", "as soon as its guard holds"),
]
_RATE = "A number, or an expression of t, u (the time in this state), factors, and hazard(MODEL, t)."


class MultiStateInspector(Inspector):
    model: MultiState

    def _timing(self) -> str:
        return "drawn" if isinstance(self.held.rate, Law) else str(self.held.timing())

    def shape(self) -> object:
        if isinstance(self.held, StateTransition):
            return self._timing(), self.model.state_names(), self.time_unit
        return type(self.held)

    def fields(self) -> tuple[str, Rows]:
        if isinstance(self.held, StateTransition):
            return "Transition", self._transition_rows()
        return "State", self._state_rows()

    def _state_rows(self) -> Rows:
        name = LineField("Name", width=26)
        self.bind(name, self.at("name"), write=lambda text: self.document.rename(self.place(), text))
        failed = self.bind(CheckBox("It has failed in this state", "Failed"), self.at("failed"))
        start = button("Start here", self.attempt(self._start_here), tip="Every history begins in this state.")
        self.keep(lambda: start.setEnabled(self.place()[-1] != 0))
        return [["Name", row(name, start, None)], [None, failed]]

    def _start_here(self) -> None:
        page = self.page
        states = list(self.model.states)
        positions = page.current_positions() or {}
        states.insert(0, states.pop(int(self.place()[3])))
        self.document.edit(
            "Change the first state",
            lambda old: page.with_positions(old, positions).set((*page.place(), "states"), states),
        )
        page.select(("states", 0))

    def _transition_rows(self) -> Rows:
        states = [(name, shorten(name, 24)) for name in self.model.state_names()]
        source = self.bind(Choice("From", states), self.at("from"))
        target = self.bind(Choice("To", states), self.at("to"))
        timing = self.bind(Choice("Taken", _TIMINGS), self.at("timing"), read=self._timing, write=self._set_timing)
        guard = self.formula("Guard", "guard", tip="It can be taken only while this is true.", hint="always")
        return [["From", row(source, "to", target, timing, None)], *self._timing_rows(), ["Guard", guard]]

    def _timing_rows(self) -> Rows:
        match self._timing():
            case "rate":
                return [["Rate", self.formula("Rate", "rate", tip=_RATE, power=-1)]]
            case "drawn":
                return [["Rate", law_field(self, self.at("rate"), "Rate", lambda: f"/{self.time_unit}")]]
            case "delay":
                return [["Delay", law_field(self, self.at("delay"), "Delay")]]
            case "rules":
                return [[None, note("The questions are in the step Expert rules.")]]
        return []

    def _set_timing(self, timing: str) -> None:
        place = self.place()
        transition = self.held
        model = self.model
        time = abs(model.study.mission_time) / 2 or 1.0
        scale = model.transition_time
        if timing == "rules" and not scale.sets:
            scale = Scale(
                range=(0, 2 * time), sets=partition(0, 2 * time, graded_words(3, "Short", "Long"), inner=True)
            )
        starts: dict[str, dict[str, Any]] = {
            "rate": {"rate": 1 / time},
            "drawn": {"rate": {"law": "uniform", "low": 0.5 / time, "high": 1.5 / time}},
            "delay": {"delay": {"law": "weibull", "shape": 2, "scale": time}},
            "rules": {"rules": assumed_rules(scale)},
            "guard": {"guard": transition.guard or f"u >= {time:g}"},
        }
        new = children(transition) | dict.fromkeys(("rate", "delay", "rules", "rule_inputs")) | starts[timing]
        if timing != self._timing():
            self.document.edit(
                "Change a transition",
                lambda project: project.set(place, new).set((*place[:2], "transition_time"), scale),
            )
