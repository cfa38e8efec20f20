"""How far the recommendation holds across experts, and across the width of their words."""

from collections.abc import Mapping, Sequence

import numpy as np

from effage.base.results import Row, Tables
from effage.base.units import TimeUnit, format_number, join_words
from effage.component.curve import COLUMNS, Curve
from effage.component.goal import Goal
from effage.component.wording import format_interval, format_measure

_ENVELOPED = ("unavailability", "cost", "failures")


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


def _verdict(goal: Goal, curves: Sequence[Curve], rows: list[Row], safest: int, choice: int, unit: TimeUnit) -> str:
    safe, usual = (format_interval(rows[option]["interval"], unit) for option in (safest, choice))
    least, other = (format_measure(goal.objective, rows[option]["regret"]) for option in (safest, choice))
    can_break = any(goal.overshoot(curve.moments.mean)[choice] for curve in curves)
    verdict = f"{safe}: at worst its {goal.objective} is {least} above the best"
    if safest == choice:
        return f"{verdict}."
    return f"{verdict}, while {usual} can break a cap." if can_break else f"{verdict}, against {other} for {usual}."


def across_experts(
    goal: Goal, curves: Mapping[str, Curve], weights: Sequence[float], choice: int, unit: TimeUnit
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
    choices = join_words([f"{name} {format_interval(row['interval'], unit)}" for name, row in own.items()])
    verdict = _verdict(goal, list(heard.values()), rows, safest, choice, unit)
    return tables, [f"The experts' own best: {choices}. The least regret is at {verdict}"]


def across_positions(
    goal: Goal, curves: Sequence[Curve], alpha: float, choice: int, unit: TimeUnit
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
        format_measure(goal.objective, envelope[choice][f"{goal.objective}_{side}"]) for side in ("low", "high")
    )
    spread = f"At α = {format_number(alpha)}, the words allow that {goal.objective} to be from {low} to {high}."
    return tables, [f"{spread} The safe choice is {_verdict(goal, curves, rows, safest, choice, unit)}"]
