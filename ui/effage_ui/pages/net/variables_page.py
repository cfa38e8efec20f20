"""A net's variables, definitions and observers."""

from PySide6.QtWidgets import QLayout

from effage.base.units import parse_number
from effage_ui.pages.named_rows import NamedRows
from effage_ui.pages.page import Page
from effage_ui.pages.study_fields import number_field
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Section, Where, under
from effage_ui.widgets.fields.parsers import optional, or_expression
from effage_ui.widgets.laws.field import law_field
from effage_ui.widgets.layout import Item, Rows, card, column, form, row, scrolling

_VARIABLES = "One with a derivative moves between firings. One without is a message, which transitions set."
_OBSERVERS = (
    "Each is averaged over the histories. It may use has_been_true(x), time_true(x), integral(x) and "
    "fired(transition). With none, the places are observed."
)


def _expression(section: Section, where: Where, name: str) -> list[Item]:
    return [section.bind(LineField(f"{name}: expression", or_expression(parse_number)), where)]


def _variable(section: Section, where: Where, name: str) -> list[Item]:
    unit = section.bind(LineField(f"{name}: unit", width=6), under(where, "unit"))
    derivative = LineField(f"{name}: derivative", optional(or_expression(parse_number)), hint="none: a message")
    derivative.set_unit(f"per {section.time_unit}")
    section.bind(derivative, under(where, "derivative"))
    start = law_field(section, under(where, "initial"), f"{name}: start", lambda: section.value(under(where, "unit")))
    step = number_field(section, f"{name}: step", under(where, "step"), 7, tip="For the method space-step.")
    rows: Rows = [
        ["Derivative", derivative],
        ["Starts at", start],
        ["Unit", row(unit, "Step", step, None)],
    ]
    return [form(rows)]


class VariablesPage(Page):
    title = "Variables, observers"
    question = "What moves, and what is to be measured?"
    owned_keys = ("variables", "definitions", "observers", "failed")

    def is_unused(self) -> bool:
        net = self.model
        return not (net.variables or net.definitions or net.observers) and net.failed is None

    def build(self) -> QLayout:
        variables = NamedRows(
            self.document,
            self.at("variables"),
            "variable",
            _variable,
            about=_VARIABLES,
            headings=["How it behaves"],
            starts={"Add a variable": {}},
            ruled=True,
        )
        definitions = self._expressions("definition", "A name for an expression.", "Add a definition")
        observers = self._expressions("observer", _OBSERVERS, "Add an observer")
        failed = LineField("Failed", optional(or_expression(parse_number)), hint="never")
        self.bind(
            failed, self.at("failed"), tip="This adds an observer, and lets the net serve as another model's life."
        )
        tables = map(self.part, (variables, definitions, observers))
        return column(scrolling(*tables, card("", form([["The net has failed once", failed]]))))

    def _expressions(self, noun: str, about: str, add: str) -> NamedRows:
        return NamedRows(
            self.document, self.at(f"{noun}s"), noun, _expression, about=about, headings=["Expression"], starts={add: 0}
        )
