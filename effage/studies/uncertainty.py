"""How far the recommendation holds across experts, across the width of their words, and under scatter."""

from collections.abc import Mapping, Sequence

import numpy as np

from effage.base.margins import Z95
from effage.base.results import Row, Tables
from effage.studies.decision import Decision
from effage.studies.sweep import Sweep

_ENVELOPED = ("unavailability", "cost", "failures")
_BEARABLE = 0.05
"""A regret, as a share of the objective, that does not overturn the advice."""


def _regrets(decision: Decision, curves: Sequence[Sweep], key: str, labels: Sequence[object]) -> tuple[list[Row], Row]:
    """For each option its worst regret, and in which of the `curves` that is; and the safest of those rows."""
    means = [curve.moments.mean for curve in curves]
    regrets = decision.regrets(means)
    errors = [curve.difference_errors(decision.objective, curve.choice(decision)) for curve in curves]
    overshoot = np.max([decision.overshoot(one) for one in means], axis=0)
    rows: list[Row] = [
        {
            "interval": curves[0].interval(option),
            "regret": float(regrets[worst, option]),
            "regret_se": float(errors[worst][option]),
            key: labels[worst],
            **decision.cap_column(overshoot[option]),
        }
        for option, worst in enumerate(np.argmax(regrets, axis=0))
    ]
    return rows, rows[decision.safest(means)]


def across_experts(decision: Decision, curves: Mapping[str, Sweep], weights: Sequence[float]) -> Tables:
    """Experts of weight 0 get a curve, but no say."""
    heard = {name: curve for (name, curve), weight in zip(curves.items(), weights, strict=True) if weight > 0}
    rows, safest = _regrets(decision, list(heard.values()), "expert", list(heard))
    own = {name: curve.row(curve.choice(decision)) for name, curve in curves.items()}
    return {
        "experts": [{"expert": name, "weight": weight, **own[name]} for name, weight in zip(own, weights, strict=True)],
        "expert_sweep": [
            {"expert": name, **curve.row(at)} for name, curve in curves.items() for at in range(len(rows))
        ],
        "expert_regret": rows,
        "compromise": [safest],
    }


def across_positions(decision: Decision, curves: Sequence[Sweep], alpha: float) -> Tables:
    """`curves` are those of evenly spaced positions in the α-cut, from its short end to its long one."""
    positions = np.linspace(0, 1, len(curves)).tolist()
    rows, safest = _regrets(decision, curves, "position", positions)
    envelope: list[Row] = [{"interval": row["interval"]} for row in rows]
    for option, row in enumerate(envelope):
        for column in _ENVELOPED:
            ordered = sorted((curve.value(column, option), curve.error(column, option)) for curve in curves)
            for side, (value, error) in (("low", ordered[0]), ("high", ordered[-1])):
                row |= {f"{column}_{side}": value, f"{column}_{side}_se": error}
    best = [{"position": x, **curve.row(curve.choice(decision))} for x, curve in zip(positions, curves, strict=True)]
    return {"envelope": envelope, "positions": best, "vagueness_regret": rows, "safe": [{"alpha": alpha, **safest}]}


def under_scatter(decision: Decision, curve: Sweep, choice: int) -> Tables:
    """Whether `choice` holds on the `curve` of the same model with a modest scatter."""
    means = curve.moments.mean
    objective = decision.objective
    best = decision.choose(means)
    regret, error = curve.excess(objective, choice, best)
    breaks_cap = bool(decision.overshoot(means)[choice] > decision.overshoot(means)[best])
    holds = not breaks_cap and regret <= max(_BEARABLE * curve.value(objective, best), Z95 * error)
    row = {**curve.row(choice), "best_interval": curve.interval(best), "regret": regret, "regret_se": error}
    return {
        "scatter_check": [row | {"holds": holds, "histories": curve.moments.count}],
        "scatter_sweep": [curve.row(option) for option in range(len(curve.intervals))],
    }
