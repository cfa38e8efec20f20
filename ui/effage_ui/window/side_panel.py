"""What is always in view: the live curve, the run's progress, and the problems."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QProgressBar

import effage
from effage import Problem
from effage.base.problems import errors_among
from effage.base.units import format_number
from effage.project.experts import view, view_place
from effage.reporting.figures import chart, is_chart, subjects
from effage.reporting.look import Look
from effage_ui.editors.places import describe_place
from effage_ui.widgets.controls import button, configured, label
from effage_ui.widgets.fields import Choice, commit_typing
from effage_ui.widgets.layout import column, row
from effage_ui.widgets.live_chart import LiveChart
from effage_ui.widgets.style import icon, set_role
from effage_ui.widgets.text import shorten
from effage_ui.window.document import Document
from effage_ui.window.runner import Runner
from effage_ui.window.tasks import show_progress

_MOST_PROBLEMS = 60


def status_of(runner: Runner) -> tuple[str, str]:
    """A line on the state of the results, and its role."""
    result, progress = runner.result, runner.progress
    if progress and progress.message:
        return progress.message, "faint"
    if progress and progress.total:
        return f"{format_number(progress.done, 10)} of {format_number(progress.total, 10)} histories", "faint"
    if runner.is_busy():
        return "Starting…", "faint"
    remedy = "mend the errors" if runner.faults or not runner.can_run() else "press Run"
    if result is None:
        return f"No results yet: {remedy}.", "faint"
    if not runner.is_current():
        return f"Out of date: {remedy}.", "warning"
    histories = f"{format_number(result.trials, 10)} histories"
    if not runner.is_final():
        return f"Stopped after {histories}.", "warning"
    return (f"{histories}, seed {result.seed}" if result.trials else "Solved without sampling"), "faint"


class SidePanel(QFrame):
    problem_chosen = Signal(object)
    """Its place, in a list."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self._listed: list[Problem] | None = None
        self.setProperty("role", "side")
        self.setFixedWidth(344)
        self._measure = Choice("Live measure")
        self._measure.edited.connect(lambda _: self._show_result())
        self.plot = LiveChart("Live curve")
        self.plot.setFixedHeight(232)
        self._headline, self._status = label(wrap=True), label(wrap=True)
        self._headline.setMinimumHeight(2 * self.fontMetrics().height())
        self._headline.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._bar = QProgressBar(textVisible=False)
        policy = self._bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._bar.setSizePolicy(policy)
        self._run, self._cancel = button("Run", self._start, "play-outline"), button("Cancel", runner.cancel, "stop")
        self._problems_title = label(role="heading")
        self.problems = configured(QListWidget(), wordWrap=True)
        self.problems.setAccessibleName("Problems")
        self.problems.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.problems.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.problems.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.problems.itemClicked.connect(self._choose)
        self.problems.itemActivated.connect(self._choose)
        controls = row(self._status, self._run, self._cancel)
        controls.setStretch(0, 1)
        top = row(label("Live curve", "heading"), None, self._measure)
        layout = column(top, self.plot, self._headline, controls, self._bar, self._problems_title, self.problems)
        layout.setContentsMargins(14, 12, 12, 8)
        self.setLayout(layout)
        runner.result_changed.connect(self._show_result)
        runner.state_changed.connect(self._show_state)

    def _start(self) -> None:
        commit_typing()
        self._runner.run()

    def _show_result(self) -> None:
        runner, result = self._runner, self._runner.result
        self._show_problems()
        self._headline.setText(result.summary[0] if result and result.summary else "")
        options: list[tuple[tuple[str, str | None], str]] = []
        for plot, title in effage.plots(result).items() if result else ():
            if result and is_chart(plot) and plot != "variables":
                options += [
                    ((plot, name), shorten(name, 20))
                    for name in subjects(result, plot)[:30]
                    if "logarithmic" not in name
                ] or [((plot, None), title)]
        self._measure.set_options(options)
        self._measure.setVisible(len(options) > 1)
        plot, subject = self._measure.value() or ("", None)
        shown = chart(result, plot, Look(previous=runner.previous, subject=subject)) if result and plot else None
        self.plot.show_chart(shown, "The curve appears here, and follows every edit.")

    def _show_state(self) -> None:
        runner = self._runner
        text, role = status_of(runner)
        self._status.setText(text)
        set_role(self._status, role)
        self._bar.setVisible(runner.progress is not None)
        if runner.progress:
            show_progress(self._bar, runner.progress)
        self._run.setVisible(runner.progress is None)
        self._run.setEnabled(runner.can_run())
        self._cancel.setVisible(runner.progress is not None)
        stale = not runner.is_current() and not runner.is_busy()
        self.plot.set_faded(stale)
        self._headline.setEnabled(not stale)

    def _show_problems(self) -> None:
        problems = list(dict.fromkeys([*self._runner.faults, *self._document.all_problems]))
        if problems == self._listed:
            return
        self._listed, errors = problems, len(errors_among(problems))
        counts = [
            f"{n} {noun}{'s' * (n > 1)}" for n, noun in ((errors, "error"), (len(problems) - errors, "warning")) if n
        ]
        self._problems_title.setText(f"Problems: {', '.join(counts) or 'none'}")
        self.problems.clear()
        symbols = {"error": icon("close-circle", "error"), "warning": icon("alert-outline", "warning")}
        for problem in problems[:_MOST_PROBLEMS]:
            expert, place = view_place(self._document.full, problem.place)
            where = "" if place[:1] == ("experts",) else describe_place(view(self._document.full, expert or 0), place)
            self.problems.addItem(
                QListWidgetItem(symbols[problem.severity], f"{where}: {problem.message}".removeprefix(": "))
            )

    def _choose(self, item: QListWidgetItem) -> None:
        if self._listed:
            self.problem_chosen.emit([self._listed[self.problems.row(item)].place])
