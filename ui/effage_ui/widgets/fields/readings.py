"""Buttons for the two things that a typed number could mean."""

from functools import partial

import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from effage_ui.widgets.controls import button
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.layout import row


class AmbiguousNumberButtons(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._field: LineField | None = None
        self._buttons = [button("", partial(self._choose, at)) for at in range(2)]
        for one in self._buttons:
            one.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(row(*self._buttons, spacing=4))
        self.hide()

    def offer(self, page: QWidget) -> LineField | None:
        """For a field of the page that is in doubt, which is returned. The one with the focus comes first."""
        fields = [field for field in page.findChildren(LineField) if field.readings and field.isVisibleTo(page)]
        self._field = max(fields, key=LineField.hasFocus, default=None)
        self.setVisible(self._field is not None)
        for one, reading in zip(self._buttons, self._field.readings if self._field else (), strict=False):
            one.setText(reading)
            one.setAccessibleName(f"Read it as {reading}")
        return self._field

    def _choose(self, index: int) -> None:
        if self._field and shiboken6.isValid(self._field) and self._field.readings:
            self._field.take(list(self._field.readings.values())[index])
