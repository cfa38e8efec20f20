"""Questions that need an answer before anything else can happen."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QInputDialog, QMessageBox, QPushButton, QWidget

from effage import InputError
from effage_ui.widgets.controls import label
from effage_ui.widgets.layout import Item, Stretched, column, grid

CANCEL = "Cancel"
TABLES = {".csv .xlsx .xlsm .xls .ods .tsv .txt": "Tables"}
_MOST_LINES = 8
_WIDTH = 480


def ask(parent: QWidget, headline: str, text: str, choices: Sequence[str], *, details: str = "") -> str:
    """The choice made. The first is the default, and the last is what Escape gives."""
    box = QMessageBox(QMessageBox.Icon.NoIcon, "effage", f"{headline}\n\n{text}".strip(), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    roles = QMessageBox.ButtonRole
    buttons = [box.addButton(choice, roles.AcceptRole) for choice in choices[:-1]]
    buttons.append(box.addButton(choices[-1], roles.RejectRole))
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    clicked = box.clickedButton()
    return choices[buttons.index(clicked) if clicked in buttons else -1]


def listed(lines: Sequence[str]) -> str:
    more = [f"… and {len(lines) - _MOST_LINES} more"] if len(lines) > _MOST_LINES else []
    return "\n".join([*(f"• {line[:300]}" for line in lines[:_MOST_LINES]), *more])


def show_refusal(parent: QWidget, headline: str, error: InputError) -> None:
    lines = [str(problem) for problem in error.problems]
    text = f"{error.file or ''}\n{listed(lines)}".strip()
    ask(parent, headline, text, ["OK"], details="\n".join(lines) if len(lines) > _MOST_LINES else "")


def fill_dialog(dialog: QDialog, action: str, *items: Item | Stretched, spacing: int = 8) -> QPushButton:
    """Set out `items` above a button for `action`, which is returned, and one to cancel."""
    buttons = QDialogButtonBox()
    accept = buttons.addButton(action, QDialogButtonBox.ButtonRole.AcceptRole)
    buttons.addButton(CANCEL, QDialogButtonBox.ButtonRole.RejectRole)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(*items, buttons, spacing=spacing, margins=(18, 16, 18, 14)))
    accept.setDefault(True)
    return accept


def ask_fields(parent: QWidget, headline: str, text: str, fields: Sequence[QWidget], action: str) -> bool:
    """Whether the user went ahead. Each field is captioned with its name, and can be read afterwards."""
    dialog = QDialog(parent)
    dialog.setWindowTitle("effage")
    rows = grid([[field.accessibleName(), field] for field in fields], stretch=1)
    fill_dialog(dialog, action, label(headline, "heading", wrap=True), label(text, wrap=True), rows, spacing=12)
    dialog.resize(_WIDTH, dialog.heightForWidth(_WIDTH))
    fields[0].setFocus()
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def ask_text(parent: QWidget, question: str, suggestion: str) -> str | None:
    text, accepted = QInputDialog.getText(parent, "effage", question, text=suggestion)
    return text.strip() if accepted and text.strip() else None


def ask_choice(parent: QWidget, question: str, options: Sequence[str]) -> str | None:
    text, accepted = QInputDialog.getItem(parent, "effage", question, options, editable=False)
    return text if accepted else None


def ask_open(parent: QWidget, title: str, folder: Path, formats: Mapping[str, str]) -> Path | None:
    filters = [f"{name} ({' '.join(f'*{one}' for one in suffixes.split())})" for suffixes, name in formats.items()]
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), ";;".join([*filters, "All files (*)"]))
    return Path(name) if name else None


def ask_save(parent: QWidget, title: str, suggestion: Path, formats: Mapping[str, str]) -> Path | None:
    """`formats` names each suffix. A name typed without one of them gets the chosen format's."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in formats.items()}
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), ";;".join(filters))
    if not name or Path(name).suffix.lower() in formats:
        return Path(name) if name else None
    path = Path(name + filters.get(chosen, next(iter(formats))))
    if path.exists() and ask(parent, f"{path.name} already exists.", "", ["Replace it", CANCEL]) == CANCEL:
        return None
    return path
