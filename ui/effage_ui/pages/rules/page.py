"""A page on which the expert fills tables of rules."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from PySide6.QtWidgets import QApplication, QFrame, QLayout, QWidget

from effage import InputError
from effage.base.problems import Place, is_within
from effage.base.units import shorten
from effage.component import questions
from effage.formats.tables.rule_sheets import bare_words
from effage.fuzzy.checks import Gap
from effage_ui.pages.clipboard import copy_table, paste_table
from effage_ui.pages.page import Page
from effage_ui.pages.rules.answer_panel import AnswerPanel
from effage_ui.pages.rules.table import RuleTable
from effage_ui.pages.rules.unusual import UnusualRules
from effage_ui.pages.sets_editor import SetsEditor
from effage_ui.widgets.controls import label, note
from effage_ui.widgets.fields.editors import CheckBox
from effage_ui.widgets.fields.form import Editing, complaining, under
from effage_ui.widgets.focus import focus
from effage_ui.widgets.layout import Item, Rows, Stretched, card, column, grid, in_rows, row, scrolling
from effage_ui.widgets.tables.rule_grid import GridContent, RuleGrid

_DEPENDS = "Untick if the answer does not depend on this. The answers for its nominal value are kept."
_TICKS_A_ROW = 5
_TICKS_BESIDE_TITLE = 3


class Words(NamedTuple):
    """A scale that is edited on a tab beside the rules."""

    keys: Place
    """Its place within the model."""
    tab: str
    axis: str
    is_time: bool = False


class RulesPage(Page):
    nothing: ClassVar[str]
    """Said when there is no table."""
    words: ClassVar[tuple[Words, ...]] = ()

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self._grids: list[tuple[RuleTable, RuleGrid]] = []
        self._active = 0
        self._shows_dissent = False
        self._panel: AnswerPanel | None = None

    def tables(self) -> Sequence[RuleTable]:
        raise NotImplementedError

    def extras(self, table: RuleTable) -> Rows:
        """Rows of choices above a table, besides what it depends on."""
        return []

    def shows(self, place: Place) -> bool:
        return self.tab_of(place) == self.tab

    def is_unused(self) -> bool:
        return not self.tables()

    def shape(self) -> object:
        return [(table.index, table.title()) for table in self.tables()], list(self.document.project.factors), self.tab

    def build(self) -> QLayout:
        self._grids = []
        self._panel = None
        tabs = {"Rules": self._rules, **self.other_tabs()}
        body = list(tabs.values())[min(self.tab, len(tabs) - 1)]()
        return column(row(self.tab_bar(self.title, lambda: list(tabs)), None), body) if len(tabs) > 1 else body

    def other_tabs(self) -> dict[str, Callable[[], QLayout]]:
        """The title of each tab beside the rules, and what builds it."""
        return {one.tab: partial(self._words, one) for one in self.words}

    def _words(self, words: Words) -> QLayout:
        sets = SetsEditor(self.document, self.at(*words.keys), lambda: words.axis, is_time=words.is_time)
        return column(scrolling(card("", self.part(sets))))

    def _rules(self) -> QLayout:
        cards = [self._card(table) for table in self.tables()]
        if not cards:
            return column(card("", note(self.nothing)), *self.leftovers(), None)
        self._active = min(self._active, len(cards) - 1)
        self.keep(self._ensure_selection)
        self._panel = self.part(AnswerPanel(self.document, lambda: self._grids[self._active], self._answer))
        dissent = CheckBox("Show where the other experts disagree", "Show disagreement")
        self.bind(dissent, self.at("dissent"), read=lambda: self._shows_dissent, write=self._show_dissent)
        self.keep(lambda: dissent.setVisible(bool(self.document.other_views())))
        return column(dissent, Stretched(scrolling(*cards, *self.leftovers())), self._panel)

    def _show_dissent(self, shown: bool) -> None:
        self._shows_dissent = shown
        self.refresh()

    def leftovers(self) -> list[QWidget]:
        return []

    def _card(self, table: RuleTable) -> QFrame:
        view = RuleGrid(table.title(), takes_text=table.is_time)
        number = len(self._grids)
        self._grids.append((table, view))
        self.anchor(view, lambda: table.places()[0] if table.is_time else (*table.home, "outcomes"))
        view.answered.connect(partial(self._answer_in, number))
        view.typed.connect(self._start_typing)
        view.copied.connect(self.attempt(lambda: copy_table(self, _chosen_block(table, view))))
        view.pasted.connect(self.attempt(self._paste, table, view))
        view.selectionModel().selectionChanged.connect(partial(self._on_selection, number))
        ticks: list[Item] = []
        for name in table.inputs():
            tick = CheckBox(shorten(questions.input_name(name), 20), f"{table.title()} depends on {name}")
            read = partial(self._is_asked, table, name)
            write = partial(table.depend_on, name)
            ticks.append(self.bind(tick, under(lambda: table.home, "inputs"), tip=_DEPENDS, read=read, write=write))
        self.keep(lambda: view.show_content(table.content(dissent=self._shows_dissent)))
        choices = grid([*self.extras(table), *tick_rows("Depends on", ticks)])
        title = label(shorten(table.title(), 60), "heading")
        top: QLayout
        if table.is_time and len(ticks) <= _TICKS_BESIDE_TITLE:
            choices.setColumnStretch(choices.columnCount() - 1, 0)
            top = row(title, None, choices)
        else:
            top = column(title, choices)
        return card("", top, view, self.part(UnusualRules(table)))

    @staticmethod
    def _is_asked(table: RuleTable, name: str) -> bool:
        return name in table.asked()

    def _paste(self, table: RuleTable, view: RuleGrid) -> None:
        """Bare answers fill the cells from the selected one on. With headings, they replace the table."""
        content = view.content
        (top, left) = next(iter(view.selected()), (0, 0))
        if (block := bare_words(QApplication.clipboard().text(), content.words)) is None:
            paste_table(self, _chosen_block(table, view))
            return
        answers = [((top + y, left + x), word) for y, words in enumerate(block) for x, word in enumerate(words) if word]
        if not {position for position, _ in answers} <= set(content.positions()):
            raise InputError("the pasted answers reach past the table's edge; select the cell where they start")
        table.answer(content, answers)

    def _on_selection(self, number: int, *ranges: object) -> None:
        if number < len(self._grids) and self._grids[number][1].selected():
            self._active = number
            for other, (_, view) in enumerate(self._grids):
                if other != number:
                    view.clearSelection()
        if self._panel:
            self._panel.refresh()

    def _cells(self) -> list[tuple[int, tuple[int, int]]]:
        return [
            (number, position) for number, (_, view) in enumerate(self._grids) for position in view.content.positions()
        ]

    def _first_open(self, cells: list[tuple[int, tuple[int, int]]]) -> tuple[int, tuple[int, int]] | None:
        return next((cell for cell in cells if self._grids[cell[0]][1].content.is_open(*cell[1])), None)

    def _ensure_selection(self) -> None:
        if not self._grids[self._active][1].selected() and (cells := self._cells()):
            cells.sort(key=lambda cell: cell[0] < self._active)
            number, position = self._first_open(cells) or cells[0]
            self._grids[number][1].choose(*position)

    def _answer_in(self, number: int, rank: int) -> None:
        if number == self._active:
            with complaining(self.document):
                self._answer(rank)

    def _start_typing(self, text: str) -> None:
        if self._panel:
            self._panel.start_typing(text)

    def _answer(self, answer: int | str) -> None:
        """With the rank of a word, -1 for none, or a time as it was said."""
        table, view = self._grids[self._active]
        selected = view.selected()
        words = view.content.words
        if not selected or (isinstance(answer, int) and answer >= len(words)):
            return
        was_open = view.content.is_open(*selected[-1])
        if isinstance(answer, str):
            table.answer_time(view.content, selected, answer)
        else:
            table.answer(view.content, [(cell, words[answer] if answer >= 0 else None) for cell in selected])
        cells = self._cells()
        # A first answer leads on to the next question; a correction stays, to show what it does.
        later = [cell for cell in cells if cell > (self._active, selected[-1])]
        if was_open and answer != -1 and (following := self._first_open([*later, *cells])):
            view = self._grids[following[0]][1]
            view.choose(*following[1])
        focus(view)

    def tab_of(self, place: Place) -> int:
        """That of the words that hold `place`, or else 0."""
        return next((tab for tab, words in enumerate(self.words, 1) if self.holds(place, *words.keys)), 0)

    def reveal(self, place: Place) -> None:
        self.show_tab(self.tab_of(place))
        for table, view in self._grids:
            for block, home in enumerate(table.places()):
                if is_within(place, home) and (positions := view.content.positions()):
                    own = [position for position in positions if view.content.rows[position[0]][0] == block]
                    view.choose(*max(own, key=partial(self._fit, table, view.content, place, len(home))))
                    focus(view)
                    if place[-1] == "weight" and (field := self.widget_for(place)):
                        focus(field)
                    return
        super().reveal(place)

    def _fit(
        self, table: RuleTable, content: GridContent, place: Place, depth: int, position: tuple[int, int]
    ) -> float:
        """How well a cell shows the problem at `place`: it holds that rule, or it is empty and nearest to the gap."""
        if len(place) > depth:
            return float(place[depth] in content.covering(*position))
        gap = next((one for one in self.document.problems if isinstance(one, Gap) and one.place == place), None)
        inputs = table.inputs()
        cell = content.cell(*position)[1]
        point = {name: x for name, x in (gap.point if gap else {}).items() if name in cell}
        misses = [
            abs(inputs[x].sets[cell[x]].peak - point[x]) / (inputs[x].bounds[1] - inputs[x].bounds[0]) for x in point
        ]
        return len(cell) * (not content.covering(*position)) - sum(misses)


def _chosen_block(table: RuleTable, view: RuleGrid) -> Place:
    if not table.places():
        raise InputError("this table has no rows yet")
    return table.places()[next((view.content.rows[down][0] for down, _ in view.selected()), 0)]


def tick_rows(heading: str, ticks: list[Item]) -> Rows:
    lines = in_rows(ticks, _TICKS_A_ROW)
    return [[None if number else label(heading, "faint"), *line] for number, line in enumerate(lines)]
