"""The step that gives the expert's words for time a meaning."""

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage.base.spec import is_alike
from effage_ui.pages.interview.base import ComponentPage
from effage_ui.pages.sets_editor import SetsEditor
from effage_ui.widgets.controls import note
from effage_ui.widgets.layout import card, column, scrolling

_ABOUT = (
    "Ask for each word: at least, typically and at most how long? Type times as they are said, such as 3 months or "
    "2.5 y, or drag the corners. If the expert gives times rather than words, go on: the next step takes those too."
)


class TimePage(ComponentPage):
    """Edits the fuzzy sets for transition times."""

    title = "Words for time"
    question = "How long is a short time, and how long a long one?"

    def owns(self, place: Place) -> bool:
        return self.holds(place, "scales", "transition_time")

    def is_untouched(self) -> bool:
        words = self.model.scales.transition_time
        is_open = any(rule.assumed for state in self.model.states for rule in state.ageing)
        return is_open and is_alike(words, self.starting_model.scales.transition_time)

    def is_unused(self) -> bool:
        return len(self.model.states) < 2

    def build(self) -> QLayout:
        where = self.at("scales", "transition_time")
        sets = SetsEditor(self.document, where, lambda: "Time to cross a state", is_time=True)
        return column(scrolling(note(_ABOUT), card("", self.part(sets))))
