"""A diagram that can be edited: it reports what the user does, and is shown the result."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPainterPathStroker, QPen

from effage.base.problems import Place
from effage.net.placement import GRID, Point
from effage.reporting.diagrams.graph import DiagramNode
from effage_ui.widgets.canvases.diagram_view import DiagramView
from effage_ui.widgets.style import shade

_NUDGES = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


def _snapped(point: QPointF) -> Point:
    return GRID * round(point.x() / GRID), GRID * round(point.y() / GRID)


class DiagramCanvas(DiagramView):
    """Each signal carries a list, since Qt would turn tuples into something else."""

    chosen = Signal(object)
    """[key or None]"""
    placed = Signal(object)
    """[point]"""
    joined = Signal(object)
    """[source, target]"""
    moved = Signal(object)
    """[key, point, a token that is the same throughout one drag]"""
    deleted = Signal(object)
    """[key]"""
    escaped = Signal()

    HELP = (
        "Drag the background to pan, and scroll to zoom.\n"
        "Keys: Page Up and Page Down select, the arrows move, Delete deletes, and Escape goes back to selecting."
    )

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._mode = "select"
        self._drag: tuple[Place, QPointF, object] | None = None
        self._joining: DiagramNode | None = None
        self._pointer = QPointF()

    def set_mode(self, mode: str) -> None:
        """`select`, `place` or `join`."""
        self._mode = mode
        self._joining = None
        self.setCursor(Qt.CursorShape.ArrowCursor if mode == "select" else Qt.CursorShape.CrossCursor)
        self.update()

    def _node_at(self, at: QPointF) -> DiagramNode | None:
        def holds(node: DiagramNode) -> bool:
            return abs(at.x() - node.at[0]) <= max(node.half[0], 12) and abs(at.y() - node.at[1]) <= node.half[1] + 2

        return next(filter(holds, reversed(self.diagram.nodes)), None)

    def _edge_at(self, at: QPointF) -> Place | None:
        stroker = QPainterPathStroker()
        stroker.setWidth(12 / self.zoom)
        for edge in self.diagram.edges:
            path = self.path(edge)
            is_near = path.controlPointRect().adjusted(-30, -30, 30, 30).contains(at)  # far quicker than the stroke
            if is_near and stroker.createStroke(path).contains(at):
                return edge.key
        return None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = self._pointer = self.in_diagram(event.position())
        node = self._node_at(at)
        self.keeps_fitting = False
        if event.button() != Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)
        elif self._mode == "join" and node:
            self._join(node)
        elif self._mode == "place" and not node:
            self.placed.emit([_snapped(at)])
        else:
            self._joining = None
            key = node.key if node else self._edge_at(at)
            self._drag = (node.key, QPointF(*node.at) - at, object()) if node else None
            self.chosen.emit([key])
            if key is None:
                super().mousePressEvent(event)

    def _join(self, node: DiagramNode) -> None:
        """Two clicks do it, and so does one drag."""
        source = self._joining
        self._joining = None if self._joining else node
        if source:
            self.joined.emit([source.key, node.key])
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        before = self._pointer
        self._pointer = self.in_diagram(event.position())
        if self._drag and self._drag[0] in self.diagram.by_key and self._pointer != before:
            self.moved.emit([self._drag[0], _snapped(self._pointer + self._drag[1]), self._drag[2]])
        elif self._joining:
            self.update()
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None
        node = self._node_at(self.in_diagram(event.position()))
        if self._joining and node and node.key != self._joining.key:
            self._join(node)
        super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        node = self.diagram.by_key.get(self.selected or ())
        everything = [*self.diagram.by_key, *(edge.key for edge in self.diagram.edges)]
        if key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self.selected:
            self.deleted.emit([self.selected])
        elif key in _NUDGES and node:
            self.moved.emit(
                [node.key, (node.at[0] + GRID * _NUDGES[key][0], node.at[1] + GRID * _NUDGES[key][1]), None]
            )
        elif key in (Qt.Key.Key_PageDown, Qt.Key.Key_PageUp) and everything:
            at = everything.index(self.selected) if self.selected in everything else -1
            self.chosen.emit([everything[(at + (1 if key == Qt.Key.Key_PageDown else -1)) % len(everything)]])
        elif key == Qt.Key.Key_Escape:
            self.escaped.emit()
        else:
            super().keyPressEvent(event)

    def paint_over(self, painter: QPainter) -> None:
        if self._joining:
            painter.setPen(QPen(QColor(shade("accent")), 1.6, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(*self._joining.at), self._pointer)
