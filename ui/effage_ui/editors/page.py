"""A page of the guided path."""

from collections.abc import Iterable
from itertools import count
from typing import ClassVar

from effage import Result
from effage.base.problems import Place
from effage_ui.widgets.focus import focus
from effage_ui.widgets.form import Section


class Page(Section):
    title: ClassVar[str]
    """In the navigator."""
    question: str
    """At the top of the page, in plain words."""
    symbol: ClassVar[str] = ""
    """An icon, for a page that is not a step to complete."""

    def place(self) -> Place:
        return "models", self.document.model_name

    def owns(self, place: Place) -> bool:
        """Whether a problem at `place` is mended here."""
        return False

    def is_untouched(self) -> bool:
        """Whether starting values still stand in for the expert's answers."""
        return False

    def show_result(self, result: Result | None) -> None:
        """The run's result, while it is current, for a page that draws it on the model."""

    def reveal(self, place: Place) -> None:
        if widget := self.widget_for(place):
            focus(widget)


def fresh_name(stem: str, taken: Iterable[str], separator: str = " ") -> str:
    names = set(taken)
    return next(name for number in count(len(names) + 1) if (name := f"{stem}{separator}{number}") not in names)
