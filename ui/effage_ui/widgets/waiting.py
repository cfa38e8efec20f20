"""Work that the user has to wait for, such as opening a large project, while the window goes on painting."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QWidget

from effage import Cancelled
from effage.base.units import shorten
from effage_ui.widgets.controls import label
from effage_ui.widgets.dialogs import CANCEL
from effage_ui.widgets.layout import column

T = TypeVar("T")
_UNNOTICED = 0.15
"""Seconds. Shorter work gets no dialog."""


class WaitingDialog(QDialog):
    def __init__(self, parent: QWidget, text: str, can_cancel: bool) -> None:
        super().__init__(parent)
        self._can_cancel = can_cancel
        self.setWindowTitle("effage")
        self.setWindowFlag(Qt.WindowType.WindowCloseButtonHint, can_cancel)
        self.setMinimumWidth(360)
        buttons = QDialogButtonBox()
        buttons.addButton(CANCEL, QDialogButtonBox.ButtonRole.RejectRole).setEnabled(can_cancel)
        buttons.rejected.connect(self.reject)
        bar = QProgressBar(maximum=0, textVisible=False)
        self.setLayout(column(label(shorten(text, 70)), bar, buttons, spacing=12, margins=(18, 16, 18, 14)))

    def reject(self) -> None:
        if self._can_cancel:
            super().reject()


def wait_for(parent: QWidget, text: str, work: Callable[[], T], *, can_cancel: bool = True) -> T:
    """What `work` returns or raises, on another thread. Cancel raises `Cancelled`, and leaves it to finish unheeded.

    A `WorkerThread` would first load the engine, and a save must not wait for that.
    """
    pool = ThreadPoolExecutor(1, thread_name_prefix="effage-waiting")
    outcome = pool.submit(work)
    pool.shutdown(wait=False)
    if not wait([outcome], _UNNOTICED).done:
        dialog = WaitingDialog(parent, text, can_cancel)
        timer = QTimer(dialog, interval=20)
        timer.timeout.connect(lambda: dialog.accept() if outcome.done() else None)
        timer.start()
        is_cancelled = dialog.exec() != QDialog.DialogCode.Accepted and can_cancel
        timer.stop()
        dialog.deleteLater()
        if is_cancelled:
            raise Cancelled("it was cancelled")
    return outcome.result()
