"""Fields that the studies of all kinds of model have."""

from PySide6.QtWidgets import QLayout

from effage.base.units import format_exact
from effage_ui.widgets.fields import LineField
from effage_ui.widgets.form import Section, Where, under
from effage_ui.widgets.layout import row
from effage_ui.widgets.parsers import amount, optional, several, whole


def time_field(section: Section, name: str, where: Where, blank: str = "") -> LineField:
    """With a word for `blank`, it may be left empty."""
    unit = section.time_unit
    field = LineField(name, optional(amount(unit)) if blank else amount(unit), unit=unit, width=14, hint=blank)
    return section.bind(field, where, tip="Type a time as it is said, such as 15 years or 3 months.")


def times_field(section: Section, name: str, where: Where, blank: str = "") -> LineField:
    unit = section.time_unit
    field = LineField(name, several(amount(unit)), unit=unit, hint=blank, show=show_list)
    return section.bind(field, where, tip="Times, with ; between them.")


def show_list(numbers: tuple[float, ...]) -> str:
    return "; ".join(map(format_exact, numbers))


def sampling_row(section: Section, study: Where) -> QLayout:
    tip = "How many missions are simulated. Four times as many halve the margin."
    trials = section.bind(LineField("Histories", whole, width=14), under(study, "trials"), tip=tip)
    seed = section.bind(
        LineField("Seed", whole, width=12), under(study, "seed"), tip="The same seed gives the same numbers."
    )
    return row(trials, "Seed", seed, None)
