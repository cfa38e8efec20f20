"""A page with a diagram to edit, its tools, and an inspector for what is selected."""

from functools import partial
from typing import ClassVar, NamedTuple

from PySide6.QtWidgets import QButtonGroup, QLayout

from effage import Project
from effage.base.problems import Place, errors_among, is_within
from effage.net.placement import Point
from effage.reporting.diagram import Diagram
from effage_ui.editors.page import Page
from effage_ui.editors.places import confirm_loss
from effage_ui.editors.positions import Positions
from effage_ui.widgets.controls import button, icon_button
from effage_ui.widgets.diagram_canvas import DiagramCanvas
from effage_ui.widgets.form import Change, Editing, Section
from effage_ui.widgets.layout import Item, card, column, row, scrolling
from effage_ui.widgets.text import tooltip


class Tool(NamedTuple):
    name: str
    symbol: str
    mode: str
    tip: str


SELECT = Tool("Select", "cursor-default-outline", "select", "Click to select, and drag to move.")


class DiagramPage(Page):
    """Keys are places within the model."""

    tools: ClassVar[tuple[Tool, ...]]
    invitation: ClassVar[str]
    inspector_lines: ClassVar[int] = 14

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self.selected: Place | None = None
        self.tool = SELECT
        self.positions = Positions(self, self.refresh)

    def current_positions(self) -> dict[Place, Point] | None:
        raise NotImplementedError

    def diagram(self, positions: dict[Place, Point]) -> Diagram:
        raise NotImplementedError

    def with_positions(self, project: Project, positions: dict[Place, Point]) -> Project:
        raise NotImplementedError

    def inspector(self) -> Section:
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
        canvas.placed.connect(lambda wrapped: self.attempt(partial(self.add, *wrapped))())
        canvas.joined.connect(lambda wrapped: self.attempt(partial(self.join, *wrapped))())
        canvas.moved.connect(lambda wrapped: self._move(*wrapped))
        canvas.deleted.connect(lambda wrapped: self.delete(wrapped[0]))
        group, tools = QButtonGroup(canvas), []
        for tool in (SELECT, *self.tools):
            tools.append(made := button(tool.name, partial(self._take_tool, tool), tool.symbol, tip=tool.tip))
            made.setCheckable(True)
            made.setChecked(tool is self.tool)
            group.addButton(made)
        canvas.escaped.connect(tools[0].click)
        tools[0].setToolTip(tooltip(f"{SELECT.tip}\n{canvas.HELP}"))
        views = [
            icon_button("magnify-minus-outline", "Zoom out", partial(canvas.zoom_by, 0.8)),
            icon_button("magnify-plus-outline", "Zoom in", partial(canvas.zoom_by, 1.25)),
            icon_button("fit-to-page-outline", "Show all", canvas.fit),
            icon_button("auto-fix", "Arrange automatically", self._arrange),
            icon_button(
                "trash-can-outline",
                "Delete the selection",
                lambda: self.delete(self.selected) if self.selected else None,
            ),
        ]
        self.keep(self.redraw)
        inspector = scrolling(self.part(self.inspector()))
        inspector.setFixedHeight(self.inspector_lines * self.fontMetrics().height())
        layout = column(
            row(row(*tools, spacing=4), *self.extra_tools(), None, row(*views, spacing=0)), card("", canvas), inspector
        )
        layout.setStretch(1, 1)
        return layout

    def _take_tool(self, tool: Tool) -> None:
        self.tool = tool
        self.canvas.set_mode(tool.mode)
        self.canvas.setFocus()

    def redraw(self) -> None:
        positions = self.current_positions()
        diagram = Diagram() if positions is None else self.diagram(positions)
        keys = {*diagram.by_key, *(edge.key for edge in diagram.edges)}
        errors = [
            problem.place[2:]
            for problem in errors_among(self.document.problems)
            if is_within(problem.place, self.place())
        ]
        self.canvas.faulty = {place[:depth] for place in errors for depth in (2, 4)} & keys
        self.canvas.selected = self.selected
        self.canvas.show_diagram(diagram, "Arranging…" if positions is None else "" if positions else self.invitation)

    def select(self, key: Place | None) -> None:
        self.selected = key
        self.refresh()

    def change(self, verb: str, change: Change, new: dict[Place, Point] | None = None, gesture: object = None) -> None:
        """An edit that also writes every node's position, so that none jumps afterwards."""
        positions = {**(self.current_positions() or {}), **(new or {})}
        self.document.edit(verb, lambda project: self.with_positions(change(project), positions), gesture)

    def _move(self, key: Place, point: Point, gesture: object) -> None:
        if self.canvas.diagram.by_key[key].at != point:
            self.attempt(
                lambda: self.change(
                    f"Move {self.canvas.diagram.by_key[key].label}", lambda same: same, {key: point}, gesture
                )
            )()

    def _arrange(self) -> None:
        self.positions.forget()
        self.canvas.keeps_fitting = True
        self.document.edit("Arrange the diagram", lambda project: self.with_positions(project, {}))
        self.refresh()

    def delete(self, key: Place) -> None:
        place, node = (*self.place(), *key), self.canvas.diagram.by_key.get(key)
        effect = "Its arrows go with it, and these will have to be mended:"
        if node is None or confirm_loss(
            self, self.document.project, [place], f"Delete {node.label}?", effect, owned=False
        ):
            self.selected = None
            self.document.remove(place)

    def reveal(self, place: Place) -> None:
        self.select(place[2:4] if len(place) > 3 else None)
        super().reveal(place)
