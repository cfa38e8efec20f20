"""Drawing a diagram with matplotlib."""

import math

from matplotlib.patches import Circle, FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path

from effage.base.units import shorten
from effage.net.placement import Point
from effage.reporting.diagrams.graph import Diagram, DiagramEdge, DiagramNode, midpoint
from effage.reporting.plots.canvas import PlotCanvas, plain_label
from effage.reporting.plots.options import PlotOptions
from effage.reporting.plots.theme import mix

_MARGIN = 70
_UNITS_AN_INCH = 96
_LARGEST = 40.0


def _bounds(diagram: Diagram) -> tuple[float, float, float, float]:
    """Left, right, top and bottom, with room for the labels."""
    xs, ys = zip(*([node.at for node in diagram.nodes] or [(0, 0)]), strict=True)
    return min(xs) - _MARGIN, max(xs) + _MARGIN, min(ys) - _MARGIN, max(ys) + _MARGIN


def scale_to_fit(diagram: Diagram, widest: float, tallest: float) -> float:
    left, right, top, bottom = _bounds(diagram)
    return min(1, widest * _UNITS_AN_INCH / (right - left), tallest * _UNITS_AN_INCH / (bottom - top))


def draw_diagram(diagram: Diagram, widest: float = _LARGEST, tallest: float = _LARGEST) -> PlotCanvas:
    """As large as the diagram, or shrunk to fit the given inches."""
    left, right, top, bottom = _bounds(diagram)
    scale = scale_to_fit(diagram, widest, tallest)
    across, down = (max(side * scale / _UNITS_AN_INCH, 0.5) for side in (right - left, bottom - top))
    canvas = PlotCanvas(PlotOptions(size=(across, down), titled=False))
    canvas.font_size = max(8.5 * scale, 1.0)
    canvas.figure.set_layout_engine("none")
    canvas.axes.set_position((0, 0, 1, 1))
    canvas.axes.set(xlim=(left, right), ylim=(bottom, top))
    canvas.axes.set_axis_off()
    for edge in diagram.edges:
        _draw_edge(canvas, edge, diagram.route(edge), scale)
    for node in diagram.nodes:
        _draw_node(canvas, node, scale, node.key in diagram.labelled_above)
    canvas.finish("", "", "")
    return canvas


def _draw_edge(canvas: PlotCanvas, edge: DiagramEdge, route: tuple[Point, Point, Point], scale: float) -> None:
    theme = canvas.theme
    curve = Path(route, [Path.MOVETO, Path.CURVE3, Path.CURVE3])
    head = "-|>" if edge.head == "arrow" else "-"
    line = FancyArrowPatch(path=curve, arrowstyle=head, mutation_scale=11 * scale, color=theme.faint, linewidth=scale)
    canvas.axes.add_artist(line)
    if edge.head == "circle":
        _, control, (x, y) = route
        back = 4 / (math.dist(control, (x, y)) or 1)  # so that it touches the node, and does not cover it
        centre = (x + back * (control[0] - x), y + back * (control[1] - y))
        canvas.axes.add_artist(Circle(centre, 4, fc=theme.paper, edgecolor=theme.faint, linewidth=scale, zorder=3))
    _write(canvas, *midpoint(route), edge.label, theme.faint, backed=True)


def _draw_node(canvas: PlotCanvas, node: DiagramNode, scale: float, above: bool) -> None:
    theme = canvas.theme
    x, y = node.at
    across, down = node.half
    rounding = f"round,pad=0,rounding_size={8 if node.shape == 'block' else 1}"
    box = FancyBboxPatch((x - across, y - down), 2 * across, 2 * down, rounding)
    outline = Circle(node.at, across) if node.shape == "circle" else box
    outline.set(
        facecolor=theme.ink if node.shape == "bar" else mix(theme.paper, theme.hue(0), 0.55 * node.fill),
        edgecolor=theme.hue(1) if node.alarming else theme.ink,
        linewidth=1.2 * scale,
    )
    canvas.axes.add_artist(outline)
    for offset, text, faint in node.texts(above=above):
        _write(canvas, x, y + offset, text, theme.faint if faint else theme.ink)


def _write(canvas: PlotCanvas, x: float, y: float, text: str, colour: str, *, backed: bool = False) -> None:
    if text:
        box = {"facecolor": canvas.theme.paper, "edgecolor": "none", "pad": 0.8} if backed else None
        label = plain_label(shorten(text, 22))
        canvas.axes.text(x, y, label, color=colour, fontsize=canvas.font_size, ha="center", va="center", bbox=box)
