"""Running batches on other machines, through Dask's `distributed`."""

import logging
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import Any, Self, TypeVar

from effage.base.problems import InputError
from effage.base.version import VERSION

T = TypeVar("T")
_PATIENCE = 5
"""Seconds to wait for the scheduler, and then for a first worker."""
_BATCHES_IN_A_TASK = 8


class Cluster:
    """A Dask scheduler and its workers, which belong on a trusted network. Give it to a `Control`, and close it."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("a scheduler needs Dask: install effage with its extra, effage[cluster]") from None
        self._address = address
        if not address.strip():
            raise InputError("the scheduler's address is empty")
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # its errors are raised too
        try:
            self._client = Client(address, timeout=_PATIENCE, set_as_default=False)
        except (OSError, ValueError, AssertionError, OverflowError) as error:
            raise InputError(f"the scheduler at {address} cannot be reached: {error}") from None
        try:
            self._client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            self.close()
            raise InputError(f"the scheduler at {address} has no workers") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with suppress(OSError, CancelledError):
            self._client.close()

    def map(
        self, task: Callable[[range], T], batches: Iterator[range], poll: Callable[[], None]
    ) -> Generator[T, None, None]:
        """In order. `poll` is called while waiting, and may raise."""
        import cloudpickle
        from distributed import KilledWorker

        client, pending = self._client, deque[Any]()
        try:
            # A task and not scattered data, so that the scheduler can make it again when a worker is lost.
            payload = client.submit(bytes, cloudpickle.dumps(task), pure=False)
            ahead = 4 * sum(client.nthreads().values()) + 4
            while True:
                while len(pending) < ahead and (group := tuple(islice(batches, _BATCHES_IN_A_TASK))):
                    pending.append(client.submit(_work, VERSION, payload, group, pure=False))
                if not pending:
                    return
                poll()
                with suppress(TimeoutError):
                    results = pending[0].result(timeout=0.1)
                    pending.popleft()
                    yield from results
        except (CancelledError, KilledWorker, OSError, ImportError) as error:
            raise InputError(f"the cluster at {self._address} could not finish the work: {error!r}") from None
        finally:
            for future in pending:
                future.release()


@lru_cache(maxsize=2)
def _unpacked(payload: bytes) -> Any:
    return pickle.loads(payload)


def _work(version: str, payload: bytes, batches: tuple[range, ...]) -> list[Any]:
    if version != VERSION:
        raise InputError(f"a worker has effage {VERSION}, and this is {version}: they must be the same")
    return [_unpacked(payload)(batch) for batch in batches]
