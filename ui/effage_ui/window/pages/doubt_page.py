"""How sure is it: the width of the words, other experts, what to ask next, and the decision itself."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout, QListWidget, QListWidgetItem

import effage
from effage import Project
from effage.base.problems import Place
from effage.base.units import parse_number
from effage.component.policies import with_policy
from effage.component.wording import consequence
from effage_ui.editors.page import fresh_name
from effage_ui.widgets.controls import Tabs, button, configured, icon_button, label
from effage_ui.widgets.dialogs import CANCEL, ask
from effage_ui.widgets.fields import Choice, LineField, Tick
from effage_ui.widgets.form import Where, under
from effage_ui.widgets.layout import Rows, card, column, grid, row
from effage_ui.widgets.parsers import fraction, optional, percentage, whole
from effage_ui.widgets.style import icon
from effage_ui.widgets.text import tooltip
from effage_ui.window.pages.result_view import ResultView
from effage_ui.window.pages.run_page import RunPage, Services
from effage_ui.window.pages.study_view import Study, StudyView

_TABS = ("Width of the words", "Experts", "What to ask next", "The decision", "Other policies")
_KEYS = {"alpha": 0, "positions": 0, "max_unavailability": 3, "max_failures": 3, "refine": 3, "precision": 3}
_ALPHA = "How well a time must fit the expert's answer to be tried: 1 for only the most typical, near 0 for all."
_QUESTIONS = 12


class DoubtPage(RunPage):
    title = "How sure is it?"
    question = "How far can the answer be trusted?"
    symbol = "scale-balance"

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self._tab = 0
        document, tasks = services.document, services.tasks
        about = "Varies each statement in turn, and finds those that could change the decision."
        self.sensitivity = StudyView(
            document, tasks, "sensitivity", partial(_verb, effage.sensitivity), "Find out", about
        )
        self._questions = configured(QListWidget(), wordWrap=True)
        self._questions.setAccessibleName("Questions")
        self._questions.setFixedHeight(6 * self.fontMetrics().height() + 14)
        self._questions.itemClicked.connect(self._open_statement)
        self._questions.itemActivated.connect(self._open_statement)
        self.sensitivity.view.replace_details(self._questions)
        self.sensitivity.result_changed.connect(self._list_questions)
        self._policy, self._adopt = Choice("Policy to adopt"), button("Adopt", self.attempt(self._adopt_policy))
        about = "Tries other actions in each state, and limits on repairs."
        self.comparison = StudyView(
            document, tasks, "compare", partial(_verb, effage.compare), "Compare", about, self._policy, self._adopt
        )
        self.comparison.result_changed.connect(self._list_policies)
        # The studies outlive each rebuild of the tabs, so that one goes on while another tab is in view.
        for study in (self.sensitivity, self.comparison):
            self._frame.addWidget(study, 1)
            study.hide()

    def owns(self, place: Place) -> bool:
        return place[0] == "experts" or (place[2:3] == ("study",) and place[-1] in _KEYS)

    def reveal(self, place: Place) -> None:
        self._show(_KEYS.get(str(place[-1]), 1))
        super().reveal(place)

    def shape(self) -> object:
        return self._tab, len(self.services.document.full.experts)

    def build(self) -> QLayout:
        tabs = Tabs("Kinds of doubt")
        tabs.show_tabs(_TABS, self._tab)
        tabs.currentChanged.connect(self._show)
        studies = {2: self.sensitivity, 4: self.comparison}
        for number, study in studies.items():
            study.setVisible(number == self._tab)
        if self._tab in studies:
            self.keep(studies[self._tab].refresh)
            return column(row(tabs, None))
        view = ResultView(self.services.tasks, brief=True)
        self.keep(lambda: view.show_result(self.services.runner.result, notice=self.notice()))
        settings = {0: self._vagueness, 1: self._experts, 3: self._decision}[self._tab]()
        layout = column(row(tabs, None), card("", settings), view)
        layout.setStretch(2, 1)
        return layout

    def _show(self, tab: int) -> None:
        self._tab = tab
        self.refresh()

    def _study(self, key: str) -> Where:
        return lambda: (*self.place(), "study", key)

    def _vagueness(self) -> QLayout:
        where = self._study("alpha")
        tick = self.bind(
            Tick("Also try the shorter and longer times that the words allow", "Try the width of the words"),
            self._study("vagueness"),
            read=lambda: self.value(where) is not None,
            write=lambda on: self.put(where(), 0.5 if on else None, "the width of the words"),
        )
        alpha = self.bind(LineField("Alpha", optional(fraction), width=6), where, tip=_ALPHA)
        positions = self.bind(
            LineField("Positions", whole, width=4), self._study("positions"), tip="How many times are tried."
        )
        return row(tick, None, label("α", tip=_ALPHA), alpha, "Positions", positions)

    def _decision(self) -> QLayout:
        goals = [(None, "cost if any is given"), ("unavailability", "unavailability"), ("cost", "cost")]
        objective = self.bind(Choice("Objective", goals), self._study("objective"))
        in_percent = partial(
            LineField, parse=optional(percentage), unit="%", width=8, hint="any", show=lambda x: f"{100 * x:.10g}"
        )
        down = self.bind(in_percent("Most unavailability"), self._study("max_unavailability"))
        failures = self.bind(
            LineField("Most failures", optional(parse_number), width=8, hint="any"), self._study("max_failures")
        )
        refine = self.bind(Tick("Look between the intervals for a better one", "Refine"), self._study("refine"))
        precision = self.bind(
            in_percent("Precision"), self._study("precision"), tip="The 95% margin, as a share of the objective."
        )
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

    def _experts(self) -> QLayout:
        document = self.services.document
        rows: Rows = []
        for index in range(len(document.full.experts)):
            name, weight = (
                self.bind(
                    field,
                    under(tuple, "experts", index, key),
                    read=partial(self._expert, index, key),
                    write=partial(self._set_expert, index, key),
                )
                for key, field in (
                    ("name", LineField(f"Expert {index + 1}", width=18)),
                    ("weight", LineField(f"Expert {index + 1}: weight", parse_number, width=5)),
                )
            )
            rows.append(
                [
                    name,
                    "Weight",
                    weight,
                    icon_button("close", f"Delete expert {index + 1}", partial(self._delete_expert, index)),
                ]
            )
        tip = "They answer the same questions without seeing anyone else's answers."
        blank = button(
            "Add with blank tables",
            self.attempt(partial(self._add_expert, copy=False)),
            "account-plus-outline",
            tip=tip,
        )
        copy = button("Add as a copy", self.attempt(partial(self._add_expert, copy=True)), "account-multiple-outline")
        about = label(
            "Another expert gives their own words and rules for the same factors and states.", "faint", wrap=True
        )
        listed = grid([[*rows[at], *(rows[at + 1] if at + 1 < len(rows) else [])] for at in range(0, len(rows), 2)])
        buttons = row(blank, copy, about)
        buttons.setStretch(2, 1)
        return column(listed, buttons)

    def _expert(self, index: int, key: str) -> Any:
        return getattr(self.services.document.full.experts[index], key)

    def _set_expert(self, index: int, key: str, value: Any) -> None:
        def change(project: Project) -> Project:
            return (
                effage.rename(project, ("experts", index), value)
                if key == "name"
                else project.set(("experts", index, key), value)
            )

        self.services.document.edit_whole(f"Change an expert's {key}", change)

    def _add_expert(self, *, copy: bool) -> None:
        document = self.services.document
        present = document.project.interview.expert[:200] or "Expert 1"
        name = fresh_name("Expert", {present, *(expert.name for expert in document.full.experts)})
        change = partial(effage.add_expert, name=name, copy_of=present if copy else None)
        document.edit_whole("Add an expert", change, expert=max(len(document.full.experts), 1))

    def _delete_expert(self, index: int) -> None:
        question = f"Delete {self._expert(index, 'name')}, with all their words and rules?"
        if ask(self, question, "", ["Delete", CANCEL]) != CANCEL:
            self.services.document.edit_whole(
                "Delete an expert", lambda old: effage.remove(old, ("experts", index)), expert=0
            )

    def _list_questions(self) -> None:
        result = self.sensitivity.result
        self._questions.clear()
        self._questions.setVisible(result is not None)
        if result is None:
            return
        for entry in result.tables["influence"][:_QUESTIONS]:
            item = QListWidgetItem(icon("arrow-right", "accent"), entry["question"], self._questions)
            item.setToolTip(
                tooltip(consequence(entry, result.tables["recommendation"][0]["objective"], result.time_unit))
            )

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
        changes, place = json.loads(self._policy.value()), self.place()
        self.document.edit(
            "Adopt a policy", lambda project: project.set(place, with_policy(project.get(place), changes))
        )


def _verb(verb: Callable[..., effage.Result]) -> Study:
    return lambda project, name, control: verb(project, name, control=control)
