"""How far the recommendation holds across experts, across the width of their words, and under scatter."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from effage.base.margins import Z95
from effage.base.results import Row, Tables
from effage.studies.decision import Decision
from effage.studies.sweep import Sweep

_ENVELOPED = ("unavailability", "cost", "failures")
_BEARABLE = 0.05
"""A regret, as a share of the objective, that does not overturn the advice."""


class _Regret(NamedTuple):
    """An option's worst regret over several curves."""

    interval: float | None
    amount: float
    error: float
    curve: int
    """The index of that on which it is worst."""
    overshoot: float

    def row(self, decision: Decision, column: str, labels: Sequence[object]) -> Row:
        """The `labels` name the curves, under `column`."""
        return {
            "interval": self.interval,
            "regret": self.amount,
            "regret_se": self.error,
            column: labels[self.curve],
            **decision.cap_column(self.overshoot),
        }


def _regrets(decision: Decision, curves: Sequence[Sweep]) -> tuple[list[_Regret], _Regret]:
    """That of each option, and that of the safest."""
    means = [curve.moments.mean for curve in curves]
    amounts = decision.regrets(means)
    errors = [curve.difference_errors(decision.objective, curve.choice(decision)) for curve in curves]
    overshoot = np.max([decision.overshoot(one) for one in means], axis=0)
    regrets = [
        _Regret(curves[0].interval(at), float(amounts[worst, at]), float(errors[worst][at]), worst, overshoot[at])
        for at, worst in enumerate(np.argmax(amounts, axis=0).tolist())
    ]
    return regrets, regrets[decision.safest(means)]


def across_experts(decision: Decision, curves: Mapping[str, Sweep], weights: Sequence[float]) -> Tables:
    """Experts of weight 0 get a curve, but no say."""
    heard = [name for name, weight in zip(curves, weights, strict=True) if weight > 0]
    regrets, safest = _regrets(decision, [curves[name] for name in heard])
    return {
        "experts": [
            {"expert": name, "weight": weight, **curve.row(curve.choice(decision))}
            for (name, curve), weight in zip(curves.items(), weights, strict=True)
        ],
        "expert_sweep": [
            {"expert": name, **curve.row(at)} for name, curve in curves.items() for at in range(len(regrets))
        ],
        "expert_regret": [one.row(decision, "expert", heard) for one in regrets],
        "compromise": [safest.row(decision, "expert", heard)],
    }


def across_positions(decision: Decision, curves: Sequence[Sweep], alpha: float) -> Tables:
    """`curves` are those of evenly spaced positions in the α-cut, from its short end to its long one."""
    positions = np.linspace(0, 1, len(curves)).tolist()
    regrets, safest = _regrets(decision, curves)
    best = [{"position": x, **curve.row(curve.choice(decision))} for x, curve in zip(positions, curves, strict=True)]
    return {
        "envelope": [_envelope(curves, option) for option in range(len(regrets))],
        "positions": best,
        "vagueness_regret": [one.row(decision, "position", positions) for one in regrets],
        "safe": [{"alpha": alpha, **safest.row(decision, "position", positions)}],
    }


def _envelope(curves: Sequence[Sweep], option: int) -> Row:
    row: Row = {"interval": curves[0].interval(option)}
    for column in _ENVELOPED:
        ordered = sorted((curve.value(column, option), curve.error(column, option)) for curve in curves)
        for side, (value, error) in (("low", ordered[0]), ("high", ordered[-1])):
            row |= {f"{column}_{side}": value, f"{column}_{side}_se": error}
    return row


def under_scatter(decision: Decision, curve: Sweep, choice: int) -> Tables:
    return {
        "scatter_check": [scatter_check(decision, curve, choice)],
        "scatter_sweep": [curve.row(option) for option in range(len(curve.intervals))],
    }


def scatter_check(decision: Decision, curve: Sweep, choice: int) -> Row:
    """Whether `choice` holds on the `curve` of the same model with a modest scatter."""
    means = curve.moments.mean
    objective = decision.objective
    best = decision.choose(means)
    regret, error = curve.excess(objective, choice, best)
    breaks_cap = bool(decision.overshoot(means)[choice] > decision.overshoot(means)[best])
    holds = not breaks_cap and regret <= max(_BEARABLE * curve.value(objective, best), Z95 * error)
    row = {**curve.row(choice), "best_interval": curve.interval(best), "regret": regret, "regret_se": error}
    return row | {"holds": holds, "histories": curve.moments.count}
