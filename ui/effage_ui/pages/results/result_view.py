"""Any result's findings, plots and tables, with copying and exporting."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QWidget

import effage
from effage import Result
from effage.reporting.plots.catalogue import decisive_first, subjects
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.table import table_title
from effage_ui.pages.results.run_page import Services
from effage_ui.widgets.controls import Tabs, button, icon_button, label
from effage_ui.widgets.fields.editors import Choice
from effage_ui.widgets.layout import Item, Stretched, at_top, boxed, card, column, row
from effage_ui.widgets.plots.plot_panel import PlotPanel
from effage_ui.widgets.tables.table_view import TableView


class ResultView(QWidget):
    tab_changed = Signal()

    def __init__(self, services: Services, *tools: Item, brief: bool = False) -> None:
        """`tools` go above the plot. A `brief` view leaves out the lesser findings, for room."""
        super().__init__()
        self._document = services.document
        self._tasks = services.tasks
        self._runner = services.runner
        self._lines = 4 if brief else 12
        self._result: Result | None = None
        self._overlays: Mapping[str, Result] = {}
        self._instead: Mapping[str, Result] = {}
        self._plots: list[str] = []
        self._own: dict[str, QWidget] = {}
        self.hidden_tables: Collection[str] = ()
        """Those that one of its own tabs shows better."""
        self._wanted: str | None = None
        """The plot that the user chose, or empty for the tables."""
        self._placeholder = ""
        self.headline, self._details, self._notice = (label(role=role, wrap=True) for role in ("lead", "", "warning"))
        for text in (self.headline, self._details):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._tabs = Tabs("Results")
        self._table_name = Choice("Table")
        self._tabs.currentChanged.connect(self._choose_tab)
        self._subject = Choice("Subject")
        for choice in (self._table_name, self._subject):
            choice.edited.connect(lambda _: self._show_tab())
        self.plot = PlotPanel("Result plot")
        self.table = TableView("Result table")
        buttons = [
            icon_button("content-copy", "Copy", self.copy),
            icon_button("export-variant", "Export", self.export),
        ]
        self._more = button("More", self._toggle_details, role="link")
        self._more.setAccessibleName("More findings")
        self._shows_details = False
        self._findings = card("", self._notice, row(Stretched(self.headline), at_top(self._more)), self._details)
        self._body = card("", row(self._table_name, self._subject, *tools, None), self.plot, self.table)
        self._bar = boxed(row(self._tabs, None, *buttons, spacing=2))
        self.setLayout(column(self._findings, self._bar, Stretched(self._body)))
        self.show_result(None)  # with the plot and the table both shown, it would enlarge the window

    def replace_details(self, widget: QWidget) -> None:
        """Show `widget` under the headline, in place of the other findings."""
        self._lines = 1
        if layout := self._findings.layout():
            layout.addWidget(widget)

    def add_tab(self, title: str, widget: QWidget) -> None:
        """One that comes before the plots."""
        self._own[title] = widget
        widget.hide()
        if isinstance(layout := self._body.layout(), QBoxLayout):
            layout.addWidget(widget, 1)

    def open_tab(self, title: str) -> None:
        self._wanted = title
        self._tabs.setCurrentIndex(self._plots.index(title))

    def open_tables(self) -> None:
        self._wanted = ""

    def current_plot(self) -> str | None:
        """None while the tables are shown."""
        return next(iter(self._plots[self._tabs.currentIndex() :]), None)

    def show_result(
        self,
        result: Result | None,
        *,
        notice: str = "",
        placeholder: str = "",
        overlays: Mapping[str, Result] | None = None,
        instead: Mapping[str, Result] | None = None,
        expected: Mapping[str, str] | None = None,
    ) -> None:
        """`instead` gives another result for some plots. `expected` plots get a tab before they have data.

        With no result, the `placeholder` stands in its room, or else the `notice` does.
        """
        self._result = result
        self._overlays = overlays or {}
        self._instead = instead or {}
        self._placeholder = placeholder or notice
        self._is_doubtful = self._runner.lacks_input() or bool(
            result and notice and not self._document.full.is_current(result)
        )
        self._show_findings(notice if result or placeholder else "")
        self._bar.setVisible(result is not None)
        plots = (
            {**{title: title for title in self._own}, **decisive_first(result), **(expected or {})} if result else {}
        )
        self._plots = list(plots)
        tabs = [*plots, ""]
        self._tabs.show_tabs([*plots.values(), "Tables"], tabs.index(self._wanted) if self._wanted in tabs else 0)
        self._table_name.set_options(
            [(name, table_title(name)) for name in (result.tables if result else ()) if name not in self.hidden_tables]
        )
        self._show_tab()

    def _show_findings(self, notice: str) -> None:
        result = self._result
        self._notice.setText(notice)
        self._notice.setVisible(bool(notice))
        warnings = [f"Warning: {line}" for line in result.warnings] if result else []
        rest = [f"Further warnings are under More: {len(warnings) - 2}."] if len(warnings) > 2 else []
        lines = [*result.summary, *warnings[:2], *rest] if result else []
        details = [*warnings[2:], *result.details] if result else []
        self.headline.setText(lines[0] if lines else "")
        self._details.setText("\n".join(details if details and self._shows_details else lines[1 : self._lines]))
        self._more.setText("Back to the figures" if self._shows_details else "More")
        self._more.setVisible(bool(details) and self._lines > 1)
        for text in (self.headline, self._details):
            text.setEnabled(not self._is_doubtful)
        self.headline.setVisible(bool(lines))
        self._details.setVisible(len(lines) > 1 and self._lines > 1)
        self._findings.setVisible(bool(lines or notice))

    def _toggle_details(self) -> None:
        self._shows_details = not self._shows_details
        self._show_findings(self._notice.text())

    def _choose_tab(self) -> None:
        self._wanted = self.current_plot() or ""
        self._show_tab()
        self.tab_changed.emit()

    def _plotted(self) -> tuple[Result, str] | None:
        plot = self.current_plot()
        result = self._instead.get(plot or "", self._result)
        return (result, plot) if result and plot and plot in effage.plots(result) else None

    def _show_tab(self) -> None:
        tabular = self._result is not None and self.current_plot() is None
        for title, widget in self._own.items():
            widget.setVisible(title == self.current_plot())
        self.plot.setVisible(not tabular and self.current_plot() not in self._own)
        self.table.setVisible(tabular)
        self._table_name.setVisible(tabular)
        plotted = self._plotted()
        self._subject.set_options([(name, name) for name in (subjects(*plotted) if plotted else ())])
        self._subject.setVisible(self._subject.count() > 1)
        if self._result and tabular:
            self.table.show_table(effage.table(self._result, self._table_name.value()))
        elif plotted:
            self.plot.show_plot(*plotted, PlotOptions(overlays=self._overlays, subject=self._subject.value()))
        else:
            self.plot.show_message("This is drawn when the run ends." if self._result else self._placeholder)

    def copy(self) -> None:
        if self._result and self.current_plot() not in self._own:
            (self.plot if self.current_plot() else self.table).copy()
            self._document.inform("Copied the plot." if self.current_plot() else "Copied the table.")

    def export(self) -> None:
        (self.export_plot if self.current_plot() else self.export_table)()

    def export_plot(self) -> None:
        if self._result and (main := next(iter(decisive_first(self._result)), None)):
            self._tasks.export_plot(*(self._plotted() or (self._result, main)), self._overlays, self._subject.value())

    def export_table(self) -> None:
        if self._result:
            self._tasks.export_table(self._result, self._table_name.value())
