"""New, open, save and recover, with the questions that keep work from being lost."""

import hashlib
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

import effage
from effage import Cancelled, InputError, Project
from effage.base.files import file_stem, naming_file, write_atomically
from effage.formats.model_import import IMPORT_FORMATS
from effage.project.file import SUFFIX, from_bytes, read_bytes, to_bytes
from effage_ui.session import settings
from effage_ui.session.autosave import Autosave, orphans
from effage_ui.session.document import Document
from effage_ui.session.rule_files import read_asking, show_remarks
from effage_ui.widgets.dialogs import CANCEL, ask, ask_open, ask_save, listed, show_refusal
from effage_ui.widgets.fields.editors import commit_typing
from effage_ui.widgets.waiting import wait_for

_FORMATS = {SUFFIX: "effage project"}


def _digest(path: Path) -> str:
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest()
    except InputError:
        return ""


def _read(path: Path) -> tuple[Project, str]:
    """With the file's digest."""
    content = read_bytes(path)
    return from_bytes(content), hashlib.sha256(content).hexdigest()


class Files:
    """Each method returns whether it went through."""

    def __init__(self, window: QWidget, document: Document) -> None:
        self._window = window
        self._document = document
        self.autosave = Autosave(document)

    def may_leave(self) -> bool:
        commit_typing()
        if not self._document.is_modified():
            return True
        headline = f"Save the changes to {self._document.name()}?"
        choice = ask(self._window, headline, "Otherwise they are lost.", ["Save", "Discard", CANCEL])
        return self.save() if choice == "Save" else choice == "Discard"

    def start(self, project: Project) -> bool:
        """Open a project that has no file yet."""
        if not self.may_leave():
            return False
        self.autosave.discard()
        self._document.open(project, None)
        return True

    def open(self, path: Path | None = None) -> bool:
        path = path or ask_open(self._window, "Open a project", settings.last_folder(), _FORMATS)
        if path is None or not self.may_leave():
            return False
        path = path.absolute()
        try:
            project, digest = wait_for(self._window, f"Opening {path.name}…", partial(_read, path))
        except Cancelled:
            return False
        except InputError as error:
            settings.note_recent(path, keep=path in settings.recent_files() and path.exists())
            show_refusal(self._window, "The project cannot be opened.", InputError(error.problems, str(path)))
            return False
        self.autosave.start_from(digest)
        settings.note_recent(path)
        self._document.open(project, path)
        return True

    def import_model(self) -> bool:
        path = ask_open(
            self._window, "Import", self._document.folder(), {" ".join(IMPORT_FORMATS): "Other programs' files"}
        )
        try:
            found = read_asking(self._window, partial(effage.import_model, path)) if path else None
        except InputError as error:
            show_refusal(self._window, "The file cannot be imported.", error)
            return False
        if found is None or not self.start(found[0]):
            return False
        self._document.undo_stack.resetClean()
        show_remarks(self._window, found[1])
        return True

    def may_go_without_refused(self, verb: str) -> bool:
        """Ask if something that was typed is not in the project."""
        commit_typing()
        if not (problems := self._document.refusals.problems()):
            return True
        lines = listed([self._document.describe(problem) for problem in problems])
        headline = "Something that was typed is not in the project."
        return ask(self._window, headline, lines, [f"{verb} without it", "Mend it first"]) != "Mend it first"

    def save(self) -> bool:
        if not self.may_go_without_refused("Save"):
            return False
        path = self._document.path
        if path is None:
            return self._save_elsewhere()
        if _digest(path) not in ("", self.autosave.digest):
            headline = f"{path.name} has changed on disk since it was opened."
            choice = ask(
                self._window, headline, "Overwriting it loses those changes.", ["Save as…", "Overwrite", CANCEL]
            )
            if choice != "Overwrite":
                return choice != CANCEL and self._save_elsewhere()
        return self._write(path)

    def save_as(self) -> bool:
        return self.may_go_without_refused("Save") and self._save_elsewhere()

    def _save_elsewhere(self) -> bool:
        path = ask_save(self._window, "Save the project", self.suggest("", SUFFIX), _FORMATS)
        return path is not None and self._write(path.absolute())

    def suggest(self, what: str, suffix: str = "") -> Path:
        """A name for a file that belongs with the project."""
        path = self._document.path
        stem = path.stem if path else file_stem(self._document.project.title)
        name = f"{stem} {file_stem(what)}" if what else stem
        return self._document.folder() / f"{name}{suffix}"

    def _write(self, path: Path) -> bool:
        commit_typing()
        project = self._document.whole()
        text = f"Saving {path.name}…"
        try:
            with naming_file(path):
                content = wait_for(self._window, text, partial(to_bytes, project))
            wait_for(self._window, text, partial(write_atomically, path, content), can_cancel=False)
        except Cancelled:
            return False
        except InputError as error:
            show_refusal(self._window, "The project was not saved. It is still open, and unchanged.", error)
            return False
        self.autosave.start_from(hashlib.sha256(content).hexdigest())
        settings.note_recent(path)
        self._document.mark_saved(path, project)
        return True

    def recover(self) -> bool:
        """Offer what a window that died had not saved."""
        for draft in orphans():
            try:
                project = wait_for(self._window, "Reading unsaved work…", partial(effage.load, draft.file))
            except Cancelled:
                return False
            except InputError:
                continue  # perhaps a newer release's; it is left alone
            path, digest = draft.origin()
            when = datetime.fromtimestamp(draft.file.stat().st_mtime).strftime("%Y-%m-%d at %H:%M")
            text = f"{path.name if path else project.title}, last changed on {when}."
            choice = ask(self._window, "effage closed with unsaved work.", text, ["Recover", "Discard", "Not now"])
            if choice == "Discard":
                draft.erase()
            elif choice == "Recover" and self.may_leave():
                self.autosave.start_from(digest, draft)
                self._document.open(project, path, unsaved=True)
                return True
        return False
