"""The first step: the component, who is speaking, and the states of wear."""

from functools import partial

from PySide6.QtWidgets import QLabel, QLayout

import effage
from effage import Project
from effage.base.problems import Place
from effage.base.spec import changed
from effage.base.units import parse_number, round_time
from effage.component.model import State
from effage.component.starting import tidied
from effage.formats.tables.cell_text import split_unit
from effage.fuzzy.spoken_times import parse_span
from effage.project.editing.answers import with_times_to_failure_followed
from effage_ui.pages.deleting import delete_after_asking
from effage_ui.pages.interview.base import ComponentPage
from effage_ui.pages.page import fresh_name
from effage_ui.pages.project_fields import notes_field, time_unit_field, title_field
from effage_ui.widgets.controls import button, icon_button, label
from effage_ui.widgets.fields.editors import CheckBox, Choice, LineField
from effage_ui.widgets.fields.parsers import amount, optional, or_expression
from effage_ui.widgets.layout import Item, Rows, card, column, form, grid, row, scrolling

_RATE = "How often it fails while in this state. Type a rate, or say it: 'once in 5 years', '4% a year', 'never'."
_LIFE = (
    "A first guess is enough. It sets the time unit, and the words, rates and mission that are still starting values."
)
_READING = "If a measurement tells the states apart, name it, and give the reading at which each state begins."
_FAILED = "Tick if the unit wears out: the time to reach the last state is then its life."


class StatesPage(ComponentPage):
    title = "Component and states"
    question = "What wears out, and through which states?"

    def owns(self, place: Place) -> bool:
        return self.key_in_state(place) in ("", "name", "failure_rate", "failed", "threshold") or any(
            self.holds(place, key) for key in ("rough_life", "reading")
        )

    def shape(self) -> object:
        return [state.failed for state in self.model.states], self.time_unit, self._has_readings()

    def _has_readings(self) -> bool:
        return bool(self.model.reading) or any(state.threshold is not None for state in self.model.states)

    def build(self) -> QLayout:
        add = self.anchor(button("Add a state", self.attempt(self._add), "plus"), self.at("states"))
        failed = CheckBox("Reaching the last state is the failure", "The last state is the failure")
        self.bind(failed, self.at("states", len(self.model.states) - 1, "failed"), tip=_FAILED, write=self._set_failed)
        failed.setEnabled(len(self.model.states) > 1 or any(state.failed for state in self.model.states))
        states = card("States, from new to most worn", self._states(), row(add, None, failed))
        return column(scrolling(card("", self._about()), states, card("The interview", self._interview())))

    def _about(self) -> QLayout:
        title = title_field(self)
        subject = LineField("What wears out", hint="such as contacts, or bearing")
        self.bind(subject, self.at("subject"), tip="The questions use this word.", write=self._set_subject)
        plural = self.bind(Choice("Singular or plural", [(False, "it wears"), (True, "they wear")]), self.at("plural"))
        life = LineField("Rough life", self._read_life, width=16, hint="such as 40 years").set_time_unit(self.time_unit)
        self.bind(life, self.at("rough_life"), tip=_LIFE, write=self._set_life)
        lasts = row(life, "Times are in", time_unit_field(self), None)
        reading = LineField("Reading", hint="optional, such as Vibration (mm/s)")
        rows: Rows = [["Title", title], ["What wears out", row(subject, plural)], ["It lasts roughly", lasts]]
        return form([*rows, ["Wear is read as", self.bind(reading, self.at("reading"), tip=_READING)]])

    def _read_life(self, text: str) -> str | None:
        """The text itself, since the unit that it names matters too."""
        is_time = parse_span(text, self.time_unit) or optional(amount(self.time_unit))(text) is not None
        return text.strip() if is_time else None

    def _set_life(self, said: str | None) -> None:
        if said is None:
            self.put((*self.place(), "rough_life"), None, "the rough life")
            return
        name = self.document.model_name
        self.document.edit("Give the rough life", lambda old: effage.with_rough_life(old, said, name), everyone=True)

    def _set_failed(self, failed: bool) -> None:
        *working, last = self.model.states
        if failed:
            state = State(name=last.name, failed=True)
            working = [changed(one, failure_rate=0.0) if one.assumed else one for one in working]  # it now wears out
        else:
            state = changed(last, failed=False, assumed=True, action="replace")
        self._set_states("Change what the last state is", [*working, state])

    def _interview(self) -> QLayout:
        expert = self.bind(LineField("Expert"), lambda: ("interview", "expert"))
        interviewer = self.bind(LineField("Interviewer"), lambda: ("interview", "interviewer"))
        date = self.bind(LineField("Date", width=12), lambda: ("interview", "date"))
        people = row(expert, "Interviewer", interviewer, "Date", date)
        return form([["Expert", people], ["Notes", notes_field(self)]])

    def _states(self) -> QLayout:
        reading = ["From a reading of"] if self._has_readings() else []
        rows: Rows = [["State", *reading, "How often does it fail in this state?"]]
        for index in range(len(self.model.states)):
            name = LineField(f"State {index + 1}", width=24 - 6 * self._has_readings())
            self.bind(name, self.at("states", index, "name"), write=partial(self._rename, index))
            rate = LineField(f"State {index + 1}: failure rate", or_expression(amount(self.time_unit, -1)), width=24)
            rate.set_time_unit(self.time_unit, -1)
            self.bind(rate, self.at("states", index, "failure_rate"), tip=_RATE, write=partial(self._set_rate, index))
            self.keep(partial(self._offer_rate, rate, index))
            spoken = label(role="faint")
            self.keep(partial(self._show_rate_in_words, spoken, index))
            up = icon_button("arrow-up", f"Move state {index + 1} up", partial(self._swap, index - 1))
            delete = icon_button("close", f"Delete state {index + 1}", partial(self._delete, index))
            up.setEnabled(index > 0)
            delete.setEnabled(len(self.model.states) > 1)
            rows.append([name, *self._threshold(index), rate, spoken, row(up, delete, spacing=0)])
        return grid(rows, headed=True, stretch=2 + self._has_readings())

    def _threshold(self, index: int) -> list[Item]:
        state = self.model.states[index]
        if not self._has_readings() or ((not index or state.failed) and state.threshold is None):
            return [""] if self._has_readings() else []
        field = LineField(f"State {index + 1}: threshold", optional(lambda x: parse_number(split_unit(x)[1])), width=9)
        return [self.bind(field, self.at("states", index, "threshold"), tip=_READING)]

    def _offer_rate(self, field: LineField, index: int) -> None:
        state = self.model.states[index]
        field.setEnabled(not state.failed or state.failure_rate != 0)

    def _show_rate_in_words(self, spoken: QLabel, index: int) -> None:
        rate = self.scope().constant(self.model.states[index].failure_rate)
        if self.model.states[index].failed:
            spoken.setText("this is the failure")
        elif rate is None or rate < 0:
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
        model = project.get(self.place())
        project = self.refill(project.set(self.place(), tidied(model, scatters=not self.model.lacks_scatter())))
        return with_times_to_failure_followed(project, self.place())

    def _set_rate(self, index: int, rate: float | str) -> None:
        def change(project: Project) -> Project:
            project = project.set((*self.place(), "states", index, "failure_rate"), rate)
            return with_times_to_failure_followed(project, self.place())

        self.document.edit(f"Change state {index + 1}: failure rate", change)

    def _add(self) -> None:
        """After the working states. As the worst of them, it is replaced when found."""
        states = list(self.model.states)
        at = len(self.model.working_states())
        new = State(name=fresh_name("State", self.model.state_names()), assumed=True)
        if at:
            new = changed(new, failure_rate=states[at - 1].failure_rate, action="replace")
        self._set_states("Add a state", [*states[:at], new, *states[at:]])
        self.focus_named(f"State {at + 1}")

    def _swap(self, index: int) -> None:
        states = list(self.model.states)
        states[index : index + 2] = states[index + 1], states[index]
        self._set_states("Move a state", states)

    def _delete(self, index: int) -> None:
        place = (*self.place(), "states", index)
        effect = "Its own rules go with it, and so do these:"
        delete_after_asking(self, place, f"the state {self.model.states[index].name}", effect, self._tidy)
