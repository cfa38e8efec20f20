"""Fields that the studies of all kinds of model have."""

from functools import partial

from PySide6.QtWidgets import QLayout

from effage.base.annotations import annotated_keys
from effage.base.units import TimeUnit, capitalised, format_exact, parse_number, spell_time
from effage_ui.pages.money_fields import cost_field, discount_field
from effage_ui.widgets.fields.editors import LineField, show_time
from effage_ui.widgets.fields.form import Section, Where, under
from effage_ui.widgets.fields.parsers import amount, optional, percentage, several, whole
from effage_ui.widgets.layout import row


def time_field(section: Section, name: str, where: Where, blank: str = "") -> LineField:
    """With a word for `blank`, it may be left empty."""
    unit = section.time_unit
    field = LineField(name, optional(amount(unit)) if blank else amount(unit), width=14, hint=blank)
    return section.bind(
        field.set_time_unit(unit), where, tip="Type a time as it is said, such as 15 years or 3 months."
    )


def times_field(section: Section, name: str, where: Where, blank: str = "") -> LineField:
    unit = section.time_unit
    field = LineField(name, several(amount(unit)), unit=unit, hint=blank, show=partial(_show_times, unit))
    return section.bind(field, where, tip="Times, with ; between them.")


def _show_times(unit: TimeUnit, times: tuple[float, ...]) -> str:
    """Each names its unit if any has to."""
    shown = [show_time(time, unit) for time in times]
    return "; ".join([spell_time(time, unit) for time in times] if any(" " in one for one in shown) else shown)


def show_list(numbers: tuple[float, ...]) -> str:
    return "; ".join(map(format_exact, numbers))


def count_field(section: Section, name: str, where: Where, width: int, *, tip: str = "") -> LineField:
    return section.bind(LineField(name, whole, width=width), where, tip=tip)


def number_field(section: Section, name: str, where: Where, width: int, *, tip: str = "", blank: str = "") -> LineField:
    """It may be left empty."""
    return section.bind(LineField(name, optional(parse_number), width=width, hint=blank), where, tip=tip)


def sampling_row(section: Section, study: Where) -> QLayout:
    tip = "How many missions are simulated. Four times as many halve the margin."
    trials = count_field(section, "Histories", under(study, "trials"), 14, tip=tip)
    seed = count_field(section, "Seed", under(study, "seed"), 12, tip="The same seed gives the same numbers.")
    return row(trials, "Seed", seed, None)


def percent_field(section: Section, name: str, where: Where, tip: str = "") -> LineField:
    """It may be left empty."""
    field = LineField(name, optional(percentage), unit="%", width=8, hint="any", show=lambda x: f"{100 * x:.10g}")
    return section.bind(field, where, tip=tip)


def plain_field(section: Section, where: Where) -> LineField:
    """The field for a key that has a `Meaning`, named after its noun."""
    holder = section.value(lambda: where()[:-1])
    meaning = next(one for place, _, one in annotated_keys(holder, where()[:-1]) if place == where())
    name = capitalised(meaning.noun)
    match meaning.dimension:
        case "time":
            return time_field(section, name, where, meaning.blank)
        case "cost" | "cost per time":
            return cost_field(section, name, where, per_time=bool(meaning.time_power))
        case "discount rate":
            return discount_field(section, where)
    parse = amount(section.time_unit, meaning.time_power)
    field = LineField(name, optional(parse) if meaning.blank else parse, width=14, hint=meaning.blank)
    return section.bind(field.set_time_unit(section.time_unit, -1) if meaning.time_power else field, where)
