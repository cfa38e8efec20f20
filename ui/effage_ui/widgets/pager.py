"""Showing a long list of fields a page at a time, since hundreds of them take seconds to build."""

from collections.abc import Callable
from functools import partial

from effage_ui.widgets.controls import icon_button, label
from effage_ui.widgets.layout import Item

_ROWS_A_PAGE = 25


class Pager:
    def __init__(self, count: Callable[[], int], on_turn: Callable[[], None]) -> None:
        self._count = count
        self._on_turn = on_turn
        self._page = 0

    def rows(self) -> range:
        last_page = max(self._count() - 1, 0) // _ROWS_A_PAGE
        first = min(self._page, last_page) * _ROWS_A_PAGE
        return range(first, min(first + _ROWS_A_PAGE, self._count()))

    def turn_to(self, row: int) -> None:
        self._page = row // _ROWS_A_PAGE
        self._on_turn()

    def controls(self) -> list[Item]:
        rows = self.rows()
        count = self._count()
        if len(rows) == count:
            return []
        earlier = icon_button("chevron-left", "Earlier rows", partial(self.turn_to, rows.start - 1))
        later = icon_button("chevron-right", "Later rows", partial(self.turn_to, rows.stop))
        earlier.setEnabled(rows.start > 0)
        later.setEnabled(rows.stop < count)
        return [earlier, later, label(f"{rows.start + 1} to {rows.stop} of {count}", "faint")]
