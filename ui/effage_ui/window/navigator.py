"""The list of steps, each with its status, under the choice of model and expert."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QFrame, QListWidget, QSizePolicy, QWidget

from effage_ui.pages.page import Page
from effage_ui.session.document import Document
from effage_ui.widgets.controls import configured, label
from effage_ui.widgets.fields.editors import Choice
from effage_ui.widgets.layout import boxed, column
from effage_ui.widgets.style import icon
from effage_ui.widgets.text import tooltip

_STATUS = {
    "faulty": ("close-circle", "error", "Something here must be mended."),
    "open": ("circle-outline", "faint", "Not complete yet."),
    "unused": ("minus-circle-outline", "faint", "The model has nothing here, and runs without."),
    "complete": ("check-circle", "good", "Complete."),
}
STATUS_ROLE = Qt.ItemDataRole.UserRole


def _status(page: Page, is_faulty: bool, is_assumed: bool) -> str:
    if is_faulty:
        return "faulty"
    if is_assumed or page.is_untouched():
        return "open"
    return "unused" if page.is_unused() else "complete"


class Navigator(QFrame):
    """The list of pages at the left of the window, each with its status."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setProperty("role", "navigator")
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("Component and states") + 66)
        self._models = Choice("Model")
        self._experts = Choice("Expert speaking")
        self._models.edited.connect(lambda wrapped: document.turn_to(model=wrapped[0]))
        self._experts.edited.connect(lambda wrapped: document.turn_to(expert=wrapped[0]))
        self._model_box = _captioned(self._models)
        self._expert_box = _captioned(self._experts)
        self.steps = configured(QListWidget(), iconSize=QSize(18, 18), role="steps")
        self.steps.setAccessibleName("Steps")
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self._model_box, self._expert_box, self.steps, margins=(8, 12, 8, 8)))
        document.changed.connect(self._show_choices)

    def list_pages(self, pages: Sequence[Page]) -> None:
        with QSignalBlocker(self.steps):
            self.steps.clear()
            self.steps.addItems([page.title for page in pages])

    def show_status(self, index: int, page: Page, *, is_faulty: bool, is_assumed: bool) -> None:
        item = self.steps.item(index)
        status = _status(page, is_faulty, is_assumed)
        if item.data(STATUS_ROLE) != status:
            symbol, colour, tip = _STATUS[status]
            if page.symbol and not is_faulty:
                symbol = page.symbol
                colour = "accent"
                tip = page.question
            item.setData(STATUS_ROLE, status)
            item.setIcon(icon(symbol, colour))
            item.setToolTip(tooltip(tip))

    def _show_choices(self) -> None:
        models = self._document.full.models
        experts = self._document.full.experts
        self._models.set_options([(name, name) for name in models])
        self._models.show_value(self._document.model_name)
        self._model_box.setVisible(len(models) > 1)
        self._experts.set_options([(index, expert.name) for index, expert in enumerate(experts)])
        self._experts.show_value(self._document.expert)
        self._expert_box.setVisible(len(experts) > 1)


def _captioned(choice: Choice) -> QWidget:
    choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    caption = label(choice.accessibleName(), "faint")
    caption.setIndent(6)
    return boxed(column(caption, choice, spacing=2))
