"""What a table's cells cannot show: rules with OR, NOT or unknown words, and unusual operators. Most have none."""

from functools import partial

from PySide6.QtWidgets import QLayout

from effage import Project
from effage.base.problems import Place
from effage.base.spec import REMOVE, value_at
from effage.base.units import join_words
from effage.fuzzy.rules import USUAL, Inference, Rule
from effage.project.rule_tables import rule_tables
from effage_ui.pages.rules.table import RuleTable
from effage_ui.widgets.controls import button, icon_button, label, note
from effage_ui.widgets.fields.form import Section
from effage_ui.widgets.layout import Item, Stretched, column, row

_MOST_SHOWN = 12


class UnusualRules(Section):
    """Lists the rules and operators that a grid of cells cannot show."""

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
        tables = rule_tables(self.document.project, self.document.model_name).values()
        places = self._table.places()
        return [(x.inference, x.base.inference) for x in tables if x.rules in places and x.base.inference != USUAL]

    def shape(self) -> object:
        return self._compound(), self._operators(), self._table.strays(), self._table.is_too_large()

    def build(self) -> QLayout:
        compound = self._compound()
        rows = list[Item]()
        for number, (place, sentence) in enumerate(compound[:_MOST_SHOWN], 1):
            name = f"{self._table.title()}: delete rule {number} with OR or NOT"
            delete: Item = icon_button("close", name, partial(self._drop, "Delete a rule", place))
            rows.append(row(Stretched(note(sentence)), delete))
        if len(compound) > _MOST_SHOWN:
            rows.append(label(f"… and {len(compound) - _MOST_SHOWN} more rules with OR or NOT", "faint"))
        for place, inference in self._operators():
            reset = button("Use the usual operators", partial(self._drop, "Use the usual operators", place))
            rows.append(row(Stretched(note(f"These rules use {inference.describe()}.")), reset))
        if self._table.is_too_large():
            rows.append(label("Too many cells: untick a factor.", "error"))
        elif strays := self._table.strays():
            rules = [value_at(self.document.project, place) for place in strays]
            odd = [f"{name} is {word}" for rule in rules for name, word in rule.conditions.items()]
            complaint = label(f"Some rules fit no cell: {join_words(odd[:4])}.", "error", wrap=True)
            delete = button("Delete them", partial(self._drop, "Delete rules that fit no cell", *strays))
            rows.append(row(Stretched(complaint), delete))
        self.keep(lambda: self.setVisible(bool(rows) and self.parent() is not None))
        return column(*rows, spacing=2)

    def _drop(self, verb: str, *places: Place) -> None:
        def change(project: Project) -> Project:
            for place in reversed(places):
                project = project.set(place, REMOVE)
            return project

        self.document.edit(verb, change)
