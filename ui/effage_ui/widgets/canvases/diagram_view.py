"""A diagram on screen, with zoom and pan."""

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, QVariantAnimation
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPen, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QFrame

from effage.base.problems import Place
from effage.base.units import shorten
from effage.reporting.diagrams.graph import Diagram, DiagramEdge, DiagramNode, midpoint
from effage.reporting.plots.theme import mix
from effage_ui.widgets.controls import icon_button, note
from effage_ui.widgets.layout import Item, Stretched, card, row
from effage_ui.widgets.painted import PaintedWidget
from effage_ui.widgets.style import shade, theme

_ZOOMS = (0.02, 4.0)
_LEGIBLE = 0.35


class DiagramView(PaintedWidget):
    def __init__(self, name: str) -> None:
        super().__init__(name, least=(240, 160))
        self.diagram = Diagram()
        self.message = ""
        self.selected: Place | None = None
        self.faulty: Collection[Place] = ()
        self.zoom = 1.0
        self._shift = QPointF()
        self.keeps_fitting = True
        """Until the user moves the view or the nodes."""
        self._panned_from: QPointF | None = None
        self._token_paths: tuple[Sequence[DiagramEdge], Sequence[DiagramEdge]] = ((), ())
        self._animation = QVariantAnimation(self, startValue=0.0, endValue=2.0, duration=450)
        self._animation.valueChanged.connect(lambda _: self.update())

    def show_diagram(self, diagram: Diagram, message: str = "") -> None:
        self.diagram = diagram
        self.message = message
        if self.keeps_fitting:
            self.fit()
        self.update()

    def zoom_buttons(self) -> list[Item]:
        return [
            icon_button("magnify-minus-outline", "Zoom out", partial(self.zoom_by, 0.8)),
            icon_button("magnify-plus-outline", "Zoom in", partial(self.zoom_by, 1.25)),
            icon_button("fit-to-page-outline", "Show all", self.fit),
        ]

    def in_card(self, about: str) -> QFrame:
        return card("", row(Stretched(note(about)), *self.zoom_buttons(), spacing=0), self)

    def animate(self, through: Place) -> None:
        """Send tokens along the arrows into a node, and then along those out of it."""
        arrows = [edge for edge in self.diagram.edges if edge.head == "arrow"]
        self._token_paths = (
            [edge for edge in arrows if edge.target == through],
            [edge for edge in arrows if edge.source == through],
        )
        self._animation.stop()
        self._animation.start()

    def in_diagram(self, position: QPointF) -> QPointF:
        return (position - self._shift) / self.zoom

    def fit(self) -> None:
        xs, ys = zip(*(node.at for node in self.diagram.nodes), strict=True) if self.diagram.nodes else ((0.0,), (0.0,))
        area = QRectF(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)).adjusted(-64, -52, 64, 52)
        self.zoom = max(min(self.width() / area.width(), self.height() / area.height(), 1.0), _ZOOMS[0])
        self._shift = QRectF(self.rect()).center() - area.center() * self.zoom
        self.keeps_fitting = True
        self.update()

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        centre = QRectF(self.rect()).center() if around is None else around
        held = self.in_diagram(centre)
        self.zoom = min(max(self.zoom * factor, _ZOOMS[0]), _ZOOMS[1])
        self._shift = centre - held * self.zoom
        self.keeps_fitting = False
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom_by(1.0015 ** event.angleDelta().y(), event.position())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.keeps_fitting:
            self.fit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._panned_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._panned_from is not None:
            self._shift += event.position() - self._panned_from
            self._panned_from = event.position()
            self.keeps_fitting = False
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._panned_from = None

    def path(self, edge: DiagramEdge) -> QPainterPath:
        start, control, end = (QPointF(*point) for point in self.diagram.route(edge))
        path = QPainterPath(start)
        path.quadTo(control, end)
        return path

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(self.diagram.nodes) < 500)
        self.paint_message(painter, self.message)
        painter.setTransform(QTransform(self.zoom, 0, 0, self.zoom, self._shift.x(), self._shift.y()))
        view = painter.transform().inverted()[0].mapRect(QRectF(self.rect())).adjusted(-200, -200, 200, 200)
        nodes = {node.key: node for node in self.diagram.nodes if view.contains(*node.at)}
        for edge in self.diagram.edges:
            if edge.source in nodes or edge.target in nodes:
                self._paint_edge(painter, edge)
        for node in nodes.values():
            self._paint_node(painter, node)
        self.paint_over(painter)

    def paint_over(self, painter: QPainter) -> None:
        if self._animation.state() == QVariantAnimation.State.Running:
            leg, share = divmod(min(self._animation.currentValue(), 1.999), 1)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme().hue(1)))
            for edge in self._token_paths[int(leg)]:
                if edge in self.diagram.edges:
                    painter.drawEllipse(self.path(edge).pointAtPercent(share), 5, 5)

    def _pen(self, key: Place, usual: str) -> QPen:
        marked = "accent" if key == self.selected else "error" if key in self.faulty else ""
        return QPen(QColor(shade(marked) if marked else usual), 2.6 if marked else 1.3)

    def _paint_edge(self, painter: QPainter, edge: DiagramEdge) -> None:
        route = self.diagram.route(edge)
        pen = self._pen(edge.key, shade("faint"))
        painter.strokePath(self.path(edge), pen)
        if self.zoom < _LEGIBLE / 2:
            return
        end = QPointF(*route[2])
        back = QPointF(*route[1]) - QPointF(*route[2])
        back /= max((back.x() ** 2 + back.y() ** 2) ** 0.5, 1e-9)
        side = QPointF(-back.y(), back.x()) * 3.5
        painter.setPen(pen)
        painter.setBrush(pen.color() if edge.head == "arrow" else QColor(shade("paper")))
        if edge.head == "arrow":
            painter.drawPolygon([end + back, end + back * 9 + side, end + back * 9 - side])
        elif edge.head == "circle":
            painter.drawEllipse(end + back * 4, 4, 4)
        self._write(painter, *midpoint(route), edge.label, "faint", backed=True)

    def _paint_node(self, painter: QPainter, node: DiagramNode) -> None:
        area = QRectF(node.at[0] - node.half[0], node.at[1] - node.half[1], 2 * node.half[0], 2 * node.half[1])
        painter.setPen(self._pen(node.key, theme().hue(1) if node.alarming else shade("ink")))
        painter.setBrush(
            QColor(mix(shade("ink" if node.shape == "bar" else "paper"), shade("accent"), 0.55 * node.fill))
        )
        rounding = {"circle": node.half[0], "block": 8}.get(node.shape, 1)
        painter.drawRoundedRect(area, rounding, rounding)
        for offset, text, faint in node.texts(above=node.key in self.diagram.labelled_above):
            self._write(painter, node.at[0], node.at[1] + offset, text, "faint" if faint else "ink")

    def _write(self, painter: QPainter, x: float, y: float, text: str, colour: str, *, backed: bool = False) -> None:
        if text and self.zoom >= _LEGIBLE:
            width = self.fontMetrics().horizontalAdvance(shorten(text, 22)) + 4
            area = QRectF(x - width / 2, y - 8, width, 16)
            if backed:
                painter.fillRect(area, QColor(shade("paper")))
            painter.setPen(QColor(shade(colour)))
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, shorten(text, 22))
