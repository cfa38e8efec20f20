"""How far the recommendation holds across experts, across the width of their words, and under scatter."""

from collections.abc import Mapping, Sequence

import numpy as np

from effage.base.margins import Z95
from effage.base.results import Row, Tables
from effage.base.units import format_number, join_words
from effage.component.curve import COLUMNS, Curve
from effage.component.goal import Goal
from effage.component.wording import Units

_ENVELOPED = ("unavailability", "cost", "failures")
_BEARABLE = 0.05
"""A regret, as a share of the objective, that does not overturn the advice."""
IF_UNITS_DIFFER = "if units differ modestly (the first of ten a quarter sooner than the mean)"


def _regret_rows(goal: Goal, curves: Sequence[Curve], key: str, labels: Sequence[object]) -> list[Row]:
    """For each option its worst regret, and in which of the `curves` that is."""
    means = [curve.moments.mean for curve in curves]
    regrets = goal.regrets(means)
    choices = [goal.choose(one) for one in means]
    errors = [
        curve.moments.difference_error(COLUMNS[goal.objective], at) for curve, at in zip(curves, choices, strict=True)
    ]
    return [
        {
            "interval": curves[0].interval(option),
            "regret": float(regrets[worst, option]),
            "regret_se": float(errors[worst][option]),
            key: labels[worst],
        }
        for option, worst in enumerate(np.argmax(regrets, axis=0))
    ]


def _verdict(goal: Goal, curves: Sequence[Curve], rows: list[Row], safest: int, choice: int, units: Units) -> str:
    safe, usual = (units.interval(rows[option]["interval"]) for option in (safest, choice))
    least, other = (units.measure(goal.objective, rows[option]["regret"]) for option in (safest, choice))
    can_break = any(goal.overshoot(curve.moments.mean)[choice] for curve in curves)
    verdict = f"{safe}: at worst its {goal.objective} is {least} above the best"
    if safest == choice:
        return f"{verdict}."
    return f"{verdict}, while {usual} can break a cap." if can_break else f"{verdict}, against {other} for {usual}."


def across_experts(
    goal: Goal, curves: Mapping[str, Curve], weights: Sequence[float], choice: int, units: Units
) -> tuple[Tables, list[str]]:
    """Experts of weight 0 get a curve, but no say."""
    heard = {name: curve for (name, curve), weight in zip(curves.items(), weights, strict=True) if weight > 0}
    rows = _regret_rows(goal, list(heard.values()), "expert", list(heard))
    safest = goal.safest([curve.moments.mean for curve in heard.values()])
    own = {name: curve.row(goal.choose(curve.moments.mean)) for name, curve in curves.items()}
    tables = {
        "experts": [{"expert": name, "weight": weight, **own[name]} for name, weight in zip(own, weights, strict=True)],
        "expert_sweep": [
            {"expert": name, **curve.row(at)} for name, curve in curves.items() for at in range(len(rows))
        ],
        "expert_regret": rows,
        "compromise": [rows[safest]],
    }
    choices = join_words([f"{name} {units.interval(row['interval'])}" for name, row in own.items()])
    verdict = _verdict(goal, list(heard.values()), rows, safest, choice, units)
    return tables, [f"The experts' own best: {choices}. The least regret is at {verdict}"]


def across_positions(
    goal: Goal, curves: Sequence[Curve], alpha: float, choice: int, units: Units
) -> tuple[Tables, list[str]]:
    """`curves` are those of evenly spaced positions in the α-cut, from its short end to its long one."""
    positions = np.linspace(0, 1, len(curves)).tolist()
    rows = _regret_rows(goal, curves, "position", positions)
    safest = goal.safest([curve.moments.mean for curve in curves])
    envelope: list[Row] = [{"interval": row["interval"]} for row in rows]
    for option, row in enumerate(envelope):
        for column in _ENVELOPED:
            ordered = sorted((curve.value(column, option), curve.error(column, option)) for curve in curves)
            for side, (value, error) in (("low", ordered[0]), ("high", ordered[-1])):
                row |= {f"{column}_{side}": value, f"{column}_{side}_se": error}
    best = [
        {"position": x, **curve.row(goal.choose(curve.moments.mean))}
        for x, curve in zip(positions, curves, strict=True)
    ]
    tables = {
        "envelope": envelope,
        "positions": best,
        "vagueness_regret": rows,
        "safe": [{"alpha": alpha, **rows[safest]}],
    }
    low, high = (
        units.measure(goal.objective, envelope[choice][f"{goal.objective}_{side}"]) for side in ("low", "high")
    )
    spread = f"At α = {format_number(alpha)}, the words allow that {goal.objective} to be from {low} to {high}."
    return tables, [f"{spread} The safe choice is {_verdict(goal, curves, rows, safest, choice, units)}"]


def under_scatter(goal: Goal, curve: Curve, choice: int, units: Units) -> tuple[Tables, str, bool]:
    """`curve` is that of the model with a modest scatter. Also gives a sentence, and whether `choice` holds."""
    means, objective = curve.moments.mean, goal.objective
    best = goal.choose(means)
    regret = curve.value(objective, choice) - curve.value(objective, best)
    error = float(curve.moments.difference_error(COLUMNS[objective], best)[choice])
    breaks_cap = bool(goal.overshoot(means)[choice] > goal.overshoot(means)[best])
    holds = not breaks_cap and regret <= max(_BEARABLE * curve.value(objective, best), Z95 * error)
    row = {**curve.row(choice), "best_interval": curve.interval(best), "regret": regret, "regret_se": error}
    tables = {
        "scatter_check": [row | {"holds": holds, "histories": curve.moments.count}],
        "scatter_sweep": [curve.row(option) for option in range(len(curve.intervals))],
    }
    chosen, other = (units.interval(curve.interval(option)) for option in (choice, best))
    own, least = (units.measure(objective, curve.value(objective, option)) for option in (choice, best))
    if holds:
        sentence = f"The model has no scatter. The advice also holds {IF_UNITS_DIFFER}, with {objective} {own}."
        return tables, sentence, True
    outcome = f"{chosen} breaks a cap" if breaks_cap else f"{chosen} gives {objective} {own}"
    start = "This advice may not hold for real units, since the model has no scatter"
    return tables, f"{start}: {IF_UNITS_DIFFER}, {outcome}, and {other} is best, at {least}.", False
