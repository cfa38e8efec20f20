"""A copy of unsaved work, kept so that it outlives a crash."""

import json
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

import effage
from effage import InputError, Project
from effage.base.files import write_atomically
from effage_ui.session import settings
from effage_ui.session.document import Document
from effage_ui.widgets.background import BackgroundTask, worker_thread

_DELAY = 1000


def _folder() -> Path:
    return settings.home() / "recovery"


@dataclass(frozen=True)
class RecoveryFile:
    """The copy, a note of where it came from, and a lock that its window holds for as long as it lives."""

    file: Path
    lock: QLockFile

    @classmethod
    def claim(cls, file: Path) -> "RecoveryFile | None":
        lock = QLockFile(str(file.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # only a dead process loses its lock
        return cls(file, lock) if lock.tryLock(0) else None

    def origin(self) -> tuple[Path | None, str]:
        """The project's own file, and that file's digest when it was last read or written."""
        with suppress(OSError, ValueError, TypeError):
            path, digest = json.loads(self.file.with_suffix(".origin").read_text(encoding="utf-8"))
            return Path(path) if path else None, str(digest)
        return None, ""

    def write(self, project: Project, path: Path | None, digest: str) -> None:
        write_atomically(self.file.with_suffix(".origin"), json.dumps([str(path or ""), digest]).encode("utf-8"))
        effage.save(project, self.file)

    def erase(self) -> None:
        for file in (self.file, self.file.with_suffix(".origin")):
            with suppress(OSError):
                file.unlink()


def orphans() -> list[RecoveryFile]:
    """The drafts of windows that died, the newest first. Each stays claimed until it is dropped."""
    files = sorted(
        _folder().glob("*.effage"), key=lambda file: file.stat().st_mtime if file.exists() else 0, reverse=True
    )
    return [draft for file in files if (draft := RecoveryFile.claim(file))]


class Autosave(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._draft: RecoveryFile | None = None
        self.digest = ""
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self._save_in_background)
        document.changed.connect(self._schedule)
        document.typed.connect(self._schedule)
        document.saved_state_changed.connect(self._schedule)

    def start_from(self, digest: str, draft: RecoveryFile | None = None) -> None:
        """For a file that has just been read or written, or for a `draft` that was recovered."""
        self.discard()
        self.digest = digest
        self._draft = draft

    def save_now(self) -> None:
        """Raises InputError."""
        self._settle()
        if project := self._document.draft():
            self._own_draft().write(project, self._document.path, self.digest)

    def discard(self) -> None:
        self._settle()
        if self._draft:
            self._draft.erase()
            self._draft.lock.unlock()
            self._draft = None

    def _settle(self) -> None:
        self._timer.stop()
        worker_thread("autosave").cancel(self)
        worker_thread("autosave").wait(10_000)

    def _schedule(self) -> None:
        if not self._timer.isActive():  # not restarted, or steady typing would put it off for ever
            self._timer.start()

    def _own_draft(self) -> RecoveryFile:
        with suppress(OSError):
            _folder().mkdir(parents=True, exist_ok=True)
        self._draft = self._draft or RecoveryFile.claim(_folder() / f"{uuid.uuid4().hex}.effage")
        if self._draft is None:
            raise InputError("cannot be written", str(_folder()))
        return self._draft

    def _save_in_background(self) -> None:
        if not (project := self._document.draft()):
            self.discard()
            return
        try:
            draft = self._own_draft()
        except InputError as error:
            self._warn(error)
            return
        path = self._document.path
        digest = self.digest
        job = BackgroundTask(self, lambda _: draft.write(project, path, digest), lambda _: None, self._warn)
        worker_thread("autosave").submit(job, interrupt=False)

    def _warn(self, error: InputError) -> None:
        self._document.complain(f"Autosave failed, so save your work yourself. {error}")
