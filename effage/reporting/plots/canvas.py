"""The surface that every plot is drawn on, so that all look alike and users' text stays text."""

import io
import math
import re
import textwrap
import threading
import warnings
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib import font_manager, rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import Formatter, MaxNLocator
from matplotlib.transforms import blended_transform_factory, offset_copy

from effage.base.units import format_number, printable, shorten
from effage.reporting.plots.options import PlotOptions

_OTHER_SCRIPTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Hiragino Sans",
    "Arial Unicode MS",
)
_TITLE_SIZE = 10.5
_SMALL_SIZE = 8.5
_BOLD_WIDTH = 1.15
_EDGE = 0.06
"""Inches kept clear at each side."""
_AROUND_THE_AXES = 0.9
"""Inches of a plot's height that its ticks, label and legend take."""
_MOST_IN_LEGEND = 24
_HANDLE = 2.0
_HANDLE_GAP = 0.4
_COLUMN_GAP = 1.3
"""Of a legend, in font sizes."""
_SVG_SETTING = threading.Lock()
"""matplotlib has one `svg.fonttype` for all threads."""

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


class _Ticks(Formatter):
    """Numbers as elsewhere, but one axis does not mix 0.0001 with 5e-5."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return format_number(x, 8)

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        if max(map(abs, values), default=0) < 1e-4:
            return [self(value) for value in values]
        return [f"{value:.12f}".rstrip("0") if 1e-12 < abs(value) < 1e-4 else self(value) for value in values]


def plain_label(text: str, longest: int = 48) -> str:
    """Users' text, which matplotlib would take for mathematics between dollar signs."""
    line = re.sub(r"[^\S\xa0]+", " ", printable(text)).strip()
    return shorten(line, longest).replace("$", r"\$")


@cache
def _families() -> list[str]:
    return ["DejaVu Sans", *sorted(set(_OTHER_SCRIPTS).intersection(font_manager.get_font_names()))]


class PlotCanvas:
    """A themed matplotlib figure with one pair of axes, its legend and its tooltips."""

    def __init__(self, options: PlotOptions) -> None:
        self.options = options
        self.theme = options.theme
        self.font_size = 9.0
        self.figure: Figure = _Figure(options.size, options.dpi, facecolor=self.theme.paper, layout="constrained")
        self._canvas: Any = FigureCanvasAgg(self.figure)
        self.axes: Axes = options.axes or self.figure.add_subplot()
        self.axes.set(facecolor=self.theme.paper, axisbelow=True)
        self.tips: list[Tip] = []
        self.remark = ""
        """What the plot leaves out. It is shown even where titles are not."""
        self._legend: list[tuple[Artist, str]] = []
        self.axes.grid(color=self.theme.grid, linewidth=0.8)
        self.axes.tick_params(colors=self.theme.faint, labelsize=self.font_size, length=0, pad=4)
        self.axes.spines[["top", "right"]].set_visible(False)
        self.axes.spines[["left", "bottom"]].set_color(self.theme.faint)
        for axis in (self.axes.xaxis, self.axes.yaxis):
            axis.set_major_formatter(_Ticks())
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 2.5, 5, 10]))

    def name(self, artist: Artist, label: str) -> None:
        """Enter something in the legend."""
        self._legend.append((artist, plain_label(label)))

    def tip(self, x: float, y: float, text: str) -> None:
        if not math.isnan(y):
            self.tips.append(Tip(x, y, text))

    def line(self, xs: Iterable[Any], ys: Iterable[Any], label: str = "", **style: Any) -> None:
        (line,) = self.axes.plot(list(xs), list(ys), **style)
        if label:
            self.name(line, label)

    def beside(self, x: float, y: float, text: str, side: int = 1, **style: Any) -> None:
        """A note to the right of a point, or with a `side` of -1 to its left."""
        style = {"color": self.theme.faint, "fontsize": self.font_size, "ha": "left" if side > 0 else "right", **style}
        self.axes.annotate(plain_label(text), (x, y), (4 * side, 0), textcoords="offset points", va="center", **style)

    def say(self, text: str) -> None:
        """In place of a plot that would be empty."""
        self.axes.set_axis_off()
        if self.options.tallest:
            self.figure.set_figheight(1.2 if self.options.titled else 0.5)
        style: dict[str, Any] = {"color": self.theme.ink, "fontsize": self.font_size + 1, "wrap": True}
        self.axes.text(
            0.5, 0.5, plain_label(text, 200), transform=self.axes.transAxes, ha="center", va="center", **style
        )

    def count_along(self, axis: Axis) -> None:
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))

    def label_ticks(self, axis: Axis, labels: Sequence[str]) -> None:
        """For categories at 0, 1, 2 and on. Across, they slant where they would touch."""
        texts = [plain_label(label, 20) for label in labels]
        is_across = axis is self.axes.xaxis
        is_tight = is_across and len(texts) * (1 + max(map(len, texts))) > 1.5 * self.label_letters
        slant: dict[str, Any] = {"rotation": 35, "ha": "right"} if is_tight else {}
        axis.set_ticks(range(len(texts)), texts, **slant)
        (self.axes.set_xlim if is_across else self.axes.set_ylim)(-0.5, len(texts) - 0.5)
        axis.grid(visible=False)

    def keep_columns_narrow(self) -> None:
        """For upright bars 1 apart: a few do not swell to fill the width."""
        left, right = self.axes.get_xlim()
        spare = max(5 - (right - left), 0) / 2
        self.axes.set_xlim(left - spare, right + spare)
        self.axes.grid(axis="x", visible=False)

    @property
    def label_letters(self) -> int:
        """A row's label wraps past this length, to leave half the width for the bars."""
        return max(int(self.options.size[0] * 6.6), 8)

    def label_rows(self, labels: Sequence[str]) -> None:
        """For horizontal bars at 0, 1, 2 and on, from the top."""
        letters = self.label_letters
        wrapped = [textwrap.fill(plain_label(label, 140), letters, max_lines=2, placeholder="…") for label in labels]
        self.axes.set_yticks(range(len(labels)), wrapped, fontsize=_SMALL_SIZE)
        self.axes.tick_params(axis="y", labelcolor=self.theme.ink)
        self.axes.grid(axis="y", visible=False)
        self.axes.axvline(0, color=self.theme.faint, linewidth=0.8)

    def finish(self, title: str, x_label: str, y_label: str) -> None:
        self.axes.set_xlabel(plain_label(x_label, 90), color=self.theme.ink, fontsize=self.font_size)
        y_label = plain_label(y_label, 70)
        if self._inches(y_label, self.font_size) > self.options.size[1] - _AROUND_THE_AXES:
            y_label = "\n".join(textwrap.wrap(y_label, len(y_label) * 2 // 3, break_long_words=False))
        self.axes.set_ylabel(y_label, color=self.theme.ink, fontsize=self.font_size)
        if self.options.axes:
            self._finish_within_axes(title)
            return
        self._add_legend()
        self._add_heading(title)
        if len(_families()) > 1:
            for text in self.figure.findobj(Text):
                text.set_fontfamily(_families())

    def _finish_within_axes(self, title: str) -> None:
        self.axes.set_title(plain_label(" · ".join(filter(None, [title, self.remark])), 90), color=self.theme.ink)
        if self._legend:
            artists, labels = zip(*self._legend[:_MOST_IN_LEGEND], strict=True)
            self.axes.legend(artists, labels, fontsize=_SMALL_SIZE, labelcolor=self.theme.ink, frameon=False)

    def rasterise(self) -> tuple[bytes, tuple[int, int]]:
        """The pixels as RGBA, and their width and height."""
        pixels: tuple[bytes, tuple[int, int]] = self._canvas.print_to_buffer()
        return pixels

    def saved(self, file_format: str, dpi: int = 200) -> bytes:
        """The content of a png, svg or pdf file."""
        stream = io.BytesIO()
        with _SVG_SETTING:
            self.figure.savefig(stream, format=file_format, dpi=dpi)
        return stream.getvalue()

    def svg_with_text(self) -> str:
        """Text stays text, so that Typst or a browser joins its letters and finds a font for any script."""
        stream = io.StringIO()
        for text in self.figure.findobj(Text):
            text.set_fontfamily([*_families(), "sans-serif"])
        with _SVG_SETTING, rc_context({"svg.fonttype": "none"}):
            self.figure.savefig(stream, format="svg", dpi=200, metadata={"Date": None})
        return stream.getvalue()

    def _inches(self, text: str, size: float) -> float:
        font = font_manager.FontProperties(family=_families(), size=size)
        pixels: float = self._canvas.get_renderer().get_text_width_height_descent(text, font, False)[0]
        return pixels / self.options.dpi

    def _fitted(self, text: str, size: float, room: float) -> str:
        """The text, cut short if it is wider than `room` inches."""
        letters = min(len(text), 200)
        while letters > 1 and self._inches(plain_label(text, letters), size) > room:
            letters -= max(letters // 20, 1)
        return plain_label(text, letters)

    def _add_heading(self, title: str) -> None:
        """From the figure's left edge, since long labels can leave the axes narrow."""
        left = _EDGE / self.options.size[0]
        room = self.options.size[0] - 2 * _EDGE
        if self.options.titled and title:
            fitted = self._fitted(title, _TITLE_SIZE, room / _BOLD_WIDTH)
            self.figure.suptitle(fitted, x=left, ha="left", color=self.theme.ink, size=_TITLE_SIZE, weight="bold")
        if line := " · ".join(filter(None, [self.remark, self.options.source])):
            fitted = self._fitted(line, _SMALL_SIZE, room)
            text = self.axes.set_title(fitted, loc="left", color=self.theme.faint, size=_SMALL_SIZE)
            above_axes = blended_transform_factory(self.figure.transFigure, self.axes.transAxes)
            text.set(x=left, transform=offset_copy(above_axes, self.figure, y=7, units="points"))

    def _add_legend(self) -> None:
        if not self._legend:
            return
        if len(self._legend) > _MOST_IN_LEGEND:
            self.remark = f"The legend names the first {_MOST_IN_LEGEND} of {len(self._legend)}"
        artists, labels = zip(*self._legend[:_MOST_IN_LEGEND], strict=True)
        columns = self._legend_columns(labels)
        if self.options.tallest:  # a long legend does not squeeze the plot
            extra_rows = max(math.ceil(len(labels) / columns) - 2, 0)
            self.figure.set_figheight(self.figure.get_figheight() + extra_rows * 1.5 * _SMALL_SIZE / 72)
        self.figure.legend(
            artists,
            labels,
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            fontsize=_SMALL_SIZE,
            labelcolor=self.theme.ink,
            borderaxespad=0.1,
            handlelength=_HANDLE,
            handletextpad=_HANDLE_GAP,
            columnspacing=_COLUMN_GAP,
        )

    def _legend_columns(self, labels: Sequence[str]) -> int:
        """Enough for the fewest rows that fit the width."""
        em = _SMALL_SIZE / 72
        widths = [self._inches(label, _SMALL_SIZE) + (_HANDLE + _HANDLE_GAP + _COLUMN_GAP) * em for label in labels]
        for rows in range(1, len(labels)):
            columns = math.ceil(len(labels) / rows)
            if sum(column.max() for column in np.array_split(widths, columns)) <= self.options.size[0] - _EDGE:
                return columns
        return 1
