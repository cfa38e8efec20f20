"""The navigator, the present page and the side panel."""

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from effage.base.problems import Place, Problem, StartingValue, errors_among
from effage.base.units import capitalised, shorten
from effage.project.editing.confirming import confirm
from effage.project.experts import view_place
from effage_ui.pages.page import Page
from effage_ui.pages.results.results_page import ResultsPage
from effage_ui.pages.results.run_page import Services
from effage_ui.session.document import Document
from effage_ui.session.refusals import RefusedInput
from effage_ui.session.runner import Runner
from effage_ui.session.tasks import Tasks
from effage_ui.widgets.background import worker_thread
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.fields.editors import LineField, commit_typing
from effage_ui.widgets.fields.form import find_named
from effage_ui.widgets.fields.readings import AmbiguousNumberButtons
from effage_ui.widgets.focus import focus
from effage_ui.widgets.layout import Stretched, column, row
from effage_ui.widgets.style import set_role
from effage_ui.window.kinds import make_pages
from effage_ui.window.navigator import Navigator
from effage_ui.window.side_panel import NARROWEST, WIDEST, SidePanel

_FULL_WIDTH = 1366
_SMALLEST_PAGE = QSize(760, 440)


class Workspace(QWidget):
    """The navigator, the present page and the side panel of an open project."""

    def __init__(self, document: Document, runner: Runner, tasks: Tasks) -> None:
        super().__init__()
        self._document = document
        self._runner = runner
        self._services = Services(document, runner, tasks, self.reveal)
        self.pages: list[Page] = []
        self._kind: str | None = None
        """That of the model that the pages were made for."""
        self._stack = QStackedWidget()
        self._stack.setMinimumSize(_SMALLEST_PAGE)  # so that no page, whatever it holds, can enlarge the window
        self._question = label(role="title")
        self._question.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.message = label(wrap=True)
        self._back = button("Back", lambda: self.step(-1), "chevron-left")
        self._next = button("Next", self._go_on, role="primary")
        self._next.setAccessibleName("Next")
        self._readings = AmbiguousNumberButtons()
        tip = "The starting values on this page become answers, and no longer make the advice provisional."
        self._confirm = button(
            "The expert agrees with these values", self._confirm_starting_values, role="link", tip=tip
        )
        self._confirm.setAccessibleName("Confirm the starting values")
        footer = row(self._back, Stretched(self.message), self._readings, self._confirm, tasks, self._next, spacing=12)
        middle = column(self._question, Stretched(self._stack), footer, spacing=10, margins=(18, 12, 14, 10))
        self._navigator = Navigator(document)
        self.side = SidePanel(document, runner)
        self.steps = self._navigator.steps
        self.steps.currentRowChanged.connect(self._turn_to)
        self.setLayout(row(self._navigator, Stretched(middle), self.side, spacing=0))
        self._fade = QTimer(self, singleShot=True, interval=6000)
        self._fade.timeout.connect(lambda: self._complain(""))
        document.opened.connect(self._forget_step)
        document.replaced.connect(self._make_pages)
        document.changed.connect(lambda: self.page.refresh())
        document.complained.connect(self._complain)
        runner.result_changed.connect(self._show_statuses)
        document.informed.connect(self._inform)
        self.side.problems.chosen.connect(self._show_problem)

    @property
    def page(self) -> Page:
        return self.pages[self._stack.currentIndex()]

    @property
    def results(self) -> ResultsPage:
        return next(page for page in self.pages if isinstance(page, ResultsPage))

    def go_to(self, page: Page) -> None:
        self.steps.setCurrentRow(self.pages.index(page))

    def step(self, by: int) -> None:
        self.steps.setCurrentRow(min(max(self.steps.currentRow() + by, 0), len(self.pages) - 1))

    def _go_on(self) -> None:
        commit_typing()
        if self.page.next_tab():
            self.page.show_tab(self.page.tab + 1)
        else:
            self.step(1)

    def _name_next(self) -> None:
        index = self._stack.currentIndex()
        self._next.setVisible(index < len(self.pages) - 1)
        self._next.setText(f"Next: {self.page.next_tab() or self.pages[min(index + 1, len(self.pages) - 1)].title}")

    def reveal(self, place: Place) -> None:
        """Go to the field for a place in the whole project."""
        expert, place = view_place(self._document.full, place)
        model = next((name for name in self._document.full.models if place[:2] == ("models", name)), None)
        self._document.turn_to(model=model, expert=expert)
        if place and (page := self._owner(place)):
            self.go_to(page)
            page.reveal(place)

    def _show_problem(self, problem: Problem) -> None:
        self.reveal(problem.place)
        if isinstance(problem, RefusedInput):
            if isinstance(field := find_named(self.page, problem.field), LineField) and field.fault:
                focus(field)
            else:  # its field has gone, so nothing else could mend it
                self._document.note_refusal(view_place(self._document.full, problem.place)[1], problem.field)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small screen the side panel gives way, not the page."""
        self.side.setFixedWidth(min(max(WIDEST - (_FULL_WIDTH - self.width()), NARROWEST), WIDEST))

    def minimumSizeHint(self) -> QSize:
        return super().minimumSizeHint() - QSize(self.side.width() - NARROWEST, 0)

    def _inform(self, text: str) -> None:
        set_role(self.message, "faint")
        self.message.setText(text)
        self._fade.start()
        self._offer_confirming()

    def _complain(self, text: str) -> None:
        self._fade.stop()
        if self.pages and (field := self._readings.offer(self.page)) and not text:
            text = f"{field.accessibleName()}: {field.fault}"
        set_role(self.message, "error")
        self.message.setText(shorten(capitalised(text), 200))
        self._offer_confirming()

    def _owner(self, place: Place) -> Page | None:
        """The later pages claim a few keys out of what the steps own."""
        return next((page for page in reversed(self.pages) if page.owns(place)), None)

    def _forget_step(self) -> None:
        self._kind = None

    def _make_pages(self) -> None:
        """Another model of the same kind opens at the same step, so that the two are easy to compare."""
        kind = self._document.project.models[self._document.model_name].kind
        step = self.steps.currentRow() if kind == self._kind else 0
        if self._kind and not worker_thread("studies").is_idle():
            QTimer.singleShot(0, self, lambda: self._inform("The study that was running was cancelled."))
        worker_thread("studies").cancel()
        for page in self.pages:
            page.retire()
            self._stack.removeWidget(page)
        self._kind = kind
        self.pages = make_pages(kind, self._services)
        for page in self.pages:
            self._stack.addWidget(page)
            page.tab_shown.connect(self._name_next)
            page.tab_shown.connect(self._offer_confirming)
        self._navigator.list_pages(self.pages)
        self.steps.setCurrentRow(step)

    def _turn_to(self, index: int) -> None:
        commit_typing()
        self._stack.setCurrentIndex(index)
        self._question.setText(self.page.question)
        self._back.setEnabled(index > 0)
        self._name_next()
        self._complain("")
        self.page.refresh()

    def _show_statuses(self) -> None:
        problems = self._document.in_view(self._runner.problems())
        faulty = [self._owner(problem.place) for problem in errors_among(problems) if problem.place]
        assumed = [self._owner(problem.place) for problem in problems if isinstance(problem, StartingValue)]
        for index, page in enumerate(self.pages):
            page.show_result(self._runner.result if self._runner.is_current() else None)
            self._navigator.show_status(index, page, is_faulty=page in faulty, is_assumed=page in assumed)
        self._offer_confirming()

    def _starting_values(self) -> list[Place]:
        """Those of the present page."""
        places = (problem.place for problem in self._document.problems if isinstance(problem, StartingValue))
        return [place for place in places if self._owner(place) is self.page and self.page.shows(place)]

    def _offer_confirming(self) -> None:
        self._confirm.setVisible(bool(self.pages and self._starting_values()) and not self.message.text())

    def _confirm_starting_values(self) -> None:
        commit_typing()
        places = self._starting_values()
        self._document.edit("Confirm the starting values", lambda project: confirm(project, places))
