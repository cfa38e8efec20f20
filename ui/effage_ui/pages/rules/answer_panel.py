"""The question about the selected cell, the words to answer it with, and the expert's reason."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QPushButton

from effage import InputError
from effage.base.problems import Place
from effage.base.units import parse_number, round_time, shorten
from effage.fuzzy.centroids import word_centroid
from effage.fuzzy.rules import Rule
from effage.fuzzy.spoken_times import is_spoken, parse_time_to_failure
from effage.reporting.plots.theme import mix
from effage_ui.pages.rules.table import RuleTable
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Editing, Section, under
from effage_ui.widgets.layout import card, column, grid, in_rows, row
from effage_ui.widgets.style import DARK_TEXT, theme
from effage_ui.widgets.tables.rule_grid import GridContent, RuleGrid
from effage_ui.widgets.text import no_mnemonic

_ROW_WIDTH = 740
_HOW = {
    True: "Type a time, or click a word. A heading selects all of its row or column.",
    False: "Click a word, or press its number. Each shows how often this outcome would then happen.",
}
_WEIGHT = "From 0 to 1. A lighter rule counts for less where it overlaps with its neighbours."


class AnswerPanel(Section):
    def __init__(
        self, document: Editing, current: Callable[[], tuple[RuleTable, RuleGrid]], answer: Callable[[int | str], None]
    ) -> None:
        """`answer` takes the rank of a word, -1 to empty the selected cells, or a time as it was said."""
        super().__init__(document)
        self._current = current
        self._answer = answer

    def start_typing(self, text: str) -> None:
        self._time.setFocus()
        self._time.clear()
        self._time.insert(text)

    def _click(self, rank: int) -> None:
        self._time.discard()  # or what was half typed would answer the next question
        self._answer(rank)

    def _take_time(self, field: LineField, wrapped: list[str]) -> None:
        try:
            if wrapped[0]:
                self._answer(wrapped[0])
            field.clear()
        except InputError as error:
            field.refuse(error)

    def shape(self) -> object:
        return self._current()[0].output(), self.time_unit

    def build(self) -> QLayout:
        self._question = label(role="lead", wrap=True)
        self._sentence = label(role="faint", wrap=True)
        words = self._current()[0].output().words()
        buttons = [self._word_button(rank, word, len(words)) for rank, word in enumerate(words)]
        empty = self.attempt(self._click, -1)
        buttons.append(button("Empty", empty, tip="Delete empties the selected cells too."))
        widest = max(one.sizeHint().width() for one in buttons) + 10
        rows = in_rows(buttons, max(_ROW_WIDTH // widest, 3))
        self._reason = self.bind(
            LineField("Reason", hint="Why does the expert say so?"), under(self._rule_place, "reason")
        )
        self._weight = self.bind(
            LineField("Weight", parse_number, width=5), under(self._rule_place, "weight"), tip=_WEIGHT
        )
        self.keep(self._show_cell)
        details = row("Reason", self._reason, label("Weight", tip=_WEIGHT), self._weight)
        self._time = LineField("Time as it is said")
        self._time.edited.connect(partial(self._take_time, self._time))
        self.watch(self._time, lambda: next(iter(self._current()[0].places()), ("no rule",)))
        typed = [self._time] if self._current()[0].is_time else []
        frame = card("", self._question, *typed, grid(rows), self._sentence, details)
        frame.setProperty("role", "question")
        return column(frame)

    def _word_button(self, rank: int, word: str, count: int) -> QPushButton:
        table = self._current()[0]
        shape = table.output().sets[word]
        unit = self.time_unit
        time = word_centroid(table.output(), word) if table.is_time else None
        size = round_time(time, unit) if time else "?"
        key = f"Key: {'Alt+' if table.is_time else ''}{rank + 1}" if rank < 9 else ""
        text = no_mnemonic(shorten(word, 20)) + ("" if table.is_time and is_spoken(word, shape, unit) else f"\n{size}")
        made = button(text, self.attempt(self._click, rank), tip=f"{word}\n{key}")
        made.setAccessibleName(f"Answer {word}")
        if not table.is_time:
            self.keep(partial(self._show_chance, made, word))
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        colour = mix(theme().word_colour(rank, count), "#ffffff", 0.2)
        made.setStyleSheet(
            f"QPushButton {{ background: {colour}; color: {DARK_TEXT.name()}; border: 2px solid {colour};"
            " padding: 2px 8px; min-width: 56px; min-height: 20px; }"
            "QPushButton:hover, QPushButton:focus { border-color: palette(text); }"
        )
        return made

    def _show_chance(self, made: QPushButton, word: str) -> None:
        """The probability that the word leads to, beside the other outcomes' answers."""
        view = self._current()[1]
        chance = next((view.content.probability(*position, word) for position in view.selected()), None)
        made.setText(f"{no_mnemonic(shorten(word, 16))}\n{'?' if chance is None else f'gives {chance:.0%}'}")

    def _rule_place(self) -> Place:
        table, view = self._current()
        for position in view.selected()[:1]:
            for number in view.content.covering(*position)[:1]:
                return *table.places()[view.content.cell(*position)[0]], number
        return ("no rule",)

    def _show_cell(self) -> None:
        table, view = self._current()
        selected = view.selected()
        rules = view.content.rules(*selected[0]) if len(selected) == 1 else []
        self._time.setPlaceholderText(_hint(view.content, selected))
        for field in (self._reason, self._weight):
            field.setEnabled(bool(rules) and not rules[0].assumed)
        if len(selected) != 1:
            self._question.setText(f"One answer for all {len(selected)} cells:" if selected else "Select a cell.")
            self._sentence.setText("")
            return
        block, cell = view.content.cell(*selected[0])
        self._question.setText(table.question(block, cell))
        if view.content.is_open(*selected[0]):
            standing = f"{rules[0].then} stands in until the expert answers" if rules else "No answer yet"
            self._sentence.setText(f"{standing}. {_HOW[table.is_time]}")
        else:
            self._sentence.setText(" ".join([*(table.sentence(block, rule) for rule in rules[:3]), *_aside(rules)]))


def _aside(rules: list[Rule]) -> Iterator[str]:
    for rule in rules[:1]:
        if whole := parse_time_to_failure(rule.comparison):
            yield f"With the later states, that makes {shorten(whole, 40)} until failure."
        elif rule.comparison:
            yield f"It stays {shorten(rule.comparison, 60)}."
        elif " to " in rule.then and rule.then[0].isdigit():
            yield "The span is doubt about the mean; how units differ is asked apart."


def _hint(content: GridContent, selected: list[tuple[int, int]]) -> str:
    """It names a row or a column that the selection could be compared with."""
    cells = [content.cell(*position)[1] for position in selected]
    others = (
        word
        for name, words in reversed(list(content.axes.items()))
        for word in words
        if all(one[name] != word for one in cells)
    )
    other = next(others, None)
    return (
        "35 years,  or  5 to 15 years"
        + (f",  or  a third longer than {shorten(other, 24)}" if other else "")
        + ",  or  P-F 3 to 6 months"
    )
