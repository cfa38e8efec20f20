"""A system's block diagram, and which block each part stands in."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage.base.spec import value_at
from effage.reporting.system_diagram import system_diagram
from effage.system.arrangement import Arrangement
from effage_ui.editors.named_rows import NamedRows
from effage_ui.editors.page import Page, scrolling
from effage_ui.widgets.diagram_view import DiagramView
from effage_ui.widgets.fields import Choice, LineField, whole
from effage_ui.widgets.form import Editing, Section, Where, grid, under
from effage_ui.widgets.style import Item, button, card, column, icon_button, row

_KINDS = [("series", "Series"), ("parallel", "Parallel"), ("of", "At least")]
_KINDS_TIP = "A series needs all its members, and a parallel block needs one."


def _block_name(number: int) -> str:
    return f"Block {number}" if number else "Whole"


class StructurePage(Page):
    title = "Structure"
    question = "Which parts can stand in for each other?"

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self._read: tuple[object, Arrangement] | None = None

    def owns(self, place: Place) -> bool:
        return place[2:3] == ("structure",)

    def _arrangement(self) -> Arrangement:
        """To read from. Every row asks for it, so it is kept until the model changes."""
        if self._read is None or self._read[0] is not self.value(self.place):
            self._read = self.value(self.place), Arrangement(self.value(self.place))
        return self._read[1]

    def shape(self) -> object:
        return [self._arrangement().block(number).key == "of" for number in range(len(self._arrangement()))]

    def build(self) -> QLayout:
        view = DiagramView("Block diagram")

        def redraw() -> None:
            diagram = system_diagram(self.value(self.place))
            view.show_diagram(diagram, "" if diagram.nodes else "Add some parts first.")

        self.keep(redraw)

        def cells(section: Section, where: Where, name: str) -> list[Item | str]:
            return [row(self._home(section, name, lambda: str(where()[-1])), None)]

        add = button("Add a block", partial(self._change, "Add a block", Arrangement.add_block), "plus")
        rows = [self._block_row(number) for number in range(len(self._arrangement()))]
        blocks = card("Blocks", grid([["Name", "Members in", "", "Stands in"], *rows], headed=True), row(add, None))
        about = "Add a block, and then move parts into it."
        parts = NamedRows(self.document, under(self.place, "parts"), "part", about, ["Stands in"], cells, {})
        below = row(scrolling(blocks), scrolling(self.part(parts)))
        below.setStretch(0, 3)
        below.setStretch(1, 2)
        layout = column(card("", view), below)
        layout.setStretch(0, 6)
        layout.setStretch(1, 5)
        return layout

    def _block_row(self, number: int) -> list[Item | str]:
        name, where = _block_name(number), under(self.place, "structure")
        kind = self.bind(
            Choice(f"{name}: kind", _KINDS),
            where,
            tip=_KINDS_TIP,
            read=lambda: self._arrangement().block(number).key,
            write=lambda key: self._change("Change a block", lambda one: one.set_kind(number, key)),
        )
        needed: Item | str = ""
        if self._arrangement().block(number).key == "of":
            needed = self.bind(
                LineField(f"{name}: needed", whole, width=3),
                where,
                read=lambda: value_at(self._arrangement().block(number), ("at_least",)),
                write=lambda count: self._change("Change a block", lambda one: one.set_kind(number, "of", count)),
            )
        if not number:
            return [name, kind, needed]
        dissolve = partial(self._change, "Dissolve a block", lambda one: one.dissolve(number))
        return [
            name,
            kind,
            needed,
            self._home(self, name, lambda: number),
            icon_button("close", f"Dissolve {name}", dissolve),
        ]

    def _home(self, section: Section, name: str, item: Callable[[], str | int]) -> Choice:
        options = [(number, _block_name(number)) for number in range(len(self._arrangement())) if number != item()]
        return section.bind(
            Choice(f"{name}: block", options),
            under(self.place, "structure", "members"),
            read=lambda: self._arrangement().home(item()),
            write=lambda number: self._change("Rearrange the structure", lambda one: one.move(item(), number)),
        )

    def _change(self, verb: str, change: Callable[[Arrangement], None]) -> None:
        change(arrangement := Arrangement(self.value(self.place)))
        self.document.edit(verb, lambda project: project.set((*self.place(), "structure"), arrangement.structure()))
