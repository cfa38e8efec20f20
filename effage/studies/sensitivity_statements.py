"""Everything that was said about a component, and what it would be if it were somewhat off either way."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from effage.base.annotations import Meaning, annotated_keys
from effage.base.problems import Place
from effage.base.spec import changed, children
from effage.base.units import HOURS, capitalised, format_number, format_time, spell_share
from effage.component import questions
from effage.component.checks import factors_used
from effage.component.model import REPAIRS, Component, ShareOfInterval
from effage.expressions.formula import Scope
from effage.factors.levels import law_of, shares_of, with_odds_times
from effage.factors.model import draw_order
from effage.fuzzy.rules import Rule, format_conditions
from effage.fuzzy.sets import FuzzySet, Scale
from effage.laws.model import Discrete, Law, scaled, shifted
from effage.project.model import Project
from effage.studies.context import StudyContext


class Variation(NamedTuple):
    value: Any
    """What goes in the statement's place."""
    words: str


class Statement(NamedTuple):
    place: Place
    label: str
    question: str
    lower: Variation | None
    higher: Variation | None


def _with_unit(number: float, unit: str, digits: int) -> str:
    return format_time(number, unit, digits) if unit in HOURS else f"{format_number(number, digits)} {unit}".strip()


class Statements:
    """Amounts are multiplied and divided by 1 + `spread`. Sets move by `spread` times their width."""

    def __init__(self, context: StudyContext, expert_view: Project, spread: float) -> None:
        self._model = expert_view.of_kind(Component, context.name)
        self._factors = expert_view.factors
        self._place = context.place
        self._scope = Scope(context.parameters)
        self._units = context.units
        self._unit = context.units.time
        self._spread = spread
        self._ratios = (1 / (1 + spread), 1 + spread)

    def __iter__(self) -> Iterator[Statement]:
        for name, factor in self._factors.items():
            yield from self._sets(factor, ("factors", name), f"the {name}", factor.unit)
        nouns = {"transition_time": "a time", REPAIRS: "the number of repairs", "likelihood": "a likelihood"}
        for key, scale in children(self._model.scales).items():
            unit = self._unit if key == "transition_time" else ""
            yield from self._sets(scale, (*self._place, "scales", key), nouns[key], unit)
        yield from self._rules()
        yield from self._amounts()
        yield from self._scatters()
        yield from self._values()
        yield from self._shares()
        yield from self._wrong_reports()

    def _sets(self, scale: Scale, place: Place, noun: str, unit: str) -> Iterator[Statement]:
        for word, shape in scale.sets.items():
            question = f"When you say {word} for {noun}, is that typically {_with_unit(shape.peak, unit, 4)}"
            lower, higher = (self._moved(scale, shape, side, unit) for side in (-1, 1))
            yield Statement((*place, "sets", word), f"What {word} means for {noun}", f"{question}?", lower, higher)

    def _moved(self, scale: Scale, shape: FuzzySet, side: int, unit: str) -> Variation:
        low, high = scale.bounds
        width = (
            4 * shape.params[1]
            if shape.shape == "gaussian"
            else scale.clamp(shape.span[1]) - scale.clamp(shape.span[0])
        )
        shift = side * self._spread * width
        new = shape.stretched(1, shift)
        if shape.is_straight:
            # A set that is full at an end of the range stays so, or it would open a gap there.
            stays = [
                (x <= low and shape.corners[1] <= low) or (x >= high and shape.corners[2] >= high) for x in shape.params
            ]
            moved = [
                old if stay else scale.clamp(x) if low <= old <= high else x
                for old, x, stay in zip(shape.params, new.params, stays, strict=True)
            ]
            new = changed(shape, params=tuple(sorted(moved)))
        return Variation(new, f"{_with_unit(abs(shift), unit, 3)} {'higher' if side > 0 else 'lower'}")

    def _rules(self) -> Iterator[Statement]:
        model = self._model
        for where, base in model.rule_bases(self._factors):
            index = where.state
            words = base.output.words()
            state = model.states[index]
            for number, rule in enumerate(base.rules):
                if where.outcome is None:
                    label = f"Time in {state.name}"
                    asked = questions.ageing_question(model, index, rule)
                else:
                    to = state.outcomes[where.outcome].to
                    label = f"Repair in {state.name}: {questions.outcome_label(model, state, to)}"
                    asked = questions.outcome_question(model, state, to, rule)
                label += f", when {format_conditions(rule)}" if rule.conditions else ""
                lower, higher = (self._neighbour(rule, words, side) for side in (-1, 1))
                yield Statement(
                    (*where.within(self._place), number), label, f"{asked} Is it really {rule.answer}?", lower, higher
                )

    @staticmethod
    def _neighbour(rule: Rule, words: list[str], side: int) -> Variation | None:
        at = words.index(rule.then) + side
        if not 0 <= at < len(words):
            return None
        return Variation(other := changed(rule, then=words[at]), other.answer)

    def _amounts(self) -> Iterator[Statement]:
        """Every key whose `Meaning` has a noun, and the waits between a factor's changes."""
        states = enumerate(self._model.working_states())
        holders = [(state, (*self._place, "states", index), state.name) for index, state in states]
        for spec, home, state in [*holders, (self._model.policy, (*self._place, "policy"), "")]:
            for place, value, meaning in annotated_keys(spec, home):
                if meaning.noun and value is not None:
                    noun = meaning.noun.format(state=state, unit=self._unit)
                    said = self._said(value, meaning)
                    question = f"Is the {noun} really {said}?" if said else f"What is the {noun}?"
                    if isinstance(value, ShareOfInterval):
                        place = (*place, "share")
                        value = value.share
                    yield from self._amount(place, value, capitalised(noun), question)
        for name, factor in self._factors.items():
            if factor.changes is not None:
                label = f"Wait between changes of the {name}"
                question = f"How long does the {name} stay the same?"
                yield from self._amount(("factors", name, "changes"), factor.changes, label, question)

    def _said(self, value: Any, meaning: Meaning) -> str:
        """Empty for what is not one number."""
        if isinstance(value, ShareOfInterval):
            return str(value)
        number = self._scope.constant(value)
        return self._units.amount(number, meaning.dimension) if number else ""

    def _scatters(self) -> Iterator[Statement]:
        for index, state in enumerate(self._model.states[:-1]):
            if state.scatter:
                place = (*self._place, "states", index, "scatter", "cv")
                question = questions.scatter_question(self._model, index)
                yield from self._amount(place, state.scatter.cv, f"Scatter in {state.name}", question)

    def _values(self) -> Iterator[Statement]:
        """A law moves along the range, since a temperature has no natural 0. One that cannot move is scaled."""
        for name in draw_order(self._factors, factors_used(self._model, self._factors)):
            factor = self._factors[name]
            place = ("factors", name, "value")
            label = f"The {name} in service"
            question = f"Which values does the {name} really take in service?"
            shift = self._spread * (factor.range[1] - factor.range[0]) / 2 if factor.range else 0.0
            if factor.levels:
                continue
            if shift and shifted(factor.value, shift) is not None:
                amount = _with_unit(shift, factor.unit, 3)
                lower = Variation(shifted(factor.value, -shift), f"{amount} lower")
                higher = Variation(shifted(factor.value, shift), f"{amount} higher")
                yield Statement(place, label, question, lower, higher)
            else:
                yield from self._amount(place, factor.value, label, question)

    def _wrong_reports(self) -> Iterator[Statement]:
        """The odds of each against all the other reports."""
        for index, state in enumerate(self._model.working_states()):
            chances = state.reported or {}
            for name, chance in ((name, x) for name, x in chances.items() if name != state.name and 0 < x < 1):
                varied = [with_odds_times(chances, name, x) for x in self._ratios]
                lower, higher = (Variation(one, f"{one[name]:.1%}") for one in varied)
                question = f"Is {state.name} really reported as {name} in {spell_share(chance)} of inspections?"
                place = (*self._place, "states", index, "reported")
                yield Statement(place, f"{state.name} reported as {name}", question, lower, higher)

    def _shares(self) -> Iterator[Statement]:
        for name, factor in self._factors.items():
            shares = shares_of(factor) if factor.levels and isinstance(factor.value, Discrete) else None
            for level, share in ((level, share) for level, share in (shares or {}).items() if 0 < share < 1):
                varied = [with_odds_times(shares or {}, level, x) for x in self._ratios]
                lower, higher = (Variation(law_of(one), f"{one[level]:.0%}") for one in varied)
                question = f"Is the {name} really {level} for {format_number(100 * share, 3)}% of them?"
                yield Statement(("factors", name, "value"), f"Share with {name} {level}", question, lower, higher)

    def _amount(self, place: Place, value: float | str | Law, label: str, question: str) -> Iterator[Statement]:
        if self._scope.constant(value) == 0:
            return
        lower, higher = (
            Variation(scaled(value, x), f"{abs(x - 1):.0%} {'higher' if x > 1 else 'lower'}") for x in self._ratios
        )
        yield Statement(place, label, question, lower, higher)
