"""A table with a row for each entry of a dictionary in the project, to name, edit, add and delete."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout

from effage import Project
from effage.base.problems import Place
from effage_ui.editors.page import fresh_name
from effage_ui.editors.places import confirm_loss
from effage_ui.widgets.controls import button, icon_button, label
from effage_ui.widgets.fields import LineField
from effage_ui.widgets.focus import focus
from effage_ui.widgets.form import Editing, Section, Where, find_named, under
from effage_ui.widgets.layout import Item, Rows, card, column, grid, row
from effage_ui.widgets.text import shorten

Cells = Callable[[Section, Where, str], list[Item]]
"""Makes a row's fields, given the section to bind them in, the entry's place, and a name for them."""
_ROWS_A_PAGE = 25


class NamedRows(Section):
    def __init__(
        self,
        document: Editing,
        where: Where,
        noun: str,
        about: str,
        headings: Sequence[str],
        cells: Cells,
        starts: dict[str, Any],
    ) -> None:
        """`starts` gives the text of each button that adds an entry, and the value that it adds.

        With none, the entries are named, added and deleted elsewhere.
        """
        super().__init__(document)
        self._where, self._noun, self._about = where, noun, about
        self._headings, self._cells, self._starts = headings, cells, starts
        self._page = 0

    def _names(self) -> list[str]:
        return list(self.value(self._where) or {})

    def shape(self) -> object:
        self._page = min(self._page, max(len(self._names()) - 1, 0) // _ROWS_A_PAGE)
        entries = (self.value(self._where) or {}).values()
        return self._page, [isinstance(entry, int | float | str) for entry in entries], self.document.project.time_unit

    def build(self) -> QLayout:
        count, first = len(self._names()), self._page * _ROWS_A_PAGE
        rows: Rows = [["Name", *self._headings]] if count else []
        for index in range(first, min(count, first + _ROWS_A_PAGE)):
            where, name = partial(self._place, index), f"{self._noun.capitalize()} {index + 1}"
            if not self._starts:
                rows.append([self._name_label(index), *self._cells(self, where, name)])
                continue
            field = LineField(name, width=17)
            self.bind(field, under(where, "name"), read=partial(self._name, index), write=partial(self._rename, index))
            delete = icon_button("close", f"Delete {self._noun} {index + 1}", partial(self._delete, index))
            rows.append([field, *self._cells(self, where, name), delete])
        buttons: list[Item] = [
            self.anchor(button(text, self.attempt(partial(self._add, start)), "plus"), self._where)
            for text, start in self._starts.items()
        ]
        if count > _ROWS_A_PAGE:
            buttons += [
                icon_button(f"chevron-{side}", text, partial(self._turn, by))
                for side, text, by in (("left", "Earlier rows", -1), ("right", "Later rows", 1))
            ]
            buttons.append(label(f"{first + 1} to {min(count, first + _ROWS_A_PAGE)} of {count}", "faint"))
        table = grid(rows, headed=True, stretch=len(self._headings))
        return column(
            card(f"{self._noun.capitalize()}s", label(self._about, "faint", wrap=True), table, row(*buttons, None))
        )

    def _name_label(self, index: int) -> Item:
        shown = label()
        self.keep(lambda: shown.setText(shorten(self._name(index), 24)))
        return shown

    def with_entry(self, project: Project, place: Place, start: object) -> Project:
        return project.set(place, start)

    def show_place(self, place: Place) -> None:
        depth = len(self._where())
        if place[:depth] == self._where() and len(place) > depth and place[depth] in self._names():
            self._turn(self._names().index(str(place[depth])) // _ROWS_A_PAGE - self._page)

    def _turn(self, by: int) -> None:
        self._page = max(self._page + by, 0)
        self.refresh()

    def _name(self, index: int) -> str:
        return next(iter(self._names()[index:]), "")

    def _place(self, index: int) -> Place:
        return *self._where(), self._name(index)

    def _rename(self, index: int, name: str) -> None:
        self.document.rename(self._place(index), name)

    def _add(self, start: Any) -> None:
        place = (*self._where(), fresh_name(self._noun, self._names(), "_"))
        self.document.edit(f"Add a {self._noun}", lambda project: self.with_entry(project, place, start))
        self.show_place(place)
        if field := find_named(self, f"{self._noun.capitalize()} {len(self._names())}"):
            focus(field)

    def _delete(self, index: int) -> None:
        effect = "These use it, and will be deleted or have to be mended:"
        if confirm_loss(self, self.document.project, [self._place(index)], f"Delete {self._name(index)}?", effect):
            self.document.remove(self._place(index))
