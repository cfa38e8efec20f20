"""The experts of a project: their names and weights, adding one and deleting one."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout

import effage
from effage.base.spec import value_at
from effage.base.units import parse_number
from effage_ui.pages.page import fresh_name
from effage_ui.session.document import Document
from effage_ui.widgets.controls import button, icon_button, note
from effage_ui.widgets.dialogs import CANCEL, ask
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Section
from effage_ui.widgets.layout import Item, Stretched, column, grid, in_rows, row

_ABOUT = "Another expert gives their own words and rules for the same factors and states."
_BLANK = "They answer the same questions without seeing anyone else's answers."


class Experts(Section):
    """It edits the whole project, where every other section edits one expert's view of it."""

    document: Document

    def shape(self) -> object:
        return len(self.document.full.experts)

    def build(self) -> QLayout:
        cells = [cell for index in range(len(self.document.full.experts)) for cell in self._cells(index)]
        blank = button(
            "Add with blank tables", self.attempt(partial(self._add, copy=False)), "account-plus-outline", tip=_BLANK
        )
        copy = button("Add as a copy", self.attempt(partial(self._add, copy=True)), "account-multiple-outline")
        return column(grid(in_rows(cells, 8)), row(blank, copy, Stretched(note(_ABOUT))))

    def _cells(self, index: int) -> list[Item]:
        name = self._bind(LineField(f"Expert {index + 1}", width=18), index, "name", self._rename)
        weight = LineField(f"Expert {index + 1}: weight", parse_number, width=5)
        self._bind(weight, index, "weight", self._set_weight)
        delete = icon_button("close", f"Delete expert {index + 1}", self.attempt(self._delete, index))
        return [name, "Weight", weight, delete]

    def _bind(self, field: LineField, index: int, key: str, write: Callable[[int, Any], None]) -> LineField:
        place = ("experts", index, key)
        return self.bind(
            field, lambda: place, read=lambda: value_at(self.document.full, place), write=partial(write, index)
        )

    def _rename(self, index: int, name: str) -> None:
        self.document.edit_whole(f"Rename to {name}", lambda old: effage.rename(old, ("experts", index), name))

    def _set_weight(self, index: int, weight: float) -> None:
        self.document.edit_whole("Change an expert's weight", lambda old: old.set(("experts", index, "weight"), weight))

    def _add(self, *, copy: bool) -> None:
        document = self.document
        present = document.project.interview.expert[:200] or "Expert 1"
        name = fresh_name("Expert", {present, *(expert.name for expert in document.full.experts)})
        change = partial(effage.add_expert, name=name, copy_of=present if copy else None)
        document.edit_whole("Add an expert", change, expert=max(len(document.full.experts), 1))

    def _delete(self, index: int) -> None:
        question = f"Delete {self.document.full.experts[index].name}, with all their words and rules?"
        if ask(self, question, "", ["Delete", CANCEL]) != CANCEL:
            self.document.edit_whole("Delete an expert", lambda old: effage.remove(old, ("experts", index)), expert=0)
