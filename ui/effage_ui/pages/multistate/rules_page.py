"""An expert's rules for the transitions that have no physics or data behind them."""

from dataclasses import dataclass
from typing import Any

from effage.base.problems import Place
from effage.base.spec import changed
from effage.component import questions
from effage.factors.model import nominal_value
from effage.fuzzy.grid import Cell, without_input
from effage.fuzzy.rules import Rule
from effage.fuzzy.sets import Scale
from effage.multistate.model import MultiState, StateTransition
from effage.reporting.documents.multistate import transition_sentence
from effage_ui.pages.rules.page import RulesPage, Words
from effage_ui.pages.rules.table import RuleTable


@dataclass(frozen=True)
class TransitionRuleTable(RuleTable):
    @property
    def home(self) -> Place:
        return "models", self.document.model_name, "transitions", self.index

    @property
    def _transition(self) -> StateTransition:
        transition: StateTransition = self.document.project.get(self.home)
        return transition

    def title(self) -> str:
        return f"{self._transition.source} → {self._transition.to}"

    def output(self) -> Scale:
        return self.document.project.of_kind(MultiState, self.document.model_name).transition_time

    def asked(self) -> list[str]:
        named = {name for rule in self._transition.rules or () for name in rule.conditions}
        return [name for name in self.inputs() if name in named or name in (self._transition.rule_inputs or ())]

    def places(self) -> list[Place]:
        return [(*self.home, "rules")]

    def inputs_place(self) -> Place:
        return *self.home, "rule_inputs"

    def question(self, block: int, cell: Cell) -> str:
        return questions.when(
            cell, f"how long does it take, on average, to go from {self._transition.source} to {self._transition.to}?"
        )

    def sentence(self, block: int, rule: Rule) -> str:
        return transition_sentence(self._transition, rule)

    def depending(self, name: str, on: bool) -> Any:
        project = self.document.project
        rules = self._transition.rules or ()
        inputs = [other for other in self.asked() if other != name]
        if on:
            inputs.append(name)
        else:
            rules = without_input(rules, name, self.inputs(), nominal_value(project.factors[name], project.parameters))
        return changed(self._transition, rules=rules, rule_inputs=tuple(inputs))


class MultiStateRulesPage(RulesPage):
    title = "Expert rules"
    question = "What does the expert say, where physics is silent?"
    nothing = (
        "No transition takes its rate from rules. To ask the expert, select one under States and choose 'by rules'."
    )

    words = (Words(("transition_time",), "Words for time", "Transition time", is_time=True),)

    def owns(self, place: Place) -> bool:
        return self.tab_of(place) > 0 or (self.holds(place, "transitions") and place[4:5] == ("rules",))

    def tables(self) -> list[RuleTable]:
        timed_by_rules = (index for index, one in enumerate(self.model.transitions) if one.rules is not None)
        return [TransitionRuleTable(self.document, index) for index in timed_by_rules]
