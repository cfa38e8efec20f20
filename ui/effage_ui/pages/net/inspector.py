"""The fields of the selected place, transition or arc."""

from functools import partial
from typing import Any

from effage.base.problems import InputError, Place
from effage.base.spec import REMOVE, children
from effage.base.units import shorten
from effage.net.model import TIMINGS, Net, Transition, arcs_in
from effage_ui.pages.diagram_page import Inspector
from effage_ui.pages.study_fields import count_field, time_field, times_field
from effage_ui.widgets.controls import button, icon_button
from effage_ui.widgets.fields.editors import CheckBox, Choice, LineField
from effage_ui.widgets.laws.field import law_field
from effage_ui.widgets.layout import Rows, row
from effage_ui.widgets.text import no_mnemonic

_TIMINGS = [
    ("immediate", "at once"),
    ("rate", "at a rate"),
    ("delay", "after a delay"),
    ("dates", "at dates"),
    ("cycle", "in a cycle"),
]
_GUARD = "It is enabled only while this is true, as in temperature >= 20."
_RATE = "It may use places, variables, t, and u, the time since it was enabled."
_AGE = "An age already survived: the delay is what remains of a life that is known to be longer."
_PRIORITY = "Of those due together, the highest fires first."
_WEIGHT = "Its share of the chance, among those of equal priority."
_MEMORY = "Its clock stops, rather than starts again, when it is disabled."
_ARCS = {"from": "Tokens taken", "to": "Tokens given", "inhibitors": "Tokens that hold it back"}


class NetInspector(Inspector):
    model: Net

    def _strays(self, transition: Transition) -> list[Place]:
        return [(key, name) for key, name, _ in arcs_in(transition) if name not in self.model.places]

    def shape(self) -> object:
        chosen = self.held
        if isinstance(chosen, Transition):
            timings = [getattr(chosen, key) is None for key in TIMINGS]
            return timings, list(chosen.assignments), list(self.model.variables), self._strays(chosen), self.time_unit
        return chosen is None, self.place()[2::2]

    def fields(self) -> tuple[str, Rows]:
        place = self.place()
        if len(place) > 4:
            return "Arc", [[_ARCS[str(place[4])], count_field(self, "Weight", self.place, 10)]]
        name = self.bind(
            LineField("Name", width=22), self.at("name"), read=lambda: self.place()[-1], write=self._rename
        )
        if isinstance(self.held, Transition):
            return "", self._transition_rows(self.held, name)
        return "Place", [["Name", name], ["Tokens at the start", count_field(self, "Tokens", self.place, 10)]]

    def _rename(self, name: str) -> None:
        place = self.place()
        self.page.selected = (place[2], name)
        try:
            self.document.rename(place, name)
        except InputError:
            self.page.selected = place[2:]
            raise

    def _transition_rows(self, transition: Transition, name: LineField) -> Rows:
        timing = self.bind(
            Choice("Fires", _TIMINGS), self.at("timing"), read=lambda: self.held.timing(), write=self._set_timing
        )
        priority = count_field(self, "Priority", self.at("priority"), 4, tip=_PRIORITY)
        rows: Rows = [
            ["Name", row(name, "Fires", timing, "Priority", priority, None)],
            ["Guard", self.formula("Guard", "guard", tip=_GUARD, hint="always")],
            *self._timing_rows(transition),
            *self._assignment_rows(transition),
        ]
        for key, stray in self._strays(transition):
            text = f"Delete the arc to the unknown place {no_mnemonic(shorten(str(stray)))}"
            delete = button(text, partial(self._remove, key, stray))
            rows.append([None, row(self.anchor(delete, self.at(key, stray)), None)])
        return rows

    def _timing_rows(self, transition: Transition) -> Rows:
        match transition.timing():
            case "rate":
                return [["Rate", row(self.formula("Rate", "rate", tip=_RATE, power=-1), self._memory())]]
            case "delay":
                age = self.formula("Age", "age", tip=_AGE, hint="new", power=1)
                return [["Delay", law_field(self, self.at("delay"), "Delay")], ["From age", row(age, self._memory())]]
            case "dates":
                return [["Dates", times_field(self, "Dates", self.at("dates"))]]
            case "cycle":
                every = time_field(self, "Cycle", self.at("cycle", "every"))
                first = time_field(self, "First date", self.at("cycle", "from"), "one cycle")
                return [["Every", row(every, "from", first, None)]]
        return [["Weight", self.formula("Weight", "weight", tip=_WEIGHT)]]

    def _memory(self) -> CheckBox:
        return self.bind(CheckBox("Memory"), self.at("memory"), tip=_MEMORY)

    def _assignment_rows(self, transition: Transition) -> Rows:
        rows: Rows = []
        for name in transition.assignments:
            field = self.formula(f"Sets {name}", "set", name, tip="random() is a draw from 0 to 1.")
            stop = icon_button("close", f"Stop setting {name}", partial(self._remove, "set", name))
            rows.append([f"Sets {shorten(name, 16)} to", row(field, stop)])
        if free := [name for name in self.model.variables if name not in transition.assignments]:
            choice = Choice("Also set", [(None, "Set a variable…"), *((name, name) for name in free)])
            rows.append([None, self.bind(choice, self.at("also"), write=self._also_set)])
        return rows

    def _also_set(self, name: str | None) -> None:
        if name:
            self.put((*self.place(), "set", name), 0, "what a transition sets")

    def _remove(self, *keys: str | int) -> None:
        self.put((*self.place(), *keys), REMOVE, "a transition")

    def _set_timing(self, timing: str) -> None:
        transition = self.held
        time = abs(self.model.study.mission_time) / 10 or 1.0
        starts: dict[str, Any] = {"delay": time, "rate": 1 / time, "dates": [time], "cycle": {"every": time}}
        new = {key: (getattr(transition, key) or starts[key]) if key == timing else None for key in TIMINGS}
        new["age"] = transition.age if timing == "delay" else None
        self.put(self.place(), children(transition) | new, "when a transition fires")
