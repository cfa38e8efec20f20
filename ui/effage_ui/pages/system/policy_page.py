"""When a system's parts are replaced."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage.base.spec import REMOVE
from effage_ui.pages.money_fields import cost_field, currency_field, discount_field
from effage_ui.pages.page import Page
from effage_ui.pages.study_fields import times_field
from effage_ui.pages.system.parts_pages import part_rows
from effage_ui.widgets.controls import note
from effage_ui.widgets.fields.editors import CheckBox, LineField
from effage_ui.widgets.fields.form import Section, Where, under
from effage_ui.widgets.fields.parsers import amount
from effage_ui.widgets.layout import Item, card, column, row, scrolling


class _Policy(NamedTuple):
    """The words for one replacement policy."""

    name: str
    meaning: str
    heading: str
    """Over its age limits."""


_POLICIES = {
    "overhaul": _Policy("Overhaul", "at set times, replace the failed parts and the old ones", "At an overhaul"),
    "opportunistic": _Policy("Opportunistic", "when the system fails, replace the old parts too", "At a failure"),
    "age_replacement": _Policy("Age replacement", "replace a part as soon as it reaches its age", "At once"),
}
_ALWAYS = "When the system fails, its failed parts are always replaced. Tick what is done besides."
_LIMITS = "Best policy, after Results, can find these ages."


class SystemPolicyPage(Page):
    title = "Policy"
    question = "When are parts replaced?"
    owned_keys = ("policy",)

    def _has(self, key: str) -> bool:
        return self.value(self.at("policy", key)) is not None

    def shape(self) -> object:
        return [self._has(key) for key in _POLICIES], self.time_unit

    def build(self) -> QLayout:
        cost = cost_field(self, "Cost of a failure", self.at("policy", "failure_cost"))
        rate = discount_field(self, self.at("policy", "discount_rate"))
        money = row("Besides its parts", cost, "Currency", currency_field(self), "Discount rate", rate, None)
        cards: list[Item] = [
            card("What does a failure of the system cost?", money),
            card("Are parts replaced before they fail?", note(_ALWAYS), *map(self._choice, _POLICIES)),
        ]
        if headings := [policy.heading for key, policy in _POLICIES.items() if self._has(key)]:
            title = "From which age is each part replaced?"
            cards.append(part_rows(self, self._cells, [*headings, ""], _LIMITS, title))
        return column(scrolling(*cards))

    def _choice(self, key: str) -> Item:
        policy = _POLICIES[key]
        where = self.at("policy", key)
        tick = CheckBox(f"{policy.name}: {policy.meaning}", policy.name)
        self.bind(tick, where, read=partial(self._has, key), write=partial(self._switch, key))
        if not (key == "overhaul" and self._has(key)):
            return tick
        times = times_field(self, "Overhaul times", under(where, "at"), "never")
        price = cost_field(self, "Cost of an overhaul", under(where, "cost"))
        return column(tick, row("At", times, "Cost of each", price, margins=(22, 0, 0, 0)))

    def _cells(self, section: Section, where: Where, name: str) -> list[Item]:
        unit = self.time_unit

        def read(text: str) -> float | None:
            return None if text.strip().lower() in ("", "never") else float(amount(unit)(text))

        def field(key: str) -> LineField:
            def place() -> Place:
                return *self.place(), "policy", key, "age_limits", where()[-1]

            def write(limit: float | None) -> None:
                if limit != self.value(place):
                    self.put(place(), REMOVE if limit is None else limit, "an age limit")

            made = LineField(f"{name}: {_POLICIES[key].name.lower()}", read, width=14, hint="never")
            return section.bind(made.set_time_unit(unit), place, write=write)

        return [*(field(key) for key in _POLICIES if self._has(key)), ""]

    def _switch(self, key: str, on: bool) -> None:
        start = {"at": [self.value(self.at("study", "mission_time")) / 2]} if key == "overhaul" else {}
        self.put((*self.place(), "policy", key), start if on else None, "the policy")

    def reveal(self, place: Place) -> None:
        self.show_place((*self.place(), "parts", *place[5:6]))
        super().reveal(place)
