"""The factors: what they are called, the words for them, and how they behave."""

from functools import partial

from PySide6.QtWidgets import QLayout, QWidget

import effage
from effage.base.problems import Place
from effage.base.spec import changed
from effage.base.units import format_exact, shorten
from effage.component.starting import starting_factor
from effage.factors.levels import with_even_levels
from effage.factors.model import Factor, nominal_value
from effage.project.editing.scales import replace_factor
from effage.reporting.diagrams.multistate import factor_diagram
from effage_ui.pages.deleting import confirm_loss
from effage_ui.pages.factors.behaviour import FactorValueForm
from effage_ui.pages.factors.parameters import parameter_rows
from effage_ui.pages.page import Page, fresh_name
from effage_ui.pages.sets_editor import SetsEditor
from effage_ui.pages.study_fields import number_field
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.canvases.diagram_view import DiagramView
from effage_ui.widgets.controls import button, icon_button, note
from effage_ui.widgets.fields.editors import CheckBox, Choice, LineField
from effage_ui.widgets.fields.form import Where, under
from effage_ui.widgets.layout import Item, card, column, row, scrolling

_NONE = (
    "A factor is a condition of service, such as the load or the kind of site. Rates, laws and rules can depend on it. "
    "This project has none, and needs none to run."
)
_ARROWS = "An arrow goes from a factor to each one that depends on it, by a conditional law or an expression."
_KINDS = [(False, "a number"), (True, "one of a few kinds")]
_LOSS = "These depend on it. Tables of rules keep their answers for its nominal value."
_NOMINAL = "The usual value. Under it the effective age runs as fast as the clock."
_ORDERED = "Untick if the worst can lie in the middle. Otherwise a table that rises and then falls gets a warning."


class FactorsPage(Page):
    title = "Factors"
    question = "What makes it wear faster or slower?"

    def owns(self, place: Place) -> bool:
        return place[0] in ("factors", "parameters")

    def shows(self, place: Place) -> bool:
        return place[:2] == self._place(self.tab)

    def is_unused(self) -> bool:
        return not (self.document.project.factors or self.document.project.parameters)

    def _names(self) -> list[str]:
        return list(self.document.project.factors)

    def _titles(self) -> list[str]:
        names = self._names()
        return [*names, "Parameters", "Dependencies"] if len(names) > 1 else [*names, "Parameters"]

    def shape(self) -> object:
        self.tab = min(self.tab, len(self._titles()) - 1)
        return self.tab, [factor.levels is None for factor in self.document.project.factors.values()]

    def build(self) -> QLayout:
        add = button("Add a factor", self.attempt(self._add), "plus")
        if not self._names():
            return column(
                scrolling(card("Factors", note(_NONE), row(add, None)), self.part(parameter_rows(self.document)))
            )
        top = row(self.tab_bar("Factors", self._titles), None, add)
        if self.tab < len(self._names()):
            return column(top, self._factor(partial(self._place, self.tab)))
        if self.tab == len(self._names()):
            return column(top, scrolling(self.part(parameter_rows(self.document))))
        graph = DiagramView("Dependencies")
        self.keep(lambda: graph.show_diagram(factor_diagram(self.document.project.factors)))
        return column(top, graph.in_card(_ARROWS))

    def _factor(self, where: Where) -> QWidget:
        name = LineField("Factor name", width=20)
        self.bind(name, where, read=lambda: where()[1], write=lambda text: self.document.rename(where(), text))
        kind = self.bind(
            Choice("The factor is", _KINDS),
            under(where, "kind"),
            read=lambda: self.value(where).levels is not None,
            write=partial(self._set_kind, where),
        )
        delete = icon_button("trash-can-outline", "Delete the factor", self.attempt(lambda: self._delete(where())))
        about = row("Name", name, "It is", kind, None, delete)
        behaviour = self.part(FactorValueForm(self.document, where))
        if self.value(where).levels is None:
            return scrolling(card("", about, *self._numbers(where)), behaviour)
        usual = Choice("Nominal value")
        self.keep(lambda: usual.set_options([(level, shorten(level, 30)) for level in self.value(where).levels]))
        self.bind(usual, under(where, "nominal"), tip=_NOMINAL, read=lambda: self._usual_level(self.value(where)))
        return scrolling(card("", about, row("The usual kind is", usual, None)), behaviour)

    @staticmethod
    def _usual_level(factor: Factor) -> float | str | None:
        return next(iter(factor.levels or ()), None) if factor.nominal is None else factor.nominal

    def _numbers(self, where: Where) -> list[Item]:
        unit = self.bind(LineField("Factor unit", width=7), under(where, "unit"))
        nominal = number_field(self, "Nominal value", under(where, "nominal"), 11, tip=_NOMINAL)
        self.keep(lambda: self._hint_nominal(nominal, self.value(where)))
        ordered = self.bind(CheckBox("Steady trend"), under(where, "ordered"), tip=_ORDERED)
        sets = self.part(SetsEditor(self.document, where, lambda: str(where()[1]), lambda: str(self.value(where).unit)))
        self.keep(lambda: self._preview(sets, str(where()[1])))
        return [row("Unit", unit, "Nominal", nominal, ordered, None), sets]

    def _set_kind(self, where: Where, has_levels: bool) -> None:
        place = where()
        old = self.value(where)
        if has_levels == (old.levels is not None):
            return
        if has_levels:
            new = with_even_levels(old, ["Kind 1", "Kind 2"])
        else:
            new = changed(starting_factor(), changes=old.changes)
        if confirm_loss(self, self.document.project, [place], f"Start {place[1]} afresh?", _LOSS):
            self.document.edit(
                "Change what a factor is",
                lambda expert_view: replace_factor(expert_view, str(place[1]), new),
                everyone=True,
            )

    def reveal(self, place: Place) -> None:
        names = self._names()
        self.show_tab(names.index(str(place[1])) if place[0] == "factors" and place[1] in names else len(names))
        super().reveal(place)

    def _place(self, index: int) -> Place:
        return "factors", next(iter(self._names()[index:]), "")

    def _preview(self, sets: SetsEditor, name: str) -> None:
        """Draw the factor's distribution behind its words."""
        project = self.document.project

        def show(result: effage.Result) -> None:
            sets.show_histogram(
                [(row["from"], row["to"], row["share"]) for row in result.tables["histograms"] if row["factor"] == name]
            )

        job = BackgroundTask(
            sets,
            lambda control: effage.preview_factors(project, control=control),
            show,
            lambda _: sets.show_histogram([]),
        )
        worker_thread("questions").submit(job, interrupt=False)

    def _hint_nominal(self, field: LineField, factor: Factor) -> None:
        field.set_unit(factor.unit)
        field.setPlaceholderText(
            format_exact(nominal_value(changed(factor, nominal=None), self.document.project.parameters))
        )

    def _add(self) -> None:
        project = self.document.project
        name = fresh_name("factor", [*project.factors, *project.parameters], "_")
        self.document.edit("Add a factor", lambda project: project.set(("factors", name), starting_factor()))
        self.show_tab(len(self._names()) - 1)
        self.focus_named("Factor name")

    def _delete(self, place: Place) -> None:
        if confirm_loss(self, self.document.project, [place], f"Delete the factor {place[1]}?", _LOSS):
            self.tab = max(self.tab - 1, 0)
            self.document.remove(place)
