"""Watching and cancelling a run from outside it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from effage.base.problems import Cancelled
from effage.base.results import Result
from effage.sampling.cluster import Cluster


@dataclass(frozen=True)
class Progress:
    """How far a study has come."""

    done: int
    total: int
    message: str = ""
    """What is going on, when it is not plain simulation."""
    partial: Callable[[], Result] | None = None
    """Makes the result of the histories so far."""


class Control:
    """Hands progress to `on_progress`, on one of the study's threads. Any thread may `cancel`.

    With a `cluster`, the batches of a simulation run there.
    """

    def __init__(
        self, on_progress: Callable[[Progress], None] | None = None, *, cluster: Cluster | None = None
    ) -> None:
        self._on_progress = on_progress
        self.cluster = cluster
        self.flag = np.zeros(1, np.uint8)
        """The byte that kernels poll."""

    def __reduce__(self) -> tuple[type["Control"], tuple[()]]:
        """On another machine, nobody watches it."""
        return Control, ()

    @contextmanager
    def on_cluster(self, address: str | None) -> Iterator[None]:
        """Connect to a scheduler for the time of the block. With None, nothing changes."""
        if address is None:
            yield
            return
        with Cluster(address) as self.cluster:
            try:
                yield
            finally:
                self.cluster = None

    def silent(self) -> "Control":
        """For work inside a batch: it is cancelled with this one, reports nothing, and stays on its machine."""
        inner = Control()
        inner.flag = self.flag
        return inner

    def cancel(self) -> None:
        self.flag[0] = 1

    @property
    def cancelled(self) -> bool:
        return bool(self.flag[0])

    def report(self, progress: Progress) -> None:
        self.raise_if_cancelled()
        self.notify(progress)

    def notify(self, progress: Progress) -> None:
        """As `report`, for places where stopping is not safe."""
        if self._on_progress:
            self._on_progress(progress)

    def part(self, index: int, count: int, message: str = "") -> "Control":
        """A control for one of `count` equal parts of the work. It is cancelled with this one."""

        def report(progress: Progress) -> None:
            done = 1000 * index + 1000 * progress.done // max(progress.total, 1)
            self.notify(Progress(done, 1000 * count, progress.message or message))

        part = Control(report, cluster=self.cluster)
        part.flag = self.flag
        return part

    def raise_if_cancelled(self) -> None:
        if self.cancelled:
            raise Cancelled("the run was cancelled")
