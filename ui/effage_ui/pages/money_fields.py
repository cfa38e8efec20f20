"""Fields for costs, the currency and the discount rate."""

from collections.abc import Callable
from typing import Any

from effage import Project
from effage.base.money import currency_named, split_money
from effage.base.units import format_yearly
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Section, Where
from effage_ui.widgets.fields.parsers import Parser, amount, or_nothing, yearly_rate

_COST = "Type it as it is said, such as 40 euro or €2,500. The first currency named becomes the project's."
_DISCOUNT = "A cost in t years counts exp(−rate × t) times. Type it as it is said, such as 4%."


def cost_field(
    section: Section,
    name: str,
    where: Where,
    *,
    width: int = 14,
    per_time: bool = False,
    extended: Callable[[Parser], Parser] = lambda parse: parse,
) -> LineField:
    """`extended` lets it take more than amounts, as `or_expression` does."""

    def parse(text: str) -> Any:
        plain = split_money(text, section.document.project.currency)[0]
        return extended(or_nothing(amount(section.time_unit, -1 if per_time else 0)))(plain)

    def write(value: Any) -> None:
        named = split_money(field.text())[1] if not section.document.project.currency else ""

        def change(project: Project) -> Project:
            return project.set(where(), value).set("currency", project.currency or named)

        section.document.edit(f"Change {name[:1].lower()}{name[1:]}", change)

    def show_unit() -> None:
        currency = section.document.project.currency
        if per_time:
            field.set_time_unit(section.time_unit, -1)
        field.set_unit(f"{currency} per {section.time_unit}".strip() if per_time else currency)

    field = LineField(name, parse, width=width)
    section.keep(show_unit)
    return section.bind(field, where, tip=_COST, write=write)


def currency_field(section: Section) -> LineField:
    field = LineField("Currency", currency_named, width=6)
    return section.bind(field, lambda: ("currency",), tip="Only a label: changing it converts nothing.")


def discount_field(section: Section, where: Where) -> LineField:
    unit = section.time_unit
    field = LineField(
        "Discount rate",
        or_nothing(lambda text: yearly_rate(unit)(text or "0")),
        unit="% a year",
        width=14,
        show=lambda rate: format_yearly(rate, unit),
    )
    return section.bind(field, where, tip=_DISCOUNT)
