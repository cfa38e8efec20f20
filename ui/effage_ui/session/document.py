"""The open project, its undo stack and its results."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

import effage
from effage import InputError, Problem, Project, Result
from effage.base.problems import Place
from effage.base.spec import changed, value_at
from effage.project.experts import edit_view, file_place, view, view_place, views
from effage.project.place_names import describe_in_view
from effage_ui.session import settings
from effage_ui.session.refusals import Refusals
from effage_ui.widgets.fields.editors import commit_typing
from effage_ui.widgets.fields.form import Change
from effage_ui.widgets.text import naming_controls


class DocumentState(NamedTuple):
    """The project, and which of its models and experts is being worked on."""

    full: Project
    model: str
    expert: int = 0


class _UndoStep(QUndoCommand):
    """Projects never change, so a step only has to keep the one before and the one after."""

    def __init__(self, document: "Document", verb: str, after: DocumentState, gesture: object) -> None:
        super().__init__(verb.replace("&", "&&").replace("\n", " "))
        self._document = document
        self._gesture = gesture
        self._before = document.focus
        self._after = after

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _UndoStep) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)


class Document(QObject):
    """The open project, with its undo stack, problems and results."""

    changed = Signal()
    opened = Signal()
    """Another project was opened. `replaced` follows."""
    replaced = Signal()
    """Another project was opened, or another of its models chosen. `changed` follows."""
    saved_state_changed = Signal()
    complained = Signal(str)
    informed = Signal(str)
    typed = Signal()
    advice_changed = Signal()
    """A field was refused or mended, or a study has finished."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.saved_state_changed, Qt.ConnectionType.QueuedConnection)
        self.path: Path | None = None
        self.results: dict[str, Result] = {}
        """Beside the project, so that undoing an edit does not undo a run."""
        self.analyses: dict[tuple[str, str], Result] = {}
        """The results of other studies, by model and verb. They last until the project is closed."""
        self.record_words: dict[str, str] = {}
        """What was typed in the last preview of records, to be offered in the next."""
        self.full = self.project = effage.new_project()
        """The whole project, and the view of it that pages edit: the present expert's."""
        self.model_name = self.project.model_name()
        self.expert = 0
        self.all_problems: list[Problem] = []
        self.problems: list[Problem] = []
        """Those of the present view, at their places in it."""
        self.refusals = Refusals()
        self._has_new_run = False
        self._typing: Callable[[], None] | None = None
        self._drafts: list[Project] | None = None
        """While this is a list, edits go into it and not into the project."""

    @property
    def focus(self) -> DocumentState:
        return DocumentState(self.full, self.model_name, self.expert)

    def open(self, project: Project, path: Path | None, *, unsaved: bool = False) -> None:
        if not project.models:
            project = changed(project, models=effage.convert_time_unit(effage.new_project(), project.time_unit).models)
        self.path = path
        self.results = dict(project.results)
        self._has_new_run = False
        self.record_words = {}
        self.analyses = {(name, "learn"): learnt.result for name, learnt in project.learnt.items()}
        self.refusals = Refusals()
        self._typing = None
        self.undo_stack.clear()
        if unsaved:
            self.undo_stack.resetClean()
        self.opened.emit()
        self.show(DocumentState(changed(project, results={}), next(iter(project.models))), anew=True)
        self.saved_state_changed.emit()

    def show(self, focus: DocumentState, *, anew: bool = False) -> None:
        anew = anew or focus.model != self.model_name
        self.full, self.model_name, self.expert = focus
        self.project = view(self.full, self.expert)
        self.refusals.follow(self.full)
        self.all_problems = effage.check(self.full, self.model_name)
        self.problems = self.in_view(self.all_problems)
        if anew:
            self.replaced.emit()
        self.complained.emit("")
        self.changed.emit()

    def turn_to(self, *, model: str | None = None, expert: int | None = None) -> None:
        commit_typing()
        focus = DocumentState(self.full, model or self.model_name, self.expert if expert is None else expert)
        if focus != self.focus:
            self.show(focus)

    def in_view(self, problems: Iterable[Problem]) -> list[Problem]:
        placed = ((problem, *view_place(self.full, problem.place)) for problem in problems)
        return [replace(problem, place=place) for problem, expert, place in placed if expert in (None, self.expert)]

    def learning(self) -> Result | None:
        result = self.analyses.get((self.model_name, "learn"))
        return result if result and self.full.is_current(result) else None

    def other_views(self) -> list[Project]:
        return [expert_view for index, expert_view in enumerate(views(self.full)) if index != self.expert]

    def edit(self, verb: str, change: Change, gesture: object = None, *, everyone: bool = False) -> None:
        self.edit_whole(verb, lambda full: edit_view(full, self.expert, change, everyone=everyone), gesture)

    def edit_whole(
        self, verb: str, change: Change, gesture: object = None, *, model: str | None = None, expert: int | None = None
    ) -> None:
        """`model` and `expert` are those to show afterwards."""
        try:
            full = change(self.full)
        except ValidationError as error:  # an edit may work out a value that no file could hold
            raise InputError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None
        if self._drafts is not None:
            self._drafts.append(full)
        elif full != self.full:
            name = model or (self.model_name if self.model_name in full.models else next(iter(full.models)))
            self.undo_stack.push(
                _UndoStep(self, verb, DocumentState(full, name, self.expert if expert is None else expert), gesture)
            )

    def rename(self, place: Place, name: str) -> None:
        target = file_place(self.full, self.expert, place)
        model = None
        if place == ("models", self.model_name):
            model = name
            self._copy_results(name)
        self.edit_whole(
            f"Rename to {name}", lambda full: effage.rename(self._spelt_out(full), target, name), model=model
        )

    def _copy_results(self, name: str) -> None:
        """For the present model under a new name. Those under the old one stay, for Undo."""
        if name in self.full.models:
            return
        if result := self.result_of(self.model_name):
            self.results[name] = changed(result, model=name)
        own = {verb: one for (model, verb), one in self.analyses.items() if model == self.model_name}
        self.analyses |= {(name, verb): changed(one, model=name) for verb, one in own.items()}

    def remove(self, place: Place, then: Change | None = None) -> None:
        def change(full: Project) -> Project:
            full = effage.remove(self._spelt_out(full), file_place(full, self.expert, place))
            return edit_view(full, self.expert, then) if then else full

        self.edit_whole(f"Delete {getattr(value_at(self.project, place), 'name', place[-1])}", change)

    def _spelt_out(self, full: Project) -> Project:
        """A file may leave out an expert's sets where they are the first expert's; an edit needs them there."""
        return edit_view(full, self.expert, lambda expert_view: expert_view)

    def complain(self, message: str) -> None:
        self.complained.emit(message)

    def refusal(self, place: Place, field: str) -> tuple[str, str] | None:
        return self.refusals.get(file_place(self.full, self.expert, place), field)

    def note_refusal(self, place: Place, field: str, text: str = "", cause: str = "") -> None:
        if self.refusals.note(self.full, file_place(self.full, self.expert, place), field, text, cause):
            self.advice_changed.emit()

    def note_typing(self, commit: Callable[[], None]) -> None:
        self._typing = commit
        self.typed.emit()

    def draft(self) -> Project | None:
        """As `whole`, with any text that is still being typed; or None if nothing is unsaved."""
        drafts: list[Project] = []
        self._drafts = drafts
        try:
            with suppress(InputError):
                if self._typing:
                    self._typing()
        finally:
            self._drafts = None
        if drafts and drafts[-1] != self.full:
            return changed(drafts[-1], results=self.whole().results)
        return self.whole() if self.is_modified() else None

    def keep_analysis(self, verb: str, result: Result) -> None:
        self.analyses[result.model, verb] = result
        self.advice_changed.emit()

    def inform(self, message: str) -> None:
        self.informed.emit(message)

    def folder(self) -> Path:
        return self.path.parent if self.path else settings.last_folder()

    def describe(self, problem: Problem) -> str:
        """A problem of the whole project, in the window's words."""
        return naming_controls(describe_in_view(self.full, problem))

    def keep_result(self, result: Result, *, asked_for: bool) -> None:
        """A run that the user asked for is worth a prompt to save; one that merely followed an edit is not."""
        self.results[result.model] = result
        if asked_for and self.path:
            self._has_new_run = True
            self.saved_state_changed.emit()

    def result_of(self, name: str) -> Result | None:
        """A deleted model's run is kept for Undo, and its name may since have gone to a model of another kind."""
        result = self.results.get(name)
        model = self.full.models.get(name)
        return result if result and model and result.kind == model.kind else None

    def whole(self) -> Project:
        """The project with its results, as it is saved."""
        results = {name: result for name in self.results if (result := self.result_of(name))}
        return changed(self.full, results=results)

    def is_modified(self) -> bool:
        return self._has_new_run or not self.undo_stack.isClean()

    def mark_saved(self, path: Path, saved: Project) -> None:
        """A run that was asked for may have ended while the file was written."""
        self.path = path
        self._has_new_run = self._has_new_run and self.whole().results != saved.results
        self.undo_stack.setClean()
        self.saved_state_changed.emit()

    def name(self) -> str:
        return self.path.name if self.path else self.project.title or "Untitled"
