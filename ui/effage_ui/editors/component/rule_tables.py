"""A state's table of rules: what it asks, and what an answer does to the project."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from effage import Project
from effage.base.problems import Place
from effage.base.spec import changed, value_at
from effage.component import wording
from effage.component.disagreement import Dissent
from effage.component.edits import asked_inputs, depending_on
from effage.component.model import REPAIRS, Component, Outcome, State
from effage.factors.model import nominal_value
from effage.fuzzy.grid import Cell, axes_of, with_cell
from effage.fuzzy.rules import MOST_RULES, Rule, RuleBase
from effage.fuzzy.sets import Scale
from effage_ui.widgets.form import Editing
from effage_ui.widgets.rule_grid import GridContent


@dataclass(frozen=True)
class RuleTable:
    """The ageing rules of a state, in one block, or its repair outcomes, in a block each."""

    document: Editing
    index: int
    ageing: bool

    @property
    def model(self) -> Component:
        return self.document.project.of_kind(Component, self.document.model_name)

    @property
    def state(self) -> State:
        return self.model.states[self.index]

    @property
    def home(self) -> Place:
        return "models", self.document.model_name, "states", self.index

    def title(self) -> str:
        if not self.ageing:
            return f"Repair in {self.state.name}"
        return f"{self.state.name} → {self.model.states[self.index + 1].name}"

    def inputs(self) -> dict[str, Scale]:
        return {**({} if self.ageing else {REPAIRS: self.model.scales.repairs}), **self.document.project.factors}

    def output(self) -> Scale:
        return self.model.scales.transition_time if self.ageing else self.model.scales.likelihood

    def asked(self) -> list[str]:
        return asked_inputs(self.state, self.document.project.factors, ageing=self.ageing)

    def places(self) -> list[Place]:
        outcomes = [(*self.home, "outcomes", number, "rules") for number in range(len(self.state.outcomes))]
        return [(*self.home, "ageing")] if self.ageing else outcomes

    def content(self, *, dissent: bool = False) -> GridContent | None:
        """None if there would be more cells than there can be rules."""
        axes = axes_of((), self.inputs(), self.asked())
        if math.prod(map(len, axes.values())) > MOST_RULES:
            return None
        labels = [wording.outcome_label(self.model, self.state, outcome.to) for outcome in self.state.outcomes]
        blocks = [value_at(self.document.project, place) for place in self.places()]
        return GridContent(
            [""] if self.ageing else labels, blocks, axes, self.output().words(), self._dissent() if dissent else None
        )

    def _base(self, told: Project, block: int) -> RuleBase:
        """Another expert may list the outcomes in another order, or lack one."""
        model = told.of_kind(Component, self.document.model_name)
        state = model.states[self.index]
        if self.ageing:
            return model.ageing_base(state, told.factors)
        to = self.state.outcomes[block].to
        return model.outcome_base(next((one for one in state.outcomes if one.to == to), Outcome(to=to)), told.factors)

    def _dissent(self) -> Callable[[int, Cell, str], list[str]]:
        project = self.document.project
        nominal = {name: nominal_value(factor, project.parameters) for name, factor in project.factors.items()}
        others = [
            [
                (told.interview.expert, Dissent(self._base(project, block), self._base(told, block), nominal))
                for told in self.document.other_views()
            ]
            for block in range(len(self.places()))
        ]
        return lambda block, cell, word: [
            f"{name}: {said}" for name, one in others[block] if (said := one.answer(cell, word))
        ]

    def question(self, block: int, cell: Cell) -> str:
        if self.ageing:
            return wording.ageing_question(self.model, self.index, cell)
        return wording.outcome_question(self.model, self.state, self.state.outcomes[block].to, cell)

    def sentence(self, block: int, rule: Rule) -> str:
        if self.ageing:
            return wording.ageing_sentence(self.model, self.index, rule.conditions, rule.then)
        return wording.outcome_sentence(
            self.model, self.state, self.state.outcomes[block].to, rule.conditions, rule.then
        )

    def answer(self, content: GridContent, positions: Sequence[tuple[int, int]], word: str | None) -> None:
        """Put a word in some cells, or with None empty them. A reason stays with its cell."""
        today, blocks = date.today().isoformat(), [tuple(rules) for rules in content.blocks]
        said = "" if today == self.document.project.interview.date else today
        for position in positions:
            block, cell = content.cell(*position)
            old = next(iter(content.rules(*position)), Rule(then="?"))
            rule = None if word is None else changed(old, then=word, assumed=False, date=said)
            blocks[block] = with_cell(blocks[block], content.axes, cell, rule)
        asked = self.asked()

        def change(project: Project) -> Project:
            for place, rules in zip(self.places(), blocks, strict=True):
                project = project.set(place, rules)
            state = project.get(self.home)
            if asked_inputs(state, project.factors, ageing=self.ageing) == asked:
                return project
            return project.set((*self.home, "ageing_inputs" if self.ageing else "outcome_inputs"), asked)

        self.document.edit("Empty a cell" if word is None else f"Answer {word}", change)

    def depend_on(self, name: str, on: bool) -> None:
        project = self.document.project
        state = depending_on(
            self.model, self.index, name, project.factors, project.parameters, ageing=self.ageing, on=on
        )
        self.document.edit(f"{'Depend' if on else 'Stop depending'} on {name}", lambda old: old.set(self.home, state))

    def strays(self, content: GridContent) -> list[Place]:
        """Rules that name a factor or word that does not exist, and so belong to no cell."""
        return [
            (*place, number)
            for place, rules in zip(self.places(), content.blocks, strict=True)
            for number, rule in enumerate(rules)
            if any(word not in content.axes.get(name, ()) for name, word in rule.conditions.items())
        ]
