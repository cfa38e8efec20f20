"""The first step: the component, who is speaking, and the states of wear."""

from functools import partial

from PySide6.QtWidgets import QLabel, QLayout

from effage import Project
from effage.base.problems import Place
from effage.base.spec import changed
from effage.base.units import round_time
from effage.component.model import State
from effage_ui.editors.component.base import ComponentPage, starting_model
from effage_ui.editors.deleting import confirm_loss
from effage_ui.editors.page import fresh_name
from effage_ui.editors.project_fields import notes_field, time_unit_field, title_field
from effage_ui.widgets.controls import button, icon_button, label
from effage_ui.widgets.fields import Choice, LineField
from effage_ui.widgets.focus import focus
from effage_ui.widgets.form import find_named
from effage_ui.widgets.layout import Rows, card, column, form, grid, row, scrolling
from effage_ui.widgets.parsers import amount, or_expression

_RATE = "How often it fails while in this state. Type a rate, or say it as in '1 per 5 years'."


class StatesPage(ComponentPage):
    title = "Component and states"
    question = "What wears out, and through which states?"

    def owns(self, place: Place) -> bool:
        return self.key_in_state(place) in ("", "name", "failure_rate")

    def is_untouched(self) -> bool:
        pairs = [
            [(state.name, state.failure_rate) for state in one.states]
            for one in (self.model, starting_model(self.time_unit))
        ]
        return not self.model.subject and pairs[0] == pairs[1]

    def shape(self) -> object:
        return len(self.model.states), self.time_unit

    def build(self) -> QLayout:
        add = self.anchor(button("Add a state", self.attempt(self._add), "plus"), self.at("states"))
        states = card("States, from new to most worn", self._states(), row(add, None))
        return column(scrolling(card("", self._about()), states, card("The interview", self._interview())))

    def _about(self) -> QLayout:
        title = title_field(self)
        subject = LineField("What wears out", hint="such as contacts, or bearing")
        self.bind(subject, self.at("subject"), tip="The questions use this word.", write=self._set_subject)
        plural = self.bind(Choice("Singular or plural", [(False, "it wears"), (True, "they wear")]), self.at("plural"))
        return form([["Title", title], ["What wears out", row(subject, plural, "Times are in", time_unit_field(self))]])

    def _interview(self) -> QLayout:
        expert = self.bind(LineField("Expert"), lambda: ("interview", "expert"))
        interviewer = self.bind(LineField("Interviewer"), lambda: ("interview", "interviewer"))
        date = self.bind(LineField("Date", width=12), lambda: ("interview", "date"))
        people = row(expert, "Interviewer", interviewer, "Date", date)
        return form([["Expert", people], ["Notes", notes_field(self)]])

    def _states(self) -> QLayout:
        rows: Rows = [["State", "How often does it fail in this state?"]]
        for index in range(len(self.model.states)):
            name = LineField(f"State {index + 1}", width=24)
            self.bind(name, self.at("states", index, "name"), write=partial(self._rename, index))
            rate = LineField(f"State {index + 1}: failure rate", or_expression(amount(self.time_unit, -1)))
            rate.set_unit(f"per {self.time_unit}")
            self.bind(rate, self.at("states", index, "failure_rate"), tip=_RATE)
            spoken = label(role="faint")
            self.keep(partial(self._speak_rate, spoken, index))
            up = icon_button("arrow-up", f"Move state {index + 1} up", partial(self._swap, index - 1))
            delete = icon_button("close", f"Delete state {index + 1}", partial(self._delete, index))
            up.setEnabled(index > 0)
            delete.setEnabled(len(self.model.states) > 1)
            rows.append([name, rate, spoken, row(up, delete, spacing=0)])
        return grid(rows, headed=True, stretch=2)

    def _speak_rate(self, spoken: QLabel, index: int) -> None:
        rate = self.scope().constant(self.model.states[index].failure_rate)
        if rate is None or rate < 0:
            spoken.clear()
        else:
            spoken.setText(f"about once in {round_time(1 / rate, self.time_unit)}" if rate else "never")

    def _set_subject(self, text: str) -> None:
        subject = text.removeprefix("the ").removeprefix("The ")
        plural = subject.endswith("s") and not subject.endswith(("ss", "us", "is"))
        self.put(self.place(), {**dict(self.model), "subject": subject, "plural": plural}, "what wears out")

    def _rename(self, index: int, name: str) -> None:
        self.document.rename((*self.place(), "states", index), name)

    def _set_states(self, verb: str, states: list[State]) -> None:
        self.document.edit(verb, lambda project: self._tidy(project.set((*self.place(), "states"), states)))

    def _tidy(self, project: Project) -> Project:
        """A state that has become the last one drops its starting values; what the expert said stays."""
        states = project.get(self.place()).states
        if states and all(rule.assumed for rule in states[-1].ageing):
            project = project.set((*self.place(), "states", len(states) - 1), changed(states[-1], ageing=()))
        return self.refill(project)

    def _add(self) -> None:
        states = list(self.model.states)
        rate = states[-1].failure_rate if states else 0.0
        self._set_states(
            "Add a state", [*states, State(name=fresh_name("State", self.model.state_names()), failure_rate=rate)]
        )
        if field := find_named(self, f"State {len(self.model.states)}"):
            focus(field)

    def _swap(self, index: int) -> None:
        states = list(self.model.states)
        states[index : index + 2] = states[index + 1], states[index]
        self._set_states("Move a state", states)

    def _delete(self, index: int) -> None:
        place = (*self.place(), "states", index)
        effect = "Its own rules go with it, and so do these:"
        if confirm_loss(
            self, self.document.project, [place], f"Delete the state {self.model.states[index].name}?", effect
        ):
            self.document.remove(place, self._tidy)
