"""Running histories in batches on several threads, or on a cluster."""

import os
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from effage.base.problems import InputError
from effage.sampling.control import Control

T = TypeVar("T")
MOST_THREADS = 256


def run_batches(
    task: Callable[[range], T], trials: int, size: int, threads: int | None, control: Control
) -> Generator[T, None, None]:
    """Yield `task(histories)` for each batch, in order. Batches do not depend on `threads`, so neither do results."""
    workers = min(os.cpu_count() or 1, MOST_THREADS) if threads is None else threads
    if not 1 <= workers <= MOST_THREADS:
        raise InputError(f"the number of threads must be from 1 to {MOST_THREADS}, got {threads}")
    batches = (range(first, min(first + size, trials)) for first in range(0, trials, size))
    if control.cluster and trials > size:
        # The first is run here, where what it notices about the model can become a warning.
        yield task(next(batches))
        yield from control.cluster.map(task, batches, control.raise_if_cancelled)
        return
    if workers == 1:
        for batch in batches:
            control.raise_if_cancelled()
            yield task(batch)
        return
    pending: deque[Future[T]] = deque()
    pool = ThreadPoolExecutor(workers, thread_name_prefix="effage-batch")
    try:
        for batch in batches:
            control.raise_if_cancelled()
            pending.append(pool.submit(task, batch))
            if len(pending) > 2 * workers:  # a short queue keeps memory flat
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except KeyboardInterrupt:
        control.cancel()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
