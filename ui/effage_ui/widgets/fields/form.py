"""Binding fields to places in the open project, and rebuilding them when its structure changes."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol, TypeVar

import shiboken6
from PySide6.QtWidgets import QApplication, QLabel, QLayout, QWidget

from effage import InputError, Problem, Project, Result
from effage.base.problems import Place, is_within
from effage.base.spec import value_at
from effage.base.units import TimeUnit
from effage_ui.widgets.fields.editors import Field, LineField, NotesField
from effage_ui.widgets.focus import focus, order_tabs
from effage_ui.widgets.layout import boxed, column
from effage_ui.widgets.style import set_role
from effage_ui.widgets.text import tooltip

W = TypeVar("W", bound=QWidget)
F = TypeVar("F", bound=Field)
Where = Callable[[], Place]
"""A place that is looked up afresh, since renaming moves it."""
Change = Callable[[Project], Project]


class Editing(Protocol):
    """What a page may do with the open project."""

    @property
    def project(self) -> Project: ...

    @property
    def model_name(self) -> str: ...

    @property
    def problems(self) -> Sequence[Problem]: ...

    def edit(self, verb: str, change: Change, gesture: object = None, *, everyone: bool = False) -> None:
        """Make one step that can be undone, or raise InputError.

        Steps of one `gesture` merge. With `everyone`, every expert's sets and rules get the change too.
        """

    def learning(self) -> Result | None:
        """What the records say of the model, while that is up to date."""

    def other_views(self) -> list[Project]:
        """Each other expert's view of the project."""

    def rename(self, place: Place, name: str) -> None: ...

    def remove(self, place: Place, then: Change | None = None) -> None: ...

    def complain(self, message: str) -> None:
        """Say why some input was not taken."""

    def refusal(self, place: Place, field: str) -> tuple[str, str] | None:
        """What was typed into a field and why it was refused, if that has not been mended."""

    def note_refusal(self, place: Place, field: str, text: str = "", cause: str = "") -> None:
        """With no `cause`, it has been mended."""

    def note_typing(self, commit: Callable[[], None]) -> None:
        """`commit` would put text that is still being typed into the project."""

    def inform(self, message: str) -> None:
        """Say that something was done, where it would not show otherwise."""

    def folder(self) -> Path:
        """Where the files that go with the project are likely to be."""


@contextmanager
def complaining(document: Editing) -> Iterator[None]:
    """A refusal inside the block is shown rather than raised."""
    try:
        yield
    except InputError as error:
        document.complain(error.problems[0].message)


def under(where: Where, *keys: str | int) -> Where:
    return lambda: (*where(), *keys)


class Section(QWidget):
    """A part of a page. `build` is called again whenever `shape` changes; in between, only values are refreshed.

    Names are not part of a shape where they can be edited: a rebuild would swallow the click that ended the typing.
    """

    def __init__(self, document: Editing) -> None:
        super().__init__()
        self.document = document
        self._shape: object = self
        self._body: QWidget | None = None
        self._updates: list[Callable[[], object]] = []
        self._places: list[tuple[QWidget, Where]] = []
        self._parts: list[Section] = []
        self._frame = column()
        self.setLayout(self._frame)

    def shape(self) -> object:
        return None

    def build(self) -> QLayout:
        raise NotImplementedError

    def refresh(self) -> None:
        if self._refresh_tree():
            order_tabs(self.window())  # once for all the parts, since it visits the whole window

    def _refresh_tree(self) -> bool:
        """Returns whether this section or any within it was rebuilt."""
        rebuilt = (shape := self.shape()) != self._shape
        focused = QApplication.focusWidget()
        name = focused.accessibleName() if rebuilt and focused and self.isAncestorOf(focused) else ""
        if rebuilt:
            self._shape = shape
            self._rebuild()
        for update in self._updates:
            update()
        parts_rebuilt = [part._refresh_tree() for part in self._parts]
        if name and self._body and (same := find_named(self._body, name)):
            same.setFocus()
        return rebuilt or any(parts_rebuilt)

    def _rebuild(self) -> None:
        self._updates = []
        self._places = []
        self._parts = []
        if self._body:
            self._frame.removeWidget(self._body)
            _retire(self._body, self)
        self._body = boxed(self.build())
        self._frame.insertWidget(0, self._body)
        self._body.show()

    def retire(self) -> None:
        _retire(self, self.window())

    @property
    def time_unit(self) -> TimeUnit:
        return self.document.project.time_unit

    @property
    def model(self) -> Any:
        """The one being worked on. A section for one kind of model declares its type."""
        return self.document.project.models[self.document.model_name]

    def value(self, where: Where) -> Any:
        return value_at(self.document.project, where())

    def part(self, section: "S") -> "S":
        self._parts.append(section)
        return section

    def keep(self, update: Callable[[], object]) -> None:
        """Call `update` at every refresh."""
        self._updates.append(update)

    def keep_text(self, shown: QLabel, text: Callable[[], str]) -> QLabel:
        """Word a label anew at every refresh."""
        self.keep(lambda: shown.setText(text()))
        return shown

    def anchor(self, widget: W, where: Where) -> W:
        """Make `widget` the one that problems at this place lead to."""
        self._places.append((widget, where))
        return widget

    def bind(
        self,
        field: F,
        where: Where,
        *,
        tip: str = "",
        read: Callable[[], Any] | None = None,
        write: Callable[[Any], None] | None = None,
    ) -> F:
        """Tie a field to a place. `read` and `write` replace plain getting and setting."""

        def put(value: Any) -> None:
            self.put(where(), value, field.accessibleName())

        def commit(wrapped: list[Any]) -> None:
            try:
                (write or put)(wrapped[0])
            except InputError as error:
                if isinstance(field, LineField):
                    field.refuse(error)
                else:
                    self.document.complain(error.problems[0].message)
            update()

        def update() -> None:
            if any(widget is field for widget, _ in self._places):
                field.show_value(read() if read else self.value(where))
                self._mark(field, where(), tip)

        def commit_draft() -> None:
            if isinstance(field, LineField | NotesField) and shiboken6.isValid(field) and field.isModified():
                (write or put)(field.value())

        field.edited.connect(commit)
        self._updates.append(update)
        if isinstance(field, LineField):
            self.watch(field, where)
        # Half a number would mislead whoever recovers it.
        if isinstance(field, NotesField) or (isinstance(field, LineField) and field.is_text):
            field.textChanged.connect(lambda *_: self.document.note_typing(commit_draft) if field.hasFocus() else None)
        return self.anchor(field, where)

    def watch(self, field: LineField, where: Where) -> None:
        """What the field refuses is a problem at this place until it is mended, even if the field is built anew."""
        name = field.accessibleName()
        noted: list[Place] = []
        is_new = [True]

        def note() -> None:
            if noted and (old := noted.pop()) and (old != where() or not field.fault):
                self.document.note_refusal(old, name)
            if field.fault:
                noted.append(where())
                self.document.note_refusal(where(), name, field.text(), field.fault)

        def restore() -> None:
            if is_new and is_new.pop() and (refusal := self.document.refusal(where(), name)):
                noted.append(where())
                field.show_refused(*refusal)
            note()

        field.refused.connect(self.document.complain)
        field.refused.connect(lambda _: note())
        self._updates.append(restore)

    def put(self, place: Place, value: Any, what: str, gesture: object = None) -> None:
        self.document.edit(f"Change {what[:1].lower()}{what[1:]}", lambda project: project.set(place, value), gesture)

    def attempt(self, action: Callable[..., object], *arguments: object) -> Callable[[], None]:
        """An action for a button, whose refusal is shown rather than raised."""

        def run() -> None:
            with complaining(self.document):
                action(*arguments)

        return run

    def focus_named(self, name: str) -> None:
        if widget := find_named(self, name):
            focus(widget)

    def _mark(self, field: Field, place: Place, tip: str) -> None:
        if isinstance(field, LineField) and field.fault:
            return
        # A problem with a list of numbers marks each of them.
        places = (place, place[:-1]) if isinstance(place[-1], int) else (place,)
        own = [problem for problem in self.document.problems if problem.place in places]
        set_role(field, own[0].severity if own else "", "state")
        field.setToolTip(tooltip("\n".join(filter(None, [*(one.message for one in own), tip]))))

    def _anchors(self) -> Iterator[tuple[QWidget, Place]]:
        yield from ((widget, where()) for widget, where in self._places)
        for part in self._parts:
            yield from part._anchors()

    def show_place(self, place: Place) -> None:
        """Build the fields for `place`, if they are on another page of a long list."""
        for part in self._parts:
            part.show_place(place)

    def widget_for(self, place: Place) -> QWidget | None:
        """The widget at `place`, or else the first within it, or else the nearest."""
        anchors = list(self._anchors())
        for depth in range(len(place), 0, -1):
            if found := [(own != place, widget) for widget, own in anchors if is_within(own, place[:depth])]:
                return min(found, key=lambda pair: pair[0])[1]
        return None


S = TypeVar("S", bound=Section)


class PlacedSection(Section):
    """A section that edits what stands at one place."""

    def __init__(self, document: Editing, where: Where) -> None:
        super().__init__(document)
        self.where = where

    @property
    def held(self) -> Any:
        """What stands there. A subclass may declare its type."""
        return self.value(self.where)

    def at(self, *keys: str | int) -> Where:
        """A place within it."""
        return under(self.where, *keys)


def _retire(widget: QWidget, heir: QWidget) -> None:
    """Delete a widget whose signals may still be on the stack. Its `heir` takes the focus."""
    for child in widget.findChildren(QWidget):
        if isinstance(child, Field):
            child.blockSignals(True)  # losing the focus would commit to a place that has gone
    if widget.isAncestorOf(QApplication.focusWidget() or heir):
        heir.setFocus()
    widget.hide()
    widget.deleteLater()


def find_named(root: QWidget, name: str) -> QWidget | None:
    return next(
        (one for one in root.findChildren(QWidget) if one.accessibleName() == name and one.isVisibleTo(root)), None
    )
