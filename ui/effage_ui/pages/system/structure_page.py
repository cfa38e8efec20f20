"""A system's block diagram, and which block each part stands in."""

from collections.abc import Callable

from PySide6.QtWidgets import QLabel, QLayout, QSizePolicy

from effage.base.spec import value_at
from effage.base.units import shorten
from effage.reporting.diagrams.system import system_diagram
from effage.system.arrangement import Arrangement
from effage_ui.pages.page import Page
from effage_ui.pages.system.parts_pages import part_rows
from effage_ui.widgets.canvases.diagram_view import DiagramView
from effage_ui.widgets.controls import button, icon_button, label
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.fields.form import Section, Where
from effage_ui.widgets.fields.parsers import whole
from effage_ui.widgets.layout import Item, Stretched, card, column, grid, row, scrolling
from effage_ui.widgets.text import tooltip

_KINDS = [("series", "all: series"), ("parallel", "one: parallel"), ("of", "at least")]
_KINDS_TIP = "A series needs all its members, and a parallel block needs one."
_DIAGRAM = "The system works while a path leads through. A circle says how many of its branches must work."


def _block_name(number: int) -> str:
    return f"Block {number}" if number else "Whole"


class StructurePage(Page):
    title = "Structure"
    question = "Which parts can stand in for each other?"
    owned_keys = ("structure",)
    _read: tuple[object, Arrangement] | None = None

    def is_unused(self) -> bool:
        return not self.model.parts

    def _arrangement(self) -> Arrangement:
        """To read from. Every row asks for it, so it is kept until the model changes."""
        if self._read is None or self._read[0] is not self.model:
            self._read = self.model, Arrangement(self.model)
        return self._read[1]

    def shape(self) -> object:
        return [self._arrangement().block(number).key == "of" for number in range(len(self._arrangement()))]

    def build(self) -> QLayout:
        view = DiagramView("Block diagram")

        def redraw() -> None:
            diagram = system_diagram(self.model)
            view.show_diagram(diagram, "" if diagram.nodes else "Add some parts first.")

        def cells(section: Section, where: Where, name: str) -> list[Item]:
            return [row(self._home(section, name, lambda: str(where()[-1])), None)]

        self.keep(redraw)
        add = button("Add a block", self.attempt(self._change, "Add a block", Arrangement.add_block), "plus")
        rows = [self._block_row(number) for number in range(len(self._arrangement()))]
        table = grid([["Block", "Needs", "Members", "Belongs to"], *rows], headed=True, stretch=2)
        blocks = card("Blocks", table, row(add, None))
        parts = part_rows(self, cells, ["Belongs to"], "Move each into its block.")
        below = row(Stretched(scrolling(blocks), 2), Stretched(scrolling(parts)))
        return column(Stretched(view.in_card(_DIAGRAM)), Stretched(below))

    def _members(self, number: int) -> QLabel:
        """The diagram does not name the blocks, so this tells which is which."""
        shown = label(role="faint")
        shown.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

        def update() -> None:
            arrangement = self._arrangement()
            inner = [_block_name(other) for other in range(len(arrangement)) if arrangement.home(other) == number]
            names = [*inner, *(one for one in arrangement.block(number).members if isinstance(one, str))]
            shown.setText(shorten(", ".join(names), 20) or "none yet")
            shown.setToolTip(tooltip(", ".join(names)))

        self.keep(update)
        return shown

    def _block_row(self, number: int) -> list[Item]:
        name = _block_name(number)
        where = self.at("structure")
        kind = self.bind(
            Choice(f"{name}: kind", _KINDS),
            where,
            tip=_KINDS_TIP,
            read=lambda: self._arrangement().block(number).key,
            write=lambda key: self._change("Change a block", lambda one: one.set_kind(number, key)),
        )
        needs = row(kind)
        if self._arrangement().block(number).key == "of":
            needed = self.bind(
                LineField(f"{name}: needed", whole, width=3),
                where,
                read=lambda: value_at(self._arrangement().block(number), ("at_least",)),
                write=lambda count: self._change("Change a block", lambda one: one.set_kind(number, "of", count)),
            )
            needs.addWidget(needed)
        if not number:
            return [name, needs, self._members(number)]
        dissolve = self.attempt(self._change, "Dissolve a block", lambda one: one.dissolve(number))
        home = self._home(self, name, lambda: number)
        return [name, needs, self._members(number), home, icon_button("close", f"Dissolve {name}", dissolve)]

    def _home(self, section: Section, name: str, item: Callable[[], str | int]) -> Choice:
        options = [(number, _block_name(number)) for number in range(len(self._arrangement())) if number != item()]
        return section.bind(
            Choice(f"{name}: block", options),
            self.at("structure", "members"),
            read=lambda: self._arrangement().home(item()),
            write=lambda number: self._change("Rearrange the structure", lambda one: one.move(item(), number)),
        )

    def _change(self, verb: str, change: Callable[[Arrangement], None]) -> None:
        change(arrangement := Arrangement(self.model))
        self.document.edit(verb, lambda project: project.set((*self.place(), "structure"), arrangement.structure()))
