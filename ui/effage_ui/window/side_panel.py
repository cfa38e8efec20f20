"""What is always in view: the live curve, the run's progress, and the problems."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QProgressBar

import effage
from effage import Result
from effage.base.problems import StartingValue
from effage.base.units import shorten
from effage.reporting.plots.catalogue import chart, decisive_first, is_chart, subjects
from effage.reporting.plots.options import PlotOptions
from effage.reporting.plots.probability_curves import LOGARITHMIC
from effage.reporting.text.advice import starting_values_behind
from effage_ui.session.document import Document
from effage_ui.session.runner import Runner
from effage_ui.widgets.controls import StartButton, label, note, show_progress
from effage_ui.widgets.fields.editors import Choice
from effage_ui.widgets.layout import Stretched, column, row
from effage_ui.widgets.plots.live_chart import LiveChart
from effage_ui.widgets.style import set_role
from effage_ui.window.problem_list import ProblemList

Measure = tuple[str, str | None]
"""A plot, and its subject if it has several."""
_MOST_SUBJECTS = 30
NARROWEST = 258
WIDEST = 344


def _measures(result: Result) -> Iterator[tuple[Measure, str]]:
    """What the live curve can show, each with its title."""
    for plot, title in decisive_first(result).items():
        if not is_chart(plot) or plot == "variables":
            continue
        names = [name for name in subjects(result, plot)[:_MOST_SUBJECTS] if name != LOGARITHMIC]
        yield from (((plot, name), shorten(name, 20)) for name in names)
        if not names:
            yield (plot, None), title


class SidePanel(QFrame):
    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self._runner = runner
        self.setProperty("role", "side")
        self.setFixedWidth(WIDEST)
        self._measure = Choice("Live measure")
        self._measure.edited.connect(self._choose_measure)
        self._is_measure_chosen = False
        self.plot = LiveChart("Live curve")
        self.plot.setMinimumHeight(190)
        self.plot.setMaximumHeight(256)
        self._headline = label(wrap=True)
        self._status = label(wrap=True)
        self._cluster = note("")
        self._headline.setMinimumHeight(2 * self.fontMetrics().height())
        self._headline.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._cluster.setAccessibleName("Cluster")
        self._bar = QProgressBar(textVisible=False)
        policy = self._bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._bar.setSizePolicy(policy)
        self._run = StartButton("Run", runner.run, runner.cancel, cancel_name="Cancel")
        self._problems_title = label(role="heading", wrap=True)
        self.problems = ProblemList(document.describe)
        layout = column(
            row(label("Live curve", "heading"), None, self._measure),
            Stretched(self.plot, 3),
            self._headline,
            row(Stretched(self._status), self._run),
            self._cluster,
            self._bar,
            self._problems_title,
            Stretched(self.problems, 2),
            margins=(14, 12, 12, 8),
        )
        self.setLayout(layout)
        document.opened.connect(self._forget_measure)
        runner.result_changed.connect(self._show_problems)
        runner.result_changed.connect(self._show_result)
        runner.state_changed.connect(self._show_state)

    def _choose_measure(self) -> None:
        self._is_measure_chosen = True
        self._show_result()

    def _forget_measure(self) -> None:
        self._is_measure_chosen = False
        self._measure.set_options([])

    def _show_problems(self) -> None:
        problems = self._runner.problems()
        counting = starting_values_behind(self._document.full, self._document.model_name, problems)
        self.problems.show_problems([*(one for one in problems if not isinstance(one, StartingValue)), *counting])
        self._problems_title.setText(f"Problems: {self.problems.tally()}")

    def _show_result(self) -> None:
        result = self._runner.result
        headline = " ".join(result.summary[: 2 if result.kind == "component" else 1]) if result else ""
        self._headline.setText(headline.replace(" ± ", "\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}"))
        options = dict(_measures(result)) if result else {}
        self._measure.set_options(list(options.items()))
        self._measure.setVisible(len(options) > 1)
        if not (result and options):
            self.plot.show_chart(None, "The curve appears here, and follows every edit.")
            return
        if not self._is_measure_chosen:  # the one that decides comes first
            self._measure.show_value(next(iter(options)))
        plot, subject = self._measure.value()
        previous = self._runner.previous
        if previous and plot not in effage.plots(previous):
            previous = None  # as before any cost was given
        self.plot.show_chart(chart(result, plot, PlotOptions(previous=previous, subject=subject)))

    def _show_state(self) -> None:
        runner = self._runner
        status = self._runner.status()
        self._status.setText(status.text)
        set_role(self._status, "warning" if status.is_warning else "faint")
        self._cluster.setText(f"Run, and the studies, go to {shorten(runner.scheduler or '', 40)}")
        self._cluster.setVisible(runner.scheduler is not None)
        self._bar.setVisible(runner.progress is not None)
        if runner.progress:
            show_progress(self._bar, runner.progress)
        self._run.set_running(runner.progress is not None)
        self._run.setEnabled(runner.can_run())
        stale = runner.lacks_input() or (not runner.is_current() and not runner.is_busy())
        self.plot.set_faded(stale)
        self._headline.setEnabled(not stale)
