"""The loop that every simulation shares: batches in, running statistics and progress out."""

from collections.abc import Callable
from functools import partial

from effage.base.results import Result
from effage.sampling.batches import run_batches
from effage.sampling.control import Control, Progress
from effage.sampling.moments import Moments


def estimate(
    task: Callable[[range], Moments],
    trials: int,
    size: int,
    threads: int | None,
    control: Control,
    preview: Callable[[Moments], Result] | None = None,
) -> Moments:
    """Sum `task` over batches of `size` histories. `preview` makes a result of the sums so far."""
    total: Moments | None = None
    for batch in run_batches(task, trials, size, threads, control):
        total = batch if total is None else total + batch
        control.report(Progress(total.count, trials, partial=partial(preview, total) if preview else None))
    assert total is not None
    return total
