"""The loop that every simulation shares: batches in, running statistics and progress out."""

from collections.abc import Callable
from contextlib import closing
from functools import partial

from effage.base.limits import MOST_TRIALS
from effage.base.results import Result
from effage.sampling.batches import run_batches
from effage.sampling.control import Control, Progress
from effage.sampling.moments import Moments


def estimate(
    task: Callable[[range], list[Moments]],
    trials: int,
    size: int,
    threads: int | None,
    control: Control,
    preview: Callable[[list[Moments]], Result] | None = None,
    needed: Callable[[list[Moments]], int] | None = None,
) -> list[Moments]:
    """Sum `task` over batches of `size` histories. `preview` makes a result of the sums so far.

    With `needed`, which says how many histories the sums so far call for, it goes on past `trials` until it has them.
    """
    totals: list[Moments] = []
    with closing(run_batches(task, MOST_TRIALS if needed else trials, size, threads, control)) as batches:
        for batch in batches:
            totals = [old + new for old, new in zip(totals, batch, strict=True)] if totals else batch
            done = totals[0].count
            goal = max(trials, needed(totals) if needed else 0)
            control.report(Progress(done, max(goal, done), partial=partial(preview, totals) if preview else None))
            if done >= goal:
                break
    return totals
