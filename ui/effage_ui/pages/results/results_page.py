"""The last step: the recommendation, its plots and tables, and pinned runs to compare with."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLayout

import effage
from effage import InputError, Result
from effage.base.units import parse_time, shorten
from effage.reporting.documents.chapters import comparable
from effage_ui.pages.page import fresh_name
from effage_ui.pages.results.result_view import ResultView
from effage_ui.pages.results.run_page import RunPage, Services
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.controls import button, icon_button
from effage_ui.widgets.dialogs import ask_text
from effage_ui.widgets.fields.editors import CheckBox, LineField
from effage_ui.widgets.fields.form import Editing, Section
from effage_ui.widgets.fields.parsers import whole
from effage_ui.widgets.layout import Item, Stretched, at_top, boxed, column, grid, in_rows, row

_PINS_A_ROW = 3


class ResultsPage(RunPage):
    title = "Results"

    def __init__(self, services: Services, question: str) -> None:
        super().__init__(services)
        self.question = question
        self._runner = services.runner
        self._hidden: set[str] = set()
        self._history: Result | None = None
        self._asked_history: tuple[object, ...] = ()

    def is_untouched(self) -> bool:
        return not self._runner.is_final()

    def build(self) -> QLayout:
        self._interval = LineField("Interval of the history", self._parse_interval, width=22, hint="recommended")
        self._number = LineField("Number of the history", lambda text: whole(text or "1"), width=6, hint="1")
        for field in (self._interval, self._number):
            field.edited.connect(lambda _: self._show())
            field.refused.connect(self.document.complain)
        self._history_tools = boxed(row("Inspected every", self._interval, "History", self._number))
        self.view = ResultView(self.services, self._history_tools)
        self.view.tab_changed.connect(self._show)
        self._pin = button(
            "Pin this run",
            self.attempt(self.pin),
            "pin-outline",
            tip="Keep it under a name, to compare with later runs.",
        )
        self.keep(self._show)
        pins = self.part(_Pins(self.document, self._hidden, self._show))
        return column(Stretched(self.view), row(at_top(self._pin), Stretched(pins)))

    def pin(self) -> None:
        result = self._runner.result
        name = ask_text(self, "Pin this run as:", fresh_name("Run", self.document.project.pinned)) if result else None
        if result and name:
            if name in self.document.project.pinned:
                raise InputError(f"a run named '{name}' is already pinned")
            self.document.edit(f"Pin {name}", lambda project: project.with_pinned(name, result))

    def _show(self) -> None:
        result = self._runner.result
        pinned = comparable(self.document.project, result) if result else {}
        overlays = {name: one for name, one in pinned.items() if name not in self._hidden}
        self._interval.set_time_unit(self.time_unit)
        self._ask_history()
        instead = {"history": self._history} if self._history else {}
        expected = {"history": "Sample history"} if result and result.kind == "component" else {}
        self.view.show_result(result, notice=self.notice(), overlays=overlays, instead=instead, expected=expected)
        self._history_tools.setVisible(self.view.current_plot() == "history")
        self._pin.setEnabled(self._runner.is_final())

    def _parse_interval(self, text: str) -> float | str | None:
        """None for never, and empty for the recommended one."""
        if (typed := text.strip().lower()) == "never":
            return None
        return parse_time(text, self.time_unit) if typed else ""

    def _ask_history(self) -> None:
        """A run brings its first history at the recommended interval; any other is simulated on request."""
        result = self._runner.result
        project = self.document.project
        name = self.document.model_name
        fields = (self._interval, self._number)
        if not (result and self._runner.is_current() and any(field.text() for field in fields)):
            self._history = None
            self._asked_history = ()
            worker_thread("questions").cancel(self)
            return
        try:
            interval, number = (field.value() for field in fields)
        except InputError:
            return
        interval = result.recommendation.interval if interval == "" else interval
        if (asked := (result.fingerprint, interval, number, self.services.document.expert)) != self._asked_history:
            self._asked_history = asked

            def work(control: effage.Control) -> Result:
                return effage.history(project, name, interval=interval, number=number, control=control)

            worker_thread("questions").submit(
                BackgroundTask(
                    self, work, self._take_history, lambda error: self.document.complain(error.problems[0].message)
                )
            )

    def _take_history(self, history: Result) -> None:
        self._history = history
        self._show()


class _Pins(Section):
    def __init__(self, document: Editing, hidden: set[str], redraw: Callable[[], None]) -> None:
        super().__init__(document)
        self._hidden = hidden
        self._redraw = redraw

    def shape(self) -> object:
        return list(self.document.project.pinned)

    def build(self) -> QLayout:
        pins: list[Item] = []
        for name in self.document.project.pinned:
            tick = CheckBox(shorten(name, 22), f"Overlay {name}")
            tick.show_value(name not in self._hidden)
            tick.edited.connect(partial(self._toggle, name))
            unpin = icon_button("close", f"Unpin {name}", partial(self.document.remove, ("pinned", name)))
            pins.append(row(tick, unpin, None, spacing=0))
        return grid(in_rows(pins, _PINS_A_ROW))

    def _toggle(self, name: str, _: object) -> None:
        self._hidden ^= {name}
        self._redraw()
