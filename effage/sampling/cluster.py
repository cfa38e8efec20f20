"""Running batches on other machines, through Dask's `distributed`."""

import logging
import pickle
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pkgutil import resolve_name
from typing import Any, Self, TypeVar

from effage.base.problems import InputError
from effage.base.version import VERSION

T = TypeVar("T")
_PATIENCE = 5
"""Seconds to wait for the scheduler, and then for a first worker."""
_RESTART = 15
"""Seconds to wait once the last worker is gone, since Dask may be starting it again."""
_FETCHING = 10
"""Seconds to wait for a result that is ready, which is lost if its worker has just stopped."""
_WATCH_EVERY = 1
_BATCHES_IN_A_TASK = 8
_PROBE = f"{__name__}:VERSION"
"""Looked up by a function of the standard library: what cannot unpickle ours drops its connection and says nothing."""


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
        self._checked: set[str] = set()
        try:
            self._check_scheduler()
        except InputError:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with suppress(OSError, CancelledError):
            self._client.close()

    def _check_scheduler(self) -> None:
        try:
            self._client.run_on_scheduler(resolve_name, _PROBE)
        except ImportError as error:
            raise _lacks_effage(f"the scheduler at {self._address}", error) from None
        except (OSError, ValueError):
            pass  # it is gone, which the work will tell, or it is set up not to answer

    def _threads(self) -> int:
        """Of all the workers. Any that is new is checked first."""
        if self._client.status != "running":
            raise ConnectionError("the connection to the scheduler is closed")
        threads: dict[str, int] = self._client.nthreads()
        if new := sorted(threads.keys() - self._checked):
            for worker, found in self._client.run(resolve_name, _PROBE, workers=new, on_error="return").items():
                if isinstance(found, ImportError):
                    raise _lacks_effage(f"the worker at {worker}", found)
                if isinstance(found, str) and found != VERSION:
                    raise InputError(
                        f"the worker at {worker} has effage {found}, and this is {VERSION}: they must be the same"
                    )
            self._checked.update(new)
        return sum(threads.values())

    def _result(self, future: Any, poll: Callable[[], None]) -> Any:
        """Dask itself would wait for ever for a worker that can do the task."""
        watched = staffed = time.monotonic()
        while True:
            poll()
            if future.done():  # a short timeout would cut the fetching short, which Dask does not survive
                with suppress(TimeoutError):
                    return future.result(timeout=_FETCHING)
            time.sleep(0.005)
            if (now := time.monotonic()) - watched > _WATCH_EVERY:
                watched = now
                staffed = now if self._threads() else staffed
                if now - staffed > _RESTART:
                    raise InputError(
                        f"the scheduler at {self._address} lost its last worker, and none came in {_RESTART:g} s. "
                        "See the workers' logs: one that lacks effage or runs out of memory stops"
                    )

    def map(
        self, task: Callable[[range], T], batches: Iterator[range], poll: Callable[[], None]
    ) -> Generator[T, None, None]:
        """In order. `poll` is called while waiting, and may raise."""
        import cloudpickle
        from distributed import KilledWorker

        client = self._client
        pending = deque[Any]()
        try:
            ahead = 4 * self._threads() + 4
            # A task and not scattered data, so that the scheduler can make it again when a worker is lost.
            payload = client.submit(bytes, cloudpickle.dumps(task), pure=False)
            while True:
                while len(pending) < ahead and (group := tuple(islice(batches, _BATCHES_IN_A_TASK))):
                    pending.append(client.submit(_work, VERSION, payload, group, pure=False))
                if not pending:
                    return
                results = self._result(pending[0], poll)
                pending.popleft()
                yield from results
        except (CancelledError, KilledWorker, OSError, ImportError) as error:
            raise InputError(f"the cluster at {self._address} could not finish the work: {error!r}") from None
        finally:
            for future in pending:
                future.release()


def _lacks_effage(who: str, error: ImportError) -> InputError:
    return InputError(f"{who} cannot import effage ({error}): install effage {VERSION} there, and start it again")


@lru_cache(maxsize=2)
def _unpacked(payload: bytes) -> Any:
    return pickle.loads(payload)


def _work(version: str, payload: bytes, batches: tuple[range, ...]) -> list[Any]:
    if version != VERSION:
        raise InputError(f"a worker has effage {VERSION}, and this is {version}: they must be the same")
    return [_unpacked(payload)(batch) for batch in batches]
