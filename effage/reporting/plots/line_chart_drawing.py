"""Drawing a chart with matplotlib."""

from typing import Any

from effage.reporting.plots.canvas import PlotCanvas
from effage.reporting.plots.line_chart import Chart, Series

_DASHES = ("--", "-.", (0, (5, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)))
_MOST_DOTS = 60


def draw_chart(canvas: PlotCanvas, chart: Chart) -> None:
    if chart.logarithmic:
        canvas.axes.set_yscale("log", nonpositive="mask")
    for series in chart.series:
        _draw_series(canvas, series)
        for x, y, tip in zip(series.xs, series.ys, series.tips, strict=False):
            canvas.tip(x, y, tip)
    if chart.from_zero:
        canvas.axes.set_ylim(0, 1.05 * max(canvas.axes.dataLim.ymax, 0) or 1)
    if chart.levels:
        canvas.label_ticks(canvas.axes.xaxis, chart.levels)
    canvas.remark = chart.remark
    canvas.finish(chart.title, chart.x_label, chart.y_label)


def _dashes(hue: int, hues: int) -> Any:
    """Neighbours differ, and so do lines that come round to the same colour."""
    return _DASHES[(hue % hues + hue // hues) % len(_DASHES)]


def _draw_series(canvas: PlotCanvas, series: Series) -> None:
    theme = canvas.theme
    axes = canvas.axes
    colour = theme.ink if series.hue is None else theme.hue(series.hue)
    dots = {"marker": "o", "markersize": 3 if len(series.xs) < _MOST_DOTS else 0}
    styles: dict[str, dict[str, Any]] = {
        "line": {"linewidth": 1.8, "zorder": 3, **dots},
        "dashed": {"linewidth": 1.4, "zorder": 3.5, "linestyle": _dashes(series.hue or 0, len(theme.hues)), **dots},
        "faint": {"linewidth": 1.3, "alpha": 0.3},
        "level": {"linewidth": 1.2, "linestyle": ":"},
        "diamond": {"linestyle": "", "marker": "D", "markersize": 6, "zorder": 4},
        "square": {"linestyle": "", "marker": "s", "markersize": 11, "markerfacecolor": "none", "mew": 2, "zorder": 4},
        "cross": {"linestyle": "", "marker": "x", "markersize": 6, "zorder": 4},
        "ring": {"linestyle": "", "marker": "o", "markersize": 9, "markerfacecolor": "none", "zorder": 4},
    }
    if series.style == "envelope" and series.band:
        area = axes.fill_between(
            series.xs, *series.band, facecolor=(colour, 0.04), edgecolor=(colour, 0.22), hatch="///"
        )
        canvas.name(area, series.label)
        return
    if series.style == "level" and series.ys:
        canvas.name(axes.axhline(series.ys[0], color=colour, **styles["level"]), series.label)
        return
    canvas.line(series.xs, series.ys, series.label, color=colour, **styles[series.style])
    if series.band and len(series.xs) > 1:
        axes.fill_between(series.xs, *series.band, color=colour, alpha=0.25, linewidth=0)
    elif series.band:
        axes.vlines(series.xs, *series.band, color=colour)
