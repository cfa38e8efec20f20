"""A page of the guided path."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import ClassVar

from PySide6.QtCore import Signal

from effage import Result
from effage.base.problems import Place, is_within
from effage_ui.widgets.controls import Tabs
from effage_ui.widgets.fields.form import Editing, PlacedSection
from effage_ui.widgets.focus import focus


class Page(PlacedSection):
    title: ClassVar[str]
    """In the navigator."""
    question: str
    """At the top of the page, in plain words."""
    symbol: ClassVar[str] = ""
    """An icon, for a page that is not a step to complete."""
    owned_keys: ClassVar[tuple[str, ...]] = ()
    """Those of the model whose problems are mended here."""
    tab_shown = Signal()

    def __init__(self, document: Editing) -> None:
        super().__init__(document, self.place)
        self.tab = 0
        """For a page with tabs; it belongs in the page's shape."""

    def place(self) -> Place:
        return "models", self.document.model_name

    def holds(self, place: Place, *keys: str | int) -> bool:
        """Whether `place` is at or under these keys of the model."""
        return is_within(place, (*self.place(), *keys))

    def tab_bar(self, name: str, titles: Callable[[], Sequence[str]]) -> Tabs:
        tabs = Tabs(name)
        self.keep(lambda: tabs.show_tabs(titles(), self.tab))
        tabs.currentChanged.connect(self.show_tab)
        return tabs

    def show_tab(self, tab: int) -> None:
        self.tab = tab
        self.refresh()
        self.tab_shown.emit()

    def next_tab(self) -> str | None:
        """The title of the tab after this one, if the guided path goes through it."""
        return None

    def owns(self, place: Place) -> bool:
        """Whether a problem at `place` is mended here. Of two pages that say so, the later one has it."""
        return any(self.holds(place, key) for key in self.owned_keys)

    def is_untouched(self) -> bool:
        """Whether the step is still open, besides any starting value that it owns."""
        return False

    def shows(self, place: Place) -> bool:
        """Whether a place that it owns is on the tab in view."""
        return True

    def is_unused(self) -> bool:
        """Whether the model does without this step."""
        return False

    def show_result(self, result: Result | None) -> None:
        """The run's result, while it is current, for a page that draws it on the model."""

    def reveal(self, place: Place) -> None:
        self.show_place(place)
        if widget := self.widget_for(place):
            focus(widget)


def fresh_name(stem: str, taken: Iterable[str], separator: str = " ") -> str:
    names = set(taken)
    return next(name for number in count(len(names) + 1) if (name := f"{stem}{separator}{number}") not in names)
