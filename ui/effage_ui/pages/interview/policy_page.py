"""The step that says how the component is maintained, and what to simulate."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QFrame, QLayout

from effage import Project
from effage.base.annotations import meanings_of
from effage.base.problems import Place
from effage.base.spec import changed
from effage.base.units import shorten
from effage.component.model import MOST_INTERVALS, Policy, ShareOfInterval, Steps, parse_share_of_interval
from effage.component.sweep_range import has_automatic_sweep
from effage_ui.pages.interview.base import ComponentPage
from effage_ui.pages.interview.wrong_reports import WrongReports
from effage_ui.pages.money_fields import cost_field, currency_field
from effage_ui.pages.study_fields import percent_field, plain_field, sampling_row, time_field, times_field
from effage_ui.widgets.controls import note
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.fields.form import Where
from effage_ui.widgets.fields.parsers import amount, optional, or_expression, whole
from effage_ui.widgets.laws.field import LawField
from effage_ui.widgets.layout import Item, Rows, Stretched, card, column, form, grid, row, scrolling

_ACTIONS = [("none", "Do nothing"), ("repair", "Repair"), ("replace", "Replace")]
_FAILURES = [("revealed", "at once"), ("hidden", "only at the next inspection")]
_CLOCKS = [("calendar", "on fixed dates"), ("operating", "after a wait from the last work")]
_SWEEPS = [("automatic", "follow the model"), ("steps", "fixed steps"), ("list", "these")]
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
_PLACED = ("first_inspection", "discount_rate")
"""Every other key of the policy that has a `Meaning` gets a plain field."""
_MISSION = "It starts with a new unit. For the long run, take ten lives."
_WAIT = (
    "Leave it empty for the usual interval. A next inspection can also be 'sooner', or 'a third of the interval'. "
    "Best schedule, after Results, can find it."
)


class PolicyPage(ComponentPage):
    title = "Policy"
    question = "How is it maintained, and what does that take?"

    def owns(self, place: Place) -> bool:
        return (
            self.holds(place, "policy")
            or self.holds(place, "study")
            or self.key_in_state(place) in ("action", "reported", "next_inspection")
        )

    def shape(self) -> object:
        states = [(state.name, state.failed) for state in self.model.states]
        return states, self.time_unit, type(self.model.study.intervals)

    def build(self) -> QLayout:
        return column(scrolling(self._findings(), self._timing(), self._work(), self._study()))

    def _findings(self) -> QFrame:
        rows: Rows = [["If it is found", "Action", "Next inspection after"]]
        for index, state in enumerate(self.model.states):
            if state.failed and state.action == "none" and state.next_inspection is None:
                continue
            choice = Choice(f"Action in {state.name}", _ACTIONS)
            self.bind(choice, self.at("states", index, "action"), write=partial(self._set_action, index))
            wait = self._wait(f"Next inspection after {state.name}", self.at("states", index, "next_inspection"), True)
            self.keep(partial(self._offer_wait, wait, index))
            rows.append([shorten(state.name, 32), choice, wait])
        reports = self.part(WrongReports(self.document))
        return card("What is done at an inspection?", grid(rows, headed=True), reports)

    def _offer_wait(self, field: LineField, index: int) -> None:
        state = self.model.states[index]
        field.setVisible(state.action != "replace" or state.next_inspection is not None or bool(field.fault))

    def _wait(self, name: str, where: Where, may_follow: bool = False) -> LineField:
        """Giving one takes the clock that it needs."""

        def write(wait: float | ShareOfInterval | None) -> None:
            old = self.model.policy.clock
            clock = old if wait is None else "operating"
            place = (*self.place(), "policy", "clock")
            self.document.edit("Change a wait", lambda project: project.set(where(), wait).set(place, clock))
            if clock != old:
                self.document.inform("Inspections now come after a wait, and no longer on fixed dates.")

        def parse(text: str) -> Any:
            return (may_follow and parse_share_of_interval(text)) or amount(self.time_unit)(text)

        field = LineField(name, optional(parse), width=20, hint="the interval")
        return self.bind(field.set_time_unit(self.time_unit), where, tip=_WAIT, write=write)

    def _timing(self) -> QFrame:
        first = self._wait("First inspection", self.at("policy", "first_inspection"))
        tip = "On fixed dates, an inspection that falls during other work is dropped."
        clock = self.bind(Choice("Inspections come", _CLOCKS), self.at("policy", "clock"), tip=tip)
        plain = [plain_field(self, self.at("policy", key)) for key in meanings_of(Policy) if key not in _PLACED]
        limit = LineField("Replace after", optional(whole), unit="repairs", hint="any number of", width=22)
        self.bind(
            limit, self.at("policy", "replace_after"), tip="Then a replacement takes the place of the next repair."
        )
        failures = self.bind(Choice("Failures are noticed", _FAILURES), self.at("policy", "failures"))
        rows: Rows = [
            ["First inspection at the age of", first],
            ["Inspections come", clock],
            *(list[Item]([field.accessibleName(), field]) for field in plain),
            ["Replace after", limit],
            ["Failures are noticed", failures],
        ]
        return card("When is it inspected and replaced?", form(rows))

    def _work(self) -> QFrame:
        rows: Rows = [["", "Cost", "Downtime"]]
        for key, name in _JOBS.items():
            duration = LawField(self.document, self.at("policy", "durations", key), f"{name}: duration", is_time=True)
            rows.append([name, self._cost(key, f"{name}: cost"), self.part(duration)])
        rows.append(["Being down", self._cost("downtime", "Downtime: cost")])
        discount = plain_field(self, self.at("policy", "discount_rate"))
        rows.append(["Discount rate", row(discount, None), row("Currency", currency_field(self), None)])
        return card("What does each job cost, and how long does it take?", grid(rows, headed=True, stretch=2))

    def _cost(self, key: str, name: str) -> LineField:
        where = self.at("policy", "costs", key)
        return cost_field(self, name, where, width=12, per_time=key == "downtime", extended=or_expression)

    def _time(self, name: str, *keys: str) -> LineField:
        return time_field(self, name, self.at("study", *keys))

    def _study(self) -> QFrame:
        given_as = self.bind(
            Choice("Intervals given as", _SWEEPS),
            self.at("study", "intervals"),
            tip="They follow the model's times until you type one of your own.",
            read=self._sweep_form,
            write=self._set_sweep_form,
        )
        if isinstance(self.model.study.intervals, Steps):
            first = self._time("First interval", "intervals", "from")
            last = self._time("Last interval", "intervals", "to")
            intervals = row("From", first, "to", last, "in steps of", self._time("Step", "intervals", "step"), None)
        else:
            intervals = row(times_field(self, "Intervals", self.at("study", "intervals")))
        objective = self.bind(Choice("Objective", _OBJECTIVES), self.at("study", "objective"))
        cap = percent_field(self, "Most unavailability", self.at("study", "max_unavailability"))
        rows: Rows = [
            ["Mission time", row(self._time("Mission time", "mission_time"), Stretched(note(_MISSION)))],
            ["Intervals to try", given_as],
            ["", intervals],
            ["Recommend the least", objective],
            ["Keep unavailability below", row(cap, None)],
            ["Histories", sampling_row(self, self.at("study"))],
        ]
        return card("What should be compared?", form(rows))

    def _sweep_form(self) -> str:
        if has_automatic_sweep(self.model):
            return "automatic"
        return "steps" if isinstance(self.model.study.intervals, Steps) else "list"

    def _set_sweep_form(self, wanted: str) -> None:
        study = self.model.study
        old: Any = study.intervals
        if wanted == self._sweep_form():
            return
        if wanted == "list":
            new: Any = study.interval_values() if old.step > 0 and 0 < old.count() <= MOST_INTERVALS else [old.start]
        elif isinstance(old, Steps):
            new = changed(old, automatic=wanted == "automatic")
        else:
            first = min(old, default=study.mission_time / 100)
            last = max(old, default=study.mission_time / 10)
            step = (last - first) / max(len(old) - 1, 1) or first
            new = {"from": first, "to": last, "step": step, "automatic": wanted == "automatic"}
        self.put((*self.place(), "study", "intervals"), new, "the intervals")

    def _set_action(self, index: int, action: str) -> None:
        def change(project: Project) -> Project:
            state = self.model.states[index]
            said = any(not rule.assumed for outcome in state.outcomes for rule in outcome.rules)
            state = changed(state, action=action, outcomes=state.outcomes if said or action == "repair" else ())
            return self.refill(project.set((*self.place(), "states", index), state))

        self.document.edit("Change an action", change)
