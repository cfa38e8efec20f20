"""The user's choice of light or dark."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from effage_ui.session import settings
from effage_ui.widgets.style import apply_theme

THEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}


def saved_theme() -> str:
    return settings.stored_value("theme", "system")


def use_saved_theme() -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    choice = saved_theme()
    apply_theme(app, choice == "dark" or (choice == "system" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark))


def choose_theme(key: str) -> None:
    settings.remember("theme", key)
    use_saved_theme()
