"""How sure is it: the width of the words, other experts, what to ask next, and the decision itself."""

import json

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QLayout, QListWidget, QListWidgetItem

import effage
from effage.base.problems import Place
from effage.base.project_units import Units
from effage.base.units import parse_share
from effage.component.policies import with_policy
from effage.reporting.text.comparisons import consequence
from effage.reporting.text.findings import Findings
from effage_ui.pages.results.experts import Experts
from effage_ui.pages.results.result_view import ResultView
from effage_ui.pages.results.run_page import RunPage, Services
from effage_ui.pages.results.study_view import StudyCommand, StudyView
from effage_ui.pages.study_fields import count_field, number_field, percent_field
from effage_ui.widgets.controls import button, configured, label
from effage_ui.widgets.fields.editors import CheckBox, Choice, LineField
from effage_ui.widgets.fields.parsers import optional
from effage_ui.widgets.layout import Item, Stretched, card, column, row
from effage_ui.widgets.style import icon
from effage_ui.widgets.text import tooltip

_TABS = ("Width of the words", "Experts", "What to ask next", "The decision", "Other policies")
_WIDTH, _EXPERTS, _NEXT, _DECISION, _POLICIES = range(len(_TABS))
_TAB_OF_KEY = {
    **dict.fromkeys(("alpha", "positions"), _WIDTH),
    **dict.fromkeys(("max_unavailability", "max_failures", "refine", "precision"), _DECISION),
}
_SENSITIVITY = StudyCommand(
    effage.sensitivity,
    "Find out",
    "Varies each statement in turn, and finds those that could change the decision.",
    "Press Find out for the questions that are most worth putting to the expert again. "
    "A click on one goes to its answer.",
)
_COMPARISON = StudyCommand(
    effage.compare,
    "Compare",
    "Tries other actions in each state, and limits on repairs.",
    "Press Compare to see other policies beside this one, each at its own best interval. You can then adopt one.",
)

_ALPHA = "How well a time must fit the expert's answer to be tried: 1 for only the most typical, near 0 for all."
_QUESTIONS = 12


class UncertaintyPage(RunPage):
    title = "How sure is it?"
    question = "How far can the answer be trusted?"
    symbol = "scale-balance"

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self.sensitivity = StudyView(services, _SENSITIVITY)
        self._questions = configured(QListWidget(), wordWrap=True, iconSize=QSize(14, 14))
        self._questions.setAccessibleName("Questions")
        self._questions.setFixedHeight(5 * (self.fontMetrics().height() + 9))
        self._questions.itemClicked.connect(self._open_statement)
        self._questions.itemActivated.connect(self._open_statement)
        self.sensitivity.view.replace_details(self._questions)
        self.sensitivity.result_changed.connect(self._list_questions)
        self._policy = Choice("Policy to adopt")
        self._adopt = button("Adopt", self.attempt(self._adopt_policy))
        self.comparison = StudyView(services, _COMPARISON, self._policy, self._adopt)
        self.comparison.result_changed.connect(self._list_policies)
        # The studies outlive each rebuild of the tabs, so that one goes on while another tab is in view.
        for study in (self.sensitivity, self.comparison):
            self._frame.addWidget(study, 1)
            study.hide()

    def owns(self, place: Place) -> bool:
        return place[0] == "experts" or (self.holds(place, "study") and place[-1] in _TAB_OF_KEY)

    def reveal(self, place: Place) -> None:
        self.show_tab(_TAB_OF_KEY.get(str(place[-1]), _EXPERTS))
        super().reveal(place)

    def shape(self) -> object:
        return self.tab

    def build(self) -> QLayout:
        tabs = row(self.tab_bar("Kinds of doubt", lambda: _TABS), None)
        studies = {_NEXT: self.sensitivity, _POLICIES: self.comparison}
        for tab, study in studies.items():
            study.setVisible(tab == self.tab)
        if self.tab in studies:
            self.keep(studies[self.tab].refresh)
            return tabs
        view = ResultView(self.services, brief=True)
        self.keep(lambda: view.show_result(self.services.runner.result, notice=self.notice()))
        account = self.keep_text(label(wrap=True), self._account)
        return column(account, tabs, card("", self._settings()), Stretched(view))

    def _account(self) -> str:
        result = self.services.runner.result
        if result is None or not self.services.runner.is_current():
            return ""
        units = Units(result.time_unit, result.currency)
        return Findings(self.model, result.tables, units, result.trials).account_of_doubt()

    def _settings(self) -> Item:
        if self.tab == _EXPERTS:
            return self.part(Experts(self.document))
        return self._vagueness() if self.tab == _WIDTH else self._decision()

    def _vagueness(self) -> QLayout:
        where = self.at("study", "alpha")
        tick = self.bind(
            CheckBox("Also try the shorter and longer times that the words allow", "Try the width of the words"),
            self.at("study", "vagueness"),
            read=lambda: self.value(where) is not None,
            write=lambda on: self.put(where(), 0.5 if on else None, "the width of the words"),
        )
        alpha = self.bind(LineField("Alpha", optional(parse_share), width=6, hint="off"), where, tip=_ALPHA)
        positions = count_field(self, "Positions", self.at("study", "positions"), 4, tip="How many times are tried.")
        return row(tick, None, label("Least fit, α", tip=_ALPHA), alpha, "Positions", positions)

    def _decision(self) -> QLayout:
        goals = [(None, "cost if any is given"), ("unavailability", "unavailability"), ("cost", "cost")]
        objective = self.bind(Choice("Objective", goals), self.at("study", "objective"))
        down = percent_field(self, "Most unavailability", self.at("study", "max_unavailability"))
        failures = number_field(self, "Most failures", self.at("study", "max_failures"), 8, blank="any")
        refine = self.bind(
            CheckBox("Look between the intervals for a better one", "Refine"), self.at("study", "refine")
        )
        tip = "The 95% margin, as a share of the objective."
        precision = percent_field(self, "Precision", self.at("study", "precision"), tip)
        aim = row(
            "The least",
            objective,
            "with unavailability up to",
            down,
            "and failures up to",
            failures,
            None,
        )
        return column(aim, row(refine, "Run until the margin is within", precision, None))

    def _list_questions(self) -> None:
        result = self.sensitivity.result
        self._questions.clear()
        self._questions.setVisible(result is not None)
        if result is None:
            return
        for entry in result.tables["influence"][:_QUESTIONS]:
            item = QListWidgetItem(icon("arrow-right", "accent"), entry["question"], self._questions)
            item.setToolTip(tooltip(consequence(entry, result.recommendation.objective, result.time_unit)))

    def _open_statement(self, item: QListWidgetItem) -> None:
        if result := self.sensitivity.result:
            self.services.reveal(tuple(json.loads(result.tables["influence"][self._questions.row(item)]["path"])))

    def _list_policies(self) -> None:
        result = self.comparison.result if self.comparison.is_current() else None
        rows = result.tables["policies"] if result else []
        self._policy.set_options([(entry["changes"], entry["policy"]) for entry in rows])
        for widget in (self._policy, self._adopt):
            widget.setVisible(bool(rows))

    def _adopt_policy(self) -> None:
        changes = json.loads(self._policy.value())
        place = self.place()
        self.document.edit(
            "Adopt a policy", lambda project: project.set(place, with_policy(project.get(place), changes))
        )
