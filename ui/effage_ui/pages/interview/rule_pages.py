"""The two steps in which the expert fills tables of rules."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLayout, QWidget

from effage.base.problems import Place
from effage.base.spec import changed
from effage.base.units import shorten
from effage.component.model import REPAIRS, Outcome
from effage.component.starting import assumed_rules
from effage_ui.pages.interview.base import ComponentPage
from effage_ui.pages.interview.rule_tables import StateTable
from effage_ui.pages.interview.scatter_form import ScatterForm
from effage_ui.pages.rules.page import RulesPage, Words, tick_rows
from effage_ui.pages.rules.table import RuleTable
from effage_ui.widgets.controls import button
from effage_ui.widgets.fields.editors import CheckBox
from effage_ui.widgets.fields.form import under
from effage_ui.widgets.layout import Item, Rows, card, column, row

_SCATTER = "How units differ"


class AgeingPage(RulesPage, ComponentPage):
    title = "Ageing rules"
    question = "How long does each state last?"
    nothing = "With a single state nothing ages, so there is nothing to ask here."

    def owns(self, place: Place) -> bool:
        return self.key_in_state(place) in ("ageing", "scatter")

    def other_tabs(self) -> dict[str, Callable[[], QLayout]]:
        return {_SCATTER: lambda: column(self.part(ScatterForm(self.document)))} if self.tables() else {}

    def next_tab(self) -> str | None:
        return _SCATTER if self.tab == 0 and self.tables() else None

    def tab_of(self, place: Place) -> int:
        return int(self.key_in_state(place) == "scatter" and int(place[3]) < len(self.tables()))

    def tables(self) -> list[StateTable]:
        return [StateTable(self.document, index, is_time=True) for index in range(len(self.model.states) - 1)]

    def shape(self) -> object:
        return super().shape(), any(state.ageing or state.scatter for state in self.model.states[-1:])

    def leftovers(self) -> list[QWidget]:
        if not any(state.ageing or state.scatter for state in self.model.states[-1:]):
            return []
        where = self.at("states", len(self.model.states) - 1)

        def clear() -> None:
            self.put(where(), changed(self.model.states[-1], ageing=(), scatter=None), "the last state's rules")

        delete = self.anchor(button("Delete them", clear), under(where, "ageing"))
        return [card("", row("The last state has ageing rules or scatter, which are not used.", None, delete))]


class OutcomesPage(RulesPage, ComponentPage):
    title = "Repair outcomes"
    question = "What does a repair achieve?"
    nothing = (
        "No state is repaired, so there is nothing to ask here. What is done in each state is chosen under Policy."
    )
    words = (
        Words(("scales", REPAIRS), "Words for the number of repairs", "Number of repairs"),
        Words(("scales", "likelihood"), "Words for the likelihood", "Likelihood"),
    )

    def owns(self, place: Place) -> bool:
        return self.key_in_state(place) == "outcomes" or self.tab_of(place) > 0

    def tables(self) -> list[StateTable]:
        """Those that are repaired only after a wrong report come last."""
        states = sorted(enumerate(self.model.states), key=lambda one: one[1].action != "repair")
        return [
            StateTable(self.document, at, is_time=False)
            for at, one in states
            if one.outcomes or self.model.can_be_repaired(one)
        ]

    def shape(self) -> object:
        return super().shape(), self.model.state_names(), [self._outcome_states(table) for table in self.tables()]

    def leftovers(self) -> list[QWidget]:
        if not self.tables() or not all(
            x.assumed for one in self.model.states for to in one.outcomes for x in to.rules
        ):
            return []
        return [card("", row("If you only ever replace:", button("We do not repair", self._stop_repairing), None))]

    def _stop_repairing(self) -> None:
        states = [
            changed(x, action="replace" if x.action == "repair" else x.action, outcomes=()) for x in self.model.states
        ]
        self.put((*self.place(), "states"), states, "what is repaired")

    def _outcome_states(self, table: StateTable) -> list[str | None]:
        return list(dict.fromkeys([None, *self.model.state_names(), *(outcome.to for outcome in table.state.outcomes)]))

    def extras(self, table: RuleTable) -> Rows:
        assert isinstance(table, StateTable)
        ticks: list[Item] = []
        for to in self._outcome_states(table):
            tick = CheckBox(
                "no change" if to is None else shorten(to, 20), f"{table.title()} can lead to {to or 'no change'}"
            )
            tip = "The age stays as it is." if to is None else f"The age moves to the start of {to}."
            read = partial(self._can_lead, table, to)
            write = partial(self._set_outcome, table, to)
            ticks.append(self.bind(tick, under(lambda: table.home, "to"), tip=tip, read=read, write=write))
        return tick_rows("Can lead to", ticks)

    @staticmethod
    def _can_lead(table: StateTable, to: str | None) -> bool:
        return any(outcome.to == to for outcome in table.state.outcomes)

    def _set_outcome(self, table: StateTable, to: str | None, on: bool) -> None:
        outcomes = [outcome for outcome in table.state.outcomes if outcome.to != to]
        if on:
            outcomes.append(Outcome(to=to, rules=assumed_rules(self.model.scales.likelihood, 0.3)))
        self.put((*table.home, "outcomes"), outcomes, "what a repair can lead to")
