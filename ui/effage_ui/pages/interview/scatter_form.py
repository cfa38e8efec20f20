"""How much like units differ, asked as when the first and the ninth of ten have left a state."""

from functools import partial

from PySide6.QtWidgets import QLayout, QPushButton

import effage
from effage import Project, Result
from effage.base.problems import Place
from effage.base.spec import changed
from effage.base.units import as_sentence, round_time, shorten
from effage.component import questions
from effage.component.scatter_answers import (
    DEGREES,
    conflict,
    deciles,
    parse_share_of_mean,
    read_back,
    scatter_from,
    spans_said,
    with_spans_as_scatter,
)
from effage.factors.model import nominal_value
from effage.laws.scatter import Scatter
from effage.reporting.plots.life_distribution import scatter_chart
from effage_ui.pages.interview.base import ComponentPage
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.controls import button, label, note
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Editing
from effage_ui.widgets.fields.parsers import amount, optional
from effage_ui.widgets.layout import Stretched, boxed, card, column, row
from effage_ui.widgets.plots.live_chart import LiveChart


class ScatterForm(ComponentPage):
    """A part of the ageing rules' page. Its tabs are the states."""

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self._means: dict[str, float | None] = {}
        """The transition times at the nominal factors, which are inferred in the background."""

    def shape(self) -> object:
        return self.tab, self.time_unit

    def show_place(self, place: Place) -> None:
        if self.key_in_state(place) == "scatter":
            self.show_tab(int(place[3]))

    def build(self) -> QLayout:
        degrees = [self._degree_button(words, cv) for words, cv in DEGREES.items()]
        self._overall = label(role="lead", wrap=True)
        self._standing = note("")
        self._spans = label(wrap=True)
        self._question = label(role="lead", wrap=True)
        self._conditions = note("")
        self._sentence = label(wrap=True)
        self._conflict = label(role="warning", wrap=True)
        self._fields = [self._field(key) for key in ("first", "ninth")]
        self.picture = LiveChart("Scatter")
        self.picture.setMinimumHeight(150)
        self.keep(self._show)
        self.keep(self._ask)
        states = self.tab_bar("State whose scatter is asked", lambda: self.model.state_names()[:-1])
        times = row("The first after", self._fields[0], "and the ninth after", self._fields[1], None)
        detail = card(
            "", self._question, self._conditions, times, Stretched(self.picture), self._sentence, self._conflict
        )
        self._said = note("")
        self._offer = boxed(row(Stretched(self._said), button("Use the span instead", self.attempt(self._take_spans))))
        overall = card("", self._overall, row(*degrees, Stretched(self._standing)), self._spans, self._offer)
        return column(overall, row(states, None), Stretched(detail))

    def _degree_button(self, words: str, cv: float) -> QPushButton:
        made = button(words, self.attempt(partial(self._set_all, cv)), tip="For every state. Refine each one below.")
        made.setCheckable(True)

        def is_chosen() -> bool:
            scatters = [state.scatter or Scatter(family="weibull", cv=0) for state in self.model.states[:-1]]
            return all(scatter.cv == cv and not scatter.assumed for scatter in scatters)

        self.keep(lambda: made.setChecked(is_chosen()))
        return made

    def _field(self, key: str) -> LineField:
        def parse(text: str) -> float:
            share = parse_share_of_mean(text)
            mean = self._means.get(self.model.states[self.tab].name)
            return share * mean if share and mean else float(amount(self.time_unit)(text))

        field = LineField(f"The {key} of ten", optional(parse), width=20)
        where = self.at("states", self.tab, "scatter", key)
        return self.bind(field.set_time_unit(self.time_unit), where, write=partial(self._say, key))

    def _set_all(self, cv: float) -> None:
        scatter = Scatter(family="weibull", cv=cv) if cv else None
        states = [*(changed(state, scatter=scatter) for state in self.model.states[:-1]), self.model.states[-1]]
        self.put((*self.place(), "states"), states, "how units differ")
        self.refresh()  # a click on the chosen one would untick it

    def _take_spans(self) -> None:
        self.put(self.place(), with_spans_as_scatter(self.model, self.time_unit), "how units differ")

    def _say(self, key: str, time: float | None) -> None:
        state = self.model.states[self.tab]
        said = {one: getattr(state.scatter, one, None) for one in ("first", "ninth")} | {key: time}
        scatter = scatter_from(state.scatter, said["first"], said["ninth"], self._means.get(state.name))
        self.put((*self.place(), "states", self.tab, "scatter"), scatter, "how units differ")

    def _ask(self) -> None:
        project = self.document.project
        name = self.document.model_name

        def work(control: effage.Control) -> Result:
            return effage.explain(changed(project, learnt={}), name, strict=False, control=control)

        worker_thread("questions").submit(
            BackgroundTask(self, work, partial(self._take, project), lambda _: None), interrupt=False
        )

    def _take(self, project: Project, result: Result) -> None:
        if project is self.document.project:
            self._means = {row["state"]: row["transition_time"] for row in result.tables["ageing"]}
            self._show()

    def _show(self) -> None:
        model = self.model
        unit = self.time_unit
        state = model.states[self.tab]
        assumed = [one.name for one in model.states[:-1] if one.scatter and one.scatter.assumed]
        self._overall.setText(f"How much do like {questions.units_named(model)} in the same place differ?")
        self._standing.setText(f"A starting value stands in for {shorten(', '.join(assumed), 50)}." if assumed else "")
        self._spans.setText(self._first_to_ninth())
        spans = ", ".join(f"{word} in {shorten(name, 20)}" for name, word in spans_said(model, unit).items())
        self._said.setText(
            f"{shorten(spans, 90)} counts as doubt about the average. Did it mean the first and the ninth of ten?"
        )
        self._offer.setVisible(bool(spans))
        self._question.setText(questions.scatter_question(model, self.tab))
        self._conditions.setText(self._counted_from())
        mean = self._means.get(state.name)
        self._sentence.setText(read_back(model, self.tab, mean, unit) if mean else "")
        cause = conflict(state.scatter, mean, unit) if mean else None
        self._conflict.setText(f"{as_sentence(cause)} Ask which is right." if cause else "")
        self._conflict.setVisible(bool(cause))
        chart = scatter_chart(state.scatter, mean, state.name, unit) if mean else None
        self.picture.show_chart(chart, "The picture needs this state's rules.")
        for field, time in zip(self._fields, deciles(state.scatter, mean) if mean else (), strict=False):
            field.setPlaceholderText(round_time(time, unit))

    def _first_to_ninth(self) -> str:
        """One click answers for every state, so all are read back."""
        spans = []
        for state in self.model.states[:-1]:
            if mean := self._means.get(state.name):
                ends = dict.fromkeys(round_time(time, self.time_unit) for time in deciles(state.scatter, mean))
                spans.append(f"{shorten(state.name, 20)} {' to '.join(ends)}")
        return shorten(f"Check each state. Eight of ten stay {'; '.join(spans)}.", 220) if spans[1:] else ""

    def _counted_from(self) -> str:
        project = self.document.project
        state = self.model.states[self.tab]
        used = self.model.ageing_base(state, project.factors).used_inputs()
        values = {name: nominal_value(project.factors[name], project.parameters) for name in used}
        start = f"Count from when they come to {state.name}" if self.tab else "Count from new"
        return f"{start}, with {questions.describe_values(project.factors, values)}." if values else f"{start}."
