"""The open project, its undo stack and its results."""

from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

import effage
from effage import Problem, Project, Result
from effage.base.problems import Place
from effage.base.spec import changed, value_at
from effage_ui.widgets.form import Change


class _Step(QUndoCommand):
    """Projects never change, so a step only has to keep the one before and the one after."""

    def __init__(self, document: "Document", verb: str, after: tuple[Project, str], gesture: object) -> None:
        super().__init__(verb.replace("&", "&&").replace("\n", " "))
        self._document, self._gesture = document, gesture
        self._before, self._after = (document.project, document.model_name), after

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document.show(*self._after)

    def undo(self) -> None:
        self._document.show(*self._before)


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Another project was opened, or another of its models chosen. `changed` follows."""
    saved_state_changed = Signal()
    complained = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.saved_state_changed, Qt.ConnectionType.QueuedConnection)
        self.path: Path | None = None
        self.results: dict[str, Result] = {}
        """Beside the project, so that undoing an edit does not undo a run."""
        self.project = effage.new_project()
        self.model_name = self.project.model_name()
        self.problems: list[Problem] = []
        self._has_new_run = False

    def open(self, project: Project, path: Path | None, *, unsaved: bool = False) -> None:
        if not project.models:
            project = changed(project, models=effage.convert_time_unit(effage.new_project(), project.time_unit).models)
        self.path, self.results, self._has_new_run = path, dict(project.results), False
        self.undo_stack.clear()
        if unsaved:
            self.undo_stack.resetClean()
        self.show(changed(project, results={}), next(iter(project.models)), anew=True)
        self.saved_state_changed.emit()

    def show(self, project: Project, model_name: str, *, anew: bool = False) -> None:
        anew = anew or model_name != self.model_name
        self.project, self.model_name = project, model_name
        self.problems = effage.check(project, model_name)
        if anew:
            self.replaced.emit()
        self.complained.emit("")
        self.changed.emit()

    def edit(self, verb: str, change: Change, gesture: object = None, *, model: str | None = None) -> None:
        """`model` is the one to show afterwards."""
        project = change(self.project)
        if project != self.project or list(project.models) != list(self.project.models):
            name = model or (self.model_name if self.model_name in project.models else next(iter(project.models)))
            self.undo_stack.push(_Step(self, verb, (project, name), gesture))

    def rename(self, place: Place, name: str) -> None:
        model = name if place == ("models", self.model_name) else None
        self.edit(f"Rename to {name}", lambda project: effage.rename(project, place, name), model=model)

    def remove(self, place: Place, then: Change | None = None) -> None:
        name = getattr(value_at(self.project, place), "name", place[-1])
        self.edit(f"Delete {name}", lambda project: (then or (lambda same: same))(effage.remove(project, place)))

    def complain(self, message: str) -> None:
        self.complained.emit(message)

    def keep_result(self, result: Result, *, asked_for: bool) -> None:
        """A run that the user asked for is worth a prompt to save; one that merely followed an edit is not."""
        self.results[result.model] = result
        if asked_for and self.path:
            self._has_new_run = True
            self.saved_state_changed.emit()

    def whole(self) -> Project:
        """The project with its results, as it is saved."""
        results = {name: result for name, result in self.results.items() if name in self.project.models}
        return changed(self.project, results=results)

    def is_modified(self) -> bool:
        return self._has_new_run or not self.undo_stack.isClean()

    def mark_saved(self, path: Path) -> None:
        self.path, self._has_new_run = path, False
        self.undo_stack.setClean()
        self.saved_state_changed.emit()

    def name(self) -> str:
        return self.path.name if self.path else self.project.title or "Untitled"
