"""What a table's cells cannot show: rules with OR or NOT, and unusual operators. Most tables have neither."""

from functools import partial

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage.base.spec import REMOVE, value_at
from effage.fuzzy.rules import USUAL, Inference, Rule
from effage.project.rule_tables import rule_tables
from effage_ui.editors.rules.table import RuleTable
from effage_ui.widgets.controls import button, icon_button, label
from effage_ui.widgets.form import Section
from effage_ui.widgets.layout import Item, column, row

_MOST_SHOWN = 12


class UnusualRules(Section):
    def __init__(self, table: RuleTable) -> None:
        super().__init__(table.document)
        self._table = table

    def _compound(self) -> list[tuple[Place, str]]:
        found = []
        for block, place in enumerate(self._table.places()):
            rules: tuple[Rule, ...] = value_at(self.document.project, place)
            found += [((*place, at), self._table.sentence(block, x)) for at, x in enumerate(rules) if x.is_compound]
        return found

    def _operators(self) -> list[tuple[Place, Inference]]:
        tables, places = rule_tables(self.document.project, self.document.model_name).values(), self._table.places()
        return [(x.inference, x.base.inference) for x in tables if x.rules in places and x.base.inference != USUAL]

    def shape(self) -> object:
        return self._compound(), self._operators()

    def build(self) -> QLayout:
        compound, rows = self._compound(), list[Item]()
        for number, (place, sentence) in enumerate(compound[:_MOST_SHOWN], 1):
            name = f"{self._table.title()}: delete rule {number} with OR or NOT"
            rows.append(self._row(sentence, icon_button("close", name, partial(self._drop, place, "Delete a rule"))))
        if len(compound) > _MOST_SHOWN:
            rows.append(label(f"… and {len(compound) - _MOST_SHOWN} more rules with OR or NOT", "faint"))
        for place, inference in self._operators():
            reset = button("Use the usual operators", partial(self._drop, place, "Use the usual operators"))
            rows.append(self._row(f"These rules use {inference.describe()}.", reset))
        self.keep(lambda: self.setVisible(bool(rows) and self.parent() is not None))
        return column(*rows, spacing=2)

    @staticmethod
    def _row(text: str, control: Item) -> QLayout:
        layout = row(label(text, "faint", wrap=True), control)
        layout.setStretch(0, 1)
        return layout

    def _drop(self, place: Place, verb: str) -> None:
        self.document.edit(verb, lambda project: project.set(place, REMOVE))
