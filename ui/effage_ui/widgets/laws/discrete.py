"""The values of a discrete law, and their probabilities."""

from functools import partial

from PySide6.QtWidgets import QLayout

from effage.base.spec import changed
from effage.base.units import format_number
from effage.laws.model import Discrete
from effage_ui.widgets.controls import icon_button, label
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import under
from effage_ui.widgets.fields.parsers import fraction, or_expression
from effage_ui.widgets.laws.quantity import QuantitySection
from effage_ui.widgets.layout import Item, Rows, grid, row

_MOST_ROWS = 30
"""More than these come from a log, and nobody edits them one by one."""


class DiscreteTable(QuantitySection):
    @property
    def law(self) -> Discrete:
        law: Discrete = self.value(self.where)
        return law

    def shape(self) -> object:
        return max(len(self.law.values), len(self.law.probabilities))

    def build(self) -> QLayout:
        count = max(len(self.law.values), len(self.law.probabilities))
        if count > _MOST_ROWS:
            summary = label(role="faint")
            self.keep(lambda: summary.setText(self._summary()))
            return row(summary, None)
        rows: Rows = [self._row(at) for at in range(count)] or [[]]
        rows[-1].append(icon_button("plus", f"{self.name}: add a value", self.attempt(self._add)))
        return grid(rows)

    def _summary(self) -> str:
        count = f"{format_number(len(self.law.values), 10)} different values"
        numbers = [value for value in self.law.values if not isinstance(value, str)]
        if not numbers:
            return count
        unit = self.time_unit if self.is_time else self.unit()
        return f"{count}, from {format_number(min(numbers))} to {format_number(max(numbers))} {unit}".strip()

    def _row(self, at: int) -> list[Item]:
        value = self.formula(under(self.where, "values", at), f"{self.name}: value {at + 1}")
        chance = LineField(f"{self.name}: probability {at + 1}", or_expression(fraction), width=7)
        self.bind(chance, under(self.where, "probabilities", at), tip="From 0 to 1, or a percentage.")
        delete = icon_button("close", f"{self.name}: delete value {at + 1}", self.attempt(partial(self._delete, at)))
        return [value, "chance", chance, delete]

    def _delete(self, at: int) -> None:
        values, chances = list(self.law.values), list(self.law.probabilities)
        del values[at : at + 1], chances[at : at + 1]
        self.replace(changed(self.law, values=tuple(values), probabilities=tuple(chances)))

    def _add(self) -> None:
        law = self.law
        values = (*law.values, law.values[-1] if law.values else 0.0)
        self.replace(changed(law, values=values, probabilities=(*law.probabilities, 0.0)))
