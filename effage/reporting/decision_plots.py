"""Plots that rank: the statements by their influence, and policies by their excess."""

import textwrap
from collections.abc import Sequence

from effage.base.results import Result, Row
from effage.base.units import format_number
from effage.component.wording import consequence, format_interval, format_measure
from effage.reporting.charts import titled
from effage.reporting.sheet import Sheet, Tip, literal
from effage.reporting.tables import format_cell

_ROWS_AN_INCH = 3.0
_SIDES = {"lower": "If it were lower", "higher": "If it were higher"}


def label_rows(sheet: Sheet, labels: Sequence[str]) -> None:
    """For horizontal bars at 0, 1, 2 and on, from the top."""
    width = int(sheet.look.size[0] * 6.6)
    sheet.axes.set_yticks(
        range(len(labels)),
        [textwrap.fill(literal(label, 140), width, max_lines=2, placeholder="…") for label in labels],
        fontsize=8.5,
    )
    sheet.axes.tick_params(axis="y", labelcolor=sheet.theme.ink)
    sheet.axes.set_ylim(len(labels) - 0.4, -0.6)
    sheet.axes.grid(axis="y", visible=False)
    sheet.axes.axvline(0, color=sheet.theme.faint, linewidth=0.8)


def top_rows(sheet: Sheet, rows: list[Row]) -> list[Row]:
    return rows[: max(3, int((sheet.look.size[1] - 0.8) * _ROWS_AN_INCH))]


def draw_tornado(sheet: Sheet, result: Result) -> None:
    """The cost of keeping the choice, to the left if a statement were lower and to the right if higher."""
    rows, objective = top_rows(sheet, result.tables["influence"]), result.tables["recommendation"][0]["objective"]
    _draw_sides(sheet, result, rows, "effect")
    for down, row in enumerate(rows):
        for sign, side in zip((-1, 1), _SIDES, strict=True):
            if row[f"{side}_effect"]:
                best = (
                    "never" if row[f"{side}_best"] is None else format_interval(row[f"{side}_best"], result.time_unit)
                )
                sheet.beside(sign * 100 * row[f"{side}_effect"], down, best, sign)
    reach = 160 * max((row["effect"] for row in rows), default=0) or 1
    sheet.axes.set_xlim(-reach, reach)
    sheet.axes.xaxis.set_major_formatter(lambda value, _: format_number(abs(value)))
    sheet.finish(titled(result, "What to ask next"), f"Extra {objective} if kept (%), and the new best", "")


def draw_movement(sheet: Sheet, result: Result) -> None:
    rows = top_rows(sheet, sorted(result.tables["influence"], key=lambda row: -row["movement"]))
    _draw_sides(sheet, result, rows, "movement")
    objective = result.tables["recommendation"][0]["objective"]
    sheet.finish(titled(result, f"What moves the {objective}"), f"Change in {objective} at the chosen interval (%)", "")


def _draw_sides(sheet: Sheet, result: Result, rows: list[Row], key: str) -> None:
    objective = result.tables["recommendation"][0]["objective"]
    for hue, (side, label) in enumerate(_SIDES.items()):
        mirror, offset = (2 * hue - 1, 0) if key == "effect" else (1, 0.36 * hue - 0.18)
        widths = [100 * mirror * (row[f"{side}_{key}"] or 0) for row in rows]
        bars = sheet.axes.barh(
            [down + offset for down in range(len(rows))], widths, 0.36 if offset else 0.65, color=sheet.theme.hue(hue)
        )
        if rows:
            sheet.name(bars[0], label)
        for down, (row, width) in enumerate(zip(rows, widths, strict=True)):
            sheet.tips.append(
                Tip(width / 2, down, f"{row['statement']}\n{consequence(row, objective, result.time_unit)}")
            )
    label_rows(sheet, [row["statement"] for row in rows])


def draw_policies(sheet: Sheet, result: Result) -> None:
    rows, objective = top_rows(sheet, result.tables["policies"]), result.tables["recommendation"][0]["objective"]
    scale = 100 if objective == "unavailability" else 1
    for down, row in enumerate(rows):
        excess, margin = scale * row["excess"], 1.96 * scale * row["excess_se"]
        colour = sheet.theme.faint if row.get("breaks_cap") else sheet.theme.hue(int(row["present"]))
        bars = sheet.axes.barh(down, excess, 0.65, xerr=margin, color=colour, ecolor=sheet.theme.ink, capsize=3)
        if row["present"]:
            sheet.name(bars[0], "The present policy")
        interval = format_interval(row["interval"], result.time_unit)
        sheet.beside(max(excess + margin, 0), down, interval + ", breaks a cap" * bool(row.get("breaks_cap")))
        sheet.tips.append(
            Tip(
                excess,
                down,
                f"{row['policy']}, at {interval}\n{objective}: {format_measure(objective, row[objective], 4)}",
            )
        )
    label_rows(sheet, [row["policy"] for row in rows])
    sheet.axes.margins(x=0.4)
    sheet.axes.locator_params(axis="x", nbins=4)
    unit = " (percentage points)" if scale > 1 else ""
    sheet.finish(titled(result, "Policies compared"), f"Excess {objective}{unit}, with 95% interval", "")


def draw_bars(sheet: Sheet, rows: list[Row], key: str, column: str, digits: int = 3) -> None:
    """One bar a row, named by `key`, with its value beside it."""
    for down, row in enumerate(rows := top_rows(sheet, rows)):
        value, margin = row[column] or 0, 1.96 * (row.get(f"{column}_se") or 0)
        sheet.axes.barh(down, value, 0.6, xerr=margin or None, color=sheet.theme.hue(0), ecolor=sheet.theme.ink)
        sheet.beside(value + margin, down, "infinite" if row[column] is None else format_number(value, digits))
        sheet.tips.append(Tip(value / 2, down, f"{row[key]}: {format_cell(row, column)}"))
    label_rows(sheet, [row[key] for row in rows])
    sheet.axes.margins(x=0.15)


def draw_ranking(column: str, sheet: Sheet, result: Result) -> None:
    words = "Hellinger distance" if column == "hellinger" else "Kullback-Leibler divergence"
    draw_bars(sheet, result.tables["ranking"], "contributor", column)
    sheet.finish(titled(result, "What matters most"), f"{words} from the whole model: small means important", "")


def draw_by_part(column: str, sheet: Sheet, result: Result) -> None:
    title, words = {
        "cost": ("Cost by part", "Cost of its replacements"),
        "system_failures": ("What causes the failures", "Failures of the system that it set off"),
    }[column]
    draw_bars(sheet, sorted(result.tables["by_part"], key=lambda row: -row[column]), "part", column)
    sheet.finish(titled(result, title), words, "")


def draw_candidates(sheet: Sheet, result: Result) -> None:
    rows = result.tables["candidates"]
    column = next(key for key in rows[0] if key != "policy")
    draw_bars(sheet, rows, "policy", column, 5)
    sheet.finish(titled(result, "The policies compared"), column.replace("_", " ").capitalize(), "")
