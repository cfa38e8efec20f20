"""Draws the pictures of the page Concepts: `uv run python -m docs.tools.concepts`."""

import io

import numpy as np
import pandas
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image
from scipy import stats

import effage
from docs.tools.pictures import MANUAL, save_small
from effage.reporting.plots.theme import LIGHT

BLUE, RED, GREEN, _, AMBER, _ = LIGHT.hues
INK = LIGHT.ink
FAINT = LIGHT.faint
_STYLE = {"axes.spines.top": False, "axes.spines.right": False, "font.size": 10.5, "lines.linewidth": 2.2}


def _point_at(axes: Axes, text: str, point: tuple[float, float], place: tuple[float, float]) -> None:
    axes.annotate(text, point, place, arrowprops={"arrowstyle": "-", "color": FAINT}, color=INK, va="center")


def states(axes: Axes) -> None:
    stays = {"Sound": (36, GREEN), "Surface decay": (10, AMBER), "Advanced decay": (4, RED), "Unsafe": (3, INK)}
    start = 0
    for row, (years, colour) in enumerate(stays.values()):
        axes.barh(row, years, 0.55, start, color=colour)
        axes.text(start - 0.6 if row else 37, row, f"{years} years", ha="right" if row else "left", va="center")
        start += years
    axes.plot(start, 3, "X", color=RED, markersize=13, markeredgecolor="white")
    axes.text(start + 1.3, 3, "It falls", va="center")
    axes.set_yticks(range(4), list(stays))
    axes.set(xlim=(0, 61), ylim=(3.6, -0.6), xlabel="Age of one pole (years)")


def words(axes: Axes) -> None:
    sets = effage.example("breaker").factors["current"].sets
    for (word, meaning), colour in zip(sets.items(), (BLUE, GREEN, RED), strict=True):
        axes.fill(meaning.params, [0, 1, 0], color=colour, alpha=0.12)
        axes.plot(meaning.params, [0, 1, 0], color=colour)
        axes.text(meaning.params[1], 1.05, word, color=colour, ha="center", weight="bold")
    axes.plot([25, 25, 25], [0, 0.25, 0.75], "o--", color=INK, linewidth=1, markevery=[1, 2])
    _point_at(axes, "25 kA is Medium to 0.75", (25, 0.75), (13.5, 1.0))
    _point_at(axes, "and Low to 0.25", (25, 0.25), (26.5, 0.4))
    axes.set(xlim=(8.5, 51.5), ylim=(0, 1.18), xlabel="Current (kA)", ylabel="How well the word fits")


def rules(axes: Axes) -> None:
    breaker = effage.example("breaker")
    hours = np.linspace(1500, 6200, 941)
    fired = np.zeros_like(hours)
    for word, strength in {"Small": 0, "Medium": 0.75, "High": 0.25}.items():
        corners = breaker[f"models.breaker.scales.transition_time.sets.{word}"].params
        axes.plot(corners, [0, 1, 0], color=FAINT, linewidth=1)
        axes.text(corners[1], 1.05, word, ha="center", weight="bold", color=FAINT)
        fired = np.maximum(fired, np.minimum(np.interp(hours, corners, [0, 1, 0]), strength))
    axes.fill_between(hours, fired, color=BLUE, alpha=0.35, linewidth=0)
    axes.plot(centre := np.average(hours, weights=fired), 0.06, "^", color=RED, markersize=12)
    _point_at(axes, f"It balances\nat {centre:.0f} h", (centre + 50, 0.06), (5850, 0.15))
    _point_at(axes, "Cut at 0.75", (3600, 0.75), (2980, 0.9))
    _point_at(axes, "Cut at 0.25", (5400, 0.25), (5550, 0.45))
    axes.set(
        xlim=(1700, 6600), ylim=(0, 1.18), xlabel="Time from Worn to Worn out (h)", ylabel="How well the word fits"
    )


def effective_age(axes: Axes) -> None:
    for low, high, name, colour in ((0, 4, "As new", GREEN), (4, 8, "Worn", AMBER), (8, 10, "Worn out", RED)):
        axes.axhspan(low, high, color=colour, alpha=0.12, linewidth=0)
        axes.text(0.15, high - 0.9, name, color=FAINT)
    axes.plot([0, 3, 5, 8, 8, 10, 12], [0, 3, 4, 7, 4, 6, 10], color=BLUE)
    _point_at(axes, "Usual duty: speed 1", (1.5, 1.5), (2.2, 0.8))
    _point_at(axes, "Light duty: speed ½", (4, 3.5), (4.7, 2.4))
    _point_at(axes, "A repair", (8, 4.6), (8.6, 2.8))
    _point_at(axes, "Heavy duty: speed 2", (11.4, 8.8), (8, 9))
    axes.set(xlim=(0, 12.3), ylim=(0, 10), xlabel="Calendar time (years)", ylabel="Effective age (years)")


def scatter(axes: Axes) -> None:
    years = np.linspace(0, 90, 400)
    for name, shape, colour in (("A little", 7.91, BLUE), ("Somewhat", 3.71, GREEN), ("A lot", 2.10, RED)):
        law = stats.weibull_min(shape, scale=35 / stats.weibull_min(shape).mean())
        label = f"{name}: from {law.ppf(0.1):.0f} to {law.ppf(0.9):.0f} years"
        axes.plot(years, law.pdf(years), color=colour, label=label)
    axes.legend(frameon=False, title="The first and the ninth of ten")
    axes.set(yticks=[], ylim=(0, None), xlabel="Years in the state; the mean is 35 in each case", ylabel="Poles")


def interval(axes: Axes) -> None:
    machine = effage.example("delay-time")
    result = effage.run(machine)
    prices = machine["models.machine.policy.costs"]
    rows = result.tables["sweep"]
    per_year = 365 / machine["models.machine.study.mission_time"]
    days = [row["interval"] for row in rows]
    for name, column, price, colour in (
        ("Total", "cost", 1, BLUE),
        ("Failures", "failures", prices.failure, RED),
        ("Planned replacements", "replacements", prices.replacement, FAINT),
        ("Inspections", "inspections", prices.inspection, GREEN),
    ):
        axes.plot(days, [row[column] * price * per_year for row in rows], color=colour, label=name)
    best = min(rows, key=lambda row: row["cost"])
    axes.plot(best["interval"], best["cost"] * per_year, "o", color=BLUE, markersize=10)
    axes.text(best["interval"], best["cost"] * per_year + 450, f"Best: {best['interval']:.0f} days", ha="center")
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    axes.set(ylim=(0, None), xlabel="Inspection interval (days)", ylabel="Cost a year")


def learning(axes: Axes) -> None:
    years = np.geomspace(3, 28, 500)
    prior = stats.norm(np.log(10), np.log(2) / 1.645).pdf(np.log(years))
    for name, count, colour in (("The expert alone", 0, FAINT), ("With 3 records", 3, GREEN), ("With 30", 30, BLUE)):
        belief = prior * np.exp(-count * (np.log(years / 7) / 0.6) ** 2 / 2)
        axes.plot(years, belief / belief.sum(), color=colour, label=name)
    axes.legend(frameon=False)
    axes.set_xscale("log")
    axes.minorticks_off()
    axes.set_xticks([3, 5, 7, 10, 20], ["3", "5", "7\nthe records", "10\nthe expert", "20"])
    axes.set(yticks=[], ylim=(0, None), xlabel="Mean time in Surface decay (years)", ylabel="How believable")


def asset_today(axes: Axes) -> None:
    found = {18: "Sound", 30: "Surface decay"}
    rows = {"asset": "P", "age": [*found, 40], "event": ["inspected", "inspected", "working"], "site": "Coastal"}
    records = pandas.DataFrame(rows | {"state": [*found.values(), ""]})
    poles, _ = effage.with_records(effage.example("poles"), records, for_planning=True)
    timeline = effage.plan(poles, asset="P").tables["timeline"].to_frame().query("state != 'Has failed'")
    by_state = {name: own["share"] for name, own in timeline.groupby("state", sort=False)}
    ages = timeline.query("state == 'Sound'")["age"]
    axes.stackplot(ages, *by_state.values(), labels=list(by_state), colors=(GREEN, AMBER, RED, INK), alpha=0.8)
    for age, state in found.items():
        axes.axvline(age, color=INK, linewidth=1)
        axes.text(age, 1.03, f"Found {state}", ha="center")
    axes.text(40, 1.03, "Today", ha="center")
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1), reverse=True)
    axes.set(xlim=(0, 40), ylim=(0, 1), xlabel="Age of a pole on the coast (years)", ylabel="Chance of each state")


PICTURES = (states, words, rules, effective_age, scatter, interval, learning, asset_today)


def main() -> None:
    for draw in PICTURES:
        with style.context(_STYLE):
            figure = Figure(figsize=(8, 2.9), layout="constrained")
            stream = io.BytesIO()
            draw(figure.subplots())
            figure.savefig(stream, dpi=110)
        save_small(Image.open(stream), MANUAL / "figures" / f"{draw.__name__.replace('_', '-')}.png")


if __name__ == "__main__":
    main()
