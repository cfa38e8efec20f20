"""What the posterior of what was learnt means for a component's sweep."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from effage.base.arrays import Floats
from effage.base.results import Row, Tables
from effage.component.engine.measures_kernel import MEASURE_ROWS
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.expert_panel import ExpertPanel
from effage.studies.stages import Stage

NEAR_THE_BEST = 0.05
_SHARE_OF_TRIALS = 8
_FEWEST_TRIALS = 400


def over_the_posterior(
    context: StudyContext, panel: ExpertPanel, intervals: Sequence[float], full: Moments
) -> tuple[Moments, Tables]:
    """The expected curve, and the tables of its band and of the choice. `full` is the `panel`'s run at the estimates.

    Each draw runs on fewer histories. Only its difference from the estimates on those same histories is used.
    """
    count = len(context.project.learnt[context.name].fits[0].draws)
    histories = range(min(full.count, max(full.count // _SHARE_OF_TRIALS, _FEWEST_TRIALS)))

    def means(draw: int | None) -> Floats:
        control = context.control.part(draw or 0, count, context.message(Stage.TRYING_POSTERIOR))
        return (
            ExpertPanel(context, draw=draw)
            .sampling_as(panel)
            .moments(intervals, histories, context.threads, control)
            .mean
        )

    correction = full.mean - means(None)
    curves = np.maximum([means(draw) + correction for draw in range(count)], 0)
    decision = Decision.of(context.component)
    expected = curves.mean(axis=0)
    choice = decision.choose(expected)
    regrets = decision.regrets(list(curves))
    best = np.array([decision.values(curve)[decision.choose(curve)] for curve in curves])
    options = [interval if np.isfinite(interval) else None for interval in intervals]
    band: list[Row] = [{"interval": interval} for interval in options]
    for column in ("unavailability", "cost", "failures"):
        ends = np.quantile(curves[:, MEASURE_ROWS[column]], [0.05, 0.95], axis=0, method="hazen")
        for row, (low, high) in zip(band, ends.T.tolist(), strict=True):
            row |= {f"{column}_low": low, f"{column}_high": high}
    row = {"interval": options[choice], "chance_near_best": float(np.mean(regrets[:, choice] <= NEAR_THE_BEST * best))}
    row["regret"] = float(regrets[:, choice].mean())
    if decision.caps:
        row["chance_within_caps"] = float(np.mean([decision.overshoot(curve)[choice] == 0 for curve in curves]))
    return replace(full, mean=expected), {"posterior_band": band, "posterior_choice": [row]}
