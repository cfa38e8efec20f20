"""The step that says how the component is maintained, and what to simulate."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QFrame, QLayout

from effage import Project
from effage.base.problems import Place
from effage.base.spec import changed
from effage.component.model import MOST_INTERVALS, Steps
from effage_ui.editors.component.base import ComponentPage, starting_model
from effage_ui.editors.study_fields import sampling_row, time_field, times_field
from effage_ui.widgets.controls import label
from effage_ui.widgets.fields import Choice, LineField, Tick
from effage_ui.widgets.laws.field import LawField
from effage_ui.widgets.layout import Rows, at_top, card, column, form, grid, row, scrolling
from effage_ui.widgets.parsers import amount, fraction, optional, or_expression, whole
from effage_ui.widgets.text import shorten

_ACTIONS = [("none", "Do nothing"), ("repair", "Repair"), ("replace", "Replace")]
_FAILURES = [("revealed", "at once"), ("hidden", "only at the next inspection")]
_CLOCKS = [("calendar", "on fixed dates"), ("operating", "one interval after any work ends")]
_OBJECTIVES = [
    (None, "cost if any is given, else unavailability"),
    ("unavailability", "unavailability"),
    ("cost", "cost"),
]
_JOBS = {
    "inspection": "Inspection",
    "repair": "Repair",
    "replacement": "Planned replacement",
    "failure": "Replacement after failure",
}
_MOST_STATES_IN_MATRIX = 12


class PolicyPage(ComponentPage):
    title = "Policy"
    question = "How is it maintained, and what does that take?"

    def owns(self, place: Place) -> bool:
        return (
            self.holds(place, "policy")
            or self.holds(place, "study")
            or self.key_in_state(place) in ("action", "reported")
        )

    def is_untouched(self) -> bool:
        return self.model.policy == starting_model(self.time_unit).policy

    def shape(self) -> object:
        return self.model.state_names(), self.time_unit, self._is_imperfect(), type(self.model.study.intervals)

    def build(self) -> QLayout:
        return column(scrolling(self._actions(), self._work(), self._study()))

    def _is_imperfect(self) -> bool:
        return any(state.reported is not None for state in self.model.states)

    def _actions(self) -> QFrame:
        names = self.model.state_names()
        actions: Rows = []
        for index, name in enumerate(names):
            choice = Choice(f"Action in {name}", _ACTIONS)
            self.bind(choice, self.at("states", index, "action"), write=partial(self._set_action, index))
            actions.append([f"If found {shorten(name, 18)}", choice])
        failures = self.bind(Choice("Failures are noticed", _FAILURES), self.at("policy", "failures"))
        tip = "On fixed dates, an inspection that falls during other work is dropped."
        clock = self.bind(Choice("Inspections come", _CLOCKS), self.at("policy", "clock"), tip=tip)
        limit = LineField("Replace after", optional(whole), unit="repairs", hint="any number of")
        self.bind(
            limit, self.at("policy", "replace_after"), tip="Then a replacement takes the place of the next repair."
        )
        rules = grid([["Failures are noticed", failures], ["Inspections come", clock], ["Replace after", limit]])
        imperfect = self.bind(
            Tick("An inspection can mistake one state for another", "Imperfect inspection"),
            self.at("policy", "imperfect"),
            read=self._is_imperfect,
            write=self._set_imperfect,
        )
        matrix = [self._matrix(names)] if self._is_imperfect() else []
        return card("What is done at an inspection?", row(at_top(grid(actions)), at_top(rules)), imperfect, *matrix)

    def _matrix(self, names: list[str]) -> QLayout:
        if len(names) > _MOST_STATES_IN_MATRIX:
            return row(label(f"The table of chances is shown for up to {_MOST_STATES_IN_MATRIX} states.", "faint"))
        rows: Rows = [["Chance of reporting", *(shorten(name, 14) for name in names)]]
        for index, true in enumerate(names):
            rows.append([f"when truly {shorten(true, 18)}"])
            for name in names:
                field = LineField(f"{true} reported as {name}", fraction, width=9)
                read = partial(self._chance_of, index, name)
                write = partial(self._set_chance, index, name)
                tip = "From 0 to 1, or a percentage. The chance of the right report makes up the rest."
                rows[-1].append(self.bind(field, self.at("states", index, "reported"), tip=tip, read=read, write=write))
        return grid(rows, headed=True)

    def _work(self) -> QFrame:
        rows: Rows = [["", "Cost", "Downtime"]]
        for key, name in _JOBS.items():
            duration = LawField(self.document, self.at("policy", "durations", key), f"{name}: duration", is_time=True)
            rows.append([name, self._cost(key, f"{name}: cost", "each"), self.part(duration)])
        rows.append(["Being down", self._cost("downtime", "Downtime: cost", f"per {self.time_unit}")])
        return card("What does each job cost, and how long does it take?", grid(rows, headed=True, stretch=2))

    def _cost(self, key: str, name: str, unit: str) -> LineField:
        field = LineField(
            name, or_expression(amount(self.time_unit, -1 if key == "downtime" else 0)), unit=unit, width=14
        )
        return self.bind(field, self.at("policy", "costs", key), tip="In any one currency.")

    def _time(self, name: str, *keys: str) -> LineField:
        return time_field(self, name, self.at("study", *keys))

    def _study(self) -> QFrame:
        given_as = self.bind(
            Choice("Intervals given as", [(True, "from"), (False, "these")]),
            self.at("study", "intervals"),
            read=lambda: isinstance(self.model.study.intervals, Steps),
            write=self._set_form,
        )
        if isinstance(self.model.study.intervals, Steps):
            first = self._time("First interval", "intervals", "from")
            last = self._time("Last interval", "intervals", "to")
            intervals = row(given_as, first, "to", last, "in steps of", self._time("Step", "intervals", "step"), None)
        else:
            intervals = row(given_as, times_field(self, "Intervals", self.at("study", "intervals")))
        objective = self.bind(Choice("Objective", _OBJECTIVES), self.at("study", "objective"))
        rows: Rows = [
            ["Mission time", self._time("Mission time", "mission_time")],
            ["Intervals to try", intervals],
            ["Recommend the least", objective],
            ["Histories", sampling_row(self, self.at("study"))],
        ]
        return card("What should be compared?", form(rows))

    def _set_form(self, stepped: bool) -> None:
        study = self.model.study
        old: Any = study.intervals
        if stepped == isinstance(old, Steps):
            return
        if stepped:
            first = min(old, default=study.mission_time / 100)
            last = max(old, default=study.mission_time / 10)
            new: Any = {"from": first, "to": last, "step": (last - first) / max(len(old) - 1, 1) or first}
        else:
            new = study.interval_values() if old.step > 0 and 0 < old.count() <= MOST_INTERVALS else [old.start]
        self.put((*self.place(), "study", "intervals"), new, "the intervals")

    def _set_action(self, index: int, action: str) -> None:
        def change(project: Project) -> Project:
            state = self.model.states[index]
            said = any(not rule.assumed for outcome in state.outcomes for rule in outcome.rules)
            state = changed(state, action=action, outcomes=state.outcomes if said or action == "repair" else ())
            return self.refill(project.set((*self.place(), "states", index), state))

        self.document.edit("Change an action", change)

    def _set_imperfect(self, on: bool) -> None:
        states = [changed(state, reported={state.name: 1.0} if on else None) for state in self.model.states]
        self.put((*self.place(), "states"), states, "how sure inspections are")

    def _chance_of(self, index: int, name: str) -> float:
        return self.model.reports(self.model.states[index]).get(name, 0.0)

    def _set_chance(self, index: int, name: str, chance: float) -> None:
        state = self.model.states[index]
        chances = {one: self._chance_of(index, one) for one in self.model.state_names()} | {name: chance}
        if name != state.name:
            chances[state.name] = max(0.0, round(1 - sum(x for one, x in chances.items() if one != state.name), 12))
        self.put((*self.place(), "states", index, "reported"), {one: x for one, x in chances.items() if x}, "a chance")
