"""A table of rules: what it asks, and what an answer does to the project."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from effage import Project
from effage.base.problems import Place
from effage.base.spec import value_at
from effage.factors.model import scales_of
from effage.fuzzy.centroids import word_centroid
from effage.fuzzy.grid import Axes, Cell, axes_of, with_answer
from effage.fuzzy.rules import MOST_RULES, Rule
from effage.fuzzy.sets import Scale
from effage.project.editing.answers import answer_date, with_comparisons_followed, with_times_said
from effage.project.rule_tables import NamedTable, rule_tables
from effage_ui.widgets.fields.form import Editing
from effage_ui.widgets.tables.rule_grid import GridContent


@dataclass(frozen=True)
class RuleTable:
    """One or more blocks of rules over the same inputs, which belong to the `index`th state or transition."""

    document: Editing
    index: int
    is_time: bool = True
    """Whether its answers are times, rather than likelihoods."""

    @property
    def home(self) -> Place:
        raise NotImplementedError

    def title(self) -> str:
        raise NotImplementedError

    def output(self) -> Scale:
        raise NotImplementedError

    def asked(self) -> list[str]:
        raise NotImplementedError

    def places(self) -> list[Place]:
        """Of each block."""
        raise NotImplementedError

    def inputs_place(self) -> Place:
        """Where the columns that no rule names are kept."""
        raise NotImplementedError

    def question(self, block: int, cell: Cell) -> str:
        raise NotImplementedError

    def sentence(self, block: int, rule: Rule) -> str:
        raise NotImplementedError

    def depending(self, name: str, on: bool) -> Any:
        """What goes at `home` for the table to depend, or no longer depend, on an input."""
        raise NotImplementedError

    def inputs(self) -> dict[str, Scale]:
        return scales_of(self.document.project.factors)

    def labels(self) -> list[str]:
        return [""]

    def dissent(self) -> Callable[[int, Cell, str], list[str]] | None:
        return None

    def evidence(self) -> Callable[[int, Cell, str], list[str]] | None:
        """What records say against a cell."""
        return None

    def _axes(self) -> Axes:
        return axes_of((), self.inputs(), self.asked())

    def is_too_large(self) -> bool:
        """Whether there would be more cells than there can be rules."""
        return math.prod(map(len, self._axes().values())) > MOST_RULES

    def content(self, *, dissent: bool = False) -> GridContent:
        if self.is_too_large():
            return GridContent()
        blocks = [value_at(self.document.project, place) for place in self.places()]
        objections = self.dissent() if dissent else self.evidence()
        scale = self.output()
        likelihoods = {} if self.is_time else {word: word_centroid(scale, word) for word in scale.sets}
        return GridContent(self.labels(), blocks, self._axes(), scale.words(), objections, likelihoods)

    def answer(self, content: GridContent, answers: Sequence[tuple[tuple[int, int], str | None]]) -> None:
        """Put a word in each of some cells, or with None empty it. A reason stays with its cell."""
        blocks = [tuple(rules) for rules in content.blocks]
        for position, word in answers:
            block, cell = content.cell(*position)
            blocks[block] = with_answer(blocks[block], content.axes, cell, word, answer_date(self.document.project))
        asked = self.asked()

        def change(project: Project) -> Project:
            for place, rules in zip(self.places(), blocks, strict=True):
                project = project.set(place, rules)
            if self.is_time:
                project = with_comparisons_followed(project, self._named(project), content.axes)
            named = {name for rules in blocks for rule in rules for name in rule.conditions}
            return project if named >= set(asked) and any(blocks) else project.set(self.inputs_place(), asked)

        self.document.edit("Empty a cell" if answers[0][1] is None else f"Answer {answers[0][1]}", change)

    def answer_time(self, content: GridContent, positions: Sequence[tuple[int, int]], said: str) -> None:
        """Put a time, as it was said, in some cells of a table of times."""
        cells = [content.cell(*position)[1] for position in positions]

        def change(project: Project) -> Project:
            return with_times_said(project, self._named(project), content.axes, cells, said)

        self.document.edit(f"Answer {said}", change)

    def _named(self, project: Project) -> NamedTable:
        tables = rule_tables(project, self.document.model_name).values()
        return next(one for one in tables if one.rules == self.places()[0])

    def depend_on(self, name: str, on: bool) -> None:
        new = self.depending(name, on)
        self.document.edit(f"{'Depend' if on else 'Stop depending'} on {name}", lambda old: old.set(self.home, new))

    def strays(self) -> list[Place]:
        """Rules that name a factor or word that does not exist, and so belong to no cell."""
        axes = self._axes()
        return [
            (*place, number)
            for place in self.places()
            for number, rule in enumerate(value_at(self.document.project, place))
            if any(word not in axes.get(name, ()) for name, word in rule.conditions.items())
        ]
