"""A net's variables, definitions and observers."""

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage.base.units import parse_number
from effage_ui.editors.named_rows import NamedRows
from effage_ui.editors.page import Page
from effage_ui.widgets.fields import LineField
from effage_ui.widgets.form import Section, Where, under
from effage_ui.widgets.law_field import LawField
from effage_ui.widgets.layout import Item, card, column, grid, row, scrolling
from effage_ui.widgets.parsers import optional, or_expression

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
    derivative.set_unit(f"per {section.document.project.time_unit}")
    step = LineField(f"{name}: step", optional(parse_number), width=7)
    moving = row(
        section.bind(derivative, under(where, "derivative")),
        "Step",
        section.bind(step, under(where, "step"), tip="For the method space-step."),
    )
    start = LawField(
        section.document,
        under(where, "initial"),
        f"{name}: start",
        unit=lambda: str(section.value(under(where, "unit"))),
    )
    return [unit, column(moving, section.part(start), spacing=4)]


class VariablesPage(Page):
    title = "Variables, observers"
    question = "What moves, and what is to be measured?"

    def owns(self, place: Place) -> bool:
        return place[2:3] in (("variables",), ("definitions",), ("observers",), ("failed",))

    def build(self) -> QLayout:
        document, at = self.document, self.place
        self._tables = [
            NamedRows(
                document,
                under(at, "variables"),
                "variable",
                _VARIABLES,
                ["Unit", "Derivative, and the value at the start"],
                _variable,
                {"Add a variable": {}},
            ),
            NamedRows(
                document,
                under(at, "definitions"),
                "definition",
                "A name for an expression.",
                ["Expression"],
                _expression,
                {"Add a definition": 0},
            ),
            NamedRows(
                document,
                under(at, "observers"),
                "observer",
                _OBSERVERS,
                ["Expression"],
                _expression,
                {"Add an observer": 0},
            ),
        ]
        failed = LineField("Failed", optional(or_expression(parse_number)), hint="never")
        self.bind(
            failed, under(at, "failed"), tip="This adds an observer, and lets the net serve as another model's life."
        )
        return column(
            scrolling(*map(self.part, self._tables), card("", grid([["The net has failed once", failed]], stretch=1)))
        )

    def reveal(self, place: Place) -> None:
        for table in self._tables:
            table.show_place(place)
        super().reveal(place)
