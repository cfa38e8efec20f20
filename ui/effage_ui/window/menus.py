"""The menus, the toolbar and their shortcuts."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar

import effage
from effage.project.examples import example_heading
from effage.project.kinds import KINDS
from effage_ui.session import settings
from effage_ui.session.rule_files import import_table, table_names
from effage_ui.widgets.dialogs import ask_fields
from effage_ui.widgets.fields.editors import LineField, commit_typing
from effage_ui.widgets.style import icon
from effage_ui.widgets.text import no_mnemonic
from effage_ui.window.help import show_about, show_manual
from effage_ui.window.kinds import OTHER_KINDS
from effage_ui.window.manual.contents import HOME
from effage_ui.window.manual.topics import topic_of
from effage_ui.window.models import add_model, delete_model, rename_model
from effage_ui.window.project_window import ProjectWindow
from effage_ui.window.theme import THEMES, choose_theme, saved_theme

Keys = QKeySequence.StandardKey
_CLUSTER = (
    "Give the address of a Dask scheduler on a network that you trust, or nothing for this machine. "
    "The run that follows each edit stays here."
)


class Menus(QObject):
    def __init__(self, window: ProjectWindow) -> None:
        super().__init__(window)
        self._window = window
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        self._toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
        self._toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._toolbar.toggleViewAction().setVisible(False)
        window.addToolBar(self._toolbar)
        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"))
        self._edit_menu(bar.addMenu("&Edit"))
        self._model_menu(bar.addMenu("&Model"))
        self._view_menu(bar.addMenu("&View"))
        self._help_menu(bar.addMenu("&Help"))

    def update_states(self) -> None:
        self._toolbar.setVisible(self._window.has_project())
        stack = self._window.document.undo_stack
        for action, verb, step in ((self._undo, "&Undo", stack.undoText()), (self._redo, "&Redo", stack.redoText())):
            action.setText(f"{verb} {step[:1].lower()}{step[1:60]}".strip())
        for action, condition in self._conditions:
            action.setEnabled(self._window.has_project() and bool(condition()))

    def _add(
        self,
        menu: QMenu,
        text: str,
        command: Callable[[], object],
        keys: Keys | str = "",
        *,
        symbol: str = "",
        when: Callable[[], object] | None = lambda: True,
    ) -> QAction:
        """An action with a `symbol` is on the toolbar too. It needs an open project, unless `when` is None."""
        action = menu.addAction(text)
        action.setShortcuts(QKeySequence.keyBindings(keys) if isinstance(keys, Keys) else [QKeySequence(keys)])
        action.triggered.connect(lambda: command())
        if when:
            self._conditions.append((action, when))
        if symbol:
            action.setIcon(icon(symbol))
            action.setIconText(text.replace("&", "").split()[0].rstrip("…"))
            self._toolbar.addAction(action)
        return action

    def _has_result(self) -> bool:
        return self._window.runner.result is not None

    def _file_menu(self, menu: QMenu) -> None:
        window = self._window
        add = partial(self._add, menu)
        add("&New interview", window.new_interview, Keys.New, symbol="file-outline", when=None)
        others = menu.addMenu("New &model")
        for key, title in OTHER_KINDS.items():
            self._add(others, title, partial(window.new_interview, key), when=None)
        add("&Open…", window.open_file, Keys.Open, symbol="folder-open-outline", when=None)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        examples = menu.addMenu("&Examples")
        for name in effage.examples():
            self._add(examples, example_heading(name)[0], partial(window.open_example, name), when=None)
        add("&Import…", window.files.import_model, when=None)
        has_tables = partial(table_names, window.document)
        add("Import a ru&le table…", partial(import_table, window, window.document), when=has_tables)
        menu.addSeparator()
        add("&Save", window.files.save, Keys.Save, symbol="content-save-outline")
        add("Save &as…", window.files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        add("Export &plot…", lambda: window.result_view().export_plot(), "Ctrl+E", when=self._has_result)
        add("Export &table…", lambda: window.result_view().export_table(), "Ctrl+Shift+E", when=self._has_result)
        add("Export a r&ule table…", window.tasks.export_rules, when=has_tables)
        add("Export the mo&del or its diagram…", window.tasks.export_model, when=window.tasks.model_formats)
        add("Report…", window.write_report, Keys.Print, symbol="file-chart-outline", when=window.runner.can_run)
        menu.addSeparator()
        add("&Close project", window.close_project, "Ctrl+W")
        add("&Quit", window.close, "Ctrl+Q", when=None).setMenuRole(QAction.MenuRole.QuitRole)

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in settings.recent_files():
            self._add(menu, no_mnemonic(str(path)), partial(self._window.open_file, path), when=None)
        if menu.isEmpty():
            menu.addAction("No recent files").setEnabled(False)

    def _edit_menu(self, menu: QMenu) -> None:
        window = self._window
        stack = self._window.document.undo_stack
        add = partial(self._add, menu)
        self._toolbar.addSeparator()
        self._undo = add("&Undo", partial(_after_typing, stack.undo), Keys.Undo, symbol="undo", when=stack.canUndo)
        self._redo = add("&Redo", partial(_after_typing, stack.redo), Keys.Redo, symbol="redo", when=stack.canRedo)
        # Queued, since the stack also reports its own end, when the menus have gone.
        stack.indexChanged.connect(self.update_states, Qt.ConnectionType.QueuedConnection)
        menu.addSeparator()
        add("&Copy plot or table", lambda: window.result_view().copy(), "Ctrl+Shift+C", when=self._has_result)

    def _model_menu(self, menu: QMenu) -> None:
        window = self._window
        runner = self._window.runner
        document = self._window.document
        add = partial(self._add, menu)
        add("&Run", runner.run, when=runner.can_run).setShortcuts([QKeySequence("Ctrl+R"), QKeySequence("F5")])
        add("&Cancel the run", runner.cancel, "Ctrl+.", when=lambda: runner.progress)
        follow = menu.addAction("Run after every &edit")
        follow.setCheckable(True)
        follow.setChecked(True)
        follow.toggled.connect(runner.follow_edits)
        add("Use a cl&uster…", self._choose_scheduler)
        menu.addSeparator()
        kinds = menu.addMenu("&Add a model")
        for key, kind in KINDS.items():
            self._add(kinds, f"{kind.title}…", partial(add_model, window, document, key))
        add("&Duplicate this model…", partial(add_model, window, document))
        add("Re&name this model…", partial(rename_model, window, document))
        add(
            "De&lete this model", partial(delete_model, window, document), when=lambda: len(document.project.models) > 1
        )

    def _choose_scheduler(self) -> None:
        runner = self._window.runner
        address = LineField("Scheduler", hint="tcp://HOST:8786")
        address.setText(runner.scheduler or "")
        if ask_fields(self._window, "Which cluster should do the runs that you ask for?", _CLUSTER, [address], "OK"):
            runner.use_cluster(address.value() or None)

    def _view_menu(self, menu: QMenu) -> None:
        workspace = self._window.workspace
        self._add(menu, "&Next step", partial(workspace.step, 1), "Ctrl+PgDown")
        self._add(menu, "&Previous step", partial(workspace.step, -1), "Ctrl+PgUp")
        self._add(menu, "P&roblems", workspace.side.problems.setFocus, "F8")
        menu.addSeparator()
        group = QActionGroup(menu)
        for key, text in THEMES.items():
            action = self._add(menu, text, partial(choose_theme, key), when=None)
            action.setCheckable(True)
            action.setChecked(key == saved_theme())
            group.addAction(action)

    def _help_menu(self, menu: QMenu) -> None:
        self._add(menu, "&Help for this step", self._explain_step, "F1", when=None)
        for text, page in {"&Manual": HOME, "&Tutorial": "tutorial.md", "&Glossary": "glossary.md"}.items():
            self._add(menu, text, partial(show_manual, self._window, page), when=None)
        menu.addSeparator()
        about = self._add(menu, "&About effage", partial(show_about, self._window), when=None)
        about.setMenuRole(QAction.MenuRole.AboutRole)

    def _explain_step(self) -> None:
        window = self._window
        document = self._window.document
        topic = HOME
        if window.has_project():
            topic = topic_of(document.project.models[document.model_name].kind, window.workspace.page)
        show_manual(window, topic)


def _after_typing(step: Callable[[], None]) -> None:
    commit_typing()
    step()
