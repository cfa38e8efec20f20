"""The values of a discrete law, and their probabilities."""

from PySide6.QtWidgets import QLayout

from effage.base.spec import changed
from effage.base.units import format_number, parse_share
from effage.laws.model import Discrete
from effage_ui.widgets.controls import icon_button, label
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.parsers import or_expression
from effage_ui.widgets.laws.quantity import QuantitySection
from effage_ui.widgets.layout import Item, Rows, grid, row

_MOST_ROWS = 30
"""More than these come from a log, and nobody edits them one by one."""


class DiscreteTable(QuantitySection):
    held: Discrete

    def shape(self) -> object:
        return max(len(self.held.values), len(self.held.probabilities))

    def build(self) -> QLayout:
        count = max(len(self.held.values), len(self.held.probabilities))
        if count > _MOST_ROWS:
            return row(self.keep_text(label(role="faint"), self._summary), None)
        rows: Rows = [self._row(at) for at in range(count)] or [[]]
        rows[-1].append(icon_button("plus", f"{self.name}: add a value", self.attempt(self._add)))
        return grid(rows)

    def _summary(self) -> str:
        count = f"{format_number(len(self.held.values), 10)} different values"
        numbers = [value for value in self.held.values if not isinstance(value, str)]
        if not numbers:
            return count
        unit = self.time_unit if self.is_time else self.unit()
        return f"{count}, from {format_number(min(numbers))} to {format_number(max(numbers))} {unit}".strip()

    def _row(self, at: int) -> list[Item]:
        value = self.formula(self.at("values", at), f"{self.name}: value {at + 1}")
        chance = LineField(f"{self.name}: probability {at + 1}", or_expression(parse_share), width=5)
        self.bind(chance, self.at("probabilities", at), tip="From 0 to 1, or a percentage.")
        delete = icon_button("close", f"{self.name}: delete value {at + 1}", self.attempt(self._delete, at))
        return [value, "chance", chance, delete]

    def _delete(self, at: int) -> None:
        values = list(self.held.values)
        chances = list(self.held.probabilities)
        del values[at : at + 1], chances[at : at + 1]
        self.replace(changed(self.held, values=tuple(values), probabilities=tuple(chances)))

    def _add(self) -> None:
        law = self.held
        values = (*law.values, law.values[-1] if law.values else 0.0)
        self.replace(changed(law, values=values, probabilities=(*law.probabilities, 0.0)))
