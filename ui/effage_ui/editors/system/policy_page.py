"""When a system's parts are replaced."""

from functools import partial

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage.base.spec import REMOVE
from effage.base.units import parse_number
from effage_ui.editors.named_rows import NamedRows
from effage_ui.editors.page import Page
from effage_ui.editors.study_fields import times_field
from effage_ui.widgets.fields import LineField, Tick
from effage_ui.widgets.form import Section, Where, under
from effage_ui.widgets.layout import Item, card, column, grid, row, scrolling
from effage_ui.widgets.parsers import amount

_POLICIES = {
    "overhaul": ("Overhaul", "at set times, replace the failed parts and the old ones", "At an overhaul"),
    "opportunistic": ("Opportunistic", "when the system fails, replace the old parts too", "At a failure"),
    "age_replacement": ("Age replacement", "replace a part as soon as it reaches its age", "At once"),
}


class SystemPolicyPage(Page):
    title = "Policy"
    question = "When are parts replaced?"

    def owns(self, place: Place) -> bool:
        return place[2:3] == ("policy",) and place[3:4] != ("failure_duration",) and place[4:5] != ("duration",)

    def _has(self, key: str) -> bool:
        return self.value(under(self.place, "policy", key)) is not None

    def shape(self) -> object:
        return [self._has(key) for key in _POLICIES], self.document.project.time_unit

    def build(self) -> QLayout:
        policy, unit = under(self.place, "policy"), self.document.project.time_unit
        cost = self.bind(LineField("Cost of a failure", parse_number, width=12), under(policy, "failure_cost"))
        rate = LineField("Discount rate", amount(unit, -1), unit=f"/{unit}", width=14)
        self.bind(rate, under(policy, "discount_rate"), tip="Continuous, such as 0.05 per year.")
        items: list[Item] = [row("A failure of the system costs", cost, "Discount rate", rate, None)]
        for key, (name, words, _) in _POLICIES.items():
            tick, where = Tick(f"{name}: {words}", name), under(policy, key)
            items.append(self.bind(tick, where, read=partial(self._has, key), write=partial(self._switch, key)))
            if key == "overhaul" and self._has(key):
                price = self.bind(LineField("Cost of an overhaul", parse_number, width=12), under(where, "cost"))
                times = times_field(self, "Overhaul times", under(where, "at"), "never")
                items.append(grid([["      At", times, "each for", price]], stretch=1))
        headings = [heading for key, (_, _, heading) in _POLICIES.items() if self._has(key)]
        about = "The age from which each part is replaced. Best policy, after Results, can find these."
        self._rows = NamedRows(
            self.document, under(self.place, "parts"), "part", about, [*headings, ""], self._cells, {}
        )
        return column(scrolling(card("", *items), *([self.part(self._rows)] if headings else [])))

    def _cells(self, section: Section, where: Where, name: str) -> list[Item]:
        unit = self.document.project.time_unit

        def read(text: str) -> float | None:
            return None if text.strip().lower() in ("", "never") else float(amount(unit)(text))

        def field(key: str) -> LineField:
            def place() -> Place:
                return *self.place(), "policy", key, "age_limits", where()[-1]

            def write(limit: float | None) -> None:
                if limit != self.value(place):
                    self.put(place(), REMOVE if limit is None else limit, "an age limit")

            made = LineField(f"{name}: {_POLICIES[key][0].lower()}", read, unit=unit, width=14, hint="never")
            return section.bind(made, place, write=write)

        return [*(field(key) for key in _POLICIES if self._has(key)), ""]

    def _switch(self, key: str, on: bool) -> None:
        start = {"at": [self.value(under(self.place, "study", "mission_time")) / 2]} if key == "overhaul" else {}
        self.put((*self.place(), "policy", key), start if on else None, "the policy")

    def reveal(self, place: Place) -> None:
        self._rows.show_place((*self.place(), "parts", *place[5:6]))
        super().reveal(place)
