"""The factors: what they are called, the words for them, and how they behave."""

from functools import partial

from PySide6.QtWidgets import QLayout

import effage
from effage.base.problems import Place
from effage.base.spec import changed
from effage.base.units import HOURS, format_exact, parse_number
from effage.component.edits import starting_factor
from effage.expressions.lookup import Lookup
from effage.factors.model import Factor, nominal_value
from effage.laws.model import AnyQuantity, scaled
from effage.reporting.chain_diagram import factor_diagram
from effage_ui.editors.factors.duty import choose_log
from effage_ui.editors.named_rows import NamedRows
from effage_ui.editors.page import Page, fresh_name
from effage_ui.editors.places import confirm_loss
from effage_ui.editors.sets_editor import SetsEditor
from effage_ui.editors.study_fields import show_list
from effage_ui.widgets.background import Job, lane
from effage_ui.widgets.controls import Tabs, button, icon_button, label
from effage_ui.widgets.diagram_view import DiagramView
from effage_ui.widgets.fields import LineField, Tick
from effage_ui.widgets.focus import focus
from effage_ui.widgets.form import Editing, Section, Where, find_named, under
from effage_ui.widgets.law_field import LawField
from effage_ui.widgets.layout import Item, card, column, grid, row, scrolling
from effage_ui.widgets.parsers import optional, several

_PARAMETERS = "An expression can use a named number, as in 2 * base_rate, or a table, as in ratio(gap)."
_NOMINAL = "The usual value. Under it the effective age runs as fast as the clock."
_ORDERED = "Untick if the worst can lie in the middle. Otherwise a table that rises and then falls gets a warning."


class FactorsPage(Page):
    title = "Factors"
    question = "What makes it wear faster or slower?"

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self._index = 0

    def owns(self, place: Place) -> bool:
        return place[0] in ("factors", "parameters")

    def is_untouched(self) -> bool:
        return self.document.project.factors == effage.new_project().factors

    def _names(self) -> list[str]:
        return list(self.document.project.factors)

    def shape(self) -> object:
        self._index = min(self._index, len(self._names()) + (len(self._names()) > 1))
        return self._index, len(self._names())

    def build(self) -> QLayout:
        tabs = Tabs("Factors")
        self.keep(
            lambda: tabs.show_tabs(
                [*self._names(), "Parameters", *["Dependencies"] * (len(self._names()) > 1)], self._index
            )
        )
        tabs.currentChanged.connect(self._show)
        top = row(tabs, None, button("Add a factor", self.attempt(self._add), "plus"))
        if self._index > len(self._names()):
            graph = DiagramView("Dependencies")
            self.keep(lambda: graph.show_diagram(factor_diagram(self.document.project.factors)))
            return column(top, card("An arrow goes from a factor to each one that depends on it", graph))
        if self._index == len(self._names()):
            starts = {"Add a parameter": 1, "Add a table": {"x": [0, 1], "y": [0, 1]}}
            self._parameters = NamedRows(
                self.document, lambda: ("parameters",), "parameter", _PARAMETERS, ["Value"], _parameter, starts
            )
            return column(top, scrolling(self.part(self._parameters)))
        where = partial(self._place, self._index)
        name = LineField("Factor name", width=20)
        self.bind(name, where, read=lambda: where()[1], write=lambda text: self.document.rename(where(), text))
        unit = self.bind(LineField("Factor unit", width=7), under(where, "unit"))
        nominal = self.bind(
            LineField("Nominal value", optional(parse_number), width=11), under(where, "nominal"), tip=_NOMINAL
        )
        self.keep(lambda: self._hint_nominal(nominal, self.value(where)))
        ordered = self.bind(Tick("Steady trend"), under(where, "ordered"), tip=_ORDERED)
        delete = icon_button("trash-can-outline", "Delete the factor", lambda: self._delete(where()))
        about = row("Name", name, "Unit", unit, label("Nominal", tip=_NOMINAL), nominal, ordered, None, delete)
        sets = self.part(SetsEditor(self.document, where, lambda: str(where()[1]), lambda: str(self.value(where).unit)))
        self.keep(lambda: self._preview(sets, str(where()[1])))
        return column(top, scrolling(card("", about, sets), self.part(_Behaviour(self.document, where))))

    def reveal(self, place: Place) -> None:
        names = self._names()
        self._show(names.index(str(place[1])) if place[0] == "factors" and place[1] in names else len(names))
        if self._index == len(names):
            self._parameters.show_place(place)
        super().reveal(place)

    def _place(self, index: int) -> Place:
        return "factors", next(iter(self._names()[index:]), "")

    def _show(self, index: int) -> None:
        self._index = index
        self.refresh()

    def _preview(self, sets: SetsEditor, name: str) -> None:
        """Draw the factor's distribution behind its words."""
        project = self.document.project

        def show(result: effage.Result) -> None:
            sets.show_histogram(
                [(row["from"], row["to"], row["share"]) for row in result.tables["histograms"] if row["factor"] == name]
            )

        job = Job(
            sets,
            lambda control: effage.preview_factors(project, control=control),
            show,
            lambda _: sets.show_histogram([]),
        )
        lane("questions").submit(job, interrupt=False)

    def _hint_nominal(self, field: LineField, factor: Factor) -> None:
        field.set_unit(factor.unit)
        field.setPlaceholderText(
            format_exact(nominal_value(changed(factor, nominal=None), self.document.project.parameters))
        )

    def _add(self) -> None:
        project = self.document.project
        name = fresh_name("factor", [*project.factors, *project.parameters], "_")
        factor = changed(starting_factor(), changes=weekly(self.document))
        self.document.edit("Add a factor", lambda project: project.set(("factors", name), factor))
        self._show(len(self._names()) - 1)
        if field := find_named(self, "Factor name"):
            focus(field)

    def _delete(self, place: Place) -> None:
        effect = "These depend on it. Tables of rules keep their answers for its nominal value."
        if confirm_loss(self, self.document.project, [place], f"Delete the factor {place[1]}?", effect):
            self._index = max(self._index - 1, 0)
            self.document.remove(place)


def weekly(document: Editing) -> AnyQuantity:
    return scaled(starting_factor().changes or 0.0, 1 / HOURS[document.project.time_unit])


class _Behaviour(Section):
    def __init__(self, document: Editing, where: Where) -> None:
        super().__init__(document)
        self._where = where

    def shape(self) -> object:
        return self.value(under(self._where, "changes")) is None

    def build(self) -> QLayout:
        changes = under(self._where, "changes")
        value = LawField(
            self.document, under(self._where, "value"), "Value", unit=lambda: str(self.value(self._where).unit)
        )
        tick = self.bind(
            Tick("It changes over time, and is drawn again after a wait of:", "Changes over time"),
            under(changes, "given"),
            tip="If not, it is drawn once for each history, and again only when a factor that it depends on changes.",
            read=lambda: self.value(changes) is not None,
            write=lambda on: self.put(changes(), weekly(self.document) if on else None, "how a factor changes"),
        )
        wait = (
            [] if self.value(changes) is None else [self.part(LawField(self.document, changes, "Wait", is_time=True))]
        )
        tip = "Take the values from a column of a CSV or xlsx file. They are kept in the project."
        log = button("From a log", lambda: choose_log(self, str(self._where()[1])), "file-table-outline", tip=tip)
        values = row(self.part(value), column(log, None))
        values.setStretch(0, 1)
        return column(card("Which values does it take in service?", values, tick, *wait))


def _parameter(section: Section, where: Where, name: str) -> list[Item]:
    if not isinstance(section.value(where), Lookup):
        return [row(section.bind(LineField(f"{name}: value", parse_number, width=16), where), None)]
    fields = {key: LineField(f"{name}: {key}", several(parse_number), show=show_list) for key in "xy"}
    return [
        grid(
            [
                [key, section.bind(field, under(where, key), tip="Numbers, with ; between them.")]
                for key, field in fields.items()
            ],
            stretch=1,
        )
    ]
