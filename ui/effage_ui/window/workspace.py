"""The navigator, the present page and the side panel."""

from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy, QStackedWidget, QWidget

from effage.base.problems import Place, errors_among
from effage.project.experts import view_place
from effage_ui.editors.page import Page
from effage_ui.widgets.background import lane
from effage_ui.widgets.controls import button, configured, label
from effage_ui.widgets.fields import Choice, commit_typing
from effage_ui.widgets.layout import Stretched, column, row
from effage_ui.widgets.style import icon, set_role
from effage_ui.widgets.text import sentence, shorten, tooltip
from effage_ui.window.document import Document
from effage_ui.window.kinds import make_pages
from effage_ui.window.pages.results_page import ResultsPage
from effage_ui.window.pages.run_page import Services
from effage_ui.window.runner import Runner
from effage_ui.window.side_panel import SidePanel
from effage_ui.window.tasks import Tasks

_STATUS = {
    "faulty": ("close-circle", "error", "Something here stops the run."),
    "open": ("circle-outline", "faint", "Not complete yet."),
    "complete": ("check-circle", "good", "Complete."),
}
STATUS_ROLE = Qt.ItemDataRole.UserRole


class Workspace(QWidget):
    def __init__(self, document: Document, runner: Runner, tasks: Tasks) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self._services = Services(document, runner, tasks, self.reveal)
        self.pages: list[Page] = []
        self._stack, self._question = QStackedWidget(), label(role="title")
        self._question.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.message = label(wrap=True)
        self._back = button("Back", lambda: self.step(-1), "chevron-left")
        self._next = button("Next", lambda: self.step(1), role="primary")
        self._next.setAccessibleName("Next")
        footer = row(self._back, Stretched(self.message), tasks, self._next, spacing=12)
        middle = column(self._question, Stretched(self._stack), footer, spacing=10)
        middle.setContentsMargins(18, 12, 14, 10)
        self.side = SidePanel(document, runner)
        self.setLayout(row(self._navigator(), Stretched(middle), self.side, spacing=0))
        self._fade = QTimer(self, singleShot=True, interval=6000)
        self._fade.timeout.connect(self.message.clear)
        document.replaced.connect(self._make_pages)
        document.changed.connect(self._refresh)
        document.complained.connect(self._complain)
        runner.result_changed.connect(self._show_statuses)
        tasks.finished.connect(self.inform)
        self.side.problem_chosen.connect(lambda wrapped: self.reveal(wrapped[0]))

    def _navigator(self) -> QFrame:
        self._models = Choice("Model")
        self._experts = Choice("Expert speaking")
        for choice, key in ((self._models, "model"), (self._experts, "expert")):
            choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            choice.setToolTip(tooltip(f"The {key} that the steps below are about."))
            choice.edited.connect(partial(self._turn_focus, key))
        self.steps = configured(QListWidget(), iconSize=QSize(18, 18))
        self.steps.setAccessibleName("Steps")
        self.steps.setProperty("role", "steps")
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.currentRowChanged.connect(self._turn_to)
        frame = QFrame()
        frame.setProperty("role", "navigator")
        frame.setFixedWidth(self.fontMetrics().horizontalAdvance("Component and states") + 66)
        layout = column(self._models, self._experts, self.steps)
        layout.setContentsMargins(8, 12, 8, 8)
        frame.setLayout(layout)
        return frame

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

    def reveal(self, place: Place) -> None:
        """Go to the field for a place in the whole project."""
        expert, place = view_place(self._document.full, place)
        if expert not in (None, self._document.expert):
            self._turn_focus("expert", [expert])
        if place and (page := self._owner(place)):
            self.go_to(page)
            page.reveal(place)

    def inform(self, text: str) -> None:
        set_role(self.message, "faint")
        self.message.setText(text)
        self._fade.start()

    def _complain(self, text: str) -> None:
        self._fade.stop()
        set_role(self.message, "error")
        self.message.setText(shorten(sentence(text), 200))

    def _owner(self, place: Place) -> Page | None:
        """The later pages claim a few keys out of what the steps own."""
        return next((page for page in reversed(self.pages) if page.owns(place)), None)

    def _turn_focus(self, key: str, wrapped: list[Any]) -> None:
        commit_typing()
        self._document.show(self._document.focus._replace(**{key: wrapped[0]}))

    def _make_pages(self) -> None:
        document = self._document
        self.steps.blockSignals(True)
        self.steps.clear()
        lane("studies").cancel()
        for page in self.pages:
            page.retire()
            self._stack.removeWidget(page)
        self.pages = make_pages(document.project.models[document.model_name].kind, self._services)
        for page in self.pages:
            self._stack.addWidget(page)
            self.steps.addItem(QListWidgetItem(page.title))
        self.steps.blockSignals(False)
        self.steps.setCurrentRow(0)

    def _turn_to(self, index: int) -> None:
        commit_typing()
        self._stack.setCurrentIndex(index)
        self._question.setText(self.page.question)
        self._back.setEnabled(index > 0)
        self._next.setVisible(index < len(self.pages) - 1)
        self._next.setText(f"Next: {self.pages[min(index + 1, len(self.pages) - 1)].title}")
        self.message.clear()
        self.page.refresh()

    def _refresh(self) -> None:
        models = self._document.project.models
        self._models.set_options([(name, name) for name in models])
        self._models.show_value(self._document.model_name)
        self._models.setVisible(len(models) > 1)
        experts = self._document.full.experts
        self._experts.set_options([(index, expert.name) for index, expert in enumerate(experts)])
        self._experts.show_value(self._document.expert)
        self._experts.setVisible(len(experts) > 1)
        self.page.refresh()

    def _show_statuses(self) -> None:
        problems = [*self._document.problems, *self._document.in_view(self._runner.faults)]
        faulty = [self._owner(problem.place) for problem in errors_among(problems) if problem.place]
        for index, page in enumerate(self.pages):
            page.show_result(self._runner.result if self._runner.is_current() else None)
            status = "faulty" if page in faulty else "open" if page.is_untouched() else "complete"
            item = self.steps.item(index)
            if item.data(STATUS_ROLE) != status:
                symbol, colour, tip = _STATUS[status]
                item.setData(STATUS_ROLE, status)
                item.setIcon(icon(page.symbol, "accent") if page.symbol else icon(symbol, colour))
                item.setToolTip(tooltip(page.question if page.symbol else tip))
