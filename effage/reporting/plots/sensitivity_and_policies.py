"""Plots that weigh a component's recommendation: the statements by their influence, and policies by their excess."""

from typing import TYPE_CHECKING

from effage.base.project_units import Units, format_interval
from effage.base.results import Result, Row
from effage.base.units import format_number
from effage.reporting.plots.bar_plots import label_rows, rows_that_fit
from effage.reporting.tables.cells import margin_of
from effage.reporting.text.comparisons import consequence
from effage.studies.decision import Decision

if TYPE_CHECKING:
    from effage.reporting.plots.canvas import PlotCanvas

_SIDES = {"lower": -1, "higher": 1}
_Widths = dict[str, list[float]]
"""By side and row."""


def draw_tornado(canvas: "PlotCanvas", result: Result) -> None:
    """The cost of keeping the choice, to the left if a statement were lower and to the right if higher."""
    rows = [row for row in result.tables["influence"] if row["effect"]]
    if not rows:
        canvas.say("No single statement, if it were somewhat off, would change the choice.")
        canvas.finish("What to ask next", "", "")
        return
    rows = rows_that_fit(canvas, rows, "statement", "statements that matter")
    widths = {side: [100.0 * sign * (row[f"{side}_effect"] or 0) for row in rows] for side, sign in _SIDES.items()}
    _draw_sides(canvas, result, rows, widths, paired=False)
    for side, sign in _SIDES.items():
        for down, (row, width) in enumerate(zip(rows, widths[side], strict=True)):
            if width:
                best = row[f"{side}_best"]
                canvas.beside(width, down, "never" if best is None else format_interval(best, result.time_unit), sign)
    labels = [f"{row['statement']} (breaks a cap)" if row.get("breaks_cap") else row["statement"] for row in rows]
    label_rows(canvas, labels)
    if any(row.get("breaks_cap") for row in rows):
        canvas.remark = " · ".join(filter(None, ["A broken cap counts as 100% and more", canvas.remark]))
    reach = 1.7 * 100 * max(row["effect"] for row in rows)  # with room for the words beside the longest bar
    canvas.axes.set_xlim(-reach, reach)
    canvas.axes.xaxis.set_major_formatter(lambda value, _: format_number(abs(value)))
    canvas.finish("What to ask next", f"Extra {Decision.of_result(result).objective} if kept (%), and the new best", "")


def draw_movement(canvas: "PlotCanvas", result: Result) -> None:
    rows = sorted(result.tables["influence"], key=lambda row: -row["movement"])
    rows = rows_that_fit(canvas, rows, "statement", "statements")
    widths = {side: [100.0 * (row[f"{side}_movement"] or 0) for row in rows] for side in _SIDES}
    _draw_sides(canvas, result, rows, widths, paired=True)
    label_rows(canvas, [row["statement"] for row in rows])
    objective = Decision.of_result(result).objective
    canvas.finish(f"What moves the {objective}", f"Change in {objective} at the chosen interval (%)", "")


def _draw_sides(canvas: "PlotCanvas", result: Result, rows: list[Row], widths: _Widths, *, paired: bool) -> None:
    """A row's two bars stand one above the other if they are `paired`, and else on one line."""
    objective = Decision.of_result(result).objective
    for hue, (side, sign) in enumerate(_SIDES.items()):
        shift, thickness = (0.18 * sign, 0.36) if paired else (0, 0.65)
        downs = [down + shift for down in range(len(rows))]
        bars = canvas.axes.barh(downs, widths[side], thickness, color=canvas.theme.hue(hue))
        canvas.name(bars[0], f"If it were {side}")
        for down, (row, width) in enumerate(zip(rows, widths[side], strict=True)):
            canvas.tip(width / 2, down, f"{row['statement']}\n{consequence(row, objective, result.time_unit)}")


def draw_policies(canvas: "PlotCanvas", result: Result) -> None:
    ranked = result.tables["policies"]
    objective = Decision.of_result(result).objective
    if len(ranked) == 1:
        canvas.say("There is no other policy to compare with the present one.")
        canvas.finish("Policies compared", "", "")
        return
    rows = rows_that_fit(canvas, ranked, "policy", "policies")
    if not any(row["present"] for row in rows):  # it is what the others are measured against
        rows[-1] = next((row for row in ranked if row["present"]), rows[-1])
    scale, unit = (100, " (percentage points)") if objective == "unavailability" else (1, "")
    for down, row in enumerate(rows):
        excess = scale * row["excess"]
        margin = scale * margin_of(row, "excess")
        colour = canvas.theme.faint if row.get("breaks_cap") else canvas.theme.hue(1 if row["present"] else 0)
        bars = canvas.axes.barh(down, excess, 0.65, xerr=margin, color=colour, ecolor=canvas.theme.ink, capsize=3)
        if row["present"]:
            canvas.name(bars[0], "The present policy")
        interval = format_interval(row["interval"], result.time_unit)
        canvas.beside(max(excess + margin, 0), down, f"{interval}, breaks a cap" if row.get("breaks_cap") else interval)
        measure = Units(result.time_unit, result.currency).measure(objective, row[objective], 4)
        canvas.tip(excess, down, f"{row['policy']}, at {interval}\n{objective}: {measure}")
    label_rows(canvas, [row["policy"] for row in rows])
    canvas.axes.margins(x=0.5)
    canvas.axes.locator_params(axis="x", nbins=4)
    if not any(row["excess"] for row in rows):
        canvas.axes.set(xlim=(0, 1), xticks=[0])
    canvas.finish("Policies compared, each at its best interval", f"Excess {objective}{unit}, with 95% interval", "")
