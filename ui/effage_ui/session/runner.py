"""The run that follows every edit."""

import os
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

import effage
from effage import InputError, Problem, Progress, Result
from effage.base.problems import errors_among
from effage.base.units import format_number
from effage.reporting.text.advice import with_advice
from effage_ui.session.document import Document
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.fields.editors import commit_typing

T = TypeVar("T")
_BETWEEN_STARTS = 70
"""In milliseconds. During a drag, each run gets time for a first batch before the next replaces it."""
_BETWEEN_PARTIALS = 0.2
LACKS_INPUT = "Do not rely on this: something that was typed is not in it. See the problems."


class Status(NamedTuple):
    """A line on the state of the results."""

    text: str
    is_warning: bool = False


class Runner(QObject):
    """Starting a run cancels the one before, and a cancelled run is never heard from: no late result can arrive."""

    result_changed = Signal()
    state_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.follows_edits = True
        self.scheduler: str | None = None
        """Where the runs that are asked for go. It is not saved: opening a project connects to nothing."""
        self.result: Result | None = None
        """Complete or not, current or not."""
        self.previous: Result | None = None
        self.progress: Progress | None = None
        """None unless a run is under way."""
        self.faults: list[Problem] = []
        """What stopped the last run."""
        self._fingerprint = self._inputs = ""
        self._is_complete = False
        self._last_partial = 0.0
        self._pause = QTimer(self, singleShot=True, interval=_BETWEEN_STARTS)
        self._pause.timeout.connect(self._follow)
        document.replaced.connect(self._forget)
        document.changed.connect(self._on_edit)
        document.advice_changed.connect(self._announce)

    def is_current(self) -> bool:
        return self.result is not None and self.result.fingerprint == self._inputs

    def is_final(self) -> bool:
        return self.is_current() and self._is_complete

    def is_busy(self) -> bool:
        """Whether a run is under way, or about to start."""
        return self.progress is not None or (
            self.follows_edits and self._fingerprint != self._inputs and self.can_run() and not self.is_final()
        )

    def can_run(self) -> bool:
        return not errors_among(self._document.all_problems)

    def lacks_input(self) -> bool:
        return bool(self._document.refusals.problems())

    def problems(self) -> list[Problem]:
        """All that the window knows of, the errors first."""
        return [*self._document.refusals.problems(), *self.faults, *self._document.all_problems]

    def status(self) -> Status:
        result = self.result
        progress = self.progress
        if self.lacks_input():
            return Status(LACKS_INPUT, is_warning=True)
        if progress and progress.message:
            return Status(progress.message)
        if progress and progress.total:
            return Status(f"{format_number(progress.done, 10)} of {format_number(progress.total, 10)} histories")
        if self.is_busy():
            return Status("Starting…")
        remedy = "mend the errors" if self.faults or not self.can_run() else "press Run"
        if result is None:
            return Status(f"No results yet: {remedy}.")
        if not self.is_current():
            return Status(f"Out of date: {remedy}.", is_warning=True)
        histories = f"{format_number(result.trials, 10)} histories"
        if not self.is_final():
            return Status(f"Stopped after {histories}.", is_warning=True)
        return Status(f"{histories}, seed {result.seed}" if result.trials else "Solved without sampling")

    def use_cluster(self, scheduler: str | None) -> None:
        self.scheduler = scheduler
        self.faults = []
        self.result_changed.emit()
        self.state_changed.emit()

    def on_cluster(self, work: Callable[[effage.Control], T]) -> Callable[[effage.Control], T]:
        """The same work, with its batches sent to the cluster if there is one now."""
        scheduler = self.scheduler

        def connected(control: effage.Control) -> T:
            with control.on_cluster(scheduler):
                return work(control)

        return connected

    def run(self) -> None:
        commit_typing()
        if self.can_run():
            self._run(asked_for=True)

    def _run(self, *, asked_for: bool) -> None:
        project = self._document.full
        name = self._document.model_name
        # A run that nobody asked for leaves a core to the window.
        threads = None if asked_for else max(1, (os.cpu_count() or 1) - 1)

        def here(control: effage.Control) -> Result:
            return effage.run(project, name, threads=threads, control=control)

        work = self.on_cluster(here) if asked_for else here

        self._fingerprint = self._inputs
        self._last_partial = 0.0
        self.faults = []
        self.progress = Progress(0, 0)
        done = partial(self._finish, asked_for)
        worker_thread("simulation").submit(BackgroundTask(self, work, done, self._refuse, self._advance, self.cancel))
        self._pause.start()
        self.state_changed.emit()

    def cancel(self) -> None:
        worker_thread("simulation").cancel(self)
        self._fingerprint = self._inputs
        self.progress = None
        self.state_changed.emit()

    def follow_edits(self, follow: bool) -> None:
        self.follows_edits = follow
        self._fingerprint = self._inputs if self.progress else ""
        self._follow()

    def _forget(self) -> None:
        self.cancel()
        self._fingerprint = self._inputs = ""
        self.result = self._document.result_of(self._document.model_name)
        self.previous = None
        self._is_complete = True
        self._pause.start()  # the pages are built first: loading the engine would compete with that for the GIL

    def _on_edit(self) -> None:
        inputs = self._document.full.fingerprint(self._document.model_name)
        if inputs != self._inputs:
            self._inputs = inputs
            self.faults = []
            if not (self.follows_edits and self.can_run()):
                self.cancel()
        if not self._pause.isActive():
            self._follow()
        self._announce()

    def _announce(self) -> None:
        """The same numbers may need other words, as when a starting value is confirmed or a better policy found."""
        document = self._document
        if self.result and self.is_current() and self.can_run():
            advised = with_advice(
                document.full, self.result, document.analyses.values(), problems=document.all_problems
            )
            if (advised.summary, advised.details) != (self.result.summary, self.result.details):
                self.result = advised
                if self._is_complete:
                    document.keep_result(advised, asked_for=False)
        self.result_changed.emit()
        self.state_changed.emit()

    def _follow(self) -> None:
        if self._fingerprint == self._inputs:
            return
        if self.is_final():
            self.cancel()
        elif self.follows_edits and self.can_run():
            self._run(asked_for=False)

    def _show(self, result: Result, *, complete: bool) -> None:
        # In a drag, the curve left behind is the one from before the drag.
        if self.result and self.result.fingerprint != result.fingerprint and (self._is_settled() or not self.previous):
            self.previous = self.result
        self.result = result
        self._is_complete = complete
        self._announce()

    def _is_settled(self) -> bool:
        return self._is_complete or (self.result is not None and self.result.trials >= 2000)

    def _advance(self, progress: Progress) -> None:
        self.progress = progress
        is_due = time.monotonic() > self._last_partial + _BETWEEN_PARTIALS
        if progress.partial and progress.done < progress.total and is_due:
            self._last_partial = time.monotonic()
            self._show(progress.partial(), complete=False)
        self.state_changed.emit()

    def _finish(self, asked_for: bool, result: Result) -> None:
        self.progress = None
        self._document.keep_result(result, asked_for=asked_for)
        self._show(result, complete=True)

    def _refuse(self, error: InputError) -> None:
        self.progress = None
        self.faults = error.problems
        self.result_changed.emit()
        self.state_changed.emit()
