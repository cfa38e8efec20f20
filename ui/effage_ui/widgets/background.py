"""Work off the window's thread. Each worker thread does its jobs in turn."""

import gc
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import shiboken6
from PySide6.QtCore import QObject, Qt, QThreadPool, QTimer, Signal

from effage import Cancelled, Control, InputError, Progress

_importing = threading.Lock()
_threads: dict[str, "WorkerThread"] = {}


@cache
def _load_engine() -> None:
    """The imports that take seconds, and that the library puts off until they are needed."""
    import skfuzzy  # noqa: F401

    gc.freeze()  # a full collection over these packages would stall the window
    from effage.studies.runs import component  # noqa: F401

    gc.freeze()
    from effage.reporting.plots import fuzzy_sets  # noqa: F401

    gc.freeze()


def collect_on_this_thread(owner: QObject) -> None:
    """Python collects garbage on whichever thread allocates, and Qt can crash if another destroys a widget."""

    def collect() -> None:
        young, middle, old = gc.get_count()
        if young > 700:
            gc.collect(2 if old > 30 else 1 if middle > 10 else 0)

    if gc.isenabled():
        gc.disable()
        timer = QTimer(owner, interval=100)
        timer.timeout.connect(collect)
        timer.start()


def _work(job: "BackgroundTask") -> Any:
    with _importing:  # packages with circular imports break when two threads enter them at once
        _load_engine()
    job.control.raise_if_cancelled()
    modules = len(sys.modules)
    try:
        return job.work(job.control)
    finally:
        if len(sys.modules) > modules:  # numba and matplotlib load much of themselves at first use
            gc.freeze()


@dataclass(eq=False)
class BackgroundTask:
    """`work` runs on a worker thread. The callbacks run on the window's thread, unless the job is cancelled by then."""

    owner: QObject
    work: Callable[[Control], Any]
    on_done: Callable[[Any], None]
    on_refused: Callable[[InputError], None] | None = None
    on_progress: Callable[[Progress], None] | None = None
    on_failed: Callable[[], None] | None = None
    """Called before an unexpected exception is raised on the window's thread."""
    control: Control = field(default_factory=Control)
    gives_way: bool = False
    """Whether any later job for the same thread cancels it."""


class WorkerThread(QObject):
    _posted = Signal(object, object, object)

    def __init__(self) -> None:
        super().__init__()
        self._pool = QThreadPool(self)
        self._pool.setMaxThreadCount(1)
        self._pool.setExpiryTimeout(-1)
        self._pool.setStackSize(16 << 20)  # the compiler overflows macOS's default
        self._waiting: list[BackgroundTask] = []
        self._running: BackgroundTask | None = None
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def submit(self, job: BackgroundTask, *, interrupt: bool = True) -> None:
        """The job replaces its owner's waiting one and, if `interrupt`, its running one."""
        if interrupt:
            self.cancel(job.owner)
        if self._running and self._running.gives_way:
            self._running.control.cancel()
        self._waiting = [*(one for one in self._waiting if one.owner is not job.owner and not one.gives_way), job]
        self._start_next()

    def cancel(self, owner: QObject | None = None) -> None:
        self._waiting = [job for job in self._waiting if owner not in (job.owner, None)]
        if self._running and owner in (self._running.owner, None):
            self._running.control.cancel()

    def is_idle(self) -> bool:
        return self._running is None

    def wait(self, milliseconds: int) -> bool:
        return self._pool.waitForDone(milliseconds)

    def _start_next(self) -> None:
        if self._running is None and self._waiting:
            job = self._running = self._waiting.pop(0)
            if job.on_progress:
                job.control = Control(lambda progress: self._posted.emit(job, "progress", progress))
            self._pool.start(lambda: self._execute(job))

    def _execute(self, job: BackgroundTask) -> None:
        try:
            self._posted.emit(job, "done", [_work(job)])
        except Exception as error:
            self._posted.emit(job, "error", error)

    def _deliver(self, job: BackgroundTask, kind: str, payload: Any) -> None:
        if kind != "progress":
            self._running = None
            self._start_next()
        if job.control.cancelled or isinstance(payload, Cancelled) or not shiboken6.isValid(job.owner):
            return
        if kind == "progress" and job.on_progress:
            job.on_progress(payload)
        elif kind == "done":
            job.on_done(payload[0])
        elif isinstance(payload, InputError) and job.on_refused:
            job.on_refused(payload)
        else:
            if job.on_failed:
                job.on_failed()
            raise payload


def worker_thread(name: str) -> WorkerThread:
    if name not in _threads:
        _threads[name] = WorkerThread()
    return _threads[name]


def all_idle() -> bool:
    return all(one.is_idle() for one in _threads.values())


def stop_all(milliseconds: int) -> bool:
    """Cancel every job. Returns whether all threads stopped in time; the compiler cannot be interrupted."""
    for one in _threads.values():
        one.cancel()
    return all(one.wait(milliseconds) for one in _threads.values())
