"""A component's tables of rules."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from effage import Project
from effage.base.problems import Place
from effage.component import questions
from effage.component.disagreement import Disagreement
from effage.component.edits import asked_inputs, depending_on
from effage.component.model import REPAIRS, Component, Outcome, State
from effage.factors.model import nominal_value
from effage.fuzzy.grid import Cell, CellIndex
from effage.fuzzy.rules import Rule, RuleBase
from effage.fuzzy.sets import Scale
from effage.records.model import CONFLICTS, DIFFERS
from effage.reporting.text.learning import figure_of
from effage_ui.pages.rules.table import RuleTable


@dataclass(frozen=True)
class StateTable(RuleTable):
    """The ageing rules of a state, in one block, or its repair outcomes, in a block each."""

    @property
    def ageing(self) -> bool:
        return self.is_time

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
        return {**({} if self.ageing else {REPAIRS: self.model.scales.repairs}), **super().inputs()}

    def output(self) -> Scale:
        return self.model.scales.transition_time if self.ageing else self.model.scales.likelihood

    def asked(self) -> list[str]:
        return asked_inputs(self.state, self.document.project.factors, ageing=self.ageing)

    def places(self) -> list[Place]:
        outcomes = [(*self.home, "outcomes", number, "rules") for number in range(len(self.state.outcomes))]
        return [(*self.home, "ageing")] if self.ageing else outcomes

    def inputs_place(self) -> Place:
        return *self.home, "ageing_inputs" if self.ageing else "outcome_inputs"

    def labels(self) -> list[str]:
        return (
            [""]
            if self.ageing
            else [questions.outcome_label(self.model, self.state, one.to) for one in self.state.outcomes]
        )

    def _base(self, expert_view: Project, block: int) -> RuleBase:
        """Another expert may list the outcomes in another order, or lack one."""
        model = expert_view.of_kind(Component, self.document.model_name)
        state = model.states[self.index]
        if self.ageing:
            return model.ageing_base(state, expert_view.factors)
        to = self.state.outcomes[block].to
        return model.outcome_base(
            next((one for one in state.outcomes if one.to == to), Outcome(to=to)), expert_view.factors
        )

    def dissent(self) -> Callable[[int, Cell, str], list[str]]:
        project = self.document.project
        nominal = {name: nominal_value(factor, project.parameters) for name, factor in project.factors.items()}
        others = [
            [
                (
                    expert_view.interview.expert,
                    Disagreement(self._base(project, block), self._base(expert_view, block), nominal),
                )
                for expert_view in self.document.other_views()
            ]
            for block in range(len(self.places()))
        ]
        return lambda block, cell, word: [
            f"{name}: {said}" for name, one in others[block] if (said := one.answer(cell, word))
        ]

    def evidence(self) -> Callable[[int, Cell, str], list[str]] | None:
        result = self.document.learning()
        if result is None or not self.ageing:
            return None
        found = {
            path[-1]: f"records: {figure_of(row, 'estimate', result.time_unit)}"
            for row in result.tables["estimates"]
            if row["verdict"] in (DIFFERS, CONFLICTS)
            and row.get("said_by", self.document.project.interview.expert) == self.document.project.interview.expert
            and (path := json.loads(row["path"]))[3:-1] == [self.index, "ageing"]
        }
        index = CellIndex(self.state.ageing)
        return (lambda block, cell, word: [found[at] for at in index.covering(cell) if at in found]) if found else None

    def question(self, block: int, cell: Cell) -> str:
        if self.ageing:
            return questions.ageing_question(self.model, self.index, cell)
        return questions.outcome_question(self.model, self.state, self.state.outcomes[block].to, cell)

    def sentence(self, block: int, rule: Rule) -> str:
        if self.ageing:
            return questions.ageing_sentence(self.model, self.index, rule, rule.answer)
        return questions.outcome_sentence(self.model, self.state, self.state.outcomes[block].to, rule, rule.answer)

    def depending(self, name: str, on: bool) -> State:
        project = self.document.project
        return depending_on(
            self.model, self.index, name, project.factors, project.parameters, ageing=self.ageing, on=on
        )
