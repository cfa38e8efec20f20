"""The fields of whatever is selected in a diagram."""

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage_ui.pages.diagram_page import DiagramPage
from effage_ui.widgets.canvases.diagram_canvas import DiagramCanvas
from effage_ui.widgets.controls import label, note
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import PlacedSection
from effage_ui.widgets.fields.parsers import amount, optional, or_expression
from effage_ui.widgets.laws.field import LawField
from effage_ui.widgets.layout import Rows, card, column, form


class Inspector(PlacedSection):
    """The property panel for what is selected in a diagram."""

    def __init__(self, page: DiagramPage) -> None:
        super().__init__(page.document, self.place)
        self.page = page

    def fields(self) -> tuple[str, Rows]:
        """What kind of thing is selected, and its captions and fields."""
        raise NotImplementedError

    def place(self) -> Place:
        return *self.page.place(), *(self.page.selected or ("nothing",))

    def build(self) -> QLayout:
        if self.held is None:
            advice = self.keep_text(label(wrap=True), lambda: self.page.tool.tip)
            return column(card("Nothing is selected", advice, note(DiagramCanvas.HELP), None))
        title, rows = self.fields()
        return column(card(title, form(rows), None))

    def formula(self, name: str, *keys: str, tip: str, hint: str = "", power: int = 0) -> LineField:
        """`power` is 1 for a time and -1 for a rate. With a `hint`, it may be left empty."""
        parse = or_expression(amount(self.time_unit, power))
        field = LineField(name, optional(parse) if hint else parse, hint=hint)
        return self.bind(field.set_time_unit(self.time_unit, power) if power else field, self.at(*keys), tip=tip)

    def delay(self) -> LawField:
        return self.part(LawField(self.document, self.at("delay"), "Delay", is_time=True))
