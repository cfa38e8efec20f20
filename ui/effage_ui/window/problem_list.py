"""The project's problems, each of which leads to its field."""

from collections import Counter
from collections.abc import Callable, Iterable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from effage import Problem
from effage.base.problems import StartingValue
from effage.base.units import format_count
from effage_ui.widgets.style import icon

_MOST_LISTED = 60


class ProblemList(QListWidget):
    chosen = Signal(object)
    """The problem."""

    def __init__(self, describe: Callable[[Problem], str]) -> None:
        super().__init__()
        self.setAccessibleName("Problems")
        self.setWordWrap(True)
        self.setIconSize(QSize(18, 18))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self._describe = describe
        self._problems: list[Problem] = []
        self._lines: list[str] = []
        self._counts = Counter[str]()
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_problems(self, problems: Iterable[Problem]) -> None:
        """The starting values share one line, the last, which leads to the first of them."""
        distinct = list(dict.fromkeys(problems))
        starting = [problem for problem in distinct if isinstance(problem, StartingValue)]
        others = [problem for problem in distinct if not isinstance(problem, StartingValue)]
        self._counts = Counter(problem.severity for problem in others + starting[:1])
        if len(others) > _MOST_LISTED:  # what stops a run must not be what is cut off
            others.sort(key=lambda one: one.severity != "error")
        distinct = others[:_MOST_LISTED] + starting[:1]
        lines = [self._describe(problem) for problem in distinct]  # a renamed state changes only these
        if len(starting) > 1:
            lines[-1] += f", as do {len(starting) - 1} more"
        if (distinct, lines) != (self._problems, self._lines):
            self._problems = distinct
            self._lines = lines
            self.clear()
            symbols = {"error": icon("close-circle", "error"), "warning": icon("alert-outline", "warning")}
            for problem, line in zip(distinct, lines, strict=False):
                self.addItem(QListWidgetItem(symbols[problem.severity], line))

    def tally(self) -> str:
        """Of them all, and how many are listed if not all are."""
        counts = ", ".join(format_count(count, noun) for noun, count in self._counts.items()) or "none"
        return counts if self._counts.total() == self.count() else f"{counts} ({self.count()} listed)"

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._problems[self.row(item)])
