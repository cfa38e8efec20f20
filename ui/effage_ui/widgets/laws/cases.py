"""A conditional law as a table: a column for each factor that it depends on, and a row for each case."""

from collections.abc import Sequence
from functools import partial
from itertools import product

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place, is_within
from effage.base.spec import REMOVE, changed
from effage.base.units import parse_number, shorten
from effage.expressions.formula import Scope
from effage.factors.model import nominal_value
from effage.laws.model import Case, Conditional, Discrete
from effage_ui.widgets.controls import button, icon_button, label, note
from effage_ui.widgets.fields.editors import CheckBox, Choice, LineField
from effage_ui.widgets.fields.form import under
from effage_ui.widgets.laws.quantity import QuantitySection
from effage_ui.widgets.layout import Item, Stretched, at_top, column, grid, in_rows, row
from effage_ui.widgets.pager import Pager

_MOST_PARENT_VALUES = 30
_TICKS_A_ROW = 4
_HOW = (
    "Tick a factor that has kinds or a discrete law, and each of its values gets a row. "
    "To depend on any other, choose a law and use the factor's name in a parameter, as in 20 + load / 2."
)


class CaseTable(QuantitySection):
    """Edits the cases of a conditional law."""

    held: Conditional

    def __init__(self, owner: QuantitySection) -> None:
        """Each case's law gets a field of the `owner`'s class."""
        super().__init__(owner.document, owner.where, owner.name, is_time=owner.is_time, unit=owner.unit)
        self._law_field = partial(type(owner), owner.document, is_time=owner.is_time, unit=owner.unit)
        self._pager = Pager(lambda: len(self.held.cases), self.refresh)

    def shape(self) -> object:
        levels = [(name, factor.levels) for name, factor in self.document.project.factors.items()]
        return self.held.given, len(self.held.cases), self._pager.rows(), levels

    def build(self) -> QLayout:
        ticks = [self._tick(name) for name in self._possible_parents()]
        if not ticks:
            return column(note("A law can depend on the values of other factors. Add one first."))
        parents = row(at_top(label("Depends on", "faint")), Stretched(grid(in_rows(ticks, _TICKS_A_ROW))))
        if not self.held.given and len(self.held.cases) == 1:
            return column(parents, note(_HOW))
        headings: list[Item] = [
            f"{'and' if number else 'When'} {shorten(parent, 16)} is" for number, parent in enumerate(self.held.given)
        ]
        rows = [[*headings, "then it is"], *map(self._row, self._pager.rows())]
        add = self.anchor(button("Add a case", self.attempt(self._add), "plus"), self.at("cases"))
        table = grid(rows, headed=True, ruled=True, stretch=len(headings))
        return column(parents, table, row(add, *self._pager.controls(), None))

    def show_place(self, place: Place) -> None:
        cases = (*self.where(), "cases")
        if is_within(place, cases) and len(place) > len(cases):
            self._pager.turn_to(int(place[len(cases)]))
        super().show_place(place)

    def _possible_parents(self) -> list[str]:
        others = [name for name in self.document.project.factors if self.where()[:3] != ("factors", name, "value")]
        return list(dict.fromkeys([*others, *self.held.given]))

    def _tick(self, name: str) -> Item:
        return self.bind(
            CheckBox(shorten(name, 20), f"{self.name}: given {name}"),
            self.at("given"),
            read=lambda: name in self.held.given,
            write=partial(self._set_given, name),
        )

    def _row(self, at: int) -> list[Item]:
        where = self.at("cases", at)
        name = f"{self.name}: case {at + 1}"
        cells: list[Item] = []
        for number, parent in enumerate(self.held.given):
            factor = self.document.project.factors.get(parent)
            field_name = f"{name}: {parent}"
            field: Choice | LineField
            if factor and factor.levels:
                field = Choice(field_name, [(level, shorten(level, 16)) for level in factor.levels])
            else:
                field = LineField(field_name, parse_number, unit=factor.unit if factor else "", width=9)
            cells.append(self.bind(field, under(where, "when", number)))
        delete = icon_button("trash-can-outline", f"{name}: delete", self.attempt(self._delete, at))
        return [*cells, self.part(self._law_field(under(where, "then"), name)), delete]

    def _parent_values(self, name: str) -> Sequence[float | str]:
        project = self.document.project
        if name not in project.factors:
            return [0.0]
        factor = project.factors[name]
        if factor.levels:
            return factor.levels
        listed = factor.value.values if isinstance(factor.value, Discrete) else ()
        values = [factor.clamp(x) for x in map(Scope(project.parameters).constant, listed) if x is not None]
        return list(dict.fromkeys(values))[:_MOST_PARENT_VALUES] or [nominal_value(factor, project.parameters)]

    def _set_given(self, name: str, on: bool) -> None:
        """The cases split along a new parent, or merge without one, so that no law is typed twice."""
        law = self.held
        kept = [at for at, parent in enumerate(law.given) if parent != name]
        given = tuple(law.given[at] for at in kept)
        endings: list[tuple[float | str, ...]] = [()]
        if on:
            given = (*given, name)
            endings = [(x,) for x in self._parent_values(name)]
        cases: dict[tuple[float | str, ...], Case] = {}
        for case, ending in product(law.cases, endings):
            when = (*(case.when[at] for at in kept if at < len(case.when)), *ending)
            cases.setdefault(when, changed(case, when=when))
        self.replace(changed(law, given=given, cases=tuple(cases.values())))

    def _delete(self, at: int) -> None:
        self.put((*self.where(), "cases", at), REMOVE, self.name)

    def _add(self) -> None:
        """For the first values of the parents that have no case yet."""
        law = self.held
        taken = {case.when for case in law.cases}
        missing = (when for when in product(*map(self._parent_values, law.given)) if when not in taken)
        case = Case(when=next(missing, (0.0,) * len(law.given)), then=law.cases[-1].then if law.cases else 0.0)
        self.put((*self.where(), "cases", len(law.cases)), case, self.name)
        self._pager.turn_to(len(law.cases))
