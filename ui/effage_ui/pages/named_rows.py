"""A table with a row for each entry of a dictionary in the project, to name, edit, add and delete."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout

from effage import Project
from effage.base.problems import Place
from effage.base.units import shorten
from effage_ui.pages.deleting import delete_after_asking
from effage_ui.pages.page import fresh_name
from effage_ui.widgets.controls import button, icon_button, label, note
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Editing, PlacedSection, Section, Where, under
from effage_ui.widgets.layout import Item, Rows, card, column, grid, row
from effage_ui.widgets.pager import Pager

Cells = Callable[[Section, Where, str], list[Item]]
"""Makes a row's fields, given the section to bind them in, the entry's place, and a name for them."""


class NamedRows(PlacedSection):
    """An editable table with a row for each entry of a dictionary in the project."""

    def __init__(
        self,
        document: Editing,
        where: Where,
        noun: str,
        cells: Cells,
        *,
        about: str,
        headings: Sequence[str],
        starts: Mapping[str, Any] | None = None,
        title: str = "",
        ruled: bool = False,
    ) -> None:
        """`starts` gives the text of each button that adds an entry, and the value that it adds.

        With none, the entries are named, added and deleted elsewhere.
        """
        super().__init__(document, where)
        self._noun = noun
        self._cells = cells
        self._starts = starts or {}
        self._title = title or f"{noun.capitalize()}s"
        self._about = about
        self._headings = headings
        self._is_ruled = ruled
        self._pager = Pager(lambda: len(self._names()), self.refresh)

    def _names(self) -> list[str]:
        return list(self.held or {})

    def shape(self) -> object:
        entries = (self.held or {}).values()
        return self._pager.rows(), [isinstance(entry, int | float | str) for entry in entries], self.time_unit

    def build(self) -> QLayout:
        rows: Rows = [self._row(index) for index in self._pager.rows()]
        if rows:
            rows.insert(0, ["Name" if self._starts else self._noun.capitalize(), *self._headings])
        buttons = [
            self.anchor(button(text, self.attempt(self._add, start), "plus"), self.where)
            for text, start in self._starts.items()
        ]
        table = grid(rows, headed=True, ruled=self._is_ruled, stretch=len(self._headings))
        return column(card(self._title, note(self._about), table, row(*buttons, *self._pager.controls(), None)))

    def _row(self, index: int) -> list[Item]:
        where = partial(self._place, index)
        name = f"{self._noun.capitalize()} {index + 1}"
        if not self._starts:
            return [self.keep_text(label(), lambda: shorten(self._name(index), 24)), *self._cells(self, where, name)]
        field = LineField(name, width=17)
        self.bind(field, under(where, "name"), read=partial(self._name, index), write=partial(self._rename, index))
        delete = icon_button("close", f"Delete {self._noun} {index + 1}", self.attempt(self._delete, index))
        return [field, *self._cells(self, where, name), delete]

    def with_entry(self, project: Project, place: Place, start: object) -> Project:
        return project.set(place, start)

    def show_place(self, place: Place) -> None:
        depth = len(self.where())
        if place[:depth] == self.where() and len(place) > depth and place[depth] in self._names():
            self._pager.turn_to(self._names().index(str(place[depth])))
        super().show_place(place)

    def _name(self, index: int) -> str:
        return next(iter(self._names()[index:]), "")

    def _place(self, index: int) -> Place:
        return *self.where(), self._name(index)

    def _rename(self, index: int, name: str) -> None:
        self.document.rename(self._place(index), name)

    def _add(self, start: Any) -> None:
        place = (*self.where(), fresh_name(self._noun, self._names(), "_"))
        self.document.edit(f"Add {place[-1]}", lambda project: self.with_entry(project, place, start))
        self.show_place(place)
        self.focus_named(f"{self._noun.capitalize()} {len(self._names())}")

    def _delete(self, index: int) -> None:
        effect = "These use it, and will be deleted or have to be mended:"
        delete_after_asking(self, self._place(index), self._name(index), effect)
