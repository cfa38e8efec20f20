"""The two steps in which the expert fills tables of rules."""

from functools import partial
from typing import ClassVar

from PySide6.QtWidgets import QLayout, QWidget

from effage.base.problems import Place
from effage.component.edits import assumed_rules
from effage.component.model import REPAIRS, Outcome
from effage_ui.editors.component.base import ComponentPage
from effage_ui.editors.component.rule_tables import StateTable
from effage_ui.editors.rules.page import RulesPage, tick_rows
from effage_ui.editors.rules.table import RuleTable
from effage_ui.editors.sets_editor import SetsEditor
from effage_ui.widgets.controls import Tabs, button
from effage_ui.widgets.fields import Tick
from effage_ui.widgets.form import Editing, under
from effage_ui.widgets.layout import Item, Rows, card, column, row, scrolling
from effage_ui.widgets.text import shorten


class AgeingPage(RulesPage, ComponentPage):
    title = "Ageing rules"
    question = "How long does each state last?"
    nothing = "With a single state nothing ages, so there is nothing to ask here."

    def owns(self, place: Place) -> bool:
        return self.inside(place)[0::2][:2] == ("states", "ageing")

    def tables(self) -> list[StateTable]:
        return [StateTable(self.document, index, True) for index in range(len(self.model.states) - 1)]

    def shape(self) -> object:
        return super().shape(), any(state.ageing for state in self.model.states[-1:])

    def leftovers(self) -> list[QWidget]:
        if not any(state.ageing for state in self.model.states[-1:]):
            return []
        where = self.at("states", len(self.model.states) - 1, "ageing")
        delete = self.anchor(button("Delete them", lambda: self.put(where(), (), "the last state's rules")), where)
        return [card("", row("The last state has ageing rules, which are not used.", None, delete))]


class OutcomesPage(RulesPage, ComponentPage):
    title = "Repair outcomes"
    question = "What does a repair achieve?"
    nothing = (
        "No state is repaired, so there is nothing to ask here. What is done in each state is chosen under Policy."
    )
    _SCALES: ClassVar = {REPAIRS: "Number of repairs", "likelihood": "Likelihood"}

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self._tab = 0

    def owns(self, place: Place) -> bool:
        inside = self.inside(place)
        return inside[0::2][:2] == ("states", "outcomes") or (inside[0] == "scales" and inside[1] in self._SCALES)

    def tables(self) -> list[StateTable]:
        states = enumerate(self.model.states)
        return [
            StateTable(self.document, at, False)
            for at, one in states
            if one.outcomes or self.model.can_be_repaired(one)
        ]

    def shape(self) -> object:
        return super().shape(), self.model.state_names(), self._tab, [self._landings(table) for table in self.tables()]

    def _landings(self, table: StateTable) -> list[str | None]:
        return list(dict.fromkeys([None, *self.model.state_names(), *(outcome.to for outcome in table.state.outcomes)]))

    def build(self) -> QLayout:
        tabs = Tabs("Repair outcomes")
        tabs.show_tabs(["Rules", *(f"Words for the {name.lower()}" for name in self._SCALES.values())], self._tab)
        tabs.currentChanged.connect(self._show)
        if not self._tab:
            return column(row(tabs, None), super().build())
        self._grids, self._panel = [], None
        key, name = list(self._SCALES.items())[self._tab - 1]
        return column(
            row(tabs, None),
            scrolling(card("", self.part(SetsEditor(self.document, self.at("scales", key), lambda: name)))),
        )

    def extras(self, table: RuleTable) -> Rows:
        assert isinstance(table, StateTable)
        ticks: list[Item] = []
        for to in self._landings(table):
            tick = Tick(
                "no change" if to is None else shorten(to, 20), f"{table.title()} can lead to {to or 'no change'}"
            )
            tip = "The age stays as it is." if to is None else f"The age moves to the start of {to}."
            read, write = partial(self._can_lead, table, to), partial(self._set_outcome, table, to)
            ticks.append(self.bind(tick, under(lambda: table.home, "to"), tip=tip, read=read, write=write))
        return tick_rows("Can lead to", ticks)

    def reveal(self, place: Place) -> None:
        inside = self.inside(place)
        self._show(1 + list(self._SCALES).index(str(inside[1])) if inside[0] == "scales" else 0)
        super().reveal(place)

    def _show(self, tab: int) -> None:
        self._tab = tab
        self.refresh()

    @staticmethod
    def _can_lead(table: StateTable, to: str | None) -> bool:
        return any(outcome.to == to for outcome in table.state.outcomes)

    def _set_outcome(self, table: StateTable, to: str | None, on: bool) -> None:
        outcomes = [outcome for outcome in table.state.outcomes if outcome.to != to]
        outcomes += [Outcome(to=to, rules=assumed_rules(self.model.scales.likelihood, 0.3))] * on
        self.put((*table.home, "outcomes"), outcomes, "what a repair can lead to")
