"""Why this number: the rules at work at values that the user chooses."""

import math
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLayout, QListWidget, QListWidgetItem, QSlider

import effage
from effage import InputError, Result
from effage.base.problems import Place
from effage.base.results import Row
from effage.base.units import format_number, format_time, parse_number, round_time, shorten
from effage.component import questions
from effage.component.model import REPAIRS
from effage.factors.model import nominal_value
from effage.fuzzy.rules import DEFUZZIFIERS
from effage.fuzzy.sets import CategoricalScale, Scale
from effage.project.learning import with_only_learnt_in_use
from effage.project.place_names import describe_problem
from effage.reporting.plots.options import PlotOptions
from effage_ui.pages.interview.base import ComponentPage
from effage_ui.pages.interview.life_view import LifeView
from effage_ui.pages.interview.rule_tables import StateTable
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.canvases.sets_view import SetsView
from effage_ui.widgets.controls import Tabs, configured, icon_button, label, note
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.fields.form import Editing
from effage_ui.widgets.fields.parsers import whole
from effage_ui.widgets.layout import Item, Stretched, boxed, card, column, grid, row, scrolling
from effage_ui.widgets.plots.axis import round_step
from effage_ui.widgets.plots.plot_panel import PlotPanel
from effage_ui.widgets.text import tooltip

_SPEED = "The age speed is the time to cross the state at nominal factors, over the time now. 2 means twice the wear."
_CENTROID = "Each rule's word is cut off at the rule's strength. The answer is the centre of gravity of what is left."
_SLIDERS_IN_VIEW = 4


class WhyPage(ComponentPage):
    """Shows which rules fire, and what they give, at factor values that the user chooses."""

    title = "Why this number?"
    question = "Does the expert agree with what the rules imply?"
    symbol = "lightbulb-on-outline"

    def __init__(self, document: Editing) -> None:
        super().__init__(document)
        self._values: dict[str, float] = {}
        self.result: Result | None = None
        self._run: Result | None = None

    def _tables(self) -> list[StateTable]:
        states = self.model.states
        ageing = [StateTable(self.document, index, is_time=True) for index in range(len(states) - 1)]
        return ageing + [
            StateTable(self.document, index, is_time=False) for index, state in enumerate(states) if state.outcomes
        ]

    def _inputs(self) -> dict[str, Scale]:
        bases = [base for _, base in self.model.rule_bases(self.document.project.factors)]
        used = {
            name: base.inputs[name] for base in bases for name in base.used_inputs() if base.inputs[name].is_sound()
        }
        return {name: used[name] for name in [*self.document.project.factors, REPAIRS] if name in used}

    def owns(self, place: Place) -> bool:
        return self.holds(place, "study", "fleet_size")

    def shape(self) -> object:
        return [(table.title(), table.places()) for table in self._tables()], self._inputs(), self.document.model_name

    def build(self) -> QLayout:
        self._values = {
            name: scale.clamp(self._values[name])
            for name, scale in self._inputs().items()
            if name in self._values and not isinstance(scale, CategoricalScale)
        }
        self._sentence = label(role="lead", wrap=True)
        sliders = scrolling(grid([self._slider(name, scale) for name, scale in self._inputs().items()], stretch=1))
        line = self.fontMetrics().height() + 18
        sliders.setMinimumHeight(min(len(self._inputs()), 2) * line)
        sliders.setMaximumHeight(min(len(self._inputs()), _SLIDERS_IN_VIEW) * line)
        sliders.setStyleSheet("QScrollArea, QScrollArea > QWidget > QWidget { background: transparent; }")
        self._tabs = Tabs("Table to explain")
        titles = (table.state.name if table.is_time else table.title() for table in self._tables())
        self._tabs.show_tabs(["The life", *titles], 0)
        self.life = self.part(LifeView(self.document))
        self.life.show_result(self._run)
        self._tabs.currentChanged.connect(lambda _: self._ask())
        self._fired = configured(QListWidget(), wordWrap=True)
        self._fired.setAccessibleName("Rules that fire")
        self._fired.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._sets = SetsView()
        self._figures = label(role="heading", wrap=True, tip=_SPEED)
        self._sets.setMinimumHeight(110)
        self._sets.setMaximumHeight(150)
        self._fired.setMinimumHeight(line)
        self._outcome = Choice("Outcome")
        self._across = Choice("Response along")
        self._up = Choice("Second factor")
        for choice in (self._outcome, self._across, self._up):
            choice.edited.connect(lambda _: self._ask())
        self.plot = PlotPanel("Response")
        self.keep(self._ask)
        left = card(
            "",
            row(label("Rules that fire", "heading", tip=_CENTROID), None, self._outcome),
            self._fired,
            self._sets,
            self.keep_text(note(""), self._how_it_blends),
            self._figures,
        )
        right = card(
            "",
            row(self._across, self._up, None, icon_button("content-copy", "Copy the plot", self.plot.copy)),
            self.plot,
        )
        self._rules = boxed(row(Stretched(left), Stretched(right)))
        top = card("", self._sentence, sliders)
        return column(top, row(self._tabs, None), Stretched(self.life), Stretched(self._rules))

    def _how_it_blends(self) -> str:
        if self.document.model_name in with_only_learnt_in_use(self.document.project).learnt:
            return "These are the words as told. What was learnt from the records has moved the answer."
        return "The shaded area balances at the answer, so a wide word weighs more."

    def show_result(self, result: Result | None) -> None:
        self._run = result
        if self._body:
            self.life.show_result(result)

    def _value(self, name: str) -> float:
        project = self.document.project
        return self._values.get(
            name, 0.0 if name == REPAIRS else nominal_value(project.factors[name], project.parameters)
        )

    def _levels(self, name: str, scale: Scale) -> list[Item]:
        choice = Choice(f"Value of {name}", [(shape.peak, level) for level, shape in scale.sets.items()])
        choice.edited.connect(lambda wrapped: self._values.update({name: wrapped[0]}))
        choice.edited.connect(lambda _: self._ask())
        self.keep(lambda: choice.show_value(self._value(name)))
        return [shorten(name, 24), row(choice, None)]

    def _slider(self, name: str, scale: Scale) -> list[Item]:
        if isinstance(scale, CategoricalScale):
            return self._levels(name, scale)
        low, high = scale.bounds
        step = round_step((high - low) / 200)
        low, step = (0, max(step, 1.0)) if name == REPAIRS else (low, step)
        slider = configured(QSlider(Qt.Orientation.Horizontal), maximum=math.ceil((high - low) / step), pageStep=10)
        slider.setAccessibleName(f"Slider for {name}")
        field = LineField(
            f"Value of {name}", whole if name == REPAIRS else parse_number, unit=getattr(scale, "unit", ""), width=11
        )

        def show() -> None:
            field.show_value(self._value(name))
            with QSignalBlocker(slider):
                slider.setValue(round((min(self._value(name), high) - low) / step))

        def move(value: float) -> None:
            self._values[name] = max(0, round(value)) if name == REPAIRS else scale.clamp(float(f"{value:.12g}"))
            show()
            self._ask()

        slider.valueChanged.connect(lambda position: move(low + position * step))
        field.edited.connect(lambda wrapped: move(wrapped[0]))
        field.refused.connect(self.document.complain)
        self.keep(show)
        return [shorten(questions.input_name(name), 24), slider, field]

    def _table(self) -> StateTable | None:
        """None on the tab of the life."""
        return [None, *self._tables()][self._tabs.currentIndex()]

    def _ask(self) -> None:
        table = self._table()
        project = self.document.project
        name = self.document.model_name
        self.life.setVisible(table is None)
        self._rules.setVisible(table is not None)
        along = self._offer_choices(table) if table else []
        values = {key: project.factors[key].shown(x) if key != REPAIRS else x for key, x in self._values.items()}

        def work(control: effage.Control) -> Result:
            return effage.explain(project, name, values=values, along=along, strict=False, control=control)

        done = partial(self._show, project, self._tabs.currentIndex())
        worker_thread("questions").submit(BackgroundTask(self.plot, work, done, self._refuse), interrupt=False)

    def _offer_choices(self, table: StateTable) -> list[str]:
        """Returns the factors that the response is to follow."""
        factors = [name for name in self._inputs() if name != REPAIRS]
        factors.sort(key=lambda name: name not in table.asked())
        self._across.set_options([(name, f"Along {shorten(name, 14)}") for name in factors])
        others = [(name, f"and {shorten(name, 14)}") for name in factors if name != self._across.value()]
        self._up.set_options([(None, "as a curve"), *others])
        labels = [questions.outcome_label(self.model, table.state, outcome.to) for outcome in table.state.outcomes]
        self._outcome.set_options([(number, shorten(text, 26)) for number, text in enumerate(labels)])
        self._outcome.setVisible(not table.ageing)
        self._across.setVisible(table.ageing and bool(factors))
        self._up.setVisible(table.ageing and bool(others))
        return [name for name in (self._across.value(), self._up.value()) if name and table.ageing]

    def _refuse(self, error: InputError) -> None:
        self._sentence.setText(describe_problem(self.document.project, error.problems[0]))

    def _show(self, project: effage.Project, tab: int, result: Result) -> None:
        if project is not self.document.project or tab != self._tabs.currentIndex():
            return
        self.result = result
        self._sentence.setText(next(iter(result.summary), "Some rules are missing or faulty here: see the problems."))
        if table := self._table():
            self._show_rules(table, result)
        else:
            self.life.show_explanation(result)

    def _show_rules(self, table: StateTable, result: Result) -> None:
        name = table.state.name
        number = None if table.ageing else self._outcome.value()
        fired = [rule for rule in result.tables["rules"] if (rule["state"], rule["outcome"]) == (name, number)]
        fired.sort(key=lambda rule: -rule["strength"])
        self._fired.clear()
        for rule in fired[:30]:
            item = QListWidgetItem(f"{rule['strength']:.0%}  {rule['when'] or 'always'} → {rule['then']}", self._fired)
            item.setToolTip(tooltip(rule["rule"]))
        self._fired.addItems([] if fired else ["No rule fires."])
        outcomes = table.state.outcomes
        how = table.state.ageing_inference if table.ageing else outcomes[min(number or 0, len(outcomes) - 1)].inference
        # The picture is of clipped sets joined by their maximum, and would mislead for any other answer.
        heights = {rule["then"]: rule["strength"] for rule in reversed(fired)}
        is_clipped = (how.implication, how.aggregation) == ("min", "max")
        self._sets.heights = heights if is_clipped and heights.keys() <= table.output().sets.keys() else {}
        own = [one for one in result.tables["ageing" if table.ageing else "outcomes"] if one["state"] == name]
        self._show_answer(table, own[min(number or 0, len(own) - 1)], DEFUZZIFIERS[how.defuzzifier].capitalize())
        if table.ageing and "response" not in result.tables:
            self.plot.show_message("No rule depends on a factor.")
        else:
            self.plot.show_plot(result, "response" if table.ageing else "outcomes", PlotOptions(subject=name))

    def _show_answer(self, table: StateTable, answer: Row, method: str) -> None:
        self._sets.marker = centroid = answer["transition_time" if table.ageing else "likelihood"]
        self._sets.show_scale(table.output(), f"Transition time ({self.time_unit})" if table.ageing else "Likelihood")
        if centroid is None:
            self._figures.setText("")
        elif table.ageing:
            speed = "" if answer["age_speed"] is None else f"\nAge speed: {format_number(answer['age_speed'], 3)}"
            time = format_time(centroid, self.time_unit, 4)
            time += f", about {round_time(centroid, self.time_unit)}" if self.time_unit in ("h", "d", "week") else ""
            self._figures.setText(f"{method}: {time}{speed}")
        else:
            share = answer["probability"]
            chance = "" if share is None else f"\nProbability among the outcomes: {share:.0%}"
            self._figures.setText(f"{method}: {format_number(centroid, 3)}{chance}")
