"""Asking which program a PNML file is for."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from effage.formats.pnml.dialects import DIALECTS
from effage_ui.widgets.dialogs import ask_choice


def ask_export_options(window: QWidget, path: Path) -> dict[str, str] | None:
    """The keywords for `export_model` that this kind of file needs. None if the user cancels."""
    if path.suffix.lower() != ".pnml":
        return {}
    dialects = {writer.title: dialect for dialect, writer in DIALECTS.items()}
    title = ask_choice(window, "Which program will read the net?", list(dialects))
    return None if title is None else {"dialect": dialects[title]}
