"""What the parts of a quantity's field share."""

from collections.abc import Callable
from typing import Any

from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Editing, PlacedSection, Where
from effage_ui.widgets.fields.parsers import amount, optional, or_expression, or_nothing


class QuantitySection(PlacedSection):
    """`name` tells this field from others. With `is_time` it reads times; else `unit` says what to show."""

    def __init__(
        self, document: Editing, where: Where, name: str, *, is_time: bool = False, unit: Callable[[], str] = str
    ) -> None:
        super().__init__(document, where)
        self.name = name
        self.is_time = is_time
        self.unit = unit

    def formula(
        self,
        where: Where,
        name: str,
        *,
        power: int = 1,
        width: int = 11,
        may_be_blank: bool = False,
        write: Callable[[Any], None] | None = None,
    ) -> LineField:
        """A field in the quantity's unit, to the `power` 1, 0 or -1."""
        parse = or_expression(or_nothing(lambda text: amount(self.time_unit if self.is_time else None, power)(text)))
        field = LineField(name, optional(parse) if may_be_blank else parse, width=width)

        def show_unit() -> None:
            if self.is_time and power:
                field.set_time_unit(self.time_unit, power)
            else:
                field.set_unit({1: self.unit(), -1: f"/{self.unit()}", 0: ""}[power] if self.unit() else "")

        self.keep(show_unit)
        return self.bind(field, where, write=write, tip="A number, or an expression of parameters and factors.")

    def replace(self, quantity: object) -> None:
        self.put(self.where(), quantity, self.name)
