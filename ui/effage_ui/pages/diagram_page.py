"""A page with a diagram to edit, its tools, and an inspector for what is selected."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QLayout, QSplitter

from effage import Project
from effage.base.problems import Place, errors_among
from effage.net.placement import Point
from effage.reporting.diagrams.graph import Diagram
from effage_ui.pages.deleting import confirm_loss
from effage_ui.pages.page import Page
from effage_ui.pages.positions import Positions
from effage_ui.widgets.canvases.diagram_canvas import DiagramCanvas
from effage_ui.widgets.controls import button, icon_button, label, note
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Change, Editing, PlacedSection, complaining
from effage_ui.widgets.fields.parsers import amount, optional, or_expression
from effage_ui.widgets.layout import Item, Rows, Stretched, card, column, form, row, scrolling


class Tool(NamedTuple):
    """A button that sets what a click on the diagram does."""

    name: str
    symbol: str
    mode: str
    tip: str


SELECT = Tool(
    "Select", "cursor-default-outline", "select", "Click anything in the diagram to edit it here, or drag it."
)
_INSPECTOR_LINES = 12


class DiagramPage(Page):
    """Keys are places within the model."""

    tools: ClassVar[tuple[Tool, ...]]
    invitation: ClassVar[str]
    inspector: ClassVar[type["Inspector"]]
    """Makes the fields of the selection."""

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self.selected: Place | None = None
        self.tool = SELECT
        self.positions = Positions(self, self.refresh)

    def owns(self, place: Place) -> bool:
        return place == self.place() or super().owns(place)

    def is_untouched(self) -> bool:
        return not self.model.transitions

    def current_positions(self) -> dict[Place, Point] | None:
        raise NotImplementedError

    def diagram(self, positions: dict[Place, Point]) -> Diagram:
        raise NotImplementedError

    def with_positions(self, project: Project, positions: dict[Place, Point]) -> Project:
        raise NotImplementedError

    def add(self, point: Point) -> None:
        """With the present tool."""
        raise NotImplementedError

    def join(self, source: Place, target: Place) -> None:
        raise NotImplementedError

    def extra_tools(self) -> list[Item]:
        return []

    def build(self) -> QLayout:
        self.canvas = canvas = self.anchor(DiagramCanvas("Diagram"), self.place)
        canvas.chosen.connect(lambda wrapped: self.select(wrapped[0]))
        canvas.placed.connect(partial(self._perform, self.add))
        canvas.joined.connect(partial(self._perform, self.join))
        canvas.moved.connect(partial(self._perform, self._move))
        canvas.deleted.connect(partial(self._perform, self.delete))
        arrange = icon_button("auto-fix", "Arrange automatically", self._arrange)
        delete = icon_button("trash-can-outline", "Delete the selection", lambda: canvas.deleted.emit([self.selected]))
        self.keep(
            lambda: delete.setEnabled(self.selected is not None and self.value(self.at(*self.selected)) is not None)
        )
        self.keep(self.redraw)
        tools = row(
            self._tool_buttons(), *self.extra_tools(), None, row(*canvas.zoom_buttons(), arrange, delete, spacing=0)
        )
        panes = QSplitter(Qt.Orientation.Vertical, handleWidth=8, childrenCollapsible=False)
        panes.addWidget(card("", canvas))
        panes.addWidget(scrolling(self.part(self.inspector(self)), fill=True))
        panes.setStretchFactor(0, 1)
        panes.setSizes([1, _INSPECTOR_LINES * self.fontMetrics().height()])
        return column(tools, Stretched(panes))

    def _tool_buttons(self) -> QLayout:
        group = QButtonGroup(self.canvas)
        for tool in (SELECT, *self.tools):
            made = button(tool.name, partial(self._take_tool, tool), tool.symbol, tip=tool.tip)
            made.setCheckable(True)
            made.setChecked(tool is self.tool)
            group.addButton(made)
        self.canvas.escaped.connect(group.buttons()[0].click)
        return row(*group.buttons(), spacing=4)

    def _perform(self, action: Callable[..., None], arguments: list[Any]) -> None:
        with complaining(self.document):
            action(*arguments)

    def _take_tool(self, tool: Tool) -> None:
        self.tool = tool
        self.canvas.set_mode(tool.mode)
        self.canvas.setFocus()
        self.refresh()

    def redraw(self) -> None:
        positions = self.current_positions()
        diagram = Diagram() if positions is None else self.diagram(positions)
        keys = {*diagram.by_key, *(edge.key for edge in diagram.edges)}
        errors = [one.place[2:] for one in errors_among(self.document.problems) if self.holds(one.place)]
        self.canvas.faulty = {place[:depth] for place in errors for depth in (2, 4)} & keys
        self.canvas.selected = self.selected
        message = "Arranging…" if positions is None else self.invitation
        self.canvas.show_diagram(diagram, "" if positions else message)

    def select(self, key: Place | None) -> None:
        self.selected = key
        self.refresh()

    def change(self, verb: str, change: Change, new: dict[Place, Point] | None = None, gesture: object = None) -> None:
        """An edit that also writes every node's position, so that none jumps afterwards."""
        positions = {**(self.current_positions() or {}), **(new or {})}
        self.document.edit(verb, lambda project: self.with_positions(change(project), positions), gesture)

    def insert(self, verb: str, key: Place, value: object, point: Point | None = None) -> None:
        """Put a node at `point`, or an arrow, into the model, and select it."""
        self.change(verb, lambda project: project.set((*self.place(), *key), value), {key: point} if point else None)
        self.select(key)

    def _move(self, key: Place, point: Point, gesture: object) -> None:
        if (node := self.canvas.diagram.by_key[key]).at != point:
            self.change(f"Move {node.label}", lambda same: same, {key: point}, gesture)

    def _arrange(self) -> None:
        self.positions.forget()
        self.canvas.keeps_fitting = True
        self.document.edit("Arrange the diagram", lambda project: self.with_positions(project, {}))
        self.refresh()

    def delete(self, key: Place) -> None:
        place = (*self.place(), *key)
        node = self.canvas.diagram.by_key.get(key)
        effect = "Its arrows go with it, and these will have to be mended:"
        if node is None or confirm_loss(
            self, self.document.project, [place], f"Delete {node.label}?", effect, owned=False
        ):
            self.selected = None
            self.document.remove(place)

    def reveal(self, place: Place) -> None:
        self.select(place[2:4] if len(place) > 3 else None)
        super().reveal(place)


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
