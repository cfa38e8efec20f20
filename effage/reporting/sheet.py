"""The surface that every plot is drawn on, so that all look alike and users' text stays text."""

import io
import warnings
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator

from effage.base.units import format_number, printable
from effage.reporting.look import Look

_OTHER_SCRIPTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Hiragino Sans",
    "Arial Unicode MS",
)

# A character that no font has is drawn as a box, which says the same as the warning.
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from", UserWarning)


class Tip(NamedTuple):
    """What hovering over a point should say."""

    x: float
    y: float
    text: str


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show the figure without pyplot."""
        stream = io.BytesIO()
        self.savefig(stream, format="png")
        return stream.getvalue()


def literal(text: str, longest: int = 48) -> str:
    """Users' text, which matplotlib would take for mathematics between dollar signs."""
    line = " ".join(printable(text).split())
    return (line if len(line) <= longest else f"{line[: longest - 1]}…").replace("$", r"\$")


@cache
def _families() -> list[str]:
    return ["DejaVu Sans", *sorted(set(_OTHER_SCRIPTS).intersection(font_manager.get_font_names()))]


class Sheet:
    def __init__(self, look: Look) -> None:
        self.look, self.theme = look, look.theme
        self.font_size = 9.0
        self.figure: Figure = _Figure(look.size, look.dpi, facecolor=self.theme.paper, layout="constrained")
        self._canvas = FigureCanvasAgg(self.figure)
        self.axes = self.figure.add_subplot(facecolor=self.theme.paper, axisbelow=True)
        self.tips: list[Tip] = []
        self._legend: list[tuple[Artist, str]] = []
        self.axes.grid(color=self.theme.grid, linewidth=0.8)
        self.axes.tick_params(colors=self.theme.faint, labelsize=self.font_size, length=0, pad=4)
        self.axes.spines[["top", "right"]].set_visible(False)
        self.axes.spines[["left", "bottom"]].set_color(self.theme.faint)
        for axis in (self.axes.xaxis, self.axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: format_number(value, 8)))
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 2.5, 5, 10]))

    def name(self, artist: Artist, label: str) -> None:
        """Enter something in the legend."""
        self._legend.append((artist, literal(label)))

    def line(self, xs: Iterable[Any], ys: Iterable[Any], label: str = "", **style: Any) -> None:
        (line,) = self.axes.plot(list(xs), list(ys), **style)
        if label:
            self.name(line, label)

    def beside(self, x: float, y: float, text: str, side: int = 1, **style: Any) -> None:
        """A note to the right of a point, or with a `side` of -1 to its left."""
        style |= {"color": self.theme.faint, "fontsize": self.font_size, "ha": "left" if side > 0 else "right"}
        self.axes.annotate(literal(text), (x, y), (4 * side, 0), textcoords="offset points", va="center", **style)

    def finish(self, title: str, x_label: str, y_label: str) -> None:
        look, ink = self.look, self.theme.ink
        self.axes.set_xlabel(literal(x_label, 70), color=ink, fontsize=self.font_size)
        self.axes.set_ylabel(literal(y_label, 70), color=ink, fontsize=self.font_size)
        if look.titled:
            self.axes.set_title(literal(title, int(look.size[0] * 12)), color=ink, fontsize=11, loc="left")
        self._add_legend()
        for text in self.figure.findobj(Text) if len(_families()) > 1 else ():
            text.set_fontfamily(_families())

    def rasterise(self) -> tuple[bytes, tuple[int, int]]:
        """The pixels as RGBA, and their width and height."""
        pixels: tuple[bytes, tuple[int, int]] = self._canvas.print_to_buffer()  # type: ignore[no-untyped-call]
        return pixels

    def _add_legend(self) -> None:
        if not self._legend:
            return
        artists, labels = zip(*self._legend[:16], strict=True)
        widths = [(len(label) + 6) * self.font_size / 128 for label in labels]

        def width(rows: int) -> float:
            return sum(max(widths[at : at + rows]) for at in range(0, len(widths), rows))

        rows = next((rows for rows in range(1, len(labels)) if width(rows) <= self.look.size[0]), len(labels))
        style: dict[str, Any] = {"frameon": False, "fontsize": self.font_size, "labelcolor": self.theme.ink}
        style |= {"ncols": -(-len(labels) // rows), "borderaxespad": 0.1, "handletextpad": 0.4, "columnspacing": 1.3}
        self.figure.legend(artists, labels, loc="outside lower center", **style)
